# SPDX-License-Identifier: GPL-2.0-only

"""./run's own logic, with stand-ins for the tools that it calls. test_manual.py runs it in full."""

import os
import shutil
import subprocess

import pytest

from user import ROOT


class Checkout:
    def __init__(self, root):
        self.root = root
        for name in ("run", "utils/install-packages", "utils/debian-packages.txt"):
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, root / name)
        # The PATH holds only these, so no real package tool can be reached.
        (root / "tools").mkdir()
        for tool in "awk cat dirname env getconf mkdir tail tee".split():
            (root / "tools" / tool).symlink_to(shutil.which(tool))
        self.stand_in("tools/cmake", 'mkdir -p "$TCP_RFC5681_BUILD"')
        self.stand_in("build/bin/tcp-rfc5681-lab", 'mkdir "$3" && echo "$*" > "$3/arguments"')

    def stand_in(self, name, body):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)

    def run(self, *arguments):
        return subprocess.run(
            [self.root / "run", *arguments],
            env={"PATH": os.fspath(self.root / "tools")},
            capture_output=True,
            text=True,
        )


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path / "a checkout")


def test_a_second_run_keeps_the_first_results(checkout):
    assert checkout.run("--seeds", "2").returncode == 0
    assert checkout.run("--seeds", "3").returncode == 0
    results = sorted(checkout.root.glob("results/*/arguments"))
    assert [path.read_text().split()[-1] for path in results] == ["2", "3"]


def test_an_unknown_word_is_refused(checkout):
    result = checkout.run("tset")
    assert result.returncode == 2
    assert "tset" in result.stderr and "Usage" in result.stderr


def test_other_systems_get_a_list(checkout):
    printed = checkout.run().stdout
    assert "libns3-dev" in printed and "python3-matplotlib" in printed
    assert "clang-tidy" not in printed


def test_only_missing_packages_are_installed(checkout):
    checkout.stand_in("tools/dpkg-query", '[ "$3" = libgsl-dev ] && exit 1; printf "ii "')
    checkout.stand_in("tools/apt-get", 'echo "$*" >> "$0.log"')
    checkout.stand_in("tools/sudo", 'exec "$@"')
    assert "Installing missing Debian packages: libgsl-dev\n" in checkout.run().stdout
    last_call = (checkout.root / "tools/apt-get.log").read_text().splitlines()[-1]
    assert last_call.endswith("install --no-install-recommends libgsl-dev")


@pytest.mark.parametrize(
    "suites, python, status, count",
    [
        ("echo 5 passed, 0 failed", "echo 2 passed in 1s", 0, "7 passed, 0 failed"),
        ("echo 5 passed, 0 failed", "echo 2 passed, 3 skipped", 0, "7 passed, 0 failed, 3 skipped"),
        ("echo 4 passed, 1 failed; exit 1", "echo 2 passed in 1s", 1, "6 passed, 1 failed"),
        ("echo 5 passed, 0 failed", "echo 1 failed, 2 errors; exit 1", 1, "5 passed, 3 failed"),
        ("echo PASS a; exit 139", "echo 2 passed in 1s", 1, "2 passed, 1 failed"),
        ("echo 5 passed, 0 failed", "echo no tests ran; exit 5", 1, "5 passed, 1 failed"),
    ],
)
def test_the_last_line_counts_both_runners(checkout, suites, python, status, count):
    checkout.stand_in("build/bin/tcp-rfc5681-test", suites)
    checkout.stand_in("tools/python3", f'[ "$1" = -c ] && exit; {python}')
    result = checkout.run("test")
    assert (result.returncode, result.stdout.splitlines()[-1]) == (status, count)
