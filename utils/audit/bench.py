#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Compares tcp-rfc5681-audit with `tcptrace -n -l -r` on a generated capture.

Prints the ratio of their CPU times on one flow and on many, and the auditor's peak memory with ten
times the packets. It then measures the memory for each unanswered SYN, and what the audit helper
needs for each closed connection. Exits 1 if a figure misses its target.
"""

import argparse
import os
import shutil
import struct
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Iterator
from pathlib import Path

CONNECTIONS = 20
SMSS = 1448
ROUND_TRIP_US = 50_000
SYN, ACK = 2, 16
NOPS = bytes([1, 1])
FILE_HEADER = struct.pack(">IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 128, 1)
# Record header, Ethernet, IPv4 and TCP.
HEADERS = struct.Struct(">IIII12xHBxHHHBBxxIIHHIIBBH4x")


class Connection:
    """A Reno sender as seen beside it, which loses a segment whenever its window reaches 40."""

    def __init__(self, index: int) -> None:
        self.index = index
        self.now = index * 1000
        self.idents = [0, 0]
        self.stamps = [0, 0]

    def packet(self, side: int, seq: int, ack: int, size: int, flags: int, extra: bytes) -> bytes:
        """One record. Side 0 is the sender."""
        self.now += 5
        self.idents[side] = (self.idents[side] + 1) % 2**16
        self.stamps[side] = self.now // 1000 + 1
        stamps = struct.pack(">BBII", 8, 10, self.stamps[side], self.stamps[1 - side])
        options = NOPS + stamps + extra
        ends = [(0xC0000201, 10_000 + self.index), (0xC0000202, 80)]
        source, target = ends[side], ends[1 - side]
        captured = 54 + len(options)
        return HEADERS.pack(
            *divmod(self.now, 10**6), captured, captured + size, 0x0800,
            0x45, captured - 14 + size, self.idents[side], 0x4000, 64, 6, source[0], target[0],
            source[1], target[1], seq % 2**32, ack % 2**32, (5 + len(options) // 4) << 4, flags,
            65535) + options

    def data(self, segment: int) -> bytes:
        """The segment with this number, from 0."""
        return self.packet(0, 1 + segment * SMSS, 1, SMSS, ACK, b"")

    def ack(self, segments: int, sacked: int = 0) -> bytes:
        """An ACK of so many segments, and a SACK of `sacked` more after a hole of one."""
        edges = [(1 + n * SMSS) % 2**32 for n in (segments + 1, segments + 1 + sacked)]
        block = NOPS + struct.pack(">BBII", 5, 10, *edges) if sacked else b""
        return self.packet(1, 1, 1 + segments * SMSS, 0, ACK, block)

    def rounds(self) -> Iterator[list[bytes]]:
        """The records of each round trip, without end."""
        offer = struct.pack(">BBH", 2, 4, 1460) + NOPS + bytes([4, 2, 1, 3, 3, 4])
        yield [self.packet(0, 0, 0, 0, SYN, offer)]
        self.now += ROUND_TRIP_US
        una, high, cwnd = 0, 3, 3
        yield [self.packet(1, 0, 1, 0, SYN | ACK, offer), *map(self.data, range(high))]
        while True:
            self.now += ROUND_TRIP_US - self.now % ROUND_TRIP_US + self.index * 1000
            records = []
            if cwnd == 40:
                for sacked in range(1, cwnd):
                    records.append(self.ack(una, sacked))
                    records += [self.data(una)] if sacked == 3 else []
                self.now += ROUND_TRIP_US
                una, high, cwnd = high, high + 20, 20
                records += [self.ack(una), *map(self.data, range(una, high))]
            else:
                cwnd += 1
                for una in range(una + 1, high + 1):
                    records += [self.ack(una), *map(self.data, range(high, una + cwnd))]
                    high = una + cwnd
            yield records


def write_capture(path: Path, packets: int, connections: int) -> None:
    """Writes whole round trips of each connection in turn, until there are enough packets."""
    turns = deque(Connection(index).rounds() for index in range(connections))
    with path.open("wb") as capture:
        capture.write(FILE_HEADER)
        while packets > 0:
            records = next(turns[0])
            turns.rotate(-1)
            capture.writelines(records)
            packets -= len(records)


def measure(command: list[str]) -> tuple[float, int]:
    """CPU seconds and peak resident KiB."""
    # A child's own peak would include this interpreter's, so a small program starts it.
    timed = ["/usr/bin/time", "-f", "%U %S %M", *command]
    result = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    if result.returncode != 0:
        sys.exit(f"{command[0]} ended with {result.returncode}: {result.stderr.decode()[-500:]}")
    user, system, peak = result.stderr.split()[-3:]
    return float(user) + float(system), int(peak)


def syn_cost(auditor: str, path: Path) -> float:
    """The bytes that the command keeps for each SYN that is never answered."""
    peaks = []
    for count in (1000, 51_000):
        with path.open("wb") as capture:
            capture.write(FILE_HEADER)
            capture.writelines(Connection(index).packet(0, 0, 0, 0, SYN, b"")
                               for index in range(count))
        peaks.append(measure([auditor, str(path)])[1])
    return (peaks[1] - peaks[0]) * 1024 / 50_000


def closed_cost(program: str, mode: str) -> float:
    """The bytes that the helper adds for each connection that has closed."""
    added = [measure([program, str(count), mode])[1] - measure([program, str(count), "plain"])[1]
             for count in (1000, 11_000)]
    return (added[1] - added[0]) * 1024 / 10_000


def main() -> int:
    """Runs the comparison."""
    build = Path(os.environ.get("TCP_RFC5681_BUILD", Path(__file__).parents[2] / "build"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--auditor", default=str(build / "bin" / "tcp-rfc5681-audit"))
    parser.add_argument("--packets", type=int, default=1_000_000)
    arguments = parser.parse_args()
    if arguments.packets < 100_000:
        parser.error("--packets must be 100000 or more, or the times are too short to compare")
    closer = str(build / "bin" / "tcp-rfc5681-audit-closed")
    for program in (arguments.auditor, closer, "tcptrace", "/usr/bin/time"):
        if shutil.which(program) is None:
            parser.error(f"{program} is not there")

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "bulk.pcap")
        auditor = [arguments.auditor, str(path)]
        print(f"{arguments.packets} packets, best CPU time of 5 runs")
        ratios = []
        for connections in (1, CONNECTIONS):
            write_capture(path, arguments.packets, connections)
            runs = [(measure(auditor), measure(["tcptrace", "-n", "-l", "-r", str(path)]))
                    for _ in range(5)]
            (seconds, peak), (rival_seconds, _) = (min(column) for column in zip(*runs))
            ratios.append(seconds / rival_seconds)
            print(f"  flows: {connections}; {seconds:.2f} s, tcptrace {rival_seconds:.2f} s: "
                  f"{ratios[-1]:.2f} (target: 1 or less)")
        write_capture(path, 10 * arguments.packets, CONNECTIONS)
        _, long_peak = measure(auditor)
        per_syn = syn_cost(arguments.auditor, path)
    per_closed, per_reported = (closed_cost(closer, mode) for mode in ("audit", "report"))
    print(f"memory at ten times the packets: {long_peak / 1024:.1f} MiB, "
          f"{long_peak / peak:.2f} times (target: the same)")
    print(f"memory for each unanswered SYN: {per_syn:.0f} bytes (target: 2000 or less)")
    print(f"the helper's memory for each closed connection: {per_closed:.0f} bytes "
          f"(target: 2000 or less), and with GetReport() {per_reported:.0f} (target: 3000 or less)")
    return int(max(ratios) > 1 or long_peak > 1.1 * peak or max(per_syn, per_closed) > 2000
               or per_reported > 3000)


if __name__ == "__main__":
    sys.exit(main())
