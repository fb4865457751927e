# SPDX-License-Identifier: GPL-2.0-only
"""A small TCP, written from RFC 5681 and RFC 6582, that can break any one clause on request.

It also has just enough of later RFCs to keep or break the requirements of the modern standard.
"""

import heapq
import itertools
import struct
from dataclasses import dataclass, field

from audit_packets import ACK, CWR, ECE, SYN, A, B, ip_frame, tcp_header

MS = 10**6


@dataclass
class Scenario:
    """Segments count from 1 in the order of sending, retransmissions included."""

    writes: tuple = ((0, 200_000),)  # (ms after the handshake, bytes)
    drops: tuple = ()
    lost_bytes: tuple = ()  # each entry drops one more transmission of the segment at that byte
    outage: tuple = (0, 0)  # ms
    late: dict = field(default_factory=dict)  # segment: extra ms
    smss: int = 1000
    rwnd: int = 65000
    rtt: int = 100
    sack: bool = False
    mss_option: bool = True
    delayed_acks: bool = False
    lose_syn: bool = False
    divide: int = 1  # the network makes this many ACKs of each
    echo: tuple = ()  # the network follows the ACKs of these bytes with...
    echo_windows: tuple = ()  # ...copies that add these to the window
    path_smss: int = 0
    ends: tuple = (A, B)
    iw: int = 0  # segments; 0 is RFC 5681's
    beta: float = 0.5
    rto: int = 1000
    tahoe: bool = False
    probes: bool = False  # RFC 8985's, of the last segment
    dsack: bool = False
    marks: tuple = ()  # segments that arrive marked CE; any turns ECN on
    copies: tuple = ()  # segments that arrive twice
    timestamps: bool = False


@dataclass
class Segment:
    seq: int = 0
    size: int = 0
    ack: int = 0
    window: int = 65000
    syn: bool = False
    blocks: tuple = ()
    flags: int = 0
    marked: bool = False
    stamp: int = 0


class Sender:
    def __init__(self, net):
        self.net, self.smss = net, net.scenario.smss
        self.una = self.nxt = self.high = self.written = self.cwnd = self.rwnd = 0
        self.ssthresh, self.recover, self.recovering = 2**30, -1, False
        self.duplicates = self.counted = self.limited = self.losses = self.backoffs = 0
        self.timer = self.last_send = self.sacked = self.timeouts = 0
        self.iw = self.smss * (4 if self.smss <= 1095 else 3 if self.smss <= 2190 else 2)
        self.iw = net.scenario.iw * self.smss or self.iw
        self.reduced_until, self.owes_cwr, self.probed = -1, False, 0
        self.before_timeout = ()

    def broken(self, clause):
        return self.net.fault == clause

    def open(self, segment):
        self.rwnd = segment.window
        self.cwnd = self.iw + self.smss * self.broken("initial-window")
        if self.net.scenario.lose_syn:
            self.cwnd = self.smss * (1 + self.broken("initial-window-after-syn-loss"))
        self.net.from_sender(Segment())
        for ms, size in self.net.scenario.writes:
            self.net.after(ms * MS, self.write, size)

    def write(self, size):
        self.written += size
        if self.net.now - self.last_send > 1000 * MS and not self.broken("restart-window"):
            self.cwnd = min(self.cwnd, self.iw)
        self.pump()

    def send(self, seq):
        size = min(self.smss, self.written - seq)
        if self.una == self.high:
            self.arm()
        flagged = self.owes_cwr and seq >= self.high and not self.broken("no CWR")
        self.owes_cwr = self.owes_cwr and seq < self.high
        self.net.from_sender(Segment(seq, size, flags=CWR * flagged))
        self.high, self.last_send = max(self.high, seq + size), self.net.now
        return size

    def pump(self, extra=0):
        limit = self.cwnd + extra
        limit = limit if self.broken("send-limit") else min(limit, self.rwnd)
        start = self.nxt
        while self.nxt < self.written and self.nxt + self.smss <= self.una + limit:
            self.nxt += self.send(self.nxt)
        return self.nxt - start

    def arm(self):
        self.timer += 1
        scenario = self.net.scenario
        backoffs = 0 if self.broken("timer-backoff") else self.backoffs
        self.net.after((scenario.rto * MS) << backoffs, self.expire, self.timer)
        if scenario.probes and not self.backoffs:
            self.net.after(2 * scenario.rtt * MS, self.probe, self.timer)

    def probe(self, timer):
        again = self.broken("one-loss-probe")
        if timer == self.timer and self.una < self.high and (self.una >= self.probed or again):
            self.probed = self.high
            if self.high < self.written:
                self.nxt += self.send(self.high)
            else:
                self.send(self.high - self.smss)
            self.net.after(2 * self.net.scenario.rtt * MS, self.probe, timer)

    def cut(self, flight):
        self.losses += 1
        flight = self.cwnd if self.broken("ssthresh from cwnd") else flight
        share = 0.8 if self.broken("loss-reduction") else self.net.scenario.beta
        share = 1 if self.broken("cubic-reduction") else share
        self.reduced_until, self.owes_cwr = self.high, bool(self.net.scenario.marks)
        if self.losses == 1 or not self.broken("reduce-twice"):
            self.ssthresh = max(int(flight * share), 2 * self.smss)
        self.counted, self.recover = 0, self.high

    def expire(self, timer):
        if timer != self.timer or self.una == self.high:
            return
        if self.backoffs == 0:
            self.before_timeout = self.cwnd, self.ssthresh
            self.cut(min(self.high - self.una, self.ssthresh if self.recovering else 2**30))
        elif self.broken("repeat-timeout"):
            self.ssthresh *= 2
        self.backoffs += 1
        self.timeouts += 1
        self.cwnd = self.smss * (1 + self.broken("loss-window"))
        self.nxt, self.recovering, self.duplicates = self.una, False, 0
        self.arm()
        self.pump()

    def too_large(self, smss):
        if smss < self.smss:
            self.cwnd = self.cwnd if self.broken("path-mtu") else self.cwnd * smss // self.smss
            self.smss, self.nxt = smss, self.una
            self.pump()

    def receive(self, segment):
        same = segment.window == self.rwnd or self.broken("duplicate-ack")
        self.rwnd = segment.window
        if segment.ack > self.una:
            self.advance(segment.ack)
            if segment.flags & ECE and self.una > self.reduced_until:
                cwnd = self.cwnd
                self.cut(self.high - self.una)
                self.cwnd = self.ssthresh = cwnd if self.broken("ecn-response") else self.ssthresh
        elif segment.ack == self.una < self.high and same:
            self.duplicate(max((end for _, end in segment.blocks), default=0))
        self.pump()

    def advance(self, ack):
        acked, self.una, self.nxt = ack - self.una, ack, max(self.nxt, ack)
        if self.backoffs and self.broken("full undo"):
            self.cwnd, self.ssthresh = self.before_timeout
        self.duplicates = self.limited = self.backoffs = 0
        self.arm()
        if self.recovering and ack < self.recover:
            self.cwnd += self.smss - acked
            self.send(ack)
        elif self.recovering:
            self.recovering = False
            self.cwnd = self.cwnd if self.broken("deflation") else self.ssthresh
        elif self.cwnd < self.ssthresh:
            step = self.smss if self.broken("byte-counting") else min(acked, self.smss)
            step = acked if self.broken("no limit on an ACK") else step
            self.cwnd += step * (1 + self.broken("slow-start-increase"))
        else:
            self.counted += acked * (3 if self.broken("avoidance-increase") else 1)
            if self.counted >= self.cwnd:
                self.counted = 0
                self.cwnd += self.smss

    def duplicate(self, sacked):
        news, self.sacked = sacked > self.sacked, max(sacked, self.sacked)
        self.duplicates += 1
        if self.recovering:
            self.cwnd += self.smss * (1 + self.broken("inflation"))
        elif self.duplicates < 3:
            wanted = news or not self.net.scenario.sack or self.broken("limited-transmit-sack")
            if wanted and self.nxt == self.high:
                step = self.smss * (1 + self.broken("limited-transmit"))
                self.limited += self.pump(self.limited + step)
        elif self.duplicates == 3 and self.una >= self.recover:
            if self.broken("fast-retransmit"):
                return
            self.cut(self.high - self.una - self.limited)
            if self.net.scenario.tahoe:
                self.cwnd, self.nxt = self.smss, self.una
                return
            self.cwnd, self.recovering = self.ssthresh + 3 * self.smss, True
            last = self.high if self.broken("recovery-rate") else self.una + 1
            for seq in range(self.una, last, self.smss):
                self.send(seq)


class Receiver:
    def __init__(self, net):
        self.net, self.next, self.held, self.unacked, self.timer = net, 0, {}, 0, 0
        self.latest, self.duplicate, self.echoing = 0, (), False

    def receive(self, segment):
        fault, before, gap = self.net.fault, self.next, bool(self.held)
        self.latest = segment.seq
        self.echoing = segment.marked or (self.echoing and not segment.flags & CWR)
        if self.net.scenario.dsack and (segment.seq < before or segment.seq in self.held):
            self.duplicate = ((segment.seq, segment.seq + segment.size),)
        self.held[segment.seq] = segment.seq + segment.size
        for seq in sorted(self.held):
            if seq <= self.next:
                self.next = max(self.next, self.held.pop(seq))
        self.unacked += 1
        if segment.seq > before:
            at_once = fault != "ack-out-of-order"
        elif gap:
            at_once = fault != "ack-gap-fill"
        else:
            every = 3 if fault == "ack-every-second" else 1 + self.net.scenario.delayed_acks
            at_once = self.unacked >= every or self.next == before
        if at_once:
            self.acknowledge(self.timer)
        elif self.unacked == 1:
            delay = 600 if fault == "ack-delay" else 200
            self.net.after(delay * MS, self.acknowledge, self.timer)

    def acknowledge(self, timer):
        if timer != self.timer:
            return
        self.timer, self.unacked = self.timer + 1, 0
        ack = Segment(ack=self.next, window=self.net.scenario.rwnd, blocks=self.blocks(),
                      flags=ECE * self.echoing)
        self.echoing = self.echoing and self.net.fault != "ecn-echo"
        self.duplicate = self.duplicate if self.net.fault == "d-sack" else ()
        for _ in range(1 + (self.net.fault == "one-ack-per-segment")):
            self.net.from_receiver(ack)

    def blocks(self):
        fault, runs = self.net.fault, []
        if self.net.scenario.sack or fault == "SACK without leave":
            for seq, end in sorted(self.held.items()):
                runs.append((runs.pop()[0] if runs and runs[-1][1] >= seq else seq, end))
        if fault != "sack-blocks":
            runs.sort(key=lambda run: (not run[0] <= self.latest < run[1], -run[0]))
        if fault == "SACK of data not received":
            runs = [(seq, end + 50_000) for seq, end in runs]
        if fault == "D-SACK not first":
            return (*runs[:2], *self.duplicate)
        return (*self.duplicate, *runs)[:3]


class Network:
    """Runs a scenario. `at_sender` and `at_receiver` are then its two captures."""

    def __init__(self, scenario, fault=None):
        self.scenario, self.fault = scenario, fault
        self.now = self.free = self.sent = self.acked = 0
        self.events, self.order = [], itertools.count()
        self.at_sender, self.at_receiver = [], []
        self.idents = [itertools.count(1), itertools.count(1)]
        self.recent = [0, 0]  # the timestamp that each side echoes
        self.lost_bytes = list(scenario.lost_bytes)
        self.sender, self.receiver = Sender(self), Receiver(self)
        if scenario.lose_syn:
            self.at_sender.append(self.frame(Segment(syn=True), 0))
            self.now = 1000 * MS
        self.from_sender(Segment(syn=True))
        while self.events:
            self.now, _, action, arguments = heapq.heappop(self.events)
            action(*arguments)
        assert self.receiver.next == sum(size for _, size in scenario.writes)

    def after(self, delay, action, *arguments):
        heapq.heappush(self.events, (self.now + delay, next(self.order), action, arguments))

    def frame(self, segment, side):
        scenario, options, step = self.scenario, b"", -1 if side else 1
        if segment.syn:
            options = struct.pack("!BBH", 2, 4, scenario.smss) * scenario.mss_option
            options += bytes([1, 1, 4, 2]) * scenario.sack
        elif segment.blocks:
            options = bytes([1, 1, 5, 2 + 8 * len(segment.blocks)])
            options += b"".join(struct.pack("!II", a + 1, b + 1) for a, b in segment.blocks)
        if scenario.timestamps:
            segment.stamp = self.now // MS + 1
            options += struct.pack("!4BII", 1, 1, 8, 10, segment.stamp, self.recent[side])
        flags = SYN * segment.syn + ACK * (side == 1 or not segment.syn) + segment.flags
        if segment.syn and scenario.marks:
            flags |= ECE | CWR * (side == 0)
        numbers = segment.seq + 1 - segment.syn, segment.ack + 1
        head = tcp_header((4000, 80)[::step], *numbers, flags, segment.window, options)
        ident = next(self.idents[side])
        return ip_frame(self.now, *scenario.ends[::step], 6, head, len(head) + segment.size, ident)

    def from_sender(self, segment):
        scenario, frame = self.scenario, self.frame(segment, 0)
        self.at_sender.append(frame)
        self.sent += segment.size > 0
        if 0 < scenario.path_smss < segment.size:
            self.after(10 * MS, self.refuse, frame)
        elif segment.size and segment.seq in self.lost_bytes:
            self.lost_bytes.remove(segment.seq)
        elif not (self.sent in scenario.drops
                  or scenario.outage[0] * MS <= self.now < scenario.outage[1] * MS):
            self.free = max(self.free, self.now) + MS // 2
            delay = (scenario.rtt // 2 + scenario.late.get(self.sent, 0)) * MS
            if segment.size and self.sent in scenario.marks:
                segment.marked = True
                frame = frame._replace(data=frame.data[:1] + b"\3" + frame.data[2:])
            for copy in range(1 + (segment.size > 0 and self.sent in scenario.copies)):
                arrival = self.free - self.now + delay + copy * 2 * MS
                self.after(arrival, self.to_receiver, segment, frame)

    def refuse(self, frame):
        icmp = struct.pack("!BB4xH", 3, 4, self.scenario.path_smss + 40) + frame.data[:28]
        self.at_sender.append(ip_frame(self.now, "192.0.2.9", A, 1, icmp, len(icmp), 0))
        self.sender.too_large(self.scenario.path_smss)

    def to_receiver(self, segment, frame):
        self.at_receiver.append(frame._replace(ns=self.now))
        if segment.seq <= self.acked:
            self.recent[1] = max(self.recent[1], segment.stamp)
        if segment.syn:
            self.from_receiver(Segment(window=self.scenario.rwnd, syn=True))
        elif segment.size:
            self.receiver.receive(segment)

    def from_receiver(self, segment):
        scenario = self.scenario
        frame = self.frame(segment, 1)
        self.at_receiver.append(frame)
        step = (segment.ack - self.acked) // scenario.divide
        before = [Segment(ack=self.acked + step * i, window=segment.window)
                  for i in range(1, scenario.divide if step else 0)]
        echoes = [Segment(ack=segment.ack, window=segment.window + more)
                  for more in scenario.echo_windows if segment.ack in scenario.echo]
        self.acked = segment.ack
        for ack in [*before, segment, *echoes]:
            seen = frame if ack is segment else self.frame(ack, 1)
            self.after(scenario.rtt // 2 * MS, self.to_sender, ack, seen)

    def to_sender(self, segment, frame):
        self.at_sender.append(frame._replace(ns=self.now))
        self.recent[0] = max(self.recent[0], segment.stamp)
        (self.sender.open if segment.syn else self.sender.receive)(segment)
