# SPDX-License-Identifier: GPL-2.0-only
"""explain, conformance and audit."""

import re
import struct
from pathlib import Path

import pytest

from tcp_rfc5681_lab.analysis.narration import sentences
from tcp_rfc5681_lab.analysis.story import AVOIDANCE, RECOVERY, SLOW_START, Story
from tcp_rfc5681_lab.experiments import explain

ROOT = Path(__file__).resolve().parents[2]


def stories(lab, **texts):
    experiment = explain.Explain(lab.settings(explain.OPTIONS, **texts))
    return [Story(lab.simulate(run.text()), 1000) for run in experiment.runs.values()]


def test_the_default_lesson_shows_why_reno_needs_help(lab):
    """As in ns-2: from three drops in a window on, Reno alone needs its timer."""
    timeouts = [story.totals["timeouts"] for story in stories(lab)]
    assert timeouts == [0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0]


def test_phases_of_one_drop(lab):
    ours, stock = stories(lab, tcp="rfc5681,newreno", drop=14)
    assert [phase for _, _, phase in ours.phases()] == [SLOW_START, RECOVERY, AVOIDANCE]
    assert [number for _, number in ours.drops] == [number for _, number in ours.resent] == [14]
    # Segments 15 to 30 were in flight behind the lost one, and limited transmit sent two more.
    assert [number for _, number in ours.duplicates] == [13] * 18
    assert [(event.cause, event.clause) for event in stock.landmarks()] == [
        ("fast-retransmit", ""), ("recovery-end", "")]


def test_the_modern_tcps_explain_their_probes_cuts_and_undos(lab):
    def said(**values):
        return " ".join(text for story in stories(lab, **values) for text in sentences(story))

    # 13 ACKs have taken cwnd from 10 to 23 segments.
    cut = said(tcp="modern,linux", drop=14)
    assert "cwnd = 10 (RFC 6928" in cut and "(RFC 9937" in cut
    assert "0.7 × min(FlightSize 25, cwnd 23) = 16.1" in cut and "rounded down = 16" in cut
    assert re.search(r"loss probe[^.]*\(RFC 8985", said(tcp="rfc5681-rack", drop=80))
    assert re.search(r"A partial ACK[^(]*\(RFC 6582", said(tcp="rfc5681-newreno", drop="14,16"))
    assert "the cut is undone" in said(tcp="modern", reorder=14)
    assert "= 8.5, and slow start begins again" in said(tcp="rfc5681-tahoe", drop=14)


def test_explain_gives_each_event_its_cause_and_clause(lab, tmp_path):
    lab("explain --tcp rfc5681 --reorder 14 --idle 3s --out", tmp_path)
    events = {row["cause"]: row for row in lab.rows(tmp_path / "events.csv")}
    # 13 ACKs have taken cwnd from 4 to 17 segments, and limited transmit is left out.
    cut = events["fast-retransmit"]
    assert (cut["clause"], cut["ssthresh_segments"], cut["cwnd_segments"]) == (
        "loss-reduction", "8.5", "11.5")
    assert (events["idle"]["clause"], events["idle"]["cwnd_segments"]) == ("restart-window", "4")
    assert "ssthresh = min(FlightSize 19, cwnd 17) / 2 = 8.5" in cut["sentence"]
    assert "cwnd = ssthresh + 3 = 11.5 (RFC 5681, sections 3.1, 3.2" in cut["sentence"]
    assert all(re.search(r"\d.* \(RFC \d+, section", row["sentence"]) for row in events.values())
    assert cut["sentence"] in (tmp_path / "report.html").read_text()
    figure, = (tmp_path / "figures").glob("01-*.svg")
    assert all(text in figure.read_text()
               for text in ("[restart-window]", "held back", "duplicate ACK"))


def test_tahoes_return_to_slow_start_is_not_credited_to_rfc_5681(lab, tmp_path):
    lab("explain --tcp tahoe --drop 14 --segments 30 --out", tmp_path)
    said, = (row["sentence"] for row in lab.rows(tmp_path / "events.csv")
             if row["cause"] == "fast-retransmit")
    assert said.endswith("cwnd = 1 (RFC 5681, section 3.1 for ssthresh; the rest is Tahoe's).")


@pytest.fixture(scope="module")
def conformance(lab, tmp_path_factory):
    out = tmp_path_factory.mktemp("conformance")
    printed = lab("conformance --tcp rfc5681,newreno,linuxreno,cubic,rfc5681-newreno,rfc5681-sack "
                  "--out", out).stdout
    cells = {(row["tcp"], row["clause"]): row for row in lab.rows(out / "conformance.csv")}
    return cells, printed, (out / "report.html").read_text()


@pytest.mark.parametrize("tcp", ["rfc5681", "rfc5681-newreno", "rfc5681-sack"])
def test_this_module_breaks_no_clause(conformance, tcp):
    assert [row["evidence"] for (name, _), row in conformance[0].items()
            if name == tcp and row["verdict"] == "fail"] == []


def test_every_clause_that_packets_can_show_is_provoked(conformance):
    unjudged = {clause for (tcp, clause), row in conformance[0].items()
                if tcp == "rfc5681" and row["checks"] == "0"}
    assert unjudged == {"initial-ssthresh", "avoidance-round-up"}


def test_known_departures_of_stock_tcps_are_found(conformance):
    cells = conformance[0]
    for clause in "initial-window", "initial-window-after-syn-loss", "restart-window":
        assert cells["newreno", clause]["verdict"] == "fail"
    assert "allowed 4000, seen 10000 bytes" in cells["newreno", "initial-window"]["evidence"]
    assert "RFC 9438" in cells["cubic", "loss-reduction"]["evidence"]


def test_the_manual_has_todays_table(conformance):
    cells, _, page = conformance
    manual = (ROOT / "doc" / "validation.rst").read_text()
    if re.search(r"ns-3 (3\.\d+)", manual)[0] not in page:
        pytest.skip("the manual's table is for another release of ns-3")
    rows = re.findall(r"^``([a-z-]+)`` +(?:MUST|SHOULD) +(.*)$", manual, re.MULTILINE)
    assert {clause for clause, _ in rows} == {clause for (_, clause), cell in cells.items()
                                              if cell["verdict"] == "fail"}
    assert [cell["verdict"] for (tcp, _), cell in cells.items()
            if tcp == "rfc5681"].count("pass") == int(re.search(r"passes (\d+) clauses", manual)[1])
    for clause, verdicts in rows:
        assert verdicts.replace("*", "").split() == [
            cells[tcp, clause]["verdict"] for tcp in ("rfc5681", "newreno", "linuxreno", "cubic")]


def capture(path, first_flight, resent_at=()):
    """A handshake, so many segments of 1000 bytes, and their ACK, as raw IPv4 at the sender."""
    def record(time, outward, sequence, ack, flags, size=0):
        options = struct.pack("!BBH", 2, 4, 1000) if flags & 2 else b""
        ends = [(bytes([192, 0, 2, 1]), 4000), (bytes([192, 0, 2, 2]), 80)]
        (source, port), (target, to_port) = ends if outward else ends[::-1]
        tcp = struct.pack("!HHIIBBHI", port, to_port, sequence, ack, 80 + 4 * len(options), flags,
                          60000, 0) + options + bytes(size)
        ip = struct.pack("!BBHIBBH", 0x45, 0, 20 + len(tcp), 0, 64, 6, 0) + source + target
        packet = ip + tcp
        return struct.pack("<IIII", *divmod(time, 10**6), len(packet), len(packet)) + packet

    path.write_bytes(b"".join([
        struct.pack("<IHHIIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 101),
        record(0, True, 0, 0, 2), record(50_000, False, 0, 1, 18), record(50_010, True, 1, 1, 16),
        *(record(50_020 + n, True, 1 + 1000 * n, 1, 16, 1000) for n in range(first_flight)),
        *(record(time, True, 1, 1, 16, 1000) for time in resent_at),
        record(max(resent_at, default=0) + 100_000, False, 1, 1 + 1000 * first_flight, 16)]))
    return path


@pytest.fixture
def auditor(lab):
    if not (lab.bin / "tcp-rfc5681-audit").exists():
        pytest.skip("tcp-rfc5681-audit was not built")


def test_audit_marks_a_failure_and_keeps_the_files_name_as_text(lab, auditor, tmp_path):
    lab("audit", capture(tmp_path / "<b>$x$.pcap", 6), "--out", tmp_path / "out")
    page = (tmp_path / "out" / "report.html").read_text()
    assert "&lt;b&gt;$x$.pcap" in page and "<b>" not in page
    # The fifth segment, after three frames of handshake, is one too many.
    assert re.search(r"<td>1</td><td>initial-window</td><td>MUST</td><td>Frame 8: ", page)
    assert "<!-- failure -->" in (tmp_path / "out" / "figures" / "flow-1.svg").read_text()


def test_audit_marks_a_failure_of_the_modern_standard(lab, auditor, tmp_path):
    """The timer expires once a second, and never backs off."""
    file = capture(tmp_path / "a.pcap", 1, range(1_050_000, 5_000_000, 10**6))
    lab("audit --standard modern --at sender", file, "--out", tmp_path / "out")
    assert "<td>timer-backoff</td><td>MUST</td><td>Frame" in (
        tmp_path / "out" / "report.html").read_text()


def test_audit_refuses_what_is_no_capture(lab, auditor, tmp_path):
    (tmp_path / "notes.txt").write_text("no packets here, only text")
    assert "notes.txt" in lab("audit notes.txt --out out", status=2, cwd=tmp_path).stderr
    assert not (tmp_path / "out").exists()


def test_tahoes_cut_is_one_event_and_a_clean_run_has_none(lab, tmp_path):
    def causes(options):
        lab(f"explain --tcp tahoe {options} --overwrite --out", tmp_path)
        return [row["cause"] for row in lab.rows(tmp_path / "events.csv")
                if row["cause"] not in ("handshake", "slow-start", "avoidance")]

    assert (causes("--drop 14"), causes("--clean")) == (["fast-retransmit"], [])
