# SPDX-License-Identifier: GPL-2.0-only
"""The options that decide a result. The command line, TOML files and manifests all use these."""

from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any, Iterable, Mapping

from . import units
from .choices import DisciplineKind, TcpKind
from .errors import UsageError
from .units import ListOf, OrAuto, count

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Option:
    name: str
    kind: units.Kind[Any]
    default: str
    help: str

    def parse(self, text: str, source: str = "") -> Any:
        try:
            return self.kind.parse(text)
        except ValueError:
            raise UsageError(f"{source or '--' + self.name}: cannot use {text!r}. "
                             f"Accepted: {self.kind.accepted}") from None


Options = Mapping[str, Option]


def table(*options: Option) -> dict[str, Option]:
    return {option.name: option for option in options}


def with_defaults(options: Options, defaults: Mapping[str, str]) -> dict[str, Option]:
    """Those options that `defaults` names, with other defaults."""
    return {name: replace(options[name], default=text) for name, text in defaults.items()}


def find(options: Options, name: str, source: str) -> Option:
    key = name.strip().lower().replace("_", "-")
    if key not in options:
        guess = "".join(f" Did you mean {close}?" for close in get_close_matches(key, options, 1))
        raise UsageError(f"{source}: there is no option {name!r}.{guess} "
                         f"Accepted: {', '.join(options)}")
    return options[key]


def parse_all(options: Options, texts: Iterable[tuple[str, str]], source: str) -> dict[str, Any]:
    """The values that a file sets."""
    values = {}
    for name, text in texts:
        option = find(options, name, source)
        if option.name in values:
            raise UsageError(f"{source}: {option.name} is set twice")
        values[option.name] = option.parse(text, f"{source}: {name}")
    return values


def defaults(options: Options) -> dict[str, Any]:
    return {name: option.parse(option.default) for name, option in options.items()}


def show_all(options: Options, settings: Settings) -> dict[str, str]:
    return {name: option.kind.show(settings[name]) for name, option in options.items()}


DUMBBELL = table(
    Option("tcp", ListOf(TcpKind()), "rfc5681,newreno,cubic",
           "the TCPs; differences are taken from the first"),
    Option("together", units.Switch(), "off", "let the TCPs compete in one simulation"),
    Option("rate", units.RATE, "10Mbps", "rate of the bottleneck"),
    Option("rtt", ListOf(units.DELAY), "40ms",
           "round trip with empty queues; each TCP's flows take several in turn"),
    Option("flows", OrAuto(count(1, 1000)), "auto",
           "flows of each TCP; auto is one for each round trip"),
    Option("queue", units.QueueKind(), "1bdp", "limit of the bottleneck's queue"),
    Option("aqm", DisciplineKind(), "droptail", "its discipline: droptail, red, codel or fqcodel"),
    Option("ecn", units.Switch(), "off", "let the discipline mark packets"),
    Option("loss", units.PROBABILITY, "0", "probability that a data packet is lost"),
    Option("reorder", units.PROBABILITY, "0", "probability that a data packet is held back"),
    Option("reorder-delay", units.DELAY, "10ms", "how long it is held"),
    Option("reverse", count(0, 1000), "0", "bulk flows of rfc5681-sack in the other direction"),
    Option("workload", units.Choice(("bulk", "short", "request")), "bulk",
           "bulk, short (a connection for each transfer) or request (and response)"),
    Option("size", units.SIZE, "100kB", "size of a short flow or a response"),
    Option("gap", units.SPAN, "500ms",
           "mean time between short flows, or idle time after a response"),
    Option("mss", units.SEGMENT, "1448", "payload of a full segment, in bytes"),
    Option("delayed-ack", units.Switch(), "on", "acknowledge every second segment"),
    Option("buffer", OrAuto(units.SIZE), "auto", "socket buffers; auto sizes them from the path"),
    Option("duration", units.SPAN, "20s", "simulated time, warm-up included"),
    Option("warmup", OrAuto(units.SPAN_OR_ZERO), "auto",
           "time before measuring; auto is a quarter of the duration"),
    Option("jitter", OrAuto(units.SPAN_OR_ZERO), "auto",
           "flows start at random up to this time; auto is half the warm-up, 1s at most"),
    Option("seeds", count(1, 10000), "5", "replications"),
    Option("first-seed", count(1, 10**9), "1", "ns-3 run number of the first replication"),
)
