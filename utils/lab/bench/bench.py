# SPDX-License-Identifier: GPL-2.0-only
"""Measures the lab's simulator beside ns-2, and as flows and overload grow."""

import os
import re
import resource
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tcp_rfc5681_lab.experiments.comparison import Comparison  # noqa: E402
from tcp_rfc5681_lab.settings import options  # noqa: E402
from tcp_rfc5681_lab.settings.catalogue import SCENARIO  # noqa: E402
from tcp_rfc5681_lab.storage.output import Output  # noqa: E402

SIMULATOR = Path(os.environ.get("TCP_RFC5681_BUILD", "build"), "utils/lab/tcp-rfc5681-scenario")
TRIES = 5
# What was measured, its ratio, and the most that it may be.
Row = tuple[str, float, float]


@dataclass(frozen=True)
class Cost:
    amount: float  # CPU seconds, or instructions
    segments: float

    @property
    def each(self) -> float:
        return self.amount / self.segments


def timed(command: list[str], text: str = "") -> tuple[float, str]:
    """The CPU time of a whole process, and what it printed."""
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = used()
    done = subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True)
    return used() - before, done.stdout


def counted(command: list[str], text: str = "") -> tuple[float, str]:
    """The same in instructions."""
    done = subprocess.run(["valgrind", "--tool=cachegrind", "--cache-sim=no",
                           f"--cachegrind-out-file={os.devnull}", *command],
                          input=text, capture_output=True, text=True, check=True)
    return int(re.findall(r"I\s+refs:\s+([\d,]+)", done.stderr)[0].replace(",", "")), done.stdout


def lab(measure: Callable[[list[str], str], tuple[float, str]] = timed, **given: object) -> Cost:
    """One run on the first seed, where the lab records most."""
    given = {"tcp": "sack", "flows": 4, "warmup": 0, "jitter": "1s", "seeds": 1, **given}
    settings = options.defaults(SCENARIO) | options.parse_all(SCENARIO, given, "")
    run, = Comparison(settings).runs.values()
    amount, printed = measure([str(SIMULATOR), "."], run.text())
    output = Output(0, printed, "")
    delivered = sum(output.totals("total", n)["delivered"] for n in run.scenario.measured)
    return Cost(amount, delivered / settings["mss"])


def ns2() -> Cost:
    script = Path(__file__).with_name("dumbbell.tcl")
    seconds, printed = timed(["ns", str(script), "4", "50", "200"])
    return Cost(seconds, int(printed))


def beside_ns2() -> Iterator[Row]:
    cases = {"SACK": ("sack", "droptail", 2), "linux": ("linux", "droptail", 4),
             "BBR": ("modern+bbr", "droptail", 4), "SACK through CoDel": ("sack", "codel", 4),
             "SACK through FQ-CoDel": ("sack", "fqcodel", 4)}
    # In turns, so that a busy moment of the machine does not fall on one alone.
    tries = [[ns2().each, *(lab(timed, rate="50Mbps", duration="200s", tcp=tcp, aqm=aqm).each
                            for tcp, aqm, _ in cases.values())] for _ in range(TRIES)]
    peer, *own = (min(case) for case in zip(*tries))
    print(f"ns-2 takes {1e6 * peer:.2f} us for each segment, and the lab {1e6 * own[0]:.2f} us.")
    for (name, (_, _, most)), each in zip(cases.items(), own):
        yield f"CPU for a segment over ns-2's: {name}", each / peer, most


def of_bbr() -> Iterator[Row]:
    def each(tcp: str) -> float:
        short, long = (lab(counted, tcp=tcp, flows=1, rate="50Mbps", duration=duration)
                       for duration in ("2s", "8s"))
        return (long.amount - short.amount) / (long.segments - short.segments)

    modern = each("modern")
    for tcp in "modern+bbr", "modern+bbr3":
        yield f"Instructions for a segment of {tcp} over modern's", each(tcp) / modern, 1.2


def with_many_flows() -> Iterator[Row]:
    def each(measure: Callable[[list[str], str], tuple[float, str]], flows: int,
             seconds: int) -> float:
        """Each flow has 1 Mb/s. The first 2 s, in which the flows are made, are left out."""
        tables = [{"count": min(flows, 1000)}] * max(1, flows // 1000)
        runs = [[lab(measure, flow=tables, rate=f"{flows}Mbps", duration=duration, sample="1s")
                 for _ in range(3 if measure is timed else 1)] for duration in (2, 2 + seconds)]
        short, long = (min(tries, key=lambda cost: cost.amount) for tries in runs)
        return (long.amount - short.amount) / (long.segments - short.segments)

    for measure, unit, most, length in (counted, "Instructions", 1.5, 1), (timed, "CPU", 2, 4):
        few = each(measure, 4, 500 * length)
        for flows, seconds in (1000, 2 * length), (10_000, length):
            yield (f"{unit} for a segment with {flows:,} flows over that with 4",
                   each(measure, flows, seconds) / few, most)


def in_overload() -> Iterator[Row]:
    # 100 kB in each millisecond is 80 times 10 Mb/s.
    short, long = (min(lab(flows=1, workload="short", gap="1ms", jitter=0, duration=duration).amount
                       for _ in range(3)) for duration in ("1.5s", "15s"))
    yield "CPU for 15 s of short flows at 80 times the capacity, over 1.5 s", long / short, 15


def main() -> int:
    missed = False
    for part in beside_ns2, of_bbr, in_overload, with_many_flows:
        for name, ratio, most in part():
            missed |= ratio > most
            print(f"{name:68}{ratio:6.2f}  {'MISSES' if ratio > most else 'meets'} {most}",
                  flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
