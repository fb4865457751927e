# SPDX-License-Identifier: GPL-2.0-only

"""A Sphinx extension that adds to the clause page where each clause is met and tested.

That changes with almost every commit, so it is not stored in the page as the tables are.
"""

from pathlib import Path
from typing import Iterator

from sphinx.application import Sphinx

from clause_index import Clause, read_clauses
from clause_tables import heading


def _entry(clause: Clause) -> Iterator[str]:
    yield from ("", f".. _clause-{clause.id}:", "", f"``{clause.id}``", "   :Met in:")
    for file, functions in clause.met.items():
        names = ", ".join(f"``{function}``" for function in functions)
        yield f"      | {file}: {names}" if names else f"      | {file}"
    yield "   :Tested in:"
    yield from (f"      | {file}" for file in clause.tested)


def _fill(app: Sphinx, name: str, source: list[str]) -> None:
    if name != "clauses":
        return
    # The page has many sources, so it is read again in every build.
    app.env.note_reread()
    lines = list(heading("Where each clause is met and tested"))
    for clause in read_clauses(Path(app.srcdir).parent):
        lines += _entry(clause)
    source[0] += "\n".join(lines) + "\n"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _fill)
    return {"parallel_read_safe": True}
