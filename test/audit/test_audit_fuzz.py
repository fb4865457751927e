# SPDX-License-Identifier: GPL-2.0-only
"""A short seeded run of the fuzzer. TCP_RFC5681_FUZZ_SECONDS=600 makes it a long one."""

import os
import shutil
import struct
import subprocess

import pytest
from audit_links import (TUNNELS, ether_type, fragmented, mpls, nested, nflog, tunnel, wifi, wrap)
from audit_model import Network
from audit_packets import CAPTURES, ROOT, linux, pcapng
from test_audit_clauses import SCENARIOS

LINKS = (lambda v6: b"", lambda v6: bytes(12) + b"\x81\0\0\2" + ether_type(v6),
         lambda v6: bytes(14) + ether_type(v6), lambda v6: ether_type(v6) + bytes(18),
         lambda v6: bytes([2, 0, 0, 0]), lambda v6: b"\0\x21")


def seed(frames, options, link):
    """`frames` have the link's header."""
    frames = list(frames)
    parts, last = [bytes([options, link])], frames[0].ns
    for ns, data, length in frames:
        step = min(round(max(ns - last, 0) ** (1 / 3)), 32767)
        parts += [struct.pack("!hHB", step, length, len(data[:255])), data[:255]]
        last = ns
    return b"".join(parts)


def headers(name, count):
    return [frame._replace(data=frame.data[:80]) for frame in linux(name)[:count]]


def seeds():
    for index, (clause, scenario) in enumerate(SCENARIOS.items()):
        network = Network(scenario, clause if index % 2 else None)
        frames = network.at_receiver if "ack-" in clause[:8] else network.at_sender
        yield seed(frames[:200], index % 32, 0)
    for index, path in enumerate(sorted(CAPTURES.glob("*.pcap.gz"))):
        link = index % len(LINKS)
        yield seed(wrap(headers(path.name.split(".")[0], 160), LINKS[link]), index % 32, link)
    few = headers("clean", 12)
    for name in TUNNELS:
        yield seed(fragmented(tunnel(few, name)), 8, 0)
    for link, frames in ((0, nested(few, 4)), (1, mpls(few)), (6, wifi(few, retries=1)),
                         (7, wifi(few, radiotap=True)), (8, nflog(few))):
        yield seed(frames, 8, link)
    for order in "<>":
        yield b"\x08\xff" + pcapng(few, links=(1, 101), order=order, drops={5: 1}, dropped=2)


@pytest.mark.skipif(not {"TCP_RFC5681_SLOW", "TCP_RFC5681_FUZZ_SECONDS"} & set(os.environ),
                    reason="needs TCP_RFC5681_SLOW=1")
def test_no_input_upsets_the_reader_the_decoders_or_the_tracker(tmp_path):
    compiler = shutil.which("clang++")
    if compiler is None:
        pytest.skip("clang++ is not installed")
    (tmp_path / "ns3").mkdir()
    for table in ("clauses", "requirement"):
        shutil.copy(ROOT / f"model/tcp-rfc5681-{table}.h", tmp_path / "ns3")
    seconds = os.environ.get("TCP_RFC5681_FUZZ_SECONDS")
    # One translation unit compiles several times faster than all of them apart.
    sources = [*sorted(ROOT.glob("model/audit/**/*.cc")),
               ROOT / "utils/audit/pcapng.cc", ROOT / "test/programs/tcp-rfc5681-audit-fuzz.cc"]
    (tmp_path / "all.cc").write_text("".join(f'#include "{source}"\n' for source in sources))
    subprocess.run([compiler, "-std=c++17", "-O1" if seconds else "-O0", "-gline-tables-only",
                    "-D_GLIBCXX_ASSERTIONS", "-fsanitize=fuzzer,address,undefined",
                    "-fno-sanitize-recover=all", "-I.", "all.cc", "-o", "fuzz"],
                   cwd=tmp_path, check=True)
    (tmp_path / "corpus").mkdir()
    for index, data in enumerate(seeds()):
        (tmp_path / "corpus" / str(index)).write_bytes(data)
    length = f"-max_total_time={seconds}" if seconds else "-runs=2000"
    result = subprocess.run(["./fuzz", "-seed=5681", "-timeout=20", "-max_len=6000", length,
                             "corpus"],
                            cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr[-4000:]
    assert "DONE" in result.stderr
    print(*result.stderr.splitlines()[-2:], sep="\n")
