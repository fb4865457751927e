# SPDX-License-Identifier: GPL-2.0-only
"""Values with units, read as people write them and shown so that they read back the same."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Generic, Mapping, Protocol, TypeVar

T = TypeVar("T")

_QUANTITY = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,3})?)\s*([^\d\s.,]*)",
                       re.ASCII)


class BadValue(ValueError):
    """A refusal that can say more: which entry of a list is wrong, or what was meant."""

    def __init__(self, entry: str = "", hint: str = "") -> None:
        super().__init__(entry, hint)
        self.entry = entry
        self.hint = hint


class Kind(Protocol[T]):
    """A type of value. `parse` raises ValueError for text that it does not accept."""

    @property
    def accepted(self) -> str: ...

    def parse(self, text: str) -> T: ...

    def show(self, value: T) -> str: ...


def split_quantity(text: str) -> tuple[Decimal, str]:
    match = _QUANTITY.fullmatch(" ".join(text.split()))
    if not match:
        raise ValueError
    # In ns-3 and elsewhere a capital B means bytes, unless the whole unit is in capitals.
    unit = re.sub(r"B(?=ps$|/s$)", "byte", match[2])
    if unit.endswith("B/S"):
        raise ValueError
    return Decimal(match[1]), unit.lower()


@dataclass(frozen=True)
class Quantity:
    """A number in a range, kept in SI units."""

    accepted: str
    units: Mapping[str, str]
    shown: tuple[str, ...]  # largest first
    lowest: float
    highest: float
    whole: bool = False

    def parse(self, text: str) -> float:
        number, unit = split_quantity(text)
        if unit not in self.units and (unit or number):
            raise ValueError
        value = float(number * Decimal(self.units.get(unit, 1)))
        if not self.lowest <= value <= self.highest or (self.whole and not value.is_integer()):
            raise ValueError
        return int(value) if self.whole else abs(value)

    def unit_for(self, value: float) -> tuple[str, float]:
        fitting = (unit for unit in self.shown if value >= float(self.units[unit.lower()]))
        unit = next(fitting, self.shown[-1])
        return unit, float(self.units[unit.lower()])

    def show(self, value: float) -> str:
        unit = self.unit_for(value)[0] if value else self.shown[0]
        number = Decimal(repr(value)) / Decimal(self.units[unit.lower()])
        return f"{number.normalize():f}{unit}"


def _prefixed(factor: int, *names: str) -> dict[str, str]:
    powers = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9, "ki": 2**10, "mi": 2**20, "gi": 2**30}
    return {prefix + name: str(factor * n) for prefix, n in powers.items() for name in names}


_RATES = _prefixed(1, "bps", "b/s", "bit/s", "bits/s", "bit") | _prefixed(8, "byteps", "byte/s")
_BYTES = _prefixed(1, "b", "byte", "bytes") | {"": "1"}
_TIMES = {"us": "1e-6", "µs": "1e-6", "μs": "1e-6", "ms": "1e-3", "msec": "1e-3", "min": "60"}
_TIMES |= dict.fromkeys(("s", "sec", "second", "seconds"), "1")

RATE = Quantity("a rate from 1kbps to 100Gbps with its unit, such as 10Mbps",
                _RATES, ("Gbps", "Mbps", "kbps"), 1e3, 1e11, whole=True)
DELAY = Quantity("a time from 10us to 60s with its unit, such as 100ms",
                 _TIMES, ("s", "ms"), 1e-5, 60)
DELAY_OR_ZERO = Quantity("a time from 0s to 60s with its unit, such as 10ms",
                         _TIMES, ("s", "ms"), 0, 60)
SPAN = Quantity("a time from 1ms to 1000000s, such as 30s",
                _TIMES | {"": "1"}, ("s", "ms"), 1e-3, 1e6)
SPAN_OR_ZERO = Quantity("a time from 0s to 1000000s, such as 5s", SPAN.units, SPAN.shown, 0, 1e6)
PROBABILITY = Quantity("a probability from 0 to 0.99, such as 0.01 or 1%",
                       {"": "1", "%": "0.01"}, ("",), 0, 0.99)
SHARE = Quantity("a share from 1% to 100%", PROBABILITY.units, ("",), 0.01, 1)
SIZE = Quantity("a size from 1B to 1GB, such as 100kB", _BYTES, ("MB", "kB", "B"), 1, 1e9, True)
SEGMENT = Quantity("a number of bytes from 100 to 65000", _BYTES, ("",), 100, 65000, True)


def count(lowest: int, highest: int) -> Quantity:
    return Quantity(f"a whole number from {lowest} to {highest}",
                    {"": "1"}, ("",), lowest, highest, True)


@dataclass(frozen=True)
class QueueLimit:
    amount: float
    unit: str  # "p", "B" or "bdp"


class QueueKind:
    accepted = "a size above 0 in packets (100p), bytes (150kB) or bandwidth-delay products (1bdp)"

    def parse(self, text: str) -> QueueLimit:
        number, unit = split_quantity(text)
        if unit == "bdp" and 0 < number <= 1000:
            return QueueLimit(float(number), "bdp")
        if unit in ("", "p", "pkt", "pkts", "packet", "packets"):
            return QueueLimit(count(1, 10**7).parse(str(number)), "p")
        return QueueLimit(SIZE.parse(text), "B")

    def show(self, value: QueueLimit) -> str:
        return f"{Decimal(repr(value.amount)).normalize():f}{value.unit}"


class Switch:
    accepted = "on or off"

    def parse(self, text: str) -> bool:
        # The words for off stand at even places.
        words = ("off", "on", "false", "true", "no", "yes", "0", "1")
        return words.index(text.strip().lower()) % 2 == 1

    def show(self, value: bool) -> str:
        return "on" if value else "off"


@dataclass(frozen=True)
class Choice:
    names: tuple[str, ...]

    @property
    def accepted(self) -> str:
        return ", ".join(self.names)

    def parse(self, text: str) -> str:
        def bare(name: str) -> str:
            return re.sub(r"[-_\s]", "", name).lower()

        return self.names[[bare(name) for name in self.names].index(bare(text))]

    def show(self, value: str) -> str:
        return value


@dataclass(frozen=True)
class OrAuto(Generic[T]):
    """A value, or None for the word: one that follows from the others, or none at all."""

    kind: Kind[T]
    word: str = "auto"

    @property
    def accepted(self) -> str:
        return f"{self.kind.accepted}, or {self.word}"

    def parse(self, text: str) -> T | None:
        return None if text.strip().lower() == self.word else self.kind.parse(text)

    def show(self, value: T | None) -> str:
        return self.word if value is None else self.kind.show(value)


@dataclass(frozen=True)
class OrOff:
    """A quantity whose zero may be written as off."""

    kind: Quantity

    @property
    def accepted(self) -> str:
        return f"{self.kind.accepted}, or off"

    def parse(self, text: str) -> float:
        return 0 if text.strip().lower() in ("off", "none", "false") else self.kind.parse(text)

    def show(self, value: float) -> str:
        return self.kind.show(value)


@dataclass(frozen=True)
class Times:
    """So many times the rate or the round trip, so that one scenario suits many paths."""

    factor: float


def absolute(value: float | Times, base: float) -> float:
    return value.factor * base if isinstance(value, Times) else value


@dataclass(frozen=True)
class OrTimes:
    kind: Quantity

    @property
    def accepted(self) -> str:
        return f"{self.kind.accepted}, or a multiple such as 0.5x"

    def parse(self, text: str) -> float | Times:
        number, unit = split_quantity(text)
        if unit == "x" and Decimal("0.001") <= number <= 1000:
            return Times(float(number))
        return self.kind.parse(text)

    def show(self, value: float | Times) -> str:
        return f"{value.factor:.12g}x" if isinstance(value, Times) else self.kind.show(value)


@dataclass(frozen=True)
class ListOf(Generic[T]):
    kind: Kind[T]
    may_be_empty: bool = False

    @property
    def accepted(self) -> str:
        return f"{self.kind.accepted}; several with commas between"

    def parse(self, text: str) -> tuple[T, ...]:
        if self.may_be_empty and text.strip().lower() in ("", "none"):
            return ()
        values = []
        for item in text.split(","):
            try:
                values.append(self.kind.parse(item))
            except ValueError as error:
                raise BadValue(item.strip(), getattr(error, "hint", "")) from None
        return tuple(values)

    def show(self, value: tuple[T, ...]) -> str:
        return ",".join(map(self.kind.show, value)) or "none"


@dataclass(frozen=True)
class PerTcp(Generic[T]):
    """One value for all TCPs, or a tuple with one for each."""

    kind: Kind[T]

    @property
    def accepted(self) -> str:
        return f"{self.kind.accepted}; or one for each TCP, with commas between"

    def parse(self, text: str) -> T | tuple[T, ...]:
        return ListOf(self.kind).parse(text) if "," in text else self.kind.parse(text)

    def show(self, value: T | tuple[T, ...]) -> str:
        return ListOf(self.kind).show(value) if isinstance(value, tuple) else self.kind.show(value)


class Text:
    accepted = "any text"

    def parse(self, text: str) -> str:
        return text

    def show(self, value: str) -> str:
        return value


@dataclass(frozen=True)
class Step:
    """A time, and the value from then on."""

    kind: OrTimes
    example: str

    @property
    def accepted(self) -> str:
        return f"TIME=VALUE, such as {self.example}. A value is {self.kind.accepted}"

    def parse(self, text: str) -> tuple[float, float | Times]:
        time, value = re.split(r"[=:]", text)
        return SPAN_OR_ZERO.parse(time), self.kind.parse(value)

    def show(self, value: tuple[float, float | Times]) -> str:
        return f"{SPAN_OR_ZERO.show(value[0])}={self.kind.show(value[1])}"


class Period:
    accepted = "a start and a later end, such as 10s-12s"

    def parse(self, text: str) -> tuple[float, float]:
        begin, end = map(SPAN_OR_ZERO.parse, re.split(r"(?<![eE])-|\.\.|\N{EN DASH}", text))
        if end <= begin:
            raise ValueError
        return begin, end

    def show(self, value: tuple[float, float]) -> str:
        return "-".join(map(SPAN_OR_ZERO.show, value))


class Name:
    accepted = "a name of up to 60 characters, without commas"

    def parse(self, text: str) -> str:
        name = text.strip()
        if not 0 < len(name) <= 60 or "," in name or not name.isprintable():
            raise ValueError
        return name

    def show(self, value: str) -> str:
        return value


def innermost(kind: Kind[Any]) -> Kind[Any]:
    """The kind of a single value, without the lists and the alternatives around it."""
    if isinstance(kind, (OrAuto, OrOff, OrTimes, ListOf, PerTcp)):
        return innermost(kind.kind)
    return kind
