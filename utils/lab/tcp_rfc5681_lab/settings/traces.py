# SPDX-License-Identifier: GPL-2.0-only
"""Files of numbers: a link's delivery trace, and a distribution of transfer sizes.

Both are read as people save them: any line ending, commas, semicolons, tabs or spaces, headers,
comments and blank lines. What could be read in two ways is refused, with its line.
"""

import bisect
import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

from ..errors import UsageError
from .files import MEGABYTE, Attachment, decode, locate, read_bytes

_MOST_TRACE_BYTES = 32 * MEGABYTE
_MOST_TRACE_ROWS = 5_000_000
_MOST_SIZES_BYTES = MEGABYTE
_MOST_SIZES_ROWS = 10_000
_NUMBER = re.compile(r"\+?(\d{1,20}(\.\d{0,30})?|\.\d{1,30})([eE][+-]?\d{1,3})?", re.ASCII)
# What programs write for a value that they lack. It would pass for a header or a comment.
_MISSING = re.compile(r"""(?i)[\s"']*(nan|inf|infinity|#?n/a|na|null|#(div/0|value|ref|num)!)"""
                      r"""[\s"']*($|[,;\t])""")


@dataclass(frozen=True)
class Row:
    path: Path
    number: int
    line: str
    cells: list[str]

    def refuse(self, reason: str) -> UsageError:
        return UsageError(f"{self.path}, line {self.number}: cannot use "
                          f"{self.line.strip()[:60]!r}: {reason}")

    def value(self, cell: str, expected: str) -> float:
        if not _NUMBER.fullmatch(cell):
            raise self.refuse(f"expected {expected}")
        return float(cell)


def _rows(path: Path, data: bytes, most: int, other_units: str) -> Iterator[Row]:
    """The lines with data. Lines of words before the first are headers."""
    rows = 0
    for number, line in enumerate(decode(data).split("\n"), 1):
        if line.isdigit():
            cells = [line]
        elif _MISSING.match(line):
            raise Row(path, number, line, []).refuse("a number is missing")
        else:
            text = re.sub(r"\s+%", "%", re.sub(r"(#|//|^\s*%).*|[\"']", "", line))
            # Beside semicolons or tabs, a comma is part of a number.
            separator = r"[;\t]" if re.search(r"\d\s*[;\t]", text[:200]) else r"[,;\s]"
            cells = [cell.strip() for cell in re.split(separator, text) if cell.strip()]
        if not cells:
            continue
        row = Row(path, number, line, cells)
        if not rows and not re.match(r"[-+.\d]", cells[0]) and not _NUMBER.fullmatch(cells[-1]):
            if unit := re.search(rf"(?i)[(\[_]({other_units})(?![a-z])", line):
                raise row.refuse(f"it names the unit {unit[1]}, and the file must have another")
            continue
        rows += 1
        if rows > most:
            raise row.refuse(f"a file may have up to {most} rows")
        yield row
    if not rows:
        raise UsageError(f"{path} has no rows of numbers")


@dataclass(frozen=True)
class RateTrace(Attachment):
    """Mahimahi's format. The last entry is also the period."""

    milliseconds: tuple[int, ...] = field(compare=False, repr=False)

    @property
    def packets_per_second(self) -> float:
        return 1000 * len(self.milliseconds) / self.milliseconds[-1]

    def packets_before(self, time: float) -> int:
        period = self.milliseconds[-1]
        last = math.ceil(round(1000 * time, 6)) - 1
        if last < 0:
            return 0
        return (last // period * len(self.milliseconds)
                + bisect.bisect_right(self.milliseconds, last % period))

    def until(self, time: float) -> tuple[int, ...]:
        """As much as a simulation of that length needs."""
        return self.milliseconds[:bisect.bisect_right(self.milliseconds, 1000 * time) + 1]


class RateTraceKind:
    accepted = "a file in Mahimahi's format, or none"

    def read(self, text: str, folder: Path) -> RateTrace | None:
        if text.strip().lower() == "none":
            return None
        path = locate(text, folder)
        data = read_bytes(path, _MOST_TRACE_BYTES)
        expected = "one whole number of milliseconds, up to 1000000000"
        times: list[int] = []
        for row in _rows(path, data, _MOST_TRACE_ROWS, "s|sec|seconds|us|ns"):
            time = row.value(row.cells[0], expected)
            # 1.000 is a thousand in much of the world.
            if (len(row.cells) > 1 or time > 1e9 or not time.is_integer()
                    or re.fullmatch(r"[1-9]\d{0,2}\.000", row.cells[0])):
                raise row.refuse(f"expected {expected}")
            if times and time < times[-1]:
                raise row.refuse(f"it is earlier than the {times[-1]} before it")
            times.append(int(time))
        if times[-1] == 0:
            raise row.refuse("the last time is the period of the trace, and must be above 0")
        return RateTrace(path.name, ((path.name, data),), tuple(times))

    def show(self, value: RateTrace | None) -> str:
        return value.path if value else "none"


@dataclass(frozen=True)
class Sizes(Attachment):
    """Points of a cumulative distribution, joined by straight lines."""

    sizes: tuple[float, ...] = field(compare=False, repr=False)
    shares: tuple[float, ...] = field(compare=False, repr=False)

    @property
    def mean(self) -> float:
        spans = zip(self.sizes, self.sizes[1:], self.shares, self.shares[1:])
        return max(1, self.sizes[0] * self.shares[0]
                   + sum((low + high) / 2 * (above - below) for low, high, below, above in spans))


class SizesKind:
    accepted = "a file with rows of a size in bytes and its cumulative share, or none"

    def read(self, text: str, folder: Path) -> Sizes | None:
        if text.strip().lower() == "none":
            return None
        path = locate(text, folder)
        data = read_bytes(path, _MOST_SIZES_BYTES)
        expected = "a size in bytes, up to 10000000000, and its cumulative share"
        sizes: list[float] = []
        shares: list[float] = []
        for row in _rows(path, data, _MOST_SIZES_ROWS, "[kmg]i?b|[kmg]bytes|packets|pkts|bits"):
            if len(row.cells) != 2 or (size := row.value(row.cells[0], expected)) > 1e10:
                raise row.refuse(f"expected {expected}")
            if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", row.cells[0]):
                raise row.refuse("write the size without a separator of thousands or decimals")
            share = row.value(row.cells[1].replace(",", ".").removesuffix("%"), expected)
            share /= 100 if row.cells[1].endswith("%") else 1
            if sizes and (size < sizes[-1] or share < shares[-1]):
                raise row.refuse("sizes and shares must not fall from one row to the next")
            sizes.append(size)
            shares.append(share)
        whole = (1,) if row.cells[1].endswith("%") else (1, 100)
        if not any(math.isclose(shares[-1], each, rel_tol=1e-3) for each in whole):
            raise row.refuse("the last share must be 1, or 100 in percent")
        return Sizes(path.name, ((path.name, data),), tuple(sizes),
                     tuple(share / shares[-1] for share in shares))

    def show(self, value: Sizes | None) -> str:
        return value.path if value else "none"
