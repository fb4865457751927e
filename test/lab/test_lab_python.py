# SPDX-License-Identifier: GPL-2.0-only
"""The lab as a library."""

import os
import subprocess
import sys
from pathlib import Path

import numpy
import pandas
import pytest
from pandas.api.types import is_numeric_dtype

import tcp_rfc5681_lab as library

pytestmark = pytest.mark.filterwarnings("ignore::tcp_rfc5681_lab.LabWarning")
SHORT = {"rate": "1Mbps", "duration": 10, "seeds": 2}
FRAMES = "summary", "differences", "runs", "flows", "groups", "links", "series", "queues"
STORED = Path(__file__).resolve().parents[1] / "stored"


def python(program, folder):
    done = subprocess.run([sys.executable, "-c", f"import tcp_rfc5681_lab as lab\n{program}"],
                          cwd=folder, capture_output=True, text=True,
                          env={**os.environ, "PYTHONPATH": str(Path(library.__file__).parents[1])})
    assert done.returncode == 0, done.stderr
    return done


def test_with_no_out_nothing_is_written_drawn_or_printed(tmp_path):
    done = python(f"results = lab.compare(tcp=['reno', 'modern'], loss=0.01, **{SHORT})\n"
                  "import sys\n"
                  "assert len(results.series) and 'matplotlib.figure' not in sys.modules", tmp_path)
    assert not list(tmp_path.iterdir()) and not done.stdout


def test_long_work_shows_progress_even_where_there_is_no_terminal(tmp_path):
    program = ("from tcp_rfc5681_lab.library import pipeline\npipeline._QUIET_SECONDS = 0\n"
               f"lab.compare(tcp='reno', **{SHORT}, progress=%s)")
    assert "/2" in python(program % True, tmp_path).stderr
    assert "/2" not in python(program % False, tmp_path).stderr


def test_the_frames_are_the_commands_tables(lab, tmp_path):
    lab("sweep --tcp reno,modern --rate 1Mbps --duration 10s --seeds 2 --background 1 --no-report "
        "--vary ack-loss=1%,2% --vary ns3::TcpSocket::DelAckCount=1,2 --delayed-ack on "
        "--set ns3::TcpSocketBase::Timestamp=false --out", tmp_path)
    results = library.sweep(
        tcp=("reno", "modern"), **SHORT, background=numpy.int64(1), delayed_ack=True, rtt=None,
        vary={"ack_loss": numpy.array([0.01, 0.02]), "ns3::TcpSocket::DelAckCount": range(1, 3)},
        set={"ns3::TcpSocketBase::Timestamp": False})
    for name in FRAMES:
        table = pandas.read_csv(tmp_path / f"{name}.csv", dtype={"flow": str} if name == "series"
                                else None)
        if name == "series":
            table = table.assign(cross=table["flow"].str.startswith("cross"),
                                 flow=table["flow"].str.removeprefix("cross ").astype(int))
            assert set(table["cross"]) == {False, True}
        for source in results, library.load(tmp_path):
            frame = getattr(source, name)
            pandas.testing.assert_frame_equal(frame, table, check_dtype=False, rtol=1e-8)
            assert {column for column in frame if not is_numeric_dtype(frame[column])} <= {
                "tcp", "baseline", "status", "name", "link"}


def test_out_gives_the_commands_folder_and_later_work_there_leaves_the_frames_alone(lab, tmp_path):
    lab("compare --tcp sack --rate 1Mbps --duration 10s --seeds 2 --no-report --out",
        tmp_path / "a")
    first = library.compare(tcp="sack", **SHORT, out=tmp_path / "b", report=False)
    assert lab.files(tmp_path / "a") == lab.files(tmp_path / "b")
    library.compare(tcp="sack", **SHORT, loss=0.1, out=tmp_path / "b", overwrite=True)
    assert (tmp_path / "b" / "report.html").exists()
    pandas.testing.assert_frame_equal(first.series, library.load(tmp_path / "a").series)


@pytest.mark.parametrize("given, message", [
    ({"los": 0.01}, "Did you mean loss"), ({"rtt": 40}, "with its unit"),
    ({"tcp": "sack:Bta=1"}, "Bta"), ({"pcap": True}, "without out"),
    ({"figure_width": "3.3in"}, "without out"), ({"load": "none.cc"}, "cannot read")])
def test_a_bad_request_is_an_exception(given, message):
    with pytest.raises(library.UsageError, match=message):
        library.compare(**given)


def test_a_compilers_error_is_in_the_exception(tmp_path):
    (tmp_path / "mine.cc").write_text("int broken = nothing;")
    with pytest.raises(library.UsageError, match="(?s)cannot compile.*nothing"):
        library.compare(load=tmp_path / "mine.cc")


def test_a_failed_run_is_an_exception_that_keeps_the_others():
    # The stock socket aborts when the receiver's window fills during recovery.
    with pytest.raises(library.FailedRuns, match="2 of 4 runs failed") as raised:
        library.compare(tcp=["newreno:RcvBufSize=10000", "reno"], seeds=2, mss=1000, rate="1Mbps",
                        loss=0.05, duration=20)
    assert list(raised.value.results.summary["failed"]) == [2, 0]


def test_the_reports_warnings_are_pythons():
    with pytest.warns(library.LabWarning, match="One seed gives no interval"):
        results = library.compare(tcp="reno", **SHORT | {"seeds": 1})
    assert "One seed" in results.warnings[0] and "Goodput (Mb/s)" in str(results)


@pytest.mark.parametrize("name", ["1.0/lab/compare", "1.0/lab/sweep", "1.1/lab/compare",
                                  "1.1/lab/evaluate"])
def test_the_folders_of_earlier_releases_load(lab, name):
    before = lab.files(STORED / name)
    results = library.load(STORED / name)
    assert list(results.summary["goodput_bps"]) == pytest.approx(
        list(pandas.read_csv(STORED / name / "summary.csv")["goodput_bps"]))
    assert ("1.1" in name) == bool(len(results.series))
    assert hasattr(results, "scorecard") == ("evaluate" in name)
    assert lab.files(STORED / name) == before


def test_a_folder_that_compares_no_measures_is_refused():
    with pytest.raises(library.UsageError, match="results of explain"):
        library.load(STORED / "1.0/lab/explain")


def test_what_cannot_be_drawn_or_named_is_refused():
    with pytest.raises(library.UsageError, match="no values of completion"):
        library.plots.summary(library.compare(tcp="sack", flows=2, seeds=2), "completion")
    for labels in {"sack": "S"}, ["SACK, 1996"]:
        with pytest.raises(library.UsageError, match="in the order of the TCPs"):
            library.compare(tcp="sack", labels=labels)
