# SPDX-License-Identifier: GPL-2.0-only
"""Works out a link from its table and the flows that cross it."""

import math
from typing import Any, Sequence

from ..errors import UsageError
from ..settings.units import DELAY_OR_ZERO, RATE, SPAN_OR_ZERO, absolute
from .model import HEADER_BYTES, Link, Pairs
from .topologies import Table

# A queue that is given in bandwidth-delay products holds at least so many packets.
LEAST_QUEUE = 4


def forward_rate(values: Any, base_rate: int, mss: int) -> int:
    if trace := values["rate-trace"]:
        return max(1, round(8 * (mss + HEADER_BYTES) * trace.packets_per_second))
    return checked_rate(values["rate"], base_rate, "rate")


def checked_rate(value: Any, base: float, what: str) -> int:
    rate = round(absolute(value, base))
    if not RATE.lowest <= rate <= 1000 * RATE.highest:
        raise UsageError(f"{what}: that comes to {rate}bps. Accepted: {RATE.accepted}")
    return rate


def build(table: Table, values: Any, s: Any, delay: float, rtts: Sequence[float],
          warnings: list[str]) -> Link:
    """`values` has the table's keys over those that it inherits, and `s` the settings."""
    where = f"link {table['name']!r}: " if s["link"] else "--"
    packet = s["mss"] + HEADER_BYTES
    rate = forward_rate(values, s["rate"], s["mss"])
    if values["rate-trace"] and values["rate-steps"]:
        raise UsageError(f"{where}rate-steps: a link that follows a rate-trace cannot have steps")
    if values["rate-trace"] and values["return-rate"] is None:
        return_rate = checked_rate(values["rate"], s["rate"], f"{where}rate")
    else:
        return_rate = checked_rate(values["return-rate"] or rate, rate, f"{where}return-rate")
    queue, unit = _queue(values, rate / 8 * max(rtts) / packet, packet, where, warnings)
    if values["ecn"] and values["aqm"].name == "droptail" and ("ecn" in table or not s["link"]):
        warnings.append("A drop-tail queue marks nothing, so --ecn has no effect. Choose an --aqm.")
    for key in "rate-steps", "rtt-steps", "delay-steps", "outages":
        _check_times(values.get(key, ()), key, s["duration"], where)
    return Link(
        table["name"], (table["from"], table["to"]), rate, return_rate, delay, min(rtts), packet,
        queue, unit, values["aqm"], values["ecn"], table.get("loss", 0), *_bursts(values, where),
        absolute(values["delay-variation"], min(rtts)),
        tuple((time, checked_rate(value, rate, f"{where}rate-steps"))
              for time, value in values["rate-steps"]),
        _delay_steps(values, delay, min(rtts), where), values["outages"], values["rate-trace"])


def _queue(values: Any, bdp: float, packet: int, where: str,
           warnings: list[str]) -> tuple[int, str]:
    limit, aqm = values["queue"], values["aqm"]
    if "MaxSize" in dict(aqm.attributes):
        raise UsageError(f"{where}aqm: cannot use 'MaxSize'. Give the limit with {where}queue")
    if limit.unit == "bdp":
        if limit.amount * bdp <= LEAST_QUEUE - 1:
            place = "this path" if where == "--" else where.removesuffix(": ")
            warnings.append(f"A queue of {limit.amount:g}bdp is very short on {place}, and was "
                            f"raised to {LEAST_QUEUE} packets. For fewer, give --queue in packets.")
        return min(max(math.ceil(limit.amount * bdp), LEAST_QUEUE), 10**7), "p"
    if limit.unit == "B" and aqm.name.startswith("fq"):
        raise UsageError(f"{where}queue: cannot use '{limit.amount}B' with {aqm.name}. "
                         "Accepted: packets")
    if limit.unit == "B" and limit.amount < packet:
        raise UsageError(f"{where}queue: cannot use '{limit.amount}B'. Accepted: at least one "
                         f"packet, {packet}B")
    return limit.amount, limit.unit


def _bursts(values: Any, where: str) -> tuple[float, float, float]:
    if not (loss := values["burst-loss"]):
        return 0, 1, 1
    length, density = values["burst-length"], values["burst-density"]
    # Between two bursts at least one packet passes.
    if loss > (most := density * length / (length + 1)):
        raise UsageError(f"{where}burst-loss: cannot use '{loss:g}' with bursts of that length and "
                         f"density. Accepted: up to {most:.3g}")
    return loss, length, density


def _delay_steps(values: Any, delay: float, rtt: float, where: str) -> Pairs:
    if values.get("delay-steps"):
        if values["rtt-steps"]:
            raise UsageError(f"{where}delay-steps: give these or rtt-steps, not both")
        return tuple((time, absolute(value, delay)) for time, value in values["delay-steps"])
    steps = tuple((time, delay + (absolute(value, rtt) - rtt) / 2)
                  for time, value in values["rtt-steps"])
    if any(value < -1e-12 for _, value in steps):
        raise UsageError(f"{where}rtt-steps: the rest of the path takes longer than that. "
                         f"Accepted: at least {DELAY_OR_ZERO.show(round(rtt - 2 * delay, 9))}")
    return tuple((time, max(0, value)) for time, value in steps)


def _check_times(changes: Sequence[tuple[float, Any]], key: str, duration: float,
                 where: str) -> None:
    previous = -1.0
    for time, value in changes:
        if time <= previous or time >= duration:
            raise UsageError(f"{where}{key}: cannot use '{SPAN_OR_ZERO.show(time)}'. Accepted: "
                             f"times in rising order, before the duration of "
                             + SPAN_OR_ZERO.show(duration))
        previous = value if key == "outages" else time
