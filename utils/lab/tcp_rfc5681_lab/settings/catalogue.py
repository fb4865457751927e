# SPDX-License-Identifier: GPL-2.0-only
"""Every option that describes a scenario, and the keys of a scenario file's links and flows."""

from . import units
from .disciplines import DisciplineKind
from .files import CodeKind
from .looks import OF_FIGURES
from .options import Option, Tables, table
from .sizes import SizesKind, UnitKind
from .tcps import AttributeKind, RivalKind, TcpKind
from .traces import RateTraceKind
from .units import ListOf, OrAuto, OrOff, OrTimes, PerTcp, count

MOST_LINKS = 100
MOST_FLOWS = 10_000

_RATE = OrTimes(units.RATE)
_DELAY = OrTimes(units.DELAY)
_WORKLOADS = ("bulk", "short", "request", "incast")

# In a scenario file, every link inherits these.
OF_EVERY_LINK = table(
    Option("rate", units.RATE, "10Mbps", "rate of the bottleneck"),
    Option("return-rate", OrAuto(_RATE), "auto", "its rate in the other direction, if it differs"),
    Option("queue", PerTcp(units.QueueKind()), "1bdp", "limit of its queue, or one for each TCP"),
    Option("aqm", PerTcp(OrAuto(DisciplineKind())), "auto",
           "its discipline, or one for each TCP: droptail, step:20p, red, codel, fqcodel, pie and "
           "so on, or a TypeId; auto is droptail, or step for a DCTCP that is alone"),
    Option("ecn", units.Switch(), "off", "let the discipline mark packets"),
)
OF_THE_FIRST_LINK = table(
    Option("rate-steps", ListOf(units.Step(_RATE, "10s=5Mbps"), True), "none",
           "new rates, such as 10s=5Mbps,20s=10Mbps"),
    Option("rtt-steps", ListOf(units.Step(_DELAY, "10s=100ms"), True), "none",
           "new round trips, such as 10s=100ms"),
    Option("outages", ListOf(units.Period(), True), "none",
           "times when the link loses everything, such as 10s-12s"),
    Option("rate-trace", RateTraceKind(), "none",
           "a file in Mahimahi's format that says when the link may send"),
    Option("delay-variation", OrTimes(units.DELAY_OR_ZERO), "0s",
           "delay each packet by up to this much more, without reordering"),
    Option("burst-loss", units.PROBABILITY, "0", "share of packets lost in bursts"),
    Option("burst-length", units.Quantity("a number of packets from 1 to 1000000", {"": "1"}, ("",),
                                          1, 1e6), "4", "mean length of a burst, in packets"),
    Option("burst-density", units.SHARE, "1", "share of the packets in a burst that are lost"),
)
OF_EVERY_FLOW = table(
    Option("rtt", ListOf(units.DELAY), "40ms",
           "round trip with empty queues; each TCP's flows take several in turn"),
    Option("start", ListOf(units.SPAN_OR_ZERO), "0s",
           "when flows start; several are taken in turn, or with --together one for each TCP"),
    Option("stop", ListOf(OrAuto(units.SPAN, "never")), "never", "when they stop, likewise"),
    Option("access-rate", _RATE, "100x", "rate of each host's own link"),
)
OF_EVERY_TCP_FLOW = table(
    Option("workload", units.Choice(_WORKLOADS), "bulk",
           "bulk, short (a connection for each transfer), request (and response) or incast"),
    Option("size", units.SIZE, "100kB", "size of a short flow or a response"),
    Option("sizes", SizesKind(), "none", "a file with the distribution of those sizes"),
    Option("size-unit", OrAuto(UnitKind()), "auto",
           "what that file counts: B, kB, packets or a size; auto reads its header"),
    Option("gap", units.SPAN, "500ms",
           "mean time between short flows, or idle time after a response"),
    Option("offered", OrAuto(units.SHARE, "none"), "none",
           "choose the gap so that each flow's short transfers offer this share of the rate"),
    Option("loss", units.PROBABILITY, "0", "probability that a data packet is lost"),
    Option("ack-loss", units.PROBABILITY, "0", "probability that an ACK is lost"),
    Option("reorder", units.PROBABILITY, "0", "probability that a data packet is held back"),
    Option("reorder-delay", _DELAY, "10ms", "how long it is held"),
)
# A scenario file has links and flows in the place of these.
SHORTHAND = table(
    Option("topology", units.Choice(("dumbbell", "parking-lot", "incast")), "dumbbell",
           "dumbbell, parking-lot or incast"),
    Option("hops", count(2, MOST_LINKS), "3", "links of the parking lot"),
    Option("flows", OrAuto(ListOf(count(1, 1000))), "auto",
           "flows of each TCP, or a number for each; auto is one for each round trip or start"),
    Option("reverse", count(0, 1000), "0", "bulk flows of rfc5681-sack in the other direction"),
    Option("background", count(0, 1000), "0", "bulk flows beside the measured ones"),
    Option("background-tcp", OrAuto(RivalKind()), "auto", "their TCP; auto is the one under test"),
    Option("udp", OrAuto(_RATE, "none"), "none", "rate of a UDP flow beside them"),
    Option("udp-on", units.SPAN, "1s", "how long it sends at a time, if it has --udp-off"),
    Option("udp-off", units.SPAN_OR_ZERO, "0s", "how long it then pauses"),
)

LINK_KEYS = table(
    *(Option(key, units.Name(), "", "") for key in ("name", "from", "to")),
    *OF_EVERY_LINK.values(), *OF_THE_FIRST_LINK.values(),
    Option("rate", _RATE, "", ""),
    Option("delay", OrTimes(units.DELAY_OR_ZERO), "", ""),
    Option("delay-steps", ListOf(units.Step(OrTimes(units.DELAY_OR_ZERO), "10s=50ms"), True),
           "", ""),
    OF_EVERY_TCP_FLOW["loss"],
)
FLOW_KEYS = table(
    *(Option(key, units.Name(), "", "") for key in ("name", "from", "to")),
    Option("path", ListOf(units.Name()), "", ""),
    Option("tcp", RivalKind(), "", ""),
    Option("count", count(1, 1000), "", ""),
    *OF_EVERY_FLOW.values(), *OF_EVERY_TCP_FLOW.values(),
    Option("rtt", ListOf(_DELAY), "", ""),
    Option("workload", units.Choice((*_WORKLOADS, "udp")), "", ""),
    Option("rate", _RATE, "", ""),
    Option("on", units.SPAN, "", ""),
    Option("off", units.SPAN_OR_ZERO, "", ""),
)

# These change how results are shown, and not what they are.
LOOKS = table(
    Option("labels", ListOf(units.Name(), True), "none", "what tables and figures call the TCPs"),
    Option("title", units.Text(), "", "heading of the report"),
    *OF_FIGURES.values(),
)
CODE = table(
    Option("load", CodeKind(), "none", "your own algorithm, as a .cc file or a shared library"),
    Option("set", ListOf(AttributeKind(), True), "none",
           "attributes for every TCP or queue that has them, such as ns3::TcpCubic::Beta=0.8"),
)

SCENARIO = table(
    Option("tcp", ListOf(TcpKind()), "rfc5681,newreno,modern",
           "the TCPs, such as reno, sack, modern or cubic; differences are taken from the first"),
    Option("together", units.Switch(), "off", "let the TCPs compete in one simulation"),
    *CODE.values(), *OF_EVERY_LINK.values(), *OF_THE_FIRST_LINK.values(), *SHORTHAND.values(),
    *OF_EVERY_FLOW.values(), *OF_EVERY_TCP_FLOW.values(),
    Option("mss", units.SEGMENT, "1448", "payload of a full segment, in bytes"),
    Option("delayed-ack", units.Switch(), "on", "acknowledge every second segment"),
    Option("buffer", OrAuto(units.SIZE), "auto", "socket buffers; auto sizes them from the path"),
    Option("opportunity", OrAuto(units.SEGMENT, "packet"), "1504",
           "bytes that each line of a rate trace lets out"),
    Option("phase-delay", OrAuto(OrOff(units.DELAY_OR_ZERO)), "auto",
           "hold each data packet for up to this long at random, against phase effects; auto is "
           "one packet time where flows compete"),
    Option("duration", OrAuto(units.SPAN), "auto",
           "simulated time, warm-up included; auto follows from the path, from 20s to an hour"),
    Option("warmup", OrAuto(units.SPAN_OR_ZERO), "auto",
           "time before measuring; auto follows from the path, or is a quarter of --duration"),
    Option("grace", OrAuto(OrOff(units.SPAN_OR_ZERO)), "auto",
           "time after the run in which transfers may still finish; auto is the duration"),
    Option("jitter", OrAuto(units.SPAN_OR_ZERO), "auto",
           "flows start up to this much late, at random; auto is half the warm-up, 1s at most"),
    Option("seeds", count(1, 10000), "5", "replications"),
    Option("first-seed", count(1, 10**9), "1", "ns-3 run number of the first replication"),
    Option("sample", OrAuto(units.SPAN), "auto",
           "interval of series.csv; auto gives about 200 samples"),
    Option("watch", ListOf(units.Name(), True), "none",
           "trace sources of the algorithms, to add to series.csv"),
    Option("pcap", units.Switch(), "off", "capture the headers at each sender and receiver"),
    *LOOKS.values(),
    Option("link", Tables(LINK_KEYS, MOST_LINKS), "", ""),
    Option("flow", Tables(FLOW_KEYS, 1000), "", ""),
)
