# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""

import argparse
import io
import re
import sys
from pathlib import Path
from typing import Any

from . import config, options, pipeline, runner, store, units
from .commands import COMMANDS
from .errors import LabError, UsageError
from .options import Option

_EXECUTION = options.table(
    Option("out", units.Text(), "", "folder for the results (default: a new one under results/)"),
    Option("jobs", units.OrAuto(units.count(1, 4096)), "auto",
           "simulations at a time; auto is one for each core"),
    Option("scheduler", units.Text(), "", "address of a Dask scheduler to run them on"),
)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **arguments: Any) -> None:
        # An abbreviation would stop working when a later release adds an option.
        super().__init__(allow_abbrev=False, **arguments)
        # So that `--rtt -5ms` is a bad value and not a missing one.
        self._negative_number_matcher = re.compile(r"-[\d.]")

    def add_options(self, table: options.Options) -> None:
        for name, option in table.items():
            text = option.help + (f" (default: {option.default})" if option.default else "")
            switch: dict[str, Any] = {"nargs": "?", "const": "on", "metavar": "on|off"}
            self.add_argument(f"--{name}", dest=name, action="append", help=text.replace("%", "%%"),
                              **(switch if isinstance(option.kind, units.Switch) else {}))

    def add_overwrite(self) -> None:
        self.add_argument("--overwrite", action="store_true", help="replace results in that folder")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="tcp-rfc5681-lab", description="Experiments with TCP in ns-3.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, text: str) -> _Parser:
        return commands.add_parser(name, help=text, description=f"{text[0].upper()}{text[1:]}.")

    for command in COMMANDS.values():
        sub = add(command.name, command.help)
        sub.add_argument("--config", type=Path, metavar="FILE", help="a TOML file of these options")
        sub.add_options({**command.options, **_EXECUTION})
        sub.add_overwrite()
    sub = add("audit", "mark the auditor's findings on time-sequence plots of a capture")
    sub.add_argument("file", type=Path, metavar="FILE", help="a packet capture")
    sub.add_argument("--at", help="where it was taken: sender, receiver or an address")
    sub.add_argument("--standard", help="rfc5681 (default) or rfc2581")
    sub.add_options({"out": _EXECUTION["out"]})
    sub.add_overwrite()
    sub = add("rerun", "repeat the experiment of a manifest")
    sub.add_argument("manifest", type=Path, metavar="MANIFEST", help="the file, or its folder")
    sub.add_options(_EXECUTION)
    sub.add_overwrite()
    sub = add("redraw", "make the tables, figures and report again from stored runs")
    sub.add_argument("manifest", type=Path, metavar="FOLDER", help="a folder of results")
    return parser


def _given(table: options.Options, arguments: dict[str, Any]) -> dict[str, Any]:
    """The values on the command line. Lists add up; of anything else the last counts."""
    values = {}
    for name, option in table.items():
        texts = arguments.get(name) or []
        if texts and (name == "vary" or isinstance(option.kind, units.ListOf)):
            texts = [(";" if name == "vary" else ",").join(texts)]
        for text in texts:
            values[name] = option.parse(text)
    return values


def _dispatch(arguments: dict[str, Any]) -> int:
    name = arguments["command"]
    if name == "audit":
        from .audit import audit
        out = _given(_EXECUTION, arguments).get("out")
        return audit(arguments["file"], arguments["at"], arguments["standard"],
                     Path(out).expanduser() if out else store.first_free(name),
                     arguments["overwrite"])

    manifest = None
    if path := arguments.get("manifest"):
        manifest = store.read_manifest(path)
        if manifest["command"] not in COMMANDS:
            raise UsageError(f"{path}: cannot {name} {manifest['command']!r}. "
                             f"Accepted: results of {', '.join(COMMANDS)}")
    command = COMMANDS[manifest["command"] if manifest else name]
    table = {**command.options, **_EXECUTION}
    values = options.defaults(table)
    if manifest:
        texts = [(key, str(text)) for key, text in manifest["settings"].items()]
        values |= options.parse_all(command.options, texts, str(path))
    elif path := arguments["config"]:
        values |= options.parse_all(table, config.read(path), str(path))
    given = _given(table, arguments)
    values |= given
    for axis in values.get("vary", ()):
        if axis.option.name in given:
            raise UsageError(f"--{axis.option.name} would have no effect, because the sweep varies "
                             f"it over {','.join(axis.labels)}. Choose what varies with --vary")
    settings = {key: values[key] for key in command.options}

    if manifest and name == "redraw":
        folder = arguments["manifest"]
        folder = folder if folder.is_dir() else folder.parent
        return pipeline.redraw(command, settings, manifest, folder)
    out = Path(values["out"]).expanduser() if values["out"] else store.first_free(command.name)
    how = pipeline.Execution(out, arguments["overwrite"], values["jobs"] or runner.cores(),
                             values["scheduler"])
    return pipeline.run(command, settings, how, manifest)


def main() -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    arguments = vars(_parser().parse_args())
    try:
        return _dispatch(arguments)
    except (LabError, OSError) as error:
        print(f"tcp-rfc5681-lab: {error}", file=sys.stderr)
        return error.status if isinstance(error, LabError) else 1
    except KeyboardInterrupt:
        return 130
