# SPDX-License-Identifier: GPL-2.0-only
"""`compare` and `sweep`: which runs they need."""

from dataclasses import dataclass
from typing import Any

from . import axes, probe
from .choices import Tcp
from .errors import UsageError
from .options import Settings
from .output import Output
from .scenario import resolve
from .store import Manifest, Store

_MOST_RUNS = 100_000


@dataclass(frozen=True)
class Run:
    point: int
    tcps: tuple[Tcp, ...]
    seed: int


class Comparison:
    """A comparison is a sweep with one point."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        points = axes.points(settings)
        self.points = [labels for labels, _ in points]
        self.scenarios = [resolve(at_point) for _, at_point in points]
        groups = [settings["tcp"]] if settings["together"] else [(t,) for t in settings["tcp"]]
        seeds = range(settings["first-seed"], settings["first-seed"] + settings["seeds"])
        if (count := len(points) * len(groups) * len(seeds)) > _MOST_RUNS:
            raise UsageError(f"that makes {count} runs. Accepted: up to {_MOST_RUNS}")
        self.runs = [Run(point, tcps, seed)
                     for point in range(len(points)) for tcps in groups for seed in seeds]

    def is_traced(self, run: Run) -> bool:
        return ("vary" not in self.settings and run.seed == self.settings["first-seed"]
                and self.settings["workload"] != "short")

    def inputs(self) -> list[str]:
        texts = []
        for run in self.runs:
            scenario = self.scenarios[run.point]
            fields = {"trace": "window"} if self.is_traced(run) else {}
            flows = "".join(scenario.flows(tcp, fields) for tcp in run.tcps)
            texts.append(scenario.text(run.seed, flows))
        return texts

    def describe(self, jobs: int) -> tuple[dict[str, str], Any]:
        versions, described = probe.describe(self.scenarios, jobs)
        return versions, [{"point": point, **each} for point, each in zip(self.points, described)]

    def present(self, outputs: list[Output], manifest: Manifest, store: Store) -> str:
        # Importing pandas and matplotlib takes a second, which a bad option should not wait for.
        from .results import Results
        return Results(self, outputs).write(manifest, store)
