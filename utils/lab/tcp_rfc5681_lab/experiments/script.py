# SPDX-License-Identifier: GPL-2.0-only
"""A user's own program, once for each TCP and seed at each point."""

import math
import os
import shlex
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..errors import UsageError
from ..execution import probe, script
from ..execution.runner import Runner
from ..execution.script import Job
from ..scenario import records
from ..settings import axes
from ..settings.options import Settings
from ..settings.script import Argument
from ..settings.tcps import Tcp, check_distinct
from ..storage.output import Output
from .comparison import names


@dataclass(frozen=True)
class Run:
    point: int
    tcp: Tcp
    seed: int
    settings: Settings
    experiment: "Script"

    def text(self, trial: bool = False) -> Job:
        return Job(self.settings["program"], self.experiment.folder,
                   records.for_script(self.settings, self.tcp, self.seed, trial),
                   self.experiment.parts)


class Script:
    def __init__(self, settings: Settings) -> None:
        if not settings["program"]:
            raise UsageError("name the program after --, as in: script -- ./my-script --nodes=3")
        check_distinct(settings["tcp"])
        self.settings = settings
        self.axes: tuple[Argument, ...] = settings["vary"]
        if (count := math.prod(len(axis.values) for axis in self.axes) * len(settings["tcp"])
                * settings["seeds"]) > axes.MOST_RUNS:
            raise UsageError(f"that makes {count} runs. Accepted: up to {axes.MOST_RUNS}")
        points = axes.points(settings)
        self.points = [labels for labels, _ in points]
        self.names = names([tcp.label for tcp in settings["tcp"]], settings["labels"])
        self.folder = os.getcwd()
        self.parts: dict[str, str] = {}
        first = settings["first-seed"]
        self.runs = {
            "/".join([*(f"{key}={value}" for key, value in labels.items()), tcp.label,
                      f"seed {seed}"]): Run(point, tcp, seed, at_point, self)
            for point, (labels, at_point) in enumerate(points) for tcp in settings["tcp"]
            for seed in range(first, first + settings["seeds"])}

    def describe(self, runner: Runner) -> tuple[dict[str, str], Any]:
        """Runs the program with each TCP as far as its first data."""
        program = self._locate()
        trials = {run.tcp.label: run for run in self.runs.values()
                  if (run.point, run.seed) == (0, self.settings["first-seed"])}
        with closing(replace(runner, kept=None).run(
                (label, run.text(trial=True)) for label, run in trials.items())) as finished:
            outputs = {label: output for label, output, _ in finished}
        for label, run in trials.items():
            _check(run, outputs[label], program)
            self.parts |= {name: found for name, found in outputs[label].records("part")}
        probe.check_watched(self.settings["watch"], {label: output.records("source", "tcp")
                                                     for label, output in outputs.items()})
        applied = {given for output in outputs.values()
                   for given, _, _ in output.records("asked", "tcp")}
        probe.check_attributes([*(name for name, _ in self.settings["set"]),
                                *(axis.name for axis in self.axes if axis.of_tcp)],
                               [{"applied": applied}])
        return next(iter(outputs.values())).versions, [{
            "program": self._named_files() | self.parts,
            "tcps": {label: _described(run.tcp, outputs[label]) for label, run in trials.items()}}]

    def _locate(self) -> Path:
        for variable in "NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE":
            if os.environ.get(variable):
                raise UsageError(f"{variable} is set, and the manifest could not repeat that. Give "
                                 "its values to the script as arguments")
        name = self.settings["program"][0]
        if program := script.locate(name, Path(self.folder)):
            return program
        raise UsageError(f"cannot run {name!r}: " + (
            "it is a source file. Compile it first" if name.endswith((".cc", ".cpp"))
            else "there is no such program" if not os.path.isfile(name)
            else f"write ./{name}" if os.access(name, os.X_OK) else "it is not executable"))

    def _named_files(self) -> dict[str, str]:
        """The SHA-256 of the files that arguments name. An absolute path may be an output."""
        words = {word for run in self.runs.values() for word in run.settings["program"][1:]}
        found = sorted({word.partition("=")[2] or word for word in words})
        return {name: script.digest(Path(name)) for name in found if os.path.isfile(name)
                and os.access(name, os.X_OK if os.path.isabs(name) else os.R_OK)}


def _check(run: Run, trial: Output, program: Path) -> None:
    if trial.records("data") or trial.ok and trial.records("flow"):
        return
    error = trial.error or "it opened no TCP connection"
    if trial.records("stage")[-1:] == [["request"]]:
        raise UsageError(f"cannot run the script with {run.tcp.label!r}: {error}")
    hint = "" if trial.versions else script.other_ns3(program)
    # A wrapper has no ns-3 either, and its own message says more.
    if "This one has no" in hint and trial.records("exit") != [["0"]]:
        hint = ""
    raise UsageError(f"a trial of {shlex.join(run.settings['program'])} with {run.tcp.label!r} "
                     f"failed: {error}{'. ' * bool(hint)}{hint}")


def _described(tcp: Tcp, trial: Output) -> dict[str, Any]:
    attributes = {name: value for name, value in trial.records("setting", "tcp")}
    window = math.prod(int(attributes[f"ns3::TcpSocket::{name}"])
                       for name in ("InitialCwnd", "SegmentSize"))
    return {"socket": "stock" if tcp.stock else "tcp-rfc5681",
            "algorithm": trial.records("algorithm", "tcp")[0][0], "initial_window_bytes": window,
            "attributes": attributes}
