# SPDX-License-Identifier: GPL-2.0-only

"""Does what a user does with the project, out of sight of the checkout and its build."""

import csv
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
FIND_PACKAGE = "find_package(tcp-rfc5681 1.0 REQUIRED)\n"

slow = pytest.mark.skipif(not os.environ.get("TCP_RFC5681_SLOW"),
                          reason="slow; set TCP_RFC5681_SLOW=1")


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


def with_mounts(mounts, *command, **options):
    """Like run(), in a mount namespace of its own. Each of `mounts` holds arguments for mount."""
    unshare = ["unshare", "--user", "--map-root-user", "--mount"]
    if subprocess.run([*unshare, "true"], capture_output=True).returncode != 0:
        pytest.skip("needs user namespaces, to hide the checkout")
    prepare = "".join(shlex.join(map(str, ["mount", *words])) + " && " for words in mounts)
    return run(*unshare, "sh", "-c", prepare + 'exec "$@"', "sh", *command, **options)


def elsewhere(*command, cwd="/"):
    """Like run(), where the checkout and its build are empty folders."""
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("TCP_RFC5681_") and name not in ("PYTHONPATH", "LD_LIBRARY_PATH")
    }
    mounts = [("-t", "tmpfs", "none", path) for path in (BUILD, ROOT)]
    return with_mounts(mounts, *command, cwd=cwd, env=environment)


def program(name):
    """The CMake for a user's program, built from NAME.cc."""
    return (
        f"add_executable({name} {name}.cc)\n"
        f"target_link_libraries({name} tcp-rfc5681::tcp-rfc5681)\n"
    )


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


def check_lab(lab, out, start=elsewhere, tcp=("rfc5681",)):
    """One flow alone on a bottleneck of 2 Mb/s uses most of it."""
    short = ["--tcp", *tcp, "--warmup", "2s", "--duration", "6s", "--seeds", "2"]
    start(lab, "compare", *short, "--rate", "2Mbps", "--out", out)
    with open(out / "summary.csv") as file:
        (row,) = csv.DictReader(file)
    assert 1e6 < float(row["goodput_bps"]) < 2e6
    assert (out / "report.html").stat().st_size > 0
