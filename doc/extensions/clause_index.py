# SPDX-License-Identifier: GPL-2.0-only

"""Reads from the source what each clause says, and where it is met, tested and audited."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

TABLE = "model/tcp-rfc5681-clauses.h"
VISIBILITY = "model/audit/report/visibility.h"
REQUIREMENTS = "model/tcp-rfc5681-requirement.h"
RULES = "model/audit/checks/rules.h"

# One string literal, or several adjacent ones.
STRING = r'((?:\s*"(?:[^"\\]|\\.)*")+)'
# A word in brackets, unless it is a subscript or an attribute.
CITATION = re.compile(r"(?<![\w)\[])\[([a-z]+(?:-[a-z]+)*)\]")
COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*"|(//[^\n]*|/\*.*?\*/)', re.DOTALL)
# In ns-3's layout the name of a function that is being defined starts its line.
FUNCTION = re.compile(r"^(?!NS_)([A-Za-z_][\w:~]*)\(", re.MULTILINE)


@dataclass
class Clause:
    id: str
    section: str
    level: str
    role: str
    summary: str
    visibility: str  # SHOWN, PASS_ONLY or HIDDEN
    visibility_note: str
    met: dict[str, list[str]]  # the functions that cite it, by file
    tested: dict[str, int]  # the number of citations, by file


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
    function: str = ""


def _text(literals: str) -> str:
    return "".join(re.findall(r'"((?:[^"\\]|\\.)*)"', literals)).replace('\\"', '"')


def _function_at(source: str, position: int) -> str:
    """The function that a comment stands in or, if the comment is not indented, above."""
    if source[position - 1:position] in ("", "\n"):
        following = FUNCTION.search(source, position)
        between = source[position:following.start()] if following else ""
        return following.group(1) if following and "\n\n" not in between else ""
    earlier = list(FUNCTION.finditer(source, 0, position))
    inside = earlier and "\n}" not in source[earlier[-1].start():position]
    return earlier[-1].group(1) if inside else ""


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
                file = path.relative_to(root).as_posix()
                yield Citation(name, file, _function_at(source, comment.start()))


def suite_citations(root: Path) -> Iterator[Citation]:
    for path in suite_files(root):
        for name in CITATION.findall(path.read_text(encoding="utf-8")):
            yield Citation(name, path.relative_to(root).as_posix())


def read_clauses(root: Path) -> list[Clause]:
    table = (root / TABLE).read_text(encoding="utf-8")
    rows = re.findall(rf"\{{(\w+),{STRING},{STRING},\s*(\w+),\s*(\w+),{STRING}\}}", table)
    keys = re.findall(r"\w+", re.findall(r"enum Key\s*\{(.*?)\}", table, re.DOTALL)[0])
    visibility = {
        key: (kind, _text(note))
        for key, kind, note in re.findall(
            rf"\{{Clause::(\w+),\s*(SHOWN|PASS_ONLY|HIDDEN),{STRING}\}}",
            (root / VISIBILITY).read_text(encoding="utf-8"),
        )
    }
    if not [row[0] for row in rows] == keys == list(visibility):
        raise ValueError(f"{TABLE} and {VISIBILITY} must each have one row for each Key, in order")

    in_model = list(dict.fromkeys(model_citations(root)))
    in_suites = list(suite_citations(root))
    clauses = []
    for key, literal, section, level, role, summary in rows:
        name = _text(literal)
        met: dict[str, list[str]] = {}
        for citation in in_model:
            if citation.id == name:
                met.setdefault(citation.file, []).extend(filter(None, [citation.function]))
        tested = Counter(citation.file for citation in in_suites if citation.id == name)
        kind, note = visibility[key]
        clauses.append(
            Clause(name, _text(section), level, role, _text(summary), kind, note, met, tested)
        )
    return clauses


def read_requirements(root: Path) -> list[Requirement]:
    table = (root / REQUIREMENTS).read_text(encoding="utf-8")
    rows = re.findall(rf"\{{{STRING},\s*(\d+),{STRING},\s*(\w+),\s*(\w+),{STRING}\}}", table)
    if len(rows) != len(re.findall(r"\b(?:sender|receiver),", table)):
        raise ValueError(f"{REQUIREMENTS} has a row that is not made of literals")
    rules = (root / RULES).read_text(encoding="utf-8")
    audited = re.findall(r"LATER_RULES\{(.*?)\}", rules, re.DOTALL)[0]
    return [
        Requirement(_text(name), rfc, _text(section), level, role, _text(summary),
                    name.strip() in audited)
        for name, rfc, section, level, role, summary in rows
    ]
