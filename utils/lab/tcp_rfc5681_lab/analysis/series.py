# SPDX-License-Identifier: GPL-2.0-only
"""What flows and queues did over time, from the simulator's samples."""

import math
from typing import Iterator, NamedTuple

from ..storage.output import Output

# Before the first loss, ssthresh is as large as its type allows.
_NO_THRESHOLD = 2**31 - 1


class FlowSample(NamedTuple):
    """Goodput is the mean since the sample before. The rest is the state at that time."""

    time_s: float
    goodput_bps: float
    rtt_s: float
    cwnd_bytes: float


class SenderSample(NamedTuple):
    """More of the state at a FlowSample's time. Releases 1.0 and 1.1 did not record it."""

    ssthresh_bytes: float = math.nan
    in_flight_bytes: float = math.nan
    pacing_bps: float = math.nan


class QueueSample(NamedTuple):
    """The length is that at that time. The rest covers the time since the sample before."""

    time_s: float
    queue_packets: float
    queue_delay_s: float
    throughput_bps: float
    drops: float


def of_flow(output: Output, flow: int) -> Iterator[FlowSample]:
    before = 0.0
    for row in output.records("sample", flow):
        time, delivered, rtt, cwnd = map(float, row[:4])
        yield FlowSample(time, 8 * delivered / (time - before), rtt / 1e6 or math.nan,
                         cwnd or math.nan)
        before = time


def of_sender(output: Output, flow: int) -> Iterator[SenderSample]:
    """One for each sample of `of_flow`."""
    for row in output.records("sample", flow):
        if len(row) == 4 or row[3] == "0":
            yield SenderSample()
            continue
        ssthresh, in_flight, pacing = map(float, row[4:])
        yield SenderSample(ssthresh if 0 < ssthresh < _NO_THRESHOLD else math.nan, in_flight,
                           pacing or math.nan)


def watched(output: Output, flow: int) -> dict[str, list[tuple[float, float]]]:
    """The samples of each watched source that the flow's algorithm has, while the flow runs.

    Times are in seconds and rates in bits a second. A source of a library tells its first value
    only when that changes, and is NaN if it never does."""
    initial = {name: value for name, value in output.records("watch_initial", flow)}
    found: dict[str, list[tuple[float, float]]] = {}
    for name, time, value in output.records("watch", flow):
        found.setdefault(name, []).append(
            (float(time), float(initial.get(name, "nan") if value == "initial" else value)))
    return found


def of_queue(output: Output, direction: int) -> Iterator[QueueSample]:
    before = 0.0
    for row in output.records("queue", direction):
        time, length, packets, size, delay, drops = map(float, row)
        yield QueueSample(time, length, delay / 1e6 / packets if packets else math.nan,
                          8 * size / (time - before), drops)
        before = time
