# SPDX-License-Identifier: GPL-2.0-only
"""Builds, reads and writes captures for the auditor's tests, and runs the command on them."""

import functools
import gzip
import json
import os
import socket
import struct
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).resolve().parents[2]
CAPTURES = ROOT / "test" / "captures"
PROGRAM = Path(os.environ.get("TCP_RFC5681_BUILD", ROOT / "build")) / "bin" / "tcp-rfc5681-audit"
FIN, SYN, RST, ACK, ECE, CWR = 1, 2, 4, 16, 64, 128
RAW = 101
A, B = "192.0.2.1", "192.0.2.2"


class Frame(NamedTuple):
    ns: int
    data: bytes  # as captured
    length: int  # on the wire


def ip_frame(ns, source, target, protocol, head, length, ident):
    """`head` is the captured start of an IP payload of `length` bytes."""
    if ":" in source:
        ends = b"".join(socket.inet_pton(socket.AF_INET6, end) for end in (source, target))
        ip = struct.pack("!IHBB", 6 << 28, length, protocol, 64) + ends
    else:
        ip = struct.pack("!BBHHHBBH", 0x45, 0, 20 + length, ident & 0xFFFF, 0, 64, protocol, 0)
        ip += socket.inet_aton(source) + socket.inet_aton(target)
    return Frame(ns, ip + head, len(ip) + length)


def tcp_header(ports, seq, ack, flags, window, options=b""):
    numbers = (seq % 2**32, ack % 2**32, (5 + len(options) // 4) << 4, flags, window)
    return struct.pack("!HHIIBBH4x", *ports, *numbers) + options


@functools.cache
def linux(name):
    """The IP packets of one of the Ethernet or raw IP captures in test/captures."""
    data = gzip.decompress((CAPTURES / f"{name}.pcap.gz").read_bytes())
    link = 0 if data[20] == RAW else 14
    frames, at = [], 24
    while at < len(data):
        seconds, micros, size, length = struct.unpack_from("<IIII", data, at)
        packet = data[at + 16 + link:at + 16 + size]
        frames.append(Frame(seconds * 10**9 + micros * 1000, packet, length - link))
        at += 16 + size
    return frames


def pcap(frames, link=RAW, order="<", nano=False, snap=262144):
    magic, tick = (0xA1B23C4D, 1) if nano else (0xA1B2C3D4, 1000)
    parts = [struct.pack(order + "IHHiIII", magic, 2, 4, 0, 0, snap, link)]
    for ns, data, length in frames:
        fields = (ns // 10**9, ns % 10**9 // tick, len(data[:snap]), length)
        parts += [struct.pack(order + "IIII", *fields), data[:snap]]
    return b"".join(parts)


def pcapng(frames, links=(RAW,), order="<", digits=6, drops=(), dropped=0):
    """The frames are on the last of the interfaces. `drops` maps the index of a frame to how many
    packets were dropped just before it, and `dropped` is the total that the file ends with."""

    def block(kind, body):
        body += bytes(-len(body) % 4)
        size = struct.pack(order + "I", len(body) + 12)
        return struct.pack(order + "I", kind) + size + body + size

    parts = [block(0x0A0D0D0A, struct.pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1))]
    for index, link in enumerate(links):
        body = struct.pack(order + "HHIHHB3xI", link, 0, 1000 + index, 9, 1, digits, 0)
        parts.append(block(1, body))
    parts.append(block(4, bytes(4)))  # names, which a reader must skip
    for index, (ns, data, length) in enumerate(frames):
        ticks = divmod(ns // 10 ** (9 - digits), 2**32)
        head = struct.pack(order + "5I", len(links) - 1, *ticks, len(data), length)
        option = struct.pack(order + "HHQI", 4, 8, drops[index], 0) if index in drops else b""
        parts.append(block(6, head + data + bytes(-len(data) % 4) + option))
    if dropped:
        parts.append(block(5, struct.pack(order + "3IHHQI", 0, 0, 0, 5, 8, dropped, 0)))
    return b"".join(parts)


def run(*arguments, stdin=b""):
    if not PROGRAM.exists():
        pytest.skip(f"{PROGRAM} is not built")
    command = [PROGRAM, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, timeout=60, check=False)


def audit_each(captures, *arguments):
    """The flows of each capture, which is given as bytes or as frames of raw IP."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, str(index)) for index in range(len(captures))]
        for path, capture in zip(paths, captures):
            path.write_bytes(capture if isinstance(capture, bytes) else pcap(capture, nano=True))
        result = run("--format", "json", *arguments, *paths)
    assert result.returncode in (0, 1), result.stderr
    flows = json.loads(result.stdout)["flows"]
    return [[flow for flow in flows if flow["file"] == str(path)] for path in paths]


def audit(capture, *arguments):
    return audit_each([capture], *arguments)[0]


def verdicts(flow):
    return {each["id"]: each["verdict"] for each in flow["clauses"] + flow["requirements"]}


def failed(*flows):
    return {name for flow in flows for name, verdict in verdicts(flow).items() if verdict == "fail"}


def finding(flow, name):
    return next(each for each in flow["clauses"] + flow["requirements"] if each["id"] == name)
