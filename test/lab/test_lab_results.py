# SPDX-License-Identifier: GPL-2.0-only
"""What a comparison writes, and that it can be trusted."""

import json
import math
import os
import re
import shutil
import statistics

import pandas
import pytest
from pytest import approx

from tcp_rfc5681_lab.analysis import models
from tcp_rfc5681_lab.analysis.intervals import Estimate
from tcp_rfc5681_lab.experiments.comparison import Comparison
from tcp_rfc5681_lab.reports import tables

STUDY = """tcp = ["rfc5681", "cubic"]
rate = "1Mbps"
loss = "1%"
duration = "30s"
seeds = 9
"""
T_2_DEGREES = 4.303  # from a table of Student's t, two-sided 95%


@pytest.fixture(scope="module")
def first(lab, tmp_path_factory):
    """A finished comparison, with what it printed."""
    folder = tmp_path_factory.mktemp("compare")
    (folder / "study.toml").write_text(STUDY)
    done = lab("compare --config study.toml --seeds 3 --jobs 2 --out out", cwd=folder)
    return folder / "out", done.stdout


def test_intervals_are_students_t_and_differences_are_paired(lab, first):
    out, _ = first
    runs = lab.rows(out / "runs.csv")
    assert [(row["tcp"], row["seed"]) for row in runs] == [
        (tcp, seed) for tcp in ("rfc5681", "cubic") for seed in "123"]
    goodput = [float(row["goodput_bps"]) for row in runs]
    paired = [cubic - ours for ours, cubic in zip(goodput[:3], goodput[3:])]
    rows = lab.rows(out / "summary.csv") + lab.rows(out / "differences.csv")
    for row, values in zip(rows, (goodput[:3], goodput[3:], paired), strict=True):
        assert len(set(values)) == 3
        assert float(row["goodput_bps"]) == approx(statistics.mean(values))
        assert float(row["goodput_ci95_bps"]) == approx(
            T_2_DEGREES * statistics.stdev(values) / math.sqrt(3), rel=1e-3)


def test_the_table_figures_and_report(first):
    out, printed = first
    assert re.search(r"Goodput \(Mb/s\) +Retransmissions +Timeouts", printed)
    assert len(re.findall(r"\$\\pm\$|{\[}", (out / "table.tex").read_text())) == 10
    for kind, start in ("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG"):
        assert (out / "figures" / f"cwnd.{kind}").read_bytes().startswith(start)
    page = (out / "report.html").read_text()
    assert set(re.findall(r'(?:src|href)="(.{5})', page)) == {"data:"}
    for text in page, " ".join(printed.split()):
        assert "The bottleneck sends 1 Mb/s and has a drop-tail queue of 4 packets." in text
        assert "1% of the data packets lost" in text
    # RFC 5681 allows three segments of 1448 bytes, and ns-3 sends ten.
    assert "initial window (10 segments, against 3 segments)" in page


def test_the_manifest_has_the_settings_in_effect(first):
    manifest = json.loads((first[0] / "manifest.json").read_text())
    assert manifest["format"] == 2 and list(manifest["versions"]) == ["ns-3", "tcp-rfc5681"]
    assert manifest["settings"]["seeds"] == "3"
    effective, = manifest["effective"]
    assert effective["queue"]["ns3::FifoQueueDisc::MaxSize"] == "4p"
    assert effective["tcps"]["cubic"]["attributes"]["ns3::TcpCubic::Beta"] == "0.7"
    assert effective["tcps"]["rfc5681"]["attributes"]["ns3::TcpSocket::InitialCwnd"] == "3"


def test_the_manifest_reruns_to_the_same_bytes_whatever_the_environment(lab, first, tmp_path):
    environment = {**os.environ, "NS_GLOBAL_VALUE": "RngSeed=7", "LC_ALL": "C", "TZ": "Asia/Tokyo",
                   "NS_ATTRIBUTE_DEFAULT": "ns3::TcpSocket::InitialCwnd=1"}
    lab("rerun --jobs 1", first[0] / "manifest.json", "--out", tmp_path, env=environment)
    assert lab.files(tmp_path) == lab.files(first[0])


def test_redrawing_needs_no_simulation(lab, first, tmp_path):
    out = shutil.copytree(first[0], tmp_path / "out")
    shutil.rmtree(out / "figures")
    stamps = {path: path.stat().st_mtime_ns for path in (out / "raw").iterdir()}
    lab("redraw", out)
    assert lab.files(out) == lab.files(first[0])
    assert stamps == {path: path.stat().st_mtime_ns for path in (out / "raw").iterdir()}
    min(path for path in stamps if path.suffix == ".gz").unlink()
    assert "5 of its 6 runs" in lab("redraw", out, status=2).stderr


def test_an_edited_manifest_cannot_put_other_names_on_stored_runs(lab, first, tmp_path):
    out = shutil.copytree(first[0], tmp_path / "out")
    manifest = out / "manifest.json"
    manifest.write_text(manifest.read_text().replace('"rfc5681,cubic"', '"cubic,rfc5681"'))
    before = lab.files(out)
    assert "tcp was 'rfc5681,cubic'" in lab("redraw", out, status=2).stderr
    assert lab.files(out) == before


def test_results_are_replaced_only_when_asked(lab, first, tmp_path):
    out = shutil.copytree(first[0], tmp_path / "out")
    (out / "notes.txt").write_text("mine")
    before = lab.files(out)
    assert "--overwrite" in lab("rerun", out, "--out", out, status=2).stderr
    lab("compare --overwrite --tcp cubic:Bta=1 --out", out, status=2)
    assert lab.files(out) == before
    (tmp_path / "figures").mkdir()
    assert "not the lab's" in lab("compare --overwrite --out", tmp_path, status=2).stderr

    # The stock socket aborts when the receiver's window fills during recovery.
    done = lab("compare --overwrite --tcp newreno:RcvBufSize=10000,rfc5681 --seeds 2 --mss 1000 "
               "--rate 1Mbps --loss 5% --out", out, status=1)
    assert (out / "notes.txt").read_text() == "mine"
    runs = lab.rows(out / "runs.csv")
    assert [row["status"] for row in runs] == ["failed", "failed", "ok", "ok"]
    assert runs[0]["goodput_bps"] == "" and runs[0]["error"].startswith("SIG")
    assert [(row["runs"], row["failed"]) for row in lab.rows(out / "summary.csv")] == [
        ("0", "2"), ("2", "0")]
    assert "Failed run" in done.stdout and "Failed run" in (out / "report.html").read_text()
    assert "\n% Warning: Failed run" in (out / "table.tex").read_text()


def test_the_models_and_where_they_apply(lab):
    def scenario(**more):
        return Comparison(lab.settings(mss=1000, rtt="100ms", **more)).scenarios[0][0]

    path = scenario()
    at = {loss: models.predict(path, loss) for loss in (1e-5, 0.01, 0.05)}
    # 8000 bits / (0.1 s * sqrt(2p/3)), and with 1 s * 3 sqrt(3p/8) * p * (1 + 32p^2) added below.
    assert at[0.01]["Mathis"].sending_rate_bps == approx(979_800, rel=1e-3)
    assert at[0.01]["Padhye"].sending_rate_bps == approx(799_400, rel=1e-3)
    assert [(each["Mathis"].applies, each["Padhye"].applies) for each in at.values()] == [
        (False, False), (True, True), (False, True)]
    for other_cause in {"reverse": 1}, {"reorder": "1%"}:
        path = scenario(**other_cause)
        assert not any(each.applies for each in models.predict(path, 0.01).values())


def test_text_stays_text():
    assert r"a\_b \& 5\%" in tables.Table(["TCP"], [["a_b & 5%"]], 1).latex("")
    assert tables.csv(pandas.DataFrame({"a": ["=1+1"], "b": [-1.5]})) == "a,b\n'=1+1,-1.5\n"


def test_series_csv_adds_up_to_the_goodput_of_each_run(lab, first):
    series = pandas.read_csv(first[0] / "series.csv")
    assert list(series)[:7] == ["tcp", "seed", "flow", "time_s", "goodput_bps", "rtt_s",
                                "cwnd_bytes"]
    measured = series[series["time_s"] > 7.5].groupby(["tcp", "seed"], sort=False)
    assert list(measured["goodput_bps"].mean()) == approx(
        [float(row["goodput_bps"]) for row in lab.rows(first[0] / "runs.csv")], rel=0.01)
    # The queue of four packets and the link's own take 60 ms, and a delayed ACK up to 200 ms.
    assert series["rtt_s"].dropna().between(0.039, 0.3).all()
    assert pandas.read_csv(first[0] / "queues.csv")["queue_packets"].max() == 4


def test_an_interval_stops_at_what_is_possible_and_a_column_has_one_precision():
    rows = [([], [Estimate.of(pandas.Series(values), (0.5, 1), 1)])
            for values in ([0.7, 1.0], [0.8, 0.802], [1, 1])]
    assert tables.of_estimates(["Jain"], rows).rows == [
        ["0.85 [0.50, 1.00]"], ["0.80 ± 0.01"], ["1.00 ± 0.00"]]


def test_labels_and_a_title_reach_the_tables_and_figures_as_text(lab, first, tmp_path):
    out = shutil.copytree(first[0], tmp_path / "out")
    lab("redraw", out, "--labels", "_Réno $x$ & <b>,[β=0.7] 100%", "--title", "<i>Mine</i>")
    page = (out / "report.html").read_text()
    assert "<h1>&lt;i&gt;Mine&lt;/i&gt;</h1>" in page and "<b>" not in page
    assert "[β=0.7] 100%" in (out / "figures" / "over_time.svg").read_text()
    assert (out / "runs.csv").read_bytes() == (first[0] / "runs.csv").read_bytes()
    assert "one for each" in lab("redraw --labels one", out, status=2).stderr
    lab.compile_latex(out / "table.tex")
