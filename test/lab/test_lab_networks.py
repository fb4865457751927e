# SPDX-License-Identifier: GPL-2.0-only
"""Topologies, changing paths and traffic are the ones asked for. Figures come from arithmetic."""

import os
import struct
import subprocess

import numpy
import pytest
from pytest import approx

from tcp_rfc5681_lab.analysis import series
from tcp_rfc5681_lab.errors import UsageError
from tcp_rfc5681_lab.experiments.comparison import Comparison

PAYLOAD = 1000 / 1054
# A flow that is too small to matter, for scenarios that are about their UDP.
TINY = {"workload": "request", "size": "1B", "gap": "100s"}


def goodput(run, begin, end, flow=0):
    return numpy.mean([each.goodput_bps for each in series.of_flow(run["output"], flow)
                       if begin < each.time_s <= end])


def probed(lab, link, **more):
    """Sends 200 datagrams a second over one link."""
    udp = {"name": "probe", "workload": "udp", "rate": "160kbps", "size": "100B"}
    return lab.measure(link=[link], flow=[udp, TINY], **more)


def test_flows_start_and_stop_when_told(lab):
    run = lab.measure(start="0s,8s", stop="14s,never", warmup="2s", jitter=0)
    assert goodput(run, 0, 8, flow=1) == goodput(run, 15, 20, flow=0) == 0
    assert goodput(run, 3, 8) == approx(2e6 * PAYLOAD, rel=0.05)
    assert goodput(run, 16, 20, flow=1) == approx(2e6 * PAYLOAD, rel=0.05)
    late = run["each"][1]
    assert late["active_goodput_bps"] == approx(late["goodput_bps"] * 18 / 12)
    shares = numpy.array([goodput(run, 8, 14, flow) for flow in (0, 1)])
    assert run["jain"] == approx(shares.sum() ** 2 / (2 * (shares**2).sum()), rel=1e-3)


def test_each_tcp_has_its_own_number_of_flows_and_start(lab):
    flows = lab.results(tcp="reno,sack", together="on", flows="1,3", start="0s,2s",
                        duration=4).flows
    assert list(zip(flows["tcp"], flows["start_s"])) == [("reno", 0), *[("sack", 2)] * 3]


def test_a_parking_lot_fills_each_hop_and_the_long_flow_gets_least(lab):
    run = lab.measure(topology="parking-lot", hops=3, rate="1Mbps", queue="20p", duration=40)
    through, *crossing = (flow["goodput_bps"] for flow in run["each"])
    for each in crossing:
        assert through + each == approx(1e6 * PAYLOAD, rel=0.05) and through < each


def test_an_incast_round_lasts_as_long_as_all_its_answers_take(lab):
    run = lab.measure(topology="incast", flows=8, size="4kB", gap="100ms", rtt="10ms", queue="200p",
                      delayed_ack="off", duration=8)
    assert run["round_s"] == approx(0.01 + 8 * 4 * 1054 * 8 / 2e6, rel=0.03)
    assert max(each["completed"] for each in run["each"]) - min(
        each["completed"] for each in run["each"]) <= 1


GRAPH = [{"name": "fast", "from": "a", "to": "b", "rate": "3Mbps", "delay": "5ms"},
         {"name": "slow", "from": "a", "to": "c", "rate": "1Mbps", "delay": "20ms"},
         {"name": "onward", "from": "b", "to": "c", "rate": "2Mbps", "delay": "5ms"}]


def test_each_flow_of_a_graph_takes_its_own_path(lab):
    run = lab.measure(link=GRAPH, flow=[{"from": "a", "to": "c"}, {"path": ["fast", "onward"]}],
                      queue="20p", duration=10)
    assert [each["flow_rtt_s"] for each in run["each"]] == approx([0.04, 0.02])
    assert [each["goodput_bps"] / PAYLOAD for each in run["each"]] == approx([1e6, 2e6], rel=0.05)
    assert run["of"]["fast"]["utilisation"] == approx(2 / 3, rel=0.02)


@pytest.mark.parametrize("values, message", [
    ({"link": GRAPH, "flow": [{"from": "a", "to": "z"}]}, "no link has the router 'z'"),
    ({"link": GRAPH, "flow": [{"from": "a", "to": "c"}]}, "no flow crosses link 'fast'"),
    ({"link": GRAPH, "flow": [{"path": ["fast", "onward", "slow"]}]}, "passes no router twice"),
    ({"link": [{}] * 101, "flow": [{}]}, "up to 100"),
    ({"flow": [{"count": 1000}] * 11}, "11000 flows"),
    ({"flow": [{"rate": "1Mbps"}]}, "only for"),
    ({"rate_steps": "30s=1Mbps", "duration": 20}, "before the duration"),
    ({"sample": "1ms", "flows": 101}, "2020000 samples"),
    ({"start": "25s", "duration": 20}, "before the duration"),
    ({"burst_loss": "90%"}, "up to 0.8"),
])
def test_an_impossible_scenario_is_refused(lab, values, message):
    with pytest.raises(UsageError, match=message):
        Comparison(lab.settings(**values))


def test_steps_of_rate_and_an_outage(lab):
    run = lab.measure(rate_steps="5s=1Mbps,10s=1.5x", outages="16s-18s", queue="30p", warmup=2)
    for begin, end, rate in (2, 5, 2e6), (6, 10, 1e6), (11, 16, 3e6):
        assert goodput(run, begin, end) == approx(rate * PAYLOAD, rel=0.1)
    assert goodput(run, 16.1, 18) == 0 < goodput(run, 18, 20)
    carried = 8 * run["output"].totals("link", 0)["bytes"]
    assert run["utilisation"] == approx(carried / (3 * 2e6 + 5 * 1e6 + 8 * 3e6))


@pytest.mark.parametrize("rtt, one_way", [("200ms", 0.1), ("0.25x", 0.005)])
def test_a_step_of_the_round_trip(lab, rtt, one_way):
    delay = probed(lab, {"rtt-steps": f"2s={rtt}"})["of"]["probe"]["datagram_delay_s"]
    assert delay == approx(one_way + 130 * 8 / 2e6, abs=1e-4)


def test_varying_delay_stays_in_its_range_and_does_not_reorder(lab):
    probe = probed(lab, {"delay-variation": "4ms"})["of"]["probe"]
    assert probe["datagram_delay_s"] == approx(0.0205 + 0.002, abs=2e-4)
    assert probe["datagram_delay_p95_s"] == approx(0.0205 + 0.0038, abs=5e-4)
    assert lab.measure(delay_variation="100ms", buffer="30kB", queue="99p")["retransmissions"] == 0


@pytest.mark.parametrize("length", [1.25, 5])
def test_bursts_have_their_share_and_their_length(lab, length):
    run = probed(lab, {"burst-loss": "10%", "burst-length": length}, duration=150, warmup=0,
                 sample="5ms", jitter="1ms")
    assert run["of"]["probe"]["datagram_loss"] == approx(0.1, rel=0.15)
    lost = numpy.array([each.goodput_bps == 0 for each in series.of_flow(run["output"], 0)])
    assert lost.sum() / (lost[1:] & ~lost[:-1]).sum() == approx(length, rel=0.15)


def test_lost_acks_cost_no_data(lab):
    def acks(loss):
        run, = Comparison(lab.settings(tcp="sack", ack_loss=loss, buffer="30kB", queue="99p",
                                       rate="2Mbps", delayed_ack="off", seeds=1)).runs.values()
        output = lab.simulate(run.text().replace("trace=window", "trace=all"))
        assert output.totals("total", 0)["retransmissions"] == 0
        return len(output.records("ack")) / len(output.records("send"))
    assert (acks(0), acks("20%")) == approx((1, 0.8), abs=0.03)


def test_a_link_follows_its_trace_and_repeats_it(lab, tmp_path):
    """300 lines in the first second of every two, and 50 in the other."""
    times = [*(10 * (n // 3 + 1) for n in range(300)), *range(1020, 2001, 20)]
    (tmp_path / "t.txt").write_text("\n".join(map(str, times)))
    run = lab.measure(rate_trace=str(tmp_path / "t.txt"), queue="300p", buffer="100kB", warmup=4,
                      duration=12)
    line = 8 * 1504 * PAYLOAD
    assert run["goodput_bps"] == approx(175 * line, rel=0.01) and run["utilisation"] > 0.99
    assert (goodput(run, 8.1, 9), goodput(run, 9.1, 10)) == approx((300 * line, 50 * line),
                                                                   rel=0.03)


@pytest.mark.parametrize("mss", [448, 1448, 8948])
def test_a_trace_has_one_rate_for_any_segment_size(lab, tmp_path, mss):
    (tmp_path / "t.txt").write_text("1\n")
    run = lab.measure(rate_trace=str(tmp_path / "t.txt"), mss=mss, buffer="150kB", queue="400p",
                      duration=8)
    assert run["goodput_bps"] == approx(8000 * 1504 * mss / (mss + 54), rel=0.003)


def test_a_packet_leaves_a_trace_with_its_last_byte(lab, tmp_path):
    """Each datagram needs four lines, of which the first comes within 1 ms."""
    (tmp_path / "t.txt").write_text("1\n")
    udp = {"name": "probe", "workload": "udp", "rate": "470kbps", "size": "5kB"}
    run = lab.measure(rate_trace=str(tmp_path / "t.txt"), flow=[udp, TINY])
    assert run["of"]["probe"]["datagram_delay_s"] == approx(0.02 + 0.0035, abs=3e-4)


def test_sizes_are_drawn_from_the_file(lab, tmp_path):
    """Half are spread evenly from 1 to 3 kB, and half from 3 to 13 kB: the mean is 5 kB."""
    (tmp_path / "sizes.txt").write_text("1000 0\n3000 0.5\n13000 1\n")
    run = lab.measure(workload="short", sizes=str(tmp_path / "sizes.txt"), offered="20%",
                      rate="10Mbps", queue="200p", duration=25)
    assert run["goodput_bps"] * 18.75 / 8 / run["completed"] == approx(5000, rel=0.07)
    assert run["goodput_bps"] == approx(2e6, rel=0.1)


def test_bulk_flows_slow_the_short_ones_beside_them(lab):
    alone, beside = (lab.measure(workload="short", size="5kB", queue="50p", background=n)
                     for n in (0, 1))
    assert beside["completion_s"] > 2 * alone["completion_s"]
    assert beside["of"]["background"]["goodput_bps"] > 1.5e6 > 10 * beside["goodput_bps"]


def test_a_few_losses_do_not_slow_bbrs_small_responses_down(lab):
    # Linux takes 92 ms for these, with a loss probe that is due sooner.
    run = lab.measure(tcp="modern+bbr", rate="5Mbps", mss=1448, workload="request", size="3kB",
                      gap="1s", loss=0.05, duration="400s")
    assert run["completion_s"] < 0.12


def test_udp_that_would_queue_in_its_own_host_is_refused(lab):
    with pytest.raises(UsageError, match="faster than its host's link"):
        lab.results(udp="3Mbps", access_rate="1x")


def test_udp_keeps_its_rate_and_its_pauses(lab):
    run = lab.measure(udp="500kbps", udp_on="1s", udp_off="3s", buffer="10kB", queue="99p",
                      warmup=4, jitter=0)
    assert run["of"]["udp"]["goodput_bps"] == approx(125e3, rel=0.02)
    assert goodput(run, 8.2, 9, flow=1) == approx(5e5, rel=0.03)
    assert goodput(run, 9.2, 12, flow=1) == 0


@pytest.mark.parametrize("aqm, target", [("codel", 0.005), ("pie", 0.015),
                                         ("ns3::CoDelQueueDisc:Target=20ms", 0.02)])
def test_an_active_queue_holds_the_delay_near_its_target(lab, aqm, target):
    """A drop-tail queue of that size would hold 840 ms. CoDel's target is the least delay of each
    interval, so its mean lies somewhat above."""
    run = lab.measure(aqm=aqm, rate="10Mbps", rtt="20ms", flows=3, queue="1000p", duration=10)
    assert target / 2 < run["queue_delay_s"] < 2 * target and run["utilisation"] > 0.9


def test_a_queue_disc_that_has_no_short_name(lab):
    run = lab.measure(aqm="ns3::PfifoFastQueueDisc", queue="20p", duration=10)
    assert run["queue_delay_max_s"] == approx(20 * 1054 * 8 / 2e6, rel=0.05)


def test_captures_hold_the_packets_of_each_end(lab):
    run, = Comparison(lab.settings(tcp="sack", pcap="on", duration=2, warmup=0, seeds=1,
                                   rate="1Mbps")).runs.values()
    (_, output, captures), = lab.runner.run([("", run.text())])
    assert list(captures) == ["flow-1-receiver.pcap", "flow-1-sender.pcap"]
    data, place, full = captures["flow-1-sender.pcap"], 24, 0
    while place < len(data):
        kept, size = struct.unpack_from("<II", data, place + 8)
        place, full = place + 16 + kept, full + (size == 1502)
    assert full == output.totals("total", 0)["segments"] > 100


@pytest.mark.parametrize("tcp, own", [("ns3::TcpRfc5681", False), ("rfc5681", True)])
def test_a_bare_type_id_runs_on_the_stock_socket(lab, tcp, own):
    """Only this module's socket reports its decisions."""
    run, = Comparison(lab.settings(tcp=tcp, duration=2, seeds=1)).runs.values()
    output = lab.simulate(run.text().replace("trace=window", "trace=all"))
    assert output.records("send") and bool(output.records("decision")) == own


def test_connections_that_pile_up_are_spread_over_more_hosts(lab):
    """All begin within two round trips, and the link could carry them all in a second."""
    run, = Comparison(lab.settings(tcp="sack", workload="short", size="1kB", gap="1ms", seeds=1,
                                   rtt="400ms", stop="500ms", duration=3, warmup=0, jitter=0,
                                   pcap="on")).runs.values()
    (_, output, captures), = lab.runner.run([("", run.text())])
    totals = output.totals("total", 0)
    assert totals["begun"] == approx(500, rel=0.15)
    assert totals["delivered"] == totals["sent"] == 1000 * totals["begun"]
    times = [float(time) for time, in output.records("completion", 0)]
    assert len(times) == totals["begun"] and times == approx([0.6] * len(times), abs=0.05)
    data, place, sources = captures["flow-1-sender.pcap"], 24, set()
    while place < len(data):
        kept, size = struct.unpack_from("<II", data, place + 8)
        sources |= {data[place + 30:place + 34]} if size > 1000 else set()
        place += 16 + kept
    assert len(sources) == -(-len(times) // 32)


@pytest.mark.slow
@pytest.mark.parametrize("values", [
    {"workload": "bulk"}, {"workload": "bulk", "tcp": "cubic", "aqm": "fqcodel"},
    {"workload": "request"}, {"workload": "short"}], ids=lambda each: "-".join(each.values()))
def test_memory_does_not_grow_with_the_duration(lab, values, tmp_path):
    def peak(duration):
        run, = Comparison(lab.settings(**{"tcp": "sack", **values}, size="10kB", gap="50ms",
                                       rate="4Mbps", duration=duration, seeds=1)).runs.values()
        (tmp_path / "input").write_text(run.text())
        with open(tmp_path / "input") as text:
            process = subprocess.Popen([lab.simulator, "."], stdin=text, stdout=subprocess.DEVNULL)
        # ru_maxrss would count the memory of this test's own process, before the exec.
        most = 0
        while os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT) is None:
            with open(f"/proc/{process.pid}/status") as status:
                most = max([most, *(int(line.split()[1]) for line in status if "VmHWM" in line)])
        assert process.wait() == 0
        return most
    assert peak(600) < peak(60) + 1000
