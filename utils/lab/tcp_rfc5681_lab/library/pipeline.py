# SPDX-License-Identifier: GPL-2.0-only
"""What every simulating command does: check, run what is missing, present."""

import json
import logging
import shlex
from contextlib import ExitStack, closing, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, Callable, Iterable

from tqdm import tqdm

from ..errors import LabError, UsageError
from ..execution import cluster, runner
from ..experiments.script import Script
from ..settings import options
from ..settings.catalogue import LOOKS
from ..settings.files import attachments
from ..storage.manifest import FORMAT, Manifest, changed_program, hashes, name_versions
from ..storage.output import Output
from ..storage.store import OF_SCRIPT, Memory, Runs, Store
from . import request as requests
from .request import Request

_LOG = logging.getLogger(__name__)
# An algorithm that hangs once will mostly do so in every run, and each would be waited for.
_MOST_HUNG = 4
_QUIET_SECONDS = 1


def run(request: Request, store: Store | None, overwrite: bool, progress: bool | None,
        former: Manifest | None = None) -> Any:
    """Runs an experiment into a folder, or into memory, and returns its report.

    `progress` is None to show it on a terminal only. `former` is the manifest that it repeats.
    """
    command, settings = request.command, request.settings
    if settings.get("pcap") and not store:
        raise UsageError("pcap would have no effect without out, the folder for the captures")
    experiment = command.experiment(settings)
    files = {name: data for each in attachments(dict(settings))
             for name, data in each.stored.items()}
    with ExitStack() as stack:
        local = stack.enter_context(runner.start(settings["load"], request.jobs,
                                                 request.time_limit or _time_limit(experiment)))
        versions, effective = experiment.describe(local)
        manifest = json.loads(json.dumps({
            "format": FORMAT, "command": command.name, "versions": versions,
            "settings": options.show_all(command.options, settings), "sha256": hashes(files),
            "effective": effective, "runs": list(experiment.runs)}))
        if former:
            _compare(former, manifest)
        client = stack.enter_context(cluster.connect(request.scheduler) if request.scheduler
                                     else nullcontext())
        if store:
            store.claim(manifest, overwrite)
            store.keep_settings(manifest)
            local = replace(local, kept=store.folder.absolute() / OF_SCRIPT)
            for name, data in files.items():
                store.write(name, data)

        def execute(names: Iterable[str]) -> runner.Finished:
            inputs = ((name, experiment.runs[name].text()) for name in names)
            return cluster.run_on(client, local, inputs) if client else local.run(inputs)

        outputs = Runs(store or Memory(), manifest)
        _collect(execute, manifest["runs"], outputs, versions, store, progress)
        report = command.report(experiment, outputs, manifest)
        while report.add_runs():
            listed = set(outputs)
            added = [name for name in experiment.runs if name not in listed]
            _collect(execute, added, outputs, versions, store, progress)
            manifest["runs"] = list(experiment.runs)
            if store:
                store.write_manifest(manifest)
    return report


def reopen(path: Path, given: dict[str, Any]) -> tuple[Any, Store]:
    """The report of a folder's runs. `given` may change its looks."""
    command, values, manifest, folder = requests.from_folder(path)
    looks = requests.looks(command, given)
    experiment = command.experiment(options.defaults(command.options) | values | looks)
    store = Store(folder)
    store.check_settings(manifest)
    manifest["settings"] |= options.show_all(LOOKS, looks)
    stored = Runs(store, manifest)
    if missing := stored.missing():
        raise UsageError(f"{folder} holds {len(stored) - len(missing)} of its {len(stored)} runs. "
                         f"To run them: tcp-rfc5681-lab rerun {shlex.quote(str(folder))} "
                         "--out FOLDER")
    report = command.report(experiment, stored, manifest)
    report.adopt_runs()
    return report, store


def present(report: Any, store: Store, page: bool, jobs: int) -> str:
    """Writes the report, and returns what a terminal shows of it."""
    if not page:
        return report.write(store, False, jobs)
    from ..figures import style
    with style.applied(report.experiment.settings):
        return report.write(store, True, jobs)


def _time_limit(experiment: Any) -> float:
    """Ten minutes, plus far more than is needed for each packet that the links could carry."""
    if isinstance(experiment, Script):
        return 24 * 3600  # Nothing is known of its size.
    scenarios = {id(run.scenario): run.scenario for run in experiment.runs.values()}.values()
    return 600 + 0.002 * max(sum(each.duration * link.peak_rate / 8 / link.packet
                                 for link in each.links) for each in scenarios)


def _compare(former: Manifest, manifest: Manifest) -> None:
    if former["versions"] != manifest["versions"]:
        _LOG.warning("warning: the manifest comes from %s, and this is %s. Results may differ.",
                     name_versions(former["versions"]), name_versions(manifest["versions"]))
    elif changed := changed_program(former, manifest):
        _LOG.warning("warning: %s has changed since then. Results may differ.", changed)
    elif former["format"] == FORMAT and former.get("effective") != manifest["effective"]:
        _LOG.warning("warning: the settings in effect differ from those that the manifest records "
                     "under \"effective\". Only \"settings\" is read.")


def _collect(execute: Callable[[Iterable[str]], runner.Finished], names: list[str], outputs: Runs,
             versions: dict[str, str], store: Store | None, progress: bool | None) -> None:
    missing = outputs.to_run(names)
    total = len(outputs)
    done, hung = total - len(missing), 0
    if len(missing) < len(names):
        _LOG.warning("Resuming: %d of %d runs are done.", done, total)
    try:
        with closing(execute(missing)) as finished:
            for name, output, captures in tqdm(
                    finished, initial=done, total=total, unit="run", leave=False,
                    disable=progress if progress is None else not progress, delay=_QUIET_SECONDS):
                _check(output, versions)
                outputs.save(name, output, captures)
                done += 1
                hung += output.hung
                if hung > _MOST_HUNG and done < total:
                    raise LabError(f"{hung} simulations did not end. The last was {name!r}: "
                                   f"{output.error}")
    except (KeyboardInterrupt, LabError, OSError):
        if store:
            _LOG.warning("Stopped after %d of %d runs. To resume, give the same command with "
                         "--out %s and without --overwrite.", done, total,
                         shlex.quote(str(store.folder)))
        raise


def _check(output: Output, versions: dict[str, str]) -> None:
    """Stops at an output that says more of the machine than of the TCP."""
    began = output.versions or output.hung or output.records("exit")
    if output.interrupted or not began or output.status == 2:
        raise LabError(f"a simulation could not run: {output.error}")
    if output.versions and output.versions != versions:
        raise LabError(f"a worker has {name_versions(output.versions)}, and this machine has "
                       f"{name_versions(versions)}. Results of both cannot be mixed.")
