# SPDX-License-Identifier: GPL-2.0-only
"""Opens one connection with each TCP, to learn its settings and refuse bad ones before a run."""

import re
from contextlib import closing
from dataclasses import replace
from typing import Any, Iterator, Mapping, Sequence

from ..errors import UsageError
from ..scenario import records
from ..scenario.model import Flow, Scenario
from ..settings.tcps import ALGORITHMS
from ..storage.output import Output
from .runner import Runner

# An algorithm that sets its own rate paces without being asked, and mostly does so from the start.
_TRIAL_SEGMENTS = 8
_PACING_LIMIT = "ns3::TcpSocketState::MaxPacingRate"
# Attributes that do nothing: their pattern, and the switches of which they need one.
_NEEDS_SWITCH = (
    (r"TcpSocketState::(MaxPacingRate|Pacing\w+Ratio|PaceInitialWindow)", ("EnablePacing",)),
    (r"RedQueueDisc::(TargetDelay|Interval|Top|Bottom|Alpha|Beta|LastSet|Rtt)",
     ("ARED", "AdaptMaxP")),
    (r"RedQueueDisc::Feng(Alpha|Beta)", ("FengAdaptive",)),
)
_RENOS_GROWTH = r"TcpRfc5681::(SlowStart|SlowStartLimit|Avoidance)"


def describe(points: Sequence[Sequence[Scenario]],
             runner: Runner) -> tuple[dict[str, str], list[dict[str, Any]]]:
    """The versions, and every setting in effect at each point, given as its scenarios."""
    probes = [_probes(scenarios) for scenarios in points]
    outputs = _run([probe for each in probes for probe in each], runner)
    described = []
    for scenarios, own in zip(points, probes):
        trials = [(probe, outputs[_text(probe)]) for probe in own]
        for probe, output in trials:
            if not output.ok:
                raise _refusal(probe, output, runner)
        described.append(_merge(scenarios[0], [_describe(*trial) for trial in trials]))
        check_watched(scenarios[0].settings["watch"], {
            flow.row: output.records("source", f"flow {index}")
            for probe, output in trials for index, flow in enumerate(probe.flows)})
    return next(iter(outputs.values())).versions, described


def check_attributes(names: Sequence[str], described: Sequence[dict[str, Any]]) -> None:
    """Refuses an attribute of --set or --vary that reaches nothing."""
    for name in names:
        if not any(name in point["applied"] for point in described):
            raise UsageError(f"{name} would have no effect: no TCP or queue here is of that type, "
                             "or each that is has its own value for it or does not use it")


def _text(probe: Scenario) -> str:
    return records.text(probe, 1, settings=1)


def _run(probes: Sequence[Scenario], runner: Runner) -> dict[str, Output]:
    texts = dict.fromkeys(map(_text, probes))
    with closing(runner.run((text, text) for text in texts)) as finished:
        return {text: output for text, output, _ in finished}


def _probes(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """One for each set of queues that the TCPs have."""
    alike: dict[tuple[object, ...], list[Scenario]] = {}
    for each in scenarios:
        alike.setdefault(tuple((link.aqm, link.queue) for link in each.links), []).append(each)
    return [_probe(group) for group in alike.values()]


def _probe(scenarios: Sequence[Scenario]) -> Scenario:
    first = scenarios[0]
    flows: dict[str, Flow] = {}
    for flow in (flow for scenario in scenarios for flow in scenario.flows):
        if flow.tcp:
            flows.setdefault(flow.tcp.label, replace(
                flow, row=flow.tcp.label, start=0, stop=None, sizes=None, loss=0, ack_loss=0,
                reorder=0, script={"workload": "script", "trace": "window", "barrier": "",
                                   "sizes": _TRIAL_SEGMENTS * first.segment_size(flow.tcp)}))
    links = tuple(replace(link, loss=0, burst_loss=0, variation=0, rate_steps=(), delay_steps=(),
                          outages=(), trace=None) for link in first.links)
    # Long enough for the handshake on the slowest link.
    duration = 3 * max(flow.rtt for flow in flows.values()) + 2 + len(flows)
    # One after the other, so that no SYN meets a full queue.
    apart = tuple(replace(flow, start=number) for number, flow in enumerate(flows.values()))
    return replace(first, settings={**first.settings, "duration": duration, "pcap": False},
                   links=links, flows=apart, warmup=0, jitter=0, sample=0, grace=0)


def _refusal(probe: Scenario, output: Output, runner: Runner) -> UsageError:
    stage, number = [("load", "0"), *output.records("stage")][-1]
    error = output.error.removeprefix("SIGABRT: ")
    if stage == "load":
        return UsageError(f"{'--load' if output.versions else 'the simulator'}: "
                          + re.sub(r"/\S*/(?=[^/\s]+:)", "", error))
    if stage == "link":
        name = probe.links[int(number)].name
        return UsageError(f"link {name!r}: aqm: {error}" if probe.settings["link"]
                          else f"--aqm: {error}")
    if stage == "flow":
        return UsageError(f"--tcp: cannot use {probe.flows[int(number)].row!r}: {error}")
    queues = dict.fromkeys(link.aqm.name for link in probe.links)
    alone = [replace(probe, flows=(flow,)) for flow in probe.flows]
    outputs = _run(alone, runner) if alone[1:] else {_text(alone[0]): output}
    failed = {each.flows[0].row: found for each in alone
              if not (found := outputs[_text(each)]).ok} or dict.fromkeys(probe.rows, output)
    return UsageError(f"a trial of {', '.join(map(repr, failed))} with the queue "
                      f"{', '.join(map(repr, queues))} failed: "
                      + next(iter(failed.values())).error.removeprefix("SIGABRT: "))


def check_watched(names: Sequence[str], sources: Mapping[str, list[list[str]]]) -> None:
    """Refuses a name of --watch that is not among the records of any TCP's trace sources."""
    for name in names:
        found = {usable for rows in sources.values() for each, usable in rows if each == name}
        if "1" in found:
            continue
        reason = ("it is no TracedValue of a number, or is an enum of a shared library, whose "
                  "source --load needs") if found else "no algorithm here has such a trace source"
        accepted = "; ".join(
            f"{', '.join(each for each, usable in rows if usable == '1') or 'none'} for {label}"
            for label, rows in sources.items())
        raise UsageError(f"--watch: cannot use {name!r}: {reason}. Accepted: {accepted}")


def _merge(first: Scenario, trials: Sequence[dict[str, Any]]) -> dict[str, Any]:
    queues = trials[0]["queues"]
    return {"rtts_s": [first.flows[index].rtt for index in next(iter(first.rows.values()))],
            "duration_s": first.duration, "warmup_s": first.warmup, "jitter_s": first.jitter,
            "sample_s": first.sample, "queue": queues[first.links[first.bottleneck // 2].name],
            **({"queues": queues} if len(queues) > 1 else {}),
            **({"queues_by_tcp": {label: each["queues"] for each in trials
                                  for label in each["tcps"]}} if trials[1:] else {}),
            "tcps": {label: tcp for each in trials for label, tcp in each["tcps"].items()},
            "applied": sorted({name for each in trials for name in each["applied"]
                               if "::" in name}),
            "warnings": list(dict.fromkeys(text for each in trials for text in each["warnings"]))}


def _describe(probe: Scenario, output: Output) -> dict[str, Any]:
    warnings: list[str] = []
    applied: list[str] = []

    def in_effect(owner: str, label: str, algorithm: str = "", paced: bool = False,
                  unproven: Sequence[str] = ()) -> dict[str, str]:
        values = {name: value for name, value in output.records("setting", owner)}
        for name in set(_idle(values, algorithm, paced)).difference(unproven):
            del values[name]
        for given, name, value in output.records("asked", owner):
            if name in values:
                applied.append(given)
            if not given.startswith("?") and values.get(name) != value and (
                    name not in values or owner.startswith("link")):
                warnings.append(f"{label}: {given} = {value} has no effect" + (
                    f"; {values[name]} is used." if name in values else " as it is set up."))
        return values

    tcps: dict[str, dict[str, Any]] = {}
    for index, flow in enumerate(probe.flows):
        assert flow.tcp
        windows = output.records("window", index)
        algorithm = output.records("algorithm", f"flow {index}")[0][0]
        paced = bool(output.totals("total", index)["paced"])
        # The user's own algorithm may begin to pace later, so only the runs can tell.
        unproven = [name for _, name, _ in output.records("asked", f"flow {index}")
                    if name == _PACING_LIMIT and probe.settings["load"] and not paced]
        if output.records("each_mark", f"flow {index}") == [["1"]]:
            warnings += _without_marks(probe, flow, output)
        tcps[flow.row] = {"socket": "stock" if flow.tcp.stock else "tcp-rfc5681",
                          "algorithm": algorithm,
                          "initial_window_bytes": int(windows[0][1]) if windows else None,
                          "attributes": in_effect(f"flow {index}", flow.row, algorithm, paced,
                                                  unproven),
                          **({"if_paced": unproven} if unproven else {})}
    queues = {link.name: in_effect(f"link {number}", link.aqm.name)
              for number, link in enumerate(probe.links)}
    for link in probe.links:
        for attribute, option, given in ("MaxSize", "--queue", True), (
                "UseEcn", "--ecn", link.ecn and link.aqm.name != "step"):
            if given and link.aqm.name != "droptail" and not any(
                    name.endswith(f"::{attribute}") for name in queues[link.name]):
                warnings.append(f"{link.aqm.name} has no {attribute}, so {option} has no effect.")
    return {"queues": queues, "tcps": tcps, "applied": applied, "warnings": warnings}


def _without_marks(probe: Scenario, flow: Flow, output: Output) -> Iterator[str]:
    active = [number for number, link in enumerate(probe.links) if link.aqm.name != "droptail"]
    if not active and not probe.settings["aqm"]:
        yield (f"{flow.row} steers by ECN marks, and its drop-tail queue makes none. "
               "Give --aqm step.")
    if active and not any(probe.links[number].ecn or any(
            name.endswith("::UseEcn") and value == "true"
            for name, value in output.records("setting", f"link {number}")) for number in active):
        yield (f"{flow.row} steers by ECN marks, and its queue drops instead. Add --ecn, or give "
               "--aqm step.")


def _idle(values: dict[str, str], algorithm: str, paced: bool) -> Iterator[str]:
    switched_on = {name.rpartition("::")[2] for name, value in values.items() if value == "true"}
    if paced:
        switched_on.add("EnablePacing")
    for name in values:
        short = name.removeprefix("ns3::")
        if any(re.fullmatch(pattern, short) and not switched_on.intersection(switches)
               for pattern, switches in _NEEDS_SWITCH):
            yield name
        # A user's own class may derive from TcpRfc5681, and use these.
        elif algorithm in ALGORITHMS.values() and re.fullmatch(_RENOS_GROWTH, short):
            yield name
