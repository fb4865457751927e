# SPDX-License-Identifier: GPL-2.0-only
"""Migrates the rate traces and size files that release 1.1 kept in a folder.

That release took UTF-16 and Windows-1252, and chose a separator for each line. It kept each file as
the user had saved it.
"""

import codecs
import re
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Iterator

from ..errors import UsageError
from ..settings.files import INPUTS
from .manifest import Manifest


@contextmanager
def migrated(manifest: Manifest, folder: Path) -> Iterator[Path]:
    """A folder in which the manifest's paths lead to files that this release reads."""
    code = tuple("/".join(path.split("/")[:2]) + "/"
                 for path in str(manifest["settings"].get("load")).split(","))
    with TemporaryDirectory() as temporary:
        for path in filter(Path.is_file, (folder / INPUTS).rglob("*")):
            name, data = path.relative_to(folder).as_posix(), path.read_bytes()
            copy = Path(temporary, name)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(data if name.startswith(code) else "".join(_rows(data)).encode())
        try:
            yield Path(temporary)
        except UsageError as error:
            raise UsageError(str(error).replace(temporary, str(folder))) from None


def _rows(data: bytes) -> Iterator[str]:
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Outside headers and comments, only a no-break space could be other than ASCII.
    text = re.sub(r"[^\0-\x7f]", " ", data.decode("utf-16" if wide else "utf-8", "replace"))
    for line in re.split(r"\r\n?|\n", text):
        line = re.sub(r"\s+%", "%", re.sub(r"(#|//|^\s*%).*|[\"']", "", line))
        separator = r"[;\t]" if re.search(r"\d\s*[;\t]", line) else r"[,;\s]"
        cells = " ".join(re.split(separator, line)).split()
        if cells and re.match(r"[+.\d]", cells[0]):
            yield " ".join(cells) + "\n"
