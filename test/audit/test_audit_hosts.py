# SPDX-License-Identifier: GPL-2.0-only
"""What real hosts do is no breach: their timestamps, short timers, algorithms and practices."""

import csv
import dataclasses
import random
import struct
from xml.etree import ElementTree

import pytest
from audit_model import MS, Network, Scenario
from audit_packets import (CAPTURES, CWR, SYN, A, audit, audit_each, failed, finding, ip_frame,
                           linux, pcap, run, verdicts)
from test_audit_clauses import ONE_DROP, SCENARIOS
from test_audit_doubts import Script
from test_audit_modern import MODERN, judge

HOSTS = CAPTURES / "hosts"
V6 = ("2001:db8::1", "2001:db8::2")
STAMPED = {"timestamps": True, "smss": 1012, "mss_option": False}
with open(HOSTS / "linux.tsv", encoding="utf-8") as table:
    KERNEL = {row["capture"]: row for row in csv.DictReader(table, delimiter="\t")}


def host(name, *arguments):
    return audit((HOSTS / f"{name}.pcap.gz").read_bytes(), *arguments)


@pytest.mark.parametrize("path", sorted(HOSTS.glob("*.pcap.gz")), ids=lambda path: path.name)
def test_the_modern_standard_accuses_none_of_them(path):
    assert run(*MODERN, path).returncode == 0


@pytest.mark.parametrize("name", KERNEL)
def test_nor_does_it_without_their_handshakes(name):
    frames = [frame for frame in linux(f"hosts/{name}") if not frame.data[33] & SYN]
    assert run(*MODERN, "-", stdin=pcap(frames)).returncode == 0


@pytest.mark.parametrize("name", KERNEL)
def test_a_count_is_the_kernels_or_null(name):
    flows = [flow for flow in host(name) if flow["sender"].startswith("10.0.0.1:")]
    for count in ("timeouts", "probes", "recoveries"):
        found = [flow["counts"][count] for flow in flows]
        assert None in found or sum(found) == int(KERNEL[name][count]), count


@pytest.mark.parametrize("name, clause, practice", [
    ("linux-jumbo-9001", "initial-window", "the initial window is ten segments of any size"),
    ("linux-small-writes-6", "slow-start-increase",
     "slow start counts every segment that an ACK covers"),
    ("linux-no-sack", "fast-retransmit", "reordering raises the threshold of duplicate ACKs")])
def test_a_practice_of_linux_is_named(name, clause, practice):
    found = finding(max(host(name, *MODERN), key=lambda flow: flow["bytes"]), clause)
    assert found["tolerated"] and found["evidence"][0]["linux_practice"] == practice


@pytest.mark.parametrize("shift", [-2**31 + 7, -400_000, 50_000, 2**30])
def test_echoes_that_were_never_sent_leave_the_captures_order(shift):
    def foreign(frame):
        (echo,) = struct.unpack("!I", frame.data[-4:])
        return frame._replace(data=frame.data[:-4] + struct.pack("!I", (echo + shift) % 2**32))

    for fault in (None, "slow-start-increase"):
        frames = Network(Scenario(**STAMPED), fault).at_sender
        (flow,) = audit([foreign(frame) if frame.data[15] == 1 else frame for frame in frames])
        assert failed(flow) == {fault} - {None}
        assert verdicts(flow)["initial-window"] == "pass"


def test_only_an_ack_with_a_signal_of_multipath_tcp_is_no_surplus():
    frames = linux("hosts/mptcp-data-fin")
    assert failed(*audit(frames)) == set()
    frames[6] = frames[6]._replace(data=frames[6].data.replace(b"\x1e\x14\x20", b"\xfd\x14\x20"))
    assert failed(*audit(frames)) == {"one-ack-per-segment"}


@pytest.mark.parametrize("name, algorithm", [("linux-bbr", "BBR"), ("linux-dctcp", "DCTCP"),
                                             ("linux-hybla", "Hybla"), ("linux-yeah", None)])
def test_another_algorithm_is_reported_with_its_evidence(name, algorithm):
    flow = next(flow for flow in host(name, *MODERN)
                if flow["algorithm"] and flow["algorithm"]["evidence"])
    assert flow["algorithm"]["name"] == algorithm
    assert all(each["seen"] > each["allowed"] for each in flow["algorithm"]["evidence"])
    assert any("neither Reno nor CUBIC" in (each["reason"] or "")
               for each in flow["clauses"] + flow["requirements"])
    assert verdicts(flow)["send-limit"] == "pass"
    capture = HOSTS / f"{name}.pcap.gz"
    assert b"  the window follows neither Reno nor CUBIC" in run(*MODERN, capture).stdout
    suites = ElementTree.fromstring(run("--format", "junit", *MODERN, capture).stdout)
    assert (algorithm or "") in suites.find(".//property[@name='algorithm']").get("value")


def test_bbr_still_breaks_rfc_5681():
    (flow,) = host("linux-bbr")
    assert "loss-reduction" in failed(flow) and flow["algorithm"] is None


def test_a_capture_that_may_lack_a_cwr_or_a_sack_block_shows_no_dctcp():
    frames = linux("hosts/linux-reno-ecn")
    parts = [[frame._replace(data=frame.data[:40]) for frame in frames],
             [frame for frame in frames if not frame.data[33] & CWR or frame.data[33] & SYN]]
    assert not any(flow["algorithm"] for flows in audit_each(parts, *MODERN) for flow in flows)


def test_cubic_with_reordering_is_no_other_algorithm():
    assert [flow["algorithm"] for flow in host("linux-reordering", *MODERN)] == [None]


@pytest.mark.parametrize("sack", [False, True])
@pytest.mark.parametrize("drops", [(25,), (25, 150, 290)])
def test_a_gentle_cut_is_another_algorithm_and_no_cut_is_a_breach(drops, sack):
    scenario = dataclasses.replace(ONE_DROP, drops=drops, sack=sack)
    gentle, none = (judge(dataclasses.replace(scenario, beta=beta)) for beta in (0.85, 1))
    assert failed(gentle) == set() and gentle["algorithm"]["name"] is None
    assert "loss-reduction" in failed(none) and none["algorithm"] is None


@pytest.mark.parametrize("scenario", [
    Scenario(writes=((0, 400_000),), drops=(83, 189, 205, 280), sack=True, rtt=50, iw=10,
             delayed_acks=True),
    Scenario(writes=((0, 400_000),), drops=(30, 142, 165, 193, 217, 254, 258, 271), rtt=20, iw=10)])
def test_a_gentle_cut_is_seen_although_rwnd_stalls_each_recovery(scenario):
    gentle, none = (judge(dataclasses.replace(scenario, beta=beta)) for beta in (0.85, 1))
    assert failed(gentle) == set() and gentle["algorithm"]
    assert "loss-reduction" in failed(none) and none["algorithm"] is None


def test_another_algorithm_must_still_back_its_timer_off():
    scenario = dataclasses.replace(ONE_DROP, beta=0.85, outage=(1200, 6000))
    assert failed(judge(scenario)) == set()
    flow = judge(scenario, fault="timer-backoff")
    assert flow["algorithm"] and failed(flow) == {"timer-backoff"}


def test_a_receiver_that_echoes_each_mark_relies_on_rfc_8257():
    flow = judge(Scenario(writes=((0, 300_000),), marks=(40, 41, 90)), "receiver", "ecn-echo")
    assert failed(flow) == set() and finding(flow, "ecn-echo")["relied_on"] == "RFC 8257"


@pytest.mark.parametrize("rtt, rto", [(2, 15), (10, 40), (10, 200)])
@pytest.mark.parametrize("seed", range(5))
def test_a_short_rto_is_no_breach_and_its_count_is_right_or_null(rtt, rto, seed):
    drops = random.Random(seed).sample(range(5, 400), 30)
    network = Network(Scenario(writes=((0, 400_000),), rtt=rtt, rto=rto, drops=drops, rwnd=12_000,
                               outage=(20 * rtt, 21 * rtt + 8)))
    (flow,) = audit(network.at_sender, "--at", "sender")
    assert network.sender.timeouts > 0 and failed(flow) == set()
    assert flow["counts"]["timeouts"] in (None, network.sender.timeouts)


def test_a_probe_behind_other_traffic_is_counted_or_null():
    late = dict.fromkeys(range(1, 12), 150)
    frames = Network(Scenario(iw=10, sack=True, probes=True, late=late)).at_sender
    busy = [ip_frame(ns, A, "192.0.2.9", 17, bytes(8), 1000, 0)
            for ns in range(0, frames[-1].ns, 5 * MS)]
    alone, behind = (audit(sorted(frames + other, key=lambda frame: frame.ns),
                           "--at", "sender")[0]["counts"]["probes"]
                     for other in ([], busy))
    assert alone == 1 and behind in (1, None)


def test_a_fault_after_a_short_timeout_is_found():
    scenario = Scenario(rtt=10, rto=60, outage=(40, 70))
    assert verdicts(judge(scenario, arguments=()))["loss-window"] == "pass"
    assert failed(judge(scenario, fault="loss-window", arguments=())) == {"loss-window"}
    assert not finding(judge(scenario), "minimum-rto")["tolerated"]


@pytest.mark.parametrize("change", [{}, {"ends": V6}, STAMPED, {**STAMPED, "ends": V6}], ids=str)
def test_a_capture_that_lost_only_acks_does_not_fail_the_receiver(change):
    frames = Network(Scenario(drops=(25, 60), sack=True, delayed_acks=True, **change)).at_receiver
    dice = random.Random(1)
    parts = [frames[:4] + [frame for frame in frames[4:]
                           if frame.length > 500 or dice.random() > share]
             for share in (0.02, 0.1, 0.3, 0.5, 0.8) * 8]
    found = [failed(*flows) - {"slow-start-increase"} for flows in audit_each(parts, *MODERN)]
    assert found == [set()] * len(parts)


def test_echoes_prove_stretch_acks_without_ip_ids():
    scenario = dataclasses.replace(SCENARIOS["ack-every-second"], ends=V6, **STAMPED)
    assert failed(judge(scenario, "receiver", "ack-every-second", ())) == {"ack-every-second"}


def test_a_whole_capture_with_too_many_holes_is_not_called_incomplete():
    script = Script(sack=True).handshake().data(100, 0, 50_000)
    for seq in range(1, 20_000, 2):
        script.ack(200 + seq / 1000, 0, sack=((seq, seq + 1),))
    reasons = [each["reason"] or "" for each in audit(script.frames)[0]["clauses"]]
    assert any("too many holes" in reason for reason in reasons)
    assert not any("are missing" in reason for reason in reasons)


@pytest.mark.parametrize("standard", ["rfc5681", "modern"])
@pytest.mark.parametrize("burst, failures", [(2, set()), (19, {"loss-window"})])
def test_slow_start_is_judged_after_a_timeout_that_opens_the_capture(standard, burst, failures):
    # The fault of RFC 2525, section 2.2. The first ACK covers data from before the capture.
    script = Script(ids=False).ack(0, 100).data(150, 100, 101).data(800, 100, 101).ack(950, 105)
    for index in range(burst):
        script.data(970 + 9 * index, 105 + index, 106 + index)
    (flow,) = audit(script.ack(1200, 105 + burst).frames, "--standard", standard)
    assert failed(flow) == failures
    assert not any("are missing" in (each["reason"] or "") for each in flow["clauses"])


@pytest.mark.parametrize("sack", [False, True])
@pytest.mark.parametrize("drops", [(300, 600, 900), (300, 600, 900, 960)])
def test_a_flight_that_stays_at_rwnd_is_reported_as_real_illinois_is(drops, sack):
    # Linux's Illinois cuts cwnd at each loss, but cwnd stays above the flight.
    for flow in (judge(Scenario(writes=((0, 1_200_000),), drops=drops, sack=sack, beta=1, rtt=50)),
                 *host("linux-illinois-at-rwnd", *MODERN)):
        assert flow["algorithm"]["sign"] == "rwnd holds its flight, which would hide a gentle cut"
        assert verdicts(flow)["loss-reduction"] != "pass"


def test_a_window_that_was_never_used_is_no_goal_for_cubic():
    # RFC 9438, section 5.8. Slow start could have taken cwnd to ten times rwnd.
    flow = judge(Scenario(writes=((0, 1_200_000),), drops=(647, 696), beta=1))
    assert verdicts(flow)["loss-reduction"] == "fail"


def test_a_gentle_sender_may_fill_the_room_that_a_partial_ack_opens():
    assert failed(judge(Scenario(drops=(94, 138), beta=0.85, iw=10, rtt=50,
                                 delayed_acks=True))) == set()


def test_a_gentle_cut_is_no_inflation_although_cubic_could_have_regained_its_window():
    assert failed(judge(Scenario(writes=((0, 400_000),), drops=(26, 61, 97, 121, 153, 221, 245),
                                 beta=0.85, iw=10))) == set()


def test_losses_that_overlap_tell_a_gentle_cut_from_none():
    scenario = Scenario(smss=250, writes=((0, 100_000),), drops=(60, 75, 170, 200, 290), rtt=50)
    gentle, none = (judge(dataclasses.replace(scenario, beta=beta)) for beta in (0.85, 1))
    assert failed(gentle) == set() and gentle["algorithm"]
    assert failed(none) and none["algorithm"] is None


def test_a_gentle_sender_is_not_accused_wherever_the_capture_stops():
    frames = Network(dataclasses.replace(ONE_DROP, drops=(25, 60), beta=0.85)).at_sender
    parts = [frames[:count] for count in range(40, 200, 4)]
    assert [failed(*flows) for flows in audit_each(parts, *MODERN)] == [set()] * len(parts)
