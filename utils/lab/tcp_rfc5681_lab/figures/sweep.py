# SPDX-License-Identifier: GPL-2.0-only
"""The figures of a sweep."""

from typing import Any

import numpy
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from ..analysis import models
from ..analysis.measurements import Measurements
from ..analysis.measures import SENDING_RATE, Measure
from ..scenario.model import Scenario
from ..settings import units
from ..settings.axes import Axis
from . import style

_TITLES = {"loss": "Loss probability", "reorder": "Reordering probability", "rtt": "Round trip",
           "rate": "Bottleneck rate", "queue": "Queue limit", "mss": "Segment size (bytes)",
           "flows": "Flows of each TCP", "reverse": "Reverse flows", "aqm": "Queue discipline"}
_MODELS = {"Mathis": {"color": "black", "lw": 0.9}, "Padhye": {"color": "0.7", "lw": 3}}
_NO_MODEL = "model does not apply"
_MOST_PANELS = 40


def curve(axes: Any, measured: Measurements, measure: Measure, index: int) -> style.Entries:
    """The measure against the first option, at the second option's value of that index."""
    first = measured.axes[0]
    stride = len(measured.points) // len(first.values)
    x, ordered = _lay_out(axes, first)
    order = numpy.argsort(x)
    entries = {}
    for number, (tcp, name) in enumerate(measured.names.items()):
        found = [measured.estimate(stride * place + index, tcp, measure) for place in order]
        if not any(each.exists for each in found):
            continue
        mean, low, high = numpy.array([(each.mean, each.low, each.high) for each in found]).T
        look = style.series(number) | ({} if ordered else {"linestyle": "none"})
        shift = 0 if ordered else 0.08 * (number - (len(measured.names) - 1) / 2)
        entries[name] = axes.errorbar(x[order] + shift, mean,
                                      numpy.nan_to_num([mean - low, high - mean]), capsize=2.5,
                                      **look)
    axes.set_ylabel(measure.label)
    if measure is SENDING_RATE and (scenario := measured.modelled(index)):
        entries |= _overlay(axes, first, scenario)
    return entries


def scale_y(axes: Any, entries: style.Entries) -> None:
    """Once all the panels that share this axis are drawn."""
    if _NO_MODEL in entries and axes.dataLim.y0 > 0:
        _log_y(axes)
    else:
        axes.set_ylim(0, 1.04 * axes.get_ylim()[1])


def curves(measured: Measurements, measure: Measure) -> Figure:
    """A panel for each value of the options after the first."""
    second = measured.axes[1:]
    count = min(len(measured.points) // len(measured.axes[0].values), _MOST_PANELS)
    columns = style.fitting(min(count, 2), 3)
    figure, panels = style.sheet(count, columns, min(3.2, 0.75 * style.width()), sharey=True)
    entries: style.Entries = {}
    for index, axes in enumerate(panels):
        entries |= curve(axes, measured, measure, index)
        if second:
            style.title(axes, ", ".join(f"{axis.name} = {measured.points[index][axis.name]}"
                                        for axis in second), columns)
        if index % columns:
            axes.set_ylabel("")
    scale_y(panels[0], entries)
    style.legend(figure, entries)
    return figure


def numbers(axis: Axis) -> tuple[list[float], str] | None:
    """The axis as numbers with their unit, if it is a scale."""
    try:
        split = [units.split_quantity(label) for label in axis.labels]
    except ValueError:
        return None
    kind = units.innermost(axis.option.kind)
    if kind is units.PROBABILITY:
        return [100 * value for value in axis.values], "%"
    if isinstance(kind, units.Quantity) and all(unit != "x" for _, unit in split):
        values = [kind.parse(label) for label in axis.labels]
        unit, factor = kind.unit_for(min(value for value in values if value or not any(values)))
        return [value / factor for value in values], unit.replace("bps", "b/s")
    if len({unit for _, unit in split}) == 1:
        return [float(number) for number, _ in split], {
            "p": "packets", "bdp": "bandwidth-delay products"}.get(split[0][1], split[0][1])
    return None


def _lay_out(axes: Any, axis: Axis) -> tuple[style.Numbers, bool]:
    """Sets up the x axis. Returns where the values lie, and whether lines may join them."""
    title = axis.name if axis.is_attribute \
        else _TITLES.get(axis.name, axis.name.replace("-", " ").capitalize())
    scale = numbers(axis)
    if not scale:
        axes.set_xticks(range(len(axis.values)), [style.wrapped(each, 12) for each in axis.labels])
        axes.set(xlabel=style.plain(title), xlim=(-0.5, len(axis.values) - 0.5))
        return numpy.arange(len(axis.values), dtype=float), False
    x, unit = scale
    if min(x) > 0 and max(x) / min(x) >= 10:
        axes.set_xscale("log")
        axes.xaxis.set_minor_locator(NullLocator())
        if len(x) <= min(10, 2 * axes.figure.get_figwidth()):
            axes.set_xticks(x, [f"{value:g}" for value in x])
    axes.set_xlabel(style.plain(f"{title} ({unit})" if unit else title))
    return numpy.array(x), True


def _log_y(axes: Any) -> None:
    axes.set_yscale("log")
    low, high = axes.get_ylim()
    ticks = [step * 10.0**power for power in range(-6, 7) for step in (1, 2, 5)]
    ticks = [tick for tick in ticks if low <= tick <= high]
    if len(ticks) > 1:
        axes.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.yaxis.set_minor_locator(NullLocator())


def _overlay(axes: Any, axis: Axis, scenario: Scenario) -> dict[str, Any]:
    """Draws each model where it applies, and dots it where it does not."""
    losses = numpy.geomspace(min(loss for loss in axis.values if loss), max(axis.values), 60)
    predictions = [models.predict(scenario, loss) for loss in losses]
    handles = {}
    for name, look in _MODELS.items():
        y = numpy.array([each[name].sending_rate_bps for each in predictions]) * SENDING_RATE.scale
        applies = [each[name].applies for each in predictions]
        handles[f"{name} model"], = axes.plot(100 * losses, numpy.where(applies, y, numpy.nan),
                                              zorder=1.5, **look)
        dotted, = axes.plot(100 * losses, y, ":", color="0.4", lw=0.9, zorder=1)
    return handles | {_NO_MODEL: dotted}
