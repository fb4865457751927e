# SPDX-License-Identifier: GPL-2.0-only
"""How well the modern standard tells a sender that never backs off from one that cuts gently.

Usage: survey_backoff.py FIRST-SEED LAST-SEED [COMMAND]
Each seed draws a path and one to eight losses for the TCP of audit_model.py. At a loss, ssthresh
becomes all of the flight, which should fail, or 0.85, 0.7 or 0.5 of it, which should not.
On a tight path rwnd is 65 segments. A roomy one has 1,300, and five times the data.
"""

import random
import sys
from collections import defaultdict
from pathlib import Path

import audit_packets
from audit_model import Network, Scenario
from survey import rows


def draw(seed, beta, roomy):
    dice = random.Random(seed)
    segments = dice.choice((200, 400, 1200))
    drops = sorted(dice.sample(range(15, segments * 3 // 4), dice.randint(1, 8)))
    smss, size = (50, 50 * segments * 5) if roomy else (1000, 1000 * segments)
    return Scenario(writes=((0, size),), smss=smss, beta=beta, drops=drops,
                    sack=dice.random() < 0.5, delayed_acks=dice.random() < 0.5,
                    rtt=dice.choice((20, 50, 100)), iw=dice.choice((0, 10)))


def survey(captures):
    """The seeds of each outcome."""
    outcomes = defaultdict(list)
    reports = audit_packets.audit_each(captures.values(), "--standard", "modern")
    for seed, (flow,) in zip(captures, reports):
        verdicts = {row["id"]: row["verdict"] for row in rows(flow)}
        fails = any(row["verdict"] == "fail" and row["level"] == "MUST" for row in rows(flow))
        outcomes["fails" if fails else flow["algorithm"]["sign"] if flow["algorithm"]
                 else f"loss-reduction is {verdicts['loss-reduction']}"].append(seed)
    return outcomes


def main(first, last, command=audit_packets.PROGRAM):
    audit_packets.PROGRAM = Path(command)
    for roomy in (False, True):
        for beta in (1, 0.85, 0.7, 0.5):
            print("roomy" if roomy else "tight", f"paths, ssthresh at {beta} of the flight")
            captures = {seed: Network(draw(seed, beta, roomy)).at_sender
                        for seed in range(int(first), int(last) + 1)}
            for outcome, seeds in sorted(survey(captures).items()):
                print(f"  {outcome}: {len(seeds)}; seeds", *seeds[:8])


if __name__ == "__main__":
    main(*sys.argv[1:])
