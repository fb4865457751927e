# SPDX-License-Identifier: GPL-2.0-only
"""The lab delivers the packets that a plain script with devices and IP does, to the nanosecond."""

import struct
import subprocess
from pathlib import Path

import pytest

from tcp_rfc5681_lab.experiments.comparison import Comparison

# A flow's two routers, the microseconds of its sender's own link, and those of its start. They are
# chosen so that simultaneous events, whose order is nobody's promise, come in the same order.
ONE_LINK = [(0, 1, 7001, 0), (0, 1, 13003, 100_007), (1, 0, 9013, 300_013)]
PARKING_LOT = [(0, 3, 6007, 0), (0, 1, 7013, 50_021), (1, 2, 9029, 100_043), (2, 3, 11047, 150_061)]
SOCKET = "ns3::TcpRfc5681Socket"
TCPS = {
    "sack": {f"{SOCKET}::Recovery": "Sack"},
    "linux": {f"{SOCKET}::Preset": "Linux"},
    "cubic": {"ns3::TcpL4Protocol::SocketType": "ns3::TcpCubic"},
}
QUEUES = {
    "droptail": ("", {}),
    "codel": ("CoDel", {"MinBytes": 1502}),
    "fqcodel": ("FqCoDel", {}),
    "pie": ("Pie", {"MeanPktSize": 1502}),
    "red": ("Red", {"MeanPktSize": 1502, "MinTh": 3, "MaxTh": 9, "LInterm": 10,
                    "LinkBandwidth": "2Mbps", "LinkDelay": "10ms", "UseHardDrop": "false"}),
}


def arrivals(path):
    """The time, the length and the headers of each packet that reached the host."""
    data, place, packets = path.read_bytes(), 24, []
    assert data[:4] == struct.pack("<I", 0xA1B23C4D)
    while place < len(data):
        seconds, nanoseconds, kept, size = struct.unpack_from("<IIII", data, place)
        packets.append((seconds, nanoseconds, size, data[place + 16:place + 16 + min(kept, 82)]))
        place += 16 + kept
    to_receiver = "receiver" in path.name
    return [each for each in packets if (each[3][24:26] == struct.pack(">H", 5000)) == to_receiver]


@pytest.mark.parametrize("tcp, aqm, limit, ecn, flows", [
    *((tcp, aqm, "18p", False, flows) for tcp in ("sack", "cubic")
      for aqm in ("droptail", "codel") for flows in (ONE_LINK, PARKING_LOT)),
    ("linux", "droptail", "5p", False, ONE_LINK),
    ("linux", "fqcodel", "18p", True, PARKING_LOT),
    ("cubic", "fqcodel", "18p", True, ONE_LINK),
    ("sack", "pie", "18p", False, ONE_LINK),
    ("sack", "red", "18p", True, ONE_LINK),
    ("sack", "fifo", "20000B", False, ONE_LINK),
], ids=lambda value: f"{len(value)} flows" if isinstance(value, list) else None)
def test_the_lab_and_a_plain_script_deliver_the_same(lab, tmp_path, tcp, aqm, limit, ecn, flows):
    hops = max(max(flow[:2]) for flow in flows)
    disc, attributes = QUEUES.get(aqm, ("Fifo", {}))
    run, = Comparison(lab.settings(
        tcp=tcp, seeds=1, duration="5s", jitter=0, pcap="on", buffer="400kB", queue=limit,
        aqm=":".join([aqm, *(f"{key}={value}" for key, value in attributes.items())]),
        ecn="on" if ecn else "off", access_rate="17Mbps", phase_delay="off",
        link=[{"from": f"r{n}", "to": f"r{n + 1}", "rate": "2Mbps", "delay": "5ms"}
              for n in range(hops)],
        flow=[{"from": f"r{a}", "to": f"r{b}", "start": f"{start}us",
               "rtt": f"{2 * (own + 5000 * abs(b - a))}us"} for a, b, own, start in flows],
    )).runs.values()

    defaults = {**TCPS[tcp], "ns3::TcpSocket::SegmentSize": 1448,
                "ns3::TcpSocket::SndBufSize": 400_000, "ns3::TcpSocket::RcvBufSize": 400_000,
                "ns3::CoDelQueueDisc::MinBytes": 1502,
                **{f"ns3::{disc}QueueDisc::{key}": value for key, value in attributes.items()}}
    if ecn:
        defaults |= {"ns3::TcpSocketBase::UseEcn": "On", f"ns3::{disc}QueueDisc::UseEcn": "true"}
    script = [Path(lab.simulator).with_name("tcp-rfc5681-oracle"), f"--stock={int(tcp == 'cubic')}",
              f"--hops={hops}", f"--limit={limit}", "--duration=5s",
              "--flows=" + ",".join(f"{a},{b},{own}us,{start}us" for a, b, own, start in flows),
              *[f"--disc=ns3::{disc}QueueDisc"] * bool(disc),
              *(f"--{key}={value}" for key, value in defaults.items())]
    printed = ""
    for name, command in ("lab", [lab.simulator, "."]), ("script", script):
        (tmp_path / name).mkdir()
        printed += subprocess.run(
            command, input=run.text(), cwd=tmp_path / name, text=True, check=True,
            stdout=subprocess.PIPE,
            env={"NS_ATTRIBUTE_DEFAULT": "ns3::PcapFileWrapper::NanosecMode=true"}).stdout

    # The queue must have had to act, or the comparison would say little.
    assert f"link\t0\t{'marks' if ecn else 'drops'}\t0\n" not in printed
    captures = sorted((tmp_path / "script").iterdir())
    assert len(captures) == 2 * len(flows)
    for path in captures:
        expected = arrivals(path)
        assert len(expected) > 20
        assert arrivals(tmp_path / "lab" / path.name) == expected, path.name
