# SPDX-License-Identifier: GPL-2.0-only
"""A sentence for each event of a story, with its arithmetic and its section of an RFC.

The arithmetic is checked against what the socket did. Where an algorithm follows another rule than
the one that is known here, the sentence gives the numbers alone.
"""

import math
from dataclasses import dataclass
from typing import Callable

from .story import IN_RECOVERY, Event, Story

# Release 1.0 stored no sections.
_RFC_5681 = {"initial-window": "3.1", "initial-window-after-syn-loss": "3.1", "path-mtu": "3.1",
             "slow-start-increase": "3.1", "avoidance-increase": "3.1", "repeat-timeout": "3.1",
             "loss-window": "3.1", "loss-reduction": "3.1, 3.2", "limited-transmit": "3.2",
             "inflation": "3.2", "deflation": "3.2", "restart-window": "4.1"}
_CUBICS_SHARE = "0.7 × "
_SLOW_START_AGAIN = "slow start begins again with cwnd = 1"


def _n(segments: float) -> str:
    return f"{round(segments, 2):g}" if math.isfinite(segments) else "unlimited"


def _same(one: float, other: float) -> bool:
    return abs(one - other) < 0.01


@dataclass(frozen=True)
class _Step:
    event: Event
    cwnd: float  # before the event
    plain_cwnd: float  # the same without inflation
    duplicates: int  # in a row, up to the event
    proportional: bool  # whether the connection recovers with PRR

    def change(self) -> str:
        now, step = self.event.cwnd, self.event.cwnd - self.cwnd
        if math.isnan(step):
            return f"cwnd = {_n(now)}"
        if _n(abs(step)) == "0":
            return f"cwnd stays at {_n(now)}"
        return f"cwnd = {_n(self.cwnd)} {'+' if step > 0 else '−'} {_n(abs(step))} = {_n(now)}"

    def cut(self) -> str:
        flight, cwnd, ssthresh = self.event.flight, self.plain_cwnd, self.event.ssthresh
        if math.isnan(flight):
            return f"ssthresh = {_n(ssthresh)}"
        bases = [(f"FlightSize {_n(flight)}", flight)] if flight <= cwnd else \
            [(f"min(FlightSize {_n(flight)}, cwnd {_n(cwnd)})", cwnd)]
        for text, base in *bases, (f"cwnd {_n(cwnd)}", cwnd), (f"FlightSize {_n(flight)}", flight):
            for formula, value in (f"{text} / 2", base / 2), (f"{_CUBICS_SHARE}{text}", 0.7 * base):
                if _same(max(value, 2), ssthresh):
                    return f"ssthresh = {formula if value >= 2 else f'max({formula}, 2)'} = " \
                        + _n(ssthresh)
                if _same(math.floor(value), ssthresh):
                    return f"ssthresh = {formula}, rounded down = {_n(ssthresh)}"
        return (f"The algorithm sets ssthresh = {_n(ssthresh)}, with FlightSize {_n(flight)} and "
                f"cwnd {_n(cwnd)}")

    def after_cut(self) -> str:
        cwnd, ssthresh = self.event.cwnd, self.event.ssthresh
        if _same(cwnd, ssthresh):
            return f"cwnd = ssthresh = {_n(cwnd)}"
        if self.proportional:
            return f"Proportional Rate Reduction starts from cwnd = {_n(cwnd)}"
        if _same(cwnd, 1):
            return _SLOW_START_AGAIN
        if _same(cwnd, ssthresh + self.duplicates):
            return f"cwnd = ssthresh + {self.duplicates} = {_n(cwnd)}"
        return f"cwnd = {_n(cwnd)}"

    def undo(self, evidence: str) -> str:
        return (f"{evidence} shows that the retransmission was spurious, so the cut is undone: "
                f"{self.change()}, and ssthresh is {_n(self.event.ssthresh)}")

    def trigger(self) -> str:
        return f"Duplicate ACK {self.duplicates} shows" if self.duplicates else "The ACKs show"


_SAYINGS: dict[str, Callable[[_Step], str]] = {
    "handshake": lambda s: f"The connection opens with the initial window: {s.change()}",
    "syn-loss": lambda s: f"The SYN was lost, so the connection opens with {s.change()}",
    "slow-start": lambda s: f"An ACK of new data arrives in slow start: {s.change()}",
    "avoidance": lambda s: f"The window grows in congestion avoidance: {s.change()}",
    "limited-transmit": lambda s: "Each of the first two duplicate ACKs lets one new segment leave "
                                  f"(limited transmit). FlightSize is {_n(s.event.flight)}, at "
                                  f"most cwnd + 2 = {_n(s.event.cwnd + 2)}",
    "fast-retransmit": lambda s: f"{s.trigger()} a loss, and the sender resends the segment. "
                                 f"{s.cut()}, and {s.after_cut()}",
    "duplicate-ack": lambda s: "Another duplicate ACK shows that a segment has left the network: "
                               + s.change(),
    "partial-ack": lambda s: "A partial ACK shows the next loss, and recovery goes on. The window "
                             f"gives up what was acknowledged, less one segment: {s.change()}",
    "recovery-end": lambda s: f"An ACK of new data ends fast recovery: {s.after_cut()}",
    "timeout": lambda s: f"The retransmission timer expires. {s.cut()}, and slow start begins "
                         f"again with cwnd = {_n(s.event.cwnd)}",
    "repeat-timeout": lambda s: "The timer expires again for the same segment. ssthresh stays at "
                                f"{_n(s.event.ssthresh)}, and cwnd = {_n(s.event.cwnd)}",
    "ecn": lambda s: f"An ACK echoes a congestion mark. {s.cut()}, and {s.after_cut()}",
    "idle": lambda s: "The sender was idle for longer than a timeout, so it restarts with cwnd = "
                      f"min(initial window, {_n(s.cwnd)}) = {_n(s.event.cwnd)}",
    "path-mtu": lambda s: f"The segments become smaller, and the window with them: {s.change()}",
    "algorithm": lambda s: f"The algorithm changes its window: {s.change()}",
    "bbr-startup": lambda s: f"BBR doubles its rate again: {s.change()}",
    "bbr-drain": lambda s: f"BBR drains the queue of its start: {s.change()}",
    "bbr-down": lambda s: f"BBR slows down after a probe: {s.change()}",
    "bbr-cruise": lambda s: f"BBR sends at its bandwidth: {s.change()}",
    "bbr-refill": lambda s: f"BBR fills the path before a probe: {s.change()}",
    "bbr-up": lambda s: f"BBR probes for more bandwidth: {s.change()}",
    "bbr-probe-rtt": lambda s: f"BBR holds back to measure the RTT: {s.change()}",
    "bbr-policer": lambda s: f"BBR has found a policer: {s.change()}",
    "bbr-short-term": lambda s: f"BBR lowers its bounds for a loss: {s.change()}",
    "cubic": lambda s: f"CUBIC's window follows its cubic curve: {s.change()}",
    "reno-friendly": lambda s: f"CUBIC grows as fast as Reno would: {s.change()}",
    "conservative-slow-start": lambda s: f"The RTT has risen, so slow start slows: {s.change()}",
    "hystart-exit": lambda s: "HyStart ends slow start before any loss: ssthresh = cwnd = "
                              + _n(s.event.ssthresh),
    "second-loss": lambda s: "Something that was sent during the recovery is lost too, which is a "
                             f"new sign of congestion. {s.cut()}, and {s.after_cut()}",
    "prr": lambda s: "Proportional Rate Reduction lets segments leave in step with those that "
                     f"arrive, to end at ssthresh {_n(s.event.ssthresh)}: {s.change()}",
    "loss-probe": lambda s: f"With {_n(s.event.flight)} in flight and no ACK for two smoothed "
                            "round trips, plus any wait for a delayed ACK, the sender sends a "
                            "loss probe in the place of waiting for a timeout",
    "probe-repair": lambda s: f"The loss probe repaired a loss. {s.cut()}, and {s.after_cut()}",
    "f-rto-probe": lambda s: "The sender tries new data, to learn whether the timeout was "
                             f"spurious: {s.change()}",
    "f-rto-loss": lambda s: f"The ACKs show that the timeout was for a real loss: {s.change()}",
    "undo-f-rto": lambda s: s.undo("An ACK for data that was not resent"),
    "undo-timestamps": lambda s: s.undo("The timestamp that an ACK echoes"),
    "undo-d-sack": lambda s: s.undo("A D-SACK for each retransmission"),
}


def _source(story: Story, event: Event, text: str) -> str:
    clause = event.clause
    # The socket cites RFC 5681's clause for these, but the numbers come from later RFCs.
    if _CUBICS_SHARE in text:
        return " (RFC 9438, section 4.6)"
    if event.cause == "fast-retransmit" and _SLOW_START_AGAIN in text:
        return " (RFC 5681, section 3.1 for ssthresh; the rest is Tahoe's)"
    if event.cause == "partial-ack":
        return " (RFC 6582, section 3.2)"
    # Only HyStart++ has an RFC, and it slows down before it ends slow start.
    if event.cause == "hystart-exit" and not any(
            each.cause == "conservative-slow-start" for each in story.events):
        return ""
    if clause == "initial-window" and event.cwnd > 4:
        return " (RFC 6928, section 2)"
    rfc, sections, *_ = story.requirements.get(clause) or ("5681", _RFC_5681.get(clause, ""))
    return f" (RFC {rfc}, section{'s' * (',' in sections)} {sections})" if sections else ""


def sentences(story: Story) -> list[str]:
    """One for each of the story's events."""
    said = []
    proportional = any(event.cause == "prr" for event in story.events)
    cwnd = plain = math.nan
    for event in story.events:
        step = _Step(event, cwnd, plain, story.duplicates_before(event.time), proportional)
        if event.cause in _SAYINGS:
            text = _SAYINGS[event.cause](step)
        else:
            summary = story.requirements.get(event.clause, ["", "", ""])[2]
            text = f"{summary} Here {step.change()}, and ssthresh is {_n(event.ssthresh)}".strip()
        said.append(f"{text}{_source(story, event, text)}.")
        cwnd = event.cwnd
        plain = min(cwnd, event.ssthresh) if event.cause in IN_RECOVERY else cwnd
    return said
