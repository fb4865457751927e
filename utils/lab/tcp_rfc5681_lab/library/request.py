# SPDX-License-Identifier: GPL-2.0-only
"""From what a user gave, on the command line or in Python, to the settings of an experiment."""

import logging
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping

from ..errors import UsageError
from ..execution import runner
from ..settings import config, former, options, units
from ..settings.catalogue import LOOKS
from ..settings.options import Option, Settings
from ..storage import former_inputs, manifest as manifests
from ..storage.manifest import Manifest
from .commands import COMMANDS, Command

EXECUTION = options.table(
    Option("out", units.Text(), "", "folder for the results (default: a new one under results/)"),
    Option("jobs", units.OrAuto(units.count(1, 4096)), "auto",
           "simulations or drawings at a time; auto is one for each core"),
    Option("scheduler", units.Text(), "", "address of a Dask scheduler to run them on"),
    Option("time-limit", units.OrAuto(units.SPAN), "auto",
           "real time that one simulation may take; auto is ten minutes, or more for a large one"),
)


@dataclass(frozen=True)
class Request:
    command: Command
    settings: Settings
    # Where and how to run. None of it changes a result.
    out: Path | None
    jobs: int
    scheduler: str | None
    time_limit: float | None


def from_file(command: Command, path: Path) -> dict[str, Any]:
    document = config.read(path)
    if command.name != "evaluate" and "case" in document:
        logging.getLogger(__name__).warning("%s is a case of an evaluation. Only `evaluate --cases`"
                                            " reads its [case] and [quick] tables.", path)
        document = {key: value for key, value in document.items() if key not in ("case", "quick")}
    if command.name == "compare" and "vary" in document:
        raise UsageError(f"{path}: compare cannot use vary. Run it with sweep")
    return options.parse_all({**command.options, **EXECUTION}, document, str(path), path.parent)


def from_folder(path: Path) -> tuple[Command, dict[str, Any], Manifest, Path]:
    """What a manifest asks for, with the manifest and its folder."""
    manifest = manifests.read(path)
    if manifest["command"] not in COMMANDS:
        raise UsageError(f"{path} holds results of {manifest['command']!r}, which has no runs. "
                         f"Accepted: results of {', '.join(COMMANDS)}")
    command = COMMANDS[manifest["command"]]
    folder = path if path.is_dir() else path.parent
    manifests.check_files(manifest, folder)
    with (former_inputs.migrated(manifest, folder) if former.is_former(manifest["versions"])
          else nullcontext(folder)) as inputs:
        values = options.parse_all(command.options, manifest["settings"], str(path), inputs)
    return command, values, manifest, folder


def looks(command: Command, given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the given values that change how stored results are shown."""
    for key in given.keys() & LOOKS.keys() - command.options.keys():
        raise UsageError(f"--{key} would have no effect on the results of {command.name}")
    return {key: value for key, value in given.items() if key in LOOKS}


def combine(command: Command, stored: Mapping[str, Any], given: Mapping[str, Any]) -> Request:
    """What was given wins over what a file holds, and that over the defaults."""
    values = {**options.defaults({**command.options, **EXECUTION}), **stored, **given}
    for axis in values.get("vary", ()):
        for name in given.keys() & axis.covers:
            raise UsageError(f"--{name} would have no effect, because the sweep varies {axis.name} "
                             f"over {','.join(axis.labels)}. Choose what varies with --vary")
    return Request(command, {key: values[key] for key in command.options},
                   Path(values["out"]).expanduser() if values["out"] else None,
                   values["jobs"] or runner.cores(), values["scheduler"], values["time-limit"])
