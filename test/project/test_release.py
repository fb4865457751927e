# SPDX-License-Identifier: GPL-2.0-only

"""What was written against release 1.0 still builds, and gives what it gave."""

import csv
import re
import subprocess

import pytest

from user import BUILD, FIND_PACKAGE, ROOT, build_project, program, run

STORED = ROOT / "test/stored/1.0"


@pytest.fixture(scope="module")
def surface(prefix, tmp_path_factory):
    """The folder in which the stored program ran, built against the installed library."""
    folder = tmp_path_factory.mktemp("surface")
    sources = {"surface.cc": (STORED / "surface.cc").read_text()}
    build = build_project(folder, FIND_PACKAGE + program("surface"), sources,
                          f"-DCMAKE_PREFIX_PATH={prefix}")
    with open(folder / "surface.txt", "w") as printed:
        subprocess.run(build / "surface", cwd=folder, stdout=printed, check=True)
    return folder


def test_a_program_of_that_release_prints_the_same(surface):
    def printed(folder):
        # The exact packets are not promised. They decide the audit's frames, and each count.
        text = re.sub(r"(?m)^1 \d+ (.* bytes )", r"\1", (folder / "surface.txt").read_text())
        return re.sub(r"(?m)^((?:decision|source) .*) [1-9]\d*$", r"\1", text)

    # The MSS option now follows the device's MTU of 1500, and the auditor's bounds follow it.
    expected = printed(STORED).replace(" 26416 536 ", " 26416 1448 ").replace(" 2144 ", " 4380 ")
    assert printed(surface) == expected


def test_the_trace_csv_keeps_its_columns_and_their_formats(surface):
    with open(STORED / "trace.csv") as old, open(surface / "trace.csv") as new:
        stored, rows = list(csv.DictReader(old)), list(csv.DictReader(new))

    def forms(table):
        """The kinds of row, with each number reduced to the places after its point."""
        return {tuple(re.sub(r"\d", "0", re.sub(r"(?<![.\d])\d+", "0", row[name]))
                      for name in stored[0]) for row in table}
    assert forms(stored) <= forms(rows)


def test_every_header_is_still_installed(prefix):
    installed = {path.name for path in (prefix / "include/ns3").iterdir()}
    assert set((STORED / "headers.txt").read_text().split()) <= installed


def test_every_suite_in_the_source_is_built():
    declared = {
        name
        for path in (ROOT / "test").rglob("*.cc")
        for name in re.findall(r'\bSuite \w+\(\s*"([^"]+)"', path.read_text())
    }
    listed = run(BUILD / "bin/tcp-rfc5681-test", "--list")
    assert declared == set(re.findall(r"(?m)^tcp-rfc5681-([^:]+):", listed))
