# SPDX-License-Identifier: GPL-2.0-only
"""A user's own algorithm, and what happens when it or the machine misbehaves."""

import hashlib
import json
import os
import resource
import shutil
import signal
from dataclasses import replace
from pathlib import Path

import pytest

from tcp_rfc5681_lab.experiments.comparison import Comparison

MINE = Path(__file__).resolve().parents[2] / "examples" / "lab" / "my-cc.cc"
SMALL = "--rate 1Mbps --seeds 1 --duration 10s"


@pytest.fixture(scope="module")
def swept(lab, tmp_path_factory):
    """A sweep of the algorithm's attribute. Its source is gone afterwards."""
    folder = tmp_path_factory.mktemp("load")
    source = Path(shutil.copy(MINE, folder / "my $cc.cc"))
    lab("sweep --tcp sack+ns3::TcpMine --vary ns3::TcpMine::Keep=0.3,0.9 --rate 2Mbps --rtt 100ms "
        "--queue 10p --seeds 2 --duration 30s --out out --load", source.name, cwd=folder)
    source.unlink()
    return folder / "out"


def test_an_attribute_of_a_loaded_algorithm_is_swept(lab, swept):
    low, high = lab.rows(swept / "summary.csv")
    assert (low["ns3::TcpMine::Keep"], high["ns3::TcpMine::Keep"]) == ("0.3", "0.9")
    # The path holds 17 packets and the queue 10, so a cut to 0.3 empties it and one to 0.9 cannot.
    assert float(low["utilisation"]) < 0.95 < 0.99 < float(high["utilisation"])
    assert float(low["queue_delay_s"]) < float(high["queue_delay_s"])


def test_the_folder_keeps_the_source_and_refuses_a_changed_one(lab, swept, tmp_path):
    out = shutil.copytree(swept, tmp_path / "out")
    (name, digest), = json.loads((out / "manifest.json").read_text())["sha256"].items()
    assert digest == hashlib.sha256(MINE.read_bytes()).hexdigest()
    (out / name).write_text((out / name).read_text() + "// changed")
    assert "has changed" in lab("rerun", out, "--out", tmp_path / "again", status=2).stderr


@pytest.mark.slow
def test_a_rerun_says_that_it_runs_the_folders_code(lab, swept, tmp_path):
    assert "runs the code that the folder holds" in lab("rerun", swept, "--out", tmp_path).stderr
    assert lab.files(tmp_path) == lab.files(swept)


def test_a_compile_error_is_shown_as_it_is(lab, tmp_path):
    (tmp_path / "broken.cc").write_text("\nint f() { return missing; }\n")
    said = lab("compare --load broken.cc --out out", status=2, cwd=tmp_path).stderr
    assert "\nbroken.cc:2:" in f"\n{said}" and "missing" in said and not (tmp_path / "out").exists()


@pytest.mark.parametrize("words, hint", [
    ("compare --tcp sack+ns3::TcpMine", "--load"),
    ("compare --load absent.cc", "cannot read absent.cc"),
    ("compare --load text.so", "--load"),
    ("sweep --tcp sack --vary ns3::TcpCubic::Beta=0.5,0.7", "would have no effect"),
    ("sweep --tcp cubic --vary ns3::TcpCubic::Bta=0.5,0.7", "Beta"),
])
def test_code_or_an_attribute_that_is_not_there_is_refused(lab, tmp_path, words, hint):
    (tmp_path / "text.so").write_text("no library")
    assert hint in lab(words, "--out", "out", status=2, cwd=tmp_path).stderr
    assert not (tmp_path / "out").exists()


def one_run(lab, library, algorithm, patience=30):
    settings = lab.settings(tcp=f"sack+ns3::{algorithm}", rate="1Mbps", seeds=1)
    run, = Comparison(settings).runs.values()
    text = run.text().replace("patience=30", f"patience={patience}")
    (_, output, _), = replace(lab.runner, libraries=[library]).run([("", text)])
    return output


def test_what_an_algorithm_prints_is_no_result(lab, bad_algorithms):
    output = one_run(lab, bad_algorithms, "TcpChatty")
    assert output.ok and not output.records("completion") and "completion" in output.stderr


def test_a_run_that_stands_still_is_ended(lab, bad_algorithms):
    assert "it hung" in one_run(lab, bad_algorithms, "TcpEndless", patience=1).error


def test_a_run_at_the_time_limit_fails_and_the_others_go_on(lab, bad_algorithms, tmp_path):
    done = lab(f"compare --tcp sack+ns3::TcpEndless,sack {SMALL} --time-limit 2s --load",
               bad_algorithms, "--out", tmp_path, status=1)
    assert "--time-limit of 2 s" in " ".join(done.stdout.split())
    assert [row["status"] for row in lab.rows(tmp_path / "runs.csv")] == ["failed", "ok"]


def children(pid):
    return [int(child) for task in Path(f"/proc/{pid}/task").glob("*/children")
            for child in task.read_text().split()]


@pytest.mark.skipif(not Path("/proc/thread-self/children").exists(), reason="needs Linux's /proc")
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_to_the_lab_alone_ends_its_simulator(lab, number, tmp_path):
    with lab.started([lab.launcher, "compare", "--tcp", "sack", "--seeds", 1, "--duration", 99999,
                      "--out", tmp_path]) as process:
        lab.wait_for((tmp_path / "manifest.json").exists)
        server, = lab.wait_for(lambda: children(process.pid))
        run, = lab.wait_for(lambda: children(server))
        process.send_signal(number)
        assert process.wait(timeout=60) == 128 + number
        for simulator in server, run:
            with pytest.raises(ProcessLookupError):
                os.kill(simulator, 0)


@pytest.mark.skipif(not Path("/proc/thread-self/children").exists(), reason="needs Linux's /proc")
def test_a_simulator_ends_by_itself_when_the_lab_is_killed(lab, tmp_path):
    def is_running(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
        except OSError:
            return False

    with lab.started([lab.launcher, "compare", "--tcp", "sack", "--seeds", 1, "--duration", 99999,
                      "--rate", "1Gbps", "--out", tmp_path]) as process:
        lab.wait_for((tmp_path / "manifest.json").exists)
        server, = lab.wait_for(lambda: children(process.pid))
        run, = lab.wait_for(lambda: children(server))
        process.kill()
        lab.wait_for(lambda: not is_running(server) and not is_running(run))


def test_a_simulator_that_cannot_start_says_why(lab, tmp_path):
    broken = tmp_path / "simulator"
    broken.write_text("#!/bin/sh\necho 'no libns3' >&2\nexit 127\n")
    broken.chmod(0o755)
    outputs = [output for _, output, _ in replace(lab.runner, simulator=str(broken), jobs=1).run(
        [("a", ""), ("b", "")])]
    assert [output.status for output in outputs] == [127, 127] and outputs[0].error == "no libns3"


def test_a_file_that_cannot_be_written_is_named(lab, tmp_path):
    """A limit on the size of files stands in for a full disk."""
    said = lab(f"compare --tcp sack {SMALL} --out", tmp_path, status=1,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))).stderr
    assert f"cannot write {tmp_path}/manifest.json" in said and "Traceback" not in said
