# SPDX-License-Identifier: GPL-2.0-only
"""What every simulating command does: check, run what is missing, present."""

import sys
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from tqdm import tqdm

from . import cluster, options, runner
from .errors import LabError, UsageError
from .options import Options, Settings
from .output import Output
from .store import FORMAT, Manifest, Store


class Experiment(Protocol):
    """The simulations that some settings ask for."""

    def inputs(self) -> list[str]:
        """The input of each run. Stored runs are found by their place in this list."""

    def describe(self, jobs: int) -> tuple[dict[str, str], Any]:
        """The versions, and every setting in effect. Refuses what ns-3 would refuse."""

    def present(self, outputs: list[Output], manifest: Manifest, store: Store) -> str:
        """Writes the results, and returns what to print."""


class Factory(Protocol):
    def __call__(self, settings: Settings) -> Experiment: ...


@dataclass(frozen=True)
class Command:
    name: str
    help: str
    options: Options
    experiment: Factory


@dataclass(frozen=True)
class Execution:
    """Where and how to run. None of it changes a result."""

    out: Path
    overwrite: bool
    jobs: int
    scheduler: str | None


def run(command: Command, settings: Settings, how: Execution, former: Manifest | None) -> int:
    """Runs an experiment. `former` is the manifest that it repeats, if any."""
    experiment = command.experiment(settings)
    inputs = experiment.inputs()
    versions, effective = experiment.describe(how.jobs)
    manifest = {"format": FORMAT, "command": command.name, "versions": versions,
                "settings": options.show_all(command.options, settings), "effective": effective}
    if former and former["versions"] != versions:
        print(f"warning: the manifest comes from {name_versions(former['versions'])}, and this is "
              f"{name_versions(versions)}. Results may differ.", file=sys.stderr)
    elif former and former.get("effective") != effective:
        print("warning: the settings in effect differ from those that the manifest records under "
              "\"effective\". Only \"settings\" is read.", file=sys.stderr)

    store = Store(how.out)
    with ExitStack() as stack:
        client = stack.enter_context(cluster.connect(how.scheduler)) if how.scheduler else None
        store.claim(manifest, how.overwrite)
        store.keep_settings(manifest)
        outputs = {i: kept for i in range(len(inputs)) if (kept := store.load_run(i))}
        missing = {i: text for i, text in enumerate(inputs) if i not in outputs}
        if outputs:
            print(f"Resuming: {len(outputs)} of {len(inputs)} runs are done.", file=sys.stderr)
        finished = stack.enter_context(closing(
            cluster.run_on(client, missing) if client else runner.run_locally(missing, how.jobs)))
        try:
            for index, output in tqdm(finished, initial=len(outputs), total=len(inputs), unit="run",
                                      disable=None, leave=False):
                _check(output, versions)
                store.save_run(index, output)
                outputs[index] = output
        except (KeyboardInterrupt, LabError):
            print(f"Stopped after {len(outputs)} of {len(inputs)} runs. To resume, give the same "
                  f"command with --out {how.out} and without --overwrite.", file=sys.stderr)
            raise
    return _present(experiment, [outputs[i] for i in range(len(inputs))], manifest, store)


def redraw(command: Command, settings: Settings, manifest: Manifest, folder: Path) -> int:
    experiment = command.experiment(settings)
    store = Store(folder)
    store.check_settings(manifest)
    stored = [store.load_run(index) for index in range(len(experiment.inputs()))]
    outputs = [output for output in stored if output]
    if len(outputs) < len(stored):
        raise UsageError(f"{folder} holds {len(outputs)} of its {len(stored)} runs. "
                         f"To run them: tcp-rfc5681-lab rerun {folder} --out FOLDER")
    return _present(experiment, outputs, manifest, store)


def name_versions(versions: dict[str, str]) -> str:
    return " with ".join(f"{name} {version}" for name, version in versions.items())


def _check(output: Output, versions: dict[str, str]) -> None:
    """Stops at an output that says more of the machine than of the TCP."""
    if output.interrupted or not output.versions:
        raise LabError(f"a simulation could not run: {output.error}")
    if output.versions != versions:
        raise LabError(f"a worker has {name_versions(output.versions)}, and this machine has "
                       f"{name_versions(versions)}. Results of both cannot be mixed.")


def _present(experiment: Experiment, outputs: list[Output], manifest: Manifest,
             store: Store) -> int:
    print(experiment.present(outputs, manifest, store))
    print(f"\nReport: {store.report}")
    if store.figures.exists():
        print(f"Figures: {store.figures}")
    return 0 if all(output.ok for output in outputs) else 1
