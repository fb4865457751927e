# SPDX-License-Identifier: GPL-2.0-only
"""Writes a scenario as the input of the simulator."""

from typing import Iterable

from ..errors import UsageError
from ..settings.options import Settings
from ..settings.tcps import Tcp
from ..settings.units import QueueLimit
from .model import HEADER_BYTES, Fields, Flow, Link, Pairs, Scenario, first_rate

# A run has hung when simulated time stands still for so many seconds, plus the time to build it.
_PATIENCE = 30


def spaced(numbers: Iterable[float]) -> str:
    return " ".join(map(str, numbers))


def text(scenario: Scenario, seed: int, **more: object) -> str:
    s = scenario.settings
    begin, end = scenario.overlap
    run: Fields = {
        "seed": seed, "warmup": scenario.warmup, "duration": scenario.duration,
        "sample": scenario.sample, "overlap_begin": begin, "overlap_end": end,
        "grace": scenario.grace, "watch": ",".join(dict.fromkeys(s["watch"])),
        "pcap": int(s["pcap"]), "patience": _PATIENCE + len(scenario.flows) // 20, **more}
    routers = list(dict.fromkeys(end for link in scenario.links for end in link.ends))
    return "".join([_record("run", run, ()),
                    *(_link(scenario, number, routers) for number in range(len(scenario.links))),
                    *(_flow(scenario, flow) for flow in scenario.flows)])


def for_script(settings: Settings, tcp: Tcp, seed: int, trial: bool) -> str:
    """The input of the library that is preloaded into a user's program."""
    run = {"seed": seed, "warmup": settings["warmup"], "sample": settings["sample"] or 0,
           "watch": ",".join(dict.fromkeys(settings["watch"])), "trial": int(trial)}
    return _record("run", run, ()) + _record(
        "flow", {"stock": int(tcp.stock), "algorithm": tcp.algorithm},
        [*_needs(tcp).items(), *settings["set"], *tcp.attributes])


def _needs(tcp: Tcp) -> Fields:
    return {"?EnablePacing": "true"} if tcp.algorithm == "ns3::TcpBbr" else {}


def _record(kind: str, fields: Fields, attributes: Iterable[tuple[str, object]]) -> str:
    cells = [f"{key}={value}" for key, value in fields.items()]
    cells += [f"@{key}={value}" for key, value in attributes]
    return "\t".join([kind, *cells]) + "\n"


def _pairs(pairs: Pairs) -> str:
    return spaced(number for pair in pairs for number in pair)


def _link(scenario: Scenario, number: int, routers: list[str]) -> str:
    link = scenario.links[number]
    # The chain spends this share of the packets in its bad state.
    bad = link.burst_loss / link.burst_density
    fields = {
        "from": routers.index(link.ends[0]), "to": routers.index(link.ends[1]), "rate": link.rate,
        "return_rate": link.return_rate, "delay": link.delay, "type": link.aqm.type_id,
        "packet": link.packet, "loss": link.loss, "variation": link.variation,
        "watch": spaced(back for back in (0, 1) if 2 * number + back in scenario.crossing),
        "burst_enter": bad / (1 - bad) / link.burst_length, "burst_leave": 1 / link.burst_length,
        "burst_density": link.burst_density, "rate_steps": _pairs(link.rate_steps),
        "delay_steps": _pairs(link.delay_steps), "outages": _pairs(link.outages),
        "opportunity": link.opportunity,
        "trace": spaced(link.trace.until(scenario.duration)) if link.trace else ""}
    return _record("link", fields, [*_queue_attributes(link).items(), *scenario.settings["set"],
                                    *link.aqm.attributes])


def _queue_attributes(link: Link) -> Fields:
    """What the lab chooses. A question mark passes over a disc that lacks the attribute."""
    attributes: dict[str, object] = {
        "?MaxSize": f"{link.queue}{link.queue_unit}", "?UseEcn": str(link.ecn).lower(),
        "?MinBytes": link.packet, "?MeanPktSize": link.packet}
    if link.aqm.name == "red":
        # ns-3's defaults describe a 1.5 Mb/s link with 25 packets of 500 bytes.
        attributes |= {"?MinTh": link.queue / 6, "?MaxTh": link.queue / 2, "?LInterm": 10,
                       "?LinkBandwidth": f"{link.rate}bps",
                       "?LinkDelay": f"{link.shortest_rtt / 2:.9f}s",
                       "?UseHardDrop": str(not link.ecn).lower()}
    if isinstance(step := link.aqm.threshold, QueueLimit):
        attributes["?MarkAbove"] = f"{step.amount}{step.unit}"
    elif step:
        attributes["?MarkAfter"] = f"{step:.9f}s"
    return attributes


def _flow(scenario: Scenario, flow: Flow) -> str:
    s = scenario.settings
    fields = {"workload": flow.workload, "path": spaced(flow.path), "rtt": flow.rtt,
              "access": flow.access, "start": flow.start, "jitter": scenario.jitter,
              "stop": flow.stop or "", "sizes": flow.size}
    if not flow.tcp:
        # Checked only before a run, so that a stored folder with such a flow still opens.
        if flow.rate * (flow.size + 30) > flow.access * flow.size:
            raise UsageError(f"flow {flow.name!r}: its UDP, with headers, is faster than its "
                             "host's link, which has no queue limit. Raise access-rate")
        return _record("flow", fields | {"rate": flow.rate, "on": flow.on, "off": flow.off}, ())
    fields |= {"stock": int(flow.tcp.stock), "algorithm": flow.tcp.algorithm, "gap": flow.gap,
               "loss": flow.loss, "ack_loss": flow.ack_loss, "reorder": flow.reorder,
               "late_by": flow.reorder_delay, "phase_delay": flow.phase_delay}
    if flow.sizes:
        fields |= {"sizes": spaced(flow.sizes.sizes), "shares": spaced(flow.sizes.shares)}
    if flow.workload == "incast":
        fields |= {"barrier": f"{flow.row} {flow.name}", "headers": HEADER_BYTES,
                   "back_rate": min(first_rate(scenario.links, each ^ 1) for each in flow.path)}

    chosen: dict[str, object] = {"?SegmentSize": s["mss"], "?SndBufSize": scenario.send_buffer,
                                 "?RcvBufSize": scenario.receive_buffer}
    named = {name.rpartition("::")[2].lower(): str(value).lower() for name, value
             in (*flow.attributes.items(), *s["set"], *flow.tcp.attributes)}
    if named.get("autotunebuffers", str(named.get("preset") == "linux").lower()) == "true" \
            and not flow.tcp.stock and s["buffer"] is None:
        # The receiver finds its own size. Linux's usual limit must not hold a fast path back.
        del chosen["?RcvBufSize"]
        chosen["?MaxRcvBufSize"] = min(max(2 * scenario.send_buffer, 6 * 2**20), 2**30)
    if not s["delayed-ack"]:
        chosen["?DelAckCount"] = 1
    if any(scenario.links[direction // 2].ecn for direction in flow.path):
        chosen["?UseEcn"] = "On"
    if flow.workload == "short":
        # ns-3 searches all connections for each packet, those in TIME-WAIT included.
        chosen["?MaxSegLifetime"] = 5
    chosen |= _needs(flow.tcp)
    fields["segment"] = dict(flow.tcp.overrides).get(
        "SegmentSize", flow.attributes.get("SegmentSize", s["mss"]))
    return _record("flow", {**fields, **flow.script},
                   [*chosen.items(), *flow.attributes.items(), *s["set"], *flow.tcp.attributes])
