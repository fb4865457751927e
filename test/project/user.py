# SPDX-License-Identifier: GPL-2.0-only

"""Does what a user does with the project, out of sight of the checkout and its build."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TCP_RFC5681_BUILD", ROOT / "build")).resolve()
MINIMAL = ROOT / "examples" / "tcp-rfc5681-minimal.cc"

PROJECT_HEAD = "cmake_minimum_required(VERSION 3.16)\nproject(study LANGUAGES CXX)\n"


def run(*command, **options):
    """Returns what a command prints, which must succeed."""
    result = subprocess.run(
        [str(word) for word in command],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        **options,
    )
    assert result.returncode == 0, f"{command} ended with {result.returncode}:\n{result.stdout}"
    return result.stdout


def elsewhere(*command, **options):
    """Like run(), in a mount namespace where the checkout and its build are empty folders."""
    unshare = ["unshare", "--user", "--map-root-user", "--mount"]
    if subprocess.run([*unshare, "true"], capture_output=True).returncode != 0:
        pytest.skip("needs user namespaces, to hide the checkout")
    hide = "".join(f"mount -t tmpfs none {shlex.quote(str(path))} && " for path in (BUILD, ROOT))
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("TCP_RFC5681_") and name not in ("PYTHONPATH", "LD_LIBRARY_PATH")
    }
    options.setdefault("cwd", "/")
    return run(*unshare, "sh", "-c", hide + 'exec "$@"', "sh", *command, env=environment, **options)


def build_project(folder, cmake, sources, *options):
    """Writes and builds a CMake project. Returns its build folder."""
    folder.mkdir(exist_ok=True)
    (folder / "CMakeLists.txt").write_text(PROJECT_HEAD + cmake)
    for name, text in sources.items():
        (folder / name).write_text(text)
    elsewhere("cmake", "-S", folder, "-B", folder / "build", *options)
    elsewhere("cmake", "--build", folder / "build", "--parallel", os.cpu_count())
    return folder / "build"


def check_minimal(program):
    """The smallest example sends for 10 s at 2 Mb/s, and headers take 54 of every 590 bytes."""
    received = int(re.search(r"Received (\d+) bytes", elsewhere(program)).group(1))
    ceiling = 2e6 / 8 * 10 * 536 / 590
    assert ceiling / 2 < received <= ceiling
