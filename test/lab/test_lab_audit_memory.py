# SPDX-License-Identifier: GPL-2.0-only
"""`audit` of a capture with very many flows."""

import os
import struct
import subprocess

import pytest


def connection(number, segments):
    """A handshake, one flight of segments of 1000 bytes, and a reset. Only headers are kept."""
    client, server = struct.pack("!I", 0x0A000000 + number), bytes([192, 0, 2, 1])
    end = 1 + 1000 * segments
    for time, outward, sequence, ack, flags, size in (
            (0, True, 0, 0, 2, 0), (500, False, 0, 1, 18, 0), (501, True, 1, 1, 16, 0),
            *((502 + n, True, 1 + 1000 * n, 1, 16, 1000) for n in range(segments)),
            (998, False, 1, end, 16, 0), (999, True, end, 1, 4, 0)):
        ports, ends = ((4000, 80), client + server) if outward else ((80, 4000), server + client)
        yield (struct.pack("<IIII", *divmod(1000 * number + time, 10**6), 40, 40 + size)
               + struct.pack("!BBHIBBH", 0x45, 0, 40 + size, 0, 64, 6, 0) + ends
               + struct.pack("!HHIIBBHI", *ports, sequence, ack, 80, flags, 60000, 0))


@pytest.mark.parametrize("flows", [12_000, pytest.param(100_000, marks=pytest.mark.slow)])
def test_many_flows_take_under_300_mb_and_the_one_that_fails_comes_first(lab, tmp_path, flows):
    with open(tmp_path / "many.pcap", "wb") as file:
        file.write(struct.pack("<IHHIIII", 0xA1B2C3D4, 2, 4, 0, 0, 40, 101))
        for number in range(1, flows + 1):
            # RFC 5681 allows four segments of this size at first.
            file.writelines(connection(number, 6 if number == 9000 else 1))
    with subprocess.Popen([lab.launcher, "audit", "many.pcap", "--out", "out"],
                          cwd=tmp_path) as process:
        _, status, usage = os.wait4(process.pid, 0)
    print(usage.ru_maxrss, "KiB")
    assert status == 0 and usage.ru_maxrss * 1024 < 300e6
    rows = lab.rows(tmp_path / "out" / "flows.csv")
    assert len(rows) == flows and rows[0]["sender"] == "10.0.35.40:4000"
    assert [row["broken"] for row in rows[:2]] == ["initial-window", ""]
    assert (tmp_path / "out" / "figures" / "flow-9000.svg").exists()
    (tmp_path / "out" / "findings.json").unlink()
