# SPDX-License-Identifier: GPL-2.0-only
"""The tables, figures and page of a comparison or a sweep, whatever ran it."""

import textwrap
from abc import abstractmethod
from functools import cached_property, partial
from typing import Any, Callable, Iterator, Mapping, Sequence

from ..analysis import baselines, cautions, measures
from ..analysis.frames import Part
from ..analysis.measurements import Measurements
from ..analysis.measures import Measure
from ..analysis.scenarios import ScenarioRuns
from ..execution import parallel
from ..experiments.comparison import Comparison
from ..scenario import words
from ..storage.manifest import name_versions
from ..storage.store import Store
from . import data, page as pages, tables
from .report import E, Study
from .tables import Table

CUT_INTERVALS = "An interval in brackets stops at what is possible."
_MOST_DETAILED_ROWS = 200


class ComparisonReport(Study[E]):
    @property
    @abstractmethod
    def measured(self) -> Measurements: ...

    @property
    @abstractmethod
    def shown(self) -> Sequence[Measure]:
        """The measures of the table and the figures."""

    @abstractmethod
    def setup(self) -> str:
        """What was run, in sentences."""

    @abstractmethod
    def tcps(self) -> Mapping[str, baselines.Described]:
        """The settings in effect for each TCP, by its name in the tables."""

    @cached_property
    def parts(self) -> Sequence[Part]:
        return [Part.of(self.measured)]

    @cached_property
    def _summary(self) -> tuple[Table, str]:
        table = _estimates(self.measured, self.shown)
        seeds = int(self.manifest["settings"]["seeds"])
        caption = (f"Means of {seeds} seed{'s' * (seeds > 1)} with 95% intervals; "
                   f"{name_versions(self.manifest['versions'])}.")
        if any("[" in cell for row in table.rows for cell in row[table.labels:]):
            caption += f" {CUT_INTERVALS}"
        return table, caption

    def text(self) -> str:
        summary, caption = self._summary
        setup, caption = (textwrap.fill(each, 100, break_on_hyphens=False)
                          for each in (self.setup(), caption))
        return "\n".join([setup, "", summary.text(), "", caption, *pages.remarks(*self.remarks)])

    def write(self, store: Store, page: bool, jobs: int) -> str:
        measured, (summary, caption), (warnings, notes) = self.measured, self._summary, self.remarks
        store.write("table.tex", summary.latex(
            "\n".join([self.setup(), caption, *(f"Warning: {text}" for text in warnings)])))
        if not page:
            data.write(self.parts, store)
            return self.text()
        from ..figures import sheets
        drawings = dict(sheets.of(measured, self.shown, store))
        tasks: list[Callable[[], Any]] = [*drawings, partial(data.write, self.parts, store),
                                          partial(_differences, measured, self.shown)]
        *drawn, _, differences = parallel.each(tasks, jobs)
        pages.write(store, "comparison", manifest=self.manifest, scenario=self.setup(),
                    names=list(measured.names.values()), caption=caption, summary=summary,
                    details=list(_details(measured)), warnings=warnings, notes=notes,
                    differences=differences, together=measured.together,
                    baselines=side_by_side(self.tcps()),
                    figures=[each for each in zip(drawn, drawings.values()) if each[0]])
        return self.text()


class ScenarioReport(ComparisonReport[Comparison]):
    @cached_property
    def measured(self) -> ScenarioRuns:
        return ScenarioRuns(self.experiment, self.outputs)

    @cached_property
    def shown(self) -> Sequence[Measure]:
        return measures.shown([each for point in self.experiment.scenarios for each in point])

    def setup(self) -> str:
        return describe(self.experiment)

    def tcps(self) -> Mapping[str, baselines.Described]:
        return {name: self.manifest["effective"][0]["tcps"][tcp]
                for tcp, name in self.experiment.names.items()}

    @cached_property
    def remarks(self) -> tuple[list[str], list[str]]:
        warnings, notes = cautions.about(self.measured, self.manifest["effective"],
                                         self.manifest["versions"]["ns-3"])
        return warnings, [*baselines.about_stock(self.tcps()), *notes]


def describe(experiment: Comparison) -> str:
    text = words.describe(experiment.scenarios[0], experiment.names)
    if not experiment.axes:
        return text
    varied = ", and ".join(f"{axis.name} is {words.listed(axis.labels)}"
                           for axis in experiment.axes)
    durations = [point[0].duration for point in experiment.scenarios]
    lengths = (f" Runs last from {words.time(min(durations))} to {words.time(max(durations))}, so "
               "counts such as timeouts cover different times.") * (len(set(durations)) > 1)
    return f"In turn, {varied}.{lengths} The first of these points is as follows. {text}"


def side_by_side(tcps: Mapping[str, Any]) -> Table:
    rows = {name: baselines.summary(described) for name, described in tcps.items()}
    head = ["TCP", *next(iter(rows.values()))]
    return Table(head, [[name, *row.values()] for name, row in rows.items()], len(head))


def _estimates(measured: Measurements, shown: Sequence[Measure], column: str = "",
               subjects: Sequence[str] = ("",)) -> Table:
    return tables.of_estimates(
        [*measured.points[0], "TCP", *[column] * bool(column), *(each.label for each in shown)],
        [([*labels.values(), name, *[of] * bool(column)],
          [measured.estimate(point, tcp, each, of) for each in shown])
         for point, labels in enumerate(measured.points) for tcp, name in measured.names.items()
         for of in subjects])


def _differences(measured: Measurements, shown: Sequence[Measure]) -> Table:
    first, *others = measured.names
    return tables.of_estimates(
        [*measured.points[0], "TCP", *(each.label for each in shown)],
        [([*labels.values(), measured.names[tcp]],
          [measured.difference(point, tcp, first, each) for each in shown])
         for point, labels in enumerate(measured.points) for tcp in others])


def _details(measured: Measurements) -> Iterator[tuple[str, Table]]:
    """Tables by name of flows and by link, where there are several and they fit on a page."""
    of_groups = (measures.GOODPUT, measures.MEAN_RTT, measures.COMPLETION, measures.UNFINISHED,
                 measures.DATAGRAM_DELAY, measures.DATAGRAM_LOSS)
    of_links = (measures.UTILISATION, measures.QUEUE_DELAY, measures.QUEUE_DELAY_P95,
                measures.DROP_RATE)
    for title, column, frame, wanted in (("By name of flows", "Flows", measured.groups, of_groups),
                                         ("By link", "Link", measured.links, of_links)):
        names = list(frame["name"].unique())
        rows = len(names) * len(measured.names) * len(measured.points)
        if len(names) > 1 and rows <= _MOST_DETAILED_ROWS:
            transfers = frame.get(measures.COMPLETION.column, frame["seed"]).notna().any()
            shown = [each for each in wanted if frame[each.column].notna().any()
                     and (transfers or each is not measures.UNFINISHED)]
            table = _estimates(measured, shown, column, names)
            yield title, Table(table.head, [row for row in table.rows
                                            if set(row[table.labels:]) != {"n/a"}], table.labels)
