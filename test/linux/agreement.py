# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the lab the experiments that were recorded on Linux, and says which come out the same."""

import argparse
import csv
import math
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "utils" / "lab"))

from tcp_rfc5681_lab.analysis.scenarios import ScenarioRuns  # noqa: E402
from tcp_rfc5681_lab.execution import programs, runner  # noqa: E402
from tcp_rfc5681_lab.experiments.comparison import Comparison  # noqa: E402
from tcp_rfc5681_lab.settings import options  # noqa: E402
from tcp_rfc5681_lab.settings.catalogue import SCENARIO  # noqa: E402

MEASURES = ("goodput_mbps", "queue_delay_ms", "completion_ms", "retransmitted")
# Linux's values, where the stock socket has an attribute for them.
STOCK = ":MinRto=200ms:DelAckTimeout=40ms:ConnTimeout=1s:ClockGranularity=4ms"
# The recorder's timers are late by 0.5 to 1.5 microseconds in each round trip. See README.md.
LATE_MS, NOISE_MS = 0.0005, 0.001


def read(path):
    with open(path) as file:
        return [{key: text for key, text in row.items() if text != "-"}
                for row in csv.DictReader(file, delimiter="\t")]


def start_runner():
    return runner.Runner(programs.simulator(), ({}, [], []), [], runner.cores(), 600)


def tcp_of(folder, algorithm, stock):
    if stock:
        return {"reno": "linuxreno"}.get(algorithm, algorithm) + STOCK
    return "linux+" + ("bbr3" if (folder.name, algorithm) == ("bbr3", "bbr") else algorithm)


def settings_of(folder, row, stock=False, **more):
    """The lab's form of a row of scenarios.tsv."""
    # Of the lab's four links at the hosts, the recorded path has only that for the sender's data.
    # The time that the others take would shift the phase at which packets meet a full queue.
    spare_ms = (1502 + 2 * 54) * 8 / (100 * float(row["mbps"])) / 1000
    flows = []
    for number, text in enumerate(row["flows"].split()):
        group = dict(item.split("=") for item in text.split(","))
        flow = {"name": f"g{number}", "tcp": tcp_of(folder, group["cc"], stock),
                "rtt": f"{float(group['rtt_ms']) - spare_ms + LATE_MS:.6f}ms",
                "count": group.get("count", "1"), "start": group.get("start_s", "0") + "s"}
        if "workload" in group:
            flow |= {"workload": group["workload"], "size": group["size"] + "B",
                     "gap": group["gap_s"] + "s"}
        flows.append(flow)
    aqm, _, step = row.get("aqm", "droptail").replace("_", "").partition(":")
    values = {"rate": row["mbps"] + "Mbps", "queue": row["queue"] + "p", "flow": flows,
              "aqm": f"codel:Target=1s:Interval=1s:CeThreshold={step}" if step else aqm,
              "ecn": "on" if "ecn" in row else "off", "seeds": row["seeds"],
              "phase-delay": "0s"}
    row = {"variation_ms": str(NOISE_MS)} | row
    for column, option, unit in (
            ("loss", "loss", ""), ("reorder", "reorder", ""), ("reorder_ms", "reorder-delay", "ms"),
            ("variation_ms", "delay-variation", "ms"), ("duration_s", "duration", "s"),
            ("warmup_s", "warmup", "s"), ("jitter_s", "jitter", "s")):
        if column in row:
            values[option] = row[column] + unit
    return options.defaults(SCENARIO) | options.parse_all(SCENARIO, values | more, row["name"])


def simulate(pool, settings):
    experiment = Comparison(settings)
    inputs = [(name, run.text()) for name, run in experiment.runs.items()]
    return ScenarioRuns(experiment, {name: output for name, output, _ in pool.run(inputs)})


def measure(results):
    """The means over the seeds, for each group. A run that failed leaves none."""
    if set(results.runs["status"]) != {"ok"}:
        return {}
    waits = results.links[results.links["name"] == results.links["name"].iloc[0]]
    return {int(name[1:]): {"goodput_mbps": rows["goodput_bps"].mean() / 1e6,
                            "queue_delay_ms": waits["queue_delay_s"].mean() * 1e3,
                            "completion_ms": rows["completion_s"].mean() * 1e3,
                            "retransmitted": rows["retransmitted"].mean()}
            for name, rows in results.groups.groupby("name")}


def agrees(name, own, linux, rate):
    value = float(linux[name])
    if float(linux[name + "_min"]) <= own <= float(linux[name + "_max"]):
        return True
    gap = abs(own - value)
    return {"goodput_mbps": gap <= 0.15 * value and gap <= 0.05 * rate,
            "queue_delay_ms": gap <= max(0.15 * value, 1),
            "completion_ms": gap <= 0.1 * value,
            "retransmitted": gap <= 0.001 or value / 1.5 <= own <= value * 1.5}[name]


def compare(pool, folder, row, stock=False):
    """A row for each measure of each group: Linux's value, the lab's, and whether they agree."""
    own = measure(simulate(pool, settings_of(folder, row, stock)))
    workloads = ["workload=short" in text for text in row["flows"].split()]
    for linux in (each for each in read(folder / "results.tsv") if each["name"] == row["name"]):
        group = int(linux["group"])
        for name in MEASURES:
            # The goodput of short flows only counts their random arrivals.
            if name in linux and not (name == "goodput_mbps" and workloads[group]):
                value = own.get(group, {}).get(name, math.nan)
                yield {"name": row["name"], "group": group, "measure": name,
                       "linux": float(linux[name]), "lab": float(f"{value:.5g}"),
                       "agrees": int(agrees(name, value, linux, float(row["mbps"])))}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="has scenarios.tsv and results.tsv")
    parser.add_argument("names", nargs="*", help="parts of the names of experiments; default: all")
    parser.add_argument("--stock", action="store_true", help="run ns-3's own TCP")
    parser.add_argument("--save", type=Path, help="write every value to this file")
    arguments = parser.parse_args()
    pool, saved, verdicts = start_runner(), [], []
    for row in read(arguments.folder / "scenarios.tsv"):
        if not arguments.names or any(name in row["name"] for name in arguments.names):
            found = list(compare(pool, arguments.folder.resolve(), row, arguments.stock))
            saved += found
            misses = [f"{each['measure']}[{each['group']}] {each['lab']:.3g}, Linux "
                      f"{each['linux']:.3g}" for each in found if not each["agrees"]]
            verdicts.append(not misses)
            print(f"{row['name']}: {'; '.join(misses) or 'agrees'}", flush=True)
    print(f"{sum(verdicts)} of {len(verdicts)} agree")
    if arguments.save:
        with open(arguments.save, "w") as file:
            writer = csv.DictWriter(file, saved[0], delimiter="\t", lineterminator="\n")
            writer.writeheader()
            writer.writerows(saved)


if __name__ == "__main__":
    main()
