# SPDX-License-Identifier: GPL-2.0-only
"""Reads users' files, and keeps those that a result depends on."""

import hashlib
import io
import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Iterator

from ..errors import UsageError

INPUTS = "inputs"
MEGABYTE = 10**6
_SOURCES = (".cc", ".cpp", ".cxx")


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise UsageError(f"cannot read {str(path)[:200]}: {reason}") from None
    if len(data) > most:
        raise UsageError(f"{path} is too large. Accepted: up to {most // MEGABYTE} MB")
    return data


def decode(data: bytes, path: Path) -> str:
    try:
        return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8-sig").read()
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise UsageError(f"{path}, line {line} is not UTF-8 text. Save the file as UTF-8") from None


def check_format(found: object, newest: int, source: object) -> None:
    if str(found) not in map(str, range(1, newest + 1)):
        raise UsageError(f"{source} has format {repr(found)[:40]}, and this release reads up to "
                         f"{newest}")


@dataclass(frozen=True)
class Attachment:
    """A file that the results folder keeps, with any that it includes."""

    name: str
    files: tuple[tuple[str, bytes], ...]

    @cached_property
    def folder(self) -> str:
        """Named by the content, so that two files of one name stay apart."""
        digest = hashlib.sha256()
        for _, data in self.files:
            digest.update(data)
        return f"{INPUTS}/{digest.hexdigest()[:12]}"

    @property
    def path(self) -> str:
        return f"{self.folder}/{self.name}"

    @property
    def stored(self) -> dict[str, bytes]:
        return {f"{self.folder}/{name}": data for name, data in self.files}


def attachments(value: Any) -> Iterator[Attachment]:
    """Every file in a value, however deep."""
    if isinstance(value, Attachment):
        yield value
    elif isinstance(value, (tuple, list, dict)):
        for item in value.values() if isinstance(value, dict) else value:
            yield from attachments(item)
    elif hasattr(value, "parts"):
        yield from attachments(value.parts)


def locate(text: str, folder: Path) -> Path:
    return folder / os.path.expanduser(text.strip())


class CodeKind:
    """What --load takes."""

    accepted = "a C++ source (.cc) or a shared library (.so); several with commas between"
    _MOST_BYTES = 64 * MEGABYTE
    _MOST_FILES = 100

    def read(self, text: str, folder: Path) -> tuple[Attachment, ...]:
        if text.strip().lower() in ("", "none"):
            return ()
        return tuple(self._one(locate(item, folder)) for item in text.split(","))

    def show(self, value: tuple[Attachment, ...]) -> str:
        return ",".join(each.path for each in value) or "none"

    def _one(self, path: Path) -> Attachment:
        if not is_source(path.name) and not re.search(r"\.(so(\.\d+)*|dylib)$", path.name):
            raise ValueError
        main = Path(os.path.abspath(path))
        found = {main: read_bytes(path, self._MOST_BYTES)}
        unread = [main] if is_source(path.name) else []
        for file in unread:
            for name in re.findall(rb'^[ \t]*#[ \t]*include[ \t]*"([^"/\0][^"\0\n]*)"', found[file],
                                   re.MULTILINE):
                header = Path(os.path.normpath(file.parent / os.fsdecode(name)))
                if header not in found and os.path.isfile(header):
                    if len(found) == self._MOST_FILES:
                        raise UsageError(f"{path} includes too many files of its own. Accepted: up "
                                         f"to {self._MOST_FILES}, or a shared library")
                    found[header] = read_bytes(header, self._MOST_BYTES)
                    unread.append(header)
        top = os.path.commonpath([file.parent for file in found])
        return Attachment(str(main.relative_to(top)),
                          tuple((str(file.relative_to(top)), data) for file, data in found.items()))


def is_source(name: str) -> bool:
    return name.lower().endswith(_SOURCES)
