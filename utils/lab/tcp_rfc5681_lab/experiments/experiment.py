# SPDX-License-Identifier: GPL-2.0-only
"""What the commands need of any experiment."""

from typing import Any, Mapping, Protocol

from ..execution.runner import Runner
from ..execution.script import Job
from ..settings.options import Settings


class Run(Protocol):
    """One simulation."""

    def text(self) -> str | Job:
        """The simulator's input, or how to start a user's own program."""


class Experiment(Protocol):
    @property
    def settings(self) -> Settings: ...

    @property
    def runs(self) -> Mapping[str, Run]:
        """Stored folders find their runs by these names, so a name must never change."""

    def describe(self, runner: Runner) -> tuple[dict[str, str], Any]:
        """The versions, and every setting in effect. Refuses what ns-3 would refuse."""
