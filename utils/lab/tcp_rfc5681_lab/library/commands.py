# SPDX-License-Identifier: GPL-2.0-only
"""The commands that simulate."""

import pkgutil
from dataclasses import dataclass
from typing import Any, Protocol

from ..experiments import conformance, evaluation, explain
from ..experiments.comparison import Comparison
from ..experiments.experiment import Experiment
from ..experiments.script import Script
from ..settings import script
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
    # A class under `reports`. Importing one takes a second, which a bad option should not wait for.
    report_name: str

    @property
    def report(self) -> Any:
        return pkgutil.resolve_name(f"{__package__.partition('.')[0]}.reports.{self.report_name}")


COMMANDS = {command.name: command for command in (
    Command("compare", "send several TCPs through the same network", SCENARIO, Comparison,
            "comparison:ScenarioReport"),
    Command("sweep", "compare while one or two options vary", SWEEP, Comparison,
            "comparison:ScenarioReport"),
    Command("script", "run your own ns-3 program, named after --, with each TCP and seed",
            script.OPTIONS, Script, "script:ScriptReport"),
    Command("evaluate", "run an algorithm beside baselines through the cases of RFC 9743",
            evaluation.OPTIONS, evaluation.Evaluation, "evaluation:EvaluationReport"),
    Command("explain", "draw what scripted drops, reordering or idle time do to a sender",
            explain.OPTIONS, explain.Explain, "explain:ExplainReport"),
    Command("conformance", "provoke each clause of RFC 5681, with the auditor as judge",
            conformance.OPTIONS, conformance.Conformance, "conformance:ConformanceReport"),
)}
