# SPDX-License-Identifier: GPL-2.0-only
"""`conformance`: which runs it needs."""

from typing import Any

from . import options, probe, scripted, units
from .choices import Tcp
from .options import DUMBBELL, Settings
from .output import Output
from .provocations import PROVOCATIONS, Provocation
from .scenario import Fields
from .store import Manifest, Store

OPTIONS = options.table(options.Option("tcp", DUMBBELL["tcp"].kind,
                                       "rfc5681,newreno,linuxreno,cubic", "the TCPs"))


def _suits(provocation: Provocation, tcp: Tcp) -> bool:
    return not ("Sack" in provocation.attributes and ("Recovery", "Sack") in tcp.attributes)


class Conformance:
    def __init__(self, settings: Settings) -> None:
        self.tcps: tuple[Tcp, ...] = settings["tcp"]
        self.scenario = scripted.quiet_path(
            {**settings, "rate": units.RATE.parse("10Mbps"), "rtt": 0.1, "mss": 1000})
        self.runs = [(provocation, tcp) for provocation in PROVOCATIONS for tcp in self.tcps
                     if _suits(provocation, tcp)]

    def inputs(self) -> list[str]:
        texts = []
        for provocation, tcp in self.runs:
            size = int(str(provocation.attributes.get("SegmentSize",
                                                      self.scenario.segment_size(tcp))))
            sizes = scripted.spaced(n * size for n in provocation.writes)
            script: Fields = {"sizes": sizes, "trace": "", **provocation.script}
            texts.append(scripted.text(self.scenario, tcp, script, provocation.attributes, audit=1))
        return texts

    def describe(self, jobs: int) -> tuple[dict[str, str], Any]:
        return probe.describe([self.scenario], jobs)

    def present(self, outputs: list[Output], manifest: Manifest, store: Store) -> str:
        from .conformance_results import write
        return write(self, outputs, manifest, store)
