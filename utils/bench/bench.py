# SPDX-License-Identifier: GPL-2.0-only
"""Measures what a segment costs in this TCP, in ns-3's own, and in UDP, and judges the targets."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from operator import itemgetter
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("TCP_RFC5681_BUILD", ROOT / "build")) / "bin" / "tcp-rfc5681-bench"
WINDOWS = (10, 100, 1000, 10000)
OURS, NEWRENO, CUBIC, UDP = "Reno", "ns3::TcpNewReno", "ns3::TcpCubic", "udp"
MODERN = "Modern"
RECOVERIES = ("Reno", "NewReno", "Sack")
LABELS = {OURS: "RFC 5681", NEWRENO: "stock NewReno", CUBIC: "stock Cubic", UDP: "UDP",
          "NewReno": "RFC 5681, NewReno", "Sack": "RFC 5681, Sack", MODERN: "Modern"}


@dataclass(frozen=True)
class Case:
    """The options of one run of the program."""

    tcp: str
    window: int = 100
    flows: int = 1
    write: int = 1448
    connections: int = 0
    open: bool = False
    loss: bool = False
    ipv6: bool = False

    @property
    def segments(self) -> int:
        """How many are measured: the lossy window and the next two, or else about ten windows."""
        if self.loss:
            return 3 * self.window
        return min(max(10 * self.window * self.flows, 2000), 10000)

    @property
    def is_stock(self) -> bool:
        return self.tcp in (NEWRENO, CUBIC)

    @property
    def is_slow(self) -> bool:
        """Whether callgrind would take many minutes over it."""
        large = self.window >= (1000 if self.loss else 10000) or self.flows >= 1000
        return self.is_stock and large


def run(case: Case, *wrapper: str) -> dict[str, float]:
    options = [f"--{name}={int(value) if isinstance(value, bool) else value}"
               for name, value in (vars(case) | {"segments": case.segments}).items()]
    # ns-3 searches the environment for each object it makes, so its size would show in the counts.
    kept = {name: os.environ[name] for name in ("PATH", "LD_LIBRARY_PATH") if name in os.environ}
    done = subprocess.run([*wrapper, str(PROGRAM), *options], capture_output=True, text=True,
                          env=kept, check=False)
    if done.returncode != 0:
        sys.exit(f"{case} ended with status {done.returncode}: {done.stderr[:200]}")
    result: dict[str, float] = json.loads(done.stdout)
    if not case.loss and not case.connections and result["window"] < 0.95 * case.window:
        sys.exit(f"{case} reached a window of only {result['window']}")
    return result


def count_instructions(case: Case) -> float:
    with tempfile.NamedTemporaryFile("r") as out:
        result = run(case, "valgrind", "--tool=callgrind", "--instr-atstart=no",
                     f"--callgrind-out-file={out.name}")
        total = re.search(r"^totals: (\d+)", out.read(), re.MULTILINE)
    if not total or int(total[1]) == 0:
        sys.exit("callgrind counted nothing: install valgrind's headers, then build again")
    return int(total[1]) / result["segments"]


def floor(case: Case) -> Case:
    return replace(case, tcp=UDP, loss=False, write=Case.write)


def cases() -> Iterator[Case]:
    for window in WINDOWS:
        yield from (Case(tcp, window) for tcp in (UDP, OURS, MODERN, NEWRENO, CUBIC))
    for window in WINDOWS[1:]:
        yield from (Case(tcp, window, loss=True) for tcp in (*RECOVERIES, MODERN))
    yield from (Case(tcp, ipv6=True) for tcp in (UDP, OURS, NEWRENO))
    yield from (Case(tcp, write=100) for tcp in (OURS, NEWRENO))
    for window, flows in ((100, 100), (10, 1000)):
        yield from (Case(tcp, window, flows) for tcp in (UDP, OURS, MODERN, NEWRENO))
    for count in (1000, 10000):
        yield from (Case(OURS, connections=count, open=each) for each in (False, True))


class Results:
    """Every case, measured."""

    def __init__(self, wanted: list[Case], turns: int) -> None:
        self.timed: dict[Case, dict[str, float]] = {}
        # In turns, so that a busy moment on the machine does not fall on one case alone.
        for turn in range(turns):
            print(f"timing, turn {turn + 1} of {turns}", file=sys.stderr)
            for case in wanted:
                if turn == 0 or not case.is_slow:
                    result = run(case)
                    best = self.timed.get(case, result)
                    self.timed[case] = min(result, best, key=itemgetter("cpu_us"))
        print("counting instructions", file=sys.stderr)
        counted = [case for case in self.timed if not case.is_slow and not case.connections]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            self.instructions = dict(zip(counted, pool.map(count_instructions, counted)))

    def over_udp(self, case: Case) -> float:
        """Under loss the RFCs require more ACKs, so there the cost is that of a packet."""
        own, udp = (self.instructions[each] / (self.timed[each]["packets"] if case.loss else 1)
                    for each in (case, floor(case)))
        return own / udp

    def speed_up(self, window: int, flows: int = 1) -> float:
        stock, ours = (self.timed[Case(tcp, window, flows)]["cpu_us"] for tcp in (NEWRENO, OURS))
        return stock / ours

    def memory_above_udp(self, tcp: str) -> float:
        own, udp = (self.timed[Case(each, flows=100)]["heap_per_flow"] for each in (tcp, UDP))
        return own - udp


def print_cases(results: Results) -> None:
    print("For each delivered segment; the heap is for each flow. Under loss, 'over UDP' is for "
          "each packet.")
    print(f"{'':18}{'window':>7}{'flows':>6}  {'case':11}{'instr':>8}{'over UDP':>9}{'CPU us':>8}"
          f"{'events':>7}{'packets':>8}{'heap kB':>9}")
    for case in cases():
        kind = ("loss" if case.loss else "IPv6" if case.ipv6
                else f"write {case.write}" if case.write != Case.write else "")
        name = f"{LABELS[case.tcp]:18}{case.window:7}{case.flows:6}  {kind:11}"
        if case.connections:
            continue
        result = results.timed[case]
        counted = (f"{results.instructions[case]:8.0f}{results.over_udp(case):9.2f}"
                   if case in results.instructions else f"{'-':>8}{'-':>9}")
        print(f"{name}{counted}{result['cpu_us']:8.1f}{result['events']:7.2f}"
              f"{result['packets']:8.2f}{result['heap_per_flow'] / 1000:9.0f}")


def targets(results: Results) -> Iterator[tuple[str, float, str, float]]:
    """Each target's name, figure, direction and bound."""
    yield ("instructions over UDP's, no loss, worst window",
           max(results.over_udp(Case(OURS, window)) for window in WINDOWS), "<=", 1.0)
    for recovery in RECOVERIES:
        yield (f"for each packet, half of 1,000 lost, {recovery}",
               results.over_udp(Case(recovery, 1000, loss=True)), "<=", 1.0)
    for recovery in RECOVERIES:
        large, small = (results.instructions[Case(recovery, window, loss=True)]
                        for window in (10000, 1000))
        yield f"window 10,000 over 1,000, half of each lost, {recovery}", large / small, "<=", 1.15
    many, one = (results.instructions[Case(OURS, 10, flows)] for flows in (1000, 1))
    yield "instructions with 1,000 flows over one flow", many / one, "<=", 1.1
    for window, bound in ((100, 1.9), (10000, 25)):
        yield (f"CPU speed-up over stock NewReno, window {window:,}",
               results.speed_up(window), ">=", bound)
    yield "CPU speed-up over stock NewReno, 1,000 flows", results.speed_up(10, 1000), ">=", 4
    many, few = (results.timed[Case(OURS, connections=count)]["cpu_us"] for count in (10000, 1000))
    yield "CPU for each short connection, 10,000 over 1,000", many / few, "<=", 1.5
    many, few = (results.timed[Case(OURS, connections=count, open=True)]["cpu_us"]
                 for count in (10000, 1000))
    yield "CPU for one more connection, 10,000 open over 1,000", many / few, "<=", 1.5
    yield ("events for each segment, worst window",
           max(results.timed[Case(OURS, window)]["events"] for window in WINDOWS), "<=", 3.1)
    yield ("memory for each flow above UDP's, over stock's",
           results.memory_above_udp(OURS) / results.memory_above_udp(NEWRENO), "<=", 0.8)
    yield ("Modern: instructions over UDP's, worst window",
           max(results.over_udp(Case(MODERN, window)) for window in WINDOWS), "<=", 1.08)
    for window in WINDOWS[2:]:
        yield (f"Modern: for each packet, half of {window:,} lost",
               results.over_udp(Case(MODERN, window, loss=True)), "<=", 1.0)


def judge(results: Results) -> bool:
    print("\nTargets")
    all_met = True
    for name, figure, direction, bound in targets(results):
        met = figure <= bound if direction == "<=" else figure >= bound
        all_met = all_met and met
        print(f"{name:52}{figure:7.2f}  {direction} {bound:<5} {'met' if met else 'MISSED'}")
    return all_met


def plot(results: Results, path: Path) -> None:
    import matplotlib
    matplotlib.use("Agg")
    import matplotlib.pyplot as plt

    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "bench"})
    figure, axes = plt.subplots(figsize=(6, 3.6), layout="constrained")
    styles = {NEWRENO: ("#D55E00", "s--"), CUBIC: ("#009E73", "^-."), OURS: ("#0072B2", "o-"),
              MODERN: ("#CC79A7", "D-"), UDP: ("#555555", "x:")}
    for tcp, (colour, style) in styles.items():
        costs = [results.timed[Case(tcp, window)]["cpu_us"] for window in WINDOWS]
        axes.plot(WINDOWS, costs, style, color=colour, label=LABELS[tcp])
    axes.set(xscale="log", yscale="log", xlabel="window (segments)",
             ylabel="CPU time for each segment (µs)")
    axes.grid(alpha=0.3)
    axes.legend()
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, metadata={"Date": None})
    print(f"\nFigure: {path}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--figure", type=Path, default=ROOT / "results" / "cost.svg",
                        help="where the plot of cost against window goes")
    parser.add_argument("--turns", type=int, choices=range(1, 21), default=5, metavar="N",
                        help="how often each case is timed; the fastest run counts")
    arguments = parser.parse_args()
    if not PROGRAM.exists():
        sys.exit(f"{PROGRAM} is not built: use ./run bench")
    results = Results(list(cases()), arguments.turns)
    print_cases(results)
    met = judge(results)
    plot(results, arguments.figure)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
