# SPDX-License-Identifier: GPL-2.0-only
"""Migrates the names of TCPs that files of release 1.1.0 may hold, and that no manual showed."""

import re
from typing import Any

_NOW = {"rfc5681-reno": "rfc5681", "rfc6582": "rfc5681-newreno", "rfc6675": "rfc5681-sack",
        "rfc8985": "rfc5681-rack"}
_FORMER = re.compile(r"(?<![^\s,/=])(rfc5681[-_]reno|rfc6582|rfc6675|rfc8985)(?![^\s,/+:;])", re.I)


def text(names: str) -> str:
    return _FORMER.sub(lambda found: _NOW[found[1].lower().replace("_", "-")], names)


def document(value: Any, key: str = "") -> Any:
    """Settings, or a whole manifest."""
    if isinstance(value, dict):
        return {text(name) if key == "tcps" else name: document(item, name)
                for name, item in value.items()}
    if isinstance(value, list):
        return [document(item, key) for item in value]
    names_tcps = key in ("tcp", "background-tcp", "vary") and isinstance(value, str)
    return text(value) if names_tcps else value
