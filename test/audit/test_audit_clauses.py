# SPDX-License-Identifier: GPL-2.0-only
"""Each clause that packets can show is broken alone, and the auditor must name it and no other."""

import dataclasses
import random
import re

import pytest
from audit_model import MS, Network, Scenario
from audit_packets import (ACK, ROOT, A, B, audit, audit_each, failed, finding, ip_frame,
                           tcp_header, verdicts)

ONE_DROP = Scenario(writes=((0, 400_000),), drops=(25,))
TIMEOUT = Scenario(outage=(400, 1000))
SCENARIOS = {
    "send-limit": Scenario(rwnd=10_000),
    "initial-window": Scenario(),
    "initial-window-after-syn-loss": Scenario(lose_syn=True),
    "path-mtu": Scenario(writes=((0, 50_000),), path_smss=500),
    "slow-start-increase": Scenario(),
    "byte-counting": Scenario(divide=4),
    "avoidance-increase": ONE_DROP,
    "loss-reduction": ONE_DROP,
    "repeat-timeout": Scenario(outage=(400, 2000)),
    "loss-window": TIMEOUT,
    "duplicate-ack": Scenario(rwnd=60_000, echo=(10_000,), echo_windows=(100, 200, 300)),
    "limited-transmit": Scenario(late={14: 1}),
    "limited-transmit-sack": Scenario(sack=True, echo=(10_000,), echo_windows=(0,)),
    "fast-retransmit": ONE_DROP,
    "inflation": ONE_DROP,
    "deflation": ONE_DROP,
    "recovery-rate": ONE_DROP,
    "reduce-twice": Scenario(writes=((0, 400_000),), lost_bytes=(24_000, 58_000)),
    "restart-window": Scenario(writes=((0, 30_000), (3000, 30_000))),
    "ack-every-second": Scenario(delayed_acks=True),
    "ack-delay": Scenario(writes=((0, 1000),), delayed_acks=True),
    "ack-out-of-order": ONE_DROP,
    "ack-gap-fill": Scenario(writes=((0, 30_000),), drops=(25,)),
    "one-ack-per-segment": Scenario(),
}


def judge(scenario, clause, fault=None):
    network = Network(scenario, fault)
    (flow,) = audit(network.at_receiver if "ack-" in clause[:8] else network.at_sender)
    return flow


def test_every_clause_that_packets_show_has_a_scenario():
    table = (ROOT / "model/audit/report/visibility.h").read_text()
    shown = re.findall(r"\{Clause::(\w+),\s*SHOWN", table)
    assert {key.lower().replace("_", "-") for key in shown} == set(SCENARIOS)


@pytest.mark.parametrize("clause", SCENARIOS)
def test_a_conforming_tcp_passes(clause):
    flow = judge(SCENARIOS[clause], clause)
    assert failed(flow) == set()
    assert verdicts(flow)[clause] == "pass"


@pytest.mark.parametrize("clause", SCENARIOS)
def test_a_broken_tcp_fails_that_clause_alone(clause):
    flow = judge(SCENARIOS[clause], clause, clause)
    assert failed(flow) == {clause}
    for evidence in finding(flow, clause)["evidence"]:
        assert evidence["seen"] > evidence["allowed"]
        assert evidence["frame"] in evidence["frames"]


@pytest.mark.parametrize("clause", ["initial-window", "loss-reduction", "loss-window", "deflation"])
@pytest.mark.parametrize("change", [{"smss": 536}, {"smss": 1460}, {"mss_option": False},
                                    {"sack": True}, {"delayed_acks": True}, {"rtt": 300},
                                    {"ends": ("2001:db8::1", "2001:db8::2")}], ids=str)
def test_the_fault_is_named_in_other_settings(clause, change):
    scenario = dataclasses.replace(SCENARIOS[clause], **change)
    assert failed(judge(scenario, clause, clause)) == {clause}


def test_too_high_a_threshold_shows_after_a_timeout():
    assert failed(judge(TIMEOUT, "loss-reduction", "loss-reduction")) == {"loss-reduction"}


def test_nothing_passes_that_did_not_arise():
    found = verdicts(judge(Scenario(), "send-limit"))
    passed = {clause for clause, verdict in found.items() if verdict == "pass"}
    assert passed == {"send-limit", "initial-window", "slow-start-increase"}
    assert found["loss-window"] == "not-exercised"
    assert found["ack-delay"] == "not-observable"


@pytest.mark.parametrize("clause", ["loss-window", "loss-reduction", "deflation", "ack-gap-fill"])
def test_a_capture_that_starts_late_is_still_judged(clause):
    for fault in (None, clause):
        network = Network(SCENARIOS[clause], fault)
        (flow,) = audit((network.at_receiver if "ack-" in clause else network.at_sender)[20:])
        assert verdicts(flow)[clause] == ("fail" if fault else "pass")
        assert failed(flow) <= {fault}


def test_rfc_2581_has_a_smaller_start_and_no_limited_transmit():
    (flow,) = audit(Network(Scenario()).at_sender, "--standard", "rfc2581")
    assert failed(flow) == {"initial-window"}
    (evidence,) = finding(flow, "initial-window")["evidence"]
    assert (evidence["allowed"], evidence["seen"]) == (2000, 4000)
    assert evidence["permitted_by"] == "RFC 3390"
    (flow,) = audit(Network(Scenario(smss=3000, drops=(8,))).at_sender, "--standard", "rfc2581")
    assert failed(flow) == {"send-limit"}
    assert finding(flow, "send-limit")["evidence"][0]["permitted_by"] == "RFC 3042"


@pytest.mark.parametrize("seed", range(60))
def test_no_part_of_a_conforming_capture_is_accused(seed):
    dice = random.Random(seed)
    network = Network(Scenario(
        drops=dice.sample(range(1, 200), dice.choice([0, 1, 3, 10])),
        late={dice.randrange(200): dice.choice([1, 5, 300]) for _ in range(dice.choice([0, 4]))},
        smss=dice.choice([536, 1000, 1460]), rtt=dice.choice([20, 100, 300]),
        rwnd=dice.choice([8000, 65000]), sack=dice.random() < 0.5,
        delayed_acks=dice.random() < 0.5))
    parts = []
    for frames in (network.at_sender, network.at_receiver):
        cut = dice.randrange(len(frames))
        parts += [frames, frames[cut:], frames[:cut], frames[:cut] + frames[cut + 30:]]
    assert [failed(*flows) for flows in audit_each(parts)] == [set()] * len(parts)


def delayed_from(frames, index, ms):
    return frames[:index] + [frame._replace(ns=frame.ns + ms * MS) for frame in frames[index:]]


def test_an_ack_behind_another_connections_data_is_not_late():
    frames = delayed_from(Network(Scenario(drops=(1,))).at_receiver, 4, 60)
    assert failed(*audit(frames)) == {"ack-out-of-order"}
    other = ip_frame(frames[4].ns, B, A, 6, tcp_header((99, 99), 1, 1, ACK, 1000), 1020, 0)
    assert failed(*audit(frames[:4] + [other] + frames[4:])) == set()


@pytest.mark.parametrize("clause", ["loss-reduction", "inflation", "one-ack-per-segment"])
def test_copies_are_told_from_duplicate_acks_without_ip_ids(clause):
    scenario = dataclasses.replace(SCENARIOS[clause], ends=("2001:db8::1", "2001:db8::2"))
    for fault in (None, clause):
        network = Network(scenario, fault)
        frames = network.at_receiver if "ack-" in clause else network.at_sender
        (once,), (twice,) = audit_each([frames, [frame for frame in frames for _ in range(2)]])
        assert failed(once) == {fault} - {None}
        assert verdicts(twice) == verdicts(once)


def test_small_segments_count_towards_the_initial_window():
    frames = Network(Scenario()).at_sender[:3]
    for index in range(5):
        head = tcp_header((4000, 80), 1 + 10 * index, 1, ACK, 65000)
        frames.append(ip_frame(frames[2].ns, A, B, 6, head, 30, 3 + index))
    ack = ip_frame(frames[2].ns + 100 * MS, B, A, 6, tcp_header((80, 4000), 1, 11, ACK, 999), 20, 2)
    four, five = audit_each([frames[:-1] + [ack], frames + [ack]])
    assert (failed(*four), failed(*five)) == (set(), {"initial-window"})
