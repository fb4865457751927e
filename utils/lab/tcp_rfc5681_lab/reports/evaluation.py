# SPDX-License-Identifier: GPL-2.0-only
"""The report of an evaluation."""

import re
import textwrap
from functools import cached_property, partial
from typing import Any, Callable, Iterator, Sequence

import pandas

from ..analysis import baselines, cautions
from ..analysis.frames import Part
from ..analysis.judged import Judged, for_overview
from ..execution import parallel
from ..experiments.evaluation import Evaluation
from ..scenario import words
from ..settings import config
from ..settings.files import INPUTS
from ..storage.manifest import name_versions
from ..storage.store import CASES, Store
from . import comparison, data, page as pages, rfc9743, scorecard, tables
from .report import Study
from .scorecard import Line
from .tables import Table

_QUICK = ("This is a quick evaluation, with short runs on few slow paths and few seeds. Use it to "
          "find problems, and publish the full one.")


class EvaluationReport(Study[Evaluation]):
    @cached_property
    def _judged(self) -> dict[str, Judged]:
        return {}

    @cached_property
    def _cautions(self) -> dict[str, dict[str, list[str]]]:
        """By case: its warnings, its notes, and the known faults of its TCPs."""
        return {}

    @property
    def cases(self) -> list[Judged]:
        for case in self.experiment.cases:
            if case.name not in self._judged:
                self._judged[case.name] = Judged.of(self.experiment, case, self.outputs)
        return [self._judged[case.name] for case in self.experiment.cases]

    def add_runs(self) -> bool:
        undecided = [(name, point) for each in self.cases for name in [each.case.name]
                     for point in sorted(each.undecided(self.experiment.most_seeds(name)))]
        for name, point in undecided:
            self.experiment.double_seeds(name, point)
            self._judged.pop(name, None)
        return bool(undecided)

    def adopt_runs(self) -> None:
        self.experiment.adopt_seeds(set(self.outputs))

    @property
    def parts(self) -> Sequence[Part]:
        return [Part(each.results, [{"case": each.case.name, "path": place}
                                    for place in each.places]) for each in self.cases]

    def scorecard(self) -> pandas.DataFrame:
        return scorecard.frame(self.cases, self.experiment.baseline_columns)

    @cached_property
    def remarks(self) -> tuple[list[str], list[str]]:
        return list(self._warnings()), []

    def text(self) -> str:
        several = len(self._candidates) > 1
        findings = [textwrap.fill(f"{line.number}{f' {line.name}' * several}: {line.finding}", 100,
                                  subsequent_indent="  ") for line in self._lines if line.finding]
        missing = ", ".join(row[0] for row in rfc9743.uncovered(self._sections) if row[2] == "no")
        heading = f"The largest shortfall in each section, against {words.listed(self._baselines)}:"
        return "\n".join([
            scorecard.summary(self._lines, several).text(), "",
            textwrap.fill(re.sub(r" \(.\)|× means[^.]*\. ", "", scorecard.rule(self._baselines)),
                          100), *["", heading] * bool(findings), *findings, "",
            textwrap.fill(f"Not covered: {missing}", 100, subsequent_indent="  "),
            *pages.remarks(*self.remarks)])

    def write(self, store: Store, page: bool, jobs: int) -> str:
        tasks: list[Callable[[], Any]] = [
            partial(data.write, self.parts, store), lambda: page and self._overview(store),
            *(partial(self._write_case, each, store, page) for each in self.cases)]
        _, overview, *of_cases = parallel.each(tasks, jobs)
        shown = {each["name"]: each for each in of_cases}
        self._cautions.update((name, each["cautions"]) for name, each in shown.items())
        store.write("scorecard.csv", tables.csv(self.scorecard()))
        warnings, _ = self.remarks
        store.write("table.tex", scorecard.summary(self._lines, len(self._candidates) > 1).latex(
            "\n".join([name_versions(self.manifest["versions"]),
                       *(f"Warning: {text}" for text in warnings)])))
        if page:
            pages.write(
                store, "evaluation", manifest=self.manifest, warnings=warnings, overview=overview,
                candidates=list(self._candidates.values()), against=words.listed(self._baselines),
                scorecard=self._lines, counted=scorecard.COUNTED,
                rule=scorecard.rule(self._baselines),
                harm=scorecard.harm(self.cases, self._candidates, self._baselines),
                uncovered=Table(["Section", "Criterion", "Covered", "Why"],
                                rfc9743.uncovered(self._sections), 4),
                sections=[{"number": number, "title": scorecard.section_title(own),
                           "cases": [shown[each.case.name] for each in own]}
                          for number, own in self._sections.items()],
                baselines=comparison.side_by_side(self._described(list(self.experiment.names))))
        return self.text()

    @property
    def _candidates(self) -> dict[str, str]:
        return {tcp: self.experiment.names[tcp] for tcp in self.experiment.candidates}

    @property
    def _baselines(self) -> list[str]:
        return [self.experiment.names[tcp] for tcp in self.experiment.baselines]

    @cached_property
    def _sections(self) -> dict[str, list[Judged]]:
        sections: dict[str, list[Judged]] = {}
        for judged in self.cases:
            sections.setdefault(judged.section, []).append(judged)
        return sections

    @cached_property
    def _lines(self) -> list[Line]:
        return scorecard.lines(self._sections, self._candidates)

    def _described(self, tcps: Sequence[str]) -> dict[str, Any]:
        first = self.manifest["effective"][self.experiment.cases[0].name][0]["tcps"]
        return {self.experiment.names[tcp]: first[tcp] for tcp in tcps}

    def _cautions_of(self, judged: Judged) -> dict[str, list[str]]:
        name = judged.case.name
        if name not in self._cautions:
            warnings, notes = cautions.about(judged.results, self.manifest["effective"][name],
                                             self.manifest["versions"]["ns-3"])
            faults = [text for text in warnings if text.startswith("In ns-")]
            # What a comparison takes as an option is a key of the case's file here.
            self._cautions[name] = {"faults": faults, "notes": notes, "warnings": [
                re.sub(r" --(?=[a-z])", " ", text) for text in warnings if text not in faults]}
        return self._cautions[name]

    def _warnings(self) -> Iterator[str]:
        """Those that concern the whole evaluation."""
        experiment = self.experiment
        found = {each.case.name: self._cautions_of(each) for each in self.cases}
        if experiment.settings["quick"]:
            yield _QUICK
        yield from baselines.about_evaluation(self._described(experiment.candidates),
                                              self._described(experiment.baselines))
        yield from dict.fromkeys(text for case in found.values() for text in case["faults"])
        if failed := {name: text for name, case in found.items() for text in case["warnings"]
                      if text.startswith("Failed run")}:
            yield f"Runs failed in {words.listed(failed)}. {next(iter(failed.values()))}"
        drawn = [each.case.name for each in for_overview(self.cases)]
        if unfit := [each.name for each in experiment.cases
                     if each.about.get("overview") and each.name not in drawn]:
            yield (f"The opening picture leaves out {words.listed(unfit)}. It has only cases in "
                   "which bulk flows of the TCP under test have one link to themselves.")
        if count := sum(bool(case["warnings"]) for case in found.values()):
            yield (f"{count} of the {len(found)} cases have warnings, which the report has below "
                   "their tables.")

    def _write_case(self, judged: Judged, store: Store, draw: bool) -> dict[str, Any]:
        """Writes the case's own files, and returns what the page shows of it."""
        case, ran, found = judged.case, judged.results.experiment, self._cautions_of(judged)
        table = scorecard.of_case(judged)
        warnings = [f"Warning: {each}" for each in found["faults"] + found["warnings"]]
        store.write(f"{CASES}/{case.name}.tex",
                    table.latex("\n".join([case.about["setup"], *warnings])))
        text = config.write(case.document(self.experiment.settings_of(case)
                                          | {"tcp": ran.settings["tcp"]}))
        store.write(f"{CASES}/{case.name}.toml",
                    re.sub(rf'(?<=[",=])(?={INPUTS}/[0-9a-f]{{12}}/)', "../", text))
        return {"name": case.name, "title": case.about["title"], "setup": case.about["setup"],
                "figures": _figures(judged, store) if draw else [], "table": table,
                "cautions": found, "scenario": comparison.describe(ran)}

    def _overview(self, store: Store) -> tuple[bytes, str] | None:
        from ..figures import evaluation as figures, style
        if not (chosen := for_overview(self.cases)):
            return None
        numbers = ", ".join(dict.fromkeys(each.section for each in chosen))
        return (style.save(figures.trade_off(chosen), "overview", store, png=True),
                f"Goodput against queueing delay in {numbers}, where each TCP has the link to "
                "itself. The best place is the top left. A grey line joins the TCPs on one path. "
                "The mean of the delays is geometric.")


def _figures(judged: Judged, store: Store) -> list[tuple[bytes, str]]:
    from ..figures import evaluation as figures, over_time, style
    case = judged.case
    saved = [(style.save(figures.case(judged), case.name, store),
              f"Means with 95% intervals. {comparison.CUT_INTERVALS}")]
    draw = {"tcps": over_time.overall, "flows": over_time.each_flow}
    if "over-time" in case.about and (in_time := draw[case.about["over-time"]](judged.results)):
        saved.append((style.save(in_time, f"{case.name}-over-time", store),
                      f"On the first seed at {judged.places[0]}. The warm-up is shaded."))
    if watched := over_time.watched(judged.results):
        saved.append((style.save(watched, f"{case.name}-watched", store),
                      f"On the first seed at {judged.places[0]}: {over_time.WATCHED}"))
    return saved
