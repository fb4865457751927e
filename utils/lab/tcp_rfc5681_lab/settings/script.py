# SPDX-License-Identifier: GPL-2.0-only
"""The options of `script`."""

import re
import shlex
from dataclasses import dataclass, replace
from typing import Any

from ..errors import UsageError
from . import units
from .axes import Axis
from .catalogue import CODE, LOOKS, SCENARIO
from .options import Option, Settings, quote, table
from .tcps import AttributeKind
from .units import BadValue

# A script's arguments that would lose to an option of the lab.
_OVERRULED = {"--first-seed": "RngRun",
              "--tcp": r"ns3::(TcpL4Protocol::SocketType|Node::TcpRfc5681\w*"
                       r"|TcpRfc5681\w*::(Preset|Recovery|Standard))"}


def _check_argument(name: str) -> None:
    for option, pattern in _OVERRULED.items():
        if re.fullmatch(pattern, name):
            raise UsageError(f"the script's --{name} would have no effect. Use the lab's {option}")


class ProgramKind:
    accepted = "a program and its arguments, quoted as for a shell"

    def parse(self, text: str) -> tuple[str, ...]:
        if "\0" in text:
            raise ValueError
        words = shlex.split(text)
        for word in words[1:]:
            _check_argument(word.lstrip("-").partition("=")[0])
        return tuple(words)

    def show(self, value: tuple[str, ...]) -> str:
        return shlex.join(value)


class TcpAttributeKind(AttributeKind):
    accepted = ("an attribute of a TCP with its TypeId and a value, such as "
                "ns3::TcpSocket::SegmentSize=1448")
    _ELSEWHERE = {"SocketType": "--tcp"}


@dataclass(frozen=True)
class Argument(Axis):
    """One of the script's own arguments, or an attribute of the TCPs."""

    @property
    def is_attribute(self) -> bool:
        """Like an attribute's, its name and values mean nothing to the lab."""
        return True

    @property
    def of_tcp(self) -> bool:
        return self.name.startswith("ns3::Tcp")

    @property
    def covers(self) -> tuple[str, ...]:
        return ()

    def apply(self, settings: Settings, value: Any) -> Settings:
        if self.of_tcp:
            return super().apply(settings, value)
        program, *words = settings["program"]
        others = [word for word in words if not re.match(rf"--?{re.escape(self.name)}(=|$)", word)]
        return {**settings, "program": (program, *others, f"--{self.name}={value}")}


def argument(name: str, values: tuple[str, ...]) -> Argument:
    return Argument(Option(name, units.Text(), "", ""), values)


class ArgumentsKind:
    accepted = "one or two of ARGUMENT=VALUE,VALUE,... such as distance=10,30"

    def parse(self, text: str) -> tuple[Argument, ...]:
        if text.strip() in ("", "none"):
            return ()
        axes = tuple(map(self._axis, text.split(";")))
        if not len({axis.name for axis in axes}) == len(axes) <= 2:
            raise ValueError
        return axes

    @staticmethod
    def _axis(text: str) -> Argument:
        name, items = text.split("=", 1)
        axis = argument(name.strip().lstrip("-"), tuple(item.strip() for item in items.split(",")))
        if not re.fullmatch(r"[\w:.-]+", axis.name) or not all(axis.values) \
                or not items.isprintable():
            raise ValueError
        if len(set(axis.values)) < len(axis.values):
            raise BadValue(hint=f"A value stands twice in {quote(text)}.")
        if axis.of_tcp:
            for value in axis.values:
                TcpAttributeKind().parse(f"{axis.name}={value}")
        else:
            _check_argument(axis.name)
        return axis

    def show(self, value: tuple[Argument, ...]) -> str:
        return ";".join(f"{axis.name}={','.join(axis.values)}" for axis in value) or "none"


OPTIONS = table(
    Option("program", ProgramKind(), "", "the program and its arguments, if they do not follow --"),
    SCENARIO["tcp"], CODE["load"],
    replace(CODE["set"], kind=units.ListOf(TcpAttributeKind(), True),
            help="attributes for every TCP that has them, which win over the script's defaults"),
    Option("vary", ArgumentsKind(), "none",
           "ARGUMENT=VALUE,VALUE,... of the script's own; give it twice to vary two"),
    SCENARIO["seeds"], SCENARIO["first-seed"],
    Option("warmup", units.SPAN_OR_ZERO, "0s", "simulated time before measuring"),
    SCENARIO["sample"], SCENARIO["watch"], *LOOKS.values(),
)
