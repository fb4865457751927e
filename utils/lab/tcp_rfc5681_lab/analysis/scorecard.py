# SPDX-License-Identifier: GPL-2.0-only
"""Where a candidate does worse than every baseline.

RFC 9743 sets no thresholds, and neither does this. Each seed gives the candidate and the baselines
the same luck, so their results are subtracted seed by seed. The candidate is worse than a baseline
if the 95% interval of that difference lies wholly on the bad side of zero.

An erratic algorithm widens its own intervals, so the lack of that mark proves nothing. Two more
marks close the gap: one for a flow that starved on any seed, and one for an interval so wide that
it may hide a real loss.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, Iterator, Mapping, Sequence

from ..settings.cases import Case
from . import measures
from .intervals import Estimate, mean_and_half_width, narrowing
from .measures import Measure
from .scenarios import ScenarioRuns

WORSE, BETTER, FAILED = "worse", "better", "failed"
STARVED, INCONCLUSIVE = "starved", "inconclusive"
# A loss of this share of a baseline's value is one that the intervals should be able to rule out.
TOLERANCE = 0.1
# A mean of these has no value when nothing gets through, which is the worst that can happen.
_NEED_ARRIVALS = (measures.COMPLETION, measures.COMPLETION_P95, measures.ROUND,
                  measures.DATAGRAM_DELAY, measures.DATAGRAM_DELAY_P95)
# These are read from a histogram, which cannot order two values within its widest bin.
_BINNED = (measures.QUEUE_DELAY_P95, measures.DATAGRAM_DELAY_P95)
_WIDEST_BIN = 1 / 24
_OF_SHARES = (measures.GOODPUT, measures.LOWEST_GOODPUT, measures.JAIN)


@dataclass(frozen=True)
class Criterion:
    measure: Measure
    of: str  # flows or a link, if not those under test and their bottleneck
    better: str
    harm: bool  # it is what other flows get

    @property
    def title(self) -> str:
        return self.measure.title + f" of “{self.of}”" * bool(self.of)

    @property
    def label(self) -> str:
        return self.title + f" ({self.measure.unit})" * bool(self.measure.unit)

    @property
    def sign(self) -> int:
        """Turns a difference into a loss."""
        return -1 if self.better == "higher" else 1


@dataclass(frozen=True)
class Score:
    """One criterion at one point of a case, for one candidate."""

    point: int
    criterion: Criterion
    tcp: str
    seeds: int
    estimate: Estimate
    baselines: tuple[Estimate, ...]
    differences: tuple[Estimate, ...]
    # How much worse it is than the worst baseline, as a share of that baseline's value; and the
    # half-width of the interval of that.
    shortfall: float
    shortfall_ci95: float
    starved_seeds: int
    mark: str = ""

    def verdict(self, seeds: int) -> str:
        """What the intervals say; or would with so many seeds, if means and spread stayed."""
        criterion, factor = self.criterion, narrowing(self.seeds, seeds)
        resolution = _WIDEST_BIN * self.estimate.mean if criterion.measure in _BINNED else 0
        losses = [(criterion.sign * each.mean, factor * each.half_width)
                  for each in self.differences]
        if all(loss > max(half, resolution) for loss, half in losses):
            return WORSE
        if all(-loss > max(half, resolution) for loss, half in losses):
            return BETTER
        return INCONCLUSIVE * all(loss + half > TOLERANCE * abs(baseline.mean)
                                  for (loss, half), baseline in zip(losses, self.baselines))


def criteria(case: Case) -> list[Criterion]:
    def criterion(judged: Mapping[str, Any]) -> Criterion:
        measure = measures.BY_NAME[judged["measure"]]
        return Criterion(measure, judged.get("of", ""), judged.get("better", measure.better),
                         judged.get("harm", False))

    found = list(dict.fromkeys(map(criterion, case.about["judge"])))
    # A mean completion time is never shown without the transfers that it leaves out.
    for each in list(found):
        if each.measure in (measures.COMPLETION, measures.COMPLETION_P95) and not any(
                (other.measure, other.of) == (measures.UNFINISHED, each.of) for other in found):
            found.append(Criterion(measures.UNFINISHED, each.of, "lower", each.harm))
    return found


def scores(case: Case, results: ScenarioRuns, candidates: Sequence[str],
           baselines: Sequence[str]) -> Iterator[Score]:
    for point in range(len(results.points)):
        found = list(_at_point(case, results, point, candidates, baselines))
        harmful = {each.tcp for each in found if each.criterion.harm
                   and (each.mark == WORSE or each.shortfall > TOLERANCE)}
        for score in found:
            # What was taken from other flows is no gain.
            taken = score.tcp in harmful and score.mark == BETTER and not score.criterion.harm \
                and score.criterion.measure is measures.GOODPUT
            yield replace(score, mark="") if taken else score


def _at_point(case: Case, results: ScenarioRuns, point: int, candidates: Sequence[str],
              baselines: Sequence[str]) -> Iterator[Score]:
    starved = {tcp: _starved(results, point, tcp, baselines) for tcp in candidates}
    for criterion in criteria(case):
        measured = criterion.measure, criterion.of
        others = tuple(results.estimate(point, each, *measured) for each in baselines)
        for tcp in candidates:
            runs = results.rows("runs", point, tcp)
            own = results.estimate(point, tcp, *measured)
            score = Score(
                point, criterion, tcp, len(runs), own, others,
                tuple(results.difference(point, tcp, each, *measured) for each in baselines),
                *_shortfall(results, point, tcp, criterion, dict(zip(baselines, others))),
                len(starved[tcp].get(criterion.of, ())) * (criterion.measure in _OF_SHARES))
            failed = (runs["status"] != "ok").any()
            mark = FAILED if failed else _mark(score, bool(starved[tcp]))
            shortfall = math.inf if mark == WORSE and not own.exists else score.shortfall
            yield replace(score, mark=mark, shortfall=shortfall)


def _mark(score: Score, any_starved: bool) -> str:
    criterion = score.criterion
    if criterion.better == "neither":
        return ""
    if (not score.estimate.exists and criterion.measure in _NEED_ARRIVALS
            and criterion.better == "lower" and all(each.exists for each in score.baselines)):
        return WORSE
    verdict = score.verdict(score.seeds)
    if score.starved_seeds and (verdict != WORSE or criterion.measure is measures.LOWEST_GOODPUT):
        return STARVED
    # What starving a flow has gained is no gain.
    return "" if any_starved and verdict == BETTER else verdict


def _starved(results: ScenarioRuns, point: int, tcp: str,
             baselines: Sequence[str]) -> dict[str, set[int]]:
    """The seeds on which a flow starved, by the name of its group, and under "" for the TCP's own.
    Where flows starve under every baseline too, the path is to blame."""
    scenario = results.experiment.scenario_of(point, tcp)
    found: dict[str, set[int]] = {}
    for name, flows in scenario.groups(tcp).items():
        seeds = results.starved(point, tcp, name)
        if seeds and not all(results.starved(point, each, name) for each in baselines):
            for key in (name, "") if scenario.flows[flows[0]].row else (name,):
                found.setdefault(key, set()).update(seeds)
    return found


def _shortfall(results: ScenarioRuns, point: int, tcp: str, criterion: Criterion,
               baselines: Mapping[str, Estimate]) -> tuple[float, float]:
    if not (known := [name for name, each in baselines.items() if each.exists]):
        return math.nan, math.nan
    worst = max(known, key=lambda name: criterion.sign * baselines[name].mean)
    own, other = (results.values(point, each, criterion.measure, criterion.of)
                  for each in (tcp, worst))
    gap = criterion.sign * (own.mean() - other.mean())
    if not other.mean():
        return math.inf * gap if gap else 0, math.nan
    # The interval of a ratio of paired means, by the delta method.
    _, half = mean_and_half_width(own - own.mean() / other.mean() * other)
    return gap / other.mean(), half / other.mean()
