# SPDX-License-Identifier: GPL-2.0-only
"""The tables, figures and report of `explain`."""

import re
from dataclasses import astuple
from functools import partial

import pandas

from ..analysis import narration
from ..analysis.story import Story
from ..execution import parallel
from ..experiments.explain import Explain
from ..figures import story as figures, style
from ..scenario import words
from ..settings.options import Settings
from ..storage.output import Output
from ..storage.store import Store
from . import page as pages, tables
from .report import Report
from .tables import Table

_EVENT_COLUMNS = ["case", "tcp", "time_s", "cause", "clause", "cwnd_segments", "ssthresh_segments",
                  "flight_segments", "sentence"]


def _events(story: Story, sentences: list[str]) -> Table:
    said = dict(zip(map(id, story.events), sentences))
    return Table(["Time (s)", "Cause", "What happens"],
                 [[f"{event.time:.3f}", event.cause, said[id(event)]]
                  for event in story.landmarks()], 3)


def _outcome(story: Story | None, output: Output) -> list[str]:
    if not story:
        return [f"failed: {output.error}", "", ""]
    resent = ", ".join(f"{number:g}" for _, number in story.resent[:12])
    resent += f" and {len(story.resent) - 12} more" if len(story.resent) > 12 else ""
    return [resent or "none", f"{story.totals['timeouts']:g}",
            "gave up" if story.totals["aborted"] else f"{story.end:.3f}"]


def _scenario(s: Settings) -> str:
    return (f"One connection sends {s['segments']} segments of {s['mss']} bytes over a path of "
            f"{words.rate(s['rate'])} with a round trip of {words.time(s['rtt'])}. The "
            f"receiver acknowledges {'every second' if s['delayed-ack'] else 'each'} segment, "
            "and nothing is lost but what each case names. Sizes are in segments.")


class ExplainReport(Report[Explain]):
    def write(self, store: Store, page: bool, jobs: int) -> str:
        experiment, outputs, manifest = self.experiment, self.outputs, self.manifest
        stories, outcomes, sections = [], [], []
        drawings = []
        events: list[tuple[object, ...]] = []
        for number, (name, run) in enumerate(experiment.runs.items(), 1):
            output, label = outputs[name], experiment.names[run.tcp.label]
            story = Story(output, run.scenario.segment_size(run.tcp)) if output.ok else None
            stories.append(story)
            outcomes.append([run.case.title, label, *_outcome(story, output)])
            if story:
                title = f"{label}: {run.case.title.lower()}"
                file = f"{number:02}-" + re.sub(r"\W+", "-", title, flags=re.ASCII)[:80]
                sentences = narration.sentences(story)
                sections.append((title, _events(story, sentences)))
                drawings.append(style.later(partial(figures.single, story, title), file, store))
                events += [(run.case.title, run.tcp.label, *astuple(event), sentence)
                           for event, sentence in zip(story.events, sentences)]

        tcps = list(experiment.names.values())
        rows = [stories[start:start + len(tcps)] for start in range(0, len(stories), len(tcps))]
        table = Table(["Case", "TCP", "Segments resent", "Timeouts", "Last ACK (s)"], outcomes, 3)
        store.write("events.csv", tables.csv(pandas.DataFrame(events, columns=_EVENT_COLUMNS)))
        store.write("table.tex", table.latex("Scripted events"))
        if not page:
            return table.text()

        grid = partial(figures.grid, rows, [case.title for case in experiment.cases], tcps)
        overview, *drawn = parallel.each(
            [style.later(grid, "overview", store, png=True), *drawings], jobs)
        pages.write(store, "explain", manifest=manifest, outcomes=table,
                    scenario=_scenario(experiment.settings), sections=zip(sections, drawn),
                    overview=overview)
        return table.text()
