# SPDX-License-Identifier: GPL-2.0-only
"""Counts the instructions of the lab's simulator, against a plain script of the same scenario."""

import os
import re
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tcp_rfc5681_lab.experiments.comparison import Comparison  # noqa: E402
from tcp_rfc5681_lab.settings import options  # noqa: E402
from tcp_rfc5681_lab.settings.catalogue import SCENARIO  # noqa: E402
from tcp_rfc5681_lab.storage.output import Output  # noqa: E402

BUILD = Path(os.environ.get("TCP_RFC5681_BUILD", "build")) / "utils" / "lab"
DURATION = "10s"
MOST = 1.15


def count(command: list[str], text: str = "") -> tuple[int, str]:
    """The instructions that a program took, and what it printed."""
    done = subprocess.run(["valgrind", "--tool=cachegrind", "--cache-sim=no",
                           f"--cachegrind-out-file={os.devnull}", *command],
                          input=text, capture_output=True, text=True, check=True)
    return int(re.findall(r"I\s+refs:\s+([\d,]+)", done.stderr)[0].replace(",", "")), done.stdout


def ratio(tcp: str, flows: int) -> float:
    """For each byte delivered, on the first seed, where the lab records most."""
    given = {"tcp": tcp, "flows": flows, "queue": "50p", "buffer": "1MB", "duration": DURATION,
             "warmup": 0, "jitter": 0, "seeds": 1}
    settings = options.defaults(SCENARIO) | options.parse_all(SCENARIO, given, "")
    run, = Comparison(settings).runs.values()
    lab, printed = count([str(BUILD / "tcp-rfc5681-scenario"), "."], run.text())
    delivered = sum(Output(0, printed, "").totals("total", n)["delivered"] for n in range(flows))
    plain, printed = count([str(BUILD / "tcp-rfc5681-plain"), f"--stock={int(tcp == 'newreno')}",
                            f"--flows={flows}", f"--duration={DURATION}"])
    return lab / delivered / (plain / int(printed))


def main() -> int:
    print("The lab's instructions, over those of a plain script")
    ratios = []
    for tcp in "rfc5681-sack", "newreno":
        for flows in 1, 8:
            ratios.append(ratio(tcp, flows))
            print(f"{tcp:14} {flows} flow{'s' * (flows > 1):2} {ratios[-1]:.2f}", flush=True)
    return int(max(ratios) > MOST)


if __name__ == "__main__":
    sys.exit(main())
