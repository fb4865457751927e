# SPDX-License-Identifier: GPL-2.0-only
"""One case of an evaluation, with its results and scores."""

from dataclasses import dataclass
from typing import Mapping, Sequence

from ..experiments.evaluation import Evaluation
from ..scenario.model import Scenario
from ..settings.cases import Case
from ..storage.output import Output
from . import scorecard
from .scenarios import ScenarioRuns
from .scorecard import INCONCLUSIVE, Criterion, Score


@dataclass(frozen=True)
class Judged:
    case: Case
    results: ScenarioRuns
    criteria: Sequence[Criterion]
    scores: Sequence[Score]

    @classmethod
    def of(cls, experiment: Evaluation, case: Case, outputs: Mapping[str, Output]) -> "Judged":
        results = ScenarioRuns(experiment.comparisons[case.name], outputs, f"{case.name}/")
        return cls(case, results, scorecard.criteria(case), list(scorecard.scores(
            case, results, experiment.candidates, experiment.baselines)))

    @property
    def section(self) -> str:
        return self.case.about["section"]

    @property
    def places(self) -> list[str]:
        return [", ".join(value if key == "path" else f"{key} {value}"
                          for key, value in point.items()) or "the scenario"
                for point in self.results.points]

    def undecided(self, most_seeds: int) -> set[int]:
        """The points at which so many seeds could decide a mark."""
        return {each.point for each in self.scores if each.mark == INCONCLUSIVE
                and each.seeds < most_seeds and each.verdict(most_seeds) != INCONCLUSIVE}


def for_overview(cases: Sequence[Judged]) -> list[Judged]:
    """Goodput as a share of the link's rate means something only where the TCP's bulk flows have
    one link to themselves. Beside other traffic, more of it would be no gain."""
    def alone(scenario: Scenario) -> bool:
        return len(scenario.crossing) == 1 and scenario.mean_rate(scenario.bottleneck) > 0 and all(
            flow.row and flow.workload == "bulk" for flow in scenario.flows)

    fitting = [each for each in cases
               if all(alone(point[0]) for point in each.results.experiment.scenarios)]
    return [each for each in fitting if each.case.about.get("overview")] or fitting
