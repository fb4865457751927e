# SPDX-License-Identifier: GPL-2.0-only
"""The figures of an evaluation."""

from dataclasses import astuple
from typing import Any, Mapping, Sequence

import numpy
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..analysis.intervals import Estimate
from ..analysis.judged import Judged
from ..analysis.measures import GOODPUT, QUEUE_DELAY
from ..analysis.scorecard import INCONCLUSIVE, STARVED, WORSE, Criterion
from . import style
from .style import Entries

# The delay axis is logarithmic, so it starts here, in milliseconds.
_LEAST_DELAY = 0.1
# Where the paths' rates differ more than so many times, goodput is drawn as a share of each.
_WIDEST_RATES = 30
_SHARE = "Goodput (% of the link's rate)"
# Of several candidates' marks, the last here is shown.
_SHADES: dict[str, dict[str, Any]] = {
    INCONCLUSIVE: {"facecolor": "0.93"}, WORSE: {"facecolor": "#fde3d3"},
    STARVED: {"facecolor": "#fde3d3", "hatch": "////", "edgecolor": "#e0a583"}}


def _paths(cases: Sequence[Judged]) -> style.Numbers:
    """By path and TCP, the delay and the goodput. The means must be over the same paths, so one on
    which a TCP failed is left out, unless that TCP failed on all."""
    tcps = cases[0].results.names
    found = numpy.array([
        [(results.estimate(point, tcp, QUEUE_DELAY).mean,
          100 * results.values(point, tcp, GOODPUT).mean() / path.mean_rate(path.bottleneck))
         for tcp in tcps]
        for results in (each.results for each in cases)
        for point, (path, *_) in enumerate(results.experiment.scenarios)])
    found[:, :, 0] = numpy.fmax(found[:, :, 0], _LEAST_DELAY)
    ran = numpy.isfinite(found[:, :, 1])
    return found[(ran == ran.any(axis=0)).all(axis=1)]


def _look(number: int, names: Mapping[str, str]) -> dict[str, Any]:
    """The candidates come first, and nothing may hide them."""
    return style.series(number) | {"linestyle": "none", "mec": "white",
                                   "zorder": 3 + len(names) - number}


def _share_axis(axes: Any, paths: style.Numbers) -> None:
    known = numpy.append(paths[:, :, 1], [90, 99])
    axes.set(xlabel=QUEUE_DELAY.label, ylabel=_SHARE,
             ylim=(max(0, numpy.nanmin(known) - 5), numpy.nanmax(known) + 1))


def mean_trade_off(axes: Any, cases: Sequence[Judged]) -> Entries:
    """Goodput against delay, as the mean over the paths."""
    paths, names = _paths(cases), cases[0].results.names
    entries = {}
    for number, name in enumerate(names.values() if len(paths) else ()):
        delays, shares = paths[:, number].T
        entries[name], = axes.plot(numpy.exp(numpy.log(delays).mean()), shares.mean(), ms=9,
                                   clip_on=False, **_look(number, names))
    _share_axis(axes, paths)
    axes.set_xlim(0, 1.15 * max(_LEAST_DELAY, axes.dataLim.x1))
    return entries


def each_trade_off(axes: Any, cases: Sequence[Judged]) -> Entries:
    """Goodput against delay, with a line through the TCPs on each path."""
    paths, names = _paths(cases), cases[0].results.names
    for path in paths:
        axes.plot(*path[path[:, 0].argsort()].T, "-", color="0.7", lw=0.7)
    entries = {name: axes.plot(*paths[:, number].T, mew=0.4, ms=5.5, **_look(number, names))[0]
               for number, name in enumerate(names.values())}
    _share_axis(axes, paths)
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    return entries


def trade_off(cases: Sequence[Judged]) -> Figure:
    columns = style.fitting(2, 2.6)
    figure, (means, each) = style.sheet(2, columns, 2.9, sharey=True)
    entries = mean_trade_off(means, cases)
    each_trade_off(each, cases)
    means.set_title("Mean over the paths")
    each.set(title="Each path", ylabel=_SHARE if columns == 1 else "")
    style.legend(figure, entries)
    return figure


def criterion(axes: Any, judged: Judged, shown: Criterion, columns: int = 1) -> Entries:
    """A band for each point, shaded where it is marked."""
    results, names, places = judged.results, judged.results.names, judged.places
    rates = [each.mean_rate(each.bottleneck) for each, *_ in results.experiment.scenarios]
    share = 0 < _WIDEST_RATES * min(rates) < max(rates) and shown.measure.unit == GOODPUT.unit
    entries, shading, top = {}, {}, 0.0
    for point in range(len(places)):
        for number, (tcp, name) in enumerate(names.items()):
            found = results.estimate(point, tcp, shown.measure, shown.of)
            if share:
                factor = 100 / (rates[point] * shown.measure.scale)
                found = Estimate(*(factor * value for value in astuple(found)))
            if found.exists:
                y = point + 0.75 * ((number + 0.5) / len(names) - 0.5)
                entries[name] = style.interval(axes, y, found, style.series(number))
                top = max(top, found.high)
        axes.axhline(point + 0.5, color="0.85", lw=0.6)
        marks = {each.mark for each in judged.scores
                 if (each.point, each.criterion) == (point, shown)}
        for mark in [each for each in _SHADES if each in marks][-1:]:
            shading[mark] = axes.axhspan(point - 0.5, point + 0.5, zorder=0, lw=0, **_SHADES[mark])
    axes.grid(axis="y", visible=False)
    axes.locator_params(axis="x", nbins=4)
    room = axes.figure.get_figwidth()
    label = f"{shown.title} (% of the link's rate)" if share else shown.label
    axes.set(xlabel=style.wrapped(label, style.letters((room - 1) / columns)),
             xlim=(0, 1.05 * top or 1), ylim=(len(places) - 0.5, -0.5))
    axes.set_yticks(range(len(places)), [style.wrapped(place, min(24, style.letters(0.3 * room)))
                                         for place in places])
    return {name: entries[name] for name in names.values() if name in entries} | shading


def case(judged: Judged) -> Figure:
    """A panel for each criterion."""
    count, names = len(judged.criteria), judged.results.names
    columns = style.fitting(2 if count == 4 else min(count, 3), 2.4)
    figure, panels = style.sheet(
        count, columns, 0.7 + min(20, len(judged.places) * (0.1 + 0.09 * len(names))), sharey=True)
    entries: Entries = {}
    for axes, shown in zip(panels, judged.criteria):
        entries |= criterion(axes, judged, shown, columns)
    style.legend(figure, {name: entries[name] for name in [*names.values(), *_SHADES]
                          if name in entries})
    return figure
