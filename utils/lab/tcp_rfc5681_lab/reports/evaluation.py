# SPDX-License-Identifier: GPL-2.0-only
"""The report of an evaluation."""

import re
import textwrap
from functools import partial
from typing import Any, Callable, Iterator, Mapping, Sequence

from ..analysis import baselines, cautions
from ..analysis.results import Results
from ..analysis.scorecard import criteria, scores
from ..execution import parallel
from ..experiments.evaluation import Evaluation
from ..figures import evaluation as figures, over_time, style
from ..scenario import words
from ..settings import config
from ..settings.cases import Case
from ..settings.files import INPUTS
from ..storage.manifest import Manifest, name_versions
from ..storage.output import Output
from ..storage.store import CASES, Store
from . import comparison, data, page, rfc9743, scorecard, tables
from .scorecard import Judged
from .tables import Table

_QUICK = ("This is a quick evaluation, with short runs on few slow paths and few seeds. Use it to "
          "find problems, and publish the full one.")


def write(experiment: Evaluation, outputs: Mapping[str, Output], manifest: Manifest,
          store: Store, wanted: page.Wanted) -> str:
    cases = [_judge(experiment, case, outputs) for case in experiment.cases]
    sections: dict[str, list[Judged]] = {}
    for judged in cases:
        sections.setdefault(judged.section, []).append(judged)
    candidates = {tcp: experiment.names[tcp] for tcp in experiment.candidates}
    lines = scorecard.lines(sections, candidates)
    summary = scorecard.summary(lines, len(candidates) > 1)
    harm = scorecard.harm(cases, candidates)

    parts = [data.Part(each.results, [{"case": each.case.name, "path": place}
                                      for place in each.places]) for each in cases]
    tasks: list[Callable[[], Any]] = [
        partial(data.write, parts, store),
        lambda: wanted.page and _overview(cases, experiment.names, store),
        *(partial(_case, experiment, each, manifest, store, wanted.page) for each in cases)]
    _, overview, *of_cases = parallel.each(tasks, wanted.jobs)
    shown = {each["name"]: each for each in of_cases}
    store.write("scorecard.csv", tables.csv(scorecard.frame(cases)))
    first = manifest["effective"][cases[0].case.name][0]["tcps"]
    warnings = list(_warnings(experiment, first, shown))
    store.write("table.tex", summary.latex("\n".join([
        name_versions(manifest["versions"]), *(f"Warning: {text}" for text in warnings)])))
    uncovered = rfc9743.uncovered(sections)
    if wanted.page:
        page.write(
            store, "evaluation", manifest=manifest, candidates=list(candidates.values()),
            warnings=warnings, scorecard=lines, rule=scorecard.RULE, harm=harm, overview=overview,
            uncovered=Table(["Section", "Criterion", "Covered", "Why"], uncovered, 4),
            sections=[{"number": number, "title": scorecard.section_title(own),
                       "cases": [shown[each.case.name] for each in own]}
                      for number, own in sections.items()],
            baselines=comparison.side_by_side({name: first[tcp]
                                               for tcp, name in experiment.names.items()}))
    findings = [textwrap.fill(f"{line.number}{f' {line.name}' * (len(candidates) > 1)}: "
                              f"{line.finding}", 100, subsequent_indent="  ")
                for line in lines if line.finding]
    return "\n".join([
        summary.text(), "",
        "Worse and Better count where the candidate differs from both Reno and CUBIC by more than",
        "the 95% interval. RFC 9743 sets no thresholds, so look at the size of each difference.",
        *["", "The largest shortfall in each section, against Reno and CUBIC:"] * bool(findings),
        *findings, "",
        textwrap.fill("Not covered: " + ", ".join(row[0] for row in uncovered if row[2] == "no"),
                      100, subsequent_indent="  "), *page.remarks(warnings)])


def _judge(experiment: Evaluation, case: Case, outputs: Mapping[str, Output]) -> Judged:
    results = Results(experiment.comparisons[case.name], outputs, f"{case.name}/")
    return Judged(case, results, criteria(case),
                  list(scores(case, results, experiment.candidates, experiment.baselines)))


def _case(experiment: Evaluation, judged: Judged, manifest: Manifest, store: Store,
          draw: bool) -> dict[str, Any]:
    """Writes the case's own files, and returns what the page shows of it."""
    case, results = judged.case, judged.results
    warnings, notes = cautions.about(results, manifest["effective"][case.name],
                                     manifest["versions"]["ns-3"])
    faults = [text for text in warnings if text.startswith("In ns-")]
    # What a comparison takes as an option is a key of the case's file here.
    warnings = [re.sub(r" --(?=[a-z])", " ", text) for text in warnings if text not in faults]
    table = scorecard.of_case(judged)
    store.write(f"{CASES}/{case.name}.tex", table.latex("\n".join(
        [case.about["setup"], *(f"Warning: {text}" for text in faults + warnings)])))
    ran = results.experiment.settings
    text = config.write(case.document(experiment.settings_of(case) | {"tcp": ran["tcp"]}))
    store.write(f"{CASES}/{case.name}.toml",
                re.sub(rf'(?<=[",=])(?={INPUTS}/[0-9a-f]{{12}}/)', "../", text))
    return {"name": case.name, "title": case.about["title"], "setup": case.about["setup"],
            "figures": _figures(judged, store) if draw else [], "table": table,
            "warnings": warnings, "notes": notes, "faults": faults,
            "scenario": comparison.describe(results.experiment)}


def _figures(judged: Judged, store: Store) -> list[tuple[bytes, str]]:
    case, results = judged.case, judged.results
    drawn = figures.case(results, judged.criteria, judged.scores, judged.places)
    saved = [(style.save(drawn, case.name, store),
              f"Means of {results.experiment.settings['seeds']} seeds with 95% intervals. "
              + comparison.CUT_INTERVALS)]
    draw = {"tcps": over_time.overall, "flows": over_time.each_flow}
    if "over-time" in case.about and (in_time := draw[case.about["over-time"]](results)):
        saved.append((style.save(in_time, f"{case.name}-over-time", store),
                      f"On the first seed at {judged.places[0]}. The warm-up is shaded."))
    return saved


def _warnings(experiment: Evaluation, tcps: Mapping[str, Any],
              shown: Mapping[str, Mapping[str, Any]]) -> Iterator[str]:
    """Those that concern the whole evaluation."""
    if experiment.settings["quick"]:
        yield _QUICK
    yield from baselines.about_evaluation(*({experiment.names[tcp]: tcps[tcp] for tcp in group}
                                            for group in (experiment.candidates,
                                                          experiment.baselines)))
    yield from dict.fromkeys(text for case in shown.values() for text in case["faults"])
    if failed := {name: text for name, case in shown.items() for text in case["warnings"]
                  if text.startswith("Failed run")}:
        yield f"Runs failed in {words.listed(failed)}. {next(iter(failed.values()))}"
    if count := sum(bool(case["warnings"]) for case in shown.values()):
        yield f"{count} of the {len(shown)} cases have warnings, which stand below their tables."


def _overview(cases: Sequence[Judged], names: Mapping[str, str],
              store: Store) -> tuple[bytes, str]:
    chosen = [each for each in cases if each.case.about.get("overview")] or cases
    drawn = figures.trade_off([each.results for each in chosen], names)
    numbers = ", ".join(dict.fromkeys(each.section for each in chosen))
    return (style.save(drawn, "overview", store, png=True),
            f"Goodput against queueing delay in {numbers}. The best place is the top left. A grey "
            "line joins the TCPs on one path. The mean of the delays is geometric.")
