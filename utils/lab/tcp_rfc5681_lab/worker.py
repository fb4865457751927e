# SPDX-License-Identifier: GPL-2.0-only
"""Runs one simulation. Dask workers get this module by value, so it needs only Python itself."""

import os
import shutil
import subprocess

# ns-3 reads these, and they would change results behind the manifest's back.
_UNSET = ("NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE", "NS_LOG")


def execute(command: list[str], text: str) -> tuple[int, str, str]:
    """The exit status, standard output and standard error."""
    environment = {name: value for name, value in os.environ.items() if name not in _UNSET}
    done = subprocess.run(command, input=text, capture_output=True, env=environment, check=False,
                          encoding="utf-8", errors="replace")
    return done.returncode, done.stdout, done.stderr


def execute_remotely(launcher: str, text: str) -> tuple[int, str, str]:
    """Uses the lab on this machine's PATH, or else the one at the client's path."""
    found = shutil.which("tcp-rfc5681-lab") or shutil.which(launcher)
    if not found:
        return 127, "", "tcp-rfc5681-lab is not on the PATH of a Dask worker"
    return execute([found, "--simulate"], text)
