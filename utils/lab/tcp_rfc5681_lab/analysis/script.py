# SPDX-License-Identifier: GPL-2.0-only
"""The measures of a user's own program, whose flows begin and end when they like."""

import math
import re
from dataclasses import dataclass
from typing import Any, Iterator, Mapping, Sequence

import numpy

from ..errors import UsageError
from ..experiments.script import Run, Script
from ..settings.script import argument
from ..storage.output import Output
from . import measures
from .distributions import Distribution
from .measurements import KEY, Measurements
from .measures import Measure
from .timelines import Timeline, Track

SIMULATION = "simulation"


@dataclass(frozen=True)
class Flow:
    """One direction of one connection."""

    index: int
    name: str
    start: float
    stop: float
    lesser: bool  # whether more data went the other way, as it does for requests


def flows_of(output: Output) -> list[Flow]:
    return [Flow(int(index), f"{sender} to {receiver}", float(start), float(stop), lesser == "1")
            for index, sender, receiver, start, stop, lesser in output.records("flow")]


def simulations(output: Output) -> dict[int, Output]:
    """Those of a run that had a connection, by their number among all."""
    texts = re.split(r"(?m)^simulation\n", output.stdout)[1:] if output.ok else []
    return {number: Output(0, text, "") for number, text in enumerate(texts, 1)
            if "\nflow\t" in text}


class ScriptResults(Measurements):
    """Where a program runs several simulations, their number is one more thing that varies."""

    def __init__(self, experiment: Script, outputs: Mapping[str, Output]) -> None:
        self.experiment, self._outputs = experiment, outputs
        self.numbers = sorted({number for _, output in self.outputs()
                               for number in simulations(output)}) or [1]
        axes, points = experiment.axes, experiment.points
        if self.numbers[1:]:
            name = SIMULATION + "_number" * (SIMULATION in points[0])
            axes += (argument(name, tuple(map(str, self.numbers))),)
            points = [{**point, name: str(number)} for point in points for number in self.numbers]
        super().__init__(experiment.names, axes, points, experiment.settings["first-seed"], False)
        self.watch = list(dict.fromkeys(experiment.settings["watch"]))
        self.largest: dict[str, float] = {}  # the payload of each TCP's largest segment
        self.warmup: float = experiment.settings["warmup"]
        for point, run, output in self._each():
            key: dict[str, Any] = dict(zip(KEY, (point, run.tcp.label, run.seed)))
            if isinstance(output, str):
                self.found["runs"].append({**key, "status": "failed", "error": output})
            else:
                self._add(key, output)

    def outputs(self, point: int | None = None,
                seed: int | None = None) -> Iterator[tuple[Run, Output]]:
        """Each run of the program, at one of the experiment's points."""
        for name, run in self.experiment.runs.items():
            if point in (None, run.point) and seed in (None, run.seed):
                try:
                    yield run, self._outputs[name]
                except KeyError:
                    raise UsageError(f"the folder has no run {name!r}, which its settings ask "
                                     "for. Rerun it into another folder") from None

    def _each(self, point: int | None = None,
              seed: int | None = None) -> Iterator[tuple[int, Run, Output | str]]:
        """Each simulation, or why it has no measures."""
        count = len(self.numbers)
        for run, output in self.outputs(None if point is None else point // count, seed):
            found = simulations(output)
            for place, number in enumerate(self.numbers, run.point * count):
                if point not in (None, place):
                    continue
                if number not in found:
                    yield place, run, output.error or "it opened no TCP connection"
                elif max(flow.stop for flow in flows_of(found[number])) <= self.warmup:
                    yield place, run, "all its flows ended before the --warmup did"
                else:
                    yield place, run, found[number]

    def timelines(self, point: int | None = None, seed: int | None = None) -> Iterator[Timeline]:
        for place, run, output in self._each(point, seed):
            if not isinstance(output, str):
                flows = flows_of(output)
                first = min(flows, key=lambda flow: flow.start)
                times = [float(row[0]) for row in output.records("sample", first.index)[:1]]
                yield Timeline(
                    place, run.tcp.label, run.seed, output, self.warmup,
                    max(flow.stop for flow in flows), 0,
                    [Track(flow.index, flow.index + 1, flow.name) for flow in flows],
                    begin=max((time for time in times if time <= first.start), default=0))

    def delays(self, timeline: Timeline) -> Mapping[Measure, Distribution]:
        times = self._completions(timeline.output, _main(flows_of(timeline.output)))
        return {measures.COMPLETION: Distribution((float(f"{time:.3g}"), 1) for time in times)}

    def _completions(self, output: Output, flows: Sequence[Flow]) -> list[float]:
        return measures.completion_times(output, [flow.index for flow in flows
                                                  if flow.start >= self.warmup])

    def _add(self, key: dict[str, Any], output: Output) -> None:
        flows = flows_of(output)
        self.largest[key["tcp"]] = max(self.largest.get(key["tcp"], 0), *(
            output.totals("total", flow.index)["largest"] for flow in flows))
        span = max(flow.stop for flow in flows) - max(self.warmup,
                                                      min(flow.start for flow in flows))
        self.found["runs"].append({**key, "status": "ok",
                                   **self._measure(output, flows, _main(flows), span),
                                   measures.JAIN.column: self._fairness(output, _main(flows))})
        for flow in flows:
            found = self._measure(output, [flow], [flow], span)
            self.found["flows"].append({
                **key, **found, "flow": flow.index + 1, "name": flow.name, "start_s": flow.start,
                "stop_s": flow.stop, "active_goodput_bps": found[measures.LOWEST_GOODPUT.column]})

    def _measure(self, output: Output, flows: Sequence[Flow], main: Sequence[Flow],
                 span: float) -> dict[str, float]:
        """Counts cover all the flows, and what judges a single flow covers the main ones."""
        totals = {flow: output.totals("total", flow.index) for flow in flows}

        def total(name: str) -> int:
            return round(sum(each[name] for each in totals.values()))

        times = self._completions(output, main)
        unfinished = sum(not output.records("completion", flow.index) for flow in main)
        active = {flow: time for flow in main
                  if (time := flow.stop - max(flow.start, self.warmup)) > 0}
        rtts = [int(row[2]) / 1e6 for flow in main for row in output.records("sample", flow.index)
                if row[2] != "0" and float(row[0]) > self.warmup]
        return {
            measures.GOODPUT.column: 8 * total("delivered") / span,
            measures.SENDING_RATE.column: 8 * total("sent") / span,
            measures.RETRANSMISSIONS.column: total("retransmissions"),
            measures.RETRANSMITTED.column: total("retransmissions") / (total("segments")
                                                                       or math.nan),
            measures.TIMEOUTS.column: total("timeouts"),
            measures.COMPLETION.column: float(numpy.mean(times)) if times else math.nan,
            measures.COMPLETION_P95.column:
                float(numpy.percentile(times, 95)) if times else math.nan,
            measures.LOWEST_GOODPUT.column: min((8 * totals[flow]["delivered"] / time
                                                 for flow, time in active.items()),
                                                default=math.nan),
            measures.MEAN_RTT.column: sum(rtts) / (len(rtts) or math.nan),
            measures.UNFINISHED.column: unfinished, "unfinished": unfinished,
            "completed": len(times), "aborted": total("aborted"), "segments": total("segments"),
            "reductions": total("reductions"),
            "buffer_limited": max((totals[flow]["buffer_limited"] / time
                                   for flow, time in active.items()), default=0)}

    def _fairness(self, output: Output, flows: Sequence[Flow]) -> float:
        """Jain's index over the time in which all the flows run, from their samples."""
        begin = max(self.warmup, *(flow.start for flow in flows))
        end = min(flow.stop for flow in flows)
        if end <= begin:
            return math.nan
        shares = []
        for flow in flows:
            times, sizes = numpy.array([(0, 0), *(row[:2] for row in output.records(
                "sample", flow.index))], dtype=float).T
            first, last = numpy.interp([begin, end], times.clip(flow.start, flow.stop),
                                       sizes.cumsum())
            shares.append(last - first)
        return measures.jain(shares)


def _main(flows: Sequence[Flow]) -> list[Flow]:
    return [flow for flow in flows if not flow.lesser]
