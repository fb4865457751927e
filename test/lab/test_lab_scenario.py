# SPDX-License-Identifier: GPL-2.0-only
"""The dumbbell is the one asked for, and its measures are right. Figures come from arithmetic."""

import os
import subprocess

import pytest
from pytest import approx

from tcp_rfc5681_lab.experiments.comparison import Comparison
from tcp_rfc5681_lab.scenario import scripted

# 1000 bytes of payload, timestamps, IPv4 and PPP, at 2 Mb/s.
PACKET_TIME = 1054 * 8 / 2e6
CAPACITY = 2e6 * 1000 / 1054
TCPS = ["rfc5681", "rfc5681-newreno", "rfc5681-sack", "newreno", "cubic", "bbr"]


@pytest.mark.parametrize("queue, aqm", [
    ("20p", "droptail"), ("21040B", "droptail"), ("20p", "codel:Target=10s"),
    ("20p", "red:MinTh=50:MaxTh=99")])
def test_a_full_queue_holds_exactly_its_limit(lab, queue, aqm):
    run = lab.measure(queue=queue, aqm=aqm, duration=10)
    assert 19 * PACKET_TIME < run["queue_delay_max_s"] <= 20 * PACKET_TIME
    assert run["utilisation"] == approx(1, abs=0.002)
    assert run["goodput_bps"] == approx(CAPACITY, rel=0.02)
    assert run["retransmissions"] == approx(run["queue_drops"], abs=1) and run["queue_drops"] > 2


def test_buffers_fit_a_path_that_ns3s_defaults_would_cap(lab):
    run = lab.measure(rate="40Mbps", rtt="100ms", mss=9000, duration=6, warmup=3)
    assert run["goodput_bps"] > 35e6 and run["buffer_limited"] == 0


@pytest.mark.parametrize("tcp", ["rfc5681", "newreno"])
def test_a_small_buffer_gives_one_buffer_a_round_trip_and_is_noticed(lab, tcp):
    run = lab.measure(tcp=tcp, buffer="8kB", rtt="200ms")
    assert run["goodput_bps"] == approx(8 * 8000 / (0.2 + 2 * PACKET_TIME), rel=0.02)
    assert run["buffer_limited"] > 0.9


def test_loss_is_the_probability_for_each_data_packet(lab):
    run = lab.measure(loss="2%", duration=100, queue="1000p")
    assert run["segments"] > 10_000 and run["queue_drops"] == 0
    assert run["retransmissions"] / run["segments"] == approx(0.02, rel=0.2)


@pytest.mark.parametrize("aqm", ["red", "codel", "fqcodel"])
def test_an_active_queue_drops_early_or_marks(lab, aqm):
    dropping = lab.measure(aqm=aqm, queue="60p", warmup=10)
    marking = lab.measure(aqm=aqm, queue="60p", warmup=10, ecn="on")
    assert dropping["queue_drops"] > 0 and dropping["ecn_marks"] == 0
    assert marking["ecn_marks"] > 0 and marking["retransmissions"] == 0
    assert dropping["queue_delay_s"] < 30 * PACKET_TIME


def test_fqcodel_serves_its_flows_a_packet_at_a_time(lab):
    """Each flow keeps eight packets queued. In turns of one, all wait equally long."""
    run = lab.measure(aqm="fqcodel:Target=10s", flows=2, buffer="8kB", rtt="1ms", queue="100p",
                      delayed_ack="off", duration=4)
    assert run["queue_delay_max_s"] < run["queue_delay_s"] + PACKET_TIME


@pytest.mark.parametrize("mss, rate", [(200, "500kbps"), (9000, "10Mbps")])
def test_fqcodel_with_one_flow_is_codel(lab, mss, rate):
    plain, fair = (lab.measure(aqm=aqm, mss=mss, rate=rate, queue="1000p", duration=10)
                   for aqm in ("codel", "fqcodel"))
    assert fair["queue_delay_s"] == approx(plain["queue_delay_s"], rel=0.05)


def test_reordering_causes_needless_retransmissions_only_past_three_places(lab):
    def resent(delay):
        return lab.measure(reorder="1%", reorder_delay=delay, buffer="30kB", queue="100p",
                           delayed_ack="off", duration=10)["retransmissions"]
    assert resent("6ms") == 0 < resent("30ms")


def test_reverse_traffic_delays_the_acks(lab):
    quiet, busy = (lab.measure(reverse=n, buffer="30kB", queue="100p")["goodput_bps"]
                   for n in (0, 2))
    assert busy < 0.8 * quiet


def test_a_shorter_round_trip_wins_unless_the_queue_is_fair(lab):
    run = lab.measure(rtt="20ms,200ms", aqm="red", queue="30p")
    near, far = (flow["goodput_bps"] for flow in run["each"])
    assert near > 2 * far
    assert run["jain"] == approx((near + far) ** 2 / (2 * (near**2 + far**2)))
    assert lab.measure(rtt="20ms,200ms", aqm="fqcodel", queue="100p")["jain"] > run["jain"]


def test_competing_tcps_keep_their_own_attributes(lab):
    run = lab.measure(tcp="newreno:SndBufSize=4000,newreno:SndBufSize=8000", together="on",
                      rtt="200ms")
    small, large = (flow["goodput_bps"] for flow in run["each"])
    assert large / small == approx(2, rel=0.05)


@pytest.mark.parametrize("tcp, workload, round_trips", [
    # 10 segments take one flight from a window of ten, and two from a window of four.
    ("newreno", "short", 1.5), ("rfc5681", "short", 2.5),
    # After the idle gap, only the RFC's sender goes back to four.
    ("newreno", "request", 1), ("rfc5681", "request", 2),
    ("rfc5681:IdleRestart=false", "request", 1),
])
def test_completion_times(lab, tcp, workload, round_trips):
    run = lab.measure(tcp=tcp, workload=workload, size="10kB", gap="2s", rate="1Gbps", rtt="100ms",
                      delayed_ack="off", duration=60)
    assert run["completion_s"] == approx(0.1 * round_trips, abs=0.001)
    assert run["completed"] > 10 and run["unfinished"] <= 1 and run["aborted"] == 0


def test_a_seed_gives_every_tcp_the_same_arrivals(lab):
    def begun(tcp, seed):
        run = lab.measure(tcp=tcp, workload="short", size="2kB", gap="50ms", first_seed=seed)
        return run["completed"] + run["unfinished"]
    assert begun("rfc5681", 1) == begun("bbr", 1) != begun("rfc5681", 2)


@pytest.mark.parametrize("tcp", TCPS)
@pytest.mark.parametrize("drops, timeouts", [("8", 0), ("30 30 30", 3)])
def test_scripted_retransmissions_and_timeouts(lab, tcp, drops, timeouts):
    """Nothing follows segment 30, so only the timer can resend it."""
    settings = lab.settings(tcp=tcp, mss=1000)
    path = scripted.quiet_path({**settings, "rtt": 0.1}, settings["tcp"][0])
    text = scripted.text(path, {"sizes": 30_000, "drops": drops})
    output = lab.simulate(text)
    totals = output.totals("total", 0)
    assert (totals["delivered"], totals["timeouts"]) == (30_000, timeouts)
    # The link also carried the SYN and the handshake's ACK. Stock TCPs may resend needlessly.
    carried = output.totals("link", 0)["packets"]
    assert totals["retransmissions"] == carried - 32 >= len(drops.split())


@pytest.mark.parametrize("tcp", [*TCPS, "rfc2581", "rfc5681-sack+cubic", "tahoe", "modern",
                                 "linux", "newreno:Sack=false"])
def test_timeouts_are_those_that_the_socket_itself_reports(lab, tcp):
    settings = lab.settings(tcp=tcp, loss="8%", rate="1Mbps", queue="8p", duration=100, warmup=0)
    run, = Comparison(settings | {"seeds": 1}).runs.values()
    text = run.text().replace("trace=window", "trace=all")
    if settings["tcp"][0].stock:
        log = subprocess.run([lab.simulator, "."], input=text, text=True,
                             capture_output=True,
                             env={**os.environ, "NS_LOG": "TcpSocketBase=debug"}).stderr
        if not log:
            pytest.skip("this ns-3 was built without logging")
        reported = log.count("RTO. Reset cwnd")
    else:
        reported = sum("timeout" in row[1] for row in lab.simulate(text).records("decision", 0))
    assert lab.simulate(text).totals("total", 0)["timeouts"] == reported > 3
