# SPDX-License-Identifier: GPL-2.0-only
"""What the lab shows of an algorithm's state, and says of one whose name it does not know."""

from pathlib import Path

import pandas
import pytest
from pytest import approx

from tcp_rfc5681_lab.analysis import series
from tcp_rfc5681_lab.errors import UsageError
from tcp_rfc5681_lab.execution import worker
from tcp_rfc5681_lab.experiments.comparison import Comparison

LIMIT = "ns3::TcpSocketState::MaxPacingRate"


@pytest.fixture(scope="module")
def compare(lab, tmp_path_factory):
    source = Path(__file__).with_name("strange-algorithms.cc")
    code = {source.name: source.read_bytes()}, [source.name], []
    libraries, said = worker.prepare(lab.simulator, code, tmp_path_factory.mktemp("library"))
    assert libraries, said

    def compare(words, **more):
        out = tmp_path_factory.mktemp("out")
        done = lab(f"compare --rate 2Mbps --mss 1000 --queue 30p --seeds 1 --no-report {words}",
                   "--load", libraries[0], "--out", out, **more)
        return " ".join((done.stdout + done.stderr).split()), out
    return compare


def test_any_traced_value_of_a_users_class_is_a_column(compare):
    _, out = compare("--tcp modern+ns3::TcpSteady,ns3::TcpSteady,reno --duration 4s --jitter 0 "
                     "--watch Mode,Late,Fixed --watch Target,Rate")
    table = pandas.read_csv(out / "series.csv")
    watched = ["Mode", "Late", "Fixed", "Target", "Rate"]
    assert list(table)[7:] == ["name", "ssthresh_bytes", "in_flight_bytes", "pacing_bps", *watched]
    at = table.set_index(["tcp", "time_s"])
    for tcp in "modern+ns3::TcpSteady", "ns3::TcpSteady":
        early, late = at.loc[tcp, 1.0], at.loc[tcp, 3.0]
        assert list(early[watched]) == [-3, 0, 0.25, 0.015, 0]
        assert list(late[watched]) == [5, 1, 0.25, 0.015, 3e6]
        assert pandas.isna(early["pacing_bps"]) and late["pacing_bps"] == 3e6
        assert early["ssthresh_bytes"] == 7000
        assert early["in_flight_bytes"] == approx(14_000, abs=1000)
    assert at.loc["reno"][[*watched, "pacing_bps"]].isna().all().all()


def test_a_librarys_source_has_its_first_value_from_the_start(lab):
    """RFC 8257 section 3.3 starts alpha at 1. The first data is acknowledged after 0.8 s."""
    run = lab.measure(tcp="modern+dctcp", watch="Alpha", rtt="400ms", jitter=0)
    alpha = dict(series.watched(run["output"], 0)["Alpha"])
    assert alpha[0.1] == 1 and 0 < alpha[20] < 0.9


def test_bbrs_model_is_that_of_the_path(lab):
    run = lab.measure(tcp="linux+bbr", watch="Bandwidth,MinRtt,State", duration=8)
    last = {name: each[-1][1] for name, each in series.watched(run["output"], 0).items()}
    assert last["Bandwidth"] == approx(2e6 * 1000 / 1054, rel=0.03)
    assert last["MinRtt"] == approx(0.04, abs=0.005) and last["State"] >= 2


@pytest.mark.parametrize("tcp, name, message", [
    ("reno,linux+dctcp", "alpha", "none for reno; Alpha for linux"),
    ("dctcp", "CongestionEstimate", "no TracedValue|no algorithm here")])
def test_a_source_that_cannot_be_watched_is_refused(lab, tcp, name, message):
    with pytest.raises(UsageError, match=message):
        Comparison(lab.settings(tcp=tcp, watch=name)).describe(lab.runner)


def test_a_steady_window_has_settled_and_a_limit_on_pacing_goes_by_what_was_done(compare):
    said, _ = compare(f"--tcp modern+ns3::TcpSteady,modern+ns3::TcpHeir --set {LIMIT}=9Mbps")
    assert "settle" not in said and "no effect" not in said
    said, _ = compare(f"--tcp reno --set {LIMIT}=9Mbps")
    assert "MaxPacingRate had no effect" in said


def test_a_crash_in_the_trial_names_the_tcp(compare):
    said, _ = compare("--tcp reno,modern+ns3::TcpFragile,sack", status=2)
    assert "a trial of 'modern+ns3::TcpFragile' with" in said
