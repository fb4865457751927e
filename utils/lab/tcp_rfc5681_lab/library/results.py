# SPDX-License-Identifier: GPL-2.0-only
"""The results of an experiment, as data frames."""

import html
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas

from ..analysis import frames
from ..reports.report import Study


class Results:
    """Each frame has the columns of the CSV file of its name, in SI units.

    Printing this gives the table that the command prints.
    """

    def __init__(self, report: Study[Any], folder: Path | None) -> None:
        self._report = report
        self.folder = folder
        self.manifest = report.manifest
        self.warnings, self.notes = report.remarks

    @cached_property
    def summary(self) -> pandas.DataFrame:
        """A row for each TCP at each point: means, with the half-widths of their 95% intervals."""
        return self._of_runs("summary")

    @cached_property
    def differences(self) -> pandas.DataFrame:
        """Each TCP less the first, paired by seed."""
        return self._of_runs("differences")

    @cached_property
    def runs(self) -> pandas.DataFrame:
        """A row for each TCP in each run."""
        return self._of_runs("runs")

    @cached_property
    def flows(self) -> pandas.DataFrame:
        """A row for each measured flow in each run."""
        return self._of_runs("flows")

    @cached_property
    def groups(self) -> pandas.DataFrame:
        """A row for each named group of flows in each run, cross traffic included."""
        return self._of_runs("groups")

    @cached_property
    def links(self) -> pandas.DataFrame:
        """A row for each link in each run."""
        return self._of_runs("links")

    @cached_property
    def series(self) -> pandas.DataFrame:
        """Each flow over time. Cross traffic has `cross` set, and numbers its flows apart."""
        frame = self._over_time("series")
        numbers = {flow: int(str(flow).removeprefix(frames.CROSS)) for flow in set(frame["flow"])}
        own = [flow for flow, number in numbers.items() if flow == number]
        return frame.assign(flow=frame["flow"].map(numbers), cross=~frame["flow"].isin(own))

    @cached_property
    def queues(self) -> pandas.DataFrame:
        """Each link over time."""
        return self._over_time("queues")

    @cached_property
    def scorecard(self) -> pandas.DataFrame:
        """Of an evaluation: a row for each measure of each case on each path."""
        if not hasattr(self._report, "scorecard"):
            raise AttributeError("only the results of evaluate() have a scorecard")
        return self._report.scorecard()

    def __repr__(self) -> str:
        return self._report.text()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"

    def _of_runs(self, name: str) -> pandas.DataFrame:
        return self._with_numbers(frames.of_runs(self._report.parts, name))

    def _over_time(self, name: str) -> pandas.DataFrame:
        columns, runs = frames.over_time(self._report.parts, name)
        pieces = [pandas.DataFrame([start + row for row in rows], columns=columns)
                  for start, rows in runs if rows]
        return self._with_numbers(pandas.concat(pieces, ignore_index=True) if pieces
                                  else pandas.DataFrame(columns=columns))

    def _with_numbers(self, frame: pandas.DataFrame) -> pandas.DataFrame:
        """The values of a varied attribute are text to the lab, even where all are numbers."""
        for column in self._report.parts[0].cells[0]:
            if (numbers := pandas.to_numeric(frame[column], errors="coerce")).notna().all():
                frame[column] = numbers
        return frame
