# SPDX-License-Identifier: GPL-2.0-only
"""Wraps frames of raw IP in link headers and tunnels, each written from its specification."""

import itertools
import struct

from audit_packets import Frame, ip_frame

ETHERNET, WIFI, RADIOTAP, NFLOG = 1, 105, 127, 239
OUTER = ("198.51.100.1", "198.51.100.2")
OUTER_V6 = ("2001:db8:f::1", "2001:db8:f::2")
SNAP = b"\xaa\xaa\x03\0\0\0"


def wrap(frames, header, padded=0):
    """`header` makes the link's header from whether the packet is IPv6."""
    wrapped = []
    for ns, data, length in frames:
        head = header(data[0] >> 4 == 6)
        padding = b"\xee" * max(0, padded - len(head) - length)
        wrapped.append(Frame(ns, head + data + padding, len(head) + length + len(padding)))
    return wrapped


def ether_type(v6):
    return b"\x86\xdd" if v6 else b"\x08\x00"


def ethernet(v6):
    return b"\2" * 12 + ether_type(v6)


def fragmented(frames):
    """Cuts long IPv4 packets in two, the last part first."""
    for ns, data, length in frames:
        if length < 1000 or data[0] >> 4 == 6:
            yield Frame(ns, data, length)
            continue
        for size, field, body in ((length - 800, 100, b""), (820, 0x2000, data[20:])):
            head = data[:2] + struct.pack("!H", size) + data[4:6] + struct.pack("!H", field)
            yield Frame(ns, head + data[8:20] + body, size)


def udp(port):
    return struct.pack("!4H", 50000, port, 0, 0)


# The outer protocol, and what stands between the outer IP header and the inner one.
TUNNELS = {
    "IP in IP": (None, lambda v6: b""),
    "GRE": (47, lambda v6: b"\0\0" + ether_type(v6)),
    "GRE with every field": (47, lambda v6: b"\xb0\0" + ether_type(v6) + bytes(12)),
    "GRE with Ethernet": (47, lambda v6: b"\x20\0\x65\x58" + bytes(4) + ethernet(v6)),
    "ERSPAN I": (47, lambda v6: b"\0\0\x88\xbe" + ethernet(v6)),
    "ERSPAN II": (47, lambda v6: b"\x10\0\x88\xbe" + bytes(4) + b"\x10" + bytes(7) + ethernet(v6)),
    "ERSPAN III": (47,
                   lambda v6: b"\x10\0\x22\xeb" + bytes(4) + b"\x20" + bytes(11) + ethernet(v6)),
    "VXLAN": (17, lambda v6: udp(4789) + b"\x08" + bytes(7) + ethernet(v6)),
    "GTP-U": (17, lambda v6: udp(2152) + b"\x30\xff" + bytes(6)),
    "GTP-U with an extension": (17,
                                lambda v6: udp(2152) + b"\x34\xff" + bytes(9) + b"\x85\1\0\0\0"),
    "MPLS in UDP": (17, lambda v6: udp(6635) + b"\0\1\1\x40"),
}


def tunnel(frames, name, ends=OUTER):
    protocol, header = TUNNELS[name]
    for ident, (ns, data, length) in enumerate(frames):
        v6 = data[0] >> 4 == 6
        head = header(v6)
        yield ip_frame(ns, *ends, protocol or (41 if v6 else 4), head + data, len(head) + length,
                       ident)


def nested(frames, depth):
    for name in itertools.islice(itertools.cycle(("GTP-U", "VXLAN", "GRE", "IP in IP")), depth):
        frames = list(tunnel(frames, name))
    return frames


def mpls(frames):
    return wrap(frames, lambda v6: b"\2" * 12 + b"\x88\x47" + b"\0\1\0\x40" + b"\0\2\1\x40")


def pseudowire(frames):
    return wrap(frames, lambda v6: b"\2" * 12 + b"\x88\x47\0\2\1\x40" + bytes(4) + ethernet(v6))


def bare_pseudowire(frames):
    """It has no control word, and its first address begins with zero as one would."""
    return wrap(frames, lambda v6: b"\2" * 12 + b"\x88\x47\0\2\1\x40\0" + ethernet(v6)[1:])


def nflog(frames, order="<"):
    for ns, data, length in frames:
        head = b"\2\0\0\0" + struct.pack(order + "HH", 5, 10) + bytes(4)
        head += struct.pack(order + "HH", 4 + length, 9)
        yield Frame(ns, head + data, len(head) + length)


def wifi(frames, radiotap=False, retries=0, protected=False):
    """QoS data frames, each followed by an ACK frame. Every third is also sent again."""
    tap = struct.pack("<HHIQB", 0, 17, 3, 0, 0) if radiotap else b""
    for number, (ns, data, length) in enumerate(frames):
        for attempt in range(1 + retries * (number % 3 == 0)):
            flags = 1 | 8 * (attempt > 0) | 64 * protected
            head = tap + bytes([0x88, flags, 0, 0]) + b"\2" * 18
            head += struct.pack("<HH", number % 4096 << 4, 0) + SNAP + ether_type(data[0] >> 4 == 6)
            yield Frame(ns + attempt, head + data, len(head) + length)
        yield Frame(ns + retries, tap + b"\xd4" + bytes(9), len(tap) + 10)
