# SPDX-License-Identifier: GPL-2.0-only
"""`script` as a command: the program's files and failures, resuming, and a cluster."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import tcp_rfc5681_lab as api
from test_lab_sweep import cluster

QUICK = "script --tcp reno,newreno --seeds 2 --no-report --out out"


@pytest.fixture
def home(lab, tmp_path):
    """A user's folder, with the program in it."""
    folder = tmp_path / "my work"
    folder.mkdir()
    shutil.copy(lab.bin / "tcp-rfc5681-habits", folder / "my-script")
    return folder


def kept(home, name):
    return [path.read_text() for path in sorted(home.glob(f"out/output/*/{name}"))]


def test_the_usual_files_are_written_and_need_no_program_to_be_drawn_again(lab, home):
    lab("script --tcp reno,newreno,linux+bbr --seeds 2 --out out -- ./my-script --loss=0.02 "
        "--clients=2", "--write=<b>.txt", cwd=home)
    out = home / "out"
    before = lab.files(out)
    assert {"summary.csv", "runs.csv", "flows.csv", "series.csv", "over_time.svg", "summary.png",
            "distributions.pdf"} <= {path.name for path in before}
    assert "&lt;b&gt;.txt" in (page := (out / "report.html").read_text()) and "<b>" not in page
    (home / "my-script").unlink()
    shutil.rmtree(out / "figures")
    lab("redraw", out)
    assert lab.files(out) == before
    assert list(api.load(out).summary["tcp"]) == ["reno", "newreno", "linux+bbr"]


@pytest.mark.parametrize("read, write, found", [
    ("size", "new", "files/new"), ("data/size", "old", "files/old"),
    ("../size", "data/old", "files/data/old"), ("./size", "../old", "files/parent/old")])
def test_each_run_reads_the_users_files_and_writes_its_own(lab, home, read, write, found):
    (home / "data").mkdir()
    for folder in home, home / "data", home.parent:
        (folder / "size").write_text("7000")
        (folder / "old").write_text("before\n")
    before = lab.files(home.parent)
    lab(QUICK, "--", "./my-script", f"--read={read}", f"--write={write}", cwd=home)
    assert kept(home, found) == ["before\n" * (write != "new") + f"{seed}\n" for seed in (1, 2) * 2]
    assert [text.splitlines()[0] for text in kept(home, "stdout.txt")] == ["received = 7000"] * 4
    shutil.rmtree(home / "out")
    assert lab.files(home.parent) == before


def test_the_commands_of_a_wrapper_leave_the_users_folder_alone_too(lab, home):
    (home / "data").mkdir()
    for name in "abc":
        (home / "data" / name).write_text(name)
    before = lab.files(home)
    lab(QUICK, "--", "sh", "-c", "mkdir -p data/new && rm data/a && mv data/b data/new && cd data "
        "&& echo 1 > c && echo 2 >> new/b && ../my-script && gzip c", cwd=home)
    assert kept(home, "files/data/new/b") == ["b2\n"] * 4
    shutil.rmtree(home / "out")
    assert lab.files(home) == before and not (home / "data" / "new").exists()


def test_runs_that_share_an_absolute_path_are_warned_of(lab, home):
    printed = lab(QUICK, "--", "./my-script", f"--write={home.parent}/log", cwd=home).stdout
    assert f"Several runs wrote {home.parent}/log" in " ".join(printed.split())


@pytest.mark.parametrize("words, message", [
    ("", "name the program after --"),
    ("-- ./absent", "no such program"),
    ("-- my-script", "write ./my-script"),
    ("-- ./my-script --distanse=3", "Invalid command-line argument: --distanse=3"),
    ("-- ./my-script --read=absent", "cannot read absent"),
    ("-- ./my-script --clients=0", "opened no TCP connection"),
    ("-- ./my-script --RngRun=4", "--first-seed"),
    ("-- true", "needs a program that uses its own shared ns-3"),
    ("--tcp ns3::TcpAbsent -- ./my-script", "no algorithm 'ns3::TcpAbsent'"),
    ("--tcp cubic:Bta=1 -- ./my-script", "no attribute 'Bta'"),
    ("--set ns3::TcpBic::Beta=0.5 -- ./my-script", "would have no effect"),
    ("--vary distance -- ./my-script", "ARGUMENT=VALUE"),
])
def test_a_bad_request_names_its_cause_and_writes_nothing(lab, home, words, message):
    assert message in lab(f"{QUICK} {words}", cwd=home, status=2).stderr
    assert os.listdir(home) == ["my-script"]


def test_a_run_that_fails_is_named_and_the_others_go_on(lab, home):
    (home / "size").write_text("7000")
    done = lab(QUICK, "--vary=read=size,absent", "--", "./my-script", cwd=home, status=1)
    assert "cannot read absent [reno, newreno at read absent]" in " ".join(done.stdout.split())
    assert [row["status"] for row in lab.rows(home / "out" / "runs.csv")] == (
        ["ok"] * 4 + ["failed"] * 4)
    assert sum("cannot read absent" in text for text in kept(home, "stderr.txt")) == 4


def test_a_status_after_the_simulation_keeps_the_measures_and_is_told(lab, home):
    done = lab(QUICK, "--", "sh", "-c", "./my-script; exit 3", cwd=home)
    assert "ended with status 3" in done.stdout
    assert [row["segments"] for row in lab.rows(home / "out" / "runs.csv")] == ["100"] * 4


def test_a_script_without_end_meets_the_time_limit(lab, home):
    done = lab("script --tcp reno --seeds 1 --no-report --time-limit 3s -- ./my-script --bytes=0",
               cwd=home, status=1)
    assert "--time-limit of 3 s" in " ".join(done.stdout.split())


@pytest.mark.parametrize("changed", [None, "my-script", "size"])
@pytest.mark.parametrize("start", [[], ["sh", "-c", 'exec ./my-script "$0"']])
def test_it_resumes_unless_the_program_has_changed(lab, home, start, changed):
    (home / "size").write_text("7000")
    command = QUICK, "--", *(start or ["./my-script"]), "--read=size"
    lab(*command, cwd=home)
    before = lab.files(home / "out")
    min((home / "out" / "raw").glob("*.gz")).unlink()
    if changed:
        with open(home / changed, "ab") as file:
            file.write(b"0")
        assert f"{changed} has changed" in lab(*command, cwd=home, status=2).stderr
    else:
        assert "3 of 4 runs are done" in lab(*command, cwd=home).stderr
        assert lab.files(home / "out") == before


def test_a_program_that_is_built_again_meanwhile_stops_the_experiment(lab, home):
    change = f'./my-script; [ "$0" = --n=1 ] || echo >> "{home}/my-script"'
    done = lab(QUICK, "--jobs=1", "--vary=n=1,2", "--", "sh", "-c", change, cwd=home, status=1)
    assert "my-script is not the file with which the experiment began" in done.stderr


def test_a_cluster_gives_the_same_files(lab, home, tmp_path):
    pytest.importorskip("distributed")
    command = "--", "./my-script", "--loss=0.02", "--write=log"
    lab(QUICK, *command, cwd=home)
    here = lab.files((home / "out").rename(tmp_path / "here"))
    with cluster(lab, sys.executable, tmp_path, {"worker": "exit 1"}) as (address, _):
        (tmp_path / "worker" / "lab-programs.json").write_text(
            json.dumps({"simulator": lab.simulator}))
        lab(QUICK, "--scheduler", address, *command, cwd=home)
    assert lab.files(home / "out") == here and len(kept(home, "files/log")) == 4


@pytest.fixture
def example(lab, tmp_path):
    """Compiles a source of ns-3's own tree against the ns-3 that the lab uses."""
    if not (tree := os.environ.get("TCP_RFC5681_NS3_TREE")):
        pytest.skip("needs an ns-3 tree in TCP_RFC5681_NS3_TREE")

    def build(source, *options):
        modules = ("core network internet applications point-to-point mobility propagation wifi "
                   "lte buildings config-store spectrum").split()
        program = tmp_path / Path(source).stem
        subprocess.run(["c++", "-std=c++17", "-w", Path(tree, source), *options, "-o", program,
                        *(f"-lns3-{module}" for module in modules)], check=True)
        return program
    return build


def beside_printed(lab, folder, *command, **options):
    """Each run's row, with the last line that the script printed."""
    lab("script --tcp reno,newreno,linux+bbr --seeds 2 --no-report --out out --", *command,
        cwd=folder, **options)
    rows = sorted(lab.rows(folder / "out" / "runs.csv"), key=lambda row: row["tcp"])
    assert len(rows) == 6
    return zip(rows, (text.splitlines()[-1] for text in kept(folder, "stdout.txt")))


@pytest.mark.slow
def test_ns3s_wifi_example_prints_the_same_goodput(lab, example, tmp_path):
    program = example("examples/wireless/wifi-tcp.cc")
    for row, line in beside_printed(lab, tmp_path, program, "--simulationTime=2"):
        assert line == f"Average throughput: {float(row['goodput_bps']) / 1e6:g} Mbit/s"


@pytest.mark.slow
def test_the_sinks_of_ns3s_lte_example_read_what_arrived(lab, example, tmp_path):
    program = example("src/lte/examples/lena-dual-stripe.cc")
    counter = example(Path(__file__).parents[1] / "programs" / "tcp-rfc5681-count.cc", "-shared",
                      "-fPIC")
    for row, line in beside_printed(
            lab, tmp_path, program, "--epc=1", "--useUdp=0", "--simTime=6", "--nBlocks=0",
            "--nMacroEnbSites=1", "--macroUeDensity=0.000004",
            env=os.environ | {"LD_PRELOAD": str(counter)}):
        starts = [float(flow["start_s"]) for flow in lab.rows(tmp_path / "out" / "flows.csv")
                  if (flow["tcp"], flow["seed"]) == (row["tcp"], row["seed"])]
        read = int(line.split()[-1])
        arrived = round(float(row["goodput_bps"]) * (6 - min(starts)) / 8)
        print(row["tcp"], read, arrived)
        # What has arrived behind a hole cannot be read yet. ns-3's buffers hold 128 KiB.
        assert 500_000 < read <= arrived <= read + 2**17 * len(starts)
