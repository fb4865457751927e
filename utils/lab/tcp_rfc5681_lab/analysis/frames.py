# SPDX-License-Identifier: GPL-2.0-only
"""The tables that users get, as CSV files or as data frames. Every number is in SI units."""

import math
from dataclasses import dataclass
from typing import Any, Callable, Iterator, Mapping, Sequence

import pandas

from ..settings import units
from ..settings.axes import Axis
from . import intervals, series
from .measurements import Measurements
from .timelines import Timeline

_UNIT_SUFFIXES = ((units.RATE, "_bps"), (units.DELAY, "_s"), (units.DELAY_OR_ZERO, "_s"),
                  (units.SPAN, "_s"), (units.SPAN_OR_ZERO, "_s"), (units.SIZE, "_bytes"))
OF_RUNS: dict[str, Callable[[Measurements], pandas.DataFrame]] = {
    "runs": lambda each: each.runs, "flows": lambda each: each.flows,
    "groups": lambda each: each.groups, "links": lambda each: each.links,
    "summary": lambda each: intervals.summarise(each.runs),
    "differences": lambda each: intervals.differences(each.runs)}
OVER_TIME = ("series", "queues")
CROSS = "cross "

Row = list[Any]


@dataclass(frozen=True)
class Part:
    """One comparison, and for each of its points the columns that name it."""

    measured: Measurements
    cells: Sequence[Mapping[str, object]]

    @classmethod
    def of(cls, measured: Measurements) -> "Part":
        return cls(measured, [dict(map(_cell, measured.axes, point.values()))
                              for point in measured.points])


def _cell(axis: Axis, label: str) -> tuple[str, object]:
    """The column of a varied option, and a value for it: a number in SI units, if it is one."""
    if axis.is_attribute:
        return axis.name, label
    kind = units.innermost(axis.option.kind)
    suffix = next((suffix for known, suffix in _UNIT_SUFFIXES if kind is known), "")
    try:
        value = kind.parse(label) if isinstance(kind, units.Quantity) else label
    except ValueError:
        value = label
    name = axis.name.replace("-", "_") + suffix
    # flows.csv has columns of these names.
    return f"varied_{name}" if name in ("start_s", "stop_s") else name, value


def of_runs(parts: Sequence[Part], name: str) -> pandas.DataFrame:
    frames = [_named(OF_RUNS[name](part.measured), part) for part in parts]
    return pandas.concat([each for each in frames if len(each)] or frames[:1], ignore_index=True)


def _named(frame: pandas.DataFrame, part: Part) -> pandas.DataFrame:
    cells = pandas.DataFrame(list(part.cells), index=range(len(part.cells)))
    frame = frame.join(cells, on="point") if len(frame) else frame.assign(**cells[:0])
    first = ["tcp", *cells.columns]
    return frame[first + [column for column in frame if column not in [*first, "point"]]]


def over_time(parts: Sequence[Part], name: str) -> tuple[Row, Iterator[tuple[Row, list[Row]]]]:
    """The columns; and a run at a time, the cells that start each of its rows, and the rest."""
    watch = list(dict.fromkeys(each for part in parts for each in part.measured.watch))
    of_flows = ["flow", *series.FlowSample._fields, "name", *series.SenderSample._fields]
    taken = ["tcp", "seed", "cross", *parts[0].cells[0], *of_flows]
    of_flows += [f"watched_{each}" if each in taken else each for each in watch]
    columns = of_flows if name == "series" else ["link", *series.QueueSample._fields]

    def rows_of(timeline: Timeline) -> list[Row]:
        return _flow_rows(watch, timeline) if name == "series" else _queue_rows(timeline)

    return (["tcp", *parts[0].cells[0], "seed", *columns],
            (([timeline.tcp, *part.cells[timeline.point].values(), timeline.seed],
              rows_of(timeline)) for part in parts for timeline in part.measured.timelines()))


def _flow_rows(watch: Sequence[str], timeline: Timeline) -> list[Row]:
    output, rows = timeline.output, []
    for track in timeline.tracks:
        watched = series.watched(output, track.index)
        by_time = [dict(watched.get(name, ())) for name in watch]
        rows += [[f"{CROSS}{track.number}" if track.cross else track.number, *sample, track.name,
                  *more, *(each.get(sample.time_s, math.nan) for each in by_time)]
                 for sample, more in zip(series.of_flow(output, track.index),
                                         series.of_sender(output, track.index))]
    return rows


def _queue_rows(timeline: Timeline) -> list[Row]:
    return [[name, *sample] for name, index in timeline.queues.items()
            for sample in series.of_queue(timeline.output, index)]
