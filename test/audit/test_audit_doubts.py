# SPDX-License-Identifier: GPL-2.0-only
"""Scripted captures on either side of what a queue or a missing ACK can excuse."""

import itertools
import struct

import pytest
from audit_model import MS, Network, Scenario
from audit_packets import (ACK, SYN, A, B, audit, audit_each, failed, finding, ip_frame, linux,
                           tcp_header, verdicts)

SMSS = 1000


class Script:
    """One connection from A to B. Times are in ms, and numbers count segments from 0."""

    def __init__(self, ids=True, port=4000, timestamps=False, sack=False):
        self.frames, self.port, self.sack = [], port, sack
        self.recent = [0, 0] if timestamps else None
        self.ids = [itertools.count(1, int(ids)) for _ in range(2)]

    def add(self, ms, side, seq, ack, size=0, flags=ACK, window=60, stamps=None, sack=()):
        """Unless `stamps` says otherwise, a segment echoes the last one from the other side."""
        step = -1 if side else 1
        options = struct.pack("!BBH", 2, 4, SMSS) if flags & SYN else b""
        if self.recent:
            options = struct.pack("!BBH", 2, 4, SMSS + 12) if flags & SYN else b""
            self.recent[side], echo = stamps or (int(ms), self.recent[1 - side])
            options += struct.pack("!4BII", 1, 1, 8, 10, self.recent[side] + 1, echo + 1)
        if self.sack and flags & SYN:
            options += bytes([1, 1, 4, 2])
        if sack:
            edges = [edge * SMSS + 1 for block in sack for edge in block]
            options += struct.pack(f"!4B{len(edges)}I", 1, 1, 5, 2 + 4 * len(edges), *edges)
        numbers = 0 if flags & SYN else seq * SMSS + 1, ack * SMSS + 1
        head = tcp_header((self.port, 80)[::step], *numbers, flags, round(window * SMSS), options)
        self.frames.append(ip_frame(int(ms * MS), *(A, B)[::step], 6, head,
                                    len(head) + round(size * SMSS), next(self.ids[side])))
        return self

    def data(self, ms, first, end):
        for seq in range(first, end):
            self.add(ms, 0, seq, 0, 1)
        return self

    def ack(self, ms, ack, window=60, sack=()):
        return self.add(ms, 1, 0, ack, window=window, sack=sack)

    def handshake(self, answer=100, done=100):
        self.add(0, 0, 0, 0, flags=SYN).add(answer, 1, 0, 0, flags=SYN | ACK)
        return self.add(done, 0, 0, 0)

    def slow_start(self):
        """Leaves segments 12 to 27 outstanding at 312 ms, with cwnd full."""
        self.handshake().data(100, 0, 4)
        for ack in range(1, 13):
            ms = (200 if ack <= 4 else 300) + ack
            self.ack(ms, ack).data(ms, 2 + 2 * ack, 4 + 2 * ack)
        return self

    def loss(self, threshold):
        """Segment 12 is lost, and resent on that duplicate."""
        for count in range(1, 16):
            self.ack(400 + count, 12)
            if count == threshold:
                self.data(400 + count, 12, 13)
        return self.ack(520, 28)


def without_each_ack(frames, last):
    acks = [index for index, frame in enumerate(frames) if frame.data[15] == 2]
    return [frames[:index] + frames[index + 1:] for index in acks[10:last]]


@pytest.mark.parametrize("ids", [True, False])
@pytest.mark.parametrize("threshold, verdict", [(2, "fail"), (3, "pass"), (6, "not-observable")])
def test_only_the_third_duplicate_passes_as_a_fast_retransmit(ids, threshold, verdict):
    (flow,) = audit(Script(ids).slow_start().loss(threshold).frames)
    assert verdicts(flow)["fast-retransmit"] == verdict
    assert failed(flow) <= {"fast-retransmit"}


@pytest.mark.parametrize("ids", [True, False])
def test_a_missing_duplicate_does_not_make_a_fast_retransmit_early(ids):
    parts = without_each_ack(Script(ids).slow_start().loss(3).frames, 17)[3:]
    assert [failed(*flows) for flows in audit_each(parts)] == [set()] * 4


@pytest.mark.parametrize("window", [0, 2])
def test_a_window_that_shrank_binds_data_that_cwnd_had_not_yet_released(window):
    script = Script().slow_start().ack(400, 28, window).data(400, 28, 32).ack(500, 28, window)
    assert failed(*audit(script.frames)) == {"send-limit"}


def test_data_released_before_the_window_shrank_may_be_queued():
    script = Script().slow_start().ack(400, 16).ack(401, 17, 11).data(402, 28, 33).ack(500, 33)
    assert failed(*audit(script.frames)) == set()


@pytest.mark.parametrize("frames", [
    lambda: linux("no-fast-retransmit"), lambda: linux("one-drop"),
    lambda: linux("reorder-receiver"), lambda: Network(Scenario(rwnd=8000)).at_sender],
    ids=["slow-start", "avoidance", "every-second", "rwnd"])
def test_an_ack_that_ip_ids_show_to_be_missing_brings_no_failure(frames):
    known = failed(*audit(frames())) | {"ack-out-of-order", "ack-gap-fill"}
    parts = without_each_ack(frames(), -5)
    assert [failed(*flows) - known for flows in audit_each(parts)] == [set()] * len(parts)


def test_a_large_first_flight_is_not_blamed_on_the_peers_data():
    script = Script().handshake().data(100, 0, 4).add(105, 1, 0, 0, 1).data(106, 4, 10)
    flow = audit(script.add(200, 1, 1, 10).frames, "--at", A)[0]
    assert failed(flow) == {"initial-window"}


def test_acks_of_data_from_before_the_capture_are_not_surplus():
    script = Script().ack(0, 5).data(1, 20, 21)
    for count in range(8):
        script.ack(1 + count / 10, 5)
    script.data(50, 5, 6).ack(50, 6)
    assert "one-ack-per-segment" not in failed(*audit(script.frames, "--at", "receiver"))


def test_a_sender_behind_its_own_queue_is_not_taken_for_the_far_end():
    script = Script().handshake(3, 40)
    for seq in range(6):
        script.data(41 + 10 * seq, seq, seq + 1).ack(44 + 10 * seq, seq + 1)
    other = Script(port=4001).data(0, 0, 1).frames
    flows = audit(other + script.frames)
    (flow,) = [flow for flow in flows if flow["sender"].endswith(":4000")]
    assert finding(flow, "ack-delay")["verdict"] == "not-observable"


@pytest.mark.parametrize("window, is_timeout", [(0.5, False), (0.9, True)])
def test_a_probe_that_a_shrunken_window_cuts_short_is_no_timeout(window, is_timeout):
    script = Script(sack=True).handshake().data(100, 0, 1).ack(200, 1).data(200, 1, 2)
    script.ack(210, 1, window).add(600, 0, 1, 0, 0.5)
    (flow,) = audit(script.ack(700, 2).frames, "--standard", "modern")
    assert (finding(flow, "minimum-rto")["verdict"] == "fail") == is_timeout


def test_such_a_probe_is_counted_in_a_longer_flight_too():
    script = Script(sack=True).handshake().data(100, 0, 1).ack(200, 1).data(200, 1, 4)
    script.ack(210, 1, 2.5).add(600, 0, 3, 0, 0.5)
    assert audit(script.ack(700, 4).frames)[0]["counts"]["probes"] == 1


@pytest.mark.parametrize("rtt, verdict", [(100, "pass"), (700, "not-exercised")])
def test_a_timeout_that_the_rtt_explains_says_nothing_of_the_minimum(rtt, verdict):
    # RFC 6298, section 2.2: the first RTO is three round trips.
    script = Script().handshake(rtt, rtt).data(rtt, 0, 2).data(rtt + 2100, 0, 1)
    (flow,) = audit(script.ack(2 * rtt + 2100, 2).frames, "--standard", "modern")
    assert verdicts(flow)["minimum-rto"] == verdict


def above_a_gap(last):
    """At the receiver: segment 1 is lost, and each later one has had its ACK at once."""
    script = Script(sack=True).handshake(0, 100).data(101, 0, 1).ack(101, 1)
    for seq in range(2, last + 1):
        script.data(100 + seq, seq, seq + 1).ack(100 + seq, 1, sack=[(2, seq + 1)])
    return script


def test_one_prompt_sack_for_several_segments_leaves_none_waiting():
    script = above_a_gap(5).data(110, 6, 9).ack(111, 1, sack=[(2, 9)])
    script.data(160, 9, 10).ack(160, 1, sack=[(2, 10)]).data(210, 1, 2).ack(210, 10)
    assert verdicts(audit(script.frames)[0])["ack-out-of-order"] == "pass"


@pytest.mark.parametrize("reported, fails", [(4, False), (5, True)])
def test_a_late_sack_that_lacks_the_latest_segment_has_stood_in_a_queue(reported, fails):
    script = above_a_gap(2).data(110, 3, 4).data(115, 4, 5).ack(160, 1, sack=[(2, reported)])
    script.ack(161, 1, sack=[(2, 5)]).data(260, 1, 2).ack(260, 5)
    assert ("ack-out-of-order" in failed(*audit(script.frames))) == fails


def test_a_fast_retransmit_that_takes_its_time_to_reach_the_capture_is_no_timeout():
    # The sender answers after 80 ms, and the receiver after 4.
    script = Script().handshake(4, 84).data(84, 0, 4).ack(88, 2).ack(88, 4).data(168, 4, 10)
    for _ in range(5):
        script.ack(172, 4)
    script.data(252, 4, 5).data(252, 10, 12).ack(256, 12)
    assert "loss-window" not in failed(*audit(script.frames, "--at", "sender"))


@pytest.mark.parametrize("pace, verdict", [(50, "pass"), (2, "not-observable")])
def test_a_queue_that_drains_behind_the_acks_does_not_pass_slow_start(pace, verdict):
    # Unless the link rests, each segment is acknowledged before the next leaves, whatever cwnd is.
    script = Script().handshake(3, 3)
    for seq in range(30):
        script.data(3 + pace * seq, seq, seq + 1).ack(3.5 + pace * seq, seq + 1)
    assert verdicts(audit(script.frames, "--at", "sender")[0])["slow-start-increase"] == verdict


def test_a_d_sack_block_does_not_prove_that_no_earlier_ack_is_missing():
    def verdict(ids):
        script = Script(ids, sack=True).handshake(0, 100).data(100, 0, 1).ack(100, 1)
        script.data(200, 1, 2).data(1200, 1, 2).ack(1200, 2, sack=((1, 2),))
        return verdicts(audit(script.frames)[0])["ack-delay"]

    assert (verdict(True), verdict(False)) == ("fail", "not-observable")
