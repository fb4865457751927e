# SPDX-License-Identifier: GPL-2.0-only
"""Spells out what releases 1.0 and 1.1 did where they had no option for it."""

from typing import Any, Mapping

_THEN = {"phase-delay": "0s", "grace": "0s", "opportunity": "packet"}


def is_former(versions: Mapping[str, Any]) -> bool:
    return str(versions.get("tcp-rfc5681")).startswith(("1.0.", "1.1."))


def settings(stored: dict[str, Any], manifest: Mapping[str, Any]) -> dict[str, Any]:
    """The settings of a manifest, so that today's defaults do not describe its runs."""
    if not is_former(manifest["versions"]):
        return stored
    if manifest["command"] in ("compare", "sweep"):
        return _scenario(stored)
    if manifest["command"] == "evaluate" and isinstance(stored.get("cases"), dict):
        # No case has fewer than two seeds, so either limit adds none.
        seeds = str(stored.get("seeds", "auto")).replace("auto", "2")
        return stored | {"max-seeds": seeds,
                         "cases": {name: _scenario(case) if isinstance(case, dict) else case
                                   for name, case in stored["cases"].items()}}
    return stored


def _scenario(stored: dict[str, Any]) -> dict[str, Any]:
    # A case has only the keys that it sets.
    return {"duration": "20s", "size-unit": "1B", **_THEN} | stored
