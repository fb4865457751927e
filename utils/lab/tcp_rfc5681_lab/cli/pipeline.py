# SPDX-License-Identifier: GPL-2.0-only
"""What every simulating command does: check, run what is missing, present."""

import importlib
import json
import sys
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from ..errors import LabError, UsageError
from ..execution import cluster, runner
from ..experiments.experiment import Experiment
from ..reports.page import Wanted
from ..settings import options
from ..settings.files import attachments
from ..settings.options import Settings
from ..storage.manifest import FORMAT, Manifest, hashes, name_versions
from ..storage.output import Output
from ..storage.store import Runs, Store
from .commands import Command

# An algorithm that hangs once will mostly do so in every run, and each would be waited for.
_MOST_HUNG = 4


@dataclass(frozen=True)
class Execution:
    """Where and how to run. None of it changes a result."""

    out: Path
    overwrite: bool
    jobs: int
    scheduler: str | None
    time_limit: float | None
    report: bool


def run(command: Command, settings: Settings, how: Execution, former: Manifest | None) -> int:
    """Runs an experiment. `former` is the manifest that it repeats, if any."""
    experiment = command.experiment(settings)
    files = {name: data for each in attachments(dict(settings))
             for name, data in each.stored.items()}
    store = Store(how.out)
    with ExitStack() as stack:
        local = stack.enter_context(runner.start(settings["load"], how.jobs,
                                                 how.time_limit or _time_limit(experiment)))
        versions, effective = experiment.describe(local)
        manifest = json.loads(json.dumps({
            "format": FORMAT, "command": command.name, "versions": versions,
            "settings": options.show_all(command.options, settings), "sha256": hashes(files),
            "effective": effective, "runs": list(experiment.runs)}))
        if former:
            _compare(former, manifest)
        client = stack.enter_context(cluster.connect(how.scheduler)) if how.scheduler else None
        store.claim(manifest, how.overwrite)
        store.keep_settings(manifest)
        for name, data in files.items():
            store.write(name, data)
        missing = Runs(store, manifest).to_run()
        inputs = ((name, experiment.runs[name].text()) for name in missing)
        finished = stack.enter_context(closing(
            cluster.run_on(client, local, inputs) if client else local.run(inputs)))
        _collect(finished, len(missing), manifest, store)
    return _present(command, experiment, manifest, store, Wanted(how.report, how.jobs))


def redraw(command: Command, settings: Settings, manifest: Manifest, folder: Path,
           wanted: Wanted) -> int:
    experiment = command.experiment(settings)
    store = Store(folder)
    store.check_settings(manifest)
    stored = Runs(store, manifest)
    if missing := stored.missing():
        raise UsageError(f"{folder} holds {len(stored) - len(missing)} of its {len(stored)} runs. "
                         f"To run them: tcp-rfc5681-lab rerun {folder} --out FOLDER")
    return _present(command, experiment, manifest, store, wanted)


def _time_limit(experiment: Experiment) -> float:
    """Ten minutes, plus far more than is needed for each packet that the links could carry."""
    scenarios = {id(run.scenario): run.scenario for run in experiment.runs.values()}.values()
    return 600 + 0.002 * max(sum(each.duration * link.peak_rate / 8 / link.packet
                                 for link in each.links) for each in scenarios)


def _compare(former: Manifest, manifest: Manifest) -> None:
    if former["versions"] != manifest["versions"]:
        print(f"warning: the manifest comes from {name_versions(former['versions'])}, and this is "
              f"{name_versions(manifest['versions'])}. Results may differ.", file=sys.stderr)
    elif former["format"] == FORMAT and former.get("effective") != manifest["effective"]:
        print("warning: the settings in effect differ from those that the manifest records under "
              "\"effective\". Only \"settings\" is read.", file=sys.stderr)


def _collect(finished: runner.Finished, missing: int, manifest: Manifest, store: Store) -> None:
    total = len(manifest["runs"])
    done, hung = total - missing, 0
    if done:
        print(f"Resuming: {done} of {total} runs are done.", file=sys.stderr)
    try:
        for name, output, captures in tqdm(finished, initial=done, total=total, unit="run",
                                           disable=None, leave=False):
            _check(output, manifest["versions"])
            store.save_run(name, output, captures)
            done += 1
            hung += output.hung
            if hung > _MOST_HUNG and done < total:
                raise LabError(f"{hung} simulations did not end. The last was {name!r}: "
                               f"{output.error}")
    except (KeyboardInterrupt, LabError, OSError):
        print(f"Stopped after {done} of {total} runs. To resume, give the same command with "
              f"--out {store.folder} and without --overwrite.", file=sys.stderr)
        raise


def _check(output: Output, versions: dict[str, str]) -> None:
    """Stops at an output that says more of the machine than of the TCP."""
    if output.interrupted or not (output.versions or output.hung) or output.status == 2:
        raise LabError(f"a simulation could not run: {output.error}")
    if output.versions and output.versions != versions:
        raise LabError(f"a worker has {name_versions(output.versions)}, and this machine has "
                       f"{name_versions(versions)}. Results of both cannot be mixed.")


def _present(command: Command, experiment: Experiment, manifest: Manifest, store: Store,
             wanted: Wanted) -> int:
    outputs = Runs(store, manifest)
    report = importlib.import_module(f"..reports.{command.report}", __package__)
    print(report.write(experiment, outputs, manifest, store, wanted))
    print(f"\nReport: {store.report}" if wanted.page else f"\nTables: {store.folder}")
    if wanted.page and store.figures.exists():
        print(f"Figures: {store.figures}")
    return 0 if all(output.ok for output in outputs.values()) else 1
