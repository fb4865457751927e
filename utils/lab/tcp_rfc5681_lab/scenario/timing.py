# SPDX-License-Identifier: GPL-2.0-only
"""How long a run must be for its path, and how much of it is warm-up."""

import math
from dataclasses import dataclass, replace
from typing import Any, Iterator, Sequence

from .model import Flow, Link, Pairs, first_rate

_LEAST_WARMUP, _LEAST_SPAN = 5, 15
_LONGEST = 3600
_MOST_PACKETS = 20_000_000
# A stock socket costs more for each packet, the larger its window is.
_MOST_STOCK_PACKETS = 4_000_000
# In cycles of Reno's sawtooth. A flow that leaves slow start by a timeout climbs from nothing,
# which takes two.
_WARMUP_CYCLES, _SPAN_CYCLES = 2, 4
_WARMUP_TRIPS, _SPAN_TRIPS = 25, 100
_SPAN_TRANSFERS = 20

Network = tuple[Sequence[Link], Sequence[Flow]]


@dataclass(frozen=True)
class Timing:
    warmup: float
    duration: float
    wanted: float  # the duration, were there no limit


def derive(networks: Sequence[Network], buffer: int | None, warmup: float | None) -> Timing:
    """One timing for all networks, so that their results can be compared."""
    links = [link for each, _ in networks for link in each]
    flows = [flow for _, each in networks for flow in each]
    # The warm-up is for the path as it begins, and the measured time for the path as it ends.
    settling, _ = _longest(networks, buffer, _LEAST_WARMUP)
    settled, span = _longest(networks, buffer, math.inf)
    changes = [time for time in _changes(links, flows) if time >= _LEAST_WARMUP]
    last = max(changes, default=0)
    packets = max(sum(link.peak_rate / 8 / link.packet for link in each) for each, _ in networks)
    stock = any(flow.tcp and flow.tcp.stock for flow in flows)
    affordable = math.floor((_MOST_STOCK_PACKETS if stock else _MOST_PACKETS) / packets)
    least = _LEAST_WARMUP + _LEAST_SPAN
    most: float = max(least, min(_LONGEST, affordable))
    if warmup is None:
        # What the user has timed is what is to be seen, so the warm-up must not swallow it.
        warmup = min([settling, most // 2, *changes])
    else:
        settled = warmup
    wanted = max(least, max(settled, last) + span)
    most = max(most, max(warmup, last) + _LEAST_SPAN)
    if all(flow.stop for flow in flows if flow.row):
        wanted = max(least, warmup + 1, *(flow.stop or 0 for flow in flows))
    return Timing(warmup, min(wanted, most), wanted)


def _longest(networks: Sequence[Network], buffer: int | None, time: float) -> list[float]:
    """The warm-up and the measured time for the paths as they are just before that time."""
    needs = [need for each in networks for need in _needs(*_before(time, *each), buffer)]
    return [_round_up(max(each)) for each in zip((_LEAST_WARMUP, _LEAST_SPAN), *needs)]


def _before(time: float, links: Sequence[Link], flows: Sequence[Flow]) -> Network:
    def latest(first: Any, steps: Pairs) -> Any:
        return [first, *(value for since, value in steps if since < time)][-1]

    longer = [2 * (latest(link.delay, link.delay_steps) - link.delay) for link in links]
    return ([replace(link, rate=latest(link.rate, link.rate_steps)) for link in links],
            [replace(flow, rtt=flow.rtt + sum(longer[each // 2] for each in flow.path))
             for flow in flows])


def _needs(links: Sequence[Link], flows: Sequence[Flow],
           buffer: int | None) -> Iterator[tuple[float, float]]:
    """The warm-up and the measured time that each kind of flow needs."""
    sharing = [0] * (2 * len(links))
    for flow in flows:
        for direction in flow.path:
            sharing[direction] += flow.workload == "bulk"
    kinds = {(flow.path, flow.rtt, flow.workload, flow.loss, flow.gap): flow
             for flow in flows if flow.tcp}
    for flow in kinds.values():
        yield _WARMUP_TRIPS * flow.rtt, _SPAN_TRIPS * flow.rtt
        if flow.workload != "bulk":
            yield 0, _SPAN_TRANSFERS * flow.gap * bool(flow.row)
            continue
        direction = min(flow.path, key=lambda each: first_rate(links, each) / sharing[each])
        cycle = _cycle(flow, links, direction, sharing[direction], buffer)
        yield _WARMUP_CYCLES * cycle, _SPAN_CYCLES * cycle
    for link in links:
        if link.trace:
            yield 0, link.trace.milliseconds[-1] / 1000


def _cycle(flow: Flow, links: Sequence[Link], direction: int, sharing: int,
           buffer: int | None) -> float:
    """The time in which Reno's window climbs from half of its peak to the peak."""
    link = links[direction // 2]
    per_second = first_rate(links, direction) / 8 / link.packet
    path = per_second * flow.rtt
    queue = link.queue_bytes / link.packet
    if link.aqm.is_active:
        queue = min(queue, path)
    peak = (path + queue) / sharing
    crossed = [links[each // 2] for each in flow.path if each % 2 == 0]
    if loss := flow.loss + sum(each.loss + each.burst_loss / each.burst_length for each in crossed):
        peak = min(peak, math.sqrt(8 / (3 * loss)))
    if buffer:
        peak = min(peak, buffer / link.packet)
    return peak / 2 * max(flow.rtt, 0.75 * peak * sharing / per_second)


def _changes(links: Sequence[Link], flows: Sequence[Flow]) -> Iterator[float]:
    for link in links:
        yield from (time for time, _ in (*link.rate_steps, *link.delay_steps, *link.outages))
        # An outage of hours stands for one that never ends.
        yield from (end for _, end in link.outages if end < _LONGEST)
    for flow in flows:
        yield from (flow.start, flow.stop or 0)


def _round_up(seconds: float) -> float:
    """To a multiple of five seconds, with two digits at most."""
    step = max(5, 10 ** (math.floor(math.log10(seconds)) - 1))
    return float(step * math.ceil(seconds / step - 1e-9))
