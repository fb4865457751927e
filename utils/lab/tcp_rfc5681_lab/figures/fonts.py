# SPDX-License-Identifier: GPL-2.0-only
"""A PDF holds the used part of each font. To cut that out, matplotlib unpacks the font's tables for
complex scripts and mathematics, at a quarter of a report's cost. Figures use none of those."""

import atexit
import dataclasses
import shutil
import tempfile
from pathlib import Path

from fontTools.ttLib import TTFont
from matplotlib.font_manager import fontManager

_USED = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")
_UNUSED_TABLES = ("GDEF", "GPOS", "GSUB", "MATH")


def lighten() -> None:
    """Makes matplotlib use copies of its fonts without those tables."""
    folder = Path(tempfile.mkdtemp(prefix="tcp-rfc5681-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for number, entry in enumerate(fontManager.ttflist):
        copy = folder / Path(entry.fname).name
        if copy.name in _USED and Path(entry.fname).exists():
            if not copy.exists():
                with TTFont(entry.fname, recalcTimestamp=False) as font:
                    for table in set(_UNUSED_TABLES) & set(font.keys()):
                        del font[table]
                    font.save(copy, reorderTables=None)
            fontManager.ttflist[number] = dataclasses.replace(entry, fname=str(copy))
