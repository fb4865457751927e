# SPDX-License-Identifier: GPL-2.0-only
"""The figures of an evaluation."""

import math
from typing import Mapping, Sequence

import numpy
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..analysis.measures import GOODPUT, QUEUE_DELAY_P95
from ..analysis.results import Results
from ..analysis.scorecard import WORSE, Criterion, Score
from . import style

# The delay axis is logarithmic, so it starts here, in milliseconds.
_LEAST_DELAY = 0.1


def trade_off(cases: Sequence[Results], names: Mapping[str, str]) -> Figure:
    """Goodput against delay: a small mark for each path, and a large one for their mean."""
    figure = style.figure(6, 3.6)
    axes = figure.subplots()
    entries = {}
    for number, (tcp, name) in enumerate(names.items()):
        points = []
        for results in cases:
            for point, (scenario, *_) in enumerate(results.experiment.scenarios):
                rate = scenario.mean_rate(scenario.bottleneck)
                delay = results.estimate(point, tcp, QUEUE_DELAY_P95)
                if rate and delay.exists:
                    points.append((max(delay.mean, _LEAST_DELAY),
                                   100 * results.values(point, tcp, GOODPUT).mean() / rate))
        if points:
            look = style.series(number) | {"linestyle": "none"}
            axes.plot(*zip(*points), mfc="none", alpha=0.8, **look)
            delays, shares = numpy.array(points).T
            entries[name], = axes.plot(numpy.exp(numpy.log(delays).mean()), shares.mean(), ms=10,
                                       mec="white", zorder=3, clip_on=False, **look)
    axes.set(xscale="log", xlabel=f"{QUEUE_DELAY_P95.label}: lower is better",
             ylabel="Goodput (% of the link's rate)", ylim=(0, max(103, axes.dataLim.y1 + 3)))
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    style.legend(figure, entries)
    return figure


def case(results: Results, criteria: Sequence[Criterion], scores: Sequence[Score],
         places: Sequence[str]) -> Figure:
    """A panel for each criterion, and in it a band for each point, shaded where it is marked."""
    names = results.names
    columns = len(criteria) if len(criteria) <= 3 else 2 if len(criteria) == 4 else 3
    rows = math.ceil(len(criteria) / columns)
    figure = style.figure(7.5, rows * (0.7 + min(20, len(places) * (0.1 + 0.09 * len(names)))))
    panels = list(figure.subplots(rows, columns, sharey=True, squeeze=False).flat)
    entries, shading = {}, {}
    for axes, criterion in zip(panels, criteria):
        top = 0.0
        for point in range(len(places)):
            for number, (tcp, name) in enumerate(names.items()):
                found = results.estimate(point, tcp, criterion.measure, criterion.of)
                if found.exists:
                    y = point + 0.75 * ((number + 0.5) / len(names) - 0.5)
                    entries[name] = style.interval(axes, y, found, style.series(number))
                    top = max(top, found.high)
            axes.axhline(point + 0.5, color="0.85", lw=0.6)
        for point in {each.point for each in scores
                      if each.criterion == criterion and each.mark == WORSE}:
            shading["worse than both"] = axes.axhspan(point - 0.5, point + 0.5, color="#fde3d3",
                                                      zorder=0, lw=0)
        axes.grid(axis="y", visible=False)
        axes.locator_params(axis="x", nbins=4)
        axes.set(xlabel=style.wrapped(criterion.label, 84 // columns), xlim=(0, 1.05 * top or 1))
    for unused in panels[len(criteria):]:
        unused.remove()
    panels[0].set_yticks(range(len(places)), [style.wrapped(place, 24) for place in places])
    panels[0].set_ylim(len(places) - 0.5, -0.5)
    style.legend(figure, {name: entries[name] for name in names.values() if name in entries}
                 | shading)
    return figure
