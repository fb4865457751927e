#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Records what Linux's TCP does in the scenarios of FOLDER/scenarios.tsv. See ../README.md.

usage: record.py table FOLDER [NAME ...]   -> results.tsv, runs.tsv, series.tsv.gz
       record.py trace FOLDER NAME ...     -> traces/NAME.pcap.gz, traces/NAME.acks.tsv.gz
       record.py check FOLDER              compares with the real-time recordings in FOLDER
       record.py writes FOLDER             fills in the results of FOLDER/writes.tsv

With names, "table" replaces the rows of those scenarios and keeps the others.
"""

import csv
import gzip
import statistics
import struct
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import Any, Iterator, Sequence

from oracle import Run, Scenario, run

Row = dict[str, Any]
STATE = (
    "flow s state cwnd ssthresh pipe acked resends srtt_us min_rtt_us peer_window "
    "pacing_bps delivery_bps app_limited algorithm"
).split()
STATES = ("open", "disorder", "cwr", "recovery", "loss")
WITH_SPREAD = ("goodput_mbps", "retransmitted", "completion_ms", "queue_delay_ms")
TRACE_S = 12


def read(path: Path) -> list[Row]:
    if not path.exists():
        return []
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return list(csv.DictReader(data.decode().splitlines(), delimiter="\t"))


def write(path: Path, rows: Sequence[Row]) -> None:
    def cell(value: Any) -> str:
        return "-" if value is None else f"{value:.5g}" if isinstance(value, float) else str(value)

    data = "".join(
        "\t".join(map(cell, line)) + "\n" for line in [rows[0], *(row.values() for row in rows)]
    ).encode()
    path.write_bytes(gzip.compress(data, mtime=0) if path.suffix == ".gz" else data)


def mean(values: Sequence[float]) -> float | None:
    return statistics.fmean(values) if values else None


def p95(values: Sequence[float]) -> float | None:
    return sorted(values)[len(values) * 95 // 100] if values else None


def states(done: Run, kind: str) -> list[Row]:
    rows: list[Row] = [dict(zip(STATE, record)) for record in done.of(kind)]
    return [
        {
            **row,
            "state": STATES[int(row["state"])],
            "s": row["s"].rstrip("0").rstrip("."),
            "ssthresh": "inf" if row["ssthresh"] == str(2**31 - 1) else row["ssthresh"],
        }
        for row in rows
    ]


def measures(s: Scenario, done: Run) -> Iterator[Row]:
    """Those of each group of flows."""
    left, marked, wait, long_wait = map(float, done.of("queue")[0])
    members, samples = s.members, states(done, "sample")
    for group in range(len(s.groups)):
        totals = [
            map(int, total) for flow, *total in done.of("total") if members[int(flow)] == group
        ]
        delivered, segments, resends, timeouts = map(sum, zip(*totals))
        times = [
            1e3 * float(value)
            for flow, value in done.of("completion")
            if members[int(flow)] == group
        ]
        own = [
            row
            for row in samples
            if members[int(row["flow"])] == group and float(row["s"]) > s.warmup_s
        ]
        rtts = [int(row["srtt_us"]) / 1e3 for row in own]
        yield dict(
            goodput_mbps=8e-6 * delivered / (s.duration_s - s.warmup_s),
            retransmitted=resends / max(segments, 1),
            resends=resends,
            timeouts=timeouts,
            completion_ms=mean(times),
            completion_p95_ms=p95(times),
            transfers=len(times),
            rtt_ms=mean(rtts),
            rtt_p95_ms=p95(rtts),
            cwnd=mean([int(row["cwnd"]) for row in own]),
            queue_delay_ms=1e3 * wait,
            queue_delay_p95_ms=1e3 * long_wait,
            marked=marked / max(left, 1),
        )


def summary(runs: Sequence[Row]) -> Row:
    row: Row = {}
    for key in runs[0]:
        values = [each[key] for each in runs if each[key] is not None]
        row[key] = mean(values)
        if key in WITH_SPREAD:
            row[f"{key}_min"], row[f"{key}_max"] = (
                min(values, default=None),
                max(values, default=None),
            )
    return row


def table(folder: Path, scenarios: Sequence[Scenario], names: Sequence[str]) -> None:
    order = [s.name for s in scenarios]
    files = {
        file: [
            row
            for row in read(folder / file)
            if row["name"] in order and row["name"] not in (names or order)
        ]
        for file in ("results.tsv", "runs.tsv", "series.tsv.gz")
    }
    for s in (s for s in scenarios if s.name in (names or order)):
        began = time.monotonic()
        runs = [run(s, seed) for seed in range(1, s.seeds + 1)]
        for group, seeds in enumerate(zip(*(measures(s, done) for done in runs))):
            head = dict(name=s.name, group=group, cc=s.groups[group].cc)
            files["results.tsv"].append({**head, **summary(seeds)})
            files["runs.tsv"] += [
                {**head, "seed": seed, **row} for seed, row in enumerate(seeds, 1)
            ]
        files["series.tsv.gz"] += [
            {"name": s.name, **{key: row[key] for key in STATE[:9]}}
            for row in states(runs[0], "sample")
        ]
        print(
            f"{s.name}: {s.seeds} x {s.duration_s:g} s in {time.monotonic() - began:.1f} s",
            flush=True,
        )
    for file, rows in files.items():
        if rows:
            write(folder / file, sorted(rows, key=lambda row: order.index(row["name"])))


def trace(folder: Path, s: Scenario) -> None:
    done = run(replace(s, duration_s=min(s.duration_s, TRACE_S), warmup_s=0), 1, traced=True)
    folder.mkdir(exist_ok=True)
    (folder / f"{s.name}.pcap.gz").write_bytes(gzip.compress(done.pcap, mtime=0))
    if acks := states(done, "ack"):  # short flows have none
        write(folder / f"{s.name}.acks.tsv.gz", acks)


def numbers(text: str) -> list[int]:
    spans = [item.split("-") for item in text.split(",") if item != "-"]
    return [number for span in spans for number in range(int(span[0]), int(span[-1]) + 1)]


def data_segments(pcap: bytes) -> Iterator[tuple[float, int]]:
    """When each segment of a "once" flow with 1000 bytes a segment was sent, and its number."""
    at = 24
    while at < len(pcap):
        seconds, micros, kept, length = struct.unpack_from("<4I", pcap, at)
        if length > 80:
            yield (
                seconds + micros / 1e6,
                struct.unpack_from("!I", pcap, at + 16 + 38)[0] // 1000 + 1,
            )
        at += 16 + kept


def scripted(name: str, cc: str, size: int, **more: Any) -> Scenario:
    """One transfer on the path of the scripted runs."""
    return Scenario(
        name,
        f"cc={cc},rtt_ms=100,workload=once,size={size},gap_s=0.05",
        3,
        10000,
        mss=1000,
        header=52,
        bursts=0,
        route="initcwnd 10 initrwnd 2000 quickack 1",
        sysctls="tcp_comp_sack_nr=0;tcp_rmem=4096 6000000 6000000;tcp_wmem=4096 4000000 4000000",
        **more,
    )


def record_writes(path: Path) -> None:
    rows = read(path)
    for row in rows:
        size, drop = int(row["first"]), ",".join(map(str, numbers(row["drop"])))
        s = scripted(
            row["scenario"], row["cc"], size,
            duration_s=10, drop=drop, unit=int(row["unit"]), writes=row["writes"],
        )
        done = run(s, 1, traced=True)
        # The router's queues are in the sender's kernel, which resends nothing that they hold.
        if done.counters["TCPSpuriousRtxHostQueues"]:
            raise SystemExit(f"{s.name}: the recorder held a resend back. Choose other times.")
        acks, total = states(done, "ack"), size + sum(each for each, _ in s.later_writes)
        end = next(float(ack["s"]) for ack in acks if int(ack["acked"]) == total)
        row.update(
            packets=done.of("total")[0][2],
            ssthresh=acks[-1]["ssthresh"],
            cwnd=acks[-1]["cwnd"],
            total_rtts=f"{(end - next(data_segments(done.pcap))[0]) / 0.1:.2f}",
        )
    write(path, rows)


def check(folder: Path) -> bool:
    """Replays the rows that only drop data, on the path that the folder's README describes."""
    rows = [
        row
        for row in read(folder / "results.tsv")
        if row["then"] == "0"
        and row["timestamps"] == "1"
        and row["delay"] == row["stall"] == row["drop_ack"] == "-"
    ]
    same = 0
    for row in rows:
        size = 1000 * int(row["segments"])
        drop = ",".join(map(str, numbers(row["drop"])))
        s = scripted(row["scenario"], row["cc"], size, duration_s=3, drop=drop)
        done = run(s, 1, traced=True)
        sent, acks = list(data_segments(done.pcap)), states(done, "ack")
        resent = [
            number for at, (_, number) in enumerate(sent) if any(number == n for _, n in sent[:at])
        ]
        rtts = (
            next(float(ack["s"]) for ack in acks if int(ack["acked"]) == size) - sent[0][0]
        ) / 0.1
        got = resent, str(done.counters["TCPTimeouts"]), acks[-1]["ssthresh"], acks[-1]["cwnd"]
        wanted = numbers(row["resent"]), row["timeouts"], row["ssthresh"], row["cwnd"]
        agrees = got == wanted and abs(rtts - float(row["total_rtts"])) <= 0.35
        same += agrees
        print(
            f"{row['cc']}-{s.name}: {rtts:.2f} RTTs, recorded {row['total_rtts']}",
            "" if got == wanted else f"{got}, recorded {wanted}",
            flush=True,
        )
    print(
        f"{same} of {len(rows)} have the same resends, timeouts, last ssthresh and cwnd, "
        "and time within 0.35 RTT"
    )
    return same == len(rows)


def main(arguments: Sequence[str]) -> int | str | None:
    if len(arguments) < 2 or arguments[0] not in ("table", "trace", "check", "writes"):
        return __doc__
    command, folder, names = arguments[0], Path(arguments[1]), arguments[2:]
    if command == "check":
        return int(not check(folder))
    if command == "writes":
        record_writes(folder / "writes.tsv")
        return 0
    scenarios = [Scenario.parse(row) for row in read(folder / "scenarios.tsv")]
    if not scenarios or set(names) - {s.name for s in scenarios}:
        return f"{folder / 'scenarios.tsv'} is missing, or lacks one of these names"
    if command == "table":
        table(folder, scenarios, names)
    for s in scenarios:
        if command == "trace" and s.name in names:
            trace(folder / "traces", s)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
