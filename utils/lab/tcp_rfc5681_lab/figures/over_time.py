# SPDX-License-Identifier: GPL-2.0-only
"""Figures with time on the x axis. What happens in the warm-up never sets a scale."""

from dataclasses import dataclass
from typing import Any, Mapping, Sequence

import numpy
import pandas
from matplotlib.figure import Figure

from ..analysis import series
from ..analysis.measurements import Measurements
from ..analysis.timelines import Timeline, Track
from . import style
from .style import Entries, Numbers

_MOST_FLOWS = 8
_MOST_OVERLAID = 3
GOODPUT, RTT, _QUEUE = "Goodput (Mb/s)", "RTT (ms)", "Queue (packets)"
SHARED_QUEUE = "the shared queue"
WATCHED = ("samples of the trace sources in each TCP's first flow. Times are in seconds, and rates "
           "in bits a second.")
# The label and scale of each column of series.csv and queues.csv.
_LABELS = {"goodput_bps": (GOODPUT, 1e-6), "rtt_s": (RTT, 1e3), "cwnd_bytes": ("cwnd (kB)", 1e-3),
           "ssthresh_bytes": ("ssthresh (kB)", 1e-3), "in_flight_bytes": ("In flight (kB)", 1e-3),
           "pacing_bps": ("Pacing rate (Mb/s)", 1e-6), "queue_packets": (_QUEUE, 1),
           "queue_delay_s": ("Queueing delay (ms)", 1e3), "drops": ("Drops", 1),
           "throughput_bps": ("Throughput (Mb/s)", 1e-6)}
_OF_FLOWS = series.FlowSample._fields + series.SenderSample._fields
# A sample should hold enough packets for its goodput to mean something.
_MOST_GOODPUT_POINTS = 80

# By name, a row of times and a row of values.
Lines = Mapping[str, Numbers]


@dataclass(frozen=True)
class Clock:
    warmup: float
    end: float
    warmup_known: bool = True
    begin: float = 0

    @classmethod
    def of(cls, timelines: Sequence[Timeline]) -> "Clock":
        return cls(min(each.warmup for each in timelines), max(each.end for each in timelines),
                   begin=min(each.begin for each in timelines))

    def finish(self, axes: Any, label: str, curves: Sequence[Numbers]) -> None:
        """Scales the panel to its curves."""
        ranges = [self._range(label, *curve) for curve in curves] + [(0, 0)]
        low, top = min(low for low, _ in ranges), max(top for _, top in ranges)
        if self.warmup:
            axes.axvspan(0, self.warmup, color="0.5", alpha=0.14, lw=0, zorder=0)
        axes.set(xlabel="Time (s)", ylabel=style.wrapped(label, 20), xlim=(self.begin, self.end),
                 ylim=(1.08 * low, 1.08 * top or 1))

    def _range(self, label: str, times: Numbers, values: Numbers) -> tuple[float, float]:
        counted = (times >= self.warmup) & numpy.isfinite(values)
        if not counted.any():
            return 0, 0
        times, values = times[counted], values[counted]
        # Slow start overshoots, and a filled hole may count much at once. Neither lasts long, so
        # what the curve does for most of the time sets the scale.
        if label == GOODPUT or not self.warmup_known:
            steady = numpy.interp(numpy.linspace(times[0], times[-1], 500), times, values)
            return 0, min(values.max(), 1.2 * numpy.percentile(steady, 95) or values.max())
        return values.min(), values.max()


def panel(axes: Any, label: str, lines: Lines, clock: Clock, names: Sequence[str]) -> Entries:
    """A line's place among `names` decides its look."""
    entries = {name: axes.plot(*curve, **style.line(names.index(name)))[0]
               for name, curve in lines.items()}
    clock.finish(axes, label, list(lines.values()))
    return entries


def panels(curves: Mapping[str, Lines], clock: Clock, first: Sequence[str] = ()) -> Figure:
    """A panel for each quantity, with a line for each name."""
    figure = style.figure(0.4 + 1.5 * len(curves))
    rows = figure.subplots(len(curves), sharex=True, squeeze=False)[:, 0]
    names = list(dict.fromkeys([*first, *(name for lines in curves.values() for name in lines)]))
    entries: Entries = {}
    for axes, (label, lines) in zip(rows, curves.items()):
        entries |= panel(axes, label, lines, clock, names)
    _one_time_axis(rows)
    figure.align_ylabels()
    style.legend(figure, {name: entries[name] for name in names if name in entries})
    return figure


def _one_time_axis(column: Sequence[Any]) -> None:
    for axes in column[:-1]:
        axes.set_xlabel("")


def sampled(measured: Measurements, point: int, seed: int | None = None) -> list[Timeline]:
    """By default on the first seed. Release 1.0 took no samples."""
    return [each for each in measured.timelines(point, seed or measured.first_seed)
            if each.output.records("sample")]


def columns(measured: Measurements, timelines: Sequence[Timeline]) -> list[str]:
    """Those that `lines_of` can draw."""
    queues = series.QueueSample._fields[1:] if timelines[0].bottleneck is not None else ()
    return [*_OF_FLOWS[1:], *queues, *measured.watch]


def label(column: str) -> str:
    return _LABELS[column][0] if column in _LABELS else column


def _by_time(timeline: Timeline, flows: Sequence[int], column: str) -> Any:
    """A column's samples, grouped by their time."""
    rows = [first + more for flow in flows for first, more in zip(
        series.of_flow(timeline.output, flow), series.of_sender(timeline.output, flow))]
    return pandas.DataFrame(rows, columns=_OF_FLOWS, dtype=float).groupby("time_s")[column]


def _goodput(timeline: Timeline, flows: Sequence[int]) -> Numbers:
    rates = _by_time(timeline, flows, "goodput_bps").sum()
    rates = rates[rates.index > timeline.begin]
    times = numpy.append(timeline.begin, rates.index)
    bits = numpy.append(0, (rates.to_numpy() * numpy.diff(times)).cumsum())
    step = max(1, -(-len(rates) // _MOST_GOODPUT_POINTS))
    edges = numpy.append(numpy.arange(0, max(1, len(times) - step), step), len(times) - 1)
    times, bits = times[edges], bits[edges]
    return numpy.array([(times[1:] + times[:-1]) / 2, numpy.diff(bits) / numpy.diff(times) / 1e6])


def _curve(timeline: Timeline, column: str) -> Numbers | None:
    """Goodput is the sum over a TCP's flows, and the rest of a flow's state is their mean. A
    watched value may be the number of a state, so it is the first flow's, in steps."""
    if column not in _LABELS:
        samples = series.watched(timeline.output, timeline.own[0]).get(column)
        if not samples:
            return None
        times, values = numpy.array(samples).T
        return numpy.array([times.repeat(2)[1:], values.repeat(2)[:-1]])
    if column == "goodput_bps":
        return _goodput(timeline, timeline.own)
    if column in _OF_FLOWS:
        means = _by_time(timeline, timeline.own, column).mean()
        return numpy.array([means.index, _LABELS[column][1] * means])
    if timeline.bottleneck is None:
        return None
    return numpy.array([(sample.time_s, _LABELS[column][1] * getattr(sample, column))
                        for sample in series.of_queue(timeline.output, timeline.bottleneck)]).T


def lines_of(measured: Measurements, timelines: Sequence[Timeline], column: str) -> Lines:
    shared = measured.together and column in series.QueueSample._fields
    return {SHARED_QUEUE if shared else measured.names[each.tcp]: curve
            for each in timelines if (curve := _curve(each, column)) is not None}


def overall(measured: Measurements, point: int = 0) -> Figure | None:
    """Each TCP's goodput, its mean RTT, and the bottleneck's queue or else its mean cwnd."""
    if not (timelines := sampled(measured, point)):
        return None
    last = "cwnd_bytes" if timelines[0].bottleneck is None else "queue_packets"
    curves = {label(column): lines for column in ("goodput_bps", "rtt_s", last)
              if (lines := lines_of(measured, timelines, column))}
    apart = not measured.together and len(timelines) > _MOST_OVERLAID
    found = curves, Clock.of(timelines), list(measured.names.values())
    return _grid(*found) if apart and style.fitting(3, 2) == 3 else panels(*found)


def watched(measured: Measurements) -> Figure | None:
    """The trace sources of --watch, at the first point."""
    timelines = sampled(measured, 0) if measured.watch else []
    curves = {name: lines for name in measured.watch
              if (lines := lines_of(measured, timelines, name))}
    return panels(curves, Clock.of(timelines), list(measured.names.values())) if curves else None


def _grid(curves: Mapping[str, Lines], clock: Clock, order: Sequence[str]) -> Figure:
    """A column for each quantity, and a row for each name."""
    names = list(curves[GOODPUT])
    figure = style.figure(0.4 + 1.25 * len(names))
    grid = figure.subplots(len(names), len(curves), sharex=True, sharey="col", squeeze=False)
    for row, name in zip(grid, names):
        for axes, (label, lines) in zip(row, curves.items()):
            axes.plot(*lines[name], **style.line(order.index(name)) | {"linestyle": "-"})
            clock.finish(axes, label, list(lines.values()))
        style.title(row[0], name)
    for column in grid.T:
        _one_time_axis(column)
    return figure


def flow_lines(measured: Measurements, timelines: Sequence[Timeline]) -> Lines:
    """The goodput of each flow of one simulation, which has a timeline for each of its TCPs."""
    def name(timeline: Timeline, track: Track) -> str:
        alike = [each for each in timeline.tracks
                 if (each.cross, each.name) == (track.cross, track.name)]
        own = f"{track.name} {alike.index(track) + 1}" if len(alike) > 1 else track.name
        return f"{measured.names[timeline.tcp]}, {own}" if measured.together and not track.cross \
            else own

    flows = {track.index: (name(each, track), each) for each in timelines for track in each.tracks}
    return {label: _goodput(each, [index]) for index, (label, each) in sorted(flows.items())}


def each_flow(measured: Measurements, point: int = 0) -> Figure | None:
    """A panel for each simulation, with the goodput of each flow, if there are a few."""
    timelines = sampled(measured, point)
    runs = [run for run in ([timelines] if measured.together else [[each] for each in timelines])
            if 1 < len({track.index for each in run for track in each.tracks}) <= _MOST_FLOWS]
    if not runs:
        return None
    found = [flow_lines(measured, run) for run in runs]
    names = list(dict.fromkeys(name for lines in found for name in lines))
    figure = style.figure(0.4 + 1.6 * len(runs))
    rows = figure.subplots(len(runs), sharex=True, squeeze=False)[:, 0]
    entries: Entries = {}
    for axes, run, lines in zip(rows, runs, found):
        entries |= panel(axes, GOODPUT, lines, Clock.of(timelines), names)
        if not measured.together:
            style.title(axes, measured.names[run[0].tcp])
    _one_scale(rows)
    _one_time_axis(rows)
    style.legend(figure, entries)
    return figure


def _one_scale(column: Sequence[Any]) -> None:
    top = max(axes.get_ylim()[1] for axes in column)
    for axes in column:
        axes.set_ylim(top=top)


def traced(measured: Measurements, point: int) -> list[Timeline]:
    """Those whose first flow reported every change of its window."""
    return [each for each in measured.timelines(point, measured.first_seed)
            if each.own and each.output.records("window", each.own[0])]


def window(axes: Any, timeline: Timeline) -> Entries:
    """cwnd and ssthresh of a TCP's first flow."""
    clock, mss = Clock.of([timeline]), timeline.segment_size
    trace = numpy.array(timeline.output.records("window", timeline.own[0]), float) / [1, mss, mss]
    time, cwnd, ssthresh = numpy.vstack([trace, [clock.end, *trace[-1, 1:]]]).T
    if not timeline.output.records("sample"):
        # Release 1.0 stored cwnd with its inflation, which never lasts long.
        steady = numpy.interp(numpy.linspace(clock.warmup, clock.end, 500), time, cwnd)
        cwnd[cwnd > 1.3 * numpy.percentile(steady, 90)] = numpy.nan
    # ssthresh has no meaningful value before the first loss.
    ssthresh[ssthresh > 10 * numpy.nanmax(cwnd)] = numpy.nan
    entries = {"cwnd": axes.step(time, cwnd, where="post", **style.line(0))[0],
               "ssthresh": axes.step(time, ssthresh, where="post", **style.line(1))[0]}
    clock.finish(axes, "Segments", [numpy.array([time, cwnd])])
    return entries | ({"warm-up": axes.patches[-1]} if clock.warmup else {})


def windows(measured: Measurements) -> Figure | None:
    """A row for each TCP: the window of its first flow, and if there is room all its goodput."""
    if not (timelines := traced(measured, 0)):
        return None
    columns = style.fitting(1 + bool(timelines[0].output.records("sample")), 2.5)
    figure = style.figure(0.4 + 1.15 * len(timelines))
    grid = figure.subplots(len(timelines), columns, sharex=True, squeeze=False)
    entries: Entries = {}
    for (first, *others), timeline in zip(grid, timelines):
        entries |= window(first, timeline)
        style.title(first, measured.names[timeline.tcp], columns)
        for axes in others:
            curve = _goodput(timeline, timeline.own)
            entries["goodput"], = axes.plot(*curve, **style.line(0) | {"color": style.GREEN})
            Clock.of(timelines).finish(axes, GOODPUT, [curve])
            axes.set_ylabel("Mb/s")
    for column in grid.T:
        _one_scale(column)
        _one_time_axis(column)
    style.legend(figure, entries)
    return figure
