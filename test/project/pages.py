# SPDX-License-Identifier: GPL-2.0-only

"""Reads the code blocks and tables of the README and the manual."""

import re
import textwrap
from typing import NamedTuple

from user import ROOT

README = ROOT / "README.md"


class Block(NamedTuple):
    intro: str  # The paragraph before it.
    language: str
    text: str


def page(name):
    return ROOT / "doc" / f"{name}.rst"


def blocks(path, language=None):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".md":
        pattern = r"(?ms)^```(\w*)\n(.*?)^```$"
    else:
        pattern = r"(?m)^\.\. code-block:: (\w+)\n\n((?:   .*\n|\n)+)"
    found = [
        Block(
            " ".join(text[: match.start()].rstrip().split("\n\n")[-1].split()),
            match[1],
            textwrap.dedent(match[2]).rstrip() + "\n",
        )
        for match in re.finditer(pattern, text)
    ]
    return [block for block in found if language in (None, block.language)]


def section(path, title):
    """The text under a heading of the second level."""
    parts = re.split(r"(?m)^(.+)\n-{4,}\n", path.read_text(encoding="utf-8"))
    return parts[parts.index(title) + 1]


def rows(text):
    """The rows of the tables in `text`, without their header rows and ``quotes``."""
    found = []
    for rule, body in re.findall(r"(?m)^(=+(?: =+)+)\n.+\n\1\n((?:.+\n)+?)\1$", text):
        starts = [column.start() for column in re.finditer("=+", rule)]
        for row in re.split(r"\n(?=\S)", body):
            found.append([" ".join(" ".join(line[start:end] for line in row.splitlines())
                                   .replace("``", "").split())
                          for start, end in zip(starts, [*starts[1:], None])])
    for table in re.findall(r"(?m)^\.\. list-table::\n((?:   .*\n|\n)+)", text):
        for row in re.split(r"(?m)^   \* -", table)[2:]:
            cells = re.split(r"(?m)^     -", row.replace("``", ""))
            found.append([" ".join(cell.split()) for cell in cells])
    return found
