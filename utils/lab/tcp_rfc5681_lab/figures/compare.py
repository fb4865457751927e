# SPDX-License-Identifier: GPL-2.0-only
"""The figures that sum up the seeds of a comparison."""

import math
from typing import Sequence

import numpy
from matplotlib.figure import Figure

from ..analysis.intervals import Estimate
from ..analysis.measures import COMPLETION, GOODPUT, Measure, limits
from ..analysis.results import Results
from . import style

_MOST_NAMED_FLOWS = 12


def estimates(results: Results, shown: Sequence[Measure]) -> Figure:
    """A panel for each measure: the mean and interval of each TCP, over its single runs."""
    names = results.names
    rows = math.ceil(len(shown) / 3)
    figure = style.figure(7.5, rows * (0.75 + 0.3 * len(names)))
    panels = list(figure.subplots(rows, 3, sharey=True, squeeze=False).flat)
    for axes, measure in zip(panels, shown):
        top = 0.0
        for y, tcp in enumerate(names):
            if (estimate := results.estimate(0, tcp, measure)).exists:
                single = results.values(0, tcp, measure) * measure.scale
                axes.plot(single, [y + 0.27] * len(single), "|", color="0.45")
                style.interval(axes, y, estimate, style.series(y))
                top = max(top, estimate.high, single.max())
        axes.set(xlabel=measure.label, xlim=(-0.03 * (top or 1), 1.05 * (top or 1)))
    for unused in panels[len(shown):]:
        unused.remove()
    panels[0].set_yticks(range(len(names)), [style.wrapped(name, 24) for name in names.values()])
    panels[0].set_ylim(len(names) - 0.4, -0.5)
    return figure


def distributions(results: Results) -> Figure:
    """A cumulative distribution for each kind of delay, over all seeds."""
    kinds = results.distributions
    figure = style.figure(max(5, min(7.5, 3.75 * len(kinds))), 2.8)
    panels = figure.subplots(1, len(kinds), sharey=True, squeeze=False)[0]
    entries = {}
    for axes, (measure, found) in zip(panels, kinds.items()):
        lines = list(enumerate(results.names.items()))
        # TCPs that compete have one queue and one stream of datagrams between them.
        if len(results.experiment.scenarios[0][0].rows) > 1 and measure is not COMPLETION:
            lines = [(len(lines), (next(iter(found)), "the shared queue"))]
        for number, (tcp, name) in lines:
            if tcp in found:
                values, counts = numpy.array(found[tcp].pairs()).T
                entries[name], = axes.step(
                    numpy.append(values[0], values) * measure.scale,
                    numpy.append(0, 100 * counts.cumsum() / counts.sum()), where="post",
                    **style.line(number))
        axes.set(xlabel=measure.label, ylim=(0, 101))
        # Timeouts put a few transfers far out.
        if 0 < 30 * axes.dataLim.x0 < axes.dataLim.x1 and measure is COMPLETION:
            axes.set_xscale("log")
        else:
            axes.set_xlim(left=0)
    panels[0].set_ylabel("Cumulative share (%)")
    style.legend(figure, entries)
    return figure


def flows(results: Results) -> Figure:
    """The goodput of each flow while it runs: side by side if they are few, else by round trip."""
    figure = style.figure(7.5, 3)
    axes = figure.subplots()
    few = results.flows["flow"].max() <= _MOST_NAMED_FLOWS
    by_rtt = not few and results.flows["flow_rtt_s"].nunique() > 1
    entries = {}
    ticks: dict[int, dict[str, None]] = {}
    for number, (tcp, name) in enumerate(results.names.items()):
        scenario = results.experiment.scenario_of(0, tcp)
        points = []
        for flow, rows in results.rows("flows", 0, tcp).groupby("flow"):
            rtt = 1e3 * rows["flow_rtt_s"].iloc[0]
            ticks.setdefault(flow, {})[f"{rtt:g} ms"] = None
            found = Estimate.of(rows["active_goodput_bps"], limits(GOODPUT, scenario, 1),
                                GOODPUT.scale)
            shift = 0.6 * ((number + 0.5) / len(results.names) - 0.5)
            points.append((rtt * (1 + shift / 10) if by_rtt else flow + shift, found.mean,
                           found.mean - found.low, found.high - found.mean))
        if points:
            x, mean, *reach = numpy.array(points).T
            look = style.series(number) | {"linestyle": "none", "capsize": 2.5}
            entries[name] = axes.errorbar(x, mean, numpy.nan_to_num(reach) if few else None, **look)
    if few:
        axes.set_xticks(list(ticks), ["\n".join([str(n), *rtts]) for n, rtts in ticks.items()])
    axes.set(xlabel="Round trip (ms)" if by_rtt else "Flow" + ", and its round trip" * int(few),
             ylabel=GOODPUT.label, ylim=(0, None))
    style.legend(figure, entries)
    return figure
