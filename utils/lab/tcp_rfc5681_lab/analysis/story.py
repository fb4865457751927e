# SPDX-License-Identifier: GPL-2.0-only
"""What happened on one scripted connection. Sizes and sequence numbers are in segments."""

import bisect
import math
from dataclasses import dataclass

from ..storage.output import Output

SLOW_START, AVOIDANCE, RECOVERY = "slow start", "congestion avoidance", "fast recovery"
ROUTINE = ("slow-start", "avoidance", "duplicate-ack", "prr", "algorithm", "cubic", "reno-friendly",
           "conservative-slow-start")
IN_RECOVERY = ("fast-retransmit", "second-loss", "duplicate-ack", "partial-ack", "prr")
_STOCK_CAUSES = {"CA_RECOVERY": "fast-retransmit", "CA_LOSS": "timeout"}


@dataclass(frozen=True)
class Event:
    time: float
    cause: str
    clause: str
    cwnd: float
    ssthresh: float  # infinite until the first reduction
    flight: float


class Story:
    def __init__(self, output: Output, mss: int) -> None:
        def segments(size: str) -> float:
            return int(size) / mss if int(size) < 2**30 else math.inf

        def numbered(kind: str) -> list[tuple[float, float]]:
            return [(float(row[0]), int(row[1]) / mss + 1) for row in output.records(kind, 0)]

        self.totals = output.totals("total", 0)
        self.windows = [(float(time), segments(cwnd), segments(ssthresh))
                        for time, cwnd, ssthresh in output.records("window", 0)]
        self.states = [(float(time), state) for time, state in output.records("state", 0)]
        self.acks = [(time, number - 1) for time, number in numbered("ack")]
        self.duplicates = [ack for before, ack in zip(self.acks, self.acks[1:])
                           if ack[1] == before[1]]
        self.requirements = {row[0]: row[1:] for row in output.records("requirement")}
        self.drops = numbered("drop")
        self.late = numbered("late")
        self.sent: list[tuple[float, float]] = []
        self.resent: list[tuple[float, float]] = []
        for time, number in numbered("send"):
            fresh = not self.sent or number > self.sent[-1][1]
            (self.sent if fresh else self.resent).append((time, number))
        self.end = max(time for time, _ in [(0, 0), *self.acks, *self.sent, *self.resent])
        self.events = [Event(float(time), cause, clause, *map(segments, sizes))
                       for time, cause, clause, *sizes in output.records("decision", 0)]
        self.events = self.events or self._events_from_states()

    def window_at(self, time: float) -> tuple[float, float]:
        return self.windows[max(0, bisect.bisect(self.windows, (time, math.inf)) - 1)][1:]

    def duplicates_before(self, time: float) -> int:
        """How many duplicate ACKs in a row had arrived, if one arrived at that moment."""
        end = bisect.bisect(self.acks, (time, math.inf))
        if not end or self.acks[end - 1][0] != time:
            return 0
        return sum(number == self.acks[end - 1][1] for _, number in self.acks[:end]) - 1

    def _events_from_states(self) -> list[Event]:
        """A stock socket gives no causes, but its changes of state show the main ones."""
        events = []
        for (_, before), (time, state) in zip([(0.0, ""), *self.states], self.states):
            cause = _STOCK_CAUSES.get(state, "recovery-end" if before == "CA_RECOVERY" else "")
            if cause:
                events.append(Event(time, cause, "", *self.window_at(time), math.nan))
        return events

    def phases(self) -> list[tuple[float, float, str]]:
        """The start, end and name of each phase."""
        starts: list[tuple[float, str]] = []
        for time in sorted({row[0] for row in self.windows} | {row[0] for row in self.states}):
            latest = bisect.bisect(self.states, time, key=lambda row: row[0])
            cwnd, ssthresh = self.window_at(time)
            if latest and self.states[latest - 1][1] == "CA_RECOVERY":
                phase = RECOVERY
            else:
                phase = SLOW_START if cwnd < ssthresh else AVOIDANCE
            if not starts or starts[-1][1] != phase:
                starts.append((time, phase))
        ends = [time for time, _ in starts[1:]] + [self.end]
        return [(start, end, phase) for (start, phase), end in zip(starts, ends)]

    def landmarks(self) -> list[Event]:
        """The events that are not a routine step of growth or inflation, each burst once."""
        marked: list[Event] = []
        previous = ""
        for event in self.events:
            if event.cause not in ROUTINE and not (event.cause == previous == "limited-transmit"):
                marked.append(event)
            previous = event.cause
        return marked
