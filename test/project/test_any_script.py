# SPDX-License-Identifier: GPL-2.0-only

"""Runs the commands of the pages on unedited scripts and on writing an algorithm."""

import csv
import os

import pytest

from pages import blocks, page
from user import BUILD, ROOT, run


@pytest.fixture
def follow(tmp_path):
    """Runs a page's commands, with a script that is linked with the module but does not use it."""
    script = tmp_path / "my-script"
    script.write_text('#!/bin/sh\nexec tcp-rfc5681-transfer --install=0 --files=t "$@"\n')
    script.chmod(0o755)

    def start(name):
        commands = "".join(block.text for block in blocks(page(name), "sh"))
        printed = run("bash", "-ec", commands, cwd=tmp_path,
                      env=os.environ | {"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"})
        assert blocks(page(name), "text")[0].text in printed
        return printed
    return start


def test_each_way_to_set_the_switch_works(follow):
    lines = [line for line in follow("usage").splitlines() if "tcp-rfc5681: preset" in line]
    assert [line.split()[2] for line in lines] == ["Modern", "Linux", "Modern", "Linux"]


def test_the_page_quotes_the_paced_example_as_it_is():
    source = (ROOT / "examples/lab/paced-cc.cc").read_text()
    assert len(source.splitlines()) < 100
    quoted = [block.text for block in blocks(page("own-algorithm"), "cpp")[1:5]]
    assert [" ".join(text.split()) in " ".join(source.split()) for text in quoted] == [True] * 4


def test_the_worked_algorithm_keeps_the_share_that_the_page_sets(follow, tmp_path):
    source = (ROOT / "examples/lab/my-cc.cc").read_text()
    quoted = blocks(page("own-algorithm"), "cpp")[0].text
    assert " ".join(quoted.split()) in " ".join(source.split())
    (tmp_path / "my-cc.cc").write_text(source)
    follow("own-algorithm")
    with open(tmp_path / "t.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["node"] == "0"]
    cut = next(n for n, row in enumerate(rows) if row["event"] == "ssthresh" and row["cwnd"] != "0"
               and int(row["ssthresh"]) < int(row["cwnd"]))
    assert rows[cut]["algorithm"] == "ns3::TcpMine"
    window = min(int(rows[cut]["cwnd"]), int(rows[cut]["flight"]))
    assert int(rows[cut]["ssthresh"]) == int(0.8 * window)
