# SPDX-License-Identifier: GPL-2.0-only
"""The tables, figures and report of a comparison or a sweep."""

import textwrap
from functools import partial
from typing import Any, Callable, Iterator, Mapping, Sequence

from ..analysis import baselines, cautions, measures
from ..analysis.measures import Measure
from ..analysis.results import Results
from ..execution import parallel
from ..experiments.comparison import Comparison
from ..figures import compare, over_time, style, sweep
from ..scenario import words
from ..storage.manifest import Manifest, name_versions
from ..storage.output import Output
from ..storage.store import Store
from . import data, page, tables
from .tables import Table

CUT_INTERVALS = "An interval in brackets stops at what is possible."
_MOST_DETAILED_ROWS = 200


def write(experiment: Comparison, outputs: Mapping[str, Output], manifest: Manifest,
          store: Store, wanted: page.Wanted) -> str:
    results = Results(experiment, outputs)
    write_data = partial(data.write, [data.Part(results, [
        dict(map(data.cell, experiment.axes, point.values())) for point in experiment.points])],
        store)
    shown = measures.shown([each for point in experiment.scenarios for each in point])
    summary = _estimates(results, shown)
    seeds = experiment.settings["seeds"]
    caption = (f"Means of {seeds} seed{'s' * (seeds > 1)} with 95% intervals; "
               f"{name_versions(manifest['versions'])}.")
    if any("[" in cell for row in summary.rows for cell in row[summary.labels:]):
        caption += f" {CUT_INTERVALS}"
    scenario = describe(experiment)
    warnings, notes = cautions.about(results, manifest["effective"], manifest["versions"]["ns-3"])
    store.write("table.tex", summary.latex(
        "\n".join([scenario, caption, *(f"Warning: {text}" for text in warnings)])))
    tcps = {name: manifest["effective"][0]["tcps"][tcp] for tcp, name in results.names.items()}
    notes = [*baselines.about_stock(tcps), *notes]
    if wanted.page:
        drawings = dict((_sweep_figures if experiment.axes else _figures)(results, shown, store))
        tasks: list[Callable[[], Any]] = [*drawings, write_data,
                                          partial(_differences, results, shown)]
        *drawn, _, differences = parallel.each(tasks, wanted.jobs)
        page.write(store, "comparison", manifest=manifest, names=list(tcps), scenario=scenario,
                   caption=caption, summary=summary, details=list(_details(results)),
                   warnings=warnings, notes=notes, differences=differences,
                   together=len(experiment.scenarios[0][0].rows) > 1, baselines=side_by_side(tcps),
                   figures=[each for each in zip(drawn, drawings.values()) if each[0]])
    else:
        write_data()
    return "\n".join([textwrap.fill(scenario, 100, break_on_hyphens=False), "", summary.text(), "",
                      textwrap.fill(caption, 100, break_on_hyphens=False),
                      *page.remarks(warnings, notes)])


def describe(experiment: Comparison) -> str:
    text = words.describe(experiment.scenarios[0], experiment.names)
    if not experiment.axes:
        return text
    varied = ", and ".join(f"{axis.name} is {words.listed(axis.labels)}"
                           for axis in experiment.axes)
    return f"In turn, {varied}. The first of these points is as follows. {text}"


def side_by_side(tcps: Mapping[str, Any]) -> Table:
    rows = {name: baselines.summary(described) for name, described in tcps.items()}
    head = ["TCP", *next(iter(rows.values()))]
    return Table(head, [[name, *row.values()] for name, row in rows.items()], len(head))


def _estimates(results: Results, shown: Sequence[Measure], column: str = "",
               subjects: Sequence[str] = ("",)) -> Table:
    points = results.experiment.points
    return tables.of_estimates(
        [*points[0], "TCP", *[column] * bool(column), *(each.label for each in shown)],
        [([*labels.values(), name, *[of] * bool(column)],
          [results.estimate(point, tcp, each, of) for each in shown])
         for point, labels in enumerate(points) for tcp, name in results.names.items()
         for of in subjects])


def _differences(results: Results, shown: Sequence[Measure]) -> Table:
    points, (first, *others) = results.experiment.points, results.names
    return tables.of_estimates(
        [*points[0], "TCP", *(each.label for each in shown)],
        [([*labels.values(), results.names[tcp]],
          [results.difference(point, tcp, first, each) for each in shown])
         for point, labels in enumerate(points) for tcp in others])


def _details(results: Results) -> Iterator[tuple[str, Table]]:
    """Tables by name of flows and by link, where there are several and they fit on a page."""
    of_groups = (measures.GOODPUT, measures.MEAN_RTT, measures.COMPLETION, measures.UNFINISHED,
                 measures.DATAGRAM_DELAY, measures.DATAGRAM_LOSS)
    of_links = (measures.UTILISATION, measures.QUEUE_DELAY, measures.QUEUE_DELAY_P95,
                measures.DROP_RATE)
    for title, column, frame, wanted in (("By name of flows", "Flows", results.groups, of_groups),
                                         ("By link", "Link", results.links, of_links)):
        names = list(frame["name"].unique())
        rows = len(names) * len(results.names) * len(results.experiment.points)
        if len(names) > 1 and rows <= _MOST_DETAILED_ROWS:
            transfers = frame.get(measures.COMPLETION.column, frame["seed"]).notna().any()
            shown = [each for each in wanted if frame[each.column].notna().any()
                     and (transfers or each is not measures.UNFINISHED)]
            table = _estimates(results, shown, column, names)
            yield title, Table(table.head, [row for row in table.rows
                                            if set(row[table.labels:]) != {"n/a"}], table.labels)


def _sweep_figures(results: Results, shown: Sequence[Measure],
                   store: Store) -> Iterator[tuple[style.Drawing, str]]:
    experiment = results.experiment
    for measure in shown:
        yield (style.later(partial(sweep.curves, results, measure), measure.name, store),
               f"{measure.title}: means with 95% intervals.")
    rate = measures.SENDING_RATE
    if (sweep.has_models(experiment.axes[0], experiment.scenarios[0][0])
            and results.runs[rate.column].notna().any()):
        yield (style.later(partial(sweep.curves, results, rate), rate.name, store),
               "The sending rate, which counts retransmissions too, beside two models of it. They "
               "are of Reno, growing one segment a round trip, with a timeout of 1 s. Both apply "
               "only while loss keeps the queue empty, with no other traffic or reordering, and "
               "Mathis only while timeouts take under a fifth of the time.")


def _figures(results: Results, shown: Sequence[Measure],
             store: Store) -> Iterator[tuple[style.Drawing, str]]:
    several = len(results.flows) and results.flows["flow"].max() > 1
    draw: Any
    for name, draw, caption in (
            ("summary", partial(compare.estimates, shown=shown),
             "Means with 95% intervals. The ticks below each are the single runs."),
            ("cwnd", over_time.windows,
             "On the first seed: cwnd and ssthresh of each TCP's first flow, without the inflation "
             "of fast recovery, and the goodput of all its flows."),
            ("over_time", over_time.overall,
             "On the first seed: each TCP's goodput and smoothed RTT, and the bottleneck's queue. "
             "The warm-up is shaded."),
            ("flows_over_time", over_time.each_flow,
             "On the first seed: the goodput of each flow."),
            ("flows", compare.flows if several else None,
             "The goodput of each flow between its start and its stop."),
            ("distributions", compare.distributions if results.distributions else None,
             "Distributions over all seeds. Completion times leave out unfinished transfers.")):
        if draw:
            yield (style.later(partial(draw, results), name, store, name in ("summary", "cwnd")),
                   caption)
