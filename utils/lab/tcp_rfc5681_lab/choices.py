# SPDX-License-Identifier: GPL-2.0-only
"""The TCPs and queue disciplines that can be named, each with attribute overrides."""

import re
from dataclasses import dataclass

from .units import Choice

Attributes = tuple[tuple[str, str], ...]

_MODULE: dict[str, Attributes] = {
    "rfc5681": (),
    "rfc5681-newreno": (("Recovery", "NewReno"),),
    "rfc5681-sack": (("Recovery", "Sack"),),
    "rfc2581": (("Standard", "Rfc2581"),),
}
_STOCK = {
    "newreno": "ns3::TcpNewReno",
    "linuxreno": "ns3::TcpLinuxReno",
    "cubic": "ns3::TcpCubic",
    "bbr": "ns3::TcpBbr",
}
_DISCIPLINES = {
    "droptail": "ns3::FifoQueueDisc",
    "red": "ns3::RedQueueDisc",
    "codel": "ns3::CoDelQueueDisc",
    "fqcodel": "ns3::FqCoDelQueueDisc",
}


def _split(text: str) -> tuple[str, Attributes]:
    name, *fields = (part.strip() for part in re.split(r"(?<!:):(?!:)", text))
    overrides = []
    for field in fields:
        match = re.fullmatch(r"(\w+)\s*=\s*([!-~]+)", field, re.ASCII)
        if not match:
            raise ValueError
        overrides.append((match[1], match[2]))
    return name, tuple(overrides)


def _join(name: str, overrides: Attributes) -> str:
    return name + "".join(f":{key}={value}" for key, value in overrides)


@dataclass(frozen=True)
class Tcp:
    label: str
    stock: bool
    algorithm: str  # a TypeId, or empty for this module's own
    attributes: Attributes


class TcpKind:
    accepted = (", ".join([*_MODULE, *_STOCK]) + ", a TypeId such as ns3::TcpVegas, or a stock "
                "algorithm on this module's socket such as rfc5681-sack+cubic; each may be "
                "followed by :Attribute=value")

    def parse(self, text: str) -> Tcp:
        name, overrides = _split(text)
        socket, plus, algorithm = (part.strip() for part in name.partition("+"))
        if socket.lower() not in _MODULE:
            algorithm, type_id = self._algorithm(name)
            return Tcp(_join(algorithm, overrides), True, type_id, overrides)
        socket = socket.lower()
        algorithm, type_id = self._algorithm(algorithm) if plus else ("", "")
        label = _join(socket + plus + algorithm, overrides)
        return Tcp(label, False, type_id, _MODULE[socket] + overrides)

    @staticmethod
    def _algorithm(name: str) -> tuple[str, str]:
        if name.lower() in _STOCK:
            return name.lower(), _STOCK[name.lower()]
        if not re.fullmatch(r"(\w+::)+\w+|Tcp\w+", name, re.ASCII):
            raise ValueError
        type_id = name if "::" in name else f"ns3::{name}"
        return type_id, type_id

    def show(self, value: Tcp) -> str:
        return value.label


@dataclass(frozen=True)
class Discipline:
    name: str
    type_id: str
    attributes: Attributes


class DisciplineKind:
    accepted = ", ".join(_DISCIPLINES) + "; each may be followed by :Attribute=value"

    def parse(self, text: str) -> Discipline:
        name, overrides = _split(text)
        name = Choice(tuple(_DISCIPLINES)).parse(name)
        return Discipline(name, _DISCIPLINES[name], overrides)

    def show(self, value: Discipline) -> str:
        return _join(value.name, value.attributes)
