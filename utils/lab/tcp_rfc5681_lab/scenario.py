# SPDX-License-Identifier: GPL-2.0-only
"""Turns settings into the input of the scenario program."""

import math
from dataclasses import dataclass
from typing import Mapping

from .choices import Tcp, TcpKind
from .errors import UsageError
from .options import Settings
from .units import SIZE, SPAN_OR_ZERO

# IPv4, TCP with timestamps, and the link's header.
HEADER_BYTES = 20 + 32 + 2
# A queue that is given in bandwidth-delay products holds at least so many packets.
LEAST_QUEUE = 4

Fields = Mapping[str, object]


def _record(kind: str, fields: Fields, attributes: Fields) -> str:
    cells = [f"{key}={value}" for key, value in fields.items()]
    cells += [f"@{key}={value}" for key, value in attributes.items()]
    return "\t".join([kind, *cells]) + "\n"


@dataclass(frozen=True)
class Scenario:
    """One point of an experiment, with every "auto" worked out."""

    settings: Settings
    rtts: tuple[float, ...]  # of each flow of one TCP
    queue: int
    queue_unit: str
    send_buffer: int
    receive_buffer: int
    warmup: float
    jitter: float

    @property
    def span(self) -> float:
        """The time that is measured."""
        return self.settings["duration"] - self.warmup

    def segment_size(self, tcp: Tcp) -> int:
        override = dict(tcp.attributes).get("SegmentSize", "")
        return int(override) if override.isdigit() else self.settings["mss"]

    def flows(self, tcp: Tcp, fields: Fields, attributes: Fields | None = None) -> str:
        """The records of one TCP's flows. `fields` and `attributes` add to the settings."""
        s = self.settings
        common = {"workload": s["workload"], "sizes": s["size"], "gap": s["gap"], "loss": s["loss"],
                  "reorder": s["reorder"], "late_by": s["reorder-delay"], **fields}
        return "".join(self._flow(tcp, {"rtt": rtt, **common}, attributes or {})
                       for rtt in self.rtts)

    def text(self, seed: int, flows: str, **fields: object) -> str:
        """A whole input. The reverse flows come last."""
        s = self.settings
        run = {"seed": seed, "rate": s["rate"], "delay": min(self.rtts) / 4, "warmup": self.warmup,
               "duration": s["duration"], "jitter": self.jitter, **fields}
        reverse = "".join(
            self._flow(TcpKind().parse("rfc5681-sack"),
                       {"rtt": s["rtt"][i % len(s["rtt"])], "workload": "bulk", "reverse": 1}, {})
            for i in range(s["reverse"]))
        queue = _record("queue", {"type": s["aqm"].type_id, "packet": s["mss"] + HEADER_BYTES},
                        self._queue_attributes())
        return _record("run", run, {}) + queue + flows + reverse

    def _flow(self, tcp: Tcp, fields: Fields, extra: Fields) -> str:
        s = self.settings
        attributes = {"SegmentSize": s["mss"], "SndBufSize": self.send_buffer,
                      "RcvBufSize": self.receive_buffer}
        if not s["delayed-ack"]:
            attributes["DelAckCount"] = 1
        if s["ecn"]:
            attributes["UseEcn"] = "On"
        if fields["workload"] == "short":
            # ns-3 searches all connections for each packet, those in TIME-WAIT included.
            attributes["MaxSegLifetime"] = 5
        if tcp.algorithm == "ns3::TcpBbr":
            attributes["EnablePacing"] = "true"
        fields = {"stock": int(tcp.stock), "algorithm": tcp.algorithm, **fields}
        return _record("flow", fields, {**attributes, **extra, **dict(tcp.attributes)})

    def _queue_attributes(self) -> Fields:
        s = self.settings
        packet = s["mss"] + HEADER_BYTES
        attributes: dict[str, object] = {"MaxSize": f"{self.queue}{self.queue_unit}"}
        if s["aqm"].name != "droptail":
            attributes["UseEcn"] = str(s["ecn"]).lower()
        if s["aqm"].name == "codel":
            attributes["MinBytes"] = packet
        if s["aqm"].name == "red":
            # ns-3's defaults describe a 1.5 Mb/s link with 25 packets of 500 bytes.
            attributes |= {"MinTh": self.queue / 6, "MaxTh": self.queue / 2, "LInterm": 10,
                           "MeanPktSize": packet, "LinkBandwidth": f"{s['rate']}bps",
                           "LinkDelay": f"{min(self.rtts) / 2:.9f}s",
                           "UseHardDrop": str(not s["ecn"]).lower()}
        return {**attributes, **dict(s["aqm"].attributes)}


def resolve(settings: Settings) -> Scenario:
    """Works out what was left to the lab, and refuses settings that contradict each other."""
    s = settings
    flows = s["flows"] or len(s["rtt"])
    if flows < len(s["rtt"]):
        raise UsageError(f"--flows: cannot use '{flows}' with {len(s['rtt'])} round trips. "
                         "Accepted: at least one flow for each")
    packet = s["mss"] + HEADER_BYTES
    bdp = s["rate"] / 8 * max(s["rtt"])
    queue, unit = _queue(s)
    if s["buffer"] is not None and s["buffer"] < 2 * s["mss"]:
        raise UsageError(f"--buffer: cannot use '{SIZE.show(s['buffer'])}'. "
                         f"Accepted: at least two segments, {2 * s['mss']}B")
    # Slow start overshoots the path twofold, and a long recovery sends more on top. The receiver
    # gets twice as much because stock ns-3 can crash when the peer's window fills in recovery.
    path = bdp + queue * (packet if unit == "p" else 1)
    send_buffer = min(max(math.ceil(8 * path), 256 * s["mss"]), 2**29)
    warmup, jitter = _start(s)
    return Scenario(s, tuple(s["rtt"][i % len(s["rtt"])] for i in range(flows)), queue, unit,
                    s["buffer"] or send_buffer, s["buffer"] or 2 * send_buffer, warmup, jitter)


def bdp_packets(s: Settings) -> float:
    return s["rate"] / 8 * max(s["rtt"]) / (s["mss"] + HEADER_BYTES)


def _queue(s: Settings) -> tuple[int, str]:
    limit = s["queue"]
    if "MaxSize" in dict(s["aqm"].attributes):
        raise UsageError("--aqm: cannot use 'MaxSize'. Give the limit with --queue")
    if limit.unit == "bdp":
        return min(max(math.ceil(limit.amount * bdp_packets(s)), LEAST_QUEUE), 10**7), "p"
    if limit.unit == "B" and s["aqm"].name == "fqcodel":
        raise UsageError(f"--queue: cannot use '{limit.amount}B' with fqcodel. Accepted: packets")
    if limit.unit == "B" and limit.amount < s["mss"] + HEADER_BYTES:
        raise UsageError(f"--queue: cannot use '{limit.amount}B'. Accepted: at least one packet, "
                         f"{s['mss'] + HEADER_BYTES}B")
    return limit.amount, limit.unit


def _start(s: Settings) -> tuple[float, float]:
    warmup = s["duration"] / 4 if s["warmup"] is None else s["warmup"]
    jitter = s["jitter"]
    if jitter is None:
        jitter = min(1.0, warmup / 2) or min(*s["rtt"], s["duration"] / 100)
    for name, value in ("warmup", warmup), ("jitter", jitter):
        if value >= s["duration"]:
            raise UsageError(f"--{name}: cannot use '{SPAN_OR_ZERO.show(value)}'. Accepted: less "
                             f"than the duration, {SPAN_OR_ZERO.show(s['duration'])}")
    return warmup, jitter
