# SPDX-License-Identifier: GPL-2.0-only
"""A distribution of transfer sizes. What could be read in two ways is refused, with its line."""

import math
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Sequence

from ..errors import UsageError
from . import units
from .columns import Columns, Row
from .files import MEGABYTE, Attachment, locate, read_bytes

_MOST_ROWS = 10_000
_LARGEST = 1e10
# A file of bytes whose sizes all fit in one packet more likely counts something else.
_ONE_PACKET = 1500
_SHARE = r"(cdf|share|cum\w*|prob\w*|percent\w*|frac\w*)"
_SHARE_FIRST = re.compile(rf"(?i)\W*{_SHARE}(\W*[,;\t]| +\S+\s*$)")
# Any other word in the name of the sizes' column may be a unit that is not known here.
_NO_UNIT = re.compile(rf"(?i)(flow|message|msg|transfer|file|object|request|response|data)?"
                      rf"(sizes?|len|length|value)?|in|of|x|{_SHARE}")
PACKETS = "packets"
Unit = float | str  # so many bytes, or PACKETS

_WORDS: dict[str, Unit] = {"b": 1, "byte": 1, "octet": 1, "bit": 1 / 8,
                           **dict.fromkeys(("packets", "pkt", "segments", "mss"), PACKETS)}
for _power, (_short, _long, _binary) in enumerate(
        (("k", "kilo", "kibi"), ("m", "mega", "mebi"), ("g", "giga", "gibi")), 1):
    _WORDS |= dict.fromkeys((f"{_short}b", f"{_short}byte", f"{_long}byte"), 1000**_power)
    _WORDS |= dict.fromkeys((f"{_short}bit", f"{_long}bit"), 1000**_power / 8)
    _WORDS |= dict.fromkeys((f"{_short}ib", f"{_binary}byte"), 1024**_power)


def _unit_of(word: str) -> Unit | None:
    return _WORDS.get(word.lower()) or _WORDS.get(word.lower().removesuffix("s"))


class UnitKind:
    accepted = "B, kB, MB, KiB, packets (of --mss bytes), or a size such as 1460B"

    def parse(self, text: str) -> Unit:
        word = text.strip()
        return PACKETS if word.lower() in ("p", "packet") else \
            _unit_of(word) or units.SIZE.parse(word)

    def show(self, value: Unit) -> str:
        if isinstance(value, str):
            return value
        return "bits" if value < 1 else units.SIZE.show(round(value))


@dataclass(frozen=True)
class Sizes(Attachment):
    """Points of a cumulative distribution, joined by straight lines."""

    sizes: tuple[float, ...] = field(compare=False, repr=False)
    shares: tuple[float, ...] = field(compare=False, repr=False)
    unit: Unit = 1  # of those sizes, as far as the file tells
    doubt: str = ""  # why that may be wrong

    @property
    def mean(self) -> float:
        return max(1, _mean(self.sizes, self.shares))

    def in_bytes(self, given: Unit | None, mss: int) -> "Sizes":
        if given is None and self.doubt:
            raise UsageError(f"{self.name}: {self.doubt}. Give the unit of its sizes with "
                             f"--size-unit. Accepted: {UnitKind.accepted}")
        unit = given or self.unit
        sizes = tuple(size * (mss if isinstance(unit, str) else unit) for size in self.sizes)
        if sizes[-1] > _LARGEST:
            raise UsageError(f"{self.name}: its largest size comes to {sizes[-1]:.0f} bytes. "
                             "Accepted: up to 10 GB")
        return replace(self, sizes=sizes, unit=1, doubt="")


def _mean(sizes: Sequence[float], shares: Sequence[float]) -> float:
    spans = zip(sizes, sizes[1:], shares, shares[1:])
    return sizes[0] * shares[0] + sum((low + high) / 2 * (above - below)
                                      for low, high, below, above in spans)


class SizesKind:
    accepted = "a file with rows of a size and its cumulative share, or none"

    def read(self, text: str, folder: Path) -> Sizes | None:
        if text.strip().lower() == "none":
            return None
        path = locate(text, folder)
        data = read_bytes(path, MEGABYTE)
        columns = Columns(path, data)
        rows = list(columns.rows(_MOST_ROWS))
        if columns.headers and _SHARE_FIRST.match(columns.headers[-1].line):
            rows = [replace(row, cells=row.cells[::-1]) for row in rows]
        alone = len(rows) > 1 and len(rows[0].cells) == 1 \
            and not re.search(r"[,;]\s*(#|$)", rows[0].line)
        stated_mean = rows.pop(0) if alone else None
        sizes, shares = _points(rows)
        unit, doubt = _stated_unit(columns.headers)
        if not unit and not doubt:
            doubt = _doubt(rows, sizes)
        if stated_mean:
            sizes, shares = _with_mean(stated_mean, sizes, shares)
        return Sizes(path.name, ((path.name, data),), tuple(sizes), tuple(shares), unit or 1, doubt)

    def show(self, value: Sizes | None) -> str:
        return value.path if value else "none"


def _points(rows: Sequence[Row]) -> tuple[list[float], list[float]]:
    expected = "a size and its cumulative share"
    grouped = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
    has_fractions = any(re.fullmatch(r"\d*[.,]\d+", row.cells[0])
                        and not grouped.fullmatch(row.cells[0]) for row in rows)
    sizes: list[float] = []
    shares: list[float] = []
    for row in rows:
        # ns-2's tables, and so pFabric's, have a 1 in the middle that nothing reads.
        first, *middle, last = row.cells if len(row.cells) > 1 else ("", "")
        if len(row.cells) != len(rows[0].cells) or middle not in ([], ["1"]):
            raise row.refuse(f"expected {expected}")
        if grouped.fullmatch(first) and not has_fractions:
            raise row.refuse("write the size without a separator of thousands, or with other than "
                             "three decimals")
        size = row.value(first.replace(",", "."), expected)
        share = row.value(last.replace(",", ".").removesuffix("%"), expected)
        share /= 100 if last.endswith("%") else 1
        if sizes and (size < sizes[-1] or share < shares[-1]):
            raise row.refuse("sizes and shares must not fall from one row to the next")
        sizes.append(size)
        shares.append(share)
    whole = (1,) if last.endswith("%") else (1, 100)
    if not any(math.isclose(shares[-1], each, rel_tol=1e-3) for each in whole):
        raise row.refuse("the last share must be 1, or 100 in percent")
    return sizes, [share / shares[-1] for share in shares]


def _stated_unit(headers: Sequence[Row]) -> tuple[Unit | None, str]:
    """The unit that the names of the columns give; or else why a header casts doubt on bytes."""
    for header in reversed(headers):
        # Rates are no sizes, and sizeKB is two words.
        text = re.sub(r"\w+/s\b", "", header.line[:1000])
        text = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", text)
        words = re.findall(r"[^\W\d_]+|\d+", text)
        named = {unit for word in words if (unit := _unit_of(word))}
        scaled = re.search(r"(?i)thousand|million|[x*×(\[] ?\d|\d\s*(bytes|b)\b", text)
        # "Kb" is kilobits to some and kilobytes to others.
        unclear = scaled or re.search(r"\b[KMG]b\b", text)
        if header is headers[-1] and len(named) == 1 and len(words) <= 8 and not unclear \
                and not re.search(r"\d", text):
            return named.pop(), ""
        if named - {1} or (scaled and header is headers[-1]):
            return None, (f"line {header.number}, {header.line.strip()[:60]!r}, may mean that its "
                          "sizes are not in bytes")
    if headers and (word := _unknown_word(headers[-1].line[:1000])):
        return None, f"line {headers[-1].number} calls its sizes {word!r}, which may be a unit"
    return None, ""


def _unknown_word(line: str) -> str:
    """From the name of the sizes' column, if the line is not just a title or a comment."""
    names = re.split(r"[,;\t]", line.strip(",;\t "))
    if len(names) == 1:
        names = line.strip("#%/ ").rsplit(None, 1)
        if not re.search(rf"(?i)\b{_SHARE}", line):
            return ""
    words = re.findall(r"[^\W\d_]+", names[-1 if _SHARE_FIRST.match(line) else 0])
    unknown = [word for word in words if not _NO_UNIT.fullmatch(word) and not _unit_of(word)]
    return unknown[0] if unknown and len(words) <= 4 else ""


def _doubt(rows: Sequence[Row], sizes: Sequence[float]) -> str:
    if len(rows[0].cells) == 3:
        return "it has three columns, as pFabric's files have, and those count packets"
    if sizes[-1] <= _ONE_PACKET:
        return f"it names no unit, and its sizes end at {sizes[-1]:g}, which is little for bytes"
    if not all(size.is_integer() for size in sizes) and sizes[0] < 1:
        return "it names no unit, and has fractions, which bytes cannot be"
    return ""


def _with_mean(row: Row, sizes: list[float],
               shares: list[float]) -> tuple[list[float], list[float]]:
    """Homa's files begin with the mean, which tells whether sizes between two rows occur."""
    stated = row.value(row.cells[0].replace(",", "."), "the mean size, or a size and its share")
    steps = ([size for size in sizes for _ in "12"],
             [share for pair in zip([0, *shares], shares) for share in pair])
    best = min((sizes, shares), steps, key=lambda points: abs(_mean(*points) - stated))
    if not math.isclose(_mean(*best), stated, rel_tol=0.05):
        raise row.refuse("a number alone on the first line is the mean, but the rows have a mean "
                         f"of {_mean(*best):.6g}")
    return best
