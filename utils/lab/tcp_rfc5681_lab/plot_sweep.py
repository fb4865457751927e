# SPDX-License-Identifier: GPL-2.0-only
"""The figures of a sweep."""

import math
from typing import Any, Sequence

import numpy
import pandas
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from . import models, style, units
from .axes import Axis
from .measures import GOODPUT, Measure
from .scenario import Scenario

_TITLES = {"loss": "Loss probability", "reorder": "Reordering probability", "rtt": "Round trip",
           "rate": "Bottleneck rate", "queue": "Queue limit", "mss": "Segment size (bytes)",
           "flows": "Flows of each TCP", "reverse": "Reverse flows", "aqm": "Queue discipline"}
_MODELS = {"Mathis": {"color": "black", "lw": 0.9}, "Padhye": {"color": "0.7", "lw": 3}}


def has_models(axis: Axis, scenario: Scenario) -> bool:
    return (axis.option.name == "loss" and scenario.settings["workload"] == "bulk"
            and sum(loss > 0 for loss in axis.values) > 1)


def curves(summary: pandas.DataFrame, axes_: Sequence[Axis], scenarios: Sequence[Scenario],
           measure: Measure) -> Figure:
    """The measure against the first option, with a panel for each value of the second."""
    first, *second = axes_
    count = len(second[0].values) if second else 1
    columns = min(count, 2)
    rows = math.ceil(count / columns)
    figure = style.figure(7.5 if second else 5.5, 0.6 + 3 * rows)
    panels = list(figure.subplots(rows, columns, sharey=True, squeeze=False).flat)
    modelled = measure is GOODPUT and any(has_models(first, scenario) for scenario in scenarios)
    handles = {}
    for index, axes in enumerate(panels[:count]):
        x, ordered = _lay_out(axes, first)
        order = numpy.argsort(x)
        in_panel = summary[summary["point"] % count == index]
        for number, (tcp, line) in enumerate(in_panel.groupby("tcp", sort=False)):
            mean, margin = (line[column].to_numpy()[order] * measure.scale
                            for column in (measure.column, measure.interval))
            if numpy.isnan(mean).all():
                continue
            look = style.series(number) | ({} if ordered else {"linestyle": "none"})
            shift = 0 if ordered else 0.08 * (number - (in_panel["tcp"].nunique() - 1) / 2)
            handles[tcp] = axes.errorbar(x[order] + shift, mean, numpy.nan_to_num(margin),
                                         capsize=2.5, label=style.plain(tcp), **look)
        if modelled and has_models(first, scenarios[index]):
            handles |= _overlay(axes, first, scenarios[index])
        if second:
            axes.set_title(style.plain(f"{second[0].option.name} = {second[0].labels[index]}"))
        axes.set_ylabel(measure.label if index % columns == 0 else "")
    for unused in panels[count:]:
        unused.remove()
    if modelled and (summary[measure.column].dropna() > 0).all():
        _log_y(panels[0])
    else:
        panels[0].set_ylim(0, 1.04 * panels[0].get_ylim()[1])
    height = 0.06 + 0.19 * math.ceil(len(handles) / 3)
    figure.get_layout_engine().set(rect=(0, 0, 1, 1 - height / figure.get_figheight()))
    figure.legend(handles=list(handles.values()), loc="upper center", ncol=3, handlelength=3,
                  borderaxespad=0)
    return figure


def numbers(axis: Axis) -> tuple[list[float], str] | None:
    """The axis as numbers with their unit, if it is a scale."""
    try:
        split = [units.split_quantity(label) for label in axis.labels]
    except ValueError:
        return None
    kind: Any = getattr(axis.option.kind, "kind", axis.option.kind)
    if kind is units.PROBABILITY:
        return [100 * value for value in axis.values], "%"
    if isinstance(kind, units.Quantity):
        values = [kind.parse(label) for label in axis.labels]
        unit, factor = kind.unit_for(min(value for value in values if value or len(values) == 1))
        return [value / factor for value in values], unit.replace("bps", "b/s")
    if len({unit for _, unit in split}) == 1:
        return [float(number) for number, _ in split], {
            "p": "packets", "bdp": "bandwidth-delay products"}.get(split[0][1], split[0][1])
    return None


def _lay_out(axes: Any, axis: Axis) -> tuple[style.Numbers, bool]:
    """Sets up the x axis. Returns where the values lie, and whether lines may join them."""
    title = _TITLES.get(axis.option.name, axis.option.name.replace("-", " ").capitalize())
    scale = numbers(axis)
    if not scale:
        axes.set_xticks(range(len(axis.values)), map(style.plain, axis.labels))
        axes.set(xlabel=title, xlim=(-0.5, len(axis.values) - 0.5))
        return numpy.arange(len(axis.values), dtype=float), False
    x, unit = scale
    if min(x) > 0 and max(x) / min(x) >= 10:
        axes.set_xscale("log")
        axes.xaxis.set_minor_locator(NullLocator())
        if len(x) <= 10:
            axes.set_xticks(x, [f"{value:g}" for value in x])
    axes.set_xlabel(f"{title} ({unit})" if unit else title)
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
        y = numpy.array([each[name].goodput_bps for each in predictions]) * GOODPUT.scale
        applies = [each[name].applies for each in predictions]
        handles[name], = axes.plot(100 * losses, numpy.where(applies, y, numpy.nan), zorder=1.5,
                                   label=f"{name} model", **look)
        dotted, = axes.plot(100 * losses, y, ":", color="0.4", lw=0.9, zorder=1,
                            label="model does not apply")
    return handles | {"": dotted}
