# SPDX-License-Identifier: GPL-2.0-only
"""A sweep gives the same bytes whether it runs here, is interrupted, or runs on a cluster."""

import contextlib
import gzip
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

SWEEP = ("sweep --vary loss=0.5%,2% --vary rtt=20ms,80ms --tcp rfc5681,cubic --rate 1Mbps "
         "--seeds 3 --duration 20s")
RUNS = 24
MINE = Path(__file__).resolve().parents[2] / "examples" / "lab" / "my-cc.cc"
PACKAGE = MINE.parents[2] / "utils" / "lab"
# CI also names a Python that has the current release of Dask, and the lab's other packages.
PYTHONS = [sys.executable, *filter(None, [os.environ.get("TCP_RFC5681_NEWER_PYTHON")])]


def stored(out):
    return sorted((out / "raw").glob("*.gz"))


@pytest.fixture(scope="module")
def local(lab, tmp_path_factory):
    out = tmp_path_factory.mktemp("sweep")
    lab(SWEEP, "--out", out)
    return out


def test_each_point_has_its_rows(lab, local):
    assert len(lab.rows(local / "runs.csv")) == RUNS
    goodput = {(row["loss"], row["rtt_s"]): float(row["goodput_bps"])
               for row in lab.rows(local / "summary.csv") if row["tcp"] == "rfc5681"}
    assert list(goodput) == [(loss, rtt) for loss in ("0.005", "0.02") for rtt in ("0.02", "0.08")]
    assert all(goodput["0.02", rtt] < goodput["0.005", rtt] for rtt in ("0.02", "0.08"))
    figure = (local / "figures" / "sending_rate.svg").read_text()
    assert "Mathis model" in figure and "Padhye model" in figure
    page = (local / "report.html").read_text()
    assert ">rate=1Mbps<" in page and ">rtt=40ms<" not in page


def test_an_interrupted_sweep_resumes(lab, local, tmp_path):
    with lab.started([lab.launcher, *SWEEP.split(), "--jobs", 1, "--out", tmp_path]) as sweep:
        lab.wait_for(lambda: len(stored(tmp_path)) >= 3)
        os.killpg(sweep.pid, signal.SIGINT)
        assert sweep.wait() == 130
    stamps = {path: path.stat().st_mtime_ns for path in stored(tmp_path)}
    assert len(stamps) < RUNS
    lab(SWEEP, "--seeds", 4, "--out", tmp_path, status=2)
    assert f"{len(stamps)} of {RUNS}" in lab(SWEEP, "--out", tmp_path).stderr
    assert stamps == {path: path.stat().st_mtime_ns for path in stamps}
    assert lab.files(tmp_path) == lab.files(local)


@contextlib.contextmanager
def cluster(lab, python, folder, actions, package=PACKAGE):
    """A scheduler, and a worker for each action. That is what the worker's simulator does."""
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    contact = folder / "scheduler.json"
    environment = {"PATH": "/usr/bin:/bin", "PYTHONPATH": str(package)}
    with contextlib.ExitStack() as stack:
        processes = [stack.enter_context(lab.started(
            [python, "-m", "distributed.cli.dask_scheduler", *loopback, "--port", 0,
             "--scheduler-file", contact], cwd=folder, env=environment))]
        lab.wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        for name, action in actions.items():
            home = folder / name
            home.mkdir()
            for pattern in "compiler.txt", "*.h":
                for file in Path(lab.simulator).parent.glob(pattern):
                    shutil.copy(file, home)
            (home / "lab-programs.json").write_text('{"simulator": "simulator", "bin": "."}')
            (home / "simulator").write_text(f"#!/bin/sh\necho >> calls\n{action}\n")
            (home / "simulator").chmod(0o755)
            processes.append(stack.enter_context(lab.started(
                [python, "-m", "distributed.cli.dask_worker", address, *loopback, "--no-nanny",
                 "--nthreads", 1, "--local-directory", home],
                cwd=home, env={**environment, "TCP_RFC5681_BUILD": str(home)},
                stderr=stack.enter_context(open(home / "log", "w")))))
            lab.wait_for(lambda: "Registered to" in (home / "log").read_text())
        yield address, processes


def test_a_cluster_that_loses_a_worker(lab, local, tmp_path):
    pytest.importorskip("distributed")
    out = tmp_path / "out"
    # The first worker's simulator never answers, so it is sure to be in a run when it is ended.
    actions = {"lost": "exec sleep 300", "kept": f'exec "{lab.simulator}" "$@"'}
    with cluster(lab, sys.executable, tmp_path, actions) as (address, (_, lost, _)), lab.started(
            [lab.launcher, *SWEEP.split(), "--scheduler", address, "--out", out]) as sweep:
        lab.wait_for(lambda: (tmp_path / "lost" / "calls").exists() and len(stored(out)) >= 3)
        os.killpg(lost.pid, signal.SIGKILL)
        assert sweep.wait(timeout=300) == 0
    assert len((tmp_path / "kept" / "calls").read_text()) >= RUNS
    assert lab.files(out) == lab.files(local)


@pytest.mark.slow
@pytest.mark.parametrize("python", PYTHONS)
def test_a_lost_scheduler_gives_a_message_with_a_command_that_can_be_pasted(lab, python, tmp_path):
    out = tmp_path / "my results"
    with cluster(lab, python, tmp_path, {"idle": "exec sleep 300"}) as (address, (scheduler, _)), \
            lab.started([lab.launcher, *SWEEP.split(), "--scheduler", address, "--out", out],
                        stderr=subprocess.PIPE, text=True,
                        env={**os.environ, "TCP_RFC5681_PYTHON": python}) as sweep:
        lab.wait_for((tmp_path / "idle" / "calls").exists)
        os.killpg(scheduler.pid, signal.SIGKILL)
        _, said = sweep.communicate(timeout=300)
    assert sweep.returncode == 1 and "lost the Dask scheduler" in said and "Traceback" not in said
    assert f"--out '{out}' and" in said


@pytest.mark.slow
@pytest.mark.parametrize("python", PYTHONS)
def test_a_cluster_that_lacks_the_package_is_refused(lab, python, tmp_path):
    with cluster(lab, python, tmp_path, {"worker": "exit"}, tmp_path) as (address, _):
        done = lab(SWEEP, "--scheduler", address, "--out", tmp_path / "out", status=2,
                   env={**os.environ, "TCP_RFC5681_PYTHON": python})
    assert "cannot import tcp_rfc5681_lab" in done.stderr and not (tmp_path / "out").exists()


@pytest.mark.slow
@pytest.mark.parametrize("python", PYTHONS)
def test_a_cluster_runs_the_users_own_code(lab, python, tmp_path):
    command = f"compare --load {MINE} --tcp sack+ns3::TcpMine --rate 1Mbps --seeds 2 --pcap"
    lab(command, "--out", tmp_path / "here")
    with cluster(lab, python, tmp_path, {"worker": f'exec "{lab.simulator}" "$@"'}) as (address, _):
        lab(command, "--scheduler", address, "--out", tmp_path / "there",
            env={**os.environ, "TCP_RFC5681_PYTHON": python})
    assert len((tmp_path / "worker" / "calls").read_text()) == 2
    assert lab.files(tmp_path / "there" / "pcap") == lab.files(tmp_path / "here" / "pcap") != {}
    # Another Python may compress the same output to other bytes.
    there, here = ([gzip.decompress(path.read_bytes()) for path in stored(tmp_path / name)]
                   for name in ("there", "here"))
    assert there == here != []
    # Not summary.csv: another SciPy gives Student's t with another tenth digit.
    for table in "runs.csv", "series.csv":
        assert lab.rows(tmp_path / "there" / table) == lab.rows(tmp_path / "here" / table)
