# SPDX-License-Identifier: GPL-2.0-only
"""The commands that simulate."""

from . import conformance, explain
from .axes import VARY
from .comparison import Comparison
from .options import DUMBBELL
from .pipeline import Command

COMMANDS = {command.name: command for command in (
    Command("compare", "send several TCPs through a dumbbell", DUMBBELL, Comparison),
    Command("sweep", "compare while one or two options vary", {"vary": VARY, **DUMBBELL},
            Comparison),
    Command("explain", "draw what scripted drops, reordering or idle time do to a sender",
            explain.OPTIONS, explain.Explain),
    Command("conformance", "provoke each clause of RFC 5681, with the auditor as judge",
            conformance.OPTIONS, conformance.Conformance),
)}
