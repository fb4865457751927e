# SPDX-License-Identifier: GPL-2.0-only
"""A network of links and flows, in SI units and with nothing left to work out."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Mapping, Sequence

from ..settings.disciplines import Discipline
from ..settings.options import Settings
from ..settings.sizes import Sizes
from ..settings.tcps import Tcp
from ..settings.traces import RateTrace

# IPv4, TCP with timestamps, and the link's header.
HEADER_BYTES = 20 + 32 + 2

Fields = Mapping[str, object]
Pairs = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Link:
    """Link n has the directions 2n, from its first end to its second, and 2n + 1."""

    name: str
    ends: tuple[str, str]
    rate: int  # the mean, if it follows a trace
    return_rate: int
    delay: float
    shortest_rtt: float  # of the flows that cross it
    packet: int
    queue: int
    queue_unit: str
    aqm: Discipline
    ecn: bool
    loss: float = 0
    burst_loss: float = 0
    burst_length: float = 1
    burst_density: float = 1
    variation: float = 0
    rate_steps: Pairs = ()
    delay_steps: Pairs = ()
    outages: Pairs = ()
    trace: RateTrace | None = None
    opportunity: int = 0  # the bytes of each of its lines

    @property
    def queue_bytes(self) -> int:
        return self.queue * (self.packet if self.queue_unit == "p" else 1)

    @property
    def peak_rate(self) -> float:
        return max([self.rate, *(rate for _, rate in self.rate_steps)])

    @property
    def changes(self) -> bool:
        return bool(self.rate_steps or self.delay_steps or self.outages or self.trace)

    @property
    def lossy(self) -> bool:
        return bool(self.loss or self.burst_loss or self.outages)

    def capacity(self, begin: float, end: float, back: bool = False) -> float:
        """The bits that it could carry in that time."""
        def when_up(first: float, last: float) -> float:
            if last <= first:
                return 0
            if back:
                return self.return_rate * (last - first)
            if self.trace:
                packets = self.trace.packets_before(last) - self.trace.packets_before(first)
                return 8 * self.opportunity * packets
            steps = [(0, self.rate), *self.rate_steps]
            untils = [time for time, _ in self.rate_steps] + [last]
            return sum(rate * max(0, min(last, until) - max(first, since))
                       for (since, rate), until in zip(steps, untils))

        return when_up(begin, end) - sum(when_up(max(begin, down), min(end, up))
                                         for down, up in self.outages)


def first_rate(links: Sequence[Link], direction: int) -> int:
    """The rate of a direction before any step."""
    link = links[direction // 2]
    return link.return_rate if direction % 2 else link.rate


@dataclass(frozen=True)
class Flow:
    name: str  # of its group
    tcp: Tcp | None  # None is UDP
    row: str  # the TCP whose results it counts in, or empty for cross traffic
    path: tuple[int, ...]  # directions
    rtt: float
    access: int
    workload: str
    start: float = 0
    stop: float | None = None
    size: int = 0
    sizes: Sizes | None = None
    gap: float = 0
    loss: float = 0
    ack_loss: float = 0
    reorder: float = 0
    reorder_delay: float = 0
    phase_delay: float = 0
    rate: float = 0
    on: float = 0
    off: float = 0
    script: Fields = field(default_factory=dict)  # more fields for the simulator
    attributes: Fields = field(default_factory=dict)  # under those of the TCP's name


@dataclass(frozen=True)
class Scenario:
    """What one simulation runs, but for its seed."""

    settings: Settings
    links: tuple[Link, ...]
    flows: tuple[Flow, ...]
    send_buffer: int
    receive_buffer: int
    warmup: float
    jitter: float
    sample: float
    warnings: tuple[str, ...] = ()
    grace: float = 0

    @property
    def duration(self) -> float:
        return self.settings["duration"]

    @property
    def span(self) -> float:
        """The time that is measured."""
        return self.duration - self.warmup

    @cached_property
    def rows(self) -> dict[str, list[int]]:
        """The flows that count for each TCP."""
        rows: dict[str, list[int]] = {}
        for index, flow in enumerate(self.flows):
            if flow.row:
                rows.setdefault(flow.row, []).append(index)
        return rows

    @cached_property
    def measured(self) -> list[int]:
        return [index for index, flow in enumerate(self.flows) if flow.row]

    def groups(self, row: str) -> dict[str, list[int]]:
        """The flows of each name: those of one TCP, and the cross traffic that it met."""
        groups: dict[str, list[int]] = {}
        for index, flow in enumerate(self.flows):
            if flow.row in (row, ""):
                groups.setdefault(flow.name, []).append(index)
        return groups

    @cached_property
    def crossing(self) -> dict[int, list[int]]:
        """The flows whose data takes each direction, for the directions that have any."""
        crossing: dict[int, list[int]] = {}
        for index, flow in enumerate(self.flows):
            for direction in flow.path:
                crossing.setdefault(direction, []).append(index)
        return dict(sorted(crossing.items()))

    @cached_property
    def bottleneck(self) -> int:
        """Of the directions that measured flows take, the one with the least rate for each flow."""
        used = {direction for index in self.measured for direction in self.flows[index].path}
        return min(sorted(used), key=lambda d: self.mean_rate(d) / len(self.crossing[d]))

    @cached_property
    def overlap(self) -> tuple[float, float]:
        """The measured time in which all flows that count are running."""
        flows = [self.flows[index] for index in self.measured]
        latest = max(flow.start for flow in flows)
        return (max(self.warmup, latest and latest + self.jitter),
                min(min(flow.stop or self.duration, self.duration) for flow in flows))

    @property
    def changes(self) -> bool:
        """Whether links or flows are made to change in the measured time."""
        return any(link.changes for link in self.links) or any(
            flow.start > self.warmup or flow.stop or flow.off for flow in self.flows)

    def direction_name(self, direction: int) -> str:
        return self.links[direction // 2].name + " (return)" * (direction % 2)

    def capacity(self, direction: int, begin: float, end: float) -> float:
        return self.links[direction // 2].capacity(begin, end, direction % 2 == 1)

    def mean_rate(self, direction: int) -> float:
        return self.capacity(direction, self.warmup, self.duration) / self.span

    def segment_size(self, tcp: Tcp | None) -> int:
        override = dict(tcp.overrides).get("SegmentSize", "") if tcp else ""
        return int(override) if override.isdigit() else self.settings["mss"]
