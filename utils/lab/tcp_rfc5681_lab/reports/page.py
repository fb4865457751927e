# SPDX-License-Identifier: GPL-2.0-only
"""The page that presents a result. It holds its figures and style, and loads nothing."""

import base64
import textwrap
from pathlib import Path
from typing import Any, Iterable

import jinja2

from ..storage.store import Store


def _image(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def remarks(warnings: Iterable[str], notes: Iterable[str] = ()) -> list[str]:
    """For the terminal."""
    return [textwrap.fill(f"{kind}: {text}", 100, subsequent_indent="  ", break_on_hyphens=False)
            for kind, texts in (("Warning", warnings), ("Note", notes)) for text in texts]


def write(store: Store, template: str, **values: Any) -> None:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True,
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters["image"] = _image
    page = environment.get_template(f"{template}.html").render(**values)
    store.write(store.report.name, page.encode(errors="replace"))
