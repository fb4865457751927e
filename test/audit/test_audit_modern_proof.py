# SPDX-License-Identifier: GPL-2.0-only
"""The modern standard passes and fails only on proof, also where a capture shows little."""

import pytest
from audit_model import Scenario
from audit_packets import Frame, audit, audit_each, failed, finding, linux, verdicts
from test_audit_doubts import Script
from test_audit_modern import KERNEL, MODERN, judge


def accused(captures):
    return {(name, clause) for name, flows in zip(KERNEL, audit_each(captures, *MODERN))
            for flow in flows for clause in failed(flow) if not finding(flow, clause)["tolerated"]}


def kernel_frames():
    return [linux(f"linux-modern/{name}") for name in KERNEL]


def test_linux_is_not_accused_from_a_capture_without_tcp_options():
    assert accused([[Frame(ns, data[:40], length) for ns, data, length in frames]
                    for frames in kernel_frames()]) == set()


def test_linux_is_not_accused_from_a_capture_without_the_handshake():
    assert accused([frames[4:] for frames in kernel_frames()]) == set()


@pytest.mark.parametrize("again, verdict", [(4100, "pass"), (3100, "not-observable"),
                                            (2400, "fail")])
def test_backoff_passes_only_at_twice_the_longest_that_the_last_timeout_can_have_been(again,
                                                                                      verdict):
    # The timer starts at 1100 ms, and the write at 1700 ms may have restarted it.
    script = Script().handshake().data(100, 0, 1).ack(200, 1).data(1100, 1, 2).data(1700, 2, 3)
    script.data(2100, 1, 2).data(again, 1, 2).ack(again + 100, 3)
    assert verdicts(audit(script.frames, *MODERN)[0])["timer-backoff"] == verdict


@pytest.mark.parametrize("window, verdict", [(60, "fail"), (64, "pass")])
def test_a_window_update_need_not_report_the_segment_that_has_just_arrived(window, verdict):
    script = Script(sack=True).handshake(0, 100).data(101, 0, 1).ack(101, 1)
    script.data(102, 2, 3).ack(102, 1, sack=[(2, 3)]).data(103, 3, 4).ack(103, 1, sack=[(2, 4)])
    script.data(104, 4, 5).ack(104, 1, window, [(2, 4)]).ack(104, 1, window, [(2, 5)])
    (flow,) = audit(script.data(204, 1, 2).ack(204, 5, window).frames, *MODERN)
    assert verdicts(flow)["sack-blocks"] == verdict


def test_a_small_flight_that_an_ecn_echo_does_not_lower_is_no_pass():
    scenario = Scenario(writes=((0, 60_000),), marks=(20,), rwnd=6000)
    assert verdicts(judge(scenario))["ecn-response"] == "pass"
    assert verdicts(judge(scenario, fault="ecn-response"))["ecn-response"] == "not-observable"


def test_a_first_flight_without_its_handshake_is_not_counted_as_a_probe():
    (flow,) = audit(linux("linux-modern/reno-clean-30")[4:])
    assert flow["counts"]["probes"] == 0


def test_a_capture_of_one_direction_gives_no_count_of_d_sacks():
    frames = linux("linux-modern/reno-reorder-half")
    (flow,) = audit([frame for frame in frames if frame.data[12:16] == frames[0].data[12:16]])
    assert flow["counts"]["dsacks"] is None


def receive(*steps):
    """Each step is a segment that arrives, then the number and the blocks of its ACK."""
    script = Script(sack=True).handshake(0, 100)
    for index, (seq, ack, *blocks) in enumerate(steps):
        script.data(101 + 5 * index, seq, seq + 1).ack(101 + 5 * index, ack, sack=blocks)
    return verdicts(audit(script.frames, *MODERN)[0])


def test_a_d_sack_block_on_the_ack_of_later_data_is_no_pass():
    assert receive((0, 1), (1, 2), (1, 2, (1, 2)), (2, 3), (3, 4))["d-sack"] == "pass"
    assert receive((0, 1), (1, 2), (1, 2), (2, 3, (1, 2)), (3, 4))["d-sack"] == "not-observable"


@pytest.mark.parametrize("blocks, verdict", [([(4, 5), (2, 3)], "pass"),
                                             ([(2, 5)], "not-observable")])
def test_a_sack_block_that_spans_a_hole_is_no_pass(blocks, verdict):
    found = receive((0, 1), (2, 1, (2, 3)), (4, 1, *blocks), (1, 3, (4, 5)), (3, 5), (5, 6))
    assert found["sack-blocks"] == verdict
