# SPDX-License-Identifier: GPL-2.0-only
"""The tables, figures and report of `explain`."""

import math
import re
from dataclasses import astuple

import pandas

from . import plot_story, report, style, tables
from .explain import Explain
from .output import Output
from .store import Manifest, Store
from .story import Story
from .tables import Table

_EVENT_COLUMNS = ["case", "tcp", "time_s", "cause", "clause", "cwnd_segments", "ssthresh_segments",
                  "flight_segments"]


def _events(story: Story) -> Table:
    def size(segments: float) -> str:
        return f"{round(segments, 1):g}" if math.isfinite(segments) else "–"

    rows = [[e.cause, e.clause or "–", f"{e.time:.3f}", *map(size, (e.cwnd, e.ssthresh, e.flight))]
            for e in story.landmarks()]
    return Table(["Cause", "Clause", "Time (s)", "cwnd", "ssthresh", "FlightSize"], rows, 2)


def _outcome(story: Story | None, output: Output) -> list[str]:
    if not story:
        return [f"failed: {output.error}", "", ""]
    resent = ", ".join(f"{number:g}" for _, number in story.resent[:12])
    resent += f" and {len(story.resent) - 12} more" if len(story.resent) > 12 else ""
    return [resent or "none", f"{story.totals['timeouts']:g}",
            "gave up" if story.totals["aborted"] else f"{story.end:.3f}"]


def write(experiment: Explain, outputs: list[Output], manifest: Manifest, store: Store) -> str:
    stories, outcomes, sections = [], [], []
    events: list[tuple[object, ...]] = []
    for number, ((case, tcp), output) in enumerate(zip(experiment.runs, outputs), 1):
        story = Story(output, experiment.scenario.segment_size(tcp)) if output.ok else None
        stories.append(story)
        outcomes.append([case.title, tcp.label, *_outcome(story, output)])
        if story:
            title = f"{tcp.label}: {case.title.lower()}"
            name = f"{number:02}-" + re.sub(r"\W+", "-", title)[:80]
            sections.append((title, style.save(plot_story.single(story, title), name, store),
                             _events(story)))
            events += [(case.title, tcp.label, *astuple(event)) for event in story.events]

    tcps = [tcp.label for tcp in experiment.settings["tcp"]]
    rows = [stories[start:start + len(tcps)] for start in range(0, len(stories), len(tcps))]
    overview = plot_story.grid(rows, [case.title for case in experiment.cases], tcps)
    table = Table(["Case", "TCP", "Segments resent", "Timeouts", "Last ACK (s)"], outcomes, 3)
    store.write("events.csv", tables.csv(pandas.DataFrame(events, columns=_EVENT_COLUMNS)))
    store.write("table.tex", table.latex("Scripted events"))
    report.write(store, "explain", manifest=manifest, outcomes=table, sections=sections,
                 overview=style.save(overview, "overview", store, png=True))
    return table.text()
