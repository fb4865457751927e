# SPDX-License-Identifier: GPL-2.0-only
"""The TCPs that can be named, each with attribute overrides."""

import re
from dataclasses import dataclass
from typing import Sequence

from ..errors import UsageError
from .names import TYPE_ID, Attributes, bare, join, split, unknown
from .units import BadValue

RENO = "ns3::TcpRfc5681"

_MODULE: dict[str, Attributes] = {
    "rfc5681": (),
    "rfc5681-tahoe": (("Recovery", "Tahoe"),),
    "rfc5681-newreno": (("Recovery", "NewReno"),),
    "rfc5681-sack": (("Recovery", "Sack"),),
    "rfc5681-rack": (("Recovery", "Rack"),),
    "rfc2581": (("Standard", "Rfc2581"),),
    "modern": (("Preset", "Modern"),),
    "linux": (("Preset", "Linux"),),
}
_ALIASES = {"reno": "rfc5681", "tahoe": "rfc5681-tahoe", "sack": "rfc5681-sack",
            "rack": "rfc5681-rack"}
ALGORITHMS = {name.lower(): f"ns3::Tcp{name}" for name in (
    "NewReno", "LinuxReno", "Cubic", "Bbr", "Bic", "Dctcp", "HighSpeed", "Htcp", "Hybla",
    "Illinois", "Ledbat", "Lp", "Scalable", "Vegas", "Veno", "Westwood", "WestwoodPlus", "Yeah",
    "Rfc9438")}
# After a plus, these names mean the sound class and not ns-3's.
_SOUND = {"bbr": "ns3::TcpBbrV1", "bbr3": "ns3::TcpBbrV3", "cubic": "ns3::TcpRfc9438",
          "dctcp": "ns3::TcpRfc8257"} | {
    name.lower(): f"ns3::TcpLinux{name}"
    for name in ("Bic", "HighSpeed", "Htcp", "Hybla", "Illinois", "Scalable", "Vegas", "Veno",
                 "Westwood", "Yeah")}


@dataclass(frozen=True)
class Tcp:
    label: str
    socket: str  # a name of this module's, or empty for a stock socket
    algorithm: str  # a TypeId, or empty for the one that goes with the socket
    overrides: Attributes

    @property
    def stock(self) -> bool:
        return not self.socket

    @property
    def attributes(self) -> Attributes:
        return _MODULE[_ALIASES.get(self.socket, self.socket)] + self.overrides if self.socket \
            else self.overrides

    @property
    def recovery(self) -> str:
        """Empty under Modern and Linux. Elsewhere the default depends on the algorithm."""
        named = dict(self.attributes)
        if named.get("Preset") in ("Modern", "Linux"):
            return ""
        is_reno = self.algorithm in ("", RENO, "ns3::TcpNewReno", "ns3::TcpLinuxReno")
        return named.get("Recovery", "Reno" if is_reno else "Rack")

    @property
    def needs_sack(self) -> bool:
        """Whether its recovery refuses to run without SACK. RACK falls back by itself."""
        return dict(self.attributes).get("Recovery", "").lower() == "sack"


def check_distinct(tcps: Sequence[Tcp]) -> None:
    labels = [tcp.label for tcp in tcps]
    for label in labels:
        if labels.count(label) > 1:
            raise UsageError(f"--tcp: {label!r} stands twice. For several flows, use --flows")


class TcpKind:
    accepted = (", ".join(_MODULE) + " (this module; also reno, tahoe, sack and rack); newreno, "
                "linuxreno, cubic, bbr, vegas and so on, or a TypeId (ns-3's own socket); or an "
                "algorithm on this module's socket, such as modern+vegas. Each may be followed by "
                ":Attribute=value")

    def parse(self, text: str) -> Tcp:
        name, overrides = split(text)
        name = "linux+bbr3" if name.lower() == "bbr3" else name
        first, plus, second = (part.strip() for part in name.partition("+"))
        socket = first.lower().replace("_", "-")
        if socket not in _MODULE and socket not in _ALIASES:
            if plus:
                raise BadValue(hint=f"Before a + stands one of {', '.join(_MODULE)}.")
            algorithm, type_id = self._algorithm(name, [*_MODULE, *_ALIASES, "bbr3"])
            return Tcp(join(algorithm, overrides), "", type_id, overrides)
        algorithm, type_id = "", ""
        if plus and second.lower() in ("reno", "rfc5681"):
            algorithm, type_id = second.lower(), RENO
        elif plus and second.lower() in ("tahoe", "sack", "rack"):
            raise BadValue(hint=f"After a + stands an algorithm, and {second} is a recovery. Did "
                                f"you mean {socket}:Recovery={second.capitalize()}?")
        elif plus and bare(second) in _SOUND and not second.startswith("Tcp"):
            algorithm, type_id = bare(second), _SOUND[bare(second)]
        elif plus:
            algorithm, type_id = self._algorithm(second, ["reno", "bbr3"])
        return Tcp(join(socket + plus + algorithm, overrides), socket, type_id, overrides)

    @staticmethod
    def _algorithm(name: str, others: list[str]) -> tuple[str, str]:
        if re.fullmatch(rf"{TYPE_ID}|Tcp\w+", name, re.ASCII):
            type_id = name if "::" in name else f"ns3::{name}"
            return type_id, type_id
        if bare(name) not in ALGORITHMS:
            raise unknown(name, [*others, *ALGORITHMS])
        return bare(name), ALGORITHMS[bare(name)]

    def show(self, value: Tcp) -> str:
        return value.label


@dataclass(frozen=True)
class SameSocket:
    """An algorithm on whatever socket the TCP under test has, written as +reno."""

    algorithm: str

    def beside(self, tcp: Tcp) -> Tcp:
        if tcp.socket:
            other = TcpKind().parse(f"{tcp.socket}+{self.algorithm}")
            if "Recovery" in dict(other.attributes) or other.recovery in ("", tcp.recovery):
                return other
            return TcpKind().parse(f"{other.label}:Recovery={tcp.recovery}")
        # On a stock socket TcpRfc5681 would change the initial window too.
        name, overrides = split(self.algorithm)
        return TcpKind().parse(join("linuxreno" if name in ("reno", "rfc5681") else name,
                                    overrides))


class RivalKind:
    accepted = f"{TcpKind.accepted}. +reno is that algorithm on the socket of the TCP under test"

    def parse(self, text: str) -> Tcp | SameSocket:
        if text.strip().startswith("+"):
            return SameSocket(TcpKind().parse("modern" + text).label.removeprefix("modern+"))
        return TcpKind().parse(text)

    def show(self, value: Tcp | SameSocket) -> str:
        return value.label if isinstance(value, Tcp) else f"+{value.algorithm}"


class AttributeKind:
    accepted = "an attribute with its TypeId and a value, such as ns3::TcpCubic::Beta=0.8"
    _ELSEWHERE = {"SegmentSize": "--mss", "MaxSize": "--queue", "SocketType": "--tcp"}

    def parse(self, text: str) -> tuple[str, str]:
        match = re.fullmatch(rf"\s*({TYPE_ID})::(\w+)\s*=\s*([!-~]+)\s*", text, re.ASCII)
        if not match:
            raise ValueError
        if match[2] in self._ELSEWHERE:
            raise BadValue(hint=f"Give that with {self._ELSEWHERE[match[2]]}.")
        return f"{match[1]}::{match[2]}", match[3]

    def show(self, value: tuple[str, str]) -> str:
        return "=".join(value)
