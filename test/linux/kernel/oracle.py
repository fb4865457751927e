# SPDX-License-Identifier: GPL-2.0-only
"""Runs one scenario on Linux's TCP, in the virtual time of User-Mode Linux. See ../README.md."""

import os
import random
import re
import subprocess
import tempfile
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any, Iterator, Mapping

HERE = Path(__file__).resolve().parent
CACHE = Path(
    os.environ.get("LINUX_PATHS_CACHE")
    or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "linux-paths"
).resolve()
SENDER, ROUTER, RECEIVER = range(3)
FIRST_PORT = 5000
MAC = "02:00:00:00:00:01"
ENDLESS = "limit 1000000"
# The first two are the defaults of a host with enough memory, which the guest has not.
SYSCTLS = {
    "tcp_rmem": "4096 131072 6291456",
    "tcp_wmem": "4096 16384 4194304",
    "tcp_no_metrics_save": "1",
}


def typed(cls: Any, texts: Mapping[str, str]) -> dict[str, Any]:
    types = {field.name: field.type for field in fields(cls)}
    return {key: types[key](text) for key, text in texts.items() if text != "-"}


@dataclass(frozen=True)
class Group:
    """Flows that are alike."""

    cc: str
    rtt_ms: float
    count: int = 1
    start_s: float = 0
    workload: str = "bulk"  # or "short", "request" or "once"
    size: int = 0
    gap_s: float = 0

    @staticmethod
    def parse(text: str) -> "Group":
        return Group(**typed(Group, dict(item.split("=") for item in text.split(","))))


@dataclass(frozen=True)
class Scenario:
    name: str
    flows: str
    mbps: float
    queue: int
    kind: str = ""
    aqm: str = "droptail"
    ecn: int = 0
    loss: float = 0
    reorder: float = 0
    reorder_ms: float = 0
    variation_ms: float = 0
    duration_s: float = 30
    warmup_s: float = 0
    jitter_s: float = 0
    seeds: int = 1
    # No row of the matrix sets the rest.
    sample_s: float = 0.1
    mss: int = 1448
    header: int = 54  # what the link adds to the payload of a segment that has timestamps
    bursts: int = 1  # 0 makes TCP hand over one segment at a time
    drop: str = ""  # segments of a "once" flow that are lost; each mention loses one transmission
    unit: int = 0  # the size of those segments, if it is less than mss
    writes: str = ""  # what it writes after its size: "100x40@2" is 100 bytes 40 times, 2 ms apart
    route: str = ""  # options of ip-route(8), for both hosts
    sysctls: str = ""  # "tcp_sack=0;tcp_frto=0", for both hosts

    @staticmethod
    def parse(row: Mapping[str, str]) -> "Scenario":
        return Scenario(**typed(Scenario, row))

    @property
    def groups(self) -> list[Group]:
        return [Group.parse(text) for text in self.flows.split()]

    @property
    def later_writes(self) -> Iterator[tuple[int, float]]:
        """The bytes of each, and the seconds before it."""
        for item in filter(None, self.writes.split(",")):
            size, count, pause = re.split("[x@]", item)
            yield from [(int(size), float(pause) / 1e3)] * int(count)

    @property
    def members(self) -> list[int]:
        """The group of each flow."""
        return [number for number, group in enumerate(self.groups) for _ in range(group.count)]


@dataclass(frozen=True)
class Run:
    records: list[list[str]]
    pcap: bytes

    def of(self, kind: str) -> list[list[str]]:
        return [record[1:] for record in self.records if record[0] == kind]

    @property
    def counters(self) -> dict[str, int]:
        """The sender's TcpExt counters, over the whole run."""
        return dict(zip(self.of("names")[0][1:], map(int, self.of("values")[0][1:])))


class Router:
    """A chain of stages. Each is a veth pair with a qdisc, and then a redirect."""

    def __init__(self) -> None:
        self.ip: list[str] = []
        self.tc: list[str] = []

    def device(self, name: str, peer: str) -> None:
        self.ip += [
            f"link add {name} address {MAC} type veth peer name {peer}",
            f"link set {name} up",
        ]

    def forward(self, source: str, targets: Mapping[str, str]) -> None:
        """Frames go to the target of the first u32 match that fits."""
        self.tc.append(f"qdisc add dev {source} ingress")
        self.tc += [
            f"filter add dev {source} ingress protocol ip prio {rank} "
            f"u32 match {match or 'u32 0 0'} "
            f"action mirred egress redirect dev {target}"
            for rank, (match, target) in enumerate(targets.items(), 1)
        ]

    def stage(self, name: str, qdisc: str, targets: str | Mapping[str, str]) -> str:
        self.device(name, f"{name}-out")
        self.ip.append(f"link set {name}-out up")
        if qdisc:
            self.tc.append(f"qdisc add dev {name} root handle 1: {qdisc}")
        self.forward(f"{name}-out", {"": targets} if isinstance(targets, str) else targets)
        return name


def queue_of(s: Scenario) -> str:
    name, _, argument = s.aqm.partition(":")
    limit, ecn, packet = f"limit {s.queue}", "ecn" if s.ecn else "noecn", s.mss + s.header
    return {
        "droptail": f"pfifo {limit}",
        "codel": f"codel {limit} {ecn}",
        "pie": f"pie {limit} {ecn}",
        "fq_codel": f"fq_codel {limit} quantum {packet} {ecn}",
        "step": f"codel {limit} target 1s interval 1s ecn ce_threshold {argument}",
    }[name]


def router_of(s: Scenario) -> Router:
    router, rate, overhead = Router(), round(s.mbps * 1e6), s.header - 66
    for side, namespace in ("left", SENDER), ("right", RECEIVER):
        router.device(side, f"eth address {MAC} netns /proc/1/fd/{100 + namespace}")

    # From the receiver backwards. Only data meets loss and reordering:
    # other packets are under 64 bytes.
    last = "right"
    if s.reorder:  # netem lets the given share skip its delay
        last = router.stage(
            "reorder",
            f"netem {ENDLESS} delay {s.reorder_ms}ms reorder {100 - 100 * s.reorder:.6f}%",
            last,
        )
    if s.loss:
        last = router.stage("loss", f"netem {ENDLESS} loss {100 * s.loss:.6f}%", last)
    beyond = {"u16 0 0xffc0 at 2": "right", "": last}
    if s.variation_ms:  # with a rate, netem keeps the order
        half = f"{s.variation_ms * 500:.0f}us"
        router.stage("vary", f"netem {ENDLESS} delay {half} {half} rate {100 * rate}", beyond)
    # HTB lets a packet go when the link falls idle, and the next stage takes the time to send it.
    router.stage(
        "wire", f"netem {ENDLESS} rate {rate} {overhead}", "vary" if s.variation_ms else beyond
    )
    router.stage("queue", f"stab overhead {overhead} htb default 1", "wire")
    burst = max(2, round(rate / 8 * 4e-6))  # makes up for a timer that is some microseconds late
    router.tc += [
        f"class add dev queue parent 1: classid 1:1 htb rate {rate} burst {burst} cburst {burst} "
        "quantum 1514",
        f"qdisc add dev queue parent 1:1 {queue_of(s)}",
    ]
    router.stage("entry", "", "queue")

    scripted: dict[str, str] = {}
    for number, segment in enumerate(map(int, s.drop.split(",")) if s.drop else ()):
        size = s.unit or s.mss
        match = f"u32 {2 + (segment - 1) * size} 0xffffffff at 24 match u16 {size + 52} 0xffff at 2"
        # This model loses its first packet, and then stays in a state that loses none.
        scripted[match] = router.stage(
            f"drop{number}", "netem loss gemodel 100% 0% 0% 100%", scripted.get(match, "entry")
        )
    for number, group in enumerate(s.groups):
        delay = f"netem {ENDLESS} delay {group.rtt_ms * 500:.0f}us"
        router.stage(
            f"data{number}", f"{delay} rate {100 * rate} {overhead}", {**scripted, "": "entry"}
        )
        router.stage(f"acks{number}", f"{delay} rate {rate} {overhead}", "left")
    for side, port, stage in ("left", "dport", "data"), ("right", "sport", "acks"):
        router.forward(
            side,
            {
                f"ip {port} {FIRST_PORT + flow} 0xffff": f"{stage}{group}"
                for flow, group in enumerate(s.members)
            },
        )
    return router


def host_of(s: Scenario, own: int, peer: int) -> list[str]:
    return [
        f"link set eth mtu {s.mss + 52} arp off {'' if s.bursts else 'gso_max_segs 1'} up",
        f"address add 10.0.0.{own} dev eth",
        f"route add 10.0.0.{peer} dev eth {s.route}",
    ]


def plan_of(s: Scenario, seed: int, traced: bool) -> Iterator[str]:
    yield from (
        f"enter {ROUTER}",
        "set /proc/sys/net/ipv4/tcp_mem 40000 45000 50000",
        "batch ip router.ip",
        "batch tc router.tc",
    )
    sysctls = {
        **SYSCTLS,
        **({"tcp_ecn": "1"} if s.ecn else {}),
        **dict(item.split("=") for item in s.sysctls.split(";") if item),
    }
    for namespace, name in (SENDER, "sender"), (RECEIVER, "receiver"):
        yield from (f"enter {namespace}", "no-offload", f"batch ip {name}.ip")
        yield from (f"set /proc/sys/net/ipv4/{key} {value}" for key, value in sysctls.items())
    chance = random.Random(seed)
    for group in (s.groups[number] for number in s.members):
        start = group.start_s + chance.uniform(0, s.jitter_s)
        yield (
            f"flow {group.cc} {group.workload} {start:.6f} {group.size} {group.gap_s} "
            f"{chance.getrandbits(31)}"
        )
    yield from (f"write {size} {pause}" for size, pause in s.later_writes)
    yield f"measure {s.duration_s} {s.warmup_s} {s.sample_s} {int(traced)}"


@cache
def compiled(source: str, *flags: str) -> Path:
    target = CACHE / Path(source).stem
    if not target.exists() or target.stat().st_mtime < (HERE / source).stat().st_mtime:
        subprocess.run(
            ["gcc", "-O2", "-Wall", "-Wextra", HERE / source, "-o", target, *flags], check=True
        )
    return target


def run(s: Scenario, seed: int, traced: bool = False) -> Run:
    """Boots a kernel for this run alone. `traced` adds a capture and the state after each ACK."""
    kernel = CACHE / "build" / "linux"
    if not kernel.exists():
        raise SystemExit(f"{kernel} is missing. Run build-kernel first.")
    router = router_of(s)
    files = {
        "plan": plan_of(s, seed, traced),
        "router.ip": router.ip,
        "router.tc": router.tc,
        "sender.ip": host_of(s, 1, 2),
        "receiver.ip": host_of(s, 2, 1),
        "out": [],
    }
    with tempfile.TemporaryDirectory(dir=CACHE) as name:
        folder = Path(name)
        for file, lines in files.items():
            (folder / file).write_text("".join(line + "\n" for line in lines))
        log = subprocess.run(
            [
                kernel,
                "mem=256M",
                "time-travel=inf-cpu",
                "time-travel-start=0",
                "con=null",
                "console=stderr",
                "quiet",
                "uml_dir=.",
                "umid=uml",
                "ipv6.disable=1",
                "rootfstype=hostfs",
                "ro",
                f"init={compiled('guest.c', '-static', '-pthread', '-lm')}",
            ],
            env={
                "LD_PRELOAD": str(compiled("seed.c", "-shared", "-fPIC")),
                "LINUX_PATHS_SEED": str(seed),
                "HOME": ".",
            },
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            start_new_session=True,
        )
        out = (folder / "out").read_text()
        if not out.endswith("end\n"):
            raise RuntimeError(
                f"{s.name}, seed {seed}:\n{out[-1000:]}{log.stdout[-1000:]}{log.stderr[-2000:]}"
            )
        return Run(
            [line.split() for line in out.splitlines()],
            (folder / "sender.pcap").read_bytes() if traced else b"",
        )
