# SPDX-License-Identifier: GPL-2.0-only
"""The options for the look of figures."""

from pathlib import Path

from . import units
from .files import MEGABYTE, Attachment, locate, read_bytes
from .options import Option, table

_WIDTH = units.Quantity("a width from 2.5in to 20in with its unit, such as 3.3in, 84mm or 240pt",
                        {"in": "1", "cm": "0.3937", "mm": "0.03937", "pt": "0.013837"}, ("in",),
                        2.5, 20)


class StyleKind:
    accepted = "a style that matplotlib knows, such as grayscale, or a file like matplotlibrc"

    def read(self, text: str, folder: Path) -> str | Attachment:
        if text.strip() == "none":
            return ""
        import matplotlib.style  # slow, and seldom needed here
        if text.strip() in matplotlib.style.available:
            return text.strip()
        if not (path := locate(text, folder)).exists():
            raise ValueError
        return Attachment(path.name, ((path.name, read_bytes(path, MEGABYTE)),))

    def show(self, value: str | Attachment) -> str:
        return value.path if isinstance(value, Attachment) else value or "none"


OF_FIGURES = table(
    Option("figure-width", units.OrAuto(_WIDTH), "auto",
           "width of every figure, such as 3.3in for one column; auto is the style's, or 7.5in"),
    Option("style", StyleKind(), "none", "a matplotlib style, by name or as a file"),
)
