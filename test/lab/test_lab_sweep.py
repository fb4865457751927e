# SPDX-License-Identifier: GPL-2.0-only
"""A sweep gives the same bytes whether it runs here, is interrupted, or runs on a cluster."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time

import pytest

SWEEP = ("sweep --vary loss=0.5%,2% --vary rtt=20ms,80ms --tcp rfc5681,cubic --rate 1Mbps "
         "--seeds 3 --duration 20s")
RUNS = 24


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def stored(out):
    return sorted((out / "raw").glob("[0-9]*"))


@contextlib.contextmanager
def started(command, **arguments):
    """A process in a group of its own, which ends with the block."""
    # A shell's background job ignores SIGINT, and its children would inherit that.
    process = subprocess.Popen(list(map(str, command)), start_new_session=True,
                               preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
                               **arguments)
    try:
        yield process
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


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
    figure = (local / "figures" / "goodput.svg").read_text()
    assert "Mathis model" in figure and "Padhye model" in figure
    page = (local / "report.html").read_text()
    assert ">rate=1Mbps<" in page and ">rtt=40ms<" not in page


def test_an_interrupted_sweep_resumes(lab, local, tmp_path):
    with started([lab.launcher, *SWEEP.split(), "--jobs", 1, "--out", tmp_path]) as sweep:
        wait_for(lambda: len(stored(tmp_path)) >= 3)
        os.killpg(sweep.pid, signal.SIGINT)
        assert sweep.wait() == 130
    stamps = {path: path.stat().st_mtime_ns for path in stored(tmp_path)}
    assert len(stamps) < RUNS
    lab(SWEEP, "--seeds", 4, "--out", tmp_path, status=2)
    assert f"{len(stamps)} of {RUNS}" in lab(SWEEP, "--out", tmp_path).stderr
    assert stamps == {path: path.stat().st_mtime_ns for path in stamps}
    assert lab.files(tmp_path) == lab.files(local)


def test_a_cluster_that_loses_a_worker(lab, local, tmp_path):
    pytest.importorskip("distributed")
    out = tmp_path / "out"
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    contact = tmp_path / "scheduler.json"
    with contextlib.ExitStack() as stack:
        stack.enter_context(started([sys.executable, "-m", "distributed.cli.dask_scheduler",
                                     *loopback, "--port", 0, "--scheduler-file", contact],
                                    cwd=tmp_path))
        wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]

        # Each worker has a lab of its own on its PATH. The first one's never answers, so that
        # worker is sure to be in the middle of a run when it is ended.
        workers = []
        for name, action in ("lost", "exec sleep 300"), ("kept", f'exec "{lab.launcher}" "$@"'):
            home = tmp_path / name
            home.mkdir()
            (home / "tcp-rfc5681-lab").write_text(f"#!/bin/sh\necho >> calls\n{action}\n")
            (home / "tcp-rfc5681-lab").chmod(0o755)
            workers.append(stack.enter_context(started(
                [sys.executable, "-m", "distributed.cli.dask_worker", address, *loopback,
                 "--no-nanny", "--nthreads", 1, "--local-directory", home],
                cwd=home, env={"PATH": f"{home}:/usr/bin:/bin"},
                stderr=stack.enter_context(open(home / "log", "w")))))
            wait_for(lambda: "Registered to" in (home / "log").read_text())

        sweep = stack.enter_context(started(
            [lab.launcher, *SWEEP.split(), "--scheduler", address, "--out", out]))
        wait_for(lambda: (tmp_path / "lost" / "calls").exists() and len(stored(out)) >= 3)
        os.killpg(workers[0].pid, signal.SIGKILL)
        assert sweep.wait(timeout=120) == 0
    assert len((tmp_path / "kept" / "calls").read_text()) >= RUNS
    assert lab.files(out) == lab.files(local)
