# SPDX-License-Identifier: GPL-2.0-only
"""`compare` and `sweep`: which runs they need."""

from dataclasses import dataclass, replace
from typing import Any, Sequence

from ..errors import UsageError
from ..execution import probe
from ..execution.runner import Runner
from ..scenario import build, records
from ..scenario.model import Scenario
from ..settings import axes
from ..settings.catalogue import SCENARIO
from ..settings.options import Settings
from ..settings.tcps import Tcp, check_distinct


@dataclass(frozen=True)
class Run:
    point: int
    scenario: Scenario
    seed: int
    traced: bool  # whether each TCP's first flow reports every change of its window

    def text(self) -> str:
        firsts = {own[0] for own in self.scenario.rows.values()} if self.traced else set()
        flows = tuple(replace(flow, script={"trace": "window"})
                      if index in firsts and flow.workload != "short" else flow
                      for index, flow in enumerate(self.scenario.flows))
        return records.text(replace(self.scenario, flows=flows), self.seed)


class Comparison:
    """A comparison is a sweep with one point."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.axes: tuple[axes.Axis, ...] = settings.get("vary", ())
        groups = self._groups = _groups(settings)
        points = axes.points(settings)
        if (count := len(points) * len(groups) * settings["seeds"]) > axes.MOST_RUNS:
            raise UsageError(f"that makes {count} runs. Accepted: up to {axes.MOST_RUNS}")
        self.points = [labels for labels, _ in points]
        self.scenarios = [build.resolve_each(at_point, list(groups.values()))
                          for _, at_point in points]
        self.seeds = [settings["seeds"]] * len(points)
        self.runs = self._list_runs()
        self.names = names([row for scenario in self.scenarios[0] for row in scenario.rows],
                           settings["labels"])

    def runs_at(self, point: int, seeds: int) -> dict[str, Run]:
        first, labels = self.settings["first-seed"], self.points[point].items()
        return {"/".join([*(f"{key}={value}" for key, value in labels), name, f"seed {seed}"]):
                Run(point, scenario, seed, not self.axes and seed == first)
                for name, scenario in zip(self._groups, self.scenarios[point])
                for seed in range(first, first + seeds)}

    def set_seeds(self, point: int, seeds: int) -> None:
        self.seeds[point] = seeds
        self.runs = self._list_runs()

    def _list_runs(self) -> dict[str, Run]:
        return {name: run for point, seeds in enumerate(self.seeds)
                for name, run in self.runs_at(point, seeds).items()}

    def scenario_of(self, point: int, tcp: str) -> Scenario:
        return next(scenario for scenario in self.scenarios[point] if tcp in scenario.rows)

    def describe(self, runner: Runner) -> tuple[dict[str, str], Any]:
        versions, described = probe.describe(self.scenarios, runner)
        probe.check_attributes([*(name for name, _ in self.settings["set"]),
                                *(axis.name for axis in self.axes if axis.is_attribute)], described)
        return versions, [{"point": point, **each} for point, each in zip(self.points, described)]


def names(tcps: Sequence[str], labels: Sequence[str]) -> dict[str, str]:
    """What tables and figures call each TCP."""
    if labels and not len(labels) == len(set(labels)) == len(tcps):
        raise UsageError(f"--labels: cannot use {','.join(labels)!r}. Accepted: a different one "
                         f"for each of {', '.join(tcps)}")
    return dict(zip(tcps, labels or tcps))


def _groups(settings: Settings) -> dict[str, Sequence[Tcp]]:
    """The TCPs under test in each simulation of one point."""
    tcps = settings["tcp"]
    check_distinct(tcps)
    if not build.has_tcp_under_test(settings):
        if tcps != SCENARIO["tcp"].parse(SCENARIO["tcp"].default):
            raise UsageError("--tcp would have no effect, because every flow of the scenario names "
                             "its TCP. Leave tcp out of the flows that are under test")
        return {"together": ()}
    return {"together": tcps} if settings["together"] else {tcp.label: (tcp,) for tcp in tcps}
