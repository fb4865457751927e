# SPDX-License-Identifier: GPL-2.0-only
"""The figures that sum up the seeds of a comparison."""

from typing import Any, Sequence

import numpy
from matplotlib.figure import Figure

from ..analysis.intervals import Estimate
from ..analysis.measurements import Measurements
from ..analysis.measures import COMPLETION, GOODPUT, Measure
from . import style
from .style import Entries

_MOST_NAMED_FLOWS = 12


def estimate(axes: Any, measured: Measurements, point: int, measure: Measure) -> None:
    """The mean and interval of each TCP, over its single runs."""
    names, top = measured.names, 0.0
    for y, tcp in enumerate(names):
        if (found := measured.estimate(point, tcp, measure)).exists:
            single = measured.values(point, tcp, measure) * measure.scale
            axes.plot(single, [y + 0.27] * len(single), "|", color="0.45")
            style.interval(axes, y, found, style.series(y))
            top = max(top, found.high, single.max())
    axes.set(xlabel=measure.label, xlim=(-0.03 * (top or 1), 1.05 * (top or 1)),
             ylim=(len(names) - 0.4, -0.5))
    length = min(24, style.letters(0.4 * axes.figure.get_figwidth()))
    axes.set_yticks(range(len(names)), [style.wrapped(name, length) for name in names.values()])


def estimates(measured: Measurements, shown: Sequence[Measure]) -> Figure:
    columns = style.fitting(3, 2.4)
    # One below the other, the panels must still fit a page.
    height = 0.65 + 0.3 * len(measured.names) if columns > 1 else 0.5 + 0.22 * len(measured.names)
    figure, panels = style.sheet(len(shown), columns, height, sharey=True)
    for axes, measure in zip(panels, shown):
        estimate(axes, measured, 0, measure)
    return figure


def distribution(axes: Any, measured: Measurements, point: int, measure: Measure) -> Entries:
    """Cumulative, over all seeds."""
    found = measured.distributions(point)[measure]
    lines = list(enumerate(measured.names.items()))
    # TCPs that compete have one queue and one stream of datagrams between them.
    if measured.together and measure is not COMPLETION:
        lines = [(len(lines), (next(iter(found)), "the shared queue"))]
    entries = {}
    for number, (tcp, name) in lines:
        if tcp in found:
            values, counts = numpy.array(found[tcp].pairs()).T
            entries[name], = axes.step(
                numpy.append(values[0], values) * measure.scale,
                numpy.append(0, 100 * counts.cumsum() / counts.sum()), where="post",
                **style.line(number))
    axes.set(xlabel=measure.label, ylabel="Cumulative share (%)", ylim=(0, 101))
    # Timeouts put a few transfers far out.
    if 0 < 30 * axes.dataLim.x0 < axes.dataLim.x1 and measure is COMPLETION:
        axes.set_xscale("log")
    else:
        axes.set_xlim(left=0)
    return entries


def distributions(measured: Measurements) -> Figure | None:
    if not (kinds := measured.distributions(0)):
        return None
    figure, panels = style.sheet(len(kinds), style.fitting(len(kinds), 2.4), 2.5)
    entries: Entries = {}
    for axes, measure in zip(panels, kinds):
        entries |= distribution(axes, measured, 0, measure)
    style.legend(figure, entries)
    return figure


def by_flow(axes: Any, measured: Measurements, point: int) -> Entries:
    """The goodput of each flow while it runs: side by side if they are few, else by round trip."""
    few = measured.flows["flow"].max() <= min(_MOST_NAMED_FLOWS, 2 * axes.figure.get_figwidth())
    by_rtt = not few and measured.flows["flow_rtt_s"].nunique() > 1
    entries = {}
    ticks: dict[int, dict[str, None]] = {}
    for number, (tcp, name) in enumerate(measured.names.items()):
        points = []
        for flow, rows in measured.rows("flows", point, tcp).groupby("flow"):
            rtt = 1e3 * rows["flow_rtt_s"].iloc[0]
            ticks.setdefault(flow, {}).update({f"{rtt:g} ms": None} if rtt == rtt else {})
            found = Estimate.of(rows["active_goodput_bps"],
                                measured.limits(point, tcp, GOODPUT, ""), GOODPUT.scale)
            shift = 0.6 * ((number + 0.5) / len(measured.names) - 0.5)
            points.append((rtt * (1 + shift / 10) if by_rtt else flow + shift, found.mean,
                           found.mean - found.low, found.high - found.mean))
        if points:
            x, mean, *reach = numpy.array(points).T
            look = style.series(number) | {"linestyle": "none", "capsize": 2.5}
            entries[name] = axes.errorbar(x, mean, numpy.nan_to_num(reach) if few else None, **look)
    if few:
        axes.set_xticks(list(ticks), ["\n".join([str(n), *rtts]) for n, rtts in ticks.items()])
    with_rtts = bool(few) and any(ticks.values())
    axes.set(xlabel="Round trip (ms)" if by_rtt else "Flow" + ", and its round trip" * with_rtts,
             ylabel=GOODPUT.label, ylim=(0, None))
    return entries


def flows(measured: Measurements) -> Figure | None:
    if not measured.flows["flow"].max() > 1:
        return None
    figure = style.figure(2.7)
    style.legend(figure, by_flow(figure.subplots(), measured, 0))
    return figure
