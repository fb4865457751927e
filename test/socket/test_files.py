# SPDX-License-Identifier: GPL-2.0-only
"""The packets and traces that a run leaves, as other tools read them."""

import csv
import subprocess

import pytest


def tshark(path, where):
    command = ["tshark", "-n", "-r", path, "-o", "tcp.check_checksum:TRUE", "-Y", where]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


@pytest.mark.parametrize("options", [
    ["--set=Recovery:Sack,UseEcn:On"],
    ["--set=Timestamp:false,SegmentSize:999", "--ipv6"],
])
def test_tshark_finds_every_packet_well_formed(transfer, tmp_path, options):
    transfer("--ChecksumEnabled=1", "--files=t", *options)
    capture = tmp_path / "t-0-1.pcap"
    assert len(tshark(capture, "tcp.checksum.status == 1")) > 200
    assert len(tshark(capture, "tcp.options.sack_le")) > 3
    assert tshark(capture, "tcp && (_ws.malformed || tcp.checksum.status != 1 || "
                           "_ws.expert.severity == error || tcp.option.len.invalid)") == []


def test_packets_print_and_pass_the_metadata_checks(transfer, tmp_path):
    transfer("--checkMetadata", "--files=t", "--set=Recovery:Sack")
    trace = (tmp_path / "t.tr").read_text()
    assert "ns3::TcpHeader (49153 > 80 [SYN] Seq=0 Ack=0 Win=65535 ns3::TcpOptionMSS" in trace
    assert "ns3::TcpOptionSack(" in trace
    assert all("ns3::TcpHeader" in line for line in trace.splitlines() if "protocol 6 " in line)


@pytest.mark.parametrize("options, socket, first_cwnd", [
    ([], "ns3::TcpRfc5681Socket", 4 * 536),
    (["--ipv6"], "ns3::TcpRfc5681Socket", 4 * 536),
    (["--install=0"], "ns3::TcpSocketBase", 10 * 536),
])
def test_the_csv_has_every_connection_from_its_first_packet(transfer, tmp_path, options, socket,
                                                            first_cwnd):
    transfer("--files=t", *options)
    ends = {}
    for row in csv.DictReader((tmp_path / "t.csv").open()):
        assert (row["schema"], row["socket"]) == ("1", socket)
        ends.setdefault((row["local"], row["remote"]), []).append(row)
    assert len(ends) == 4 and all((remote, local) in ends for local, remote in ends)
    starts = [float(rows[0]["time_s"]) for rows in ends.values() if rows[0]["node"] == "0"]
    assert starts == [3, 30]
    for rows in ends.values():
        assert rows[0]["event"] == "open"
        assert next(int(row["cwnd"]) for row in rows if row["cwnd"] != "0") == first_cwnd
    causes = {(row["cause"], row["clause"]) for rows in ends.values() for row in rows}
    assert (("fast-retransmit", "loss-reduction") in causes) == (socket != "ns3::TcpSocketBase")


def test_a_sampled_trace_has_its_last_interval(transfer, tmp_path):
    # The run ends in the middle of an interval, and the sockets close in the same one.
    transfer("--files=t", "--interval=25s", "--stop=40s")
    samples = [row for row in csv.DictReader((tmp_path / "t.csv").open())
               if row["event"] == "sample" and row["node"] == "0"]
    assert {row["local"]: row["delivered"] for row in samples} == {
        "192.0.2.1:49153": "100001", "192.0.2.1:49154": "100001"}
    assert 30 < float(samples[-1]["time_s"]) <= 40
