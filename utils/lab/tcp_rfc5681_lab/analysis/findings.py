# SPDX-License-Identifier: GPL-2.0-only
"""Reads the auditor's JSON, and puts it in words."""

import heapq
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator, NamedTuple, TextIO

Json = dict[str, Any]

_FLOWS = '"flows": ['
_PIECE = 2**20


class Row(NamedTuple):
    flow: int
    sender: str
    receiver: str
    broken: str
    bytes: int


@dataclass
class Findings:
    """Both lists start with the flows that break a clause, and within that with the largest."""

    assumptions: list[str]
    rows: list[Row] = field(default_factory=list)
    whole: list[Json] = field(default_factory=list)


def judged(flow: Json) -> list[Json]:
    """RFC 5681's clauses, and under the modern standard the requirements of later RFCs."""
    return flow["clauses"] + flow.get("requirements", [])


def failed(flow: Json) -> list[Json]:
    return [clause for clause in judged(flow) if clause["verdict"] == "fail"]


def _flows(file: TextIO, text: str) -> Iterator[Json]:
    """The items of the list that begins with `text` and goes on in the file."""
    decoder, at = json.JSONDecoder(), 0
    while True:
        try:
            flow, at = decoder.raw_decode(text, text.index("{", at))
        except ValueError:
            if not (more := file.read(_PIECE)):
                json.loads('{"flows": [' + text[at:])  # It fails if the file was cut short.
                return
            text, at = text[at:] + more, 0
        else:
            yield flow


def read(path: Path, most_whole: int) -> Findings:
    """A parsed flow takes some 30 kB, so all but the first few are kept only as a row."""
    with open(path, encoding="utf-8", errors="replace") as file:
        head, _, rest = file.read(_PIECE).partition(_FLOWS)
        found = Findings(json.loads(head + _FLOWS + "]}")["assumptions"])

        def noted() -> Iterator[Json]:
            for flow in _flows(file, rest):
                found.rows.append(Row(flow["id"], flow["sender"], flow["receiver"], ", ".join(
                    clause["id"] for clause in failed(flow)), flow["bytes"]))
                yield flow

        found.whole = heapq.nsmallest(most_whole, noted(),
                                      key=lambda flow: (not failed(flow), -flow["bytes"]))
    found.rows.sort(key=lambda row: (not row.broken, -row.bytes))
    return found


def sentence(evidence: Json) -> str:
    text = (f"Frame {evidence['frame']}: {evidence['message']}; allowed {evidence['allowed']}, "
            f"seen {evidence['seen']} {evidence['unit']}".rstrip() + ".")
    permitted = evidence.get("permitted_by")
    return f"{text} {permitted} permits this." if permitted else text
