# SPDX-License-Identifier: GPL-2.0-only
"""Audits random ns-3 paths from their pcap files, and compares that with the audit helper.

The helper sits at the TCP itself, so its verdicts are the truth here. Each capture is judged whole,
and again with one packet in a hundred removed.

Usage: survey.py FIRST-SEED LAST-SEED rfc5681|rfc2581|modern [COMMAND...]
The standard also chooses the TCP: the preset of that name, or for modern also Linux.
Seeds above 5000 may draw a minimum RTO as short as 1 ms.
Further commands, such as an earlier release's, are judged on the same files.
"""

import json
import random
import struct
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from audit_packets import PROGRAM

SIMULATOR = PROGRAM.with_name("tcp-rfc5681-audit-survey")
POINTS = ("client", "router-in", "router-out", "server")
BATCH = 25
FAULTY_EVERY = 5  # the simulator gives these seeds a TCP that breaks a clause


def thin(capture, seed):
    dice, parts, at = random.Random(seed), [capture[:24]], 24
    while at < len(capture):
        end = at + 16 + struct.unpack_from("<I", capture, at + 8)[0]
        if dice.random() >= 0.01:
            parts.append(capture[at:end])
        at = end
    return b"".join(parts)


def simulate(folder, seeds, standard):
    subprocess.run([SIMULATOR, folder, str(seeds[0]), str(seeds[-1]), standard], check=True,
                   capture_output=True)
    for seed in seeds:
        for point in POINTS:
            whole = Path(folder, f"{seed}-{point}.pcap").read_bytes()
            Path(folder, f"{seed}-{point}.thinned").write_bytes(thin(whole, f"{seed}{point}"))


def rows(flow):
    """Its clauses and requirements, apart from Linux's practices."""
    return [{**row, "verdict": "tolerated"} if row.get("tolerated") else row
            for row in flow["clauses"] + flow.get("requirements", [])]


class Tally:
    """Counts captures and right verdicts, and lists the wrong ones by kind."""

    def __init__(self):
        self.counts, self.wrong = Counter(), defaultdict(list)

    def count(self, where, timeouts, true):
        if timeouts is None or true is None:
            return
        self.counts["right timeouts"] += timeouts == true
        self.wrong["false count"] += [(*where, "timeouts")] * (timeouts != true)

    def add(self, name, flow, truth):
        self.count((name, flow["sender"]), flow["counts"]["timeouts"], truth["counts"]["timeouts"])
        true = {clause["id"]: clause["verdict"] for clause in rows(truth)}
        for clause in rows(flow):
            verdict, where = clause["verdict"], (name, flow["sender"], clause["id"])
            if verdict in ("pass", "fail") and verdict == true[clause["id"]]:
                self.counts["right " + verdict] += 1
            elif verdict == "pass" and true[clause["id"]] == "fail":
                self.wrong["false pass"].append(where)
            elif verdict == "fail" and not blames_that_end(truth, clause):
                self.wrong["false " + clause["level"]].append(where)

    def captures(self, kind):
        return len({name for name, _, _ in self.wrong[kind]})


def blames_that_end(truth, clause):
    """One fault may be put down to either of two clauses."""
    def is_receivers(each):
        return "ack-" in each["id"][:8] or each["id"] in ("d-sack", "ecn-echo")

    return any(each["verdict"] == "fail" and is_receivers(each) == is_receivers(clause)
               and (each["level"] == "MUST" or clause["level"] == "SHOULD")
               for each in rows(truth))


def judge(folder, seeds, command, suffix, tally):
    names = [f"{seed}-{point}.{suffix}" for seed in seeds for point in POINTS]
    result = subprocess.run([*command, "--format", "json", *names], cwd=folder,
                            capture_output=True, check=False)
    assert result.returncode in (0, 1), result.stderr
    truths = {(str(seed), flow["sender"], flow["receiver"]): flow for seed in seeds
              for flow in json.loads(Path(folder, f"{seed}-helper.json").read_text())["flows"]}
    tally.counts["captures"] += len(names)
    tally.wrong["helper"] += [(seed, sender, clause["id"])
                              for (seed, sender, _), flow in truths.items()
                              for clause in rows(flow)
                              if clause["verdict"] == "fail" and clause["id"] != "minimum-rto"
                              and (int(seed) % FAULTY_EVERY or flow["standard"] != "rfc5681")]
    for seed in seeds:
        counts = [flow["counts"]["timeouts"] for key, flow in truths.items() if key[0] == str(seed)]
        tally.count((seed, "helper"), None if None in counts else sum(counts),
                    int(Path(folder, f"{seed}-timeouts").read_text()))
    for flow in json.loads(result.stdout)["flows"]:
        seed = flow["file"].split("-")[0]
        tally.add(flow["file"], flow, truths[seed, flow["sender"], flow["receiver"]])


def survey(first, last, standard, commands=(PROGRAM,)):
    """A Tally for each command and each of "pcap" and "thinned"."""
    tallies = defaultdict(Tally)
    for start in range(first, last + 1, BATCH):
        seeds = range(start, min(start + BATCH, last + 1))
        with tempfile.TemporaryDirectory() as folder:
            simulate(folder, seeds, standard)
            for command in commands:
                for suffix in ("pcap", "thinned"):
                    judge(folder, seeds, [command, "--standard", standard], suffix,
                          tallies[command, suffix])
    return tallies


def show(tallies):
    for (command, suffix), tally in tallies.items():
        print(command, suffix, dict(tally.counts))
        for kind, cases in sorted(tally.wrong.items()):
            print(f"  {kind}: {tally.captures(kind)} captures;",
                  dict(Counter(clause for _, _, clause in cases)))
            for case in cases[:12] if command == PROGRAM else ():
                print("   ", *case)


if __name__ == "__main__":
    show(survey(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3], (PROGRAM, *sys.argv[4:])))
