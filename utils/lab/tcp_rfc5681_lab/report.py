# SPDX-License-Identifier: GPL-2.0-only
"""The page that presents a result. It holds its figures and style, and loads nothing."""

import base64
from pathlib import Path
from typing import Any

import jinja2

from .store import Store


def _image(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def write(store: Store, template: str, **values: Any) -> None:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True,
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters["image"] = _image
    page = environment.get_template(f"{template}.html").render(**values)
    store.write(store.report.name, page.encode(errors="replace"))
