# SPDX-License-Identifier: GPL-2.0-only
"""The scores of an evaluation, as tables."""

import math
from dataclasses import dataclass, replace
from typing import Mapping, Sequence

import pandas

from ..analysis.results import Results
from ..analysis.scorecard import BETTER, FAILED, WORSE, Criterion, Score
from ..settings.cases import Case
from . import rfc9743, tables
from .tables import Table

SIGNS = {WORSE: "▼ ", BETTER: "△ ", FAILED: "× ", "": ""}
RULE = ("Each measure of each case is compared on each path. The candidate counts as worse (▼) or "
        "better (△) where it differs from both Reno and CUBIC in that direction by more than the "
        "95% interval of the difference, paired by seed. × means that a run failed. RFC 9743 sets "
        "no thresholds, so a mark is something to explain and not a failure. A mark can be small, "
        "and among so many comparisons a few arise by chance.")


@dataclass(frozen=True)
class Judged:
    """One case with its results."""

    case: Case
    results: Results
    criteria: Sequence[Criterion]
    scores: Sequence[Score]

    @property
    def section(self) -> str:
        return self.case.about["section"]

    @property
    def places(self) -> list[str]:
        return [", ".join(value if key == "path" else f"{key} {value}"
                          for key, value in point.items()) or "the scenario"
                for point in self.results.experiment.points]


@dataclass(frozen=True)
class Line:
    """One candidate in one section."""

    number: str
    title: str
    name: str
    worse: int
    better: int
    failed: int
    judged: int
    finding: str


def section_title(cases: Sequence[Judged]) -> str:
    return rfc9743.TITLES.get(cases[0].section, cases[0].case.about["title"])


def lines(sections: Mapping[str, Sequence[Judged]], candidates: Mapping[str, str]) -> list[Line]:
    found = []
    for number, cases in sections.items():
        for tcp, name in candidates.items():
            own = [(each, score) for each in cases for score in each.scores
                   if score.tcp == tcp and score.criterion.better != "neither"]
            marks = [score.mark for _, score in own]
            worst = max((pair for pair in own if pair[1].mark == WORSE), default=None,
                        key=lambda pair: pair[1].shortfall)
            finding = "Runs failed. " * (FAILED in marks) + (_finding(*worst) if worst else "")
            found.append(Line(number, section_title(cases), name, marks.count(WORSE),
                              marks.count(BETTER), marks.count(FAILED), len(own), finding.strip()))
    return found


def _values(score: Score) -> list[str]:
    estimates = [score.estimate, *score.baselines]
    places = tables.decimals(replace(each, half_width=0) for each in estimates)
    # A difference that is marked must show.
    for more in range(4):
        own, *others = (tables.number(each.mean, places + more) for each in estimates)
        if own not in others or not score.mark:
            break
    return [own, *others]


def _finding(judged: Judged, score: Score) -> str:
    own, reno, cubic = _values(score)
    unit = score.criterion.measure.unit
    return (f"{score.criterion.title}: {own}{' ' * (unit not in '%')}{unit} against {reno} and "
            f"{cubic} ({judged.case.about['title']}; {judged.places[score.point]})")


def summary(found: Sequence[Line], several: bool) -> Table:
    return Table(["Section", "Criterion", *["TCP"] * several, "Worse", "Better", "Failed", "Of"],
                 [[line.number, line.title, *[line.name] * several,
                   *map(str, (line.worse, line.better, line.failed, line.judged))]
                  for line in found], 2 + several)


def harm(cases: Sequence[Judged], candidates: Mapping[str, str]) -> Table:
    """For each measure of other flows, the point where the candidate does them most harm."""
    several = len(candidates) > 1
    rows, marks = [], {}
    for judged in cases:
        for criterion in (each for each in judged.criteria if each.harm):
            for tcp, name in candidates.items():
                own = [each for each in judged.scores if each.criterion == criterion
                       and each.tcp == tcp and not math.isnan(each.shortfall)]
                if not own:
                    continue
                score = max(own, key=lambda each: (each.mark == WORSE, each.shortfall))
                size = tables.number(100 * score.shortfall, 0) + "%" \
                    if math.isfinite(score.shortfall) else "new"
                rows.append([judged.section, criterion.label, judged.places[score.point],
                             *[name] * several, *_values(score), SIGNS[score.mark] + size])
                marks[len(rows) - 1, len(rows[-1]) - 1] = score.mark
    return Table(["Section", "Measure", "Path", *["TCP"] * several, "Beside the candidate",
                  "Beside Reno", "Beside CUBIC", "Harm"], rows, 3 + several, marks)


def of_case(judged: Judged) -> Table:
    results = judged.results
    keys = [(point, tcp) for point in range(len(judged.places)) for tcp in results.names]
    table = tables.of_estimates(
        ["Path", "TCP", *(each.label for each in judged.criteria)],
        [([judged.places[point], results.names[tcp]],
          [results.estimate(point, tcp, each.measure, each.of) for each in judged.criteria])
         for point, tcp in keys])
    marks = {(keys.index((each.point, each.tcp)), 2 + judged.criteria.index(each.criterion)):
             each.mark for each in judged.scores}
    for (row, column), mark in marks.items():
        table.rows[row][column] = SIGNS[mark] + table.rows[row][column]
    return replace(table, marks=marks)


def frame(cases: Sequence[Judged]) -> pandas.DataFrame:
    """Every score, in SI units."""
    rows = []
    for judged in cases:
        for score in judged.scores:
            criterion = score.criterion
            row = {"tcp": score.tcp, "section": judged.section, "case": judged.case.name,
                   "point": judged.places[score.point], "measure": criterion.measure.column,
                   "of": criterion.of, "better": criterion.better, "harm": int(criterion.harm),
                   "mark": score.mark, "shortfall": score.shortfall}
            estimates = score.estimate, *score.baselines
            for name, each in zip(("candidate", "reno", "cubic"), estimates):
                row[name] = each.mean / criterion.measure.scale
                row[f"{name}_ci95"] = each.half_width / criterion.measure.scale
            rows.append(row)
    return pandas.DataFrame(rows)
