# SPDX-License-Identifier: GPL-2.0-only
"""A verdict needs proof: queues, routers, missing packets and hosts that have gone."""

import json

import pytest
from audit_model import Network, Scenario
from audit_packets import (ACK, CAPTURES, FIN, PROGRAM, RST, SYN, A, audit, failed, finding,
                           linux, pcapng, run, verdicts)
from survey import SIMULATOR, survey
from test_audit_clauses import SCENARIOS
from test_audit_doubts import Script


def simulated(name, *arguments):
    return audit((CAPTURES / "ns-3" / f"{name}.pcap.gz").read_bytes(), *arguments)


def test_random_paths_captured_at_four_points_draw_no_false_must():
    if not SIMULATOR.exists():
        pytest.skip(f"{SIMULATOR} is not built")
    for (_, suffix), tally in survey(1, 150, "rfc5681").items():
        assert tally.wrong["false MUST"] == [], suffix
        assert tally.wrong["helper"] == []
        assert tally.wrong["false pass"] == [] or suffix == "thinned"
        # Release 1.1.0 gives these many on the same files, under ns-3.37.
        floor = {"pcap": 5431, "thinned": 5042}[suffix]
        assert tally.counts["right pass"] + tally.counts["right fail"] >= floor


@pytest.mark.parametrize("first", [301, 751, 1126, 1976, 2251])
def test_paths_on_which_a_hosts_own_queue_hides_the_most(first):
    if not SIMULATOR.exists():
        pytest.skip(f"{SIMULATOR} is not built")
    tally = survey(first, first + 24, "rfc5681")[PROGRAM, "pcap"]
    assert tally.wrong["false MUST"] == tally.wrong["false pass"] == []


@pytest.mark.parametrize("seed, port", [(1710, 49153), (2545, 49153), (3805, 49154), (4005, 5003),
                                        (4145, 49154), (701075, 49153), (701245, 49155)])
def test_a_flight_that_two_way_data_or_a_full_queue_breaks_up_is_no_pass(seed, port):
    if not SIMULATOR.exists():
        pytest.skip(f"{SIMULATOR} is not built")
    wrong = survey(seed, seed, "rfc5681")[PROGRAM, "pcap"].wrong["false pass"]
    assert [case for case in wrong if case[1].endswith(f":{port}")] == []


@pytest.mark.parametrize("seed", [20563, 21424, 701096])
def test_an_answer_that_a_queue_or_a_busy_medium_holds_up_is_no_timeout(seed):
    if not SIMULATOR.exists():
        pytest.skip(f"{SIMULATOR} is not built")
    assert survey(seed, seed, "rfc5681")[PROGRAM, "pcap"].wrong["false MUST"] == []


def test_todays_tcps_on_random_paths_draw_no_false_must_under_the_modern_standard():
    if not SIMULATOR.exists():
        pytest.skip(f"{SIMULATOR} is not built")
    for (_, suffix), tally in survey(1, 50, "modern").items():
        assert tally.wrong["false MUST"] == tally.wrong["helper"] == [], suffix
        assert tally.counts["right pass"] > 4 * tally.counts["captures"]


@pytest.mark.parametrize("name", ["own-link-busy-receiver", "own-link-busy-sender", "at-a-router",
                                  "router-both-interfaces", "data-missing-receiver"])
def test_a_conforming_tcp_is_not_accused_from_an_awkward_capture(name):
    flows = simulated(name)
    assert flows and failed(*flows) == set()


@pytest.mark.parametrize("name", ["at-a-router", "router-both-interfaces"])
def test_a_router_is_not_taken_for_either_end(name):
    for flow in simulated(name):
        assert flow["vantage"] == "unknown" and "neither end" in flow["assumptions"][0]


def test_timestamps_prove_a_large_first_flight_behind_a_slow_link():
    (flow,) = simulated("iw10-behind-slow-link")
    assert finding(flow, "initial-window")["evidence"][0]["seen"] == 10 * flow["smss"]


@pytest.mark.parametrize("name", ["wifi", "radiotap", "lte"])
def test_ns3s_own_radio_captures_hold_the_sixty_segments_that_were_sent(name):
    result = run("--format", "json", CAPTURES / "ns-3" / f"{name}.pcap.gz")
    report = json.loads(result.stdout)
    (flow,) = report["flows"]
    assert (flow["packets"], flow["bytes"], result.stderr) == (60, 60 * 1400, b"")
    assert failed(flow) == set() and verdicts(flow)["initial-window"] == "pass"
    assert ("link-retry" in report["files"][0]["skipped"]) == (name != "lte")


@pytest.mark.parametrize("timestamps, iw, verdict", [
    (True, 10, "fail"), (True, 4, "pass"), (False, 10, "not-observable")])
def test_a_queue_hides_the_first_flight_unless_timestamps_date_it(timestamps, iw, verdict):
    # Each ACK follows its segment by 3 ms, so it overtakes the rest of the flight in the queue.
    script, sent = Script(timestamps=timestamps).handshake(3, 3), 3
    for seq in range(14):
        echo = 3 if seq < iw else 6 + 2 * (seq - iw) // 2 // 2 * 2
        sent = max(sent, echo)
        script.add(3 + 2 * seq, 0, seq, 0, 1, stamps=(sent, echo))
        script.add(6 + 2 * seq, 1, 0, seq + 1, stamps=(6 + 2 * seq, sent))
    (flow,) = audit(sorted(script.frames, key=lambda frame: frame.ns), "--at", "sender")
    assert verdicts(flow)["initial-window"] == verdict


def test_a_sender_that_never_echoes_a_pure_ack_is_judged_in_the_captures_order():
    script = Script(timestamps=True).slow_start()
    frames = [frame._replace(data=frame.data[:-4] + script.frames[2].data[-4:])
              if frame.data[15] == 1 and index > 2 else frame
              for index, frame in enumerate(script.frames)]
    (flow,) = audit(frames)
    assert failed(flow) == set() and verdicts(flow)["slow-start-increase"] == "pass"


@pytest.mark.parametrize("clause", ["initial-window", "slow-start-increase"])
def test_timestamps_let_a_download_show_the_senders_start(clause):
    scenario = Scenario(timestamps=True, smss=1012, mss_option=False)
    (sound,), (broken,) = (audit(Network(scenario, fault).at_receiver) for fault in (None, clause))
    assert (sound["vantage"], verdicts(sound)[clause]) == ("receiver", "pass")
    assert failed(broken) == {clause}
    assert verdicts(audit(Network(Scenario()).at_receiver)[0])[clause] == "not-observable"


def test_a_first_flight_that_is_too_large_fails_before_any_ack():
    four, five = (audit(Script().handshake().data(100, 0, count).frames) for count in (4, 5))
    assert (failed(*four), failed(*five)) == (set(), {"initial-window"})
    assert verdicts(four[0])["initial-window"] == "not-observable"


def test_a_capture_without_the_acks_does_not_make_one_flight_of_a_transfer():
    frames = Network(Scenario()).at_sender
    assert failed(*audit(frames[:2] + [f for f in frames[2:] if f.data[15] == 1])) == set()


def test_a_capture_of_data_packets_alone_does_not_make_acks_late():
    script = Script(ids=False).add(0, 0, 0, 0, 1).add(1, 1, 0, 1, 1).add(50, 0, 1, 1, 1)
    flows = audit(script.add(2000, 1, 1, 2, 1).frames, "--at", "receiver")
    assert [verdicts(flow)["ack-delay"] for flow in flows] == ["not-observable"] * 2


@pytest.mark.parametrize("answer, verdict", [(0, "fail"), (3, "not-observable")])
def test_a_late_ack_fails_only_in_a_capture_at_the_receiver_itself(answer, verdict):
    script = Script().handshake(answer, 100).data(100, 0, 1).ack(100 + answer, 1)
    (flow,) = audit(script.data(200, 1, 2).ack(1100, 2).frames)
    assert (flow["vantage"], verdicts(flow)["ack-delay"]) == ("receiver", verdict)


def test_a_receiver_that_is_not_heard_again_is_not_late():
    script = Script().handshake(0, 100).data(100, 0, 1).ack(100, 1).add(101, 1, 0, 1,
                                                                        flags=ACK | FIN)
    assert failed(*audit(script.data(60_000, 1, 2).data(61_000, 1, 2).frames)) == set()


@pytest.mark.parametrize("reset, failures", [(False, {"fast-retransmit"}), (True, set())])
def test_a_sender_that_has_reset_owes_no_fast_retransmit(reset, failures):
    script = Script().slow_start()
    if reset:
        script.add(399, 0, 28, 0, flags=RST)
    for count in range(3):
        script.ack(400 + count, 12)
    assert failed(*audit(script.data(1400, 12, 13).ack(1500, 28).frames)) == failures


def test_an_early_retransmit_around_the_peers_data_breaks_only_a_should():
    script = Script().handshake().data(100, 0, 3).ack(200, 1).ack(200, 1).add(200, 1, 0, 1, 1)
    script.add(200, 1, 1, 1).add(201, 0, 1, 1, 1).add(300, 1, 1, 3)
    flow = audit(script.frames, "--at", A)[0]
    assert failed(flow) == {"fast-retransmit"}
    assert finding(flow, "fast-retransmit")["evidence"][0]["permitted_by"] == "RFC 5827"


@pytest.mark.parametrize("taken", [0, 1])
def test_data_on_a_syn_is_no_gap(taken):
    script = Script().add(0, 0, 0, 0, 1, flags=SYN).add(100, 1, 0, taken, flags=SYN | ACK)
    script.add(100, 0, taken, 0).data(100, taken, taken + 4).ack(200, taken + 1)
    (flow,) = audit(script.data(200, taken + 4, taken + 6).ack(300, taken + 6).frames)
    assert verdicts(flow)["initial-window"] == verdicts(flow)["slow-start-increase"] == "pass"
    assert not any("missing" in (clause["reason"] or "") for clause in flow["clauses"])


@pytest.mark.parametrize("pause, rto, drops, verdict", [
    (1800, 1000, (), "not-observable"), (1800, 1000, (2, 3, 4), "fail"),
    (3500, 1000, (), "fail"), (3500, 5000, (59, 60), "not-observable")])
def test_a_minimum_rto_above_one_second_is_allowed(pause, rto, drops, verdict):
    start = 2000 if drops and drops[0] < 9 else 300
    scenario = Scenario(writes=((0, 30_000), (start + pause, 30_000)), rto=rto, drops=drops)
    (flow,) = audit(Network(scenario, "restart-window").at_sender)
    assert verdicts(flow)["restart-window"] == verdict


def test_an_ack_of_data_from_before_the_capture_is_no_gap():
    script = Script().ack(0, 5).ack(1, 7).data(1, 20, 21).ack(2, 9).data(2, 21, 23)
    flow = audit(script.data(1100, 9, 11).ack(1200, 23).frames, "--at", "sender")[0]
    assert failed(flow) == {"loss-window"}
    assert not any("missing" in (clause["reason"] or "") for clause in flow["clauses"])


@pytest.mark.parametrize("clause", ["loss-reduction", "slow-start-increase", "loss-window"])
def test_a_missing_segment_hides_no_later_fault(clause):
    frames = Network(SCENARIOS[clause], clause).at_sender
    (whole,), (flow,) = audit(frames), audit(frames[:9] + frames[10:])
    assert frames[9].length > 1000 and failed(flow) == {clause}
    assert verdicts(flow) == verdicts(whole)


@pytest.mark.parametrize("admission", [{"drops": {40: 1}}, {"dropped": 1}], ids=str)
def test_pcapngs_drop_counts_excuse_an_ack_whose_segment_is_missing(admission):
    frames = Network(Scenario(ends=("2001:db8::1", "2001:db8::2"), copies=(19,))).at_receiver
    del frames[next(index for index, frame in enumerate(frames)
                    if frame.data in [earlier.data for earlier in frames[:index]])]
    assert failed(*audit(pcapng(frames))) == {"one-ack-per-segment"}
    result = run("--format", "json", "-", stdin=pcapng(frames, **admission))
    assert failed(*json.loads(result.stdout)["flows"]) == set()
    assert b"dropped 1 packets" in result.stderr


def test_a_headline_says_how_little_was_judged_and_why():
    lines = run(CAPTURES / "clean.pcap.gz").stdout.decode().splitlines()
    assert lines[0].endswith("(judged 3 of 28)") and "never arose" in lines[1]
    assert sum(int(cause.split()[0]) for cause in lines[1].split(": ", 1)[1].split("; ")) == 28 - 3
    assert "not seen at the sender" in run(CAPTURES / "reorder-receiver.pcap.gz").stdout.decode()
    assert len(audit(linux("clean"))[0]["requirements"]) == 0


def test_a_segment_that_two_recoveries_resend_in_a_row_is_no_lost_retransmission():
    # The first recovery was under way unseen. The second halves a flight that SACKs have swollen.
    script = Script().slow_start()
    for seq in range(15, 28):
        script.ack(385 + seq, 12, sack=((15, seq + 1), (13, 14)))
    script.data(412, 14, 15).data(412, 28, 34)
    for seq in range(28, 34):
        script.ack(480 + seq, 12, sack=((15, seq + 1),)).data(480 + seq, seq + 6, seq + 7)
    script.ack(515, 14, sack=((15, 34),)).data(516, 14, 15).data(516, 40, 46)
    flow = audit(script.ack(620, 40).data(620, 46, 53).ack(720, 53).frames)[0]
    assert failed(flow) == set()


@pytest.mark.parametrize("proof, verdict", [
    ({"stamps": (1200, 1200)}, "not-observable"), ({"stamps": (1200, 200)}, "fail"),
    ({"stamps": (1200, 1200), "sack": ((1, 2),)}, "fail")], ids=str)
def test_data_that_was_resent_is_late_only_if_its_first_copy_reached_tcp(proof, verdict):
    script = Script(timestamps=True).handshake(0, 100).data(100, 0, 1).ack(100, 1)
    script.data(200, 1, 2).data(1200, 1, 2).add(1200, 1, 0, 2, **proof)
    assert verdicts(audit(script.frames)[0])["ack-delay"] == verdict


@pytest.mark.parametrize("echo, failures", [(0, set()), (1000, {"initial-window-after-syn-loss"})])
def test_a_repeated_syn_ack_was_not_lost_if_the_first_one_is_echoed(echo, failures):
    script = Script(timestamps=True).add(0, 1, 0, 0, flags=SYN)
    script.add(0, 0, 0, 0, flags=SYN | ACK).add(1000, 0, 0, 0, flags=SYN | ACK)
    script.add(1100, 1, 0, 0, stamps=(1050, echo)).data(1100, 0, 3).ack(1200, 3)
    assert failed(*audit(script.frames, "--at", "sender")) == failures


@pytest.mark.parametrize("timestamps, last, verdict", [
    (False, 7100, "pass"), (False, 6400, "not-observable"), (False, 5800, "fail"),
    (True, 6400, "fail")])
def test_a_short_backoff_may_be_a_queues_work_unless_timestamps_date_it(timestamps, last, verdict):
    script = Script(timestamps=timestamps).handshake().data(100, 0, 2)
    for ms in (1100, 3600 if verdict != "pass" else 3100, last):
        script.data(ms, 0, 1)
    (flow,) = audit(script.ack(last + 100, 2).frames, "--standard", "modern")
    assert verdicts(flow)["timer-backoff"] == verdict


def test_a_sack_block_may_span_data_that_paws_could_have_dropped():
    script = Script(timestamps=True).handshake(0, 100).add(300, 0, 0, 0, 1).ack(300, 1)
    script.add(301, 0, 3, 0, 1).ack(301, 1, sack=((3, 4),))
    script.add(302, 0, 2, 0, 1, stamps=(200, 0)).ack(302, 1, sack=((2, 4),))
    script.add(303, 0, 1, 0, 1).ack(303, 4)
    flow = audit(script.frames, "--standard", "modern")[0]
    assert not any("missing" in (clause["reason"] or "") for clause in flow["clauses"])


@pytest.mark.parametrize("ids_a_frame, retransmissions", [(1, 1), (2, 1), (3, None)])
def test_the_ip_ids_that_offload_uses_up_are_no_gap(ids_a_frame, retransmissions):
    script = Script().slow_start().ack(400, 12).add(400, 0, 28, 0, 2)
    for _ in range(ids_a_frame - 1):
        next(script.ids[0])
    script.ack(401, 12).ack(402, 12).data(402, 12, 13).ack(500, 30)
    assert audit(script.frames)[0]["counts"]["retransmissions"] == retransmissions
