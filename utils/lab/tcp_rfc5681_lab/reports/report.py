# SPDX-License-Identifier: GPL-2.0-only
"""What every command makes of its runs."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Generic, Mapping, Sequence, TypeVar

from ..analysis.frames import Part
from ..storage.manifest import Manifest
from ..storage.output import Output
from ..storage.store import Store

E = TypeVar("E")


@dataclass
class Report(ABC, Generic[E]):
    """Works out nothing until it is asked."""

    experiment: E
    outputs: Mapping[str, Output]
    manifest: Manifest

    @property
    def failures(self) -> list[str]:
        """The error of each run that failed."""
        return [output.error for output in self.outputs.values() if not output.ok]

    def add_runs(self) -> bool:
        """Gives the experiment the further runs that these results call for, if there are any."""
        return False

    def adopt_runs(self) -> None:
        """Gives the experiment the further runs that its stored outputs have."""

    @abstractmethod
    def write(self, store: Store, page: bool, jobs: int) -> str:
        """Writes the tables, and if wanted the page and figures. Returns text for a terminal."""


class Study(Report[E]):
    """A report of comparisons, which Python can have as data frames."""

    @property
    @abstractmethod
    def parts(self) -> Sequence[Part]: ...

    @abstractmethod
    def text(self) -> str: ...

    @property
    @abstractmethod
    def remarks(self) -> tuple[list[str], list[str]]:
        """The warnings, and the notes."""

    @property
    def failures(self) -> list[str]:
        return [error for part in self.parts for runs in [part.measured.runs]
                for error in runs["error"][runs["status"] != "ok"]]
