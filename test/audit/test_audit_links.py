# SPDX-License-Identifier: GPL-2.0-only
"""Link types and tunnels: the same TCP gets the same verdicts, and skipped frames are counted."""

import json
from xml.etree import ElementTree

import pytest
from audit_links import (ETHERNET, NFLOG, OUTER_V6, RADIOTAP, TUNNELS, WIFI, bare_pseudowire,
                         fragmented, mpls, nested, nflog, pseudowire, tunnel, wifi)
from audit_packets import (ACK, SYN, A, B, audit, audit_each, failed, ip_frame, linux, pcap, run,
                           tcp_header, verdicts)

NAMES = ("iw10", "three-drops-sack", "ipv6-idle-restart", "ack-late-receiver")
ENCODINGS = {
    **{name: lambda f, name=name: pcap(tunnel(f, name)) for name in TUNNELS},
    "a tunnel over IPv6": lambda f: pcap(tunnel(f, "GRE", OUTER_V6)),
    "a fragmented tunnel": lambda f: pcap(fragmented(tunnel(f, "GTP-U"))),
    "fragments in a fragmented tunnel": lambda f: pcap(fragmented(nested(fragmented(f), 6))),
    "eight tunnels": lambda f: pcap(nested(f, 8)),
    "MPLS": lambda f: pcap(mpls(f), ETHERNET),
    "an MPLS pseudowire": lambda f: pcap(pseudowire(f), ETHERNET),
    "a pseudowire without a control word": lambda f: pcap(bare_pseudowire(f), ETHERNET),
    "NFLOG": lambda f: pcap(nflog(f), NFLOG),
    "big-endian NFLOG": lambda f: pcap(nflog(f, ">"), NFLOG, order=">"),
}


def outcome(flows):
    return [(flow["sender"], flow["packets"], flow["counts"], verdicts(flow)) for flow in flows]


def report(capture):
    result = run("--format", "json", "-", stdin=capture)
    return json.loads(result.stdout), result.stderr.decode()


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_verdicts_do_not_depend_on_the_link_or_tunnel(encoding):
    plain = audit_each([linux(name) for name in NAMES])
    wrapped = audit_each([ENCODINGS[encoding](linux(name)) for name in NAMES])
    assert list(map(outcome, wrapped)) == list(map(outcome, plain))


@pytest.mark.parametrize("link", [WIFI, RADIOTAP])
@pytest.mark.parametrize("name", ["iw10", "three-drops-sack"])
def test_link_layer_retries_are_no_retransmissions(link, name):
    frames = linux(name)
    found, _ = report(pcap(wifi(frames, link == RADIOTAP, retries=2), link))
    (flow,), (plain,) = found["flows"], audit(frames)
    assert (flow["packets"], flow["counts"]) == (plain["packets"], plain["counts"])
    assert failed(flow) == failed(plain)
    assert found["files"][0]["skipped"] == {"link-retry": 2 * len(frames[::3]),
                                            "not-ip": len(frames)}


def test_every_format_counts_the_skipped_frames():
    frames = linux("clean")
    capture = pcap([*frames, *nested(frames[:2], 9), ip_frame(0, A, B, 17, bytes(8), 8, 0)])
    assert report(capture)[0]["files"][0]["skipped"] == {"not-tcp": 1, "nested-too-deep": 2}
    assert b": 1 not TCP, 2 in tunnels nested too deep." in run("-", stdin=capture).stdout
    root = ElementTree.fromstring(run("--format", "junit", "-", stdin=capture).stdout)
    assert root.get("skipped-frames-nested-too-deep") == "2"


NOTHING_TO_JUDGE = {
    "decrypt": lambda: pcap(wifi(linux("clean"), protected=True), WIFI),
    "tcpdump -s 128": lambda: pcap(linux("clean"), snap=28),
    "check the interface": lambda: pcap([ip_frame(0, A, B, 17, bytes(8), 8, 0)]),
    "no TCP segment carries data": lambda: pcap(
        [ip_frame(0, A, B, 6, tcp_header((1, 2), 0, 0, SYN | ACK, 9), 20, 0)]),
    "capture both directions": lambda: pcap([f for f in linux("clean") if f.data[15] == 1]),
}


@pytest.mark.parametrize("advice", NOTHING_TO_JUDGE)
def test_a_file_with_nothing_to_judge_says_what_to_try(advice):
    result = run("-", stdin=NOTHING_TO_JUDGE[advice]())
    assert result.returncode == 0
    assert "nothing could be judged" in result.stderr.decode() and advice in result.stderr.decode()


def test_a_file_with_verdicts_draws_no_warning():
    assert report(pcap(linux("clean")))[1] == ""
