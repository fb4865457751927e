# SPDX-License-Identifier: GPL-2.0-only
"""The measures of every run of a comparison, as tables."""

import math
from collections import defaultdict
from typing import Any, Iterator, Mapping

import pandas

from ..errors import UsageError
from ..experiments.comparison import Comparison, Run
from ..storage.output import Output
from . import measures
from .distributions import Distribution
from .intervals import Estimate
from .measures import Measure

_KEY = ["point", "tcp", "seed"]
_MOST_REMARKS = 10


class Results:
    """The frames have a row for each TCP in each run; and within that for each of its flows, for
    each name of flows (cross traffic included), and for each link."""

    def __init__(self, experiment: Comparison, outputs: Mapping[str, Output],
                 prefix: str = "") -> None:
        self.experiment = experiment
        self.names = experiment.names
        self._outputs, self._prefix = outputs, prefix
        self._rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self.remarks: dict[str, None] = {}
        # By kind and TCP, over all seeds. A sweep has none.
        self.distributions: dict[Measure, dict[str, Distribution]] = defaultdict(dict)
        for run, output in self.outputs():
            for tcp in run.scenario.rows:
                self._add(run, tcp, output)
        self.runs = self._frame("runs", "status", *measures.COLUMNS)
        self.flows = self._frame(
            "flows", "flow", "flow_rtt_s", "goodput_bps", "retransmissions", "timeouts",
            "completion_s", "name", "start_s", "stop_s", "active_goodput_bps",
            "first_half_goodput_bps", "mean_rtt_s", "completed", "unfinished_transfers")
        self.groups = self._frame("groups", "name", *(each.column for each in measures.OF_GROUPS))
        self.links = self._frame("links", "name", *(each.column for each in measures.OF_LINKS))
        self._indexes = {
            name: getattr(self, name).groupby(["point", "tcp", *["name"] * (name in
                                              ("groups", "links"))]).indices
            for name in ("runs", "flows", "groups", "links")}

    def outputs(self) -> Iterator[tuple[Run, Output]]:
        """Reads the runs one at a time, since together they may not fit in memory."""
        for name in self.experiment.runs:
            yield self._read(name)

    def first_seed(self, point: int) -> list[tuple[Run, Output]]:
        """The runs that the figures over time show."""
        seed = self.experiment.settings["first-seed"]
        runs = [self._read(name) for name, run in self.experiment.runs.items()
                if (run.point, run.seed) == (point, seed)]
        return [(run, output) for run, output in runs if output.ok]

    def rows(self, frame: str, *key: object) -> pandas.DataFrame:
        """Those of one point and TCP; and for groups and links, of one name."""
        return getattr(self, frame).iloc[self._indexes[frame].get(key, [])]

    def values(self, point: int, tcp: str, measure: Measure, of: str = "") -> pandas.Series:
        """By seed. `of` names flows or a link, in the place of the TCP's flows and bottleneck."""
        rows = self.rows("runs", point, tcp) if not of else self.rows(
            "links" if measure in measures.OF_LINKS else "groups", point, tcp, of)
        return pandas.Series(rows[measure.column].to_numpy() if measure.column in rows
                             else math.nan, rows["seed"].to_numpy(), dtype=float)

    def estimate(self, point: int, tcp: str, measure: Measure, of: str = "") -> Estimate:
        return Estimate.of(self.values(point, tcp, measure, of),
                           self._limits(point, tcp, measure, of), measure.scale)

    def difference(self, point: int, tcp: str, baseline: str, measure: Measure,
                   of: str = "") -> Estimate:
        """The TCP less the baseline, paired by seed."""
        (low, high), (other_low, other_high) = (self._limits(point, each, measure, of)
                                                for each in (tcp, baseline))
        paired = self.values(point, tcp, measure, of) - self.values(point, baseline, measure, of)
        return Estimate.of(paired, (low - other_high, high - other_low), measure.scale)

    def _limits(self, point: int, tcp: str, measure: Measure, of: str) -> tuple[float, float]:
        scenario = self.experiment.scenario_of(point, tcp)
        flows = scenario.groups(tcp).get(of, scenario.measured) if of else scenario.measured
        return measures.limits(measure, scenario, len(flows))

    def _read(self, name: str) -> tuple[Run, Output]:
        try:
            return self.experiment.runs[name], self._outputs[self._prefix + name]
        except KeyError:
            raise UsageError(f"the folder has no run {self._prefix + name!r}, which its settings "
                             "ask for. Rerun it into another folder") from None

    def _frame(self, name: str, *columns: str) -> pandas.DataFrame:
        return pandas.DataFrame(self._rows.pop(name, []), columns=[*_KEY, *columns])

    def _add(self, run: Run, tcp: str, output: Output) -> None:
        scenario, rows = run.scenario, self._rows
        key: dict[str, Any] = dict(zip(_KEY, (run.point, tcp, run.seed)))
        if not output.ok:
            rows["runs"].append({**key, "status": "failed", "error": output.error})
            return
        for line in output.remarks[:_MOST_REMARKS - len(self.remarks)]:
            self.remarks[line] = None
        own = scenario.rows[tcp]
        links = {each: measures.of_link(output, scenario, each) for each in scenario.crossing}
        rows["runs"].append({**key, "status": "ok", **measures.of_flows(output, scenario, own),
                             **links[scenario.bottleneck],
                             measures.JAIN.column: measures.fairness(output, scenario.measured)})
        for number, index in enumerate(own, 1):
            flow, measured = scenario.flows[index], measures.of_flows(output, scenario, [index])
            rows["flows"].append({
                **key, **measured, "flow": number, "flow_rtt_s": flow.rtt, "name": flow.name,
                "start_s": flow.start, "stop_s": flow.stop or scenario.duration,
                "active_goodput_bps": measured[measures.LOWEST_GOODPUT.column]})
        rows["groups"] += [{**key, "name": name, **measures.of_flows(output, scenario, flows)}
                           for name, flows in scenario.groups(tcp).items()]
        rows["links"] += [{**key, "name": scenario.direction_name(each), **measured}
                          for each, measured in links.items() if measured]
        if not self.experiment.axes:
            self._add_distributions(run, tcp, output)

    def _add_distributions(self, run: Run, tcp: str, output: Output) -> None:
        scenario = run.scenario
        times = measures.completion_times(output, scenario.rows[tcp])
        for measure, found in (
                (measures.QUEUE_DELAY,
                 Distribution.of_bins(output.records("queue_delays", scenario.bottleneck))),
                (measures.COMPLETION, Distribution((float(f"{time:.3g}"), 1) for time in times)),
                (measures.DATAGRAM_DELAY,
                 Distribution.of_bins(row[1:] for row in output.records("delays")))):
            if found:
                self.distributions[measure].setdefault(tcp, Distribution()).add(found.pairs())
