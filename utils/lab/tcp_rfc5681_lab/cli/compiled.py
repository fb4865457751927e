# SPDX-License-Identifier: GPL-2.0-only
"""The commands that pip makes for the compiled programs, which lie inside the package."""

import os
import signal
import sys

from ..errors import UsageError
from ..execution import programs


def _become(name: str) -> str:
    """Returns only to say why it could not."""
    # A program would inherit Python's ignoring of these.
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    try:
        os.execv(programs.command(name), [name, *sys.argv[1:]])
    except UsageError as error:
        return str(error)


def audit() -> str:
    return _become(programs.AUDITOR)


def run() -> str:
    return _become(programs.LAUNCHER)
