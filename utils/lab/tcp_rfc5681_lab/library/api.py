# SPDX-License-Identifier: GPL-2.0-only
"""The functions that users call."""

import os
import shlex
import warnings
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Iterable, Mapping

from ..errors import FailedRuns, LabWarning, UsageError
from ..reports.report import Study
from ..settings import options
from ..settings.catalogue import LOOKS
from ..storage.store import Store
from . import pipeline, request as requests
from .commands import COMMANDS
from .results import Results


def compare(**given: Any) -> Results:
    """Sends several TCPs through the same network.

    The keywords are the options of `tcp-rfc5681-lab compare`, with `_` in the place of `-`:

        compare(tcp=["reno", "modern"], rate="20Mbps", rtt="80ms", loss=0.01, seeds=5)

    Without `out`, nothing is written or drawn. With it, the folder is the command's; then
    `overwrite=True` replaces earlier results, and `report=False` leaves out the page and figures.
    `config` names a TOML file of options, and `progress=False` hides the progress bar.

    Raises UsageError for a bad request, FailedRuns if a simulation failed, and otherwise LabError.
    Each of the report's warnings is issued as a LabWarning.
    """
    return run("compare", given)


def sweep(**given: Any) -> Results:
    """Like `compare`, while one or two options vary: `vary={"loss": [0.001, 0.01]}`."""
    return run("sweep", given)


def evaluate(**given: Any) -> Results:
    """Runs an algorithm beside its baselines through the cases of RFC 9743.

        evaluate(load="my-cc.cc", tcp="modern+ns3::TcpMine", quick=True).scorecard

    The keywords are the options of `tcp-rfc5681-lab evaluate`, and the rest is as for `compare`.
    """
    return run("evaluate", given)


def script(program: Iterable[object] | str | os.PathLike[str], **given: Any) -> Results:
    """Runs your own compiled ns-3 program, unedited, once for each TCP and seed.

        script(["./my-script", "--rate=5Mbps"], tcp=["reno", "cubic"], vary={"distance": [10, 30]})

    A single string is split as a shell would. The keywords are the options of
    `tcp-rfc5681-lab script`, and the rest is as for `compare`. Only `out` keeps its files.
    """
    if not isinstance(program, str):
        program = shlex.join(map(str, [program] if isinstance(program, os.PathLike) else program))
    return run("script", {**given, "program": program})


def load(folder: str | os.PathLike[str], **looks: Any) -> Results:
    """The results that a folder holds, from any release. It runs no code and writes nothing.

    `labels` gives the TCPs other names in the printed table and in figures.
    """
    report, store = pipeline.reopen(Path(folder).expanduser(),
                                    _parse({"labels": LOOKS["labels"]}, looks, "load"))
    if not isinstance(report, Study):
        raise UsageError(f"{folder} holds results of {report.manifest['command']}, which compares "
                         "no measures. Read its CSV file")
    return _results(report, store.folder, 3)


def run(name: str, given: dict[str, Any]) -> Results:
    command = COMMANDS[name]
    overwrite, page, progress = (given.pop(key, default) for key, default in (
        ("overwrite", False), ("report", None), ("progress", True)))
    file = given.pop("config", None)
    request = requests.combine(
        command, requests.from_file(command, Path(file).expanduser()) if file else {},
        _parse({**command.options, **requests.EXECUTION}, given, name))
    if not request.out:
        for key, value in (("report", page), ("overwrite", overwrite), *(
                (key, request.settings.get(key)) for key in LOOKS if key != "labels")):
            if value:
                raise UsageError(f"{key} would have no effect without out, the folder to write")
    with ExitStack() as stack:
        store = stack.enter_context(Store(request.out)) if request.out else None
        report = pipeline.run(request, store, overwrite, bool(progress))
        if store:
            pipeline.present(report, store, page is None or page, request.jobs)
        results = _results(report, request.out, 4)
    if report.failures:
        error = FailedRuns(f"{len(report.failures)} of {len(results.runs)} runs failed. The first: "
                           f"{report.failures[0]}. This exception's `results` has the others")
        error.results = results
        raise error
    return results


def _results(report: Any, folder: Path | None, depth: int) -> Results:
    report.outputs.detach()
    results = Results(report, folder)
    for text in results.warnings:
        warnings.warn(text, LabWarning, depth)
    return results


def _parse(table: options.Options, given: Mapping[str, Any], name: str) -> dict[str, Any]:
    document = {key: _plain(value) for key, value in given.items() if value is not None}
    if isinstance(labels := document.get("labels"), dict) or isinstance(labels, list) and any(
            "," in str(label) for label in labels):
        raise UsageError(f"{name}(): labels: cannot use {labels!r}. Accepted: a list in the order "
                         "of the TCPs, with no comma in a label")
    if isinstance(attributes := document.get("set"), dict):
        document["set"] = [f"{key}={value}" for key, value in attributes.items()]
    return options.parse_all(table, document, f"{name}()")


def _plain(value: Any) -> Any:
    """The value as a TOML file would hold it."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return list(map(_plain, value))
    return str(value).lower() if isinstance(value, bool) else str(value)
