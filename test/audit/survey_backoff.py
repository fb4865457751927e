# SPDX-License-Identifier: GPL-2.0-only
"""How well the modern standard tells a sender that never backs off from one that cuts gently.

Usage: survey_backoff.py FIRST-SEED LAST-SEED [COMMAND]
Each seed draws a path and one to eight losses for the TCP of audit_model.py. At a loss, ssthresh
becomes all of the flight, which should fail, or 0.85, 0.7 or 0.5 of it, which should not.
"""

import itertools
import random
import sys
from collections import defaultdict
from pathlib import Path

import audit_packets
from audit_model import Network, Scenario
from survey import rows


def draw(seed, beta, smss):
    dice = random.Random(seed)
    segments = dice.choice((200, 400, 1200))
    drops = dice.sample(range(15, segments * 3 // 4), dice.randint(1, 8))
    return Scenario(writes=((0, smss * segments),), smss=smss, beta=beta, drops=sorted(drops),
                    sack=dice.random() < 0.5, delayed_acks=dice.random() < 0.5,
                    rtt=dice.choice((20, 50, 100)), iw=dice.choice((0, 10)))


def survey(seeds, beta, smss):
    """The seeds of each outcome."""
    outcomes = defaultdict(list)
    captures = [Network(draw(seed, beta, smss)).at_sender for seed in seeds]
    for seed, (flow,) in zip(seeds, audit_packets.audit_each(captures, "--standard", "modern")):
        verdicts = {row["id"]: row["verdict"] for row in rows(flow)}
        fails = any(row["verdict"] == "fail" and row["level"] == "MUST" for row in rows(flow))
        outcomes["fails" if fails else "another algorithm" if flow["algorithm"]
                 else f"loss-reduction is {verdicts['loss-reduction']}"].append(seed)
    return outcomes


def main(first, last, command=audit_packets.PROGRAM):
    audit_packets.PROGRAM = Path(command)
    for smss, beta in itertools.product((1000, 100), (1, 0.85, 0.7, 0.5)):
        print(f"rwnd of {Scenario.rwnd // smss} segments, ssthresh at {beta} of the flight")
        for outcome, seeds in sorted(survey(range(int(first), int(last) + 1), beta, smss).items()):
            print(f"  {outcome}: {len(seeds)}; seeds", *seeds[:12])


if __name__ == "__main__":
    main(*sys.argv[1:])
