# SPDX-License-Identifier: GPL-2.0-only
"""No misleading result comes without a warning, and a sound one comes without any."""

import json

import pytest

from tcp_rfc5681_lab.analysis import baselines
from tcp_rfc5681_lab.experiments.comparison import Comparison
from tcp_rfc5681_lab.figures import compare
from tcp_rfc5681_lab.scenario import words


@pytest.mark.parametrize("changes, warning", [
    ({}, None),
    ({"buffer": "3kB"}, "limited by a socket buffer"),
    ({"loss": 0, "jitter": 0}, "identical"),
    ({"duration": "2s"}, "too short to settle: fewer than 50 round trips"),
    ({"duration": "4s", "rtt": "5ms"}, "less than 5 retransmission timeouts"),
    ({"loss": 0, "queue": "2000p", "duration": "5s"}, "too short to settle: a flow cut"),
    ({"loss": 0, "rtt": "10ms,300ms", "queue": "30p", "rate": "3Mbps", "duration": "10s"},
     "differs by over 10% between the halves"),
    ({"loss": 0.9, "duration": "600s"}, "gave up"),
    ({"workload": "short", "gap": "100ms", "duration": "10s"}, "did not finish"),
    ({"workload": "request", "flows": 32, "duration": "1s", "loss": 0}, "delivered nothing"),
    ({"udp": "3x", "loss": 0}, "Starved flows"),
    # The sender waits for a delayed ACK in each round trip.
    ({"tcp": "rfc5681:DelAckCount=50", "loss": 0}, "left a loss-free link idle"),
    ({"queue": "0.25bdp"}, "raised to 4 packets"),
    ({"aqm": "red:ARED=true:MinTh=7", "queue": "40p"}, "MinTh = 7 has no effect"),
    ({"aqm": "step:20p"}, "raised to 40 packets"),
    ({"tcp": "linux+dctcp,linux", "together": "on", "duration": 5}, "steers by ECN marks"),
    ({"tcp": "linux+bbr", "watch": "Policed", "loss": 0, "duration": 5}, "Policed is empty"),
    ({"gap": "1s"}, "--gap has no effect"),
])
def test_warnings(lab, changes, warning):
    found = lab.warnings(**{"rate": "1Mbps", "loss": "1%", "seeds": 3, "duration": 40, **changes})
    assert any(warning in text for text in found) if warning else not found, found


def test_a_link_that_waits_for_a_late_flow_is_not_called_idle(lab):
    assert not any("idle" in text for text in lab.warnings(start="15s", rate="1Mbps"))


def test_unfinished_transfers_count_the_flows_that_never_got_to_ask(lab):
    run = lab.measure(workload="request", flows=32, duration="1s", rate="1Mbps")
    silent = sum(flow["goodput_bps"] == 0 for flow in run["each"])
    assert run["unfinished_transfers"] >= silent > run["unfinished"]


@pytest.mark.parametrize("algorithm, version, pauses, said", [
    ("Cubic", "3.37", False, ["Reno-friendly"]),
    ("Cubic", "3.41", True, ["application is the limit"]),
    ("Cubic", "3.42", True, []),
    ("Cubic", "3-dev", True, []),
    ("Bbr", "3.44", False, ["rate samples"]),
    ("Bbr", "3.45", False, []),
    ("Ledbat", "3.46", False, ["cannot grow"]),
    ("Ledbat", "3.47", False, []),
    ("Dctcp", "3-dev", False, ["hardly cuts"]),
    ("NewReno", "3.46.1", False, []),
    ("NewReno", "3.48", False, ["accepted sockets"]),
])
def test_known_faults_follow_the_release_of_ns3(algorithm, version, pauses, said):
    tcps = {"x": {"algorithm": f"ns3::Tcp{algorithm}", "socket": "stock"}}
    found = baselines.known_faults(tcps, version, pauses)
    for (_, text), phrase in zip(found, said, strict=True):
        assert phrase in text and "sound alternative" in text


@pytest.mark.parametrize("algorithm", ["Dctcp", "LinuxReno"])
def test_a_fault_that_this_socket_makes_up_for_draws_no_warning(algorithm):
    tcps = {"x": {"algorithm": f"ns3::Tcp{algorithm}", "socket": "tcp-rfc5681"}}
    assert list(baselines.known_faults(tcps, "3.37", True)) == []


@pytest.mark.parametrize("tcps, notes", [("reno,rfc5681+vegas", 1), ("rack,rack+vegas,reno", 0)])
def test_a_recovery_that_came_with_the_algorithm_is_noted(lab, tcps, notes):
    described = Comparison(lab.settings(tcp=tcps)).describe(lab.runner)[1][0]["tcps"]
    assert len(list(baselines.about_recoveries(described))) == notes


def test_names_after_a_plus_mean_the_sound_class(lab):
    tcps = lab.settings(tcp="linux+bbr,bbr3,modern+dctcp,sack+cubic,modern+ns3::TcpBbr,bbr")["tcp"]
    assert [(tcp.socket, tcp.algorithm.removeprefix("ns3::Tcp")) for tcp in tcps] == [
        ("linux", "BbrV1"), ("linux", "BbrV3"), ("modern", "Rfc8257"), ("sack", "Rfc9438"),
        ("modern", "Bbr"), ("", "Bbr")]


def test_the_manifest_lists_only_attributes_that_took_effect(lab):
    def effective(aqm):
        experiment = Comparison(lab.settings(tcp="rfc5681", aqm=aqm, queue="60p"))
        return experiment.describe(lab.runner)[1][0]

    plain, adaptive = effective("red"), effective("red:ARED=true")
    assert plain["queue"]["ns3::RedQueueDisc::MinTh"] == "10"
    # Adaptive RED chooses its own thresholds, and the upper is three times the lower.
    assert [adaptive["queue"][f"ns3::RedQueueDisc::{name}"] for name in ("MinTh", "MaxTh")] == [
        "5", "15"]
    assert "TargetDelay" not in json.dumps(plain) and "TargetDelay" in json.dumps(adaptive)
    assert "PacingSsRatio" not in json.dumps(plain)


def test_a_preset_shows_in_the_manifest_and_yields_to_an_attribute(lab):
    experiment = Comparison(lab.settings(tcp="modern:Beta=0.8,linux,rack,tahoe,modern+bbr"))
    tcps = experiment.describe(lab.runner)[1][0]["tcps"]
    assert tcps["modern:Beta=0.8"]["attributes"]["ns3::TcpRfc9438::Beta"] == "0.8"
    assert float(baselines.values(tcps["linux"])["Beta"]) == pytest.approx(717 / 1024, abs=1e-6)
    assert baselines.minimum_rto(tcps["linux"]) == pytest.approx(0.2)
    assert [list(baselines.summary(each).values())[1:] for each in tcps.values()] == [
        ["ns3::TcpRfc9438", "10 segments", "used", "Rack"],
        ["ns3::TcpRfc9438", "10 segments", "used", "Rack"],
        ["ns3::TcpRfc5681", "3 segments", "used", "Rack"],
        ["ns3::TcpRfc5681", "3 segments", "negotiated only", "Tahoe"],
        ["ns3::TcpBbrV1", "10 segments", "used", "Rack"]]


def test_a_warning_names_a_tcp_once(lab):
    """Two groups of its flows starve."""
    found = lab.warnings(flow=[{}, {"rtt": "3s"}, {"rtt": "3s"}], queue="100p", duration=15)
    assert [text.split(" [")[1] for text in found if "under 5%" in text] == ["rfc5681-sack]"]


def scenario(lab, **values):
    return Comparison(lab.settings(tcp="sack", **values)).scenarios[0][0]


def test_loss_that_passes_udp_by_is_not_ignored_in_silence(lab):
    warning, = scenario(lab, udp="1Mbps", loss="1%").warnings
    assert "--loss has no effect on UDP" in warning
    assert not scenario(lab, udp="1Mbps", burst_loss="1%").warnings


def test_a_raised_queue_is_named_where_there_are_several(lab):
    links = [{"from": "a", "to": "b", "rate": "100kbps"}, {"from": "b", "to": "c"}]
    warning, = scenario(lab, link=links, flow=[{"from": "a", "to": "c"}]).warnings
    assert "link 'a-b'" in warning


def test_the_scenario_states_what_all_its_short_flows_offer(lab):
    """Two round trips make two sources, and each offers the share."""
    two = scenario(lab, workload="short", offered="30%", rtt="20ms,60ms")
    assert "offering 6 Mb/s in all" in words.describe([two], {})


def test_tahoes_fast_retransmits_count_as_cuts(lab):
    """A lone flow whose every segment is acknowledged loses one in each cycle."""
    run = lab.measure(tcp="tahoe", queue="10p", delayed_ack="off", duration=20)
    assert run["timeouts"] == 0
    assert run["reductions"] == pytest.approx(run["queue_drops"], abs=1) and run["queue_drops"] > 5


def test_a_shared_queue_has_one_distribution_and_not_one_for_each_tcp(lab):
    figure = compare.distributions(lab.results(tcp="reno,sack", together="on", duration=4))
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["the shared queue"]
