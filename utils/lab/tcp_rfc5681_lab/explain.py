# SPDX-License-Identifier: GPL-2.0-only
"""`explain`: which runs it needs."""

from dataclasses import dataclass
from typing import Any

from . import options, probe, scripted, units
from .errors import UsageError
from .options import DUMBBELL, Option, Settings
from .output import Output
from .store import Manifest, Store
from .units import ListOf, count

_SEGMENTS = ListOf(count(1, 5000), may_be_empty=True)
OPTIONS = options.with_defaults(DUMBBELL, {
    "rate": "2Mbps", "mss": "1000", "delayed-ack": "off",
}) | options.table(
    Option("tcp", DUMBBELL["tcp"].kind, "rfc5681,rfc5681-newreno,rfc5681-sack", "the TCPs"),
    Option("rtt", units.DELAY, "100ms", "round trip"),
    Option("segments", count(1, 5000), "80", "segments to send"),
    Option("drop", _SEGMENTS, "none",
           "segments to drop, counted from 1; name one twice to drop its retransmission too"),
    Option("reorder", _SEGMENTS, "none", "segments to hold back"),
    Option("reorder-delay", units.DELAY, "30ms", "how long they are held"),
    Option("idle", units.Quantity("a time up to 1000s, such as 2s", units.SPAN.units,
                                  units.SPAN.shown, 0, 1000), "0s",
           "pause for so long once half the segments have arrived"),
)
_LESSON = (14, 16, 18, 20)


@dataclass(frozen=True)
class Case:
    drops: tuple[int, ...]
    late: tuple[int, ...] = ()
    idle: float = 0

    @property
    def title(self) -> str:
        parts = [f"{verb} {', '.join(map(str, numbers))}"
                 for verb, numbers in (("drop", self.drops), ("hold back", self.late)) if numbers]
        parts += [f"idle for {units.SPAN.show(self.idle)}"] if self.idle else []
        return "; ".join(parts).capitalize()


class Explain:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.scenario = scripted.quiet_path(settings)
        if settings["drop"] or settings["reorder"] or settings["idle"]:
            self.cases = [Case(settings["drop"], settings["reorder"], settings["idle"])]
        else:
            self.cases = [Case(_LESSON[:n + 1]) for n in range(len(_LESSON))]
        needed = max(*self.cases[-1].drops, *self.cases[-1].late, 2 * bool(settings["idle"]), 1)
        if needed > settings["segments"]:
            raise UsageError(f"--segments: cannot use '{settings['segments']}' with "
                             f"'{self.cases[-1].title.lower()}'. Accepted: at least {needed}")
        self.runs = [(case, tcp) for case in self.cases for tcp in settings["tcp"]]

    def inputs(self) -> list[str]:
        total = self.settings["segments"]
        texts = []
        for case, tcp in self.runs:
            writes = (total // 2, total - total // 2) if case.idle else (total,)
            texts.append(scripted.text(self.scenario, tcp, {
                "sizes": scripted.spaced(n * self.scenario.segment_size(tcp) for n in writes),
                "gap": case.idle, "drops": scripted.spaced(case.drops),
                "late": scripted.spaced(case.late), "late_by": self.settings["reorder-delay"]}))
        return texts

    def describe(self, jobs: int) -> tuple[dict[str, str], Any]:
        return probe.describe([self.scenario], jobs)

    def present(self, outputs: list[Output], manifest: Manifest, store: Store) -> str:
        from .explain_results import write
        return write(self, outputs, manifest, store)
