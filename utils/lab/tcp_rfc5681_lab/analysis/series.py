# SPDX-License-Identifier: GPL-2.0-only
"""What flows and queues did over time, from the simulator's samples."""

import math
from typing import Iterator, NamedTuple

from ..storage.output import Output


class FlowSample(NamedTuple):
    """Goodput is the mean since the sample before. The rest is the state at that time."""

    time_s: float
    goodput_bps: float
    rtt_s: float
    cwnd_bytes: float


class QueueSample(NamedTuple):
    """The length is that at that time. The rest covers the time since the sample before."""

    time_s: float
    queue_packets: float
    queue_delay_s: float
    throughput_bps: float
    drops: float


def of_flow(output: Output, flow: int) -> Iterator[FlowSample]:
    before = 0.0
    for time, delivered, rtt, cwnd in (map(float, row) for row in output.records("sample", flow)):
        yield FlowSample(time, 8 * delivered / (time - before), rtt / 1e6 or math.nan,
                         cwnd or math.nan)
        before = time


def of_queue(output: Output, direction: int) -> Iterator[QueueSample]:
    before = 0.0
    for row in output.records("queue", direction):
        time, length, packets, size, delay, drops = map(float, row)
        yield QueueSample(time, length, delay / 1e6 / packets if packets else math.nan,
                          8 * size / (time - before), drops)
        before = time
