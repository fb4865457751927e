# SPDX-License-Identifier: GPL-2.0-only

"""Reads from the source what each clause says, and where it is met, tested and audited."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

TABLE = "model/tcp-rfc5681-requirement.h"
VISIBILITY = "model/audit/report/visibility.h"
# The last row that a standard of the auditor checks.
LAST_AUDITED = "D_SACK"

# One string literal, or several adjacent ones.
STRING = r'((?:\s*"(?:[^"\\]|\\.)*")+)'
# A word in brackets, unless it is a subscript or an attribute.
CITATION = re.compile(r"(?<![\w)\[])\[([a-z]+(?:-[a-z]+)*)\]")
COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*"|(//[^\n]*|/\*.*?\*/)', re.DOTALL)


@dataclass
class Clause:
    id: str
    section: str
    level: str
    role: str
    summary: str
    visibility: str  # SHOWN, PASS_ONLY or HIDDEN
    visibility_note: str
    met: list[str]  # the files that cite it
    tested: list[str]


@dataclass
class Requirement:
    """A row that an RFC other than 5681 adds."""

    id: str
    rfc: str
    section: str
    level: str
    role: str
    summary: str
    audited: bool


@dataclass(frozen=True)
class Citation:
    id: str
    file: str


def _text(literals: str) -> str:
    return "".join(re.findall(r'"((?:[^"\\]|\\.)*)"', literals)).replace('\\"', '"')


def _sources(folder: Path) -> Iterator[Path]:
    return (path for path in folder.rglob("*") if path.relative_to(folder).parts[0] != "audit")


def model_files(root: Path) -> list[Path]:
    """The TCP itself. The auditor only watches, so it meets no clause."""
    return sorted(path for path in _sources(root / "model") if path.suffix in (".cc", ".h"))


def suite_files(root: Path) -> list[Path]:
    return sorted(path for path in _sources(root / "test") if path.name.endswith("-test.cc"))


def model_citations(root: Path) -> Iterator[Citation]:
    for path in model_files(root):
        source = path.read_text(encoding="utf-8")
        for comment in COMMENT.finditer(source):
            for name in CITATION.findall(comment.group(1) or ""):
                yield Citation(name, path.relative_to(root).as_posix())


def suite_citations(root: Path) -> Iterator[Citation]:
    for path in suite_files(root):
        for name in CITATION.findall(path.read_text(encoding="utf-8")):
            yield Citation(name, path.relative_to(root).as_posix())


def _rows(root: Path) -> list[tuple[str, ...]]:
    """Key, id, RFC, section, level, role and summary of each row."""
    table = (root / TABLE).read_text(encoding="utf-8")
    rows = re.findall(rf"\{{(\w+),{STRING},\s*(\d+),{STRING},\s*(\w+),\s*(\w+),{STRING}\}}", table)
    keys = re.findall(r"(\w+),", re.findall(r"enum Key\s*\{(.*?)\}", table, re.DOTALL)[0])
    if [row[0] for row in rows] != keys:
        raise ValueError(f"{TABLE} must have one row for each Key, in order")
    return [tuple(_text(cell) or cell for cell in row) for row in rows]


def read_clauses(root: Path) -> list[Clause]:
    rows = [row for row in _rows(root) if row[2] == "5681"]
    visibility = {
        key: (kind, _text(note))
        for key, kind, note in re.findall(
            rf"\{{Clause::(\w+),\s*(SHOWN|PASS_ONLY|HIDDEN),{STRING}\}}",
            (root / VISIBILITY).read_text(encoding="utf-8"),
        )
    }
    if [row[0] for row in rows] != list(visibility):
        raise ValueError(f"{VISIBILITY} must have one row for each Key of RFC 5681, in order")

    in_model = list(dict.fromkeys(model_citations(root)))
    in_suites = list(dict.fromkeys(suite_citations(root)))
    clauses = []
    for key, name, _, section, level, role, summary in rows:
        met, tested = ([each.file for each in found if each.id == name]
                       for found in (in_model, in_suites))
        kind, note = visibility[key]
        clauses.append(Clause(name, section, level, role, summary, kind, note, met, tested))
    return clauses


def read_requirements(root: Path) -> list[Requirement]:
    rows = [row for row in _rows(root) if row[2] != "5681"]
    last = [row[0] for row in rows].index(LAST_AUDITED)
    return [Requirement(name, rfc, section, level, role.lower(), summary, index <= last)
            for index, (_, name, rfc, section, level, role, summary) in enumerate(rows)]
