# SPDX-License-Identifier: GPL-2.0-only
"""The trace helper's bytes delivered and samples, and `plot`."""

import subprocess
from pathlib import Path

import pandas
import pytest

from tcp_rfc5681_lab.analysis import connections
from tcp_rfc5681_lab.errors import UsageError
from tcp_rfc5681_lab.reports import plot

STORED = Path(__file__).resolve().parents[1] / "stored" / "1.0" / "trace.csv"
SIZE = 100_001  # of each of the program's two transfers


@pytest.fixture
def trace(lab, tmp_path):
    def trace(*options):
        subprocess.run([lab.bin / "tcp-rfc5681-transfer", "--files=flows", *options], cwd=tmp_path,
                       check=True, capture_output=True)
        return tmp_path / "flows.csv"
    return trace


@pytest.mark.parametrize("options", [[], ["--install=0"], ["--ipv6", "--interval=50ms"]])
def test_each_sender_counts_its_bytes_once(trace, options):
    ends = pandas.read_csv(trace(*options)).groupby(["node", "local", "remote"])["delivered"]
    assert list(ends.last()) == [SIZE, SIZE, 0, 0] and ends.is_monotonic_increasing.all()


def test_a_sample_has_the_values_of_the_last_change_before_it(trace):
    every = pandas.read_csv(trace())
    sampled = pandas.read_csv(trace("--interval=50ms"))
    assert set(sampled["event"]) == {"open", "state", "sample"} and len(sampled) < len(every) / 10
    samples = sampled[sampled["event"] == "sample"]
    assert len(samples) > 20 and ((samples["time_s"] * 1e9).round() % 50e6 == 0).all()
    both = pandas.merge_asof(samples, every, on="time_s", by=["local", "remote"])
    for column in "cwnd", "ssthresh", "flight", "rtt_s", "delivered":
        assert list(both[f"{column}_x"]) == list(both[f"{column}_y"])


def test_plot_draws_each_sender(lab, trace, tmp_path):
    printed = lab("plot", trace(), "--labels", "early,late", "--out", tmp_path / "out").stdout
    assert [line.split()[0] for line in printed.splitlines()[1:3]] == ["early", "late"]
    rows = lab.rows(tmp_path / "out" / "connections.csv")
    assert [(row["start_s"], row["delivered_bytes"]) for row in rows] == [
        ("3", str(SIZE)), ("30", str(SIZE))]
    figure = (tmp_path / "out" / "figures" / "over_time.svg").read_text()
    assert all(text in figure for text in ("early", "late", "Goodput (Mb/s)", "RTT", "cwnd"))


def test_the_ack_that_fills_a_gap_does_not_lift_goodput_above_the_rate():
    """1 kB arrives in each millisecond, and no ACK tells of that from 0.4 s to 0.7 s."""
    points = [(n / 1e3, 1, 0.1, 1e3 * (400 if 400 < n < 700 else n)) for n in range(1001)]
    sender = connections.Connection("", "", "", "", points)
    assert plot._curves({"": sender}, 1)["Goodput (Mb/s)"][""][1] == pytest.approx(8)


def test_the_window_is_drawn_without_inflation(trace):
    rows = pandas.read_csv(path := trace())
    inflated = rows[rows["cause"] == "duplicate-ack"]
    drawn = {time: cwnd for time, cwnd, _, _ in connections.read(path)[0][0].points}
    assert len(inflated) > 5
    assert list(inflated["time_s"].map(drawn)) == list(inflated["ssthresh"])


def test_a_trace_of_release_1_0_is_read():
    senders, warnings = connections.read(STORED)
    assert senders[0].local == "192.0.2.1:49153" and "no goodput" in warnings[0]


@pytest.mark.parametrize("change, message", [
    (lambda text: text.replace("cwnd", "window", 1), "no column cwnd"),
    (lambda text: text.replace("\n1,", "\n2,"), "format '2'"),
    (lambda text: text.replace("1.010062000", "soon", 1), "line 3"),
    (lambda text: text.partition("\n")[0], "no connection"),
])
def test_another_file_is_refused(tmp_path, change, message):
    (tmp_path / "flows.csv").write_text(change(STORED.read_text()))
    with pytest.raises(UsageError, match=message):
        connections.read(tmp_path / "flows.csv")


def european(text):
    return "\ufeff" + text.replace(",", ";").replace(".", ",").replace("\n", "\r\n")


@pytest.mark.parametrize("change", [european, lambda text: european("sep=,\nMy run\n\n" + text)])
def test_a_european_spreadsheet_changes_no_number(trace, tmp_path, change):
    # Addresses are text, and keep their points.
    saved = change((path := trace()).read_text()).replace("192,0,2,", "192.0.2.")
    (tmp_path / "saved.csv").write_bytes(saved.encode())
    before, after = ([(each.local, str(each.points)) for each in connections.read(file)[0]]
                     for file in (path, tmp_path / "saved.csv"))
    assert after == before and len(after) == 2


@pytest.mark.parametrize("column, cell", [("time_s", "1.010.062.000"), ("time_s", "1010062000"),
                                          ("cwnd", "14.480")])
def test_a_number_that_a_spreadsheet_spoilt_is_refused(tmp_path, column, cell):
    rows = pandas.read_csv(STORED, dtype=str)
    rows.loc[1, column] = cell
    rows.to_csv(tmp_path / "flows.csv", sep=";", index=False)
    with pytest.raises(UsageError, match=f"line 3: {column} is '{cell}'.*thousands"):
        connections.read(tmp_path / "flows.csv")


def test_plot_overlays_several_files(lab, tmp_path):
    for name, options in ("small", ["--bytes=5000"]), ("large", ["--bytes=90000", "--clients=2"]):
        subprocess.run([lab.bin / "tcp-rfc5681-run", "--trace", f"{name}.csv",
                        lab.bin / "tcp-rfc5681-habits", *options], cwd=tmp_path, check=True)
    for labels, names in ([], ("small", "large")), (["--labels=$a$,b"], ("$a$", "b")):
        lab("plot small.csv large.csv --out out --overwrite", *labels, cwd=tmp_path)
        figure = (tmp_path / "out" / "figures" / "over_time.svg").read_text().replace("\\$", "$")
        assert all(f"<!-- {name} -->" in figure
                   for name in (names[0], f"{names[1]}, sender 1", f"{names[1]}, sender 2"))
    assert [(row["file"], row["delivered_bytes"])
            for row in lab.rows(tmp_path / "out" / "connections.csv")] == [
        ("small.csv", "5000"), ("large.csv", "90000"), ("large.csv", "90000")]
    assert "for each file" in lab("plot small.csv large.csv --labels a --out other", status=2,
                                  cwd=tmp_path).stderr


def test_the_minutes_of_time_wait_do_not_set_the_scale():
    points = [(0, 4e3, 0.02, 0), (1, 90e3, 0.02, 5e5), (2, 9e3, 0.02, 1e6), (242, 9e3, 0.02, 1e6)]
    curves = plot._curves({"a": connections.Connection("", "", "", "", points)}, 2)
    assert max(lines["a"][0].max() for lines in curves.values()) == 2
