# SPDX-License-Identifier: GPL-2.0-only

"""A Sphinx extension that fills the clause page from the source."""

from pathlib import Path
from typing import Iterator

from sphinx.application import Sphinx
from sphinx.util.rst import escape

from clause_index import Clause, read_clauses

PAGE = "clauses"

# What packets can show, in a word and at length.
VISIBILITY = {
    "SHOWN": ("yes", "They can show that it was kept or broken. A breach shows as {}."),
    "PASS_ONLY": ("only a pass", "They can show that it was kept, never that it was broken: {}."),
    "HIDDEN": ("no", "They can show nothing: {}."),
}


def _heading(title: str, underline: str) -> Iterator[str]:
    yield from ("", title, underline * len(title), "")


def _overview(clauses: list[Clause]) -> Iterator[str]:
    yield from ("", ".. list-table::", "   :header-rows: 1", "")
    rows = [("Clause", "Section", "Level", "Binds", "Packets show it")]
    for clause in clauses:
        link = f":ref:`clause-{clause.id}`"
        shown = VISIBILITY[clause.visibility][0]
        rows.append((link, clause.section, clause.level, clause.role.lower(), shown))
    for first, *others in rows:
        yield f"   * - {first}"
        yield from (f"     - {cell}" for cell in others)


def _entry(clause: Clause) -> Iterator[str]:
    yield from ("", f".. _clause-{clause.id}:")
    yield from _heading(clause.id, "~")
    yield f"**{clause.level}**, section {clause.section}. {escape(clause.summary)}"
    yield from ("", ":Met in:")
    for file, functions in clause.met.items():
        names = ", ".join(f"``{function}``" for function in functions)
        yield f"   | {file}: {names}" if names else f"   | {file}"
    yield ":Tested in:"
    yield from (f"   | {file} ({count})" for file, count in clause.tested.items())
    yield ":Packets: " + VISIBILITY[clause.visibility][1].format(escape(clause.visibility_note))


def _fill(app: Sphinx, name: str, source: list[str]) -> None:
    if name != PAGE:
        return
    # The page has many sources, so it is read again in every build.
    app.env.note_reread()
    clauses = read_clauses(Path(app.srcdir).parent)
    lines = list(_overview(clauses))
    for role in ("SENDER", "RECEIVER"):
        lines += _heading(role.capitalize(), "-")
        for clause in clauses:
            if clause.role == role:
                lines += _entry(clause)
    source[0] += "\n".join(lines) + "\n"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _fill)
    return {"parallel_read_safe": True}
