# SPDX-License-Identifier: GPL-2.0-only
"""Where the compiled programs are."""

import json
import os
from pathlib import Path

from ..errors import UsageError

_PACKAGE = Path(__file__).resolve().parents[1]
# CMake writes this file into an installed package, and at the top of a build folder.
_PLACES = "lab-programs.json"

AUDITOR, LAUNCHER = "tcp-rfc5681-audit", "tcp-rfc5681-run"
_NEEDS = {AUDITOR: "libpcap, zlib, CLI11 and nlohmann-json", LAUNCHER: "Linux and shared libraries"}


def _place(key: str) -> Path:
    home = _PACKAGE if (_PACKAGE / _PLACES).exists() else Path(
        os.environ.get("TCP_RFC5681_BUILD", _PACKAGE.parents[2] / "build"))
    try:
        return (home / json.loads((home / _PLACES).read_text(encoding="utf-8"))[key]).resolve()
    except FileNotFoundError:
        raise UsageError(f"{home} holds no build of the lab. Install it with pip, or name its "
                         "build folder in TCP_RFC5681_BUILD") from None


def command(name: str) -> Path:
    path = _place("bin") / name
    if not os.access(path, os.X_OK):
        raise UsageError(f"{name} is missing. Its build needs {_NEEDS[name]}, so install the "
                         "project again once those are there")
    return path


def simulator() -> str:
    path = _place("simulator")
    if not os.access(path, os.X_OK):
        raise UsageError(f"{path} is missing; build the target tcp-rfc5681-lab")
    return str(path)


def preloaded() -> Path:
    """The library that measures a user's own program."""
    path = _place("simulator").with_name("libtcp-rfc5681-script.so")
    if not path.exists():
        raise UsageError(f"{path} is missing. Its build needs {_NEEDS[LAUNCHER]}")
    return path
