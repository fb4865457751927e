# SPDX-License-Identifier: GPL-2.0-only
"""Splits a file of numbers into rows, with any separator, headers, comments and blank lines."""

import csv
import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Iterator

from ..errors import UsageError
from .files import decode

_NUMBER = re.compile(r"\+?(\d{1,20}(\.\d{0,30})?|\.\d{1,30})([eE][+-]?\d{1,3})?", re.ASCII)
# What programs write for a value that they lack. It would pass for a header or a comment.
_MISSING = re.compile(r"""(?i)[\s"']*(nan|inf|infinity|#?n/a|na|null|#(div/0|value|ref|num)!)"""
                      r"""[\s"']*($|[,;\t ]\s*[\d.])""")
_COMMENT = re.compile(r"(#|//|^\s*%).*")
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d")
_SAMPLED_LINES = 100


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


class Columns:
    def __init__(self, path: Path, data: bytes) -> None:
        self._path = path
        self._lines = decode(data, path).split("\n")
        self._first = next((index for index, line in enumerate(self._lines)
                            if _MISSING.match(line) or _starts_data(line)), len(self._lines))
        # Titles, comments and the names of the columns.
        self.headers = [Row(path, number, line, [])
                        for number, line in enumerate(self._lines[:self._first], 1)
                        if re.search(r"\w", line)]

    def rows(self, most: int) -> Iterator[Row]:
        texts = (_COMMENT.sub("", line) for line in islice(self._lines, self._first, None))
        sample = "\n".join(islice(filter(None, texts), _SAMPLED_LINES))
        # Beside semicolons or blanks, a comma is part of a number.
        separator = ";" if ";" in sample else \
            " " if re.search(r"[\d\"%][ \t]+[\d.\"]", sample) else ","
        rows = 0
        for number, line in enumerate(islice(self._lines, self._first, None), self._first + 1):
            row = Row(self._path, number, line, [line])
            if not line.isdigit():
                row = Row(self._path, number, line, _split(row, separator))
            if row.cells:
                if (rows := rows + 1) > most:
                    raise row.refuse(f"a file may have up to {most} rows")
                yield row
        if not rows:
            raise UsageError(f"{self._path} has no rows of numbers")


def _starts_data(line: str) -> bool:
    """Whether a number stands first or last, so that a mistyped row is not taken for a header."""
    cells = re.findall(r"""[^\s,;"']+""", _COMMENT.sub("", line)[:200])
    if not cells or _DATE.match(cells[0]):
        return False
    return bool(re.match(r"[-+.]*\d", cells[0])
                or (len(cells) == 2 and _NUMBER.fullmatch(cells[1])))


def _split(row: Row, separator: str) -> list[str]:
    if _MISSING.match(row.line):
        raise row.refuse("a number is missing")
    text = " ".join(_COMMENT.sub("", row.line).split()).replace(" %", "%")
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise row.refuse(str(error)) from None
    return [bare for cell in cells if (bare := cell.strip(" '"))]
