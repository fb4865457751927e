# SPDX-License-Identifier: GPL-2.0-only
"""`evaluate`: each case is a comparison of the candidate with Reno and CUBIC on the same socket."""

from typing import Any

from ..errors import UsageError
from ..execution import probe
from ..execution.runner import Runner
from ..scenario import build
from ..settings import options, units
from ..settings.axes import MOST_RUNS
from ..settings.cases import OF_LINKS, Case, CasesKind, SectionKind
from ..settings.catalogue import CODE, LOOKS, SCENARIO
from ..settings.options import Option, Settings
from ..settings.tcps import SameSocket, Tcp, TcpKind, check_distinct
from ..settings.units import ListOf, OrAuto
from .comparison import Comparison

BASELINES = {"Reno": SameSocket("reno"), "CUBIC": SameSocket("rfc9438")}

OPTIONS = options.table(
    Option("tcp", ListOf(TcpKind(), True), "",
           "the candidate, such as modern+ns3::TcpMine; or several on one socket"),
    *CODE.values(),
    Option("quick", units.Switch(), "off", "every section, on fewer paths and with shorter runs"),
    Option("sections", ListOf(SectionKind(), True), "none",
           "run only these sections, such as 5.1,7.7"),
    Option("cases", CasesKind(), "rfc9743",
           "your own case files or folders of them; rfc9743 is the built-in set"),
    Option("seeds", OrAuto(units.count(2, 10000)), "auto", "replications; auto is each case's own"),
    SCENARIO["first-seed"], SCENARIO["pcap"],
    Option("labels", LOOKS["labels"].kind, "none", "what the report calls the candidates"),
    LOOKS["title"],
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
        baselines = [each.beside(candidates[0]) for each in BASELINES.values()]
        self.candidates = [tcp.label for tcp in candidates]
        self.baselines = [tcp.label for tcp in baselines]
        if same := set(self.candidates) & set(self.baselines):
            raise UsageError(f"--tcp: {min(same)!r} is one of the baselines. Name another "
                             "algorithm, or give it an attribute")
        labels = settings["labels"] or self.candidates
        if len(labels) != len(candidates) or len({*labels, *BASELINES}) < len(labels) + 2:
            raise UsageError(f"--labels: cannot use {','.join(labels)!r}. Accepted: a different "
                             "one for each candidate, other than Reno and CUBIC")
        self.names = dict(zip([*self.candidates, *self.baselines], [*labels, *BASELINES]))
        self.cases = _chosen(settings["cases"], settings["sections"])
        self.comparisons = {case.name: self._comparison(case, (*candidates, *baselines))
                            for case in self.cases}
        self.runs = {f"{case}/{name}": run for case, comparison in self.comparisons.items()
                     for name, run in comparison.runs.items()}
        if len(self.runs) > MOST_RUNS:
            raise UsageError(f"that makes {len(self.runs)} runs. Accepted: up to {MOST_RUNS}")

    def settings_of(self, case: Case) -> dict[str, Any]:
        """What the case sets, after the evaluation's own options."""
        s = self.settings
        own = {**case.settings, **(case.quick if s["quick"] else {})}
        if s["set"]:
            own["set"] = (*own.get("set", ()), *s["set"])
        return own | {key: s[key] for key in ("seeds", "load", "pcap") if s[key]} | {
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
