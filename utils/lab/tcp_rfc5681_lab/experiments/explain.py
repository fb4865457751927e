# SPDX-License-Identifier: GPL-2.0-only
"""`explain`: which runs it needs."""

from dataclasses import dataclass
from typing import Any

from ..errors import UsageError
from ..execution import probe
from ..execution.runner import Runner
from ..scenario import scripted
from ..scenario.model import Scenario
from ..scenario.records import spaced
from ..settings import options, units
from ..settings.catalogue import CODE, LOOKS, SCENARIO
from ..settings.options import Option, Settings
from ..settings.tcps import Tcp, check_distinct
from ..settings.units import ListOf, count
from .comparison import names

_SEGMENTS = ListOf(count(1, 5000), may_be_empty=True)
OPTIONS = options.with_defaults(SCENARIO, {
    "rate": "2Mbps", "mss": "1000", "delayed-ack": "off",
}) | options.table(
    Option("tcp", SCENARIO["tcp"].kind, "rfc5681,rfc5681-newreno,rfc5681-sack", "the TCPs"),
    Option("rtt", units.DELAY, "100ms", "round trip"),
    Option("segments", count(1, 5000), "80", "segments to send"),
    Option("drop", _SEGMENTS, "none",
           "segments to drop, counted from 1; name one twice to drop its retransmission too"),
    Option("reorder", _SEGMENTS, "none", "segments to hold back"),
    Option("reorder-delay", units.DELAY, "30ms", "how long they are held"),
    Option("idle", units.Quantity("a time up to 1000s, such as 2s", units.SPAN.units,
                                  units.SPAN.shown, 0, 1000), "0s",
           "pause for so long once half the segments have arrived"),
    Option("clean", units.Switch(), "off", "lose nothing, to show slow start and avoidance alone"),
    SCENARIO["pcap"], CODE["load"], *LOOKS.values(),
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
        return "; ".join(parts).capitalize() or "No loss"


@dataclass(frozen=True)
class Run:
    case: Case
    tcp: Tcp
    scenario: Scenario
    segments: int
    late_by: float

    def text(self) -> str:
        half = self.segments // 2
        writes = (half, self.segments - half) if self.case.idle else (self.segments,)
        return scripted.text(self.scenario, {
            "sizes": spaced(n * self.scenario.segment_size(self.tcp) for n in writes),
            "gap": self.case.idle, "drops": spaced(self.case.drops),
            "late": spaced(self.case.late), "late_by": self.late_by})


class Explain:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        tcps = settings["tcp"]
        check_distinct(tcps)
        self.names = names([tcp.label for tcp in tcps], settings["labels"])
        self.scenarios = [scripted.quiet_path(settings, tcp) for tcp in tcps]
        scripted_events = settings["drop"] or settings["reorder"] or settings["idle"]
        if scripted_events and settings["clean"]:
            raise UsageError("--clean cannot go with --drop, --reorder or --idle")
        if scripted_events or settings["clean"]:
            self.cases = [Case(settings["drop"], settings["reorder"], settings["idle"])]
        else:
            self.cases = [Case(_LESSON[:n + 1]) for n in range(len(_LESSON))]
        needed = max(*self.cases[-1].drops, *self.cases[-1].late, 2 * bool(settings["idle"]), 1)
        if needed > settings["segments"]:
            raise UsageError(f"--segments: cannot use '{settings['segments']}' with "
                             f"'{self.cases[-1].title.lower()}'. Accepted: at least {needed}")
        self.runs = {f"case {number}/{tcp.label}":
                     Run(case, tcp, scenario, settings["segments"], settings["reorder-delay"])
                     for number, case in enumerate(self.cases, 1)
                     for tcp, scenario in zip(tcps, self.scenarios)}

    def describe(self, runner: Runner) -> tuple[dict[str, str], Any]:
        return probe.describe([self.scenarios], runner)
