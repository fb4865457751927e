# SPDX-License-Identifier: GPL-2.0-only
"""The modern standard: it accepts what later RFCs permit, and catches a TCP that goes further."""

import csv
import dataclasses
import json
from xml.etree import ElementTree

import pytest
from audit_model import Network, Scenario
from audit_packets import CAPTURES, audit, failed, finding, linux, run, verdicts
from test_audit_clauses import ONE_DROP, SCENARIOS

MODERN = ("--standard", "modern")
LINUX = CAPTURES / "linux-modern"
with open(CAPTURES.parent / "linux" / "results.tsv", encoding="utf-8") as table:
    KERNEL = {f"{row['cc']}-{row['scenario']}": row
              for row in csv.DictReader(table, delimiter="\t")}

TAIL_LOSS = Scenario(writes=((0, 12_000),), sack=True, probes=True, outage=(200, 1150))
MARKED = Scenario(writes=((0, 300_000),), marks=(40,), beta=0.7)
HOLES = Scenario(sack=True, dsack=True, drops=(25, 28), copies=(10, 30))
# The fault: (the requirement that it breaks, the end that is captured, the scenario).
FAULTS = {
    "timer-backoff": ("timer-backoff", "sender", Scenario(outage=(400, 5000))),
    "one-loss-probe": ("one-loss-probe", "sender", TAIL_LOSS),
    "cubic-reduction": ("cubic-reduction", "sender", dataclasses.replace(ONE_DROP, beta=0.7)),
    "ecn-response": ("ecn-response", "sender", MARKED),
    "no CWR": ("ecn-response", "sender", MARKED),
    "ecn-echo": ("ecn-echo", "receiver", MARKED),
    "sack-blocks": ("sack-blocks", "receiver", HOLES),
    "SACK of data not received": ("sack-blocks", "receiver", Scenario(sack=True, late={14: 5})),
    "d-sack": ("d-sack", "receiver", HOLES),
    "D-SACK not first": ("d-sack", "receiver",
                         Scenario(sack=True, dsack=True, drops=(15,), copies=(14,))),
}


def judge(scenario, end="sender", fault=None, arguments=MODERN):
    network = Network(scenario, fault)
    (flow,) = audit(network.at_sender if end == "sender" else network.at_receiver, *arguments)
    return flow


def kernel_flow(name, *arguments):
    (flow,) = audit((LINUX / f"{name}.pcap.gz").read_bytes(), *arguments)
    return flow


@pytest.fixture(name="kernel_flows", scope="module")
def audit_the_kernel():
    result = run("--format", "json", *MODERN, *(LINUX / f"{name}.pcap.gz" for name in KERNEL))
    assert result.returncode == 0
    return dict(zip(KERNEL, json.loads(result.stdout)["flows"], strict=True))


@pytest.mark.parametrize("fault", FAULTS)
def test_a_broken_tcp_fails_the_requirement_that_a_sound_one_passes(fault):
    requirement, end, scenario = FAULTS[fault]
    sound = judge(scenario, end)
    assert failed(sound) == set()
    assert verdicts(sound)[requirement] == "pass"
    found = failed(judge(scenario, end, fault))
    assert found - {"loss-reduction"} == {requirement}
    assert requirement not in verdicts(judge(scenario, end, fault, ()))


def test_sack_blocks_need_the_senders_permission():
    assert failed(judge(ONE_DROP, "receiver", "SACK without leave")) == {"sack-blocks"}


def test_a_second_probe_of_new_data_fails():
    scenario = Scenario(iw=10, sack=True, probes=True, outage=(0, 0), drops=range(1, 14))
    assert failed(judge(scenario)) == set()
    assert failed(judge(scenario, fault="one-loss-probe")) == {"one-loss-probe"}


@pytest.mark.parametrize("clause", [
    "send-limit", "slow-start-increase", "loss-window", "fast-retransmit", "inflation", "deflation",
    "recovery-rate", "ack-delay", "ack-every-second", "one-ack-per-segment"])
def test_what_no_later_rfc_permits_still_fails(clause):
    scenario = dataclasses.replace(SCENARIOS[clause], iw=10, beta=0.7)
    end = "receiver" if "ack-" in clause[:8] else "sender"
    assert failed(judge(scenario, end)) == set()
    flow = judge(scenario, end, clause)
    assert failed(flow) and not any(finding(flow, name)["tolerated"] for name in failed(flow))


@pytest.mark.parametrize("smss, segments, verdict", [(1000, 10, "pass"), (1000, 11, "fail"),
                                                     (3000, 4, "pass"), (3000, 5, "fail")])
def test_the_initial_window_is_that_of_rfc_6928(smss, segments, verdict):
    assert verdicts(judge(Scenario(smss=smss, iw=segments)))["initial-window"] == verdict


@pytest.mark.parametrize("ms, verdict", [(200_000, "pass"), (400_000, "fail")])
def test_rfc_7661_keeps_the_window_for_five_minutes(ms, verdict):
    scenario = Scenario(iw=10, writes=((0, 40_000), (ms, 60_000)))
    assert verdicts(judge(scenario, fault="restart-window"))["restart-window"] == verdict


@pytest.mark.parametrize("name, clause, rfc", [
    ("iw10", "initial-window", "RFC 6928"),
    ("syn-lost-once", "initial-window-after-syn-loss", "RFC 6928"),
    ("delayed-ack-slow-start", "slow-start-increase", "RFC 3465"),
    ("idle-no-restart", "restart-window", "RFC 7661"),
    ("cubic-one-drop", "loss-reduction", "RFC 9438"),
    ("cubic-fast-growth", "avoidance-increase", "RFC 9438"),
    ("linux-modern/reno-ack-every-second", "slow-start-increase", "RFC 9406"),
    ("linux-modern/reno-tail-3", "fast-retransmit", "RFC 8985"),
    ("linux-modern/reno-spike-probe-only", "slow-start-increase", "RFC 8985"),
    ("linux-modern/reno-spike-1-rto", "slow-start-increase", "RFC 4015"),
    ("linux-modern/reno-spike-1-rto-no-ts", "slow-start-increase", "RFC 4015")])
def test_a_pass_names_the_rfc_that_it_relies_on(name, clause, rfc):
    capture = CAPTURES / f"{name}.pcap.gz"
    (flow,) = audit(capture.read_bytes(), *MODERN)
    assert verdicts(flow)[clause] == "pass" and rfc in finding(flow, clause)["relied_on"]
    assert rfc in run(*MODERN, capture).stdout.decode()


def test_the_counts_are_the_kernels_own(kernel_flows):
    columns = {"retransmissions": "resends", "timeouts": "timeouts", "probes": "probes",
               "recoveries": "recoveries", "dsacks": "dsacks"}
    assert len(KERNEL) == 92
    assert {name: flow["counts"] for name, flow in kernel_flows.items()} == {
        name: {count: int(row[column]) for count, column in columns.items()}
        for name, row in KERNEL.items()}


def test_the_counts_are_the_same_under_every_standard_and_in_text():
    name = "reno-spike-and-loss"
    assert kernel_flow(name)["counts"] == kernel_flow(name, *MODERN)["counts"]
    assert (b"counts: retransmissions 2, timeouts 1, probes 1, recoveries 1, dsacks 1\n"
            in run("--standard", "rfc2581", LINUX / f"{name}.pcap.gz").stdout)


@pytest.mark.parametrize("name", ["three-drops-receiver", "capture-gap"])
def test_a_count_is_null_where_retransmissions_may_not_be_in_the_capture(name):
    assert audit(linux(name))[0]["counts"]["retransmissions"] is None


def test_a_lone_segment_that_is_resent_early_may_be_a_probe_or_a_timeout():
    flow = judge(Scenario(writes=((0, 3000),), drops=(3,), sack=True, rto=300))
    assert flow["counts"] == {"retransmissions": 1, "timeouts": None, "probes": None,
                              "recoveries": 0, "dsacks": 0}


def test_linuxs_short_rto_is_named_wherever_the_kernel_timed_out(kernel_flows):
    named = {name for name, flow in kernel_flows.items()
             if finding(flow, "minimum-rto")["tolerated"]}
    assert named == {name for name, row in KERNEL.items() if row["timeouts"] != "0"}


@pytest.mark.parametrize("name", ["reno-resend-lost", "cubic-resend-lost"])
def test_linuxs_single_cut_is_named_and_not_counted(name):
    capture = LINUX / f"{name}.pcap.gz"
    clause = finding(kernel_flow(name, *MODERN), "reduce-twice")
    assert clause["tolerated"] and "lost retransmission" in clause["evidence"][0]["linux_practice"]
    assert b"Linux's practice, not counted: reduce-twice" in run(*MODERN, capture).stdout
    (suite,) = ElementTree.fromstring(run("--format", "junit", *MODERN, capture).stdout)
    assert (suite.get("tests"), suite.get("failures")) == ("36", "0")


@pytest.mark.parametrize("fault, scenario, practice", [
    ("ssthresh from cwnd", Scenario(iw=10, beta=0.7, drops=(55,),
                                    writes=((0, 60_000), (600, 150_000))),
     "ssthresh comes from cwnd, not FlightSize"),
    ("no limit on an ACK", Scenario(iw=10, delayed_acks=True, outage=(350, 1000)),
     "slow start counts every segment that an ACK covers"),
    ("full undo", Scenario(iw=10, timestamps=True, smss=1012, mss_option=False, late={30: 1050},
                           writes=((0, 30_360), (1200, 60_720))),
     "an undo restores cwnd at once")])
def test_linuxs_other_practices_are_named_and_not_counted(fault, scenario, practice):
    assert failed(judge(scenario)) == set()
    flow = judge(scenario, fault=fault)
    assert {each["linux_practice"] for name in failed(flow)
            for each in finding(flow, name)["evidence"] if not each["permitted_by"]} == {practice}
    assert all(finding(flow, name)["tolerated"] for name in failed(flow))


def test_the_default_standard_never_passes_a_single_cut_for_a_lost_retransmission():
    found = {name: verdicts(kernel_flow(name))["reduce-twice"]
             for name in KERNEL if "resend-lost" in name}
    assert found["reno-resend-lost"] == "fail" and "pass" not in found.values()


def test_a_default_report_points_to_the_option_only_where_it_would_help():
    for name in KERNEL:
        assert b"--standard modern" in run(LINUX / f"{name}.pcap.gz").stdout, name
    for name in ("clean", "ack-late-receiver", "no-fast-retransmit"):
        assert b"--standard modern" not in run(CAPTURES / f"{name}.pcap.gz").stdout


@pytest.mark.parametrize("drops", [(25,), (25, 27), (25, 27, 29, 31), (8, 60, 61)])
@pytest.mark.parametrize("delayed_acks", [False, True])
def test_tahoe_keeps_rfc_5681(drops, delayed_acks):
    flow = judge(Scenario(tahoe=True, drops=drops, delayed_acks=delayed_acks), arguments=())
    assert failed(flow) == set() and verdicts(flow)["fast-retransmit"] == "pass"
