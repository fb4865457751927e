# SPDX-License-Identifier: GPL-2.0-only

"""./run's own logic, with stand-ins for the tools that it calls. test_manual.py runs it in full."""

import os
import select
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
        self.environment = {"PATH": os.fspath(root / "tools")}
        for tool in "awk cat dirname env getconf mkdir tail".split():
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
            env=self.environment,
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
    "suites, auditor, others, status, count",
    [
        ("5 passed, 0 failed", "2 passed in 1s", "1 passed", 0, "8 passed, 0 failed"),
        ("5 passed", "2 passed, 3 skipped", "1 skipped", 0, "7 passed, 0 failed, 4 skipped"),
        ("4 passed, 1 failed; exit 1", "2 passed", "1 passed", 1, "7 passed, 1 failed"),
        ("5 passed", "1 failed, 2 errors; exit 1", "1 passed", 1, "6 passed, 3 failed"),
        ("PASS a; exit 139", "2 passed", "1 passed", 1, "3 passed, 1 failed"),
        ("5 passed", "2 passed", "no tests ran; exit 5", 1, "7 passed, 1 failed"),
    ],
)
def test_the_last_line_counts_every_runner(checkout, suites, auditor, others, status, count):
    checkout.stand_in("build/bin/tcp-rfc5681-test", f"echo {suites}")
    checkout.stand_in(
        "tools/python3",
        f'case "$*" in -c*) ;; *--ignore*) echo {others};; *) echo {auditor};; esac',
    )
    result = checkout.run("test")
    lines = result.stdout.splitlines()
    assert (result.returncode, lines[-1]) == (status, count)
    assert all(runner.split(";")[0] in lines for runner in (suites, auditor, others))


def test_an_interrupted_run_stops_its_runners(checkout):
    wait = f"echo started $$; exec {shutil.which('sleep')} 600"
    checkout.stand_in("build/bin/tcp-rfc5681-test", wait)
    checkout.stand_in("tools/python3", "echo 1 passed")
    with subprocess.Popen([checkout.root / "run", "test"], env=checkout.environment,
                          stdout=subprocess.PIPE, text=True) as run:
        pid = next(int(line.split()[1]) for line in run.stdout if line.startswith("started"))
        runner = os.pidfd_open(pid)
        run.terminate()
        assert select.select([runner], [], [], 60)[0]
