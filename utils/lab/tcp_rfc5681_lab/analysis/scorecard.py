# SPDX-License-Identifier: GPL-2.0-only
"""Where a candidate does worse than both baselines.

RFC 9743 sets no thresholds, and neither does this. Each seed gives the candidate and the baselines
the same luck, so their results are subtracted seed by seed. The candidate is worse than a baseline
if the 95% interval of that difference lies wholly on the bad side of zero.
"""

import math
from dataclasses import dataclass
from typing import Any, Iterator, Mapping, Sequence

from ..settings.cases import Case
from . import measures
from .intervals import Estimate
from .measures import Measure
from .results import Results

WORSE, BETTER, FAILED = "worse", "better", "failed"
# A mean of these has no value when nothing gets through, which is the worst that can happen.
_NEED_ARRIVALS = (measures.COMPLETION, measures.COMPLETION_P95, measures.ROUND,
                  measures.DATAGRAM_DELAY, measures.DATAGRAM_DELAY_P95)
# These are read from a histogram, which cannot order two values within its widest bin.
_BINNED = (measures.QUEUE_DELAY_P95, measures.DATAGRAM_DELAY_P95)
_WIDEST_BIN = 1 / 24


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


@dataclass(frozen=True)
class Score:
    """One criterion at one point of a case, for one candidate."""

    point: int
    criterion: Criterion
    tcp: str
    estimate: Estimate
    baselines: tuple[Estimate, ...]
    mark: str

    @property
    def shortfall(self) -> float:
        """How much worse it is than the worse baseline, as a share of that baseline's value."""
        sign = -1 if self.criterion.better == "higher" else 1
        known = [each.mean for each in self.baselines if each.exists]
        if not known or not self.estimate.exists:
            return math.inf if self.mark == WORSE else math.nan
        worse = sign * max(sign * mean for mean in known)
        gap = sign * (self.estimate.mean - worse)
        return gap / worse if worse else math.copysign(math.inf, gap) if gap else 0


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


def scores(case: Case, results: Results, candidates: Sequence[str],
           baselines: Sequence[str]) -> Iterator[Score]:
    for point in range(len(results.experiment.points)):
        for criterion in criteria(case):
            measured = criterion.measure, criterion.of
            others = tuple(results.estimate(point, each, *measured) for each in baselines)
            for tcp in candidates:
                own = results.estimate(point, tcp, *measured)
                if (results.rows("runs", point, tcp)["status"] != "ok").any():
                    mark = FAILED
                elif (not own.exists and criterion.measure in _NEED_ARRIVALS
                      and criterion.better == "lower" and all(each.exists for each in others)):
                    mark = WORSE
                else:
                    resolution = _WIDEST_BIN * own.mean if criterion.measure in _BINNED else 0
                    mark = _mark([results.difference(point, tcp, each, *measured)
                                  for each in baselines], criterion.better, resolution)
                yield Score(point, criterion, tcp, own, others, mark)


def _mark(differences: Sequence[Estimate], better: str, resolution: float) -> str:
    above = all(each.mean > max(each.half_width, resolution) for each in differences)
    below = all(each.mean < -max(each.half_width, resolution) for each in differences)
    if better == "neither" or not (above or below):
        return ""
    return BETTER if above == (better == "higher") else WORSE
