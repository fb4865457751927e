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
    """One connection from A to B. Times are in ms, and numbers count whole segments from 0."""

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
        head = tcp_header((self.port, 80)[::step], *numbers, flags, window * SMSS, options)
        self.frames.append(ip_frame(int(ms * MS), *(A, B)[::step], 6, head,
                                    len(head) + size * SMSS, next(self.ids[side])))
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


@pytest.mark.parametrize("window, is_timeout", [(500, False), (900, True)])
def test_a_probe_that_a_shrunken_window_cuts_short_is_no_timeout(window, is_timeout):
    script = Script(sack=True).handshake().data(100, 0, 1).ack(200, 1).data(200, 1, 2)
    for ms, ends, head, size in [
            (210, (B, A), tcp_header((80, 4000), 1, SMSS + 1, ACK, window, b""), 0),
            (600, (A, B), tcp_header((4000, 80), SMSS + 1, 1, ACK, 60 * SMSS, b""), 500)]:
        script.frames.append(ip_frame(ms * MS, *ends, 6, head, len(head) + size,
                                      next(script.ids[ends[0] == B])))
    (flow,) = audit(script.ack(700, 2).frames, "--standard", "modern")
    assert (finding(flow, "minimum-rto")["verdict"] == "fail") == is_timeout
