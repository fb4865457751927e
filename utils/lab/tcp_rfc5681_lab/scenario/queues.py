# SPDX-License-Identifier: GPL-2.0-only
"""Works out a link's queue: its limit, its discipline, and where a step marks."""

import math
from dataclasses import replace
from typing import Any, Sequence

from ..errors import UsageError
from ..settings.disciplines import DROP_TAIL, STEP, Discipline, DisciplineKind
from ..settings.tcps import Tcp
from ..settings.units import QueueLimit
from .model import Flow

# A queue that is given in bandwidth-delay products holds at least so many packets.
LEAST_QUEUE = 4
_DCTCP = ("ns3::TcpRfc8257", "ns3::TcpDctcp")


def own(values: Any, key: str, s: Any, tcps: Sequence[Tcp], where: str) -> Any:
    """The value for this simulation, where the option has one for each TCP."""
    value = values[key]
    if not isinstance(value, tuple):
        return value
    if len(tcps) != 1 or len(value) != len(s["tcp"]):
        raise UsageError(f"{where}{key}: cannot use {len(value)} values here. Accepted: one, or "
                         "one for each TCP of --tcp when each has a simulation of its own")
    return value[s["tcp"].index(tcps[0])]


def discipline(asked: Discipline | None, flows: Sequence[Flow]) -> Discipline:
    """DCTCP is made for a queue that marks at a step, and any other TCP would starve beside it."""
    algorithms = {flow.tcp.algorithm for flow in flows if flow.tcp}
    return asked or (STEP if algorithms and algorithms <= set(_DCTCP) else DROP_TAIL)


def limit(asked: QueueLimit, aqm: Discipline, bdp: float, packet: int, where: str,
          warnings: list[str]) -> tuple[Any, str]:
    if "MaxSize" in dict(aqm.attributes):
        raise UsageError(f"{where}aqm: cannot use 'MaxSize'. Give the limit with {where}queue")
    if asked.unit == "bdp":
        if asked.amount * bdp <= LEAST_QUEUE - 1:
            place = "this path" if where == "--" else where.removesuffix(": ")
            warnings.append(f"A queue of {asked.amount:g}bdp is very short on {place}, and was "
                            f"raised to {LEAST_QUEUE} packets. For fewer, give --queue in packets.")
        return min(max(math.ceil(asked.amount * bdp), LEAST_QUEUE), 10**7), "p"
    if asked.unit == "B" and aqm.name.startswith("fq"):
        raise UsageError(f"{where}queue: cannot use '{asked.amount}B' with {aqm.name}. "
                         "Accepted: packets")
    if asked.unit == "B" and asked.amount < packet:
        raise UsageError(f"{where}queue: cannot use '{asked.amount}B'. Accepted: at least one "
                         f"packet, {packet}B")
    return asked.amount, asked.unit


def with_threshold(aqm: Discipline, packets: float, bdp: float, per_second: float) -> Discipline:
    """A step's threshold in packets, bytes or seconds. `packets` is the limit of the queue."""
    step = aqm.threshold
    if step is None:
        # RFC 8257 section 3.1 wants over a seventh of the BDP. Bursts need more: DCTCP's authors
        # use 20 packets at 1 Gb/s and 65 at 10 Gb/s.
        bursts = min(max(5, 240e-6 * per_second), 65)
        step = QueueLimit(math.ceil(min(max(bdp / 6, bursts), packets / 2)), "p")
    elif isinstance(step, QueueLimit) and step.unit == "bdp":
        step = QueueLimit(math.ceil(step.amount * bdp), "p")
    return replace(aqm, threshold=step)


def _step_in_packets(aqm: Discipline, packet: int, per_second: float) -> float:
    if isinstance(step := aqm.threshold, QueueLimit):
        return step.amount / (packet if step.unit == "B" else 1)
    return (step or 0) * per_second


def above_step(packets: float, asked: QueueLimit, aqm: Discipline, packet: int, per_second: float,
               where: str, warnings: list[str]) -> int | None:
    """A longer limit, where one in BDPs would end before the step."""
    if (step := _step_in_packets(aqm, packet, per_second)) < packets:
        return None
    if asked.unit != "bdp":
        raise UsageError(f"{where}aqm: {DisciplineKind().show(aqm)} would mark nothing, since the "
                         f"queue holds {packets:.0f} packets. Raise {where}queue")
    raised = min(math.ceil(2 * step), 10**7)
    warnings.append(f"A queue of {asked.amount:g}bdp ends before its step, and was raised to "
                    f"{raised} packets. For another limit, give --queue in packets.")
    return raised
