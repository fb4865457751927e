# SPDX-License-Identifier: GPL-2.0-only
"""The scores of an evaluation, as tables."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import Mapping, Sequence

import pandas

from ..analysis.judged import Judged
from ..analysis.scenarios import STARVED_BELOW
from ..analysis.scorecard import BETTER, FAILED, INCONCLUSIVE, STARVED, TOLERANCE, WORSE, Score
from ..scenario.words import listed
from . import rfc9743, tables
from .tables import Table

SIGNS = {WORSE: "▼ ", STARVED: "! ", INCONCLUSIVE: "? ", BETTER: "△ ", FAILED: "× ", "": ""}
COUNTED = (WORSE, BETTER, STARVED, INCONCLUSIVE, FAILED)


def rule(baselines: Sequence[str]) -> str:
    return (f"Each measure of each case is compared with {listed(baselines)} on each path, paired "
            "by seed. The candidate is worse (▼) or better (△) where it differs from every "
            "baseline in that direction by more than the 95% interval. Starved (!) means that on "
            f"some seed a flow got under {STARVED_BELOW:.0%} of an equal share. Inconclusive (?) "
            f"means that the intervals cannot rule out a result {TOLERANCE:.0%} worse than every "
            "baseline's. × means that a run failed. RFC 9743 sets no thresholds, so look at the "
            "size of each difference. Among so many comparisons, a few marks arise by chance.")


@dataclass(frozen=True)
class Line:
    """One candidate in one section."""

    number: str
    title: str
    name: str
    marks: Counter[str]
    finding: str


def section_title(cases: Sequence[Judged]) -> str:
    return rfc9743.TITLES.get(cases[0].section, cases[0].case.about["title"])


def _gravity(score: Score) -> tuple[bool, bool, float]:
    return score.mark == STARVED, score.mark == WORSE, score.shortfall


def lines(sections: Mapping[str, Sequence[Judged]], candidates: Mapping[str, str]) -> list[Line]:
    found = []
    for number, cases in sections.items():
        for tcp, name in candidates.items():
            own = [(each, score) for each in cases for score in each.scores
                   if score.tcp == tcp and score.criterion.better != "neither"]
            marks = Counter(score.mark for _, score in own)
            worst = max((pair for pair in own if pair[1].mark in (WORSE, STARVED)), default=None,
                        key=lambda pair: _gravity(pair[1]))
            finding = "Runs failed. " * (FAILED in marks) + (_finding(*worst) if worst else "")
            found.append(Line(number, section_title(cases), name, marks, finding.strip()))
    return found


def _values(score: Score) -> list[str]:
    estimates = [score.estimate, *score.baselines]
    places = tables.decimals(replace(each, half_width=0) for each in estimates)
    # A difference that is marked must show.
    for more in range(4):
        own, *others = (tables.number(each.mean, places + more) for each in estimates)
        if own not in others or score.mark not in (WORSE, BETTER):
            break
    return [own, *others]


def _finding(judged: Judged, score: Score) -> str:
    own, *others = _values(score)
    unit = score.criterion.measure.unit
    starved = f"A flow starved on {score.starved_seeds} of {score.seeds} seeds. "
    place = f"({judged.case.about['title']}; {judged.places[score.point]})"
    if score.starved_seeds and score.shortfall <= 0:  # Its mean is no shortfall.
        return starved + place
    return (f"{starved * bool(score.starved_seeds)}{score.criterion.title}: {own}"
            f"{' ' * (unit not in '%')}{unit} against {listed(others)} {place}")


def summary(found: Sequence[Line], several: bool) -> Table:
    return Table(
        ["Section", "Criterion", *["TCP"] * several, *map(str.capitalize, COUNTED), "Of"],
        [[line.number, line.title, *[line.name] * several,
          *(str(line.marks[mark]) for mark in COUNTED), str(line.marks.total())] for line in found],
        2 + several)


def harm(cases: Sequence[Judged], candidates: Mapping[str, str], baselines: Sequence[str]) -> Table:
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
                score = max(own, key=_gravity)
                size = " ± ".join(tables.number(100 * each, 0) for each in (
                    score.shortfall, score.shortfall_ci95) if math.isfinite(each))
                rows.append([judged.section, criterion.label, judged.places[score.point],
                             *[name] * several, *_values(score),
                             SIGNS[score.mark] + (f"{size}%" if size else "new")])
                marks[len(rows) - 1, len(rows[-1]) - 1] = score.mark
    return Table(["Section", "Measure", "Path", *["TCP"] * several, "Beside the candidate",
                  *(f"Beside {name}" for name in baselines), "Harm"], rows, 3 + several, marks)


def of_case(judged: Judged) -> Table:
    results = judged.results
    keys = [(point, tcp) for point in range(len(judged.places)) for tcp in results.names]
    table = tables.of_estimates(
        ["Path", "TCP", "Seeds", *(each.label for each in judged.criteria)],
        [([judged.places[point], results.names[tcp], str(len(results.rows("runs", point, tcp)))],
          [results.estimate(point, tcp, each.measure, each.of) for each in judged.criteria])
         for point, tcp in keys])
    marks = {(keys.index((each.point, each.tcp)),
              table.labels + judged.criteria.index(each.criterion)): each.mark
             for each in judged.scores}
    for (row, column), mark in marks.items():
        table.rows[row][column] = SIGNS[mark] + table.rows[row][column]
    return replace(table, marks=marks)


def frame(cases: Sequence[Judged], baselines: Sequence[str]) -> pandas.DataFrame:
    """Every score, in SI units."""
    rows = []
    for judged in cases:
        for score in judged.scores:
            criterion = score.criterion
            row = {"tcp": score.tcp, "section": judged.section, "case": judged.case.name,
                   "point": judged.places[score.point], "measure": criterion.measure.column,
                   "of": criterion.of, "better": criterion.better, "harm": int(criterion.harm),
                   "mark": score.mark, "shortfall": score.shortfall}
            for name, each in zip(("candidate", *baselines), (score.estimate, *score.baselines)):
                row[name] = each.mean / criterion.measure.scale
                row[f"{name}_ci95"] = each.half_width / criterion.measure.scale
            rows.append(row | {"shortfall_ci95": score.shortfall_ci95, "seeds": score.seeds,
                               "starved_seeds": score.starved_seeds})
    return pandas.DataFrame(rows)
