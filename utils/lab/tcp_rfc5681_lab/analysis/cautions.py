# SPDX-License-Identifier: GPL-2.0-only
"""Reasons not to take a result at face value."""

import math
from typing import Any, Iterator, Mapping, Sequence

import pandas

from ..scenario.model import Flow, Scenario
from ..scenario.words import time
from ..settings.former import is_former
from . import baselines, measures, series
from .measurements import Measurements
from .measures import GOODPUT, QUEUE_DELAY, UTILISATION
from .scenarios import STARVED_BELOW, ScenarioRuns

# IPv4, TCP with no options, and the link's header.
_LEAST_HEADER_BYTES = 20 + 20 + 2
# One Reno flow uses three quarters of a link even with no queue at all.
_IDLE_BELOW = 0.6
_FEW_TIMEOUTS = 5
_MOST_PLACES = 12

Effective = Sequence[Mapping[str, Any]]  # for each point, as in the manifest
Places = dict[str, dict[int, list[str]]]  # for each warning and point, the TCPs that it concerns


def about(results: ScenarioRuns, effective: Effective, ns3: str) -> tuple[list[str], list[str]]:
    """The warnings, each once and with where it arose; and the notes."""
    experiment = results.experiment
    scenarios = [scenario for point in experiment.scenarios for scenario in point]
    warnings = [text for scenario in scenarios for text in scenario.warnings]
    warnings += [text for point in effective for text in point.get("warnings", ())]
    if experiment.settings["seeds"] == 1:
        warnings.append("One seed gives no interval. Raise --seeds.")
    pauses = any(flow.workload in ("request", "incast")
                 for each in scenarios for flow in each.flows)
    tcps = {results.names.get(label, label): described
            for point in effective for label, described in point["tcps"].items()}
    faults = list(baselines.known_faults(tcps, ns3, pauses))
    warnings += [text for matters, text in faults if matters]

    places: Places = {}
    for point, described in enumerate(effective):
        for tcp, name in results.names.items():
            replications = _Replications(results, point, tcp, described["tcps"][tcp])
            for text in dict.fromkeys(replications.warnings()):
                places.setdefault(text, {}).setdefault(point, []).append(name)
    warnings += placed(places, experiment.points)
    notes = [*(text for matters, text in faults if not matters), *_notes(scenarios),
             *baselines.about_recoveries(tcps),
             *results.remarks]
    return list(dict.fromkeys(warnings)), notes


def placed(places: Places, points: Sequence[Mapping[str, str]]) -> Iterator[str]:
    """Each warning, with where it arose."""
    for text, where in places.items():
        listed = [", ".join(names) + "".join(
            f"{', ' if number else ' at '}{key} {value}"
            for number, (key, value) in enumerate(points[point].items()))
            for point, names in where.items()]
        more = f"; and {len(listed) - _MOST_PLACES} more points" * (len(listed) > _MOST_PLACES)
        yield f"{text} [{'; '.join(listed[:_MOST_PLACES])}{more}]"


def _notes(scenarios: Sequence[Scenario]) -> Iterator[str]:
    def is_random(scenario: Scenario) -> bool:
        flow = scenario.flows[0]
        return len(scenario.flows) > 1 or bool(
            _is_disturbed(scenario, flow) or flow.sizes or flow.workload == "short"
            or any(link.variation or link.aqm.name in ("red", "pie") for link in scenario.links))

    if scenarios[0].settings["seeds"] > 1 and not all(map(is_random, scenarios)):
        yield ("Where nothing is random but the start time, an interval shows only how the result "
               "depends on when measuring began.")
    if not all(each.mean_rate(each.bottleneck) for each in scenarios):
        yield "The bottleneck is down for all of the measured time, so nothing can arrive."
    if any(measures.active_time(each, each.flows[index]) < each.span
           for each in scenarios for index in each.measured):
        yield ("Some flows start late or stop early. Goodput is still a mean over all the measured "
               "time; active_goodput_bps in flows.csv covers only a flow's own time, and Jain's "
               "index only the time in which all flows run.")


def _is_disturbed(scenario: Scenario, flow: Flow) -> bool:
    """Whether anything but a queue loses or reorders its packets."""
    return bool(flow.loss or flow.ack_loss or flow.reorder) or any(
        scenario.links[direction // 2].lossy for direction in flow.path)


def never_heard(results: Measurements, point: int, tcp: str) -> Iterator[str]:
    timelines = results.timelines(point, results.first_seed) if results.watch else ()
    for timeline in (each for each in timelines if each.tcp == tcp):
        for name, samples in series.watched(timeline.output, timeline.own[0]).items():
            if all(math.isnan(value) for _, value in samples):
                yield (f"The column {name} is empty for a flow: ns-3 tells the value of a trace "
                       "source only when it changes, and this one never did.")


def seeds(numbers: Any) -> str:
    listed = sorted(set(numbers))
    return f"seed{'s' * (len(listed) > 1)} {', '.join(map(str, listed[:10]))}" \
        + " and more" * (len(listed) > 10)


class _Replications:
    """The runs of one TCP at one point."""

    def __init__(self, results: ScenarioRuns, point: int, tcp: str,
                 described: baselines.Described) -> None:
        self.results, self.point, self.tcp, self.described = results, point, tcp, described
        self.scenario = results.experiment.scenario_of(point, tcp)
        self.own = [self.scenario.flows[index] for index in self.scenario.rows[tcp]]
        self.all = results.rows("runs", point, tcp)
        self.good = self.all[self.all["status"] == "ok"]
        self.flows = results.rows("flows", point, tcp)
        self.limited = self.good["buffer_limited"].max() > 0.02

    def warnings(self) -> Iterator[str]:
        good = self.good
        for error, failed in self.all[self.all["status"] != "ok"].groupby("error"):
            yield f"Failed run, left out of the means ({seeds(failed['seed'])}): {error}"
        # With the link down all the time, nothing can be expected of the flows.
        if good.empty or not self.scenario.mean_rate(self.scenario.bottleneck):
            return
        if good["aborted"].any():
            yield "A connection gave up after repeated timeouts, and sent nothing afterwards."
        if self.limited:
            yield ("A flow was limited by a socket buffer or the receiver's window, not by "
                   "congestion control, for over 2% of the time. Raise --buffer.")
        yield from self._idle()
        yield from self._starved()
        # A link that is always full gives the same goodput in runs that differ.
        full = good[UTILISATION.column].min() > 0.999 and good[QUEUE_DELAY.column].nunique() > 1
        if len(good) > 1 and good[GOODPUT.column].nunique() == 1 and not full:
            yield ("The replications gave identical goodput, so its interval has no width and says "
                   "nothing. Add a random element, such as --loss or more flows.")
        for reason in self._unsettled():
            yield f"The run was too short to settle: {reason}. Raise --duration and --warmup."
        yield from self._unfinished()
        yield from self._unused()

    def _unfinished(self) -> Iterator[str]:
        good, grace = self.good, self.scenario.grace
        unfinished = good[measures.UNFINISHED.column].sum()
        if grace and unfinished:
            yield (f"Some transfers did not finish even {time(grace)} after the run, and "
                   "completion times leave those out. Raise --grace, or lower the load.")
        # With no grace, each flow may rightly be in the middle of a transfer.
        elif unfinished > max(0.05 * good["completed"].sum(), len(good) * len(self.own)):
            yield "Over 5% of the transfers did not finish, and completion times leave those out."

    def _unused(self) -> Iterator[str]:
        if self.good["paced"].max() == 0:
            for name in self.described.get("if_paced", ()):
                yield f"{name} had no effect, because the TCP never paced."
        yield from never_heard(self.results, self.point, self.tcp)

    def _idle(self) -> Iterator[str]:
        scenario = self.scenario
        for flow in {(flow.path, flow.start, flow.stop): flow for flow in self.own
                     if flow.workload == "bulk" and not _is_disturbed(scenario, flow)}.values():
            busiest = pandas.concat([
                self.results.values(self.point, self.tcp, UTILISATION, scenario.direction_name(d))
                for d in flow.path], axis=1).max(axis=1)
            share = measures.active_time(scenario, flow) / scenario.span
            if len(idle := busiest[busiest < _IDLE_BELOW * share]):
                yield (f"Bulk flows left a loss-free link idle: they used under {_IDLE_BELOW:.0%} "
                       f"of it on {seeds(idle.index)}, and as little as {idle.min() / share:.0%}. "
                       "Look at the goodput over time before you trust the mean.")
                return

    def _starved(self) -> Iterator[str]:
        scenario, flows = self.scenario, self.flows
        rate = flows["active_goodput_bps"]
        waited = flows["flow"].map(lambda n: self.own[n - 1].workload != "short") \
            | (flows[measures.UNFINISHED.column] > 0)
        if (silent := waited & (rate == 0)).any():
            timed = any(flow.workload != "bulk" for flow in self.own)
            yield (f"Starved flows: up to {silent.groupby(flows['seed']).sum().max()} of "
                   f"{len(self.own)} in a run delivered nothing"
                   + (", and no completion time counts them." if timed else "."))
        for name, group in scenario.groups(self.tcp).items():
            flow = scenario.flows[group[0]]
            seeds = self.results.starved(self.point, self.tcp, name)
            lowest = self.results.values(self.point, self.tcp, measures.LOWEST_GOODPUT, name)
            if seeds and (lowest[seeds].any() or not flow.row):
                yield (f"Starved flows: a flow{'' if flow.row else f' of “{name}”'} got under "
                       f"{STARVED_BELOW:.0%} of an equal share of its bottleneck.")

    def _unsettled(self) -> Iterator[str]:
        scenario, good = self.scenario, self.good
        if scenario.span < 50 * max(flow.rtt for flow in self.own):
            yield "fewer than 50 round trips were measured"
        if scenario.span < _FEW_TIMEOUTS * baselines.minimum_rto(self.described):
            yield (f"it measured less than {_FEW_TIMEOUTS} retransmission timeouts, so a flow that "
                   "meets one hardly counts")
        # Releases 1.0 and 1.1 counted data when it was read, even if it arrived in the warm-up.
        size = scenario.segment_size(self.own[0].tcp)
        carried = good[UTILISATION.column] * scenario.mean_rate(scenario.bottleneck)
        if all(scenario.bottleneck in flow.path for flow in self.own) and (
                good[GOODPUT.column] > 1.02 * carried * size / (size + _LEAST_HEADER_BYTES)
        ).any() and is_former(next(self.results.timelines(self.point)).output.versions):
            yield ("a run's goodput is more than the link carried, because data from the warm-up "
                   "was read late")
        if any(flow.workload != "bulk" for flow in self.own):
            if good["completed"].mean() < 10:
                yield "fewer than 10 transfers were measured"
        elif not scenario.changes:
            if 2 * good["climbing"].mean() >= len(self.own):
                yield ("a flow cut its window less than twice and was still raising it, so no "
                       "whole cycle was measured")
            # The total can be steady while flows of one round trip still gain on the others.
            columns = [GOODPUT.column, "first_half_goodput_bps"]
            sums = self.flows.groupby("flow_rtt_s")[columns].sum()
            whole, first = sums.to_numpy().T
            if (2 * abs(whole - first) > 0.1 * whole).any():
                yield ("goodput differs by over 10% between the halves of the measured time"
                       + ", for the flows of one round trip" * (len(sums) > 1))
