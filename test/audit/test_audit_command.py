# SPDX-License-Identifier: GPL-2.0-only
"""The command's options, formats, exit status and refusals."""

import csv
import gzip
import json
import lzma
import os
import pty
import struct
import subprocess
from xml.etree import ElementTree

import pytest
from audit_packets import (ACK, CAPTURES, PROGRAM, ROOT, SYN, A, B, audit, failed, finding,
                           ip_frame, linux, pcap, pcapng, run, tcp_header, verdicts)

CLEAN, IW10, IDLE = (CAPTURES / f"{name}.pcap.gz" for name in ("clean", "iw10", "idle-no-restart"))


def patched(data, at, number):
    return data[:at] + struct.pack("<I", number) + data[at + 4:]


def test_only_a_broken_must_sets_the_exit_status():
    assert [run(path).returncode for path in (CLEAN, IDLE, IW10)] == [0, 0, 1]
    assert run(IW10, CLEAN).returncode == 1


def test_text_lists_failures_first_and_has_no_colour_in_a_pipe():
    text = run(CLEAN, IDLE, IW10).stdout.decode()
    assert [line[:4] for line in text.splitlines() if " > " in line] == ["FAIL", "WARN", "ok  "]
    assert "14600 bytes, allowed 4380 (frames 2 to 13); RFC 6928 permits it" in text
    assert "Assumed throughout" in text and "\033" not in text
    assert "not-observable ack-delay: the packets were not seen" in run("-v", CLEAN).stdout.decode()


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_colour_unless_it_declines(no_color):
    run("--version")
    reader, writer = pty.openpty()
    subprocess.run([PROGRAM, IW10], stdout=writer, check=False,
                   env={**os.environ, "TERM": "xterm", "NO_COLOR": no_color})
    assert (b"\033[" in os.read(reader, 4096)) == (not no_color)
    os.close(reader)
    os.close(writer)


def test_json_from_standard_input():
    report = json.loads(run("--format", "json", "-", stdin=IW10.read_bytes()).stdout)
    assert report["schema"] == 1
    (flow,) = report["flows"]
    assert (flow["sender"], flow["receiver"]) == ("192.0.2.1:38643", "192.0.2.2:5001")
    assert len(flow["clauses"]) == 28
    clause = finding(flow, "initial-window")
    assert (clause["section"], clause["level"], clause["checks"]) == ("3.1", "MUST", 1)
    (evidence,) = clause["evidence"]
    assert (evidence["frames"], evidence["allowed"], evidence["seen"]) == ([2, 7, 13], 4380, 14600)
    assert evidence["time"] == pytest.approx((linux("iw10")[6].ns - linux("iw10")[0].ns) / 1e9)


def test_a_file_name_stays_text_in_every_format(tmp_path):
    path = tmp_path / os.fsdecode(b'a"<&\x1b\xff.pcap')
    path.write_bytes(IW10.read_bytes())
    report = json.loads(run("--format", "json", path).stdout)
    assert report["flows"][0]["file"].endswith('a"<&\x1b\ufffd.pcap')
    assert b"\x1b" not in run(path, path).stdout
    (suite,) = ElementTree.fromstring(run("--format", "junit", path).stdout)
    assert suite.find("properties/property[@name='file']").get("value").endswith('<&?\ufffd.pcap')


def test_junit_has_a_case_for_each_clause():
    (suite,) = ElementTree.fromstring(run("--format", "junit", IW10).stdout)
    assert len(suite.findall("testcase")) == int(suite.get("tests")) == 28
    assert len(suite.findall("testcase/skipped")) == int(suite.get("skipped"))
    assert [case.get("name") for case in suite.findall("testcase[failure]")] == ["initial-window"]


def test_series(tmp_path):
    path = tmp_path / "series.csv"
    for _ in range(2):
        assert run("--series", path, CAPTURES / "one-drop.pcap.gz").returncode == 0
    rows = {int(row["frame"]): row for row in csv.DictReader(path.read_text().splitlines())}
    wanted = ("schema", "flow", "event", "seq", "ack", "flight", "allowed")
    assert [rows[6][key] for key in wanted] == ["1", "1", "data", "2921", "1", "4380", "4380"]
    assert [rows[7][key] for key in wanted] == ["1", "1", "ack", "", "1461", "2920", "5840"]
    assert (rows[101]["event"], rows[102]["event"]) == ("dupack", "resend")
    assert rows[143]["allowed"] == str(33 * 1460 // 2)


def test_series_does_not_overwrite_a_capture(tmp_path):
    path = tmp_path / "mine.pcap"
    path.write_bytes(CLEAN.read_bytes())
    assert run("--series", path, CLEAN).returncode == 2
    assert path.read_bytes() == CLEAN.read_bytes()


def test_at_an_address():
    sending, receiving = audit(linux("two-way"), "--at", A)
    assert (sending["vantage"], receiving["vantage"]) == ("sender", "receiver")
    (flow,) = audit(linux("ipv6-idle-restart"), "--at", "2001:DB8:0::1")
    assert verdicts(flow)["restart-window"] == "pass"
    result = run("--at", "198.51.100.1", IW10)
    assert result.returncode == 0 and b"no TCP packet has the address" in result.stderr


@pytest.mark.parametrize("arguments", [[], ["--at", "here", CLEAN], ["--format", "xml", CLEAN],
                                       ["--standard", "rfc793", CLEAN]], ids=str)
def test_bad_options_are_refused(arguments):
    result = run(*arguments)
    assert (result.returncode, result.stdout) == (2, b"") and result.stderr


BAD_FILES = {
    "is empty": lambda: b"",
    "not a pcap": lambda: b"This is no capture, though it is long enough for one.",
    "unpack it": lambda: lzma.compress(pcap(linux("iw10"))),
    "not a pcap ": lambda: pcapng([])[:20],
    "impossible length": lambda: patched(pcap(linux("iw10")), 32, 2**31),
    "impossible length ": lambda: patched(pcap(linux("iw10"), snap=96), 32, 200_000),
    "impossible length  ": lambda: patched(pcap(linux("iw10")), 36, 3),
    " impossible length": lambda: patched(pcapng(linux("iw10")), 80, 2**31),
    "  impossible length": lambda: patched(pcapng(linux("iw10")), 96, 5000),
    "link type 147": lambda: pcap(linux("iw10"), link=147),
    "gzip": lambda: patched(IW10.read_bytes(), len(IW10.read_bytes()) - 8, 0),
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_an_unreadable_file_is_named_with_its_cause(cause, tmp_path):
    path = tmp_path / "bad"
    path.write_bytes(BAD_FILES[cause]())
    result = run(path)
    assert (result.returncode, result.stdout) == (2, b"")
    assert f"{path}: " in result.stderr.decode()
    assert cause.strip() in result.stderr.decode().replace(str(path), "")


def test_the_other_files_are_still_judged(tmp_path):
    result = run("--format", "json", tmp_path / "absent", tmp_path, IW10)
    report = json.loads(result.stdout)
    assert result.returncode == 2 and len(report["flows"]) == 1
    assert [file["error"] is None for file in report["files"]] == [False, False, True]


@pytest.mark.parametrize("save", [pcap, pcapng, lambda frames: gzip.compress(pcap(frames))])
@pytest.mark.parametrize("lost", [5, 45, 60])
def test_a_cut_file_gives_a_warning_and_the_verdicts(save, lost):
    result = run("--format", "json", "-", stdin=save(linux("iw10"))[:-lost])
    assert result.returncode == 1 and b"warning: the last record is cut short" in result.stderr
    assert failed(*json.loads(result.stdout)["flows"]) == {"initial-window"}


def test_evidence_is_capped():
    clause = finding(audit(linux("acks-thinned-receiver"))[0], "ack-every-second")
    assert (clause["failures"], len(clause["evidence"])) == (30, 8)


def connections(count, closing):
    for port in range(1000, 1000 + count):
        for seq, flags, size in ((0, SYN, 0), (1, ACK, 100), (101, 4, 0))[:2 + closing]:
            head = tcp_header((port, 80), seq, 1, flags, 1000)
            yield ip_frame(port * 1000, A, B, 6, head, 20 + size, seq)


def test_the_limit_counts_only_open_connections():
    assert len(audit(list(connections(1000, True)), "--max-connections", 10)) == 1000
    result = run("--max-connections", 10, "-", stdin=pcap(connections(11, False)))
    assert result.returncode == 2 and b"more than 10 connections are open" in result.stderr


def test_it_needs_no_ns3():
    run("--version")
    assert b"libns3" not in PROGRAM.read_bytes()


def test_unanswered_syns_do_not_count_as_open_connections():
    syns = [ip_frame(port, A, B, 6, tcp_header((port, 80), 0, 0, SYN, 1000), 20, port)
            for port in range(1, 200)]
    (flow,) = audit([*syns, *linux("iw10")], "--max-connections", 10)
    assert failed(flow) == {"initial-window"}


def test_without_ns3_the_build_holds_the_command_alone(tmp_path):
    # test/project/test_audit_alone.py goes on to compile and install such a build.
    (tmp_path / "no-ns3").mkdir()
    result = subprocess.run(["cmake", "-S", ROOT, "-B", tmp_path, f"-Dns3_DIR={tmp_path}/no-ns3"],
                            capture_output=True, text=True, check=True)
    assert "only the command" in " ".join(result.stderr.split())
    commands = json.loads((tmp_path / "compile_commands.json").read_text())
    assert commands and all("tcp-rfc5681-audit.dir" in each["command"] for each in commands)
