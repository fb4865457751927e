# SPDX-License-Identifier: GPL-2.0-only
"""The commands that simulate."""

from dataclasses import dataclass
from typing import Protocol

from ..experiments import conformance, evaluation, explain
from ..experiments.comparison import Comparison
from ..experiments.experiment import Experiment
from ..settings.axes import SWEEP
from ..settings.catalogue import SCENARIO
from ..settings.options import Options, Settings


class Factory(Protocol):
    def __call__(self, settings: Settings) -> Experiment: ...


@dataclass(frozen=True)
class Command:
    name: str
    help: str
    options: Options
    experiment: Factory
    # A module of `reports`. Importing one takes a second, which a bad option should not wait for.
    report: str


COMMANDS = {command.name: command for command in (
    Command("compare", "send several TCPs through the same network", SCENARIO, Comparison,
            "comparison"),
    Command("sweep", "compare while one or two options vary", SWEEP, Comparison, "comparison"),
    Command("evaluate", "run an algorithm beside Reno and CUBIC through the cases of RFC 9743",
            evaluation.OPTIONS, evaluation.Evaluation, "evaluation"),
    Command("explain", "draw what scripted drops, reordering or idle time do to a sender",
            explain.OPTIONS, explain.Explain, "explain"),
    Command("conformance", "provoke each clause of RFC 5681, with the auditor as judge",
            conformance.OPTIONS, conformance.Conformance, "conformance"),
)}
