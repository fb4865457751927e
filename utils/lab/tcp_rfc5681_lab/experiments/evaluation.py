# SPDX-License-Identifier: GPL-2.0-only
"""`evaluate`: each case is a comparison of the candidate with baselines on the same socket."""

import math
from typing import Any, Container

from ..errors import UsageError
from ..execution import probe
from ..execution.runner import Runner
from ..scenario import build
from ..settings import options, units
from ..settings.axes import MOST_RUNS
from ..settings.cases import OF_LINKS, Case, CasesKind, SectionKind
from ..settings.catalogue import CODE, LOOKS, SCENARIO
from ..settings.disciplines import DROP_TAIL
from ..settings.looks import OF_FIGURES
from ..settings.options import Option, Settings
from ..settings.tcps import SameSocket, Tcp, TcpKind, check_distinct
from ..settings.units import ListOf, OrAuto
from .comparison import Comparison, Run

_TITLES = {"reno": "Reno", "cubic": "CUBIC", "bbr": "BBR", "bbr3": "BBRv3", "dctcp": "DCTCP"}
# The most seeds, as a multiple of the first: in a quick evaluation, and in a full one.
_MORE_SEEDS = 2, 4


class BaselineKind:
    accepted = ("an algorithm, such as reno, cubic, bbr3 or vegas, which runs on the candidate's "
                "socket; or a whole TCP, such as linux+bbr or sack")

    def parse(self, text: str) -> str:
        name = text.strip().removeprefix("+")
        tcp = TcpKind().parse(name)
        return "bbr3" if name.lower() == "bbr3" else tcp.label

    def show(self, value: str) -> str:
        return value


def _baseline(name: str, candidate: Tcp) -> Tcp:
    algorithm, colon, attributes = name.partition(":")
    tcp = TcpKind().parse(name)
    if not tcp.stock and algorithm not in ("reno", "bbr3"):
        return tcp
    # On a stock socket, cubic would be ns-3's.
    same = "rfc9438" + colon + attributes if algorithm == "cubic" else name
    return SameSocket(same).beside(candidate)


OPTIONS = options.table(
    Option("tcp", ListOf(TcpKind(), True), "",
           "the candidate, such as modern+ns3::TcpMine; or several on one socket"),
    Option("baselines", ListOf(BaselineKind()), "reno,cubic",
           "what it is judged against; an algorithm runs on the candidate's socket"),
    *CODE.values(),
    Option("quick", units.Switch(), "off", "every section, on fewer paths and with shorter runs"),
    Option("sections", ListOf(SectionKind(), True), "none",
           "run only these sections, such as 5.1,7.7"),
    Option("cases", CasesKind(), "rfc9743",
           "your own case files or folders of them; rfc9743 is the built-in set"),
    Option("seeds", OrAuto(units.count(2, 10000)), "auto", "replications; auto is each case's own"),
    Option("max-seeds", OrAuto(units.count(2, 10000)), "auto",
           "add seeds up to this many where they could decide a mark; auto is four times as many, "
           "or twice with --quick"),
    SCENARIO["first-seed"], SCENARIO["pcap"], SCENARIO["watch"],
    Option("labels", LOOKS["labels"].kind, "none", "what the report calls the candidates"),
    LOOKS["title"], *OF_FIGURES.values(),
)


class Evaluation:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        candidates: tuple[Tcp, ...] = settings["tcp"]
        if not candidates:
            raise UsageError("evaluate needs the candidate, as in --tcp modern+vegas, or "
                             "--load my-cc.cc --tcp modern+ns3::TcpMine")
        check_distinct(candidates)
        if len({tcp.socket for tcp in candidates}) > 1:
            raise UsageError("--tcp: the candidates must share one socket, so that the baselines "
                             "can run on it too")
        if (settings["max-seeds"] or math.inf) < (settings["seeds"] or 0):
            raise UsageError("--max-seeds is less than --seeds")
        self.baseline_columns: tuple[str, ...] = settings["baselines"]
        baselines = [_baseline(name, candidates[0]) for name in self.baseline_columns]
        titles = [_TITLES.get(name, name) for name in self.baseline_columns]
        if len({tcp.label for tcp in baselines}) < len(baselines):
            raise UsageError("--baselines: one of them stands twice")
        self.candidates = [tcp.label for tcp in candidates]
        self.baselines = [tcp.label for tcp in baselines]
        if same := set(self.candidates) & set(self.baselines):
            raise UsageError(f"--tcp: {min(same)!r} is one of the baselines. Name another "
                             "algorithm, give it an attribute, or choose other --baselines")
        labels = settings["labels"] or self.candidates
        if len(labels) != len(candidates) or len({*labels, *titles}) < len(labels) + len(titles):
            raise UsageError(f"--labels: cannot use {','.join(labels)!r}. Accepted: a different "
                             f"one for each candidate, other than {', '.join(titles)}")
        self.names = dict(zip([*self.candidates, *self.baselines], [*labels, *titles]))
        self.cases = _chosen(settings["cases"], settings["sections"])
        self.comparisons = {case.name: self._comparison(case, (*candidates, *baselines))
                            for case in self.cases}
        self.runs = self._list_runs()
        if len(self.runs) > MOST_RUNS:
            raise UsageError(f"that makes {len(self.runs)} runs. Accepted: up to {MOST_RUNS}")

    def most_seeds(self, case: str) -> int:
        s, first = self.settings, self.comparisons[case].settings["seeds"]
        return s["max-seeds"] or first * _MORE_SEEDS[not s["quick"]]

    def double_seeds(self, case: str, point: int) -> None:
        comparison = self.comparisons[case]
        comparison.set_seeds(point, self._doubled(case, point))
        self.runs = self._list_runs()

    def adopt_seeds(self, stored: Container[str]) -> None:
        """Takes the seeds that were added to a stored evaluation."""
        for case, comparison in self.comparisons.items():
            for point in range(len(comparison.points)):
                while (more := self._doubled(case, point)) > comparison.seeds[point] and all(
                        f"{case}/{name}" in stored for name in comparison.runs_at(point, more)):
                    self.double_seeds(case, point)

    def _doubled(self, case: str, point: int) -> int:
        return min(2 * self.comparisons[case].seeds[point], self.most_seeds(case))

    def _list_runs(self) -> dict[str, Run]:
        return {f"{case}/{name}": run for case, comparison in self.comparisons.items()
                for name, run in comparison.runs.items()}

    def settings_of(self, case: Case) -> dict[str, Any]:
        """What the case sets, after the evaluation's own options."""
        s = self.settings
        # A candidate meets the same queue as the baselines, even if it is DCTCP.
        own: dict[str, Any] = {"aqm": DROP_TAIL, **case.settings,
                               **(case.quick if s["quick"] else {})}
        if s["set"]:
            own["set"] = (*own.get("set", ()), *s["set"])
        return own | {key: s[key] for key in ("seeds", "load", "pcap", "watch") if s[key]} | {
            "first-seed": s["first-seed"]}

    def describe(self, runner: Runner) -> tuple[dict[str, str], Any]:
        versions, described = probe.describe(
            [point for each in self.comparisons.values() for point in each.scenarios], runner)
        probe.check_attributes([name for name, _ in self.settings["set"]], described)
        points = iter(described)
        return versions, {name: [{"point": point, **next(points)} for point in each.points]
                          for name, each in self.comparisons.items()}

    def _comparison(self, case: Case, tcps: tuple[Tcp, ...]) -> Comparison:
        settings: Settings = options.defaults(SCENARIO) | self.settings_of(case) | {
            "tcp": tcps, "labels": tuple(self.names.values())}
        try:
            if settings["together"] or not build.has_tcp_under_test(settings):
                raise UsageError("a case runs each TCP in turn, so it needs a flow without a tcp, "
                                 "and cannot use together")
            if settings["seeds"] < 2:
                raise UsageError("an interval needs at least two seeds")
            comparison = Comparison(settings)
            _check_subjects(case, comparison)
        except UsageError as error:
            raise UsageError(f"case {case.name!r}: {error}") from None
        return comparison


def _chosen(cases: tuple[Case, ...], sections: tuple[str, ...]) -> list[Case]:
    def within(case: Case, section: str) -> bool:
        return f"{case.about['section']}.".startswith(f"{section}.")

    for section in sections:
        if not any(within(case, section) for case in cases):
            known = dict.fromkeys(case.about["section"] for case in cases)
            raise UsageError(f"--sections: no case is in {section}. Accepted: {', '.join(known)}")
    return [case for case in cases if not sections or any(within(case, each) for each in sections)]


def _check_subjects(case: Case, comparison: Comparison) -> None:
    """Refuses a measure of a flow or a link that the case does not have."""
    for scenario, *_ in comparison.scenarios:
        for judged in case.about["judge"]:
            of_link = judged["measure"] in OF_LINKS
            known = [scenario.direction_name(each) for each in scenario.crossing] if of_link \
                else list(dict.fromkeys(flow.name for flow in scenario.flows))
            if "of" in judged and judged["of"] not in known:
                raise UsageError(f"{judged['measure']}: there is no {'link' if of_link else 'flow'}"
                                 f" {judged['of']!r}. Accepted: {', '.join(known)}")
