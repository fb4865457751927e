# SPDX-License-Identifier: GPL-2.0-only
"""The figures of a comparison."""

import math
from typing import Mapping, Sequence

import numpy
import pandas
from matplotlib.figure import Figure

from . import style
from .measures import Measure


def estimates(runs: pandas.DataFrame, summary: pandas.DataFrame,
              shown: Sequence[Measure]) -> Figure:
    """A panel for each measure: the mean and interval of each TCP, over its single runs."""
    rows = math.ceil(len(shown) / 3)
    figure = style.figure(7.5, rows * (0.75 + 0.3 * len(summary)))
    panels = list(figure.subplots(rows, 3, sharey=True, squeeze=False).flat)
    for axes, measure in zip(panels, shown):
        for y, row in enumerate(summary.to_dict("records")):
            if math.isnan(row[measure.column]):
                continue
            single = runs.loc[runs["tcp"] == row["tcp"], measure.column] * measure.scale
            axes.plot(single, [y + 0.27] * len(single), "|", color="0.45")
            axes.errorbar(row[measure.column] * measure.scale, y, capsize=3,
                          xerr=numpy.nan_to_num(row[measure.interval] * measure.scale),
                          **style.series(y) | {"linestyle": "none"})
        axes.set_xlabel(measure.label)
        top = max(axes.get_xlim()[1] * 1.03, 0 if summary[measure.column].any() else 1)
        axes.set_xlim(-0.03 * top, top)
    for unused in panels[len(shown):]:
        unused.remove()
    panels[0].set_yticks(range(len(summary)), map(style.plain, summary["tcp"]))
    panels[0].set_ylim(len(summary) - 0.4, -0.5)
    return figure


def windows(traces: Mapping[str, style.Numbers], warmup: float, duration: float) -> Figure:
    """A panel for each TCP. A trace's columns are time, and cwnd and ssthresh in segments."""
    figure = style.figure(7.5, 0.7 + 1.3 * len(traces))
    panels = figure.subplots(len(traces), sharex=True, sharey=True, squeeze=False)[:, 0]
    for axes, (label, trace) in zip(panels, traces.items()):
        time, cwnd, ssthresh = numpy.vstack([trace, [duration, *trace[-1, 1:]]]).T
        # ssthresh has no meaningful value before the first loss.
        ssthresh[ssthresh > 10 * cwnd.max()] = numpy.nan
        handles = [*axes.step(time, cwnd, where="post", color=style.BLUE, lw=1, label="cwnd"),
                   *axes.step(time, ssthresh, "--", where="post", color=style.VERMILION,
                              label="ssthresh"),
                   axes.axvspan(0, warmup, color="0.93", zorder=0, label="warm-up")]
        axes.set_title(style.plain(label), loc="right", fontweight="bold", pad=3)
        axes.set_ylabel("Segments")
    style.legend_above(panels[0], handles if warmup else handles[:2], 3)
    panels[-1].set(xlabel="Time (s)", xlim=(0, duration), ylim=(0, None))
    return figure
