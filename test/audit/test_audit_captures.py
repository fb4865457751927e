# SPDX-License-Identifier: GPL-2.0-only
"""Real TCPs: Linux with its expected verdicts, in every encoding."""

import csv
import gzip
import struct

import pytest
from audit_links import ether_type, fragmented, wrap
from audit_packets import (CAPTURES, A, B, Frame, audit, audit_each, failed, finding,
                           ip_frame, linux, pcap, pcapng, verdicts)

with open(CAPTURES / "truth.tsv", encoding="utf-8") as table:
    TRUTH = list(csv.DictReader(table, delimiter="\t"))
NAMES = sorted({row["file"] for row in TRUTH})


def outcome(flows):
    return [(flow["sender"], flow["receiver"], verdicts(flow)) for flow in flows]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("at", ["inferred", "side"])
def test_linux_gets_the_expected_verdicts_and_no_other_failure(name, at):
    capture = (CAPTURES / f"{name}.pcap.gz").read_bytes()
    rows = [row for row in TRUTH if row["file"] == name]
    for sender, side in {(row["data_sender"], row["capture_side"]) for row in rows}:
        flows = audit(capture, *(["--at", side] if at == "side" else []))
        (flow,) = [f for f in flows if f["sender"].rpartition(":")[0].strip("[]") == sender]
        expected = {r["clause"]: r["expected"] for r in rows if r["data_sender"] == sender}
        assert {clause: verdicts(flow)[clause] for clause in expected} == expected
        assert failed(flow) <= set(expected)
        assert flow["vantage"] == side


@pytest.mark.parametrize("name, clause, rfc", [
    ("iw10", "initial-window", "RFC 6928"),
    ("delayed-ack-slow-start", "slow-start-increase", "RFC 3465"),
    ("cubic-one-drop", "loss-reduction", "RFC 9438"),
    ("cubic-fast-growth", "avoidance-increase", "RFC 9438"),
    ("ack-late-receiver", "ack-delay", None)])
def test_a_departure_names_the_rfc_that_permits_it(name, clause, rfc):
    (flow,) = audit(linux(name))
    assert finding(flow, clause)["evidence"][0]["permitted_by"] == rfc


def with_other_traffic(frames):
    for frame in frames:
        yield frame
        yield ip_frame(frame.ns, A, B, 17, bytes(8), 8, 1)
        yield Frame(frame.ns, b"\x45\x00", 2)


def shifted(frames, by):
    """Adds to every sequence number, so that the numbers wrap."""
    for ns, data, length in frames:
        packet, tcp = bytearray(data), 40 if data[0] >> 4 == 6 else 20
        places, at = [tcp + 4, tcp + 8], tcp + 20
        while at < tcp + 4 * (packet[tcp + 12] >> 4):
            size = 1 if packet[at] < 2 else packet[at + 1]
            places += range(at + 2, at + size, 4) if packet[at] == 5 else []
            at += size
        for place in places:
            (number,) = struct.unpack_from("!I", packet, place)
            struct.pack_into("!I", packet, place, (number + by) % 2**32)
        yield Frame(ns, bytes(packet), length)


def wrapped_numbers(frames):
    (first,) = struct.unpack_from("!I", frames[0].data, 44 if frames[0].data[0] >> 4 == 6 else 24)
    return shifted(frames, -first - 50_000)


def doubled(frames):
    return [copy for frame in frames for copy in (frame, frame._replace(ns=frame.ns + 2000))]


def clock_set_back(frames):
    return frames[:30] + [frame._replace(ns=frame.ns - 3600 * 10**9) for frame in frames[30:]]


def clock_set_from_1970(frames):
    return [ip_frame(0, A, B, 17, bytes(8), 8, 1), *frames]


def one_time_wrong(frames):
    return frames[:30] + [frames[30]._replace(ns=frames[30].ns - 5 * 10**9)] + frames[31:]


ENCODINGS = {
    "big-endian": lambda f: pcap(f, order=">"),
    "nanoseconds": lambda f: pcap(f, order=">", nano=True),
    "pcap of version 2.3": lambda f: pcap(f)[:6] + b"\3\0" + pcap(f)[8:],
    "pcapng": pcapng,
    "pcapng big-endian nanoseconds": lambda f: pcapng(f, order=">", digits=9),
    "pcapng with unlike interfaces": lambda f: pcapng(f, links=(1, 101)),
    "pcapng gzip": lambda f: gzip.compress(pcapng(f)),
    "padded Ethernet": lambda f: pcap(wrap(f, lambda v6: bytes(12) + ether_type(v6), 80), 1),
    "two VLAN tags": lambda f: pcap(
        wrap(f, lambda v6: bytes(12) + b"\x88\xa8\0\1\x81\0\0\2" + ether_type(v6)), 1),
    "cooked": lambda f: pcap(wrap(f, lambda v6: bytes(14) + ether_type(v6)), 113),
    "cooked v2": lambda f: pcap(wrap(f, lambda v6: ether_type(v6) + bytes(18)), 276),
    "NULL": lambda f: pcap(wrap(f, lambda v6: struct.pack("<I", 30 if v6 else 2)), 0),
    "LOOP": lambda f: pcap(wrap(f, lambda v6: struct.pack(">I", 24 if v6 else 2)), 108),
    "PPP": lambda f: pcap(wrap(f, lambda v6: b"\0\x57" if v6 else b"\0\x21"), 9),
    "headers only": lambda f: pcap(f, snap=80),
    "other traffic": lambda f: pcap(with_other_traffic(f)),
    "sequence wrap": lambda f: pcap(wrapped_numbers(f)),
    "fragments": lambda f: pcap(fragmented(f)),
    "recorded twice": lambda f: pcap(doubled(f)),
    "clock set back": lambda f: pcap(clock_set_back(f)),
    "clock set from 1970": lambda f: pcap(clock_set_from_1970(f)),
    "one time wrong": lambda f: pcap(one_time_wrong(f)),
}


@pytest.fixture(name="originals", scope="module")
def audit_originals():
    return audit_each([linux(name) for name in NAMES])


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_verdicts_do_not_depend_on_how_it_was_saved(encoding, originals):
    saved = audit_each([ENCODINGS[encoding](linux(name)) for name in NAMES])
    for name, flows, plain in zip(NAMES, saved, originals):
        assert outcome(flows) == outcome(plain), name


@pytest.mark.parametrize("name", ["iw10", "one-drop"])
def test_reused_ports_are_a_new_connection(name):
    frames = linux(name)
    later = [frame._replace(ns=frame.ns + 10**10) for frame in frames]
    for first, second in ((frames, later), (frames[:-9], list(shifted(later, 12345)))):
        assert outcome(audit(first + second))[1:] == outcome(audit(frames))


@pytest.mark.parametrize("name", NAMES)
def test_missing_packets_or_options_bring_no_new_failure(name):
    frames = linux(name)
    known = failed(*audit(frames))
    parts = [pcap(frames, snap=snap) for snap in (40, 54, 60)]
    for cut in range(2, len(frames), max(7, len(frames) // 12)):
        parts += [frames[cut:], frames[:cut] + frames[cut + 25:]]
    # Without what follows a recovery, its excess can only be put down to its rate.
    known |= {"recovery-rate"} if "cubic" in name else set()
    assert [failed(*flows) - known for flows in audit_each(parts)] == [set()] * len(parts)


def test_one_direction_alone_is_not_judged():
    (flow,) = audit([f for f in linux("iw10") if f.data[15] == 1], "--at", "sender")
    assert set(verdicts(flow).values()) == {"not-observable"}
