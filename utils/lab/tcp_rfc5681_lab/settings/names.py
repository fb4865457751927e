# SPDX-License-Identifier: GPL-2.0-only
"""Names of ns-3's types as users write them, each followed by any :Attribute=value."""

import re
from difflib import get_close_matches

from .units import BadValue

Attributes = tuple[tuple[str, str], ...]

TYPE_ID = r"(?:\w+::)+\w+"


def split(text: str) -> tuple[str, Attributes]:
    name, *fields = (part.strip() for part in re.split(r"(?<!:):(?!:)", text))
    overrides = []
    for field in fields:
        match = re.fullmatch(r"(\w+)\s*=\s*([!-~]+)", field, re.ASCII)
        if not match:
            raise ValueError
        overrides.append((match[1], match[2]))
    return name, tuple(overrides)


def join(name: str, overrides: Attributes) -> str:
    return name + "".join(f":{key}={value}" for key, value in overrides)


def bare(name: str) -> str:
    return re.sub(r"[-_\s]", "", name).lower()


def unknown(name: str, known: list[str]) -> BadValue:
    return BadValue(hint="".join(f"Did you mean {close}?"
                                 for close in get_close_matches(name.lower()[:100], known, 1)))
