# SPDX-License-Identifier: GPL-2.0-only
"""Reasons not to take the results of a user's own program at face value."""

from collections import Counter
from typing import Iterator, Mapping

from ..storage.output import Output
from . import baselines, cautions
from .measures import GOODPUT, MEAN_RTT, UNFINISHED
from .script import ScriptResults, flows_of, simulations

_BUFFER_LIMITED_ABOVE = 0.02
_IDLE_ABOVE = 0.2
# Runs that agree in these to the last digit had the same packets.
_TELLING = [GOODPUT.column, MEAN_RTT.column]


def about(results: ScriptResults, tcps: Mapping[str, baselines.Described],
          ns3: str) -> tuple[list[str], list[str]]:
    """The warnings, each once and with where it arose; and the notes."""
    experiment = results.experiment
    warnings = ["One seed gives no interval. Raise --seeds."] * (experiment.settings["seeds"] == 1)
    # A script's flows may pause, and its accepted sockets may send.
    warnings += [text for _, text in baselines.known_faults(tcps, ns3, pauses=True)]
    of_points: cautions.Places = {}
    for point in range(len(results.points)):
        for tcp, name in results.names.items():
            for text in _of_replications(results, point, tcp):
                of_points.setdefault(text, {}).setdefault(point, []).append(name)
    of_runs: cautions.Places = {}
    outside: Counter[str] = Counter()
    seeds = set()
    notes: dict[str, None] = {}
    for run, output in results.outputs():
        for text in _of_run(output):
            named = of_runs.setdefault(text, {}).setdefault(run.point, [])
            named += {results.names[run.tcp.label]} - set(named)
        notes |= dict.fromkeys(_notes_of_run(output, results.warmup))
        outside.update("\t".join(row) for row in output.records("outside"))
        for seed, overruled in output.records("random"):
            seeds.add(seed)
            if overruled == "1":
                notes["The script sets its own run number, which would make all replications the "
                      "same. The lab's took its place."] = None
    warnings += cautions.placed(of_points, results.points)
    warnings += cautions.placed(of_runs, experiment.points)
    warnings += [f"Several runs wrote {path}, and may have spoilt it. Give the script a relative "
                 "path, and each run gets its own." for path, runs in outside.most_common(5)
                 if runs > 1]
    if len(seeds) > len(results.numbers) and not experiment.axes:
        warnings.append("The script chooses another seed each time. Its results cannot be "
                        "repeated, and the TCPs did not meet the same random events.")
    warnings += _idle_axes(results)
    warnings += _unequal_sizes(results, tcps)
    return warnings, [*notes, *baselines.about_recoveries(tcps)]


def _unequal_sizes(results: ScriptResults,
                   tcps: Mapping[str, baselines.Described]) -> Iterator[str]:
    """The preset Linux chooses the sizes that a script leaves open, and the others do not."""
    def some_have(switch: str) -> str:
        names = [name for name, each in tcps.items()
                 if baselines.values(each).get(switch) == "true"]
        return ", ".join(names) * (len(names) < len(tcps))

    if (names := some_have("AutoTuneBuffers")) and (
            results.runs["buffer_limited"].max() > _BUFFER_LIMITED_ABOVE):
        yield ("Where the script sets no buffer size, some TCPs tune their own while the others "
               f"are held to ns-3's 128 KiB. [{names}]")
    sizes = sorted({size for size in results.largest.values() if size})
    if (names := some_have("UseDeviceMss")) and sizes[1:]:
        yield (f"Segments have {sizes[0]:g} to {sizes[-1]:g} bytes, because some TCPs take "
               "their size from the device. For one size, give --set "
               f"ns3::TcpSocket::SegmentSize={sizes[-1]:g}. [{names}]")


def _notes_of_run(output: Output, warmup: float) -> Iterator[str]:
    for simulation in simulations(output).values():
        if len(own := sorted({name for name, in simulation.records("own_algorithm")})) > 1:
            yield (f"The script gives its nodes different algorithms ({', '.join(own)}). The lab's "
                   "TCP took the place of each.")
        first, *later = sorted((max(flow.start, warmup), max(flow.stop, warmup))
                               for flow in flows_of(simulation))
        idle, reached = 0.0, first[1]
        for start, stop in later:
            idle, reached = idle + max(0, start - reached), max(reached, stop)
        if idle > _IDLE_ABOVE * (reached - first[0]):
            yield ("For much of the time no flow was open, and goodput includes that time. Judge "
                   "by the completion times, or by active_goodput_bps in flows.csv.")


def _of_run(output: Output) -> Iterator[str]:
    if not output.ok:
        return
    for line in output.remarks:
        yield line.removeprefix("tcp-rfc5681: warning: ")
    for name, asked, found in output.records("changed"):
        yield f"{name} = {asked} did not hold on every socket: one had {found}."
    for name, most in output.records("unsent"):
        yield f"The script's {name} is not kept: a worker sends back up to {most} MB for a run."
    for status, in output.records("exit"):
        if status != "0":
            yield (f"The script ended with status {status} after it had simulated. Its "
                   "measurements are in the means; see what it printed.")


def _of_replications(results: ScriptResults, point: int, tcp: str) -> Iterator[str]:
    runs, flows = results.rows("runs", point, tcp), results.rows("flows", point, tcp)
    good = runs[runs["status"] == "ok"]
    for error, failed in runs[runs["status"] != "ok"].groupby("error"):
        yield f"Failed run, left out of the means ({cautions.seeds(failed['seed'])}): {error}"
    if len(good) > 1 and good[GOODPUT.column].max() > 0 and len(
            good[_TELLING].drop_duplicates()) == 1:
        yield ("All replications gave the same result, so the intervals say nothing. The script "
               "draws no random numbers that matter.")
    if good["buffer_limited"].max() > _BUFFER_LIMITED_ABOVE:
        yield ("A socket buffer, and not congestion control, limited a flow for over 2% of its "
               "time. Raise ns3::TcpSocket::SndBufSize and RcvBufSize with --set.")
    if good["aborted"].any():
        yield "A connection gave up or was reset before it had delivered its data."
    if (flows["active_goodput_bps"] == 0).any():
        yield "A flow delivered nothing."
    if good[UNFINISHED.column].any() and results.runs["completed"].any():
        yield "Some flows had not finished at the end, and completion times leave them out."
    yield from cautions.never_heard(results, point, tcp)


def _alike(results: ScriptResults, points: list[int], tcp: str) -> bool:
    """Whether each of a TCP's seeds gave the same at all these points."""
    first, *others = (results.rows("runs", point, tcp)[_TELLING].reset_index(drop=True)
                      for point in points)
    return all(map(first.equals, others))


def _idle_axes(results: ScriptResults) -> Iterator[str]:
    for axis in results.experiment.axes:
        groups: dict[tuple[str, ...], list[int]] = {}
        for point, labels in enumerate(results.points):
            groups.setdefault(tuple(value for name, value in labels.items() if name != axis.name),
                              []).append(point)
        if axis.values[1:] and all(_alike(results, points, tcp) for points in groups.values()
                                   for tcp in results.names):
            yield (f"Varying {axis.name} had no effect." + (not axis.of_tcp)
                   * " Check that the script reads that argument, and does not set it again.")
