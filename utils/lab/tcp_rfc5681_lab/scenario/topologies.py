# SPDX-License-Identifier: GPL-2.0-only
"""The options' shorthand, spelt out as the link and flow tables of a scenario file."""

from typing import Any, Sequence

from ..errors import UsageError
from ..settings.options import Settings
from ..settings.tcps import Tcp, TcpKind
from ..settings.units import Times

Table = dict[str, Any]

# Cross traffic takes the path as it is, and runs all the time.
_STEADY: Table = {"start": (0,), "stop": (None,)}
_BULK: Table = {**_STEADY, "workload": "bulk"}


def expand(s: Settings, tcps: Sequence[Tcp]) -> tuple[list[Table], list[Table]]:
    """The links and the flows. A flow's "row" is the TCP that it counts for."""
    hops = s["hops"] if s["topology"] == "parking-lot" else 1
    links = [{"name": f"hop {n + 1}" if hops > 1 else "bottleneck", "from": f"r{n}",
              "to": f"r{n + 1}"} for n in range(hops)]
    through = {"from": "r0", "to": f"r{hops}"}
    workload = s["workload"]
    if s["topology"] == "incast":
        if workload not in ("bulk", "incast"):
            raise UsageError(f"--workload: cannot use '{workload}' with --topology incast")
        workload = "incast"

    flows: list[Table] = []
    for tcp in tcps:
        own = {"tcp": tcp, "row": tcp.label, "workload": workload, **_timing(s, tcp)}
        flows.append({"name": "through" if hops > 1 else workload, **through, **own})
        if hops > 1:
            flows += [{**own, "name": link["name"], "from": link["from"], "to": link["to"]}
                      for link in links]
    if s["reverse"]:
        flows.append({"name": "reverse", "tcp": TcpKind().parse("rfc5681-sack"), "row": "",
                      "from": through["to"], "to": through["from"], "count": s["reverse"], **_BULK,
                      "loss": 0, "ack-loss": 0, "reorder": 0})
    if s["background"]:
        if not s["background-tcp"] and len(tcps) > 1:
            raise UsageError("--background needs --background-tcp when the TCPs run --together")
        flows.append({"name": "background", "tcp": s["background-tcp"] or tcps[0], "row": "",
                      **through, "count": s["background"], **_BULK})
    if s["udp"]:
        flows.append({"name": "udp", "workload": "udp", "row": "", **through, **_STEADY,
                      "rate": s["udp"], "rtt": (Times(1),), "off": s["udp-off"],
                      **({"on": s["udp-on"]} if s["udp-off"] else {})})
    return links, flows


def _timing(s: Settings, tcp: Tcp) -> Table:
    """How many flows a TCP has, and when they start and stop."""
    place, tcps = s["tcp"].index(tcp), len(s["tcp"])
    times = {key: s[key][place:place + 1] if s["together"] and len(s[key]) == tcps else s[key]
             for key in ("start", "stop")}
    lists = {"round trips": s["rtt"], "start times": times["start"], "stop times": times["stop"]}
    counts = s["flows"] or (max(map(len, lists.values())),)
    if len(counts) not in (1, tcps):
        raise UsageError(f"--flows: cannot use {len(counts)} numbers with {tcps} TCPs. "
                         "Accepted: one number, or one for each TCP")
    count = counts[place % len(counts)]
    for what, values in lists.items():
        if count < len(values):
            raise UsageError(f"--flows: cannot use '{count}' with {len(values)} {what}. "
                             "Accepted: at least one flow for each")
    return {"count": count, **times}
