# SPDX-License-Identifier: GPL-2.0-only
"""The report on a user's own program."""

import shlex
from functools import cached_property
from typing import Mapping, Sequence

from ..analysis import baselines, frames, measures, script_cautions
from ..analysis.frames import Part
from ..analysis.measures import Measure
from ..analysis.script import ScriptResults
from ..experiments.script import Script
from ..scenario import words
from .comparison import ComparisonReport


class ScriptReport(ComparisonReport[Script]):
    @cached_property
    def measured(self) -> ScriptResults:
        return ScriptResults(self.experiment, self.outputs)

    @cached_property
    def parts(self) -> Sequence[Part]:
        """An argument may have the name of one of the lab's columns."""
        measured = self.measured
        plain = [Part(measured, [{}] * len(measured.points))]
        taken = {"point", *frames.over_time(plain, "series")[0], "cross",
                 *(column for name in frames.OF_RUNS for column in frames.of_runs(plain, name))}
        return [Part(measured, [{"varied_" * (name in taken) + name: value
                                 for name, value in point.items()} for point in measured.points])]

    @cached_property
    def shown(self) -> Sequence[Measure]:
        runs = self.measured.runs
        chosen = [measures.GOODPUT, measures.MEAN_RTT, measures.RETRANSMISSIONS, measures.TIMEOUTS]
        if runs["completed"].any():
            chosen += [measures.COMPLETION] + [measures.COMPLETION_P95] * int(
                runs["completed"].max() > 1) + [measures.UNFINISHED] * int(runs["unfinished"].any())
        return chosen + [measures.JAIN] * int(
            self.measured.flows["flow"].max() > 1 and runs[measures.JAIN.column].notna().any())

    def setup(self) -> str:
        settings, count = self.experiment.settings, len(self.measured.numbers)
        varied = "".join(f" In turn, {axis.name} is {words.listed(axis.labels)}."
                         for axis in self.experiment.axes)
        since = f"{words.time(settings['warmup'])}, or the first SYN if that is later," \
            if settings["warmup"] else "the first SYN, start-up included,"
        return (f"The program is: {shlex.join(settings['program'])}.{varied}"
                + f" It runs {count} simulations, which are measured apart." * (count > 1)
                + f" Goodput is that of all its TCP flows, from {since} until the last flow ends.")

    def tcps(self) -> Mapping[str, baselines.Described]:
        return {name: self.manifest["effective"][0]["tcps"][tcp]
                for tcp, name in self.experiment.names.items()}

    @cached_property
    def remarks(self) -> tuple[list[str], list[str]]:
        warnings, notes = script_cautions.about(self.measured, self.tcps(),
                                                self.manifest["versions"]["ns-3"])
        return warnings, [*baselines.about_stock(self.tcps()), *notes]
