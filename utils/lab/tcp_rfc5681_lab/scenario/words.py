# SPDX-License-Identifier: GPL-2.0-only
"""A scenario in sentences, for the top of a report."""

from typing import Iterable, Mapping, Sequence

from ..settings.units import QueueLimit
from .model import Flow, Link, Scenario

_MOST_LISTED = 6


def rate(bps: float) -> str:
    return _scaled(bps, ((1e9, "Gb/s"), (1e6, "Mb/s"), (1e3, "kb/s")))


def time(seconds: float) -> str:
    return _scaled(seconds, ((1, "s"), (1e-3, "ms"))) if seconds else "0 s"


def size(count: float) -> str:
    return _scaled(count, ((1e6, "MB"), (1e3, "kB"), (1, "bytes")))


def share(fraction: float) -> str:
    return f"{100 * fraction:.4g}%"


def listed(items: Iterable[str]) -> str:
    *first, last = items
    if len(first) > _MOST_LISTED:
        first, last = first[:_MOST_LISTED], f"{len(first) + 1 - _MOST_LISTED} more"
    return f"{', '.join(first)} and {last}" if first else last


def _scaled(value: float, units: Sequence[tuple[float, str]]) -> str:
    factor, unit = next((each for each in units if value >= each[0]), units[-1])
    return f"{value / factor:.5g} {unit}"


def describe(scenarios: Sequence[Scenario], names: Mapping[str, str]) -> str:
    """One point of an experiment. It has a scenario for each TCP, unless they run together."""
    first = scenarios[0]
    several = len(first.links) > 1
    sentences = [_link(number, scenarios, names)
                 for number in range(len(first.links))[:_MOST_LISTED]]
    if len(first.links) > _MOST_LISTED:
        sentences.append(f"There are {len(first.links) - _MOST_LISTED} more links.")
    if len(scenarios) > 1:
        sentences.append("Each TCP runs in a simulation of its own.")

    # TCPs whose flows are alike share their sentences.
    owners: dict[tuple[str, ...], list[str]] = {}
    for scenario in scenarios:
        for row in scenario.rows:
            own = [[scenario.flows[i] for i in group] for group in scenario.groups(row).values()]
            texts = tuple(_flows(scenario, flows) for flows in own if flows[0].row)
            owners.setdefault(texts, []).append(names.get(row, row))
    for texts, labels in owners.items():
        who = "Each TCP has" if len(owners) == 1 and len(labels) > 1 else \
            f"{listed(labels)} {'has' if len(labels) == 1 else 'each have'}"
        more = f"; and {len(texts) - _MOST_LISTED} more" * (len(texts) > _MOST_LISTED)
        sentences.append(f"{who} {'; '.join(texts[:_MOST_LISTED])}{more}.")
    if len(first.rows) > 1:
        sentences.append("The TCPs compete in one simulation.")
    for name, group in list(first.groups("").items())[:_MOST_LISTED]:
        flows = [first.flows[index] for index in group]
        tcps = {each.flows[each.groups("")[name][0]].tcp for each in scenarios}
        of = "" if not flows[0].tcp else f" Its TCP is {flows[0].tcp.label}." if len(tcps) == 1 \
            else " Its TCP follows the one under test."
        sentences.append(f"The cross traffic “{name}” is {_flows(first, flows, False)}.{of}")
    if delays := sorted({flow.phase_delay for each in scenarios for flow in each.flows} - {0}):
        whose = "each TCP data packet" if first.settings["phase-delay"] else \
            "each data packet of a TCP flow that competes"
        sentences.append(f"Against phase effects, {whose} is held at random for up to "
                         f"{' or '.join(time(float(f'{each:.3g}')) for each in delays)}, without "
                         "reordering.")
    sentences.append(f"A run lasts {time(first.duration)}"
                     + (f", and is measured after {time(first.warmup)}." if first.warmup else "."))
    if first.grace and any(flow.tcp and flow.workload != "bulk" for flow in first.flows):
        sentences.append(f"Transfers that have begun by then get up to {time(first.grace)} more.")
    if several:
        sentences.append("Utilisation and queueing delay are those of "
                         f"“{first.direction_name(first.bottleneck)}”.")
    return " ".join(sentences)


def _queue(link: Link) -> str:
    limit = f"{link.queue} packets" if link.queue_unit == "p" else size(link.queue)
    if isinstance(step := link.aqm.threshold, QueueLimit):
        length = f"{step.amount} packets" if step.unit == "p" else size(step.amount)
        return f"a queue of {limit} that marks with ECN above {length}"
    if step:
        return f"a queue of {limit} that marks with ECN after a wait of {time(step)}"
    kind = "drop-tail" if link.aqm.name == "droptail" else link.aqm.name
    settings = f" ({', '.join(map('='.join, link.aqm.attributes))})" * bool(link.aqm.attributes)
    return f"a {kind} queue{settings} of {limit}{', with ECN' * link.ecn}"


def _link(number: int, scenarios: Sequence[Scenario], names: Mapping[str, str]) -> str:
    link, named = scenarios[0].links[number], len(scenarios[0].links) > 1
    users: dict[str, list[str]] = {}
    for each in scenarios:
        users.setdefault(_queue(each.links[number]), []).extend(names.get(row, row)
                                                                for row in each.rows)
    speed = f"follows the trace {link.trace.name} at a mean of {rate(link.rate)}" if link.trace \
        else f"sends {rate(link.rate)}"
    back = f" ({rate(link.return_rate)} in return)" * (link.return_rate != link.rate)
    subject = f"Link “{link.name}”" if named else "The bottleneck"
    if len(users) == 1:
        text = f"{subject} {speed}{back} and has {_queue(link)}."
    else:
        text = f"{subject} {speed}{back}." + "".join(f" For {listed(labels)} it has {queue}."
                                                     for queue, labels in users.items())
    events = [f"loses {share(link.loss)} of its packets"] if link.loss else []
    if link.burst_loss:
        events.append(f"loses {share(link.burst_loss)} of its packets in bursts with a mean length "
                      f"of {link.burst_length:g}")
    if link.variation:
        events.append(f"delays each packet by up to {time(link.variation)} more")
    if link.rate_steps:
        events.append("changes its rate to "
                      + listed(f"{rate(new)} at {time(at)}" for at, new in link.rate_steps))
    if link.delay_steps:
        events.append("changes the shortest round trip to " + listed(
            f"{time(link.shortest_rtt + 2 * (new - link.delay))} at {time(at)}"
            for at, new in link.delay_steps))
    if link.outages:
        events.append("is down " + listed(f"from {time(down)} to {time(up)}"
                                          for down, up in link.outages))
    return text + "".join(f" It {event}." for event in events)


def _flows(scenario: Scenario, flows: Sequence[Flow], named: bool = True) -> str:
    flow, count = flows[0], len(flows)
    sizes = size(flow.size) if not flow.sizes else \
        f"sizes from {flow.sizes.name} with a mean of {size(float(f'{flow.sizes.mean:.3g}'))}"
    plural = "s" * (count > 1)
    offered = flow.gap and 8 * count * (flow.sizes.mean if flow.sizes else flow.size) / flow.gap
    text = {
        "bulk": f"{count} bulk flow{plural}",
        "short": f"{count} source{plural} of short flows ({sizes}, at a mean gap of "
                 f"{time(float(f'{flow.gap:.3g}'))}, offering {rate(float(f'{offered:.3g}'))} "
                 "in all)",
        "request": f"{count} flow{plural} of responses ({sizes}, then a pause of {time(flow.gap)})",
        "incast": f"{count} sender{plural} in incast ({sizes} each in a round, then a pause of "
                  f"{time(flow.gap)})",
        "udp": f"{count} UDP flow{plural} of {rate(flow.rate)}"
               + f" (on for {time(flow.on)}, off for {time(flow.off)})" * bool(flow.off),
    }[flow.workload]
    if len(scenario.links) > 1 or flow.path[0] % 2:
        text += " over " + listed(f"“{scenario.direction_name(each)}”" for each in flow.path)
    if named and scenario.settings["flow"]:
        text += f", named “{flow.name}”,"
    rtts = list(dict.fromkeys(each.rtt for each in flows))
    text += f" with {'round trips' if rtts[1:] else 'a round trip'} of {listed(map(time, rtts))}"
    if any(each.start for each in flows):
        text += f", starting at {listed(dict.fromkeys(time(each.start) for each in flows))}"
    if any(each.stop for each in flows):
        text += ", stopping at " + listed(dict.fromkeys(time(each.stop) if each.stop else "the end"
                                                        for each in flows))
    faults = [f"{share(value)} {what}" for value, what in (
        (flow.loss, "of the data packets lost"), (flow.ack_loss, "of the ACKs lost"),
        (flow.reorder, f"of the data packets held back by {time(flow.reorder_delay)}")) if value]
    return text + (f", and {listed(faults)}" if faults else "")
