# SPDX-License-Identifier: GPL-2.0-only
"""The switch and the launcher, on a script that is not linked with the module."""

import csv
import os
import signal
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("TCP_RFC5681_BUILD", Path(__file__).resolve().parents[2] / "build"))
LAUNCHER = BUILD / "bin" / "tcp-rfc5681-run"
SCRIPT = BUILD / "bin" / "tcp-rfc5681-unedited"
HABITS = BUILD / "bin" / "tcp-rfc5681-habits"
PRELOAD = {"LD_PRELOAD": str(BUILD / "libns3-tcp-rfc5681.so")}
SWITCH = "ns3::Node::TcpRfc5681="
OURS, STOCK = "ns3::TcpRfc5681Socket", "ns3::TcpSocketBase"


@pytest.fixture
def run(tmp_path):
    """Runs a command, and checks that it leaves no file behind."""
    def start(*command, status=0, **environment):
        done = subprocess.run(command, capture_output=True, text=True, timeout=60, cwd=tmp_path,
                              env=os.environ | {"TMPDIR": str(tmp_path)} | environment)
        assert done.returncode == status, done.stderr
        assert list(tmp_path.glob("tcp-rfc5681-run*")) == []
        done.values = dict(line.partition(" = ")[::2] for line in done.stdout.splitlines())
        return done
    return start


def both(done, name):
    return done.values[name + "0"], done.values[name + "1"]


@pytest.mark.parametrize("command, environment", [
    ([SCRIPT], {}),
    ([SCRIPT], PRELOAD),
    ([SCRIPT, f"--{SWITCH}Off"], PRELOAD),
    ([LAUNCHER, "--preset", "Off", SCRIPT], {}),
])
def test_the_switch_is_off_by_default(run, command, environment):
    done = run(*command, **environment)
    assert (both(done, "socket"), done.stderr) == ((STOCK, STOCK), "")


@pytest.mark.parametrize("command, environment, preset, algorithm", [
    ([SCRIPT, f"--{SWITCH}Rfc5681"], PRELOAD, "Rfc5681", "ns3::TcpRfc5681"),
    ([SCRIPT], PRELOAD | {"NS_ATTRIBUTE_DEFAULT": f"{SWITCH}Linux"}, "Linux", "ns3::TcpRfc9438"),
    ([LAUNCHER, SCRIPT], {}, "Modern", "ns3::TcpRfc9438"),
    ([LAUNCHER, "--preset", "Rfc2581", SCRIPT], {}, "Rfc2581", "ns3::TcpRfc5681"),
    ([LAUNCHER, "--preset=Linux", "--", SCRIPT], {}, "Linux", "ns3::TcpRfc9438"),
    ([LAUNCHER, SCRIPT, f"--{SWITCH}Linux"], {}, "Linux", "ns3::TcpRfc9438"),
    ([LAUNCHER, SCRIPT], {"NS_ATTRIBUTE_DEFAULT": f"{SWITCH}Linux"}, "Linux", "ns3::TcpRfc9438"),
    ([LAUNCHER, "sh", "-c", '"$0" && true', SCRIPT], {}, "Modern", "ns3::TcpRfc9438"),
    ([LAUNCHER, SCRIPT, "--type=ns3::TcpVegas"], {}, "Modern", "ns3::TcpVegas"),
    ([LAUNCHER, SCRIPT, "--type=ns3::TcpRfc5681"], {}, "Rfc5681", "ns3::TcpRfc5681"),
    ([LAUNCHER, SCRIPT, "--type=ns3::TcpRfc5681", "--nodes=*"], {}, "Rfc5681", "ns3::TcpRfc5681"),
    ([LAUNCHER, "--preset=Linux", SCRIPT, "--type=ns3::TcpRfc5681"], {}, "Linux",
     "ns3::TcpRfc5681"),
    ([LAUNCHER, "--preset=Rfc5681", SCRIPT, "--type=ns3::TcpNewReno"], {}, "Rfc5681",
     "ns3::TcpRfc5681"),
    ([LAUNCHER, "--algorithm", "ns3::TcpBic", SCRIPT, "--type=ns3::TcpVegas", "--nodes=0"], {},
     "Modern", "ns3::TcpBic"),
    ([LAUNCHER, "--algorithm=TcpRfc5681", SCRIPT, "--type=ns3::TcpVegas"], {}, "Rfc5681",
     "ns3::TcpRfc5681"),
    ([LAUNCHER, SCRIPT, "--type=ns3::TcpCubic"], {}, "Modern", "ns3::TcpCubic"),
    ([LAUNCHER, SCRIPT, "--type=ns3::TcpBbr", "--nodes=*"], {}, "Modern", "ns3::TcpBbr"),
    ([LAUNCHER, SCRIPT, "--ns3::TcpL4Protocol::SocketType=ns3::TcpDctcp"], {}, "Modern",
     "ns3::TcpDctcp"),
    ([LAUNCHER, SCRIPT], {"NS_ATTRIBUTE_DEFAULT": "ns3::TcpL4Protocol::SocketType=ns3::TcpHybla"},
     "Modern", "ns3::TcpHybla"),
])
def test_every_node_gets_this_tcp_and_one_line_says_so(run, command, environment, preset,
                                                       algorithm):
    done = run(*command, **environment)
    assert both(done, "socket") == (OURS, OURS)
    assert both(done, "algorithm") == (algorithm, algorithm)
    assert done.values["received"] == "50000"
    assert done.stderr == f"tcp-rfc5681: preset {preset} with {algorithm} on 2 nodes\n"


def test_the_socket_type_alone_gives_this_tcp_to_a_program_that_has_the_library(run):
    done = run(SCRIPT, "--ns3::TcpL4Protocol::SocketType=ns3::TcpRfc5681", **PRELOAD)
    assert (both(done, "socket"), done.stderr) == ((OURS, OURS), "")
    assert both(run(SCRIPT, "--type=ns3::TcpRfc5681", "--nodes=0", **PRELOAD), "socket") == (
        OURS, STOCK)


def test_a_program_that_does_not_name_it_runs_as_without_the_library(run):
    assert run(SCRIPT, "--http", **PRELOAD).stdout == run(SCRIPT, "--http").stdout


def test_an_unknown_algorithm_stops_the_script_and_lists_the_known(run):
    message = run(LAUNCHER, "--algorithm=TcpVegaz", SCRIPT, status=-signal.SIGABRT).stderr
    assert '"TcpVegaz"' in message and "ns3::TcpVegas" in message


def test_the_line_names_each_algorithm(run):
    done = run(LAUNCHER, SCRIPT, "--type=ns3::TcpVegas", "--nodes=0")
    assert both(done, "algorithm") == ("ns3::TcpVegas", "ns3::TcpRfc9438")
    assert "with ns3::TcpRfc9438 and ns3::TcpVegas on 2 nodes" in done.stderr


def test_the_scripts_attributes_win_over_the_preset(run):
    linux = [LAUNCHER, "--preset", "Linux", SCRIPT]
    assert run(*linux).values["retries0"] == "15"
    # Six is ns-3's own default.
    assert run(*linux, "--ns3::TcpSocket::DataRetries=6").values["retries0"] == "6"
    assert run(*linux, NS_ATTRIBUTE_DEFAULT="ns3::TcpSocket::DataRetries=9").values[
        "retries0"] == "9"


def test_it_works_in_real_time(run):
    done = run(LAUNCHER, SCRIPT, "--SimulatorImplementationType=ns3::RealtimeSimulatorImpl")
    assert done.values | {"simulator": "ns3::RealtimeSimulatorImpl", "socket0": OURS,
                          "received": "50000"} == done.values


# A frame is the segment, 40 bytes of IP and TCP, 12 of timestamps and 2 of PPP.
@pytest.mark.parametrize("options, frame, warning", [
    (["--ns3::ThreeGppHttpVariables::HighMtuSize=1400"], 1454, None),
    (["--ns3::TcpSocketBase::Timestamp=false"], 1502, None),
    ([], 1502, "SegmentSize = 1460 is lowered to 1448 by the peer's MSS"),
    (["--ns3::TcpRfc5681Socket::AdvertiseDeviceMss=false"], 590,
     "SegmentSize = 1460 is lowered to 536 by the peer's MSS"),
])
def test_the_http_server_keeps_its_segment_size_or_is_warned(run, options, frame, warning):
    done = run(LAUNCHER, SCRIPT, "--http", *options)
    assert int(done.values["largest frame"]) == frame
    assert [warning in line for line in done.stderr.splitlines()[1:]] == [True] * bool(warning)


def test_a_source_that_starts_before_its_sink_aborts_the_script(run):
    assert run(SCRIPT, "--early").values["received"] == "0"
    assert "Can't connect" in run(LAUNCHER, SCRIPT, "--early", status=-signal.SIGABRT).stderr


@pytest.mark.parametrize("command, environment", [
    ([SCRIPT, f"--{SWITCH}modern"], PRELOAD),
    ([SCRIPT], PRELOAD | {"NS_ATTRIBUTE_DEFAULT": f"{SWITCH}modern"}),
])
def test_an_unknown_preset_stops_the_script(run, command, environment):
    message = run(*command, status=-signal.SIGABRT, **environment).stderr
    assert '"modern"' in message and "Off|Rfc5681|Rfc2581|Modern|Linux" in message


@pytest.mark.parametrize("words, status, message", [
    ([], 2, "Usage"),
    (["--preset"], 2, "--preset needs"),
    (["--preset", "Windows", SCRIPT], 2, '"Windows"'),
    (["--presets=Linux", SCRIPT], 2, "--presets=Linux"),
    (["--preset=Linux", SCRIPT, f"--{SWITCH}Modern"], 2, "contradicts"),
    (["--algorithm=", SCRIPT], 2, "--algorithm needs"),
    (["--audit=Linux", SCRIPT], 2, 'no standard "Linux"'),
    (["--trace", "absent/t.csv", SCRIPT], 2, "cannot write absent/t.csv"),
    (["--trace", ".", SCRIPT], 2, "is a folder"),
    (["./absent"], 127, "cannot run ./absent"),
    (["/"], 126, "cannot run /"),
])
def test_the_launcher_names_what_is_wrong(run, words, status, message):
    done = run(LAUNCHER, *words, status=status)
    [line] = done.stderr.splitlines()
    assert message in line and done.stdout == ""


def test_the_launcher_knows_the_presets_that_the_library_does(run):
    refusal = run(SCRIPT, f"--{SWITCH}x", status=-signal.SIGABRT, **PRELOAD).stderr
    names = refusal.partition("It takes ")[2].partition(".")[0]
    assert f" {names} " in run(LAUNCHER, "--help").stdout


def test_the_launcher_says_so_if_no_node_got_this_tcp(run):
    assert "no node got this TCP" in run(LAUNCHER, "true").stderr
    assert "no node got this TCP" in run(LAUNCHER, "env", "-u", "LD_PRELOAD", SCRIPT).stderr


def test_the_launcher_hands_on_arguments_and_ends_as_the_program_does(run):
    assert run(LAUNCHER, "printf", "%s|", "a b", "--preset", "$x").stdout == "a b|--preset|$x|"
    run(LAUNCHER, "sh", "-c", "exit 7", status=7)
    run(LAUNCHER, "sh", "-c", "kill -TERM $$", status=-signal.SIGTERM)


def test_a_signal_to_the_launcher_reaches_the_program():
    script = "trap 'exit 9' TERM; echo ready; while :; do sleep 0.05; done"
    with subprocess.Popen([LAUNCHER, "sh", "-c", script], stdout=subprocess.PIPE) as launcher:
        launcher.stdout.readline()
        launcher.terminate()
        assert launcher.wait(60) == 9


def delivered(path):
    """The bytes of each end that sent any, and the kinds of socket."""
    with open(path) as file:
        last = {(row["local"], row["remote"]): row for row in csv.DictReader(file)}.values()
    return ([int(row["delivered"]) for row in last if row["delivered"] != "0"],
            {row["socket"] for row in last})


@pytest.mark.parametrize("preset, socket", [("Linux", OURS), ("Off", STOCK)])
@pytest.mark.parametrize("habit", ["--ipv6", "--destroy=0", "--fetch"])
def test_the_trace_has_every_connection_and_changes_no_result(run, tmp_path, preset, socket, habit):
    # Both clients have the same port, and the second opens while the first is receiving.
    script = [HABITS, "--clients=2", "--late=0.1", "--loss=0.01", habit]
    traced = run(LAUNCHER, "--preset", preset, "--trace", "a b.txt", "--audit", *script)
    assert delivered(tmp_path / "a b.txt") == ([100000, 100000], {socket})
    assert traced.stdout == run(LAUNCHER, "--preset", preset, *script).stdout


def test_each_simulation_gets_a_trace_of_its_own(run, tmp_path):
    done = run(LAUNCHER, "--trace=t.csv", "sh", "-c", '"$0" --simulations=2 && "$0" --bytes=7000',
               HABITS)
    assert [delivered(tmp_path / name)[0] for name in ("t.csv", "t-2.csv", "t-3.csv")] == [
        [100000], [100000, 100000], [7000]]
    assert f"simulation 3 is traced in {tmp_path}/t-3.csv" in done.stderr


def test_the_trace_does_not_overwrite_a_program(run, tmp_path):
    (tmp_path / "script").touch(0o755)
    assert "would overwrite" in run(LAUNCHER, "--trace", "./script", "true", status=2).stderr


# RFC 5681 allows four segments of this size at first. RFC 6928 allows ten.
@pytest.mark.parametrize("options, breaks", [
    (["--audit"], False), (["--audit=Rfc5681"], True), (["--audit", "--preset=Off"], True),
    (["--audit", "--preset=Rfc5681"], False)])
@pytest.mark.parametrize("habit", ["--destroy=0", "--destroy=1"])
def test_the_audit_judges_by_the_presets_standard_or_the_named(run, options, breaks, habit):
    report = run(LAUNCHER, *options, HABITS, habit).stderr
    assert "10.0.1.1:49153" in report
    assert ("fail initial-window" in report) == breaks


def test_the_launcher_says_so_if_there_was_nothing_to_watch(run):
    assert "nothing was traced" in run(LAUNCHER, "--preset=Off", "--audit", "true").stderr
