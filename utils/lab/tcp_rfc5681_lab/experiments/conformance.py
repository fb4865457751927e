# SPDX-License-Identifier: GPL-2.0-only
"""`conformance`: which runs it needs."""

from dataclasses import dataclass
from typing import Any

from ..execution import probe
from ..execution.runner import Runner
from ..scenario import scripted
from ..scenario.model import Fields, Scenario
from ..scenario.records import spaced
from ..settings import options, units
from ..settings.catalogue import CODE, LOOKS, SCENARIO
from ..settings.options import Settings
from ..settings.tcps import Tcp, check_distinct
from .provocations import PROVOCATIONS, Provocation

OPTIONS = options.table(
    options.Option("tcp", SCENARIO["tcp"].kind, "rfc5681,newreno,linuxreno,cubic", "the TCPs"),
    CODE["load"], LOOKS["title"])


@dataclass(frozen=True)
class Run:
    provocation: Provocation
    tcp: Tcp
    scenario: Scenario

    def text(self) -> str:
        attributes = self.provocation.attributes
        size = int(str(attributes.get("SegmentSize", self.scenario.segment_size(self.tcp))))
        script: Fields = {"sizes": spaced(n * size for n in self.provocation.writes), "trace": "",
                          **self.provocation.script}
        return scripted.text(self.scenario, script, attributes, audit=1)


class Conformance:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.tcps: tuple[Tcp, ...] = settings["tcp"]
        check_distinct(self.tcps)
        path = {**settings, "rate": units.RATE.parse("10Mbps"), "rtt": 0.1, "mss": 1000}
        self.scenarios = [scripted.quiet_path(path, tcp) for tcp in self.tcps]
        self.runs = {f"{provocation.name}/{tcp.label}": Run(provocation, tcp, scenario)
                     for provocation in PROVOCATIONS
                     for tcp, scenario in zip(self.tcps, self.scenarios)
                     if not ("Sack" in provocation.attributes and tcp.needs_sack)}

    def describe(self, runner: Runner) -> tuple[dict[str, str], Any]:
        return probe.describe([self.scenarios], runner)
