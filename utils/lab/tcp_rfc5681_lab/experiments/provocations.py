# SPDX-License-Identifier: GPL-2.0-only
"""Scripted exchanges that between them raise the situation of each clause.

Stored results find their runs by these names, so a name must never change.
"""

from dataclasses import dataclass, field

from ..scenario.model import Fields
from ..scenario.records import spaced


@dataclass(frozen=True)
class Provocation:
    name: str
    description: str
    writes: tuple[int, ...]  # in segments
    script: Fields = field(default_factory=dict)
    attributes: Fields = field(default_factory=dict)


_NO_SACK = {"Sack": "false"}
_WINDOW = range(40, 100)

PROVOCATIONS = (
    Provocation("clean", "Nothing goes wrong.", (200,)),
    Provocation("large-segments", "Segments have 3000 bytes.", (40,), {}, {"SegmentSize": 3000}),
    Provocation("lone-segment", "One segment is sent, and no second follows.", (1,)),
    Provocation("small-window", "The receiver offers 8000 bytes.", (100,), {},
                {"RcvBufSize": 8000}),
    Provocation("lost-syn", "The SYN is dropped.", (40,), {"drops": 0}),
    Provocation("smaller-path", "From segment 40 on, a router refuses packets above 600 bytes and "
                "says so by ICMP.", (200,), {"mtu": 600, "mtu_from": 40}),
    Provocation("thinned-acks", "The path loses every second ACK.", (200,), {"ack_stride": 2}),
    Provocation("divided-acks", "The path divides each ACK in eight.", (200,), {"ack_pieces": 8}),
    Provocation("one-drop", "Segment 40 is dropped, and many round trips follow.", (2000,),
                {"drops": 40}),
    Provocation("one-drop-no-sack", "Segment 40 is dropped, with SACK off.", (400,),
                {"drops": 40}, _NO_SACK),
    Provocation("three-drops", "Segments 40, 42 and 44 are dropped.", (400,),
                {"drops": "40 42 44"}),
    Provocation("three-drops-no-sack", "The same, with SACK off.", (400,),
                {"drops": "40 42 44"}, _NO_SACK),
    Provocation("two-windows", "Segments 40 and 100 are dropped.", (600,), {"drops": "40 100"}),
    Provocation("lost-retransmission", "Segment 40 is dropped twice.", (600,), {"drops": "40 40"}),
    Provocation("timeout", "Segments 40 to 99 are dropped.", (600,), {"drops": spaced(_WINDOW)}),
    Provocation("repeated-timeout", "The same, and segment 40 is dropped twice more.", (600,),
                {"drops": spaced([40, 40, *_WINDOW])}),
    Provocation("data-from-receiver", "The receiver sends six small segments while a flight is on "
                "its way, with SACK off.", (200,), {"chatter": 6, "chatter_after": 0.15}, _NO_SACK),
    Provocation("reordering", "Segment 40 arrives a little late.", (200,),
                {"late": 40, "late_by": 0.002}),
    Provocation("copied-duplicate", "Segment 40 arrives one place late, and the path copies the "
                "duplicate ACK.", (200,), {"late": 40, "late_by": 0.001, "ack_copies": 1}),
    # Where an ACK is pending, the one that a gap draws is no duplicate.
    Provocation("copied-duplicate-odd", "The same with segment 41.", (200,),
                {"late": 41, "late_by": 0.001, "ack_copies": 1}),
    Provocation("idle", "The sender pauses for 5 s after 100 segments.", (100, 100), {"gap": 5}),
)
