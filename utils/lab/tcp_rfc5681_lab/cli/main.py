# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""

import argparse
import gc
import io
import re
import signal
import sys
from pathlib import Path
from typing import Any

from ..errors import LabError, UsageError
from ..execution import runner
from ..reports.page import Wanted
from ..settings import config, options, units
from ..settings.catalogue import LOOKS
from ..settings.options import Option
from ..storage import manifest as manifests, store
from . import pipeline
from .commands import COMMANDS, Command

_EXECUTION = options.table(
    Option("out", units.Text(), "", "folder for the results (default: a new one under results/)"),
    Option("jobs", units.OrAuto(units.count(1, 4096)), "auto",
           "simulations or drawings at a time; auto is one for each core"),
    Option("scheduler", units.Text(), "", "address of a Dask scheduler to run them on"),
    Option("time-limit", units.OrAuto(units.SPAN), "auto",
           "real time that one simulation may take; auto is ten minutes, or more for a large one"),
)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **arguments: Any) -> None:
        # An abbreviation would stop working when a later release adds an option.
        super().__init__(allow_abbrev=False, **arguments)
        # So that `--rtt -5ms` is a bad value and not a missing one.
        self._negative_number_matcher = re.compile(r"-[\d.]")

    def add_options(self, table: options.Options) -> None:
        for name, option in table.items():
            if isinstance(option.kind, options.Tables):
                continue
            text = option.help + (f" (default: {option.default})" if option.default else "")
            switch: dict[str, Any] = {"nargs": "?", "const": "on", "metavar": "on|off"}
            self.add_argument(f"--{name}", dest=name, action="append", help=text.replace("%", "%%"),
                              **(switch if isinstance(option.kind, units.Switch) else {}))

    def add_overwrite(self) -> None:
        self.add_argument("--overwrite", action="store_true", help="replace results in that folder")

    def add_no_report(self) -> None:
        self.add_argument("--no-report", action="store_true",
                          help="write the tables alone; redraw makes the figures and page later")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="tcp-rfc5681-lab", description="Experiments with TCP in ns-3.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, text: str) -> _Parser:
        return commands.add_parser(name, help=text, description=f"{text[0].upper()}{text[1:]}.")

    for command in COMMANDS.values():
        sub = add(command.name, command.help)
        sub.add_argument("--config", "--scenario", type=Path, metavar="FILE",
                         help="a TOML file of these options, or of links and flows")
        sub.add_options({**command.options, **_EXECUTION})
        sub.add_overwrite()
        sub.add_no_report()
    sub = add("audit", "mark the auditor's findings on time-sequence plots of a capture")
    sub.add_argument("file", type=Path, metavar="FILE", help="a packet capture")
    sub.add_argument("--at", help="where it was taken: sender, receiver or an address")
    sub.add_argument("--standard", help="rfc5681 (default), rfc2581 or modern")
    sub.add_options({"out": _EXECUTION["out"]})
    sub.add_overwrite()
    sub = add("plot", "draw the CSV file that TcpRfc5681TraceHelper wrote in your own script")
    sub.add_argument("file", type=Path, metavar="FILE", nargs="+", help="several are overlaid")
    sub.add_options({**LOOKS, "out": _EXECUTION["out"]})
    sub.add_overwrite()
    sub = add("rerun", "repeat the experiment of a manifest")
    sub.add_argument("manifest", type=Path, metavar="MANIFEST", help="the file, or its folder")
    sub.add_options(_EXECUTION)
    sub.add_overwrite()
    sub.add_no_report()
    sub = add("redraw", "make the tables, figures and report again from stored runs")
    sub.add_argument("manifest", type=Path, metavar="FOLDER", help="a folder of results")
    sub.add_options({**LOOKS, "jobs": _EXECUTION["jobs"]})
    return parser


def _given(table: options.Options, arguments: dict[str, Any]) -> dict[str, Any]:
    """The values on the command line. Lists add up; of anything else the last counts."""
    values = {}
    for name, option in table.items():
        texts = arguments.get(name) or []
        if texts and (name in ("vary", "load", "cases") or isinstance(option.kind, units.ListOf)):
            texts = [(";" if name == "vary" else ",").join(texts)]
        for text in texts:
            values[name] = option.parse(text)
    return values


def _out(values: dict[str, Any], command: str) -> Path:
    return Path(values["out"]).expanduser() if values.get("out") else store.first_free(command)


def _from_file(command: Command, path: Path) -> dict[str, Any]:
    document = config.read(path)
    if command.name != "evaluate" and "case" in document:
        print(f"{path} is a case of an evaluation. Only `evaluate --cases` reads its [case] and "
              "[quick] tables.", file=sys.stderr)
        document = {key: value for key, value in document.items() if key not in ("case", "quick")}
    if command.name == "compare" and "vary" in document:
        raise UsageError(f"{path}: compare cannot use vary. Run it with sweep")
    return options.parse_all({**command.options, **_EXECUTION}, document, str(path), path.parent)


def _start(command: Command, values: dict[str, Any], arguments: dict[str, Any],
           former: manifests.Manifest | None) -> int:
    table = {**command.options, **_EXECUTION}
    given = _given(table, arguments)
    values = options.defaults(table) | values | given
    for axis in values.get("vary", ()):
        for name in given.keys() & axis.covers:
            raise UsageError(f"--{name} would have no effect, because the sweep varies {axis.name} "
                             f"over {','.join(axis.labels)}. Choose what varies with --vary")
    how = pipeline.Execution(_out(values, command.name), arguments["overwrite"],
                             values["jobs"] or runner.cores(), values["scheduler"],
                             values["time-limit"], not arguments["no_report"])
    return pipeline.run(command, {key: values[key] for key in command.options}, how, former)


def _repeat(name: str, path: Path, arguments: dict[str, Any]) -> int:
    """`rerun` and `redraw`."""
    manifest = manifests.read(path)
    if manifest["command"] not in COMMANDS:
        raise UsageError(f"{path}: cannot {name} {manifest['command']!r}. "
                         f"Accepted: results of {', '.join(COMMANDS)}")
    command = COMMANDS[manifest["command"]]
    folder = path if path.is_dir() else path.parent
    manifests.check_files(manifest, folder)
    values = options.parse_all(command.options, manifest["settings"], str(path), folder)
    if name == "rerun":
        for code in values.get("load", ()):
            print(f"Notice: this runs the code that the folder holds, {folder / code.path}",
                  file=sys.stderr)
        return _start(command, values, arguments, manifest)
    looks = _given(LOOKS, arguments)
    for key in looks.keys() - command.options.keys():
        raise UsageError(f"--{key} would have no effect on the results of {command.name}")
    manifest["settings"] |= options.show_all(LOOKS, looks)
    jobs = _given(_EXECUTION, arguments).get("jobs") or runner.cores()
    return pipeline.redraw(command, options.defaults(command.options) | values | looks, manifest,
                           folder, Wanted(True, jobs))


def _dispatch(arguments: dict[str, Any]) -> int:
    name = arguments["command"]
    if name in ("rerun", "redraw"):
        return _repeat(name, arguments["manifest"], arguments)
    if name in COMMANDS:
        values = _from_file(COMMANDS[name], arguments["config"]) if arguments["config"] else {}
        return _start(COMMANDS[name], values, arguments, None)
    out = _out(_given(_EXECUTION, arguments), name)
    if name == "audit":
        from .audit import audit
        return audit(arguments["file"], arguments["at"], arguments["standard"], out,
                     arguments["overwrite"])
    from .plot import plot
    return plot(arguments["file"], options.defaults(LOOKS) | _given(LOOKS, arguments), out,
                arguments["overwrite"])


def _on_signal(number: int, _: object) -> None:
    """Unwinds as Ctrl-C does, which ends the simulations that are under way."""
    raise KeyboardInterrupt(number)


def main() -> int:
    # Imports and drawing make many objects and little garbage.
    gc.set_threshold(100_000)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    arguments = vars(_parser().parse_args())
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        # nohup's wish is kept. A shell ignores SIGINT for any background job, which is no wish.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _on_signal)
    try:
        return _dispatch(arguments)
    except (LabError, OSError) as error:
        print(f"tcp-rfc5681-lab: {error}", file=sys.stderr)
        return error.status if isinstance(error, LabError) else 1
    except KeyboardInterrupt as stop:
        return 128 + (stop.args[0] if stop.args else signal.SIGINT)
    finally:
        # Otherwise Python would search everything for garbage on its way out.
        gc.freeze()
