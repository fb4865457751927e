# SPDX-License-Identifier: GPL-2.0-only
"""The cases of an evaluation. Each is a scenario file with a [case] table that says what counts."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import UsageError
from . import config, units
from .axes import SWEEP
from .files import locate
from .options import Option, Settings, Tables, parse_all, quote, show_all, table

BUILT_IN = Path(__file__).resolve().parents[1] / "cases"
_MOST_CASES = 200

# What a case may judge, of flows and of links. analysis/measures.py defines each.
OF_FLOWS = ("goodput", "lowest-goodput", "sending-rate", "jain", "mean-rtt", "retransmitted",
            "timeouts", "completion", "completion-p95", "unfinished-transfers", "round",
            "datagram-delay", "datagram-delay-p95", "datagram-loss")
OF_LINKS = ("utilisation", "queue-delay", "queue-delay-p95", "queue-delay-max", "drop-rate",
            "ecn-marks")


class SectionKind:
    accepted = "a section's number, such as 5.1.2"

    def parse(self, text: str) -> str:
        if not re.fullmatch(r"\d{1,3}(\.\d{1,3}){0,3}", text.strip(), re.ASCII):
            raise ValueError
        return text.strip()

    def show(self, value: str) -> str:
        return value


_JUDGED = table(
    Option("measure", units.Choice(OF_FLOWS + OF_LINKS), "", ""),
    Option("of", units.Name(), "", ""),
    Option("better", units.Choice(("higher", "lower", "neither")), "", ""),
    Option("harm", units.Switch(), "", ""),
)
_ABOUT = table(
    Option("section", SectionKind(), "", ""),
    Option("title", units.Text(), "", ""),
    Option("setup", units.Text(), "", ""),
    Option("overview", units.Switch(), "", ""),
    Option("over-time", units.Choice(("tcps", "flows")), "", ""),
    Option("judge", Tables(_JUDGED, 12), "", ""),
)


@dataclass(frozen=True)
class Case:
    name: str
    about: Settings
    settings: Settings  # only those that the file sets
    quick: Settings  # what --quick changes

    @property
    def parts(self) -> tuple[Settings, ...]:
        return self.settings, self.quick

    @property
    def order(self) -> tuple[list[int], str]:
        return [int(part) for part in self.about["section"].split(".")], self.name

    def document(self, settings: Settings) -> dict[str, Any]:
        return {**show_all(SWEEP, settings), "case": show_all(_ABOUT, self.about)}


def _case(name: str, document: Any, source: str, folder: Path) -> Case:
    rest = dict(document) if isinstance(document, dict) else {}
    about, quick = rest.pop("case", None), rest.pop("quick", {})
    if not isinstance(about, dict) or not isinstance(quick, dict):
        raise UsageError(f"{source} is no case: it needs a [case] table")
    about = parse_all(_ABOUT, about, f"{source}: case", folder)
    for key in "section", "title", "setup", "judge":
        if not about.get(key):
            raise UsageError(f"{source}: [case] needs {key}")
    if not all("measure" in judged for judged in about["judge"]):
        raise UsageError(f"{source}: each [[case.judge]] needs a measure")
    # The evaluation decides these. A file has them so that `sweep` can run it too.
    for key in "tcp", "load", "labels":
        rest.pop(key, None)
    return Case(name, about, parse_all(SWEEP, rest, source, folder),
                parse_all(SWEEP, quick, f"{source}: quick", folder))


class CasesKind:
    """Files or folders on the command line. A manifest has the cases themselves, by name."""

    accepted = "case files or folders of them, with commas between; rfc9743 is the built-in set"

    def build(self, value: Any, source: str, folder: Path) -> tuple[Case, ...]:
        if isinstance(value, dict):
            cases = [_case(name, document, f"{source}: {name}", folder)
                     for name, document in value.items()]
        else:
            names = value if isinstance(value, list) else str(value).split(",")
            places = [BUILT_IN if name == "rfc9743" else locate(str(name), folder)
                      for name in names]
            files = [file for place in places
                     for file in (sorted(place.glob("*.toml")) if place.is_dir() else [place])]
            if not 0 < len(files) <= _MOST_CASES:
                raise UsageError(f"{source}: {quote(value)} has {len(files)} .toml files. "
                                 f"Accepted: 1 to {_MOST_CASES}")
            cases = [_case(file.stem, config.read(file), str(file), file.parent) for file in files]
        seen = set()
        for case in cases:
            if case.name in seen or not re.fullmatch(r"\w[\w .+()-]{0,99}", case.name):
                raise UsageError(f"{source}: cannot use the name {quote(case.name)}. Each case "
                                 "needs its own, of letters, digits, dots and hyphens")
            seen.add(case.name)
        return tuple(sorted(cases, key=lambda case: case.order))

    def show(self, value: tuple[Case, ...]) -> dict[str, Any]:
        return {case.name: {**case.document(case.settings), "quick": show_all(SWEEP, case.quick)}
                for case in value}
