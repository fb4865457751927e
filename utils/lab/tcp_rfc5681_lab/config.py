# SPDX-License-Identifier: GPL-2.0-only
"""Reads options from a TOML file."""

import codecs
import sys
from pathlib import Path
from typing import Any

from .errors import UsageError

FORMAT = 1


def read_text(path: Path) -> str:
    """A file as any editor saves it."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Only a comment can hold a letter that is not ASCII; anywhere else the parser refuses it.
    text = data.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\N{NO-BREAK SPACE}", " ")


def check_format(found: object, newest: int, path: Path) -> None:
    if str(found) not in map(str, range(1, newest + 1)):
        raise UsageError(f"{path} has format {found!r}, and this release reads up to {newest}")


def read(path: Path) -> list[tuple[str, str]]:
    """Each option's name, and its value as the command line would have it."""
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        try:
            import tomli as tomllib
        except ImportError:
            raise UsageError("TOML files need Python 3.11, or the package tomli") from None
    try:
        document = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f'{path} is not TOML: {error}. A line reads: rate = "10Mbps"') from None
    check_format(document.pop("format", FORMAT), FORMAT, path)
    if not document:
        raise UsageError(f"{path} sets no option")
    return [(name, _as_text(value, ";" if name.lower() == "vary" else ","))
            for name, value in document.items()]


def _as_text(value: Any, separator: str = ",") -> str:
    if isinstance(value, dict):
        return ";".join(f"{name}={_as_text(items)}" for name, items in value.items())
    if isinstance(value, list):
        return separator.join(map(_as_text, value))
    return str(value)
