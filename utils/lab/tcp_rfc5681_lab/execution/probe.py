# SPDX-License-Identifier: GPL-2.0-only
"""Opens one connection with each TCP, to learn its settings and refuse bad ones before a run."""

import re
from contextlib import closing
from dataclasses import replace
from typing import Any, Iterator, Sequence

from ..errors import UsageError
from ..scenario import records
from ..scenario.model import Flow, Scenario
from ..settings.tcps import ALGORITHMS
from ..storage.output import Output
from .runner import Runner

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
    probes = [_probe(scenarios) for scenarios in points]
    texts = [records.text(probe, 1, settings=1) for probe in probes]
    with closing(runner.run((text, text) for text in dict.fromkeys(texts))) as finished:
        outputs = {text: output for text, output, _ in finished}
    return outputs[texts[0]].versions, [_describe(scenarios, probe, outputs[text])
                                        for scenarios, probe, text in zip(points, probes, texts)]


def check_attributes(names: Sequence[str], described: Sequence[dict[str, Any]]) -> None:
    """Refuses an attribute of --set or --vary that reaches nothing."""
    for name in names:
        if not any(name in point["applied"] for point in described):
            raise UsageError(f"{name} would have no effect: no TCP or queue here is of that type, "
                             "or each that is has its own value for it or does not use it")


def _probe(scenarios: Sequence[Scenario]) -> Scenario:
    first = scenarios[0]
    flows: dict[str, Flow] = {}
    for flow in (flow for scenario in scenarios for flow in scenario.flows):
        if flow.tcp:
            flows.setdefault(flow.tcp.label, replace(
                flow, row=flow.tcp.label, start=0, stop=None, sizes=None, loss=0, ack_loss=0,
                reorder=0, script={"workload": "script", "sizes": 1, "trace": "window",
                                   "barrier": ""}))
    links = tuple(replace(link, loss=0, burst_loss=0, variation=0, rate_steps=(), delay_steps=(),
                          outages=(), trace=None) for link in first.links)
    # Long enough for the handshake on the slowest link.
    duration = 3 * max(flow.rtt for flow in flows.values()) + 2 + len(flows)
    # One after the other, so that no SYN meets a full queue.
    apart = tuple(replace(flow, start=number) for number, flow in enumerate(flows.values()))
    return replace(first, settings={**first.settings, "duration": duration, "pcap": False},
                   links=links, flows=apart, warmup=0, jitter=0, sample=0)


def _refusal(probe: Scenario, output: Output) -> UsageError:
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
    return UsageError(f"a trial of {', '.join(map(repr, probe.rows))} with the queue "
                      f"{', '.join(map(repr, queues))} failed: {error}")


def _describe(scenarios: Sequence[Scenario], probe: Scenario, output: Output) -> dict[str, Any]:
    if not output.ok:
        raise _refusal(probe, output)
    warnings: list[str] = []
    applied: list[str] = []

    def in_effect(owner: str, label: str, algorithm: str = "") -> dict[str, str]:
        values = {name: value for name, value in output.records("setting", owner)}
        for name in list(_idle(values, algorithm)):
            del values[name]
        for given, name, value in output.records("asked", owner):
            if name in values:
                applied.append(given)
            if not given.startswith("?") and values.get(name) != value and (
                    name not in values or owner.startswith("link")):
                warnings.append(f"{label}: {given} = {value} has no effect" + (
                    f"; {values[name]} is used." if name in values else " as it is set up."))
        return values

    tcps = {}
    for index, flow in enumerate(probe.flows):
        assert flow.tcp
        windows = output.records("window", index)
        algorithm = output.records("algorithm", f"flow {index}")[0][0]
        tcps[flow.row] = {"socket": "stock" if flow.tcp.stock else "tcp-rfc5681",
                          "algorithm": algorithm,
                          "initial_window_bytes": int(windows[0][1]) if windows else None,
                          "attributes": in_effect(f"flow {index}", flow.row, algorithm)}
    queues = {link.name: in_effect(f"link {number}", link.aqm.name)
              for number, link in enumerate(probe.links)}
    for link in probe.links:
        for attribute, option, given in ("MaxSize", "--queue", True), ("UseEcn", "--ecn", link.ecn):
            if given and link.aqm.name != "droptail" and not any(
                    name.endswith(f"::{attribute}") for name in queues[link.name]):
                warnings.append(f"{link.aqm.name} has no {attribute}, so {option} has no effect.")
    first = scenarios[0]
    return {"rtts_s": [first.flows[index].rtt for index in next(iter(first.rows.values()))],
            "warmup_s": first.warmup, "jitter_s": first.jitter, "sample_s": first.sample,
            "queue": queues[first.links[first.bottleneck // 2].name],
            **({"queues": queues} if len(queues) > 1 else {}), "tcps": tcps,
            "applied": sorted({name for name in applied if "::" in name}),
            "warnings": list(dict.fromkeys(warnings))}


def _idle(values: dict[str, str], algorithm: str) -> Iterator[str]:
    switched_on = {name.rpartition("::")[2] for name, value in values.items() if value == "true"}
    # An algorithm that sets its own rate paces without being asked.
    if algorithm.startswith("ns3::TcpBbr"):
        switched_on.add("EnablePacing")
    for name in values:
        short = name.removeprefix("ns3::")
        if any(re.fullmatch(pattern, short) and not switched_on.intersection(switches)
               for pattern, switches in _NEEDS_SWITCH):
            yield name
        # A user's own class may derive from TcpRfc5681, and use these.
        elif algorithm in ALGORITHMS.values() and re.fullmatch(_RENOS_GROWTH, short):
            yield name
