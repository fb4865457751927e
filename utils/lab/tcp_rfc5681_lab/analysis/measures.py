# SPDX-License-Identifier: GPL-2.0-only
"""What is measured, and how each measure follows from a simulation's output."""

import math
from dataclasses import dataclass
from typing import Sequence

import numpy

from ..scenario.model import Flow, Scenario
from ..storage.output import Output
from .distributions import Distribution


@dataclass(frozen=True)
class Measure:
    name: str
    title: str
    suffix: str = ""  # the unit in CSV files
    unit: str = ""  # the unit for people
    scale: float = 1
    better: str = "lower"

    @property
    def column(self) -> str:
        return self.name + self.suffix

    @property
    def interval(self) -> str:
        return f"{self.name}_ci95{self.suffix}"

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


_MBPS, _MS, _PERCENT = ("_bps", "Mb/s", 1e-6), ("_s", "ms", 1e3), ("", "%", 100)

GOODPUT = Measure("goodput", "Goodput", *_MBPS, "higher")
UTILISATION = Measure("utilisation", "Utilisation", *_PERCENT, "higher")
QUEUE_DELAY = Measure("queue_delay", "Queueing delay", *_MS)
RETRANSMISSIONS = Measure("retransmissions", "Retransmissions")
TIMEOUTS = Measure("timeouts", "Timeouts")
JAIN = Measure("jain", "Jain's index", better="higher")
COMPLETION = Measure("completion", "Completion time", *_MS)
COMPLETION_P95 = Measure("completion_p95", "Completion, 95th pct.", *_MS)
QUEUE_DELAY_MAX = Measure("queue_delay_max", "Longest queueing delay", *_MS)
QUEUE_DROPS = Measure("queue_drops", "Queue drops")
ECN_MARKS = Measure("ecn_marks", "ECN marks", better="neither")
SENDING_RATE = Measure("sending_rate", "Sending rate", *_MBPS, "neither")
LOWEST_GOODPUT = Measure("lowest_goodput", "Lowest flow's goodput", *_MBPS, "higher")
MEAN_RTT = Measure("mean_rtt", "RTT", *_MS)
RETRANSMITTED = Measure("retransmitted", "Segments resent", *_PERCENT)
UNFINISHED = Measure("unfinished_transfers", "Unfinished")
ROUND = Measure("round", "Time for a round", *_MS)
DATAGRAM_DELAY = Measure("datagram_delay", "Datagram delay", *_MS)
DATAGRAM_DELAY_P95 = Measure("datagram_delay_p95", "Datagram delay, 95th pct.", *_MS)
DATAGRAM_LOSS = Measure("datagram_loss", "Datagrams lost", *_PERCENT)
QUEUE_DELAY_P95 = Measure("queue_delay_p95", "Queueing delay, 95th pct.", *_MS)
DROP_RATE = Measure("drop_rate", "Packets dropped", *_PERCENT)

# Programs may count on the order of the CSV files' columns, so new ones go at the end.
_FIRST = (GOODPUT, UTILISATION, QUEUE_DELAY, RETRANSMISSIONS, TIMEOUTS, JAIN, COMPLETION,
          COMPLETION_P95, QUEUE_DELAY_MAX, QUEUE_DROPS, ECN_MARKS)
_LATER = (SENDING_RATE, LOWEST_GOODPUT, MEAN_RTT, RETRANSMITTED, UNFINISHED, ROUND,
          QUEUE_DELAY_P95, DROP_RATE)
OF_RUNS = _FIRST + _LATER
COLUMNS = [*(measure.column for measure in _FIRST), "completed", "unfinished", "aborted",
           "segments", "reductions", "buffer_limited", "first_half_goodput_bps", "error",
           *(measure.column for measure in _LATER), "climbing", "paced"]
OF_LINKS = (UTILISATION, QUEUE_DELAY, QUEUE_DELAY_P95, QUEUE_DELAY_MAX, DROP_RATE, QUEUE_DROPS,
            ECN_MARKS)
OF_DATAGRAMS = (DATAGRAM_DELAY, DATAGRAM_DELAY_P95, DATAGRAM_LOSS)
OF_GROUPS = (*(measure for measure in OF_RUNS if measure not in OF_LINKS), *OF_DATAGRAMS)
BY_NAME = {measure.name.replace("_", "-"): measure for measure in OF_GROUPS + OF_LINKS}


def shown(scenarios: Sequence[Scenario]) -> list[Measure]:
    """The measures that say something about these scenarios."""
    workloads = {each.flows[index].workload for each in scenarios for index in each.measured}
    chosen = [GOODPUT, RETRANSMISSIONS, TIMEOUTS]
    if workloads != {"bulk"}:
        chosen += [ROUND] * ("incast" in workloads) + [COMPLETION, COMPLETION_P95, UNFINISHED]
    chosen += [UTILISATION, QUEUE_DELAY]
    if any(len(each.measured) > 1 for each in scenarios):
        chosen.append(JAIN)
    return chosen


def limits(measure: Measure, scenario: Scenario, flows: int) -> tuple[float, float]:
    """The least and the most that the measure can be, for so many flows."""
    if measure is JAIN:
        return 1 / flows, 1
    if measure.unit == "%":
        return 0, 1
    if measure in (GOODPUT, LOWEST_GOODPUT):
        return 0, sum(map(scenario.mean_rate, {min(flow.path, key=scenario.mean_rate)
                                               for flow in scenario.flows}))
    return 0, math.inf


def jain(shares: Sequence[float]) -> float:
    squares = sum(share * share for share in shares)
    return sum(shares) ** 2 / (len(shares) * squares) if squares else math.nan


def fairness(output: Output, flows: Sequence[int]) -> float:
    """Jain's index over the time in which all measured flows run."""
    totals = [output.totals("total", flow) for flow in flows]
    return jain([each.get("delivered_in_overlap", each["delivered"]) for each in totals])


def active_time(scenario: Scenario, flow: Flow) -> float:
    """The measured time between the flow's start and its stop."""
    return max(0, (flow.stop or scenario.duration) - max(flow.start, scenario.warmup))


def completion_times(output: Output, flows: Sequence[int], kind: str = "completion") -> list[float]:
    return [float(time) for flow in flows for time, in output.records(kind, flow)]


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole else math.nan


def _mean(values: Sequence[float]) -> float:
    return float(numpy.mean(values)) if values else math.nan


def of_flows(output: Output, scenario: Scenario, flows: Sequence[int]) -> dict[str, float]:
    """The measures of some flows taken together, and the counts that the warnings need."""
    totals = [output.totals("total", flow) for flow in flows]

    def total(name: str) -> float:
        """UDP has few of the counts, and the runs of release 1.0 lack some."""
        return round(sum(each[name] for each in totals)) if name in totals[0] else math.nan

    times = completion_times(output, flows)
    unfinished = total("begun") - len(times)
    sent = total("sent")
    if math.isnan(sent) and scenario.flows[flows[0]].workload == "bulk":
        sent = total("segments") * scenario.segment_size(scenario.flows[flows[0]].tcp)
    active = [8 * each["delivered"] / time for each, flow in zip(totals, flows)
              if (time := active_time(scenario, scenario.flows[flow]))]
    rtts = [int(rtt) / 1e6 for flow in flows
            for time, _, rtt, *_ in output.records("sample", flow)
            if rtt != "0" and float(time) > scenario.warmup]
    delays = Distribution.of_bins(row for flow in flows for row in output.records("delays", flow))
    return {
        GOODPUT.column: 8 * total("delivered") / scenario.span,
        RETRANSMISSIONS.column: total("retransmissions"),
        TIMEOUTS.column: total("timeouts"),
        JAIN.column: fairness(output, flows),
        COMPLETION.column: _mean(times),
        COMPLETION_P95.column: float(numpy.percentile(times, 95)) if times else math.nan,
        SENDING_RATE.column: 8 * sent / scenario.span,
        LOWEST_GOODPUT.column: min(active, default=math.nan),
        MEAN_RTT.column: _mean(rtts),
        RETRANSMITTED.column: _ratio(total("retransmissions"), total("segments")),
        UNFINISHED.column: total("pending") if "pending" in totals[0] else unfinished,
        ROUND.column: _mean(completion_times(output, flows, "round")),
        DATAGRAM_DELAY.column: delays.mean,
        DATAGRAM_DELAY_P95.column: delays.percentile(95),
        DATAGRAM_LOSS.column: _ratio(total("datagrams_lost"), total("datagrams")),
        "completed": len(times),
        "unfinished": unfinished,
        "aborted": total("aborted"),
        "segments": total("segments"),
        "reductions": total("reductions"),
        "buffer_limited": max(each.get("buffer_limited", 0) for each in totals) / scenario.span,
        "first_half_goodput_bps": 16 * total("delivered_by_halfway") / scenario.span,
        "climbing": sum(_climbs(output, scenario, flow) for flow in flows),
        "paced": total("paced"),
    }


def _climbs(output: Output, scenario: Scenario, flow: int) -> bool:
    """Whether its window rose through most of the measured time, and so was not yet in a cycle."""
    windows = [int(row[3]) for row in output.records("sample", flow)
               if float(row[0]) >= scenario.warmup]
    if len(windows) < 3 or output.totals("total", flow).get("reductions", 0) >= 2:
        return False
    tenths = numpy.array(windows)[numpy.linspace(0, len(windows) - 1, min(len(windows), 11),
                                                 dtype=int)]
    steps = numpy.diff(tenths)
    # A cut can spoil two steps. A window that is large grows too slowly to show in every one.
    return bool((steps < 0).sum() <= 2 < (steps > 0).sum() - 2 * (steps < 0).sum()
                and steps[steps > 0].sum() > 0.05 * tenths.mean())


def of_link(output: Output, scenario: Scenario, direction: int) -> dict[str, float]:
    link = output.totals("link", direction)
    # Release 1.0 did not measure the return direction.
    if not link:
        return {}
    used = _ratio(8 * link["bytes"] / scenario.span, scenario.mean_rate(direction))
    return {
        # A packet counts whole when it ends, even if it began in the warm-up.
        UTILISATION.column: min(used, 1),
        QUEUE_DELAY.column: _ratio(link["delay_sum"], link["packets"]),
        QUEUE_DELAY_P95.column:
            Distribution.of_bins(output.records("queue_delays", direction)).percentile(95),
        QUEUE_DELAY_MAX.column: link["longest_delay"],
        DROP_RATE.column: _ratio(link["drops"], link["drops"] + link["packets"]),
        QUEUE_DROPS.column: link["drops"],
        ECN_MARKS.column: link["marks"],
    }
