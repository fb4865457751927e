# SPDX-License-Identifier: GPL-2.0-only
"""Turns settings into a scenario. It works out what was left to the lab, refuses settings that
contradict each other, and notes those that have no effect."""

import math
from collections import ChainMap, Counter
from dataclasses import replace
from functools import cache
from typing import Any, Iterator, Mapping, Sequence

from ..errors import UsageError
from ..settings import options
from ..settings.catalogue import (MOST_FLOWS, OF_EVERY_FLOW, OF_EVERY_LINK, OF_EVERY_TCP_FLOW,
                                  OF_THE_FIRST_LINK, SCENARIO, SHORTHAND)
from ..settings.disciplines import DROP_TAIL
from ..settings.options import Settings
from ..settings.sizes import Sizes, UnitKind
from ..settings.tcps import SameSocket, Tcp
from ..settings.units import DELAY_OR_ZERO, SIZE, SPAN, SPAN_OR_ZERO, absolute
from . import links, timing, topologies
from .model import Flow, Link, Scenario, first_rate
from .routes import Routes
from .topologies import Table

_MOST_CAPTURED_FLOWS = 200
_MOST_SAMPLES = 2_000_000
_INHERITED = (*OF_EVERY_LINK, *OF_THE_FIRST_LINK, *OF_EVERY_FLOW, *OF_EVERY_TCP_FLOW, *SHORTHAND,
              "opportunity")
# These ask for nothing, and manifests have them where no user set them.
_PLAIN = {"aqm": DROP_TAIL, "size-unit": 1, "opportunity": None}
_ONLY_UDP = ("rate", "on", "off")
_NOT_UDP = ("tcp", *(key for key in OF_EVERY_TCP_FLOW if key not in ("workload", "size")))


@cache
def _defaults() -> Settings:
    return options.defaults(SCENARIO)


class _Watched(Mapping[str, Any]):
    """Values that remember which of them were read."""

    def __init__(self, values: Settings) -> None:
        self._values = values
        self.read: set[str] = set()

    def __getitem__(self, key: str) -> Any:
        value = self._values[key]
        self.read.add(key)
        return value

    def __contains__(self, key: object) -> bool:
        return key in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)


def has_tcp_under_test(settings: Settings) -> bool:
    """A scenario file may name the TCP of every flow instead."""
    return not settings["flow"] or any(map(_is_under_test, settings["flow"]))


def _is_under_test(flow: Table) -> bool:
    return "tcp" not in flow and flow.get("workload") != "udp"


def resolve(settings: Settings, tcps: Sequence[Tcp]) -> Scenario:
    """The scenario in which these TCPs are under test together."""
    return resolve_each(settings, [tcps])[0]


def resolve_each(settings: Settings, groups: Sequence[Sequence[Tcp]]) -> list[Scenario]:
    """A scenario for each group of TCPs. All have the same duration and warm-up."""
    warnings = []
    if settings["duration"] is None:
        endless = {**settings, "duration": SPAN.highest}
        found = timing.derive([_Builder(endless, tcps).network() for tcps in groups],
                              settings["buffer"], settings["warmup"])
        settings = {**settings, "duration": found.duration, "warmup": found.warmup}
        if found.wanted > found.duration:
            warnings.append(
                f"This scenario needs about {found.wanted:g} s to settle, and an automatic "
                f"duration stops at {found.duration:g} s here. For a longer run, give --duration.")
    return [_Builder(settings, tcps, warnings).scenario() for tcps in groups]


class _Builder:
    def __init__(self, settings: Settings, tcps: Sequence[Tcp],
                 warnings: Sequence[str] = ()) -> None:
        self.settings = settings
        self.s: Any = _Watched(settings)
        self.tcps = tcps
        self.warnings = list(warnings)
        self.from_file = bool(settings["link"] or settings["flow"])
        self.link_tables, self.flow_tables = (
            self._from_file() if self.from_file else topologies.expand(self.s, tcps))
        self.link_values = [
            ChainMap[str, Any](table, {key: _defaults()[key] for key in OF_THE_FIRST_LINK
                                       if number > 0}, self.s)
            for number, table in enumerate(self.link_tables)]

    def network(self) -> timing.Network:
        self._check_size()
        routes = Routes(self.link_tables)
        flows = tuple(flow for table in self.flow_tables
                      for flow in self._flows(table, routes.of(table)))
        return [self._link(number, flows) for number in range(len(self.link_tables))], flows

    def scenario(self) -> Scenario:
        s = self.s
        built, flows = self.network()
        flows = self._with_phase_delay(built, flows)
        send_buffer = self._send_buffer(built, flows)
        warmup, jitter = self._start(flows)
        self._note_unused(built)
        if any(flow.workload == "udp" for flow in flows):
            self.warnings += [f"--{name} has no effect on UDP flows. The loss of a link, such as "
                              "--burst-loss, holds for every packet."
                              for name in ("loss", "reorder") if s[name]]
        # The receiver gets twice as much because stock ns-3 can crash when the peer's window fills
        # in recovery.
        return Scenario(self.settings, tuple(built), flows, s["buffer"] or send_buffer,
                        s["buffer"] or 2 * send_buffer, warmup, jitter, self._sample(len(flows)),
                        tuple(self.warnings), s["duration"] if s["grace"] is None else s["grace"])

    def _from_file(self) -> tuple[list[Table], list[Table]]:
        if not self.s["flow"]:
            raise UsageError("the scenario has links and no flow. Add a [[flow]] table")
        tables = self.s["link"] or ({"name": "bottleneck"},)
        if len(tables) == 1:
            tables = ({"from": "left", "to": "right", **tables[0]},)
        named_links = []
        for number, link in enumerate(tables, 1):
            if "from" not in link or "to" not in link or link["from"] == link["to"]:
                raise UsageError(f"link {number} needs two different routers in from and to")
            named_links.append({"name": f"{link['from']}-{link['to']}", **link})
        named = [{"name": f"flow {n}", **flow} for n, flow in enumerate(self.s["flow"], 1)]
        for kind, each in ("link", named_links), ("flow", named):
            names = [table["name"] for table in each]
            if twice := [name for name in names if names.count(name) > 1]:
                raise UsageError(f"two {kind}s have the name {twice[0]!r}")

        flows = []
        for flow in named:
            udp = flow.get("workload") == "udp"
            if wrong := [key for key in (_NOT_UDP if udp else _ONLY_UDP) if key in flow]:
                raise UsageError(f"flow {flow['name']!r}: {wrong[0]} is only for "
                                 + ("TCP" if udp else 'workload = "udp"'))
            if _is_under_test(flow):
                flows += [{**flow, "tcp": tcp, "row": tcp.label} for tcp in self.tcps]
            elif udp or self.tcps:
                flows.append({**flow, "row": ""})
            else:
                flows.append({**flow, "row": self._tcp_of(flow).label})
        if not any(flow["row"] for flow in flows):
            raise UsageError("the scenario needs at least one TCP flow")
        return named_links, flows

    def _tcp_of(self, table: Table) -> Tcp:
        tcp = table["tcp"]
        if not isinstance(tcp, SameSocket):
            return tcp
        if len({each.socket for each in self.tcps}) != 1:
            raise UsageError(f"flow {table['name']!r}: +{tcp.algorithm} needs one socket under "
                             "test, to run on the same")
        return tcp.beside(self.tcps[0])

    def _count(self, table: Table) -> int:
        """By default, one flow for each of the table's own round trips or times."""
        return table.get("count") or max(len(table.get(key, "1"))
                                         for key in ("rtt", "start", "stop"))

    def _check_size(self) -> None:
        flows = sum(map(self._count, self.flow_tables))
        most = _MOST_CAPTURED_FLOWS if self.s["pcap"] else MOST_FLOWS
        if flows > most:
            raise UsageError(f"that makes {flows} flows in one simulation. Accepted: up to {most}"
                             + " with --pcap" * self.s["pcap"])

    def _stated_delay(self, number: int) -> float | None:
        delay = self.link_tables[number].get("delay")
        if delay is None or isinstance(delay, (int, float)):
            return delay
        return absolute(delay, self.s["rtt"][0])

    def _flows(self, table: Table, path: tuple[int, ...]) -> Iterator[Flow]:
        s = self.s
        own: Any = _Watched(table)
        values = ChainMap[str, Any](own, s)
        where = f"flow {table['name']!r}: " if self.from_file else "--"
        rates = [links.forward_rate(self.link_values[d // 2], s) for d in path]
        peak = max([*rates, *(absolute(value, rate) for direction, rate in zip(path, rates)
                              for _, value in self.link_values[direction // 2]["rate-steps"])])
        access = links.checked_rate(values["access-rate"], peak, f"{where}access-rate")
        common = {"name": table["name"], "row": table["row"], "path": path, "access": access,
                  "workload": values["workload"], **self._traffic(table, values, min(rates), where)}
        if access < min(rates):
            raise UsageError(f"{where}access-rate: a host's link has no queue limit, so it must "
                             "not be the slowest of the path")
        rtts, count = self._rtts(table, path, where), self._count(table)
        for key in "rtt", "start", "stop":
            if self.from_file and len(rtts if key == "rtt" else values[key]) > count:
                raise UsageError(f"{where}{key} has more values than there are flows. Raise count")
        for number in range(count):
            rtt, start, stop = (each[number % len(each)]
                                for each in (rtts, values["start"], values["stop"]))
            if start >= s["duration"] or (stop and stop <= start):
                raise UsageError(f"{where}start: cannot use '{SPAN_OR_ZERO.show(start)}'. "
                                 "Accepted: a time before the flow's stop, and before the duration "
                                 f"of {SPAN.show(s['duration'])}")
            if stop and stop > s["duration"]:
                self.warnings.append(f"A stop at {SPAN.show(stop)} has no effect, because the run "
                                     "ends before it.")
            held = absolute(values["reorder-delay"], rtt) if common.get("reorder") else 0
            yield Flow(rtt=rtt, start=start, stop=stop if stop and stop < s["duration"] else None,
                       reorder_delay=held, **common)
        for key in table.keys() & {*OF_EVERY_TCP_FLOW, "on"} - own.read if self.from_file else ():
            self.warnings.append(f"The {key} of flow {table['name']!r} has no effect.")

    def _traffic(self, table: Table, values: Any, rate: int, where: str) -> dict[str, Any]:
        workload = values["workload"]
        if workload == "udp":
            size = values["size"] if "size" in table else self.s["mss"]
            if "rate" not in table or not 16 <= size <= 65000:
                raise UsageError(f"{where}UDP needs a rate, and a size from 16B to 65kB")
            if table.get("off") and "on" not in table:
                raise UsageError(f"{where}off needs on")
            return {"tcp": None, "size": size, "off": table.get("off", 0),
                    "on": values["on"] if table.get("off") else 0,
                    "rate": min(links.checked_rate(table["rate"], rate, f"{where}udp"), 8e9 * size)}
        traffic = {"tcp": self._tcp_of(table), "loss": values["loss"],
                   "ack_loss": values["ack-loss"], "reorder": values["reorder"]}
        if workload == "bulk":
            return traffic
        sizes = None if "size" in table and "sizes" not in table else self._sizes(values)
        size = 0 if sizes else values["size"]
        offered = workload == "short" and ("offered" in table or "gap" not in table) \
            and values["offered"]
        gap = 8 * (sizes.mean if sizes else size) / (offered * rate) if offered else values["gap"]
        return {**traffic, "size": size, "sizes": sizes, "gap": gap}

    def _sizes(self, values: Any) -> Sizes | None:
        if not (sizes := values["sizes"]):
            return None
        given = values["size-unit"]
        if given and sizes.unit not in (1, given):
            self.warnings.append(f"{sizes.name} counts in {UnitKind().show(sizes.unit)} by its "
                                 f"header, and is read with --size-unit {UnitKind().show(given)}.")
        return sizes.in_bytes(given, self.s["mss"])

    def _with_phase_delay(self, built: Sequence[Link], flows: Sequence[Flow]) -> tuple[Flow, ...]:
        """Without it, the exact round trips decide whose packet meets a full queue."""
        crossing = Counter(direction for flow in flows for direction in flow.path)

        def packet_time(direction: int) -> float:
            return 8 * built[direction // 2].packet / first_rate(built, direction)

        def delay(flow: Flow) -> float:
            if self.s["phase-delay"] is not None:
                return self.s["phase-delay"]
            return max((packet_time(each) for each in flow.path if crossing[each] > 1), default=0)

        return tuple(replace(flow, phase_delay=delay(flow)) if flow.tcp else flow for flow in flows)

    def _rtts(self, table: Table, path: tuple[int, ...], where: str) -> Sequence[float]:
        stated = [self._stated_delay(direction // 2) for direction in path]
        least = 2 * sum(delay or 0 for delay in stated)
        if "rtt" in table:
            rtts = [each if isinstance(each, float) else absolute(each, self.s["rtt"][0])
                    for each in table["rtt"]]
        else:
            rtts = self.s["rtt"] if None in stated else [max(least, 1e-6)]
        if min(rtts) < least - 1e-12:
            raise UsageError(f"{where}rtt is less than the {DELAY_OR_ZERO.show(round(least, 9))} "
                             "that its links take there and back")
        return rtts

    def _link(self, number: int, flows: Sequence[Flow]) -> Link:
        table, values = self.link_tables[number], self.link_values[number]
        crossing = [flow for flow in flows if any(each // 2 == number for each in flow.path)]
        if not crossing:
            raise UsageError(f"no flow crosses link {table['name']!r}")
        delay = self._stated_delay(number)
        if delay is None:
            # The links take half of the delay, or all of it if the round trip has to fall.
            part = 1 if values["rtt-steps"] else 2
            delay = min(self._spare_delay(*each) / part
                        for each in {(flow.rtt, flow.path) for flow in crossing})
        return links.build(table, values, self.s, delay, crossing, self.tcps, self.warnings)

    def _spare_delay(self, rtt: float, path: tuple[int, ...]) -> float:
        stated = [self._stated_delay(direction // 2) for direction in path]
        return max(0, rtt / 2 - sum(delay or 0 for delay in stated)) / stated.count(None)

    def _send_buffer(self, built: Sequence[Link], flows: Sequence[Flow]) -> int:
        s = self.s
        if s["buffer"] is not None and s["buffer"] < 2 * s["mss"]:
            raise UsageError(f"--buffer: cannot use '{SIZE.show(s['buffer'])}'. "
                             f"Accepted: at least two segments, {2 * s['mss']}B")

        def holds(rtt: float, path: tuple[int, ...]) -> float:
            crossed = [built[direction // 2] for direction in path]
            for link in crossed:
                longest = max([link.delay, *(delay for _, delay in link.delay_steps)])
                rtt += 2 * (longest - link.delay) + link.variation
            rate = min(link.return_rate if direction % 2 else link.peak_rate
                       for direction, link in zip(path, crossed))
            return rate / 8 * rtt + sum(link.queue_bytes for link in crossed)

        # Slow start overshoots the path twofold, and a long recovery sends more on top.
        most = max(holds(*each) for each in {(flow.rtt, flow.path) for flow in flows})
        return min(max(math.ceil(8 * most), 256 * s["mss"]), 2**29)

    def _start(self, flows: Sequence[Flow]) -> tuple[float, float]:
        s = self.s
        warmup = s["duration"] / 4 if s["warmup"] is None else s["warmup"]
        jitter = s["jitter"]
        if jitter is None:
            jitter = min(1.0, warmup / 2) or min(*(flow.rtt for flow in flows), s["duration"] / 100)
        for name, value in ("warmup", warmup), ("jitter", jitter):
            if value >= s["duration"]:
                raise UsageError(f"--{name}: cannot use '{SPAN_OR_ZERO.show(value)}'. Accepted: "
                                 f"less than the duration, {SPAN_OR_ZERO.show(s['duration'])}")
        if jitter > warmup > 0:
            self.warnings.append("Flows may start after the warm-up, which lowers their goodput. "
                                 "Lower --jitter.")
        if any(flow.row and flow.stop and flow.stop <= warmup for flow in flows):
            self.warnings.append("A flow stops before the warm-up ends, so nothing of it is "
                                 "measured. Lower --warmup.")
        return warmup, jitter

    def _sample(self, flows: int) -> float:
        """A round interval that gives about 200 samples, or fewer where flows are many."""
        if self.s["sample"]:
            if (count := flows * self.s["duration"] / self.s["sample"]) > _MOST_SAMPLES:
                raise UsageError(f"--sample: that makes {count:.0f} samples of flows in one "
                                 f"simulation. Accepted: up to {_MOST_SAMPLES}")
            return self.s["sample"]
        least = max(self.s["duration"] / min(200, max(20, 20_000 // flows)), 1e-5)
        power = math.floor(math.log10(least))
        return next(value for step in (1, 2, 5, 10)
                    if (value := float(f"{step}e{power}")) >= least * (1 - 1e-9))

    def _note_unused(self, built: Sequence[Link]) -> None:
        if self.from_file and any(link.ecn for link in built) and not any(
                link.ecn and link.aqm.name != "droptail" for link in built):
            self.warnings.append("A drop-tail queue marks nothing, so --ecn has no effect. "
                                 "Choose an --aqm.")
        if all(isinstance(table.get("rate"), int) for table in self.link_tables):
            self.s.read.discard("rate")
        self.warnings += [f"--{name} has no effect in this scenario." for name in _INHERITED
                          if name not in self.s.read and self.settings[name] != _defaults()[name]
                          and self.settings[name] != _PLAIN.get(name, _defaults()[name])]
