# SPDX-License-Identifier: GPL-2.0-only
"""The measurements of the lab's own scenarios."""

from typing import Any, Iterator, Mapping

import pandas

from ..errors import UsageError
from ..experiments.comparison import Comparison, Run
from ..scenario.model import Scenario
from ..storage.output import Output
from . import measures
from .distributions import Distribution
from .measurements import KEY, Measurements
from .measures import Measure
from .timelines import Timeline, Track

STARVED_BELOW = 0.05
_MOST_REMARKS = 10


class ScenarioRuns(Measurements):
    def __init__(self, experiment: Comparison, outputs: Mapping[str, Output],
                 prefix: str = "") -> None:
        super().__init__(experiment.names, experiment.axes, experiment.points,
                         experiment.settings["first-seed"],
                         together=len(experiment.scenarios[0][0].rows) > 1)
        self.experiment = experiment
        self.watch = list(dict.fromkeys(experiment.settings["watch"]))
        self._outputs, self._prefix = outputs, prefix
        self.remarks: dict[str, None] = {}
        for run, output in self.outputs():
            for tcp in run.scenario.rows:
                self._add(run, tcp, output)

    def outputs(self, point: int | None = None,
                seed: int | None = None) -> Iterator[tuple[Run, Output]]:
        """Reads the runs one at a time, since together they may not fit in memory."""
        for name, run in self.experiment.runs.items():
            if point in (None, run.point) and seed in (None, run.seed):
                try:
                    yield run, self._outputs[self._prefix + name]
                except KeyError:
                    raise UsageError(f"the folder has no run {self._prefix + name!r}, which its "
                                     "settings ask for. Rerun it into another folder") from None

    def timelines(self, point: int | None = None, seed: int | None = None) -> Iterator[Timeline]:
        for run, output in self.outputs(point, seed):
            scenario, flows = run.scenario, run.scenario.flows
            cross = [index for index, flow in enumerate(flows) if not flow.row]
            for tcp, own in scenario.rows.items() if output.ok else ():
                yield Timeline(
                    run.point, tcp, run.seed, output, scenario.warmup, scenario.duration,
                    scenario.segment_size(flows[own[0]].tcp),
                    [Track(index, number, flows[index].name, indexes is cross)
                     for indexes in (own, cross) for number, index in enumerate(indexes, 1)],
                    {scenario.direction_name(each): each for each in scenario.crossing},
                    scenario.bottleneck)

    def delays(self, timeline: Timeline) -> Mapping[Measure, Distribution]:
        output = timeline.output
        times = measures.completion_times(output, timeline.own)
        return {
            measures.QUEUE_DELAY:
                Distribution.of_bins(output.records("queue_delays", timeline.bottleneck)),
            measures.COMPLETION: Distribution((float(f"{time:.3g}"), 1) for time in times),
            measures.DATAGRAM_DELAY:
                Distribution.of_bins(row[1:] for row in output.records("delays"))}

    def limits(self, point: int, tcp: str, measure: Measure, of: str) -> tuple[float, float]:
        scenario = self.experiment.scenario_of(point, tcp)
        flows = scenario.groups(tcp).get(of, scenario.measured) if of else scenario.measured
        return measures.limits(measure, scenario, len(flows))

    def modelled(self, point: int) -> Scenario | None:
        scenario = self.experiment.scenarios[point][0]
        axis = self.axes[0]
        fits = (axis.name == "loss" and sum(loss > 0 for loss in axis.values) > 1
                and not scenario.settings["flow"] and len(scenario.links) == 1
                and all(scenario.flows[index].workload == "bulk" for index in scenario.measured))
        return scenario if fits else None

    def starved(self, point: int, tcp: str, name: str) -> list[int]:
        """The seeds on which a bulk flow of that name got next to nothing, beside the other flows
        on its links. Losses of its own would explain that, so a flow that has them is left out."""
        scenario = self.experiment.scenario_of(point, tcp)
        flow = scenario.flows[scenario.groups(tcp)[name][0]]
        if flow.workload != "bulk" or flow.loss or len(scenario.flows) == 1:
            return []
        lowest = self.values(point, tcp, measures.LOWEST_GOODPUT, name)
        equal = pandas.concat([
            self.values(point, tcp, measures.UTILISATION, scenario.direction_name(way))
            * scenario.mean_rate(way) / len(scenario.crossing[way]) for way in flow.path], axis=1)
        return list(lowest.index[lowest < STARVED_BELOW * equal.min(axis=1).reindex(lowest.index)])

    def _add(self, run: Run, tcp: str, output: Output) -> None:
        scenario, rows = run.scenario, self.found
        key: dict[str, Any] = dict(zip(KEY, (run.point, tcp, run.seed)))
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
