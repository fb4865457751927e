# SPDX-License-Identifier: GPL-2.0-only
"""A captured flow as a time-sequence plot, with its failures numbered."""

from typing import Sequence

import pandas
from matplotlib.figure import Figure

from ..analysis.findings import Json
from . import style

_KILO = 1000


def flow(series: pandas.DataFrame, failures: Sequence[Json], start: float) -> Figure:
    """`series` has the auditor's columns. Time counts from `start`."""
    figure = style.figure(4.8)
    sequence, flight = figure.subplots(2, sharex=True, height_ratios=[5, 2])
    time = series["time"] - start
    top = ((series["seq"] + series["length"]).fillna(series["ack"])) / _KILO
    # A vector figure of a long flow would be too large for a browser.
    dense = len(series) > 3000
    sequence.step(time, series["ack"] / _KILO, where="post", color="0.45", lw=0.8,
                  label="acknowledged", rasterized=dense)
    for event, label, look in (("data", "sent", {"marker": "s", "ms": 1.6, "color": style.BLUE}),
                               ("resend", "resent", {"marker": "o", "mfc": "none", "color": "k"})):
        if (rows := series["event"] == event).any():
            sequence.plot(time[rows], top[rows], ls="none", label=label, rasterized=dense, **look)
    for column, label, look in (
            ("flight", "in flight", {"color": style.BLUE}),
            ("allowed", "allowed window", {"color": style.VERMILION, "ls": "--"})):
        flight.step(time, series[column] / _KILO, where="post", label=label, rasterized=dense,
                    **look)
    flight.set(xlabel="Time since the first data (s)", ylabel="Window (kB)")
    flight.set_ylim(0, 1.5 * max(1, series["flight"].fillna(0).max()) / _KILO)
    sequence.set_ylabel("Sequence (kB)")

    marks = []
    for evidence in failures:
        nearest = (series["frame"] - evidence["frame"]).abs().idxmin()
        marks.append((evidence["time"] - start, top.fillna(0)[nearest]))
    if marks:
        sequence.plot(*zip(*marks), "X", ms=8, color=style.VERMILION, mec="white", label="failure")
    for number, mark in enumerate(marks):
        # Failures come in clusters, so their numbers fan out.
        offset = (-22 + 14 * (number % 4), 16 + 13 * (number // 4 % 2))
        sequence.annotate(str(number + 1), mark, offset, textcoords="offset points", ha="center",
                          fontweight="bold", fontsize=8,
                          arrowprops={"arrowstyle": "-", "lw": 0.5, "shrinkA": 0})
    sequence.margins(y=0.15)
    for axes in sequence, flight:
        style.legend_above(axes, axes.get_legend_handles_labels()[0], 4)
    return figure
