# SPDX-License-Identifier: GPL-2.0-only
"""What a sweep varies: an option, an attribute, or the path as a whole."""

import itertools
import math
import re
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from ..errors import UsageError
from . import units
from .catalogue import CODE, LOOKS, SCENARIO
from .files import Attachment
from .options import Option, Settings, find, quote
from .tcps import AttributeKind

MOST_RUNS = 100_000


class PathKind:
    accepted = "a rate, a round trip and a queue with spaces between, such as '10Mbps 40ms 1bdp'"

    def parse(self, text: str) -> tuple[float, float, units.QueueLimit]:
        rate, rtt, queue = text.split()
        return units.RATE.parse(rate), units.DELAY.parse(rtt), units.QueueKind().parse(queue)

    def show(self, value: tuple[float, float, units.QueueLimit]) -> str:
        rate, rtt, queue = value
        return f"{units.RATE.show(rate)} {units.DELAY.show(rtt)} {units.QueueKind().show(queue)}"


_FIXED = ("tcp", "together", "seeds", "first-seed", "sample", "watch", "pcap", "link", "flow",
          *CODE, *LOOKS)
_VARIABLE = {name: option for name, option in SCENARIO.items() if name not in _FIXED}
_VARIABLE["path"] = Option("path", PathKind(), "", "")


@dataclass(frozen=True)
class Axis:
    option: Option
    values: tuple[Any, ...]

    @property
    def name(self) -> str:
        return self.option.name

    @property
    def is_attribute(self) -> bool:
        return "::" in self.name

    @property
    def labels(self) -> list[str]:
        return [PurePath(value.name).name if isinstance(value, Attachment)
                else self.option.kind.show(value) for value in self.values]

    @property
    def parts(self) -> tuple[Any, ...]:
        return self.values

    @property
    def covers(self) -> tuple[str, ...]:
        """The options whose own values it replaces."""
        return ("rate", "rtt", "queue") if self.name == "path" else (self.name,)

    def apply(self, settings: Settings, value: Any) -> Settings:
        if self.is_attribute:
            return {**settings, "set": (*settings["set"], (self.name, value))}
        if self.name == "path":
            return {**settings, "rate": value[0], "rtt": (value[1],), "queue": value[2]}
        return {**settings, self.name: value}


class AxesKind:
    accepted = ("one or two of OPTION=VALUE,VALUE,... such as loss=0.1%,1%,5% or "
                "ns3::TcpCubic::Beta=0.5,0.7, with no option or value twice")

    def read(self, text: str, folder: Path) -> tuple[Axis, ...]:
        axes = tuple(self._axis(part, folder) for part in text.split(";"))
        covered = [name for axis in axes for name in axis.covers]
        if len(axes) > 2 or len(set(covered)) < len(covered):
            raise ValueError
        if (points := math.prod(len(axis.values) for axis in axes)) > MOST_RUNS:
            raise UsageError(f"--vary: that makes {points} points. Accepted: up to {MOST_RUNS}")
        return axes

    @staticmethod
    def _axis(text: str, folder: Path) -> Axis:
        name, items = text.split("=", 1)
        if "::" in name:
            pairs = [Option("vary", AttributeKind(), "", "").parse(f"{name}={item}")
                     for item in items.split(",")]
            axis = Axis(Option(pairs[0][0], units.Text(), "", ""), tuple(v for _, v in pairs))
        else:
            if re.fullmatch(r"([A-Z][a-z]+)+", name.strip()) and name.lower() not in _VARIABLE:
                raise UsageError(f"--vary: there is no option {quote(name)}. An attribute needs "
                                 f"its TypeId, as in ns3::TcpMine::{name.strip()}")
            option = find(_VARIABLE, name, "--vary")
            axis = Axis(option, tuple(option.parse(item, f"--vary {option.name}", folder)
                                      for item in items.split(",")))
        if len(set(axis.labels)) < len(axis.values):
            raise UsageError(f"--vary: a value stands twice in {quote(text)}")
        return axis

    def show(self, value: tuple[Axis, ...]) -> str:
        return ";".join(f"{axis.name}={','.join(map(axis.option.kind.show, axis.values))}"
                        for axis in value)


VARY = Option("vary", AxesKind(), "loss=0.1%,0.3%,1%,3%",
              "OPTION=VALUE,VALUE,... or ns3::Type::Attribute=VALUE,...; give it twice to vary two")
SWEEP = {"vary": VARY, **SCENARIO}


def points(settings: Settings) -> list[tuple[dict[str, str], Settings]]:
    """Each combination of the varied values: as labels, and merged into the settings."""
    axes: tuple[Axis, ...] = settings.get("vary", ())
    found: list[tuple[dict[str, str], Settings]] = []
    for chosen in itertools.product(*(list(zip(axis.labels, axis.values)) for axis in axes)):
        at_point = settings
        for axis, (_, value) in zip(axes, chosen):
            at_point = axis.apply(at_point, value)
        found.append(({axis.name: label for axis, (label, _) in zip(axes, chosen)}, at_point))
    return found
