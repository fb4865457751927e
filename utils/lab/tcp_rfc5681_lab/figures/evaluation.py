# SPDX-License-Identifier: GPL-2.0-only
"""The figures of an evaluation."""

import math
from dataclasses import astuple
from typing import Mapping, Sequence

import numpy
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..analysis.intervals import Estimate
from ..analysis.measures import GOODPUT, QUEUE_DELAY
from ..analysis.results import Results
from ..analysis.scorecard import WORSE, Criterion, Score
from . import style

# The delay axis is logarithmic, so it starts here, in milliseconds.
_LEAST_DELAY = 0.1
# Where the paths' rates differ more than so many times, goodput is drawn as a share of each.
_WIDEST_RATES = 30


def _paths(cases: Sequence[Results], tcps: Sequence[str]) -> style.Numbers:
    """By path and TCP, the delay and the goodput. The means must be over the same paths, so one on
    which a TCP failed is left out, unless that TCP failed on all."""
    paths = []
    for results in cases:
        for point, (scenario, *_) in enumerate(results.experiment.scenarios):
            if rate := scenario.mean_rate(scenario.bottleneck):
                paths.append([(results.estimate(point, tcp, QUEUE_DELAY).mean,
                               100 * results.values(point, tcp, GOODPUT).mean() / rate)
                              for tcp in tcps])
    found = numpy.array(paths).reshape(-1, len(tcps), 2)
    found[:, :, 0] = numpy.fmax(found[:, :, 0], _LEAST_DELAY)
    ran = numpy.isfinite(found[:, :, 1])
    return found[(ran == ran.any(axis=0)).all(axis=1)]


def trade_off(cases: Sequence[Results], names: Mapping[str, str]) -> Figure:
    """Goodput against delay: the mean over the paths, and beside it each path."""
    figure = style.figure(7.5, 3.2)
    means, each = figure.subplots(1, 2, sharey=True, width_ratios=[2, 3])
    paths = _paths(cases, list(names))
    entries = {}
    for path in paths:
        each.plot(*path[path[:, 0].argsort()].T, color="0.7", lw=0.7)
    for number, name in enumerate(names.values() if len(paths) else ()):
        # The candidates come first, and nothing may hide them.
        look = style.series(number) | {"linestyle": "none", "zorder": 3 + len(names) - number}
        delays, shares = paths[:, number].T
        each.plot(delays, shares, mec="white", mew=0.4, ms=5.5, **look)
        entries[name], = means.plot(numpy.exp(numpy.log(delays).mean()), shares.mean(), ms=9,
                                    mec="white", clip_on=False, **look)
    known = numpy.append(paths[:, :, 1], [90, 99])
    means.set(title="Mean over the paths", xlabel=QUEUE_DELAY.label,
              ylabel="Goodput (% of the link's rate)",
              xlim=(0, 1.15 * max(_LEAST_DELAY, means.dataLim.x1)),
              ylim=(max(0, numpy.nanmin(known) - 5), numpy.nanmax(known) + 1))
    each.set(title="Each path", xscale="log", xlabel=QUEUE_DELAY.label)
    each.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    each.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    each.xaxis.set_minor_formatter(NullFormatter())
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
    rates = [each.mean_rate(each.bottleneck) for each, *_ in results.experiment.scenarios]
    apart = 0 < _WIDEST_RATES * min(rates) < max(rates)
    for axes, criterion in zip(panels, criteria):
        top = 0.0
        share = apart and criterion.measure.unit == GOODPUT.unit
        label = f"{criterion.title} (% of the link's rate)" if share else criterion.label
        for point in range(len(places)):
            for number, (tcp, name) in enumerate(names.items()):
                found = results.estimate(point, tcp, criterion.measure, criterion.of)
                if share:
                    factor = 100 / (rates[point] * criterion.measure.scale)
                    found = Estimate(*(factor * value for value in astuple(found)))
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
        axes.set(xlabel=style.wrapped(label, 84 // columns), xlim=(0, 1.05 * top or 1))
    for unused in panels[len(criteria):]:
        unused.remove()
    panels[0].set_yticks(range(len(places)), [style.wrapped(place, 24) for place in places])
    panels[0].set_ylim(len(places) - 0.5, -0.5)
    style.legend(figure, {name: entries[name] for name in names.values() if name in entries}
                 | shading)
    return figure
