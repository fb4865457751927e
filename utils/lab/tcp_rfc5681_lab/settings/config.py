# SPDX-License-Identifier: GPL-2.0-only
"""Reads and writes the TOML of study files, scenario files and evaluation cases."""

import sys
from pathlib import Path
from typing import Any, Mapping

import tomli_w

from ..errors import UsageError
from . import renamed
from .files import MEGABYTE, check_format, decode, read_bytes

FORMAT = 1
_DEEPEST = 6
_LONGEST_LINE = 10_000


def check_depth(value: Any, source: object, depth: int = _DEEPEST) -> None:
    if isinstance(value, (dict, list)):
        if depth == 0:
            raise UsageError(f"{source}: a value is nested too deeply")
        for item in value.values() if isinstance(value, dict) else value:
            check_depth(item, source, depth - 1)
    elif isinstance(value, int) and value.bit_length() > 64:
        raise UsageError(f"{source}: a number is too long")


def read(path: Path) -> dict[str, Any]:
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        try:
            import tomli as tomllib
        except ImportError:
            raise UsageError("TOML files need Python 3.11, or the package tomli") from None
    text = decode(read_bytes(path, MEGABYTE), path)
    # The parser's time grows with the square of a dotted key's length.
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > _LONGEST_LINE and not line.lstrip().startswith("#"):
            raise UsageError(f"{path}, line {number} is too long. Accepted: up to {_LONGEST_LINE} "
                             "characters")
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f'{path} is not TOML: {error}. A line reads: rate = "10Mbps"') from None
    except RecursionError:
        raise UsageError(f"{path}: a value is nested too deeply") from None
    except ValueError:
        raise UsageError(f"{path}: a number is too long") from None
    check_depth(document, path)
    check_format(document.pop("format", FORMAT), FORMAT, path)
    if not document:
        raise UsageError(f"{path} sets no option")
    return renamed.document(document)


def write(document: Mapping[str, Any]) -> str:
    return tomli_w.dumps({"format": FORMAT, **document})
