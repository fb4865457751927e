# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""

import argparse
import gc
import io
import logging
import re
import shlex
import signal
import sys
from pathlib import Path
from typing import Any

from ..errors import LabError, UsageError
from ..execution import runner
from ..library import pipeline, request as requests
from ..library.commands import COMMANDS, Command
from ..library.request import EXECUTION
from ..settings import options, units
from ..settings.catalogue import LOOKS
from ..storage.manifest import Manifest
from ..storage.store import Store, first_free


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
        sub.add_options({**command.options, **EXECUTION})
        if "program" in command.options:
            sub.add_argument("words", nargs="*", metavar="-- PROGRAM ARGUMENT",
                             help="your program, and its own arguments")
        sub.add_overwrite()
        sub.add_no_report()
    sub = add("audit", "mark the auditor's findings on time-sequence plots of a capture")
    sub.add_argument("file", type=Path, metavar="FILE", help="a packet capture")
    sub.add_argument("--at", help="where it was taken: sender, receiver or an address")
    sub.add_argument("--standard", help="rfc5681 (default), rfc2581 or modern")
    sub.add_options({"out": EXECUTION["out"]})
    sub.add_overwrite()
    sub = add("plot", "draw the CSV file that TcpRfc5681TraceHelper wrote in your own script")
    sub.add_argument("file", type=Path, metavar="FILE", nargs="+", help="several are overlaid")
    sub.add_options({**LOOKS, "out": EXECUTION["out"]})
    sub.add_overwrite()
    sub = add("rerun", "repeat the experiment of a manifest")
    sub.add_argument("manifest", type=Path, metavar="MANIFEST", help="the file, or its folder")
    sub.add_options(EXECUTION)
    sub.add_overwrite()
    sub.add_no_report()
    sub = add("redraw", "make the tables, figures and report again from stored runs")
    sub.add_argument("manifest", type=Path, metavar="FOLDER", help="a folder of results")
    sub.add_options({**LOOKS, "jobs": EXECUTION["jobs"]})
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


def _present(report: Any, store: Store, page: bool, jobs: int) -> int:
    if page:
        # This changes matplotlib for the whole process, so the library leaves it to the command.
        from ..figures import fonts
        fonts.lighten()
    print(pipeline.present(report, store, page, jobs))
    print(f"\nReport: {store.report}" if page else f"\nTables: {store.folder}")
    if page and store.figures.exists():
        print(f"Figures: {store.figures}")
    return 1 if report.failures else 0


def _start(command: Command, stored: dict[str, Any], arguments: dict[str, Any],
           former: Manifest | None = None) -> int:
    request = requests.combine(command, stored, _given({**command.options, **EXECUTION}, arguments))
    with Store(request.out or first_free(command.name)) as store:
        report = pipeline.run(request, store, arguments["overwrite"], None, former)
        return _present(report, store, not arguments["no_report"], request.jobs)


def _dispatch(arguments: dict[str, Any]) -> int:
    name = arguments["command"]
    if name in COMMANDS:
        if arguments.get("words"):
            if arguments["program"]:
                raise UsageError("name the program after -- or with --program, and not both")
            arguments["program"] = [shlex.join(arguments["words"])]
        file = arguments["config"]
        return _start(COMMANDS[name], requests.from_file(COMMANDS[name], file) if file else {},
                      arguments)
    if name == "rerun":
        command, stored, manifest, folder = requests.from_folder(arguments["manifest"])
        for code in stored.get("load", ()):
            print(f"Notice: this runs the code that the folder holds, {folder / code.path}",
                  file=sys.stderr)
        if "program" in stored:
            print(f"Notice: this runs the command that the folder names, "
                  f"{shlex.join(stored['program'])}", file=sys.stderr)
        return _start(command, stored, arguments, manifest)
    given = _given({**LOOKS, **EXECUTION}, arguments)
    if name == "redraw":
        return _present(*pipeline.reopen(arguments["manifest"], given), True,
                        given.get("jobs") or runner.cores())
    out = Path(given["out"]).expanduser() if given.get("out") else first_free(name)
    if name == "audit":
        from .audit import audit
        return audit(arguments["file"], arguments["at"], arguments["standard"], out,
                     arguments["overwrite"])
    from .plot import plot
    return plot(arguments["file"], options.defaults(LOOKS) | _given(LOOKS, arguments), out,
                arguments["overwrite"])


class _Record(logging.LogRecord):
    """Dask logs a traceback for each connection that breaks, and the lab names the cause itself."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        if self.exc_info:
            self.levelno = -1


def _on_signal(number: int, _: object) -> None:
    """Unwinds as Ctrl-C does, which ends the simulations that are under way."""
    raise KeyboardInterrupt(number)


def main() -> int:
    # Imports and drawing make many objects and little garbage.
    gc.set_threshold(100_000)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    logging.setLogRecordFactory(_Record)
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
