# SPDX-License-Identifier: GPL-2.0-only
"""The tables, figures and report of a comparison or a sweep."""

import textwrap
from typing import Any, Iterator

import numpy
import pandas

from . import cautions, intervals, measures, plot_compare, plot_sweep, report, style, tables, units
from .comparison import Comparison
from .options import DUMBBELL
from .output import Output
from .pipeline import name_versions
from .store import Manifest, Store

_UNIT_SUFFIXES = ((units.RATE, "_bps"), (units.DELAY, "_s"), (units.SPAN, "_s"),
                  (units.SPAN_OR_ZERO, "_s"), (units.SIZE, "_bytes"))


def _cell(name: str, label: str) -> tuple[str, object]:
    """The CSV column of a varied option, and a value for it: a number in SI units, if it is one."""
    kind: Any = getattr(DUMBBELL[name].kind, "kind", DUMBBELL[name].kind)
    suffix = next((suffix for known, suffix in _UNIT_SUFFIXES if kind is known), "")
    numeric = isinstance(kind, units.Quantity) and label != "auto"
    return name.replace("-", "_") + suffix, kind.parse(label) if numeric else label


class Results:
    def __init__(self, experiment: Comparison, outputs: list[Output]) -> None:
        self.experiment = experiment
        self.outputs = outputs
        self.shown = measures.shown(experiment.scenarios)
        runs, flows = self._rows()
        self.runs = pandas.DataFrame(
            runs, columns=["point", "tcp", "seed", "status", *measures.COLUMNS, "error"])
        self.flows = pandas.DataFrame(
            flows, columns=["point", "tcp", "seed", "flow", "flow_rtt_s", "goodput_bps",
                            "retransmissions", "timeouts", "completion_s"])
        self.summary = intervals.summarise(self.runs)
        self.differences = intervals.differences(self.runs)

    def write(self, manifest: Manifest, store: Store) -> str:
        points = self.experiment.points
        cells = pandas.DataFrame([dict(_cell(*item) for item in point.items()) for point in points],
                                 index=range(len(points)))
        for name in "runs", "flows", "summary", "differences":
            frame = getattr(self, name)
            frame = frame.join(cells, on="point") if len(frame) else frame.assign(**cells[:0])
            first = ["tcp", *cells.columns]
            rest = [column for column in frame if column not in [*first, "point"]]
            store.write(f"{name}.csv", tables.csv(frame[first + rest]))

        summary = tables.of_estimates(self.summary, points, self.shown)
        seeds = self.experiment.settings["seeds"]
        caption = (f"Means of {seeds} seed{'s' * (seeds > 1)} with 95% intervals; "
                   f"{name_versions(manifest['versions'])}.")
        warnings = self._warnings()
        comment = "\n".join([caption, *(f"Warning: {text}" for text in warnings)])
        store.write("table.tex", summary.latex(comment))
        tcps = manifest["effective"][0]["tcps"]
        notes = [*cautions.about_baselines(tcps), *self._notes()]
        baselines = {label: cautions.baseline(described) for label, described in tcps.items()}
        head = ["TCP", *next(iter(baselines.values()))]
        rows = [[label, *row.values()] for label, row in baselines.items()]
        report.write(
            store, "comparison", manifest=manifest, caption=caption, summary=summary,
            warnings=warnings, notes=notes, figures=list(self._figures(store)),
            differences=tables.of_estimates(self.differences, points, self.shown),
            baselines=tables.Table(head, rows, len(head)))
        remarks = [textwrap.fill(f"{kind}: {text}", 100, subsequent_indent="  ")
                   for kind, texts in (("Warning", warnings), ("Note", notes)) for text in texts]
        return "\n".join([summary.text(), "", caption, *remarks])

    def _rows(self) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
        runs: list[dict[str, Any]] = []
        flows: list[dict[str, Any]] = []
        for run, output in zip(self.experiment.runs, self.outputs):
            scenario = self.experiment.scenarios[run.point]
            each = len(scenario.rtts)
            for position, tcp in enumerate(run.tcps):
                key: dict[str, Any] = {"point": run.point, "tcp": tcp.label, "seed": run.seed}
                if not output.ok:
                    runs.append({**key, "status": "failed", "error": output.error})
                    continue
                own = range(position * each, (position + 1) * each)
                runs.append({**key, "status": "ok", **measures.of_flows(output, scenario, own),
                             **measures.of_link(output, scenario, range(len(run.tcps) * each))})
                flows += [{**key, "flow": number + 1, "flow_rtt_s": scenario.rtts[number],
                           **measures.of_flows(output, scenario, [flow])}
                          for number, flow in enumerate(own)]
        return runs, flows

    def _warnings(self) -> list[str]:
        """Each warning once, with where it arose."""
        experiment = self.experiment
        named = {tcp.label: tcp for tcp in experiment.settings["tcp"]}
        general = {text: None for scenario in experiment.scenarios
                   for text in cautions.about_settings(scenario)}
        places: dict[str, dict[int, list[str]]] = {}
        for (point, tcp), runs in self.runs.groupby(["point", "tcp"], sort=False):
            for text in cautions.about_runs(runs, experiment.scenarios[point], named[tcp]):
                places.setdefault(text, {}).setdefault(point, []).append(tcp)

        def name(point: int, tcps: list[str]) -> str:
            at = ", ".join(f"{key} {value}" for key, value in experiment.points[point].items())
            return ", ".join(tcps) + (f" at {at}" if at else "")

        return [*general, *(f"{text} [{'; '.join(name(*item) for item in where.items())}]"
                            for text, where in places.items())]

    def _notes(self) -> Iterator[str]:
        for scenario in self.experiment.scenarios:
            s = scenario.settings
            flows = len(scenario.rtts) * (len(s["tcp"]) if s["together"] else 1) + s["reverse"]
            if not (s["loss"] or s["reorder"] or flows > 1 or s["aqm"].name == "red"
                    or s["workload"] == "short" or s["seeds"] == 1):
                yield ("Where nothing is random but the start time, an interval shows only how the "
                       "result depends on when measuring began.")
                break
        remarks = {line: None for output in self.outputs if output.ok for line in output.remarks}
        yield from list(remarks)[:10]

    def _figures(self, store: Store) -> Iterator[tuple[bytes, str]]:
        """Each figure with its caption."""
        experiment = self.experiment
        if varied := experiment.settings.get("vary"):
            for measure in self.shown:
                drawn = plot_sweep.curves(self.summary, varied, experiment.scenarios, measure)
                caption = f"{measure.title}: means with 95% intervals."
                if measure is measures.GOODPUT and plot_sweep.has_models(varied[0],
                                                                         experiment.scenarios[0]):
                    caption += (" The models are of Reno, growing one segment a round trip, with "
                                "a timeout of 1 s. Both apply only while loss keeps the queue "
                                "empty, with no reverse flows or reordering, and Mathis only while "
                                "timeouts take under a fifth of the time.")
                yield style.save(drawn, measure.name, store), caption
            return
        drawn = plot_compare.estimates(self.runs, self.summary, self.shown)
        yield (style.save(drawn, "summary", store, png=True),
               "Means with 95% intervals. The ticks below each are the single runs.")
        if traces := dict(self._traces()):
            drawn = plot_compare.windows(traces, experiment.scenarios[0].warmup,
                                         experiment.settings["duration"])
            yield (style.save(drawn, "cwnd", store, png=True),
                   "cwnd and ssthresh of each TCP's first flow, on the first seed. This module's "
                   "cwnd includes the inflation of fast recovery.")

    def _traces(self) -> Iterator[tuple[str, style.Numbers]]:
        for run, output in zip(self.experiment.runs, self.outputs):
            scenario = self.experiment.scenarios[run.point]
            for position, tcp in enumerate(run.tcps if output.ok else ()):
                if rows := output.records("window", position * len(scenario.rtts)):
                    mss = scenario.segment_size(tcp)
                    yield tcp.label, numpy.array(rows, dtype=float) / [1, mss, mss]
