# SPDX-License-Identifier: GPL-2.0-only
"""The measures of every run of one comparison or sweep, as tables, whatever ran them."""

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from functools import cached_property
from typing import Any, Iterator, Mapping, Sequence

import pandas

from ..scenario.model import Scenario
from ..settings.axes import Axis
from . import measures
from .distributions import Distribution
from .intervals import Estimate
from .measures import Measure
from .timelines import Timeline

KEY = ["point", "tcp", "seed"]
_COLUMNS = {
    "runs": ["status", *measures.COLUMNS],
    "flows": ["flow", "flow_rtt_s", "goodput_bps", "retransmissions", "timeouts", "completion_s",
              "name", "start_s", "stop_s", "active_goodput_bps", "first_half_goodput_bps",
              "mean_rtt_s", "completed", "unfinished_transfers"],
    "groups": ["name", *(each.column for each in measures.OF_GROUPS)],
    "links": ["name", *(each.column for each in measures.OF_LINKS)],
}


class Measurements(ABC):
    """The frames have a row for each TCP in each run; and within that for each of its flows, for
    each name of flows (cross traffic included), and for each link. A subclass fills `found` with
    those rows while it is constructed."""

    def __init__(self, names: Mapping[str, str], axes: Sequence[Axis],
                 points: Sequence[Mapping[str, str]], first_seed: int, together: bool) -> None:
        self.names = names  # what tables and figures call each TCP
        self.axes = axes
        self.points = points  # the label of each varied value
        self.first_seed = first_seed
        self.together = together  # whether the TCPs competed
        self.watch: Sequence[str] = ()  # the trace sources that were watched
        self.found: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self._distributions: dict[int, dict[Measure, dict[str, Distribution]]] = {}
        self._indexes: dict[str, Any] = {}

    @abstractmethod
    def timelines(self, point: int | None = None, seed: int | None = None) -> Iterator[Timeline]:
        """Of the runs that did not fail. Together they may not fit in memory."""

    @abstractmethod
    def delays(self, timeline: Timeline) -> Mapping[Measure, Distribution]:
        """The distribution of each kind of delay in one run."""

    def limits(self, point: int, tcp: str, measure: Measure, of: str) -> tuple[float, float]:
        """The least and the most that the measure can be."""
        return 0, 1 if measure is measures.JAIN or measure.unit == "%" else math.inf

    def modelled(self, point: int) -> Scenario | None:
        """The scenario, if this is a sweep that the models of Reno under loss describe."""
        return None

    @cached_property
    def runs(self) -> pandas.DataFrame:
        return self._frame("runs")

    @cached_property
    def flows(self) -> pandas.DataFrame:
        return self._frame("flows")

    @cached_property
    def groups(self) -> pandas.DataFrame:
        return self._frame("groups")

    @cached_property
    def links(self) -> pandas.DataFrame:
        return self._frame("links")

    def rows(self, frame: str, *key: object) -> pandas.DataFrame:
        """Those of one point and TCP; and for groups and links, of one name."""
        whole = getattr(self, frame)
        if frame not in self._indexes:
            self._indexes[frame] = whole.groupby(["point", "tcp", "name"][:len(key)]).indices
        return whole.iloc[self._indexes[frame].get(key, [])]

    def values(self, point: int, tcp: str, measure: Measure, of: str = "") -> pandas.Series:
        """By seed. `of` names flows or a link, in the place of the TCP's flows and bottleneck."""
        rows = self.rows("runs", point, tcp) if not of else self.rows(
            "links" if measure in measures.OF_LINKS else "groups", point, tcp, of)
        return pandas.Series(rows[measure.column].to_numpy() if measure.column in rows
                             else math.nan, rows["seed"].to_numpy(), dtype=float)

    def estimate(self, point: int, tcp: str, measure: Measure, of: str = "") -> Estimate:
        return Estimate.of(self.values(point, tcp, measure, of),
                           self.limits(point, tcp, measure, of), measure.scale)

    def difference(self, point: int, tcp: str, baseline: str, measure: Measure,
                   of: str = "") -> Estimate:
        """The TCP less the baseline, paired by seed."""
        (low, high), (other_low, other_high) = (self.limits(point, each, measure, of)
                                                for each in (tcp, baseline))
        paired = self.values(point, tcp, measure, of) - self.values(point, baseline, measure, of)
        return Estimate.of(paired, (low - other_high, high - other_low), measure.scale)

    def distributions(self, point: int) -> dict[Measure, dict[str, Distribution]]:
        """By kind of delay and TCP, over all seeds."""
        if point not in self._distributions:
            kinds = self._distributions[point] = {}
            for timeline in self.timelines(point):
                for measure, found in self.delays(timeline).items():
                    if found:
                        kinds.setdefault(measure, {}).setdefault(
                            timeline.tcp, Distribution()).add(found.pairs())
        return self._distributions[point]

    def _frame(self, name: str) -> pandas.DataFrame:
        return pandas.DataFrame(self.found.pop(name, []), columns=[*KEY, *_COLUMNS[name]])
