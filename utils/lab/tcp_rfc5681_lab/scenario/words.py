# SPDX-License-Identifier: GPL-2.0-only
"""A scenario in sentences, for the top of a report."""

from typing import Iterable, Mapping, Sequence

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
    sentences = [_link(link, several) for link in first.links[:_MOST_LISTED]]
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
    sentences.append(f"A run lasts {time(first.duration)}"
                     + (f", and is measured after {time(first.warmup)}." if first.warmup else "."))
    if several:
        sentences.append("Utilisation and queueing delay are those of "
                         f"“{first.direction_name(first.bottleneck)}”.")
    return " ".join(sentences)


def _link(link: Link, named: bool) -> str:
    speed = f"follows the trace {link.trace.name} at a mean of {rate(link.rate)}" if link.trace \
        else f"sends {rate(link.rate)}"
    back = f" ({rate(link.return_rate)} in return)" * (link.return_rate != link.rate)
    limit = f"{link.queue} packets" if link.queue_unit == "p" else size(link.queue)
    kind = "drop-tail" if link.aqm.name == "droptail" else link.aqm.name
    subject = f"Link “{link.name}”" if named else "The bottleneck"
    text = f"{subject} {speed}{back} and has a {kind} queue of {limit}{', with ECN' * link.ecn}."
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
    sizes = f"sizes from {flow.sizes.name}" if flow.sizes else size(flow.size)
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
