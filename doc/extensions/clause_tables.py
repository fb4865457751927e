#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only

"""Writes the lists of doc/clauses.rst from the source. Run it when a requirement, or the
files that cite it, change."""

import textwrap
from pathlib import Path
from typing import Iterable, Iterator

from clause_index import Clause, Requirement, read_clauses, read_requirements

PAGE = "doc/clauses.rst"
BEGIN = ".. doc/extensions/clause_tables.py writes the lists, from here to the next such comment.\n"
END = "\n.. The lists end here.\n"

SHOWS = {"SHOWN": "", "PASS_ONLY": " The auditor can only pass it: {}.",
         "HIDDEN": " The auditor cannot judge it: {}."}


def heading(title: str) -> Iterator[str]:
    yield from ("", title, "-" * len(title))


def _entry(term: str, text: str) -> Iterator[str]:
    yield from ("", term)
    yield textwrap.fill(text, 110, initial_indent="   ", subsequent_indent="   ",
                        break_on_hyphens=False)


def _files(paths: Iterable[str]) -> str:
    return ", ".join(f"``{path.partition('/')[2]}``" for path in paths)


def _clauses(clauses: Iterable[Clause]) -> Iterator[str]:
    for row in clauses:
        yield from _entry(f"``{row.id}`` ({row.level}, section {row.section})",
                          f"{row.summary}{SHOWS[row.visibility].format(row.visibility_note)} "
                          f"Code: {_files(row.met)}. Tests: {_files(row.tested)}.")


def _requirements(requirements: Iterable[Requirement]) -> Iterator[str]:
    yield ""
    for row in requirements:
        yield textwrap.fill(f"- ``{row.id}`` ({row.level} for a {row.role}, RFC {row.rfc}, section "
                            f"{row.section}). {row.summary}", 110, subsequent_indent="  ",
                            break_on_hyphens=False)


def refreshed(root: Path) -> str:
    """The page, with today's lists."""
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
    page = (root / PAGE).read_text(encoding="utf-8")
    return "\n".join([page[:page.index(BEGIN)] + BEGIN.rstrip(), *lines, page[page.index(END):]])


if __name__ == "__main__":
    ROOT = Path(__file__).resolve().parents[2]
    (ROOT / PAGE).write_text(refreshed(ROOT), encoding="utf-8")
