# SPDX-License-Identifier: GPL-2.0-only
"""Works out a link from its table and the flows that cross it."""

from typing import Any, Sequence

from ..errors import UsageError
from ..settings.tcps import Tcp
from ..settings.units import DELAY_OR_ZERO, RATE, SPAN_OR_ZERO, absolute
from . import queues
from .model import HEADER_BYTES, Flow, Link, Pairs
from .topologies import Table


def forward_rate(values: Any, s: Any) -> int:
    if trace := values["rate-trace"]:
        return max(1, round(8 * _opportunity(s) * trace.packets_per_second))
    return checked_rate(values["rate"], s["rate"], "rate")


def _opportunity(s: Any) -> int:
    return s["opportunity"] or s["mss"] + HEADER_BYTES


def checked_rate(value: Any, base: float, what: str) -> int:
    rate = round(absolute(value, base))
    if not RATE.lowest <= rate <= 1000 * RATE.highest:
        raise UsageError(f"{what}: that comes to {rate}bps. Accepted: {RATE.accepted}")
    return rate


def build(table: Table, values: Any, s: Any, delay: float, flows: Sequence[Flow],
          tcps: Sequence[Tcp], warnings: list[str]) -> Link:
    """`values` has the table's keys over those that it inherits, and `s` the settings.
    `flows` cross the link, and `tcps` are under test."""
    rtts = [flow.rtt for flow in flows]
    where = f"link {table['name']!r}: " if s["link"] else "--"
    packet = s["mss"] + HEADER_BYTES
    rate = forward_rate(values, s)
    if values["rate-trace"] and values["rate-steps"]:
        raise UsageError(f"{where}rate-steps: a link that follows a rate-trace cannot have steps")
    if values["rate-trace"] and values["return-rate"] is None:
        return_rate = checked_rate(values["rate"], s["rate"], f"{where}rate")
    else:
        return_rate = checked_rate(values["return-rate"] or rate, rate, f"{where}return-rate")
    rate_steps = tuple((time, checked_rate(value, rate, f"{where}rate-steps"))
                       for time, value in values["rate-steps"])
    bdp = rate / 8 * max(rtts) / packet
    aqm = queues.discipline(queues.own(values, "aqm", s, tcps, where), flows)
    asked = queues.own(values, "queue", s, tcps, where)
    queue, unit = queues.limit(asked, aqm, bdp, packet, where, warnings)
    if aqm.name == "step":
        packets = queue / (packet if unit == "B" else 1)
        # A trace may pause, so that a packet can wait for any time.
        slowest = 0 if values["rate-trace"] else min([rate, *(each for _, each in rate_steps)])
        aqm = queues.with_threshold(aqm, packets, bdp, rate / 8 / packet)
        queue = queues.above_step(packets, asked, aqm, packet, slowest / 8 / packet, where,
                                  warnings) or queue
    if values["ecn"] and aqm.name == "droptail" and ("ecn" in table or not s["link"]):
        warnings.append("A drop-tail queue marks nothing, so --ecn has no effect. Choose an --aqm.")
    for key in "rate-steps", "rtt-steps", "delay-steps", "outages":
        _check_times(values.get(key, ()), key, s["duration"], where)
    return Link(
        table["name"], (table["from"], table["to"]), rate, return_rate, delay, min(rtts), packet,
        queue, unit, aqm, values["ecn"] or aqm.name == "step", table.get("loss", 0),
        *_bursts(values, where), absolute(values["delay-variation"], min(rtts)), rate_steps,
        _delay_steps(values, delay, min(rtts), where), values["outages"], values["rate-trace"],
        _opportunity(s) if values["rate-trace"] else 0)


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
