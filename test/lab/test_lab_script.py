# SPDX-License-Identifier: GPL-2.0-only
"""`script`: what it measures in an unedited program, and which TCP and seed that program runs."""

import subprocess
from pathlib import Path

import pytest

import tcp_rfc5681_lab as api

pytestmark = pytest.mark.filterwarnings("ignore::tcp_rfc5681_lab.LabWarning")

MINE = Path(__file__).resolve().parents[2] / "examples" / "lab" / "my-cc.cc"
START = 2  # of the script's first connection, in seconds
BOTH = ["sack", "newreno"]


@pytest.fixture
def script(lab, tmp_path, monkeypatch):
    """Results, with `printed`: the values that the script printed in each run, by TCP and seed."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, program="tcp-rfc5681-habits", **given):
        results = api.script([lab.bin / program, *arguments], out="out", report=False,
                             overwrite=True, **{"tcp": BOTH, "seeds": 1, **given})
        results.printed = {
            path.parent.name.rpartition("-")[0]:
                dict(line.split(" = ") for line in path.read_text().splitlines())
            for path in tmp_path.glob("out/output/*/stdout.txt")}
        return results
    return run


@pytest.mark.parametrize("habit", ["--ipv6", "--fetch", "--destroy=0", "--stop=9"])
def test_a_transfer_is_measured_as_the_script_measures_it(script, habit):
    # The SYN is packet 0, so these are two segments of one window.
    results = script(habit, "--drops=30,32")
    for row in results.runs.itertuples():
        time = float(results.printed[f"{row.tcp}-seed-1"]["last read"]) - START
        assert (row.completion_s, row.goodput_bps) == pytest.approx((time, 8 * 100_000 / time))
        assert (row.retransmissions, row.timeouts, row.segments) == (2, 0, 102)
        # Twice the link's delay, and at most the 100 segments of 0.84 ms in its queue.
        assert 0.02 < row.mean_rtt_s < 0.104
    assert list(results.runs["tcp"]) == BOTH


def test_a_lost_last_segment_is_a_timeout(script):
    runs = script("--bytes=1000", "--drops=2", tcp=["reno", "newreno"]).runs
    assert list(runs["timeouts"]) == [1, 1] and (runs["completion_s"] > 1).all()


def test_a_byte_counts_when_it_arrives_and_not_when_it_is_read(script):
    # Of the first ten segments the first is lost, and the run ends before it can be repaired.
    results = script("--drops=2", "--stop=2.045", tcp=["modern", "newreno"])
    assert [each["received"] for each in results.printed.values()] == ["0", "0"]
    assert list(results.runs["goodput_bps"]) == pytest.approx([8 * 9000 / 0.045] * 2)
    assert list(results.runs["unfinished_transfers"]) == [1, 1]


def test_a_flow_that_stalls_or_never_connects_counts_until_the_end(script):
    stalled = script("--stop=4", f"--drops={','.join(map(str, range(3, 99)))}").runs
    assert list(stalled["goodput_bps"]) == [8 * 1000 / 2] * 2
    nothing = script("--loss=1", "--stop=4")
    assert list(nothing.summary["goodput_bps"]) == [0, 0]
    assert any("delivered nothing" in text for text in nothing.warnings)


def test_a_full_link_gives_its_rate_and_the_series_agree_with_the_totals(script):
    results = script("--bytes=0", "--clients=2", "--late=0.3333", "--stop=6", "--rate=2Mbps",
                     tcp=["linux+bbr", "cubic"], warmup="4s",
                     set={"ns3::TcpSocket::SndBufSize": 20000})
    # A frame is 1000 bytes of data and 54 of headers, and each client has its own link.
    assert list(results.flows["goodput_bps"]) == pytest.approx([2e6 * 1000 / 1054] * 4, rel=0.01)
    assert list(results.runs["jain"]) == pytest.approx([1, 1], abs=1e-4)
    late = results.series[results.series["time_s"] > 4]
    means = late.groupby(["tcp", "flow"], sort=False).mean(numeric_only=True)
    assert list(means["goodput_bps"]) == pytest.approx(list(results.flows["goodput_bps"]))
    # Little's law: what is in flight is the rate times the round trip.
    assert list(means["in_flight_bytes"]) == pytest.approx(
        list(means["goodput_bps"] / 8 * means["rtt_s"]), rel=0.15)
    assert (late["in_flight_bytes"] <= late["cwnd_bytes"]).mean() > 0.95
    assert list(means["pacing_bps"].notna()) == [True, True, False, False]
    assert 140 <= results.series.groupby("tcp")["time_s"].nunique().min() <= 301


def test_a_sample_has_the_window_of_its_own_time(script):
    # The second segment and the FIN are lost. No packet comes until the timer expires after 1 s.
    series = script("--bytes=2000", "--drops=3,4", tcp="reno", sample="100ms").series
    series = series.set_index("time_s")
    assert series["cwnd_bytes"][3.0] >= 4000 and series["in_flight_bytes"][3.0] >= 1000
    assert series["ssthresh_bytes"].iloc[-1] == 2000


@pytest.mark.parametrize("habits", [["--loss=0.02"], ["--loss=0.02", "--ipv6", "--simulations=2"]])
def test_the_script_prints_what_it_prints_alone(lab, script, tmp_path, habits):
    """That includes its last time, its count of events and its next random number."""
    script(*habits, tcp="vegas", first_seed=7)
    alone = subprocess.check_output([lab.bin / "tcp-rfc5681-habits", *habits, "--RngRun=7",
                                     "--ns3::TcpL4Protocol::SocketType=ns3::TcpVegas"])
    assert next(tmp_path.glob("out/output/*/stdout.txt")).read_bytes() == alone


@pytest.mark.parametrize("own", [["--type=ns3::TcpHybla"], ["--type=ns3::TcpRfc5681", "--nodes=*"]])
def test_the_labs_tcp_wins_over_the_scripts(script, own):
    printed = script(*own, program="tcp-rfc5681-unedited", load=MINE, tcp=[
        "reno", "newreno:DataRetries=3", "linux+bbr", "sack+ns3::TcpMine"]).printed
    assert sorted((each["socket1"], each["algorithm1"]) for each in printed.values()) == [
        ("ns3::TcpRfc5681Socket", "ns3::TcpBbrV1"), ("ns3::TcpRfc5681Socket", "ns3::TcpMine"),
        ("ns3::TcpRfc5681Socket", "ns3::TcpRfc5681"), ("ns3::TcpSocketBase", "ns3::TcpNewReno")]
    assert printed["newreno-DataRetries=3-seed-1"]["retries0"] == "3"


def test_the_labs_names_and_attributes_win_over_the_scripts_defaults(lab, script):
    own = (f"{lab.bin}/tcp-rfc5681-habits --ns3::TcpRfc5681Socket::Preset=Modern "
           "--ns3::TcpSocket::SegmentSize=300")
    results = script("-c", own, program="/bin/sh", tcp=["reno", "modern", "reno:SegmentSize=500"])
    # RFC 5681 allows four segments at first, and RFC 6928 ten.
    assert list(results.series.groupby("tcp", sort=False)["cwnd_bytes"].first()) == [
        1200, 3000, 2000]


@pytest.mark.parametrize("tcp, meddle, message", [
    ("sack", "socket", "makes a socket on node 1 itself"), ("cubic", "socket", "ns3::TcpVegas"),
    ("sack", "algorithm", "ns3::TcpVegas"), ("cubic", "algorithm", "ns3::TcpVegas")])
def test_a_tcp_that_cannot_take_effect_is_refused(script, tmp_path, tcp, meddle, message):
    with pytest.raises(api.UsageError, match=f"'{tcp}'.*{message}"):
        script(f"--meddle={meddle}", tcp=tcp)
    assert not (tmp_path / "out").exists()


def test_an_attribute_that_the_script_sets_on_its_socket_is_named(script):
    warnings = script("--meddle=attribute", tcp=["newreno:InitialCwnd=2", "bbr", "rack"]).warnings
    assert [text for text in warnings if "did not hold" in text] == [
        "InitialCwnd = 2 did not hold on every socket: one had 3. [newreno:InitialCwnd=2]"]


def test_a_script_that_fixes_its_run_number_still_gets_replications(script):
    fixed, free = (script("--loss=0.03", *run, tcp="sack", seeds=3) for run in (["--run=9"], []))
    assert fixed.runs.equals(free.runs) and free.runs["goodput_bps"].nunique() == 3
    assert [any("own run number" in text for text in each.notes) for each in (fixed, free)] == [
        True, False]
    assert [any("gave the same" in text for text in each.warnings)
            for each in (free, script(tcp="sack", seeds=2))] == [False, True]


def test_each_simulation_is_measured_apart(script):
    results = script("--simulations=2", vary={"bytes": [5000, 7000]}, tcp="sack")
    assert results.runs[["bytes", "simulation", "segments"]].values.tolist() == [
        [5000, 1, 5], [5000, 2, 10], [7000, 1, 7], [7000, 2, 14]]


def test_vary_replaces_an_argument_and_sets_an_attribute(script):
    results = script("--bytes=1", tcp="newreno",
                     vary={"bytes": [6000, 12000], "ns3::TcpSocket::SegmentSize": [500, 1000]})
    assert list(results.runs["segments"]) == [12, 6, 24, 12]
    assert not any("no effect" in text for text in results.warnings)


def test_an_idle_argument_is_named_and_keeps_apart_from_the_labs_columns(lab, script):
    results = script("-c", lab.bin / "tcp-rfc5681-habits", program="/bin/sh", vary={"seed": [3, 4]})
    assert results.runs[["varied_seed", "seed"]].values.tolist() == [[3, 1]] * 2 + [[4, 1]] * 2
    assert any("Varying seed had no effect" in text for text in results.warnings)


def test_a_source_of_the_algorithm_can_be_watched(script):
    series = script("--bytes=0", "--stop=5", "--rate=2Mbps", tcp=["linux+bbr", "reno"],
                    watch="Bandwidth").series.groupby("tcp")["Bandwidth"]
    assert series.last()["linux+bbr"] == pytest.approx(2e6 * 1000 / 1054, rel=0.03)
    assert series.count()["reno"] == 0
    with pytest.raises(api.UsageError, match="Bandwith.*Accepted.*Bandwidth"):
        script(tcp="linux+bbr", watch="Bandwith")


def test_what_could_mislead_in_a_script_is_named(script):
    def said(*arguments, **given):
        results = script(*arguments, **given)
        return " ".join([*results.warnings, *results.notes])

    assert ["no flow was open" in said("--clients=2", f"--late={late}")
            for late in (0.01, 5)] == [False, True]
    assert ["different algorithms" in said("--type=ns3::TcpVegas", f"--nodes={nodes}",
                                           program="tcp-rfc5681-unedited")
            for nodes in "*0"] == [False, True]
    assert ["tune their own" in said("--bytes=0", "--stop=3", "--rate=100Mbps", tcp=["rack", other])
            for other in ("modern", "linux")] == [False, True]
    assert ["536 to 1448 bytes" in said(program="tcp-rfc5681-unedited", tcp=["reno", other])
            for other in ("modern", "linux")] == [False, True]
