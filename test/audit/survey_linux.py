# SPDX-License-Identifier: GPL-2.0-only
"""Audits real Linux on random paths under the modern standard, and compares with its own counters.

Usage: survey_linux.py FOLDER FIRST-SEED LAST-SEED [COMMAND]
It records the seeds that FOLDER lacks, with the kernel of test/linux/kernel/build-kernel. Each
capture is judged whole, and again in each of the ways in which a capture can be partial.
"""

import json
import random
import struct
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from audit_packets import PROGRAM, ROOT
from survey import rows, thin

ALGORITHMS = ("reno cubic bbr dctcp bic cdg highspeed htcp hybla illinois lp nv scalable vegas "
              "veno westwood yeah").split()
COUNTERS = {"timeouts": ("TCPTimeouts",), "probes": ("TCPLossProbes",),
            "recoveries": ("TCPRenoRecovery", "TCPSackRecovery"),
            "dsacks": ("TCPDSACKRecv", "TCPDSACKOfoRecv")}


def draw(seed):
    """The fields of a Scenario of test/linux/kernel/oracle.py."""
    pick = random.Random(seed).choice
    algorithm, rtt = pick(ALGORITHMS + ["reno", "cubic", "bbr"] * 3), pick((2, 10, 20, 60, 200))
    workload = pick((f"count={pick((1, 1, 2, 3))}",
                     f"workload=short,size={pick((10_000, 100_000, 1_000_000))},gap_s=1",
                     f"workload=request,size={pick((500, 20_000, 200_000))},gap_s={pick((.1, 2))}"))
    mbps = pick((2, 5, 10, 20))
    aqm = pick(("droptail", "droptail", "codel", "fq_codel", "pie", "step:2ms"))
    marks = aqm == "step:2ms" or (aqm != "droptail" and pick((False, True)))
    return dict(name=str(seed), flows=f"cc={algorithm},rtt_ms={rtt},{workload}", mbps=mbps,
                queue=max(6, round(mbps * rtt / 12 * pick((0.25, 1, 4)))), aqm=aqm, ecn=int(marks),
                loss=pick((0, 0, 0.001, 0.01, 0.02, 0.05)), reorder=pick((0, 0, 0, 0.01, 0.05)),
                reorder_ms=rtt * pick((0.25, 1)), variation_ms=pick((0, 0, 12 / mbps)),
                duration_s=pick((3, 6)), jitter_s=0.2,
                sysctls=pick(("",) * 5 + ("tcp_rmem=4096 65536 65536",) * 2 + ("tcp_sack=0",)))


def record(folder, seed):
    """The capture at the sender, and the kernel's counts."""
    capture, counts = Path(folder, f"{seed}.pcap"), Path(folder, f"{seed}.json")
    if not counts.exists():
        sys.path.append(str(ROOT / "test" / "linux" / "kernel"))
        import oracle
        run = oracle.run(oracle.Scenario(**draw(seed)), seed, traced=True)
        capture.write_bytes(run.pcap)
        counts.write_text(json.dumps(
            {"retransmissions": sum(int(total[3]) for total in run.of("total")),
             **{count: sum(map(run.counters.get, names)) for count, names in COUNTERS.items()}}))
    return capture.read_bytes(), json.loads(counts.read_text())


def parts(capture, seed):
    """Each kind of capture, and whether it spans all that the kernel counted."""
    records, at = [], 24
    while at < len(capture):
        records.append(capture[at:at + 16 + struct.unpack_from("<I", capture, at + 8)[0]])
        at += len(records[-1])
    head, cut = capture[:24], random.Random(seed).randint(0, len(records))
    yield "whole", capture, True
    syns = [each[16 + 26:16 + 38] for each in records if each[16 + 47] & 2]
    yield ("no SYNs", head + b"".join(each for each in records if not each[16 + 47] & 2),
           len(set(syns)) == len(syns))
    yield "no options", head + b"".join(each[:8] + struct.pack("<I", 54) + each[12:16 + 54]
                                        for each in records), True
    yield "1% removed", thin(capture, seed), True
    yield "late start", head + b"".join(records[cut:]), False
    yield "early end", head + b"".join(records[:cut]), False


def survey(folder, seeds, command=PROGRAM):
    """For each kind of capture, how often each outcome occurred; and the wrong outcomes."""
    tallies, wrong = defaultdict(Counter), []
    for seed in seeds:
        whole, kernel = record(folder, seed)
        for kind, capture, spans in parts(whole, seed):
            with tempfile.NamedTemporaryFile() as file:
                Path(file.name).write_bytes(capture)
                result = subprocess.run([command, "--standard", "modern", "--format", "json",
                                         file.name], capture_output=True, check=False)
            assert result.returncode in (0, 1), result.stderr
            flows, tally = json.loads(result.stdout)["flows"], tallies[kind]
            tally[f"exit {result.returncode}"] += 1
            wrong += [(seed, kind, flow["sender"], row["level"], row["id"]) for flow in flows
                      for row in rows(flow) if row["verdict"] == "fail"]
            sent = [flow for flow in flows if flow["sender"].startswith("10.0.0.1:")]
            if draw(seed)["flows"].startswith(("cc=reno", "cc=cubic")):
                wrong += [(seed, kind, flow["sender"], "called another algorithm")
                          for flow in sent if flow["algorithm"]]
            # The recorder misses the retransmissions of a short flow that has not ended.
            if "short" in draw(seed)["flows"]:
                kernel.pop("retransmissions", None)
            for count, true in kernel.items() if spans else ():
                found = [flow["counts"][count] for flow in sent]
                outcome = "null" if None in found else "equal" if sum(found) == true else "wrong"
                tally[f"{count} {outcome}"] += 1
                if outcome == "wrong":
                    wrong.append((seed, kind, count, sum(found), "for", true))
    return tallies, wrong


def main(folder, first, last, *command):
    Path(folder).mkdir(parents=True, exist_ok=True)
    tallies, wrong = survey(folder, range(int(first), int(last) + 1), *command)
    for kind, tally in tallies.items():
        print(f"{kind}:", dict(sorted(tally.items())))
    for case in wrong:
        print(" ", *case)


if __name__ == "__main__":
    main(*sys.argv[1:])
