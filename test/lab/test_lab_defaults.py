# SPDX-License-Identifier: GPL-2.0-only
"""What the lab chooses by itself gives the settled, fair result. Figures come from arithmetic."""

import json
import shutil
import struct
from pathlib import Path

import pytest
from pytest import approx

from tcp_rfc5681_lab.errors import UsageError
from tcp_rfc5681_lab.experiments.comparison import Comparison
from tcp_rfc5681_lab.reports import comparison
from tcp_rfc5681_lab.scenario import words
from tcp_rfc5681_lab.settings.axes import SWEEP
from tcp_rfc5681_lab.storage import manifest

PAYLOAD = 1000 / 1054
PACKET_TIME = 1054 * 8 / 2e6
STORED = Path(__file__).resolve().parents[1] / "stored"


def scenarios(lab, **values):
    return Comparison(lab.settings(**{"tcp": "sack", **values})).scenarios[0]


def test_a_long_path_shows_the_settled_figure(lab):
    """With a queue of one BDP, a halved window still fills the link."""
    short, auto = (lab.measure(tcp="reno", rate="10Mbps", rtt="250ms", mss=1448, duration=duration)
                   for duration in (20, "auto"))
    assert short["utilisation"] < 0.7 and auto["utilisation"] > 0.9
    assert auto["reductions"] >= 3


@pytest.mark.parametrize("values, warmup, duration", [
    ({}, 5, 20), ({"duration": "120s", "rtt": "300ms"}, 30, 120), ({"warmup": "30s"}, 30, 45),
    # 83 packets in the path and 84 in the queue: a cycle is 84 round trips of 150 ms, or 12.6 s.
    ({"rtt": "100ms"}, 30, 85),
    ({"rtt": "100ms", "start": "0s,8s"}, 8, 45), ({"rtt": "100ms", "stop": "40s"}, 30, 40),
    # What is scheduled is followed by a whole measured time, for the path as it then is.
    ({"rate_steps": "10s=5Mbps,20s=10Mbps"}, 5, 35), ({"outages": "18s-30s"}, 5, 45),
    ({"start": "0s,25s"}, 5, 40), ({"stop": "30s"}, 5, 30),
    ({"rtt": "20ms", "rtt_steps": "1s=600ms", "loss": "3%"}, 15, 75),
    ({"rtt": "600ms", "loss": "3%"}, 15, 75),
    ({"rtt": "2s"}, 1800, 3600),
    # 83,222 packets a second.
    ({"rate": "1Gbps"}, 120, 240), ({"rate": "1Gbps", "tcp": "cubic"}, 24, 48),
])
def test_the_automatic_duration(lab, values, warmup, duration):
    scenario, = scenarios(lab, **values)
    assert (scenario.warmup, scenario.duration) == (warmup, duration)
    assert any("stops at" in text for text in scenario.warnings) == (2 * warmup == duration)


def test_a_stop_after_the_run_is_named(lab):
    said = [scenarios(lab, stop="30s", duration=duration)[0].warnings for duration in (20, 30)]
    assert ["stop at 30s has no effect" in " ".join(each) for each in said] == [True, False]


def test_the_requests_of_an_incast_are_not_lost_on_their_way(lab):
    """Each answer is one packet, and they come as far apart as the requests left."""
    run = lab.measure(tcp="modern", topology="incast", flows=40, size="50B", queue="9p",
                      rate="100Mbps", rtt="1ms", gap="50ms", duration=5)
    assert run["round_s"] == approx(0.001 + 40 * 154 * 8 / 100e6, rel=0.15)


@pytest.mark.parametrize("aqm, ecn, warned", [("red", "off", True), ("red", "on", False),
                                              ("codel:UseEcn=true", "off", False)])
def test_dctcp_on_a_queue_that_only_drops_is_named(lab, aqm, ecn, warned):
    experiment = Comparison(lab.settings(tcp="modern+dctcp", aqm=aqm, ecn=ecn))
    assert ("Add --ecn" in str(experiment.describe(lab.runner)[1][0]["warnings"])) == warned


def test_all_tcps_run_equally_long(lab):
    few, many = scenarios(lab, tcp="reno,sack", flows="1,8", rtt="100ms")
    assert few.duration == many.duration == 85


def test_a_sweep_says_that_its_runs_differ_in_length(lab):
    swept = Comparison(lab.settings(SWEEP, tcp="sack", vary="rtt=40ms,100ms"))
    assert "Runs last from 20 s to 85 s" in comparison.describe(swept)


def test_a_fraction_of_a_packet_time_does_not_decide_the_shares(lab):
    def swing(delay):
        shares = []
        for rtt in "40.8ms", "41.2ms", "41.6ms", "42ms":
            flows = lab.results(flow=[{"rtt": "40ms"}, {"rtt": rtt}], rate="10Mbps", mss=1448,
                                queue="30p", duration=60, seeds=3, phase_delay=delay).flows
            shares.append(flows[flows["flow"] == 1]["goodput_bps"].sum()
                          / flows["goodput_bps"].sum())
        return max(shares) - min(shares)
    assert swing("auto") < 0.1 < 0.2 < swing("off")


def test_only_flows_that_compete_are_delayed_and_none_is_reordered(lab):
    said = [words.describe(scenarios(lab, **values), {})
            for values in ({}, {"flows": 2, "phase_delay": "off"}, {"flows": 2})]
    assert ["for up to 1.2 ms" in text for text in said] == [False, False, True]
    run = lab.measure(phase_delay="50ms", buffer="30kB", queue="99p")
    assert run["retransmissions"] == 0
    alone, held = (lab.measure(workload="request", size="1kB", gap="50ms", phase_delay=delay)
                   for delay in ("auto", "10ms"))
    assert held["completion_s"] - alone["completion_s"] == approx(0.005, rel=0.15)


def test_goodput_is_the_new_data_in_the_receivers_capture(lab):
    """The first window's losses are still being repaired when the warm-up ends."""
    for run in Comparison(lab.settings(tcp="rfc5681-newreno", rate="1Mbps", mss=1000, queue="60p",
                                       warmup=5, duration=8, seeds=3, pcap="on")).runs.values():
        (_, output, captures), = lab.runner.run([("", run.text())])
        data, place, first_seen = captures["flow-1-receiver.pcap"], 24, {}
        while place < len(data):
            second, _, kept, size = struct.unpack_from("<IIII", data, place)
            if size == 1054:
                first_seen.setdefault(data[place + 42:place + 46], second)
            place += 16 + kept
        new = sum(second >= 5 for second in first_seen.values())
        assert output.totals("total", 0)["delivered"] == 1000 * new > 0


@pytest.mark.parametrize("tcp", ["reno", "linux", "newreno"])
def test_a_byte_that_arrives_twice_or_out_of_order_counts_once(lab, tcp):
    run = lab.measure(tcp=tcp, workload="short", size="50kB", stop="10s", duration=60, warmup=0,
                      loss="2%", reorder="5%", reorder_delay="80ms")
    assert run["retransmissions"] > 10 and run["unfinished"] == 0
    assert run["output"].totals("total", 0)["delivered"] == 50_000 * run["completed"]


def test_transfers_that_began_are_let_finish_and_nothing_else_changes(lab):
    """One transfer takes 4.2 s at the link's rate, so the last cannot finish within the run."""
    cut, whole = (lab.measure(workload="request", size="1MB", gap="1ms", duration=10, warmup=0,
                              grace=grace) for grace in ("off", "auto"))
    assert (cut["unfinished_transfers"], whole["unfinished_transfers"]) == (1, 0)
    assert (cut["completed"], whole["completed"]) == (2, 3)
    for kind in "sample", "queue", "link", "window":
        assert cut["output"].records(kind) == whole["output"].records(kind) != []
    assert cut["goodput_bps"] == whole["goodput_bps"]
    assert lab.measure(workload="request", size="9MB", duration=10)["unfinished_transfers"] == 1


@pytest.mark.parametrize("rate, rtt, queue, duration", [("10Mbps", "40ms", "1bdp", 20),
                                                        ("1Gbps", "100us", "400p", 0.4)])
def test_dctcp_fills_the_link_with_a_short_queue_and_no_loss(lab, rate, rtt, queue, duration):
    dctcp, cubic = lab.results(tcp="linux+dctcp,linux", rate=rate, rtt=rtt, queue=queue, flows=2,
                               mss=1448, duration=duration).runs.to_dict("records")
    assert dctcp["utilisation"] > 0.97 and dctcp["queue_drops"] == 0 == cubic["ecn_marks"]
    assert dctcp["queue_delay_s"] < cubic["queue_delay_s"] / 3


@pytest.mark.parametrize("step, marks", [("step:15p", True), ("step:25p", False),
                                         ("step:15kB", True), ("step:25kB", False),
                                         ("step:60ms", True), ("step:100ms", False)])
def test_a_step_marks_above_its_threshold_only(lab, step, marks):
    """Of a window of 30 packets the path holds 10, and the others wait for 84 ms."""
    run = lab.measure(aqm=step, queue="99p", buffer="30kB", delayed_ack="off")
    assert (run["ecn_marks"] > 0) == marks and run["queue_drops"] == 0


def test_a_step_that_is_shorter_than_a_packet_does_not_starve_dctcp(lab):
    """Halving the window at an empty queue would still use three quarters of the link."""
    run = lab.measure(tcp="linux+dctcp", aqm="step:1ms", rate="10Mbps", mss=1448)
    assert run["utilisation"] > 0.75


def test_each_tcp_has_its_own_queue(lab):
    values = {"tcp": "reno,sack", "aqm": "codel,droptail", "queue": "99p,20p"}
    codel, tail = lab.results(**values).runs["queue_delay_max_s"]
    assert codel < 10 * PACKET_TIME and tail == approx(20 * PACKET_TIME, rel=0.05)
    experiment = Comparison(lab.settings(**values))
    assert "For sack it has a drop-tail queue of 20" in words.describe(experiment.scenarios[0], {})
    queues = experiment.describe(lab.runner)[1][0]["queues_by_tcp"]
    assert queues["sack"]["bottleneck"]["ns3::FifoQueueDisc::MaxSize"] == "20p"


@pytest.mark.parametrize("values, message", [
    ({"aqm": "red,pie", "tcp": "reno,sack", "together": "on"}, "simulation of its own"),
    ({"aqm": "red,pie"}, "one for each TCP"), ({"aqm": "step:20p", "queue": "20p"}, "mark nothing"),
    ({"aqm": "step:50ms", "queue": "20p"}, "mark nothing"), ({"aqm": "step:soon"}, "step:20p")])
def test_a_queue_that_cannot_work_is_refused(lab, values, message):
    with pytest.raises(UsageError, match=message):
        scenarios(lab, **values)


def test_red_drops_one_in_thirty_halfway_between_its_thresholds(lab):
    """The thresholds are 50 and 150 packets. UDP offers 30 packets for every 29 that fit."""
    udp = {"workload": "udp", "rate": f"{round(2e6 * 1024 / 1054 * 30 / 29)}bps", "size": "1024B"}
    run = lab.measure(flow=[udp, {"workload": "request", "size": "1B", "gap": "1000s"}],
                      aqm="red", queue="300p", duration=200, warmup=100)
    assert run["queue_delay_s"] == approx(100 * PACKET_TIME, rel=0.05)


def test_an_earlier_releases_manifest_means_what_that_release_did(lab, tmp_path):
    """Its trace let out one packet for each line, and its sizes were bytes."""
    folder = shutil.copytree(STORED / "1.1" / "lab" / "compare", tmp_path / "old")
    (trace := tmp_path / "trace").write_text("1\n")
    (sizes := tmp_path / "sizes").write_text("kB,cdf\n10,1\n")
    stored = json.loads((folder / "manifest.json").read_text())
    stored["settings"] |= {"link": [], "flow": [], "tcp": "linux+dctcp", "mss": "446", "flows": "2",
                           "rate-trace": str(trace), "workload": "short", "sizes": str(sizes)}
    (folder / "manifest.json").write_text(json.dumps(stored))
    said = words.describe(scenarios(lab, **manifest.read(folder)["settings"]), {})
    assert "mean of 4 Mb/s" in said and "drop-tail" in said and "mean of 10 bytes" in said
    assert "phase" not in said and "Transfers" not in said
    cases = manifest.read(STORED / "1.1" / "lab" / "evaluate")["settings"]["cases"]
    assert not scenarios(lab, **{key: value for key, value in cases["5.1.4-equal-flows"].items()
                                 if key not in ("vary", "case", "quick")})[0].flows[0].phase_delay
