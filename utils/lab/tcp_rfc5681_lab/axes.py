# SPDX-License-Identifier: GPL-2.0-only
"""The options that a sweep varies."""

import itertools
from dataclasses import dataclass
from typing import Any

from .errors import UsageError
from .options import DUMBBELL, Option, Settings, find

_FIXED = ("tcp", "together", "seeds", "first-seed")
_VARIABLE = {name: option for name, option in DUMBBELL.items() if name not in _FIXED}


@dataclass(frozen=True)
class Axis:
    option: Option
    values: tuple[Any, ...]

    @property
    def labels(self) -> list[str]:
        return [self.option.kind.show(value) for value in self.values]


class AxesKind:
    accepted = ("one or two of OPTION=VALUE,VALUE,... such as loss=0.1%,1%,5%, with no option or "
                "value twice")

    def parse(self, text: str) -> tuple[Axis, ...]:
        axes = tuple(self._axis(part) for part in text.split(";"))
        if len(axes) > 2 or len({axis.option.name for axis in axes}) < len(axes):
            raise ValueError
        return axes

    @staticmethod
    def _axis(text: str) -> Axis:
        name, items = text.split("=", 1)
        option = find(_VARIABLE, name, "--vary")
        values = [option.parse(item, f"--vary {option.name}") for item in items.split(",")]
        if len(set(values)) < len(values):
            raise UsageError(f"--vary: a value stands twice in {text!r}")
        return Axis(option, tuple(values))

    def show(self, value: tuple[Axis, ...]) -> str:
        return ";".join(f"{axis.option.name}={','.join(axis.labels)}" for axis in value)


VARY = Option("vary", AxesKind(), "loss=0.1%,0.3%,1%,3%",
              "OPTION=VALUE,VALUE,...; give it twice to vary two options")


def points(settings: Settings) -> list[tuple[dict[str, str], Settings]]:
    """Each combination of the varied values: as labels, and merged into the settings."""
    axes: tuple[Axis, ...] = settings.get("vary", ())
    found: list[tuple[dict[str, str], Settings]] = []
    for values in itertools.product(*(axis.values for axis in axes)):
        chosen = {axis.option.name: value for axis, value in zip(axes, values)}
        labels = {name: DUMBBELL[name].kind.show(value) for name, value in chosen.items()}
        found.append((labels, {**settings, **chosen}))
    return found
