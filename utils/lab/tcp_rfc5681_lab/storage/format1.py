# SPDX-License-Identifier: GPL-2.0-only
"""Reads the results folders of release 1.0.0, whose runs have numbers in the place of names.

The order below is that release's. It must never follow today's code.
"""

import itertools
import re
from typing import Any

from .output import Output

FILES = ("runs.csv", "summary.csv", "differences.csv", "flows.csv", "events.csv", "conformance.csv",
         "findings.json", "table.tex", "figures")
_EXCHANGES = (
    "clean", "large-segments", "lone-segment", "small-window", "lost-syn", "smaller-path",
    "thinned-acks", "divided-acks", "one-drop", "one-drop-no-sack", "three-drops",
    "three-drops-no-sack", "two-windows", "lost-retransmission", "timeout", "repeated-timeout",
    "data-from-receiver", "reordering", "copied-duplicate", "copied-duplicate-odd", "idle")
_WITHOUT_SACK = ("one-drop-no-sack", "three-drops-no-sack", "data-from-receiver")


def run_names(manifest: dict[str, Any]) -> list[str]:
    """The name of run 0, run 1 and so on."""
    settings = manifest["settings"]
    tcps = settings["tcp"].split(",")
    if manifest["command"] == "conformance":
        return [f"{exchange}/{tcp}" for exchange in _EXCHANGES for tcp in tcps
                if not (exchange in _WITHOUT_SACK
                        and re.search(r"^rfc5681-sack|:Recovery=Sack(:|$)", tcp))]
    if manifest["command"] == "explain":
        lesson = (settings["drop"], settings["reorder"], settings["idle"]) == ("none", "none", "0s")
        return [f"case {case}/{tcp}" for case in range(1, 5 if lesson else 2) for tcp in tcps]
    axes = [axis.split("=", 1) for axis in settings.get("vary", "").split(";") if axis]
    points = [[f"{name}={value}" for value in values.split(",")] for name, values in axes]
    first = int(settings["first-seed"])
    return ["/".join(parts) for parts in itertools.product(
        *points, ["together"] if settings["together"] == "on" else tcps,
        [f"seed {seed}" for seed in range(first, first + int(settings["seeds"]))])]


def upgrade(output: Output) -> Output:
    """There was one link, and its records had no number."""
    return Output(output.status, re.sub(r"(?m)^link\t", "link\t0\t", output.stdout), output.stderr)
