#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only

"""Writes the tables of doc/clauses.rst from the source. Run it after you change a requirement."""

import textwrap
from pathlib import Path
from typing import Iterable, Iterator

from clause_index import Clause, Requirement, read_clauses, read_requirements

PAGE = "doc/clauses.rst"
MARK = ".. doc/extensions/clause_tables.py writes the rest of this file.\n"

SHOWS = {"SHOWN": "{}", "PASS_ONLY": "*only a pass:* {}", "HIDDEN": "*nothing:* {}"}


def heading(title: str) -> Iterator[str]:
    yield from ("", title, "-" * len(title))


def table(widths: str, rows: Iterable[Iterable[str]]) -> Iterator[str]:
    yield from ("", ".. list-table::", "   :header-rows: 1", f"   :widths: {widths}", "")
    for row in rows:
        for column, cell in enumerate(row):
            yield textwrap.fill(cell, 100, initial_indent="     - " if column else "   * - ",
                                subsequent_indent=" " * 7, break_on_hyphens=False)


def _clauses(clauses: Iterable[Clause]) -> Iterator[str]:
    rows = [(f"``{row.id}``", f"{row.level}, section {row.section}", row.summary,
             SHOWS[row.visibility].format(row.visibility_note)) for row in clauses]
    return table("22 13 40 25", [("Id", "Level", "What it asks", "What packets show"), *rows])


def _requirements(requirements: Iterable[Requirement]) -> Iterator[str]:
    rows = [(f"``{row.id}``", f"{row.level}, RFC {row.rfc}, section {row.section}", row.role,
             row.summary) for row in requirements]
    return table("20 22 10 48", [("Id", "Level", "Binds", "What it asks"), *rows])


def refreshed(root: Path) -> str:
    """The page's own introduction, followed by today's tables."""
    clauses, later = read_clauses(root), read_requirements(root)
    lines = [
        *heading("RFC 5681: the sender"),
        *_clauses(row for row in clauses if row.role == "SENDER"),
        *heading("RFC 5681: the receiver"),
        *_clauses(row for row in clauses if row.role == "RECEIVER"),
        *heading("Other RFCs: checked by the modern standard"),
        *_requirements(row for row in later if row.audited),
        *heading("Other RFCs: named only in the Decision trace"),
        *_requirements(row for row in later if not row.audited),
    ]
    introduction = (root / PAGE).read_text(encoding="utf-8").partition(MARK)[0]
    return introduction + MARK + "\n".join(lines) + "\n"


if __name__ == "__main__":
    ROOT = Path(__file__).resolve().parents[2]
    (ROOT / PAGE).write_text(refreshed(ROOT), encoding="utf-8")
