# SPDX-License-Identifier: GPL-2.0-only
"""The trace helper's bytes delivered and samples, and `plot`."""

import subprocess
from pathlib import Path

import pandas
import pytest

from tcp_rfc5681_lab.analysis import connections
from tcp_rfc5681_lab.errors import UsageError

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
