# SPDX-License-Identifier: GPL-2.0-only
"""The CSV files of comparisons."""

import csv
import io
from dataclasses import dataclass
from typing import Any, Iterable, Iterator, Sequence

import pandas

from ..analysis import intervals, series
from ..analysis.results import Results
from ..scenario.model import Scenario
from ..settings import units
from ..settings.axes import Axis
from ..storage.output import Output
from ..storage.store import Store
from . import tables

_UNIT_SUFFIXES = ((units.RATE, "_bps"), (units.DELAY, "_s"), (units.DELAY_OR_ZERO, "_s"),
                  (units.SPAN, "_s"), (units.SPAN_OR_ZERO, "_s"), (units.SIZE, "_bytes"))


@dataclass(frozen=True)
class Part:
    """The results of one comparison, and for each of its points the columns that name it."""

    results: Results
    cells: Sequence[dict[str, object]]


def cell(axis: Axis, label: str) -> tuple[str, object]:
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


def write(parts: Sequence[Part], store: Store) -> None:
    files: dict[str, list[str]] = {}
    for part in parts:
        results = part.results
        for name, frame in {"runs": results.runs, "flows": results.flows, "groups": results.groups,
                            "links": results.links, "summary": intervals.summarise(results.runs),
                            "differences": intervals.differences(results.runs)}.items():
            head, _, rows = tables.csv(_named(frame, part)).partition("\n")
            files.setdefault(name, [f"{head}\n"]).append(rows)
    for name, pieces in files.items():
        store.write(f"{name}.csv", pieces)
    store.write("series.csv", _over_time(parts, ["flow", *series.FlowSample._fields, "name"],
                                         _flow_rows))
    store.write("queues.csv", _over_time(parts, ["link", *series.QueueSample._fields], _queue_rows))


def _named(frame: pandas.DataFrame, part: Part) -> pandas.DataFrame:
    cells = pandas.DataFrame(list(part.cells), index=range(len(part.cells)))
    frame = frame.join(cells, on="point") if len(frame) else frame.assign(**cells[:0])
    first = ["tcp", *cells.columns]
    return frame[first + [column for column in frame if column not in [*first, "point"]]]


def _numbers(sample: Iterable[float]) -> list[str]:
    return [f"{value:.9g}" if value == value else "" for value in sample]


def _flow_rows(scenario: Scenario, tcp: str, output: Output) -> Iterator[list[object]]:
    """A TCP's flows count from 1, as in flows.csv. Cross traffic is counted apart."""
    cross = [index for index, flow in enumerate(scenario.flows) if not flow.row]
    for number, index in [*enumerate(scenario.rows[tcp], 1),
                          *((f"cross {n}", index) for n, index in enumerate(cross, 1))]:
        name = tables.defuse(scenario.flows[index].name)
        for sample in series.of_flow(output, index):
            yield [number, *_numbers(sample), name]


def _queue_rows(scenario: Scenario, _: str, output: Output) -> Iterator[list[object]]:
    for direction in scenario.crossing:
        name = tables.defuse(scenario.direction_name(direction))
        for sample in series.of_queue(output, direction):
            yield [name, *_numbers(sample)]


def _over_time(parts: Sequence[Part], columns: list[str], rows_of: Any) -> Iterator[str]:
    """The file in pieces, a run at a time."""
    def text(rows: Iterable[Sequence[object]]) -> str:
        buffer = io.StringIO()
        csv.writer(buffer, lineterminator="\n").writerows(rows)
        return buffer.getvalue()

    yield text([["tcp", *parts[0].cells[0], "seed", *columns]])
    for part in parts:
        for run, output in part.results.outputs():
            cells = [f"{value:.10g}" if isinstance(value, float) else tables.defuse(value)
                     for value in part.cells[run.point].values()]
            for tcp in run.scenario.rows if output.ok else ():
                yield text([tcp, *cells, run.seed, *row]
                           for row in rows_of(run.scenario, tcp, output))
