# SPDX-License-Identifier: GPL-2.0-only
"""Figures with time on the x axis. What happens in the warm-up never sets a scale."""

from dataclasses import dataclass
from typing import Any, Mapping, Sequence

import numpy
import pandas
from matplotlib.figure import Figure

from ..analysis import series
from ..analysis.results import Results
from ..scenario.model import Scenario
from ..storage.output import Output
from . import style
from .style import Numbers

_MOST_FLOWS = 8
_MOST_OVERLAID = 3
GOODPUT, RTT, _QUEUE = "Goodput (Mb/s)", "RTT (ms)", "Queue (packets)"
# A sample should hold enough packets for its goodput to mean something.
_MOST_GOODPUT_POINTS = 80


@dataclass(frozen=True)
class Clock:
    warmup: float
    end: float
    warmup_known: bool = True

    def finish(self, axes: Any, label: str, curves: Sequence[Numbers]) -> None:
        """Scales the panel to its curves, each with a row of times and a row of values."""
        top = max((self._top(label, *curve) for curve in curves), default=0)
        if self.warmup:
            axes.axvspan(0, self.warmup, color="0.93", zorder=0)
        axes.set(ylabel=label, xlim=(0, self.end), ylim=(0, 1.08 * top or 1))

    def _top(self, label: str, times: Numbers, values: Numbers) -> float:
        counted = (times >= self.warmup) & numpy.isfinite(values)
        if not counted.any():
            return 0
        times, values = times[counted], values[counted]
        # A receiver reads much at once when a hole is filled, and slow start overshoots. Neither
        # lasts long, so what the curve does for most of the time sets the scale.
        if label == GOODPUT or not self.warmup_known:
            steady = numpy.interp(numpy.linspace(times[0], times[-1], 500), times, values)
            return min(values.max(), 1.2 * numpy.percentile(steady, 95) or values.max())
        return values.max()


def panels(curves: Mapping[str, Mapping[str, Numbers]], clock: Clock) -> Figure:
    """A panel for each quantity, with a line for each name."""
    figure = style.figure(7.5, 0.4 + 1.55 * len(curves))
    rows = figure.subplots(len(curves), sharex=True, squeeze=False)[:, 0]
    names = list(dict.fromkeys(name for lines in curves.values() for name in lines))
    entries = {}
    for axes, (label, lines) in zip(rows, curves.items()):
        for name, curve in lines.items():
            entries[name], = axes.plot(*curve, **style.line(names.index(name)))
        clock.finish(axes, label, list(lines.values()))
    rows[-1].set_xlabel("Time (s)")
    figure.align_ylabels()
    style.legend(figure, {name: entries[name] for name in names})
    return figure


def _clock(results: Results, point: int) -> Clock:
    scenario = results.experiment.scenarios[point][0]
    return Clock(scenario.warmup, scenario.duration)


def _samples(output: Output, flows: Sequence[int]) -> Numbers:
    """By flow, sample and field."""
    return numpy.array([list(series.of_flow(output, flow)) for flow in flows])


def _goodput(output: Output, flows: Sequence[int]) -> Numbers:
    samples = _samples(output, flows)
    times = numpy.append(0, samples[0, :, 0])
    bits = numpy.append(0, (samples[:, :, 1].sum(axis=0) * numpy.diff(times)).cumsum())
    step = -(-len(samples[0]) // _MOST_GOODPUT_POINTS)
    edges = numpy.append(numpy.arange(0, max(1, len(times) - step), step), len(times) - 1)
    times, bits = times[edges], bits[edges]
    return numpy.array([(times[1:] + times[:-1]) / 2, numpy.diff(bits) / numpy.diff(times) / 1e6])


def _rtt(output: Output, flows: Sequence[int]) -> Numbers:
    samples = _samples(output, flows)
    return numpy.array([samples[0, :, 0], 1e3 * pandas.DataFrame(samples[:, :, 2]).mean()])


def _sampled(results: Results, point: int) -> list[tuple[str, Scenario, list[int], Output]]:
    """Each TCP's name and flows on the first seed. Release 1.0 took no samples."""
    return [(results.names[tcp], run.scenario, flows, output)
            for run, output in results.first_seed(point) if output.records("sample")
            for tcp, flows in run.scenario.rows.items()]


def overall(results: Results, point: int = 0) -> Figure | None:
    """Each TCP's goodput, its mean RTT, and the bottleneck's queue."""
    curves: dict[str, dict[str, Numbers]] = {GOODPUT: {}, RTT: {}, _QUEUE: {}}
    for name, scenario, flows, output in _sampled(results, point):
        curves[GOODPUT][name] = _goodput(output, flows)
        curves[RTT][name] = _rtt(output, flows)
        curves[_QUEUE][name if len(scenario.rows) == 1 else "the shared queue"] = numpy.array(
            list(series.of_queue(output, scenario.bottleneck))).T[:2]
    if not curves[GOODPUT]:
        return None
    apart = len(curves[_QUEUE]) > _MOST_OVERLAID
    return (_grid if apart else panels)(curves, _clock(results, point))


def _grid(curves: Mapping[str, Mapping[str, Numbers]], clock: Clock) -> Figure:
    """A column for each quantity, and a row for each name."""
    names = list(curves[GOODPUT])
    figure = style.figure(7.5, 0.4 + 1.25 * len(names))
    grid = figure.subplots(len(names), len(curves), sharex=True, sharey="col", squeeze=False)
    for number, (row, name) in enumerate(zip(grid, names)):
        for axes, (label, lines) in zip(row, curves.items()):
            axes.plot(*lines[name], color=style.series(number)["color"], lw=0.9)
            clock.finish(axes, label, list(lines.values()))
        _name(row[0], name)
    for axes in grid[-1]:
        axes.set_xlabel("Time (s)")
    return figure


def each_flow(results: Results, point: int = 0) -> Figure | None:
    """A panel for each simulation, with the goodput of each flow, if there are a few."""
    runs = [(run.scenario, output) for run, output in results.first_seed(point)
            if output.records("sample") and 1 < len(run.scenario.flows) <= _MOST_FLOWS]
    if not runs:
        return None
    figure = style.figure(7.5, 0.4 + 1.6 * len(runs))
    rows = figure.subplots(len(runs), sharex=True, sharey=True, squeeze=False)[:, 0]
    entries: dict[str, Any] = {}
    drawn = []
    for axes, (scenario, output) in zip(rows, runs):
        for index in range(len(scenario.flows)):
            name = _flow_name(scenario, index, results.names)
            drawn.append(_goodput(output, [index]))
            look = style.line([*entries, name].index(name))
            entries[name], = axes.plot(*drawn[-1], **look)
        if len(scenario.rows) == 1:
            _name(axes, results.names[next(iter(scenario.rows))])
    for axes in rows:
        _clock(results, point).finish(axes, GOODPUT, drawn)
    rows[-1].set_xlabel("Time (s)")
    style.legend(figure, entries)
    return figure


def _flow_name(scenario: Scenario, index: int, names: Mapping[str, str]) -> str:
    flow = scenario.flows[index]
    alike = [i for i, each in enumerate(scenario.flows)
             if (each.row, each.name) == (flow.row, flow.name)]
    name = f"{flow.name} {alike.index(index) + 1}" if len(alike) > 1 else flow.name
    return f"{names[flow.row]}, {name}" if flow.row and len(scenario.rows) > 1 else name


def _name(axes: Any, text: str) -> None:
    axes.set_title(style.wrapped(text, 60), loc="left", fontweight="bold", fontsize=9, pad=3)


def windows(results: Results) -> Figure | None:
    """A row for each TCP: the window of its first flow, beside the goodput of all its flows."""
    found = [(tcp, run.scenario, flows, output) for run, output in results.first_seed(0)
             for tcp, flows in run.scenario.rows.items() if output.records("window", flows[0])]
    if not found:
        return None
    clock, sampled = _clock(results, 0), bool(found[0][3].records("sample"))
    figure = style.figure(7.5, 0.4 + 1.15 * len(found))
    grid = figure.subplots(len(found), 1 + sampled, sharex=True, sharey="col", squeeze=False)
    curves: tuple[list[Numbers], list[Numbers]] = [], []
    entries = {}
    for row, (tcp, scenario, flows, output) in zip(grid, found):
        mss = scenario.segment_size(scenario.flows[flows[0]].tcp)
        trace = numpy.array(output.records("window", flows[0]), dtype=float) / [1, mss, mss]
        time, cwnd, ssthresh = numpy.vstack([trace, [clock.end, *trace[-1, 1:]]]).T
        if not sampled:
            # Release 1.0 stored cwnd with its inflation, which never lasts long.
            steady = numpy.interp(numpy.linspace(clock.warmup, clock.end, 500), time, cwnd)
            cwnd[cwnd > 1.3 * numpy.percentile(steady, 90)] = numpy.nan
        # ssthresh has no meaningful value before the first loss.
        ssthresh[ssthresh > 10 * numpy.nanmax(cwnd)] = numpy.nan
        entries["cwnd"], = row[0].step(time, cwnd, where="post", color=style.BLUE, lw=1)
        entries["ssthresh"], = row[0].step(time, ssthresh, "--", where="post", lw=0.9,
                                           color=style.VERMILION)
        curves[0].append(numpy.array([time, cwnd]))
        _name(row[0], results.names[tcp])
        if sampled:
            curves[1].append(_goodput(output, flows))
            entries["goodput"], = row[1].plot(*curves[1][-1], color=style.GREEN, lw=1)
    for column, label, lines in zip(grid.T, ("Segments", GOODPUT), curves):
        for axes in column:
            clock.finish(axes, label, lines)
            axes.set_ylabel("Mb/s" if label == GOODPUT else label)
        column[-1].set_xlabel("Time (s)")
    if clock.warmup:
        entries["warm-up"] = grid[0, 0].patches[0]
    style.legend(figure, entries)
    return figure
