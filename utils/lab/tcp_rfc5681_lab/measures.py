# SPDX-License-Identifier: GPL-2.0-only
"""What is measured, and how each measure follows from a simulation's output."""

import math
from dataclasses import dataclass
from typing import Sequence

import numpy

from .output import Output
from .scenario import Scenario


@dataclass(frozen=True)
class Measure:
    name: str
    title: str
    suffix: str = ""  # the unit in CSV files
    unit: str = ""  # the unit for people
    scale: float = 1

    @property
    def column(self) -> str:
        return self.name + self.suffix

    @property
    def interval(self) -> str:
        return f"{self.name}_ci95{self.suffix}"

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


GOODPUT = Measure("goodput", "Goodput", "_bps", "Mb/s", 1e-6)
UTILISATION = Measure("utilisation", "Utilisation", "", "%", 100)
QUEUE_DELAY = Measure("queue_delay", "Queueing delay", "_s", "ms", 1e3)
RETRANSMISSIONS = Measure("retransmissions", "Retransmissions")
TIMEOUTS = Measure("timeouts", "Timeouts")
JAIN = Measure("jain", "Jain's index")
COMPLETION = Measure("completion", "Completion time", "_s", "ms", 1e3)
COMPLETION_P95 = Measure("completion_p95", "Completion, 95th pct.", "_s", "ms", 1e3)
QUEUE_DELAY_MAX = Measure("queue_delay_max", "Longest queueing delay", "_s", "ms", 1e3)
QUEUE_DROPS = Measure("queue_drops", "Queue drops")
ECN_MARKS = Measure("ecn_marks", "ECN marks")
ALL = (GOODPUT, UTILISATION, QUEUE_DELAY, RETRANSMISSIONS, TIMEOUTS, JAIN, COMPLETION,
       COMPLETION_P95, QUEUE_DELAY_MAX, QUEUE_DROPS, ECN_MARKS)


def shown(scenarios: Sequence[Scenario]) -> list[Measure]:
    """The measures that say something about these scenarios."""
    chosen = [GOODPUT, RETRANSMISSIONS, TIMEOUTS]
    if any(s.settings["workload"] != "bulk" for s in scenarios):
        chosen += [COMPLETION, COMPLETION_P95]
    chosen += [UTILISATION, QUEUE_DELAY]
    if any(len(s.rtts) > 1 or s.settings["together"] for s in scenarios):
        chosen.append(JAIN)
    return chosen


def jain(shares: Sequence[float]) -> float:
    squares = sum(share * share for share in shares)
    return sum(shares) ** 2 / (len(shares) * squares) if squares else math.nan


def of_flows(output: Output, scenario: Scenario, flows: Sequence[int]) -> dict[str, float]:
    """The measures of some flows taken together, and the counts that the warnings need."""
    totals = [output.totals("total", flow) for flow in flows]
    total = {name: round(sum(each[name] for each in totals)) for name in totals[0]}
    times = [float(time) for flow in flows for time, in output.records("completion", flow)]
    return {
        GOODPUT.column: 8 * total["delivered"] / scenario.span,
        RETRANSMISSIONS.column: total["retransmissions"],
        TIMEOUTS.column: total["timeouts"],
        COMPLETION.column: float(numpy.mean(times)) if times else math.nan,
        COMPLETION_P95.column: float(numpy.percentile(times, 95)) if times else math.nan,
        "completed": len(times),
        "unfinished": total["begun"] - len(times),
        "aborted": total["aborted"],
        "segments": total["segments"],
        "reductions": total["reductions"],
        "buffer_limited": max(each["buffer_limited"] for each in totals) / scenario.span,
        "first_half_goodput_bps": 16 * total["delivered_by_halfway"] / scenario.span,
    }


def of_link(output: Output, scenario: Scenario, flows: Sequence[int]) -> dict[str, float]:
    """The measures of the bottleneck, which `flows` share."""
    link = output.totals("link")
    return {
        # A packet counts whole when it ends, even if it began in the warm-up.
        UTILISATION.column: min(1, 8 * link["bytes"] / scenario.span / scenario.settings["rate"]),
        QUEUE_DELAY.column: link["delay_sum"] / link["packets"] if link["packets"] else math.nan,
        QUEUE_DELAY_MAX.column: link["longest_delay"],
        JAIN.column: jain([output.totals("total", flow)["delivered"] for flow in flows]),
        QUEUE_DROPS.column: link["drops"],
        ECN_MARKS.column: link["marks"],
    }


COLUMNS = [*(measure.column for measure in ALL), "completed", "unfinished", "aborted", "segments",
           "reductions", "buffer_limited", "first_half_goodput_bps"]
