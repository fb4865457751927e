# SPDX-License-Identifier: GPL-2.0-only

"""What test.py cannot check in an ns-3 tree: several ranks, and the lab."""

import csv
import json
import os
import re
import tempfile
from pathlib import Path

import pytest

from user import check_lab, run


@pytest.fixture(scope="module")
def ranks(ns3_tree):
    """For one rank and for two: what the MPI example prints, and the files that it writes."""
    (example,) = ns3_tree.glob("build/contrib/tcp-rfc5681/examples/ns3*-tcp-rfc5681-mpi*")
    # mpirun is not for root.
    nobody = {"user": "nobody", "group": "nogroup", "extra_groups": []} if os.geteuid() == 0 else {}
    local = ["--oversubscribe", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
    results = {}
    for count in (1, 2):
        with tempfile.TemporaryDirectory() as folder:
            os.chmod(folder, 0o777)
            options = ["--duration=4s", "--trace=flow", "--audit=audit"]
            command = ["mpirun", *local, "-np", count, example, *options]
            environment = {"PATH": "/usr/bin:/bin", "HOME": folder}
            printed = run(*command, cwd=folder, env=environment, timeout=300, **nobody)
            files = {path.name: path.read_text() for path in Path(folder).glob("*-rank*")}
        results[count] = re.findall(r"flow (\d+): (\d+) bytes", printed), files
    return results


def test_two_ranks_deliver_what_one_does(ranks):
    one, two = ranks[1][0], ranks[2][0]
    assert len(one) == 4
    # Agreement means something only if every flow moves, and losses couple them.
    assert all(int(size) > 100_000 for _, size in one)
    assert ",fast-retransmit," in ranks[1][1]["flow-rank0.csv"]
    assert two == one


def test_each_rank_traces_its_own_nodes(ranks):
    def by_node(text):
        rows = {}
        for row in csv.DictReader(text.splitlines()):
            rows.setdefault(int(row["node"]), []).append(row)
        return rows

    one, two = ranks[1][1], ranks[2][1]
    senders, receivers = by_node(two["flow-rank0.csv"]), by_node(two["flow-rank1.csv"])
    # Nodes 4 and 9 are the routers.
    assert (sorted(senders), sorted(receivers)) == ([0, 1, 2, 3], [5, 6, 7, 8])
    assert senders | receivers == by_node(one["flow-rank0.csv"])


def test_each_rank_audits_its_own_ends(ranks):
    def judged(text):
        return {
            (flow["sender"], clause["id"]): clause["verdict"]
            for flow in json.loads(text)["flows"]
            for clause in flow["clauses"]
            if clause["verdict"] in ("pass", "fail")
        }

    one, two = ranks[1][1], ranks[2][1]
    senders, receivers = judged(two["audit-rank0.json"]), judged(two["audit-rank1.json"])
    assert set(senders.values()) == set(receivers.values()) == {"pass"}
    assert senders | receivers == judged(one["audit-rank0.json"])


def test_the_lab_runs_from_a_tree(ns3_tree, tmp_path):
    check_lab(ns3_tree / "build/bin/tcp-rfc5681-lab", tmp_path / "out", start=run)
