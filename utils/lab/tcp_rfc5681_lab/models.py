# SPDX-License-Identifier: GPL-2.0-only
"""Two models of Reno's goodput under random loss, for a window that grows one segment a round trip.

Mathis, Semke, Mahdavi and Ott (1997) leave timeouts out. Padhye, Firoiu, Towsley and Kurose (1998)
add them; this is their approximate formula.
"""

import math
from dataclasses import dataclass

from .scenario import HEADER_BYTES, Scenario

_MINIMUM_RTO = 1.0


@dataclass(frozen=True)
class Prediction:
    goodput_bps: float
    applies: bool


def predict(scenario: Scenario, loss: float) -> dict[str, Prediction]:
    """Each model's goodput for the flows of one TCP."""
    s = scenario.settings
    mathis = padhye = timeout_share = 0.0
    buffers_suffice = True
    for rtt in scenario.rtts:
        # Seconds for each segment.
        in_avoidance = rtt * math.sqrt(2 * loss / 3)
        in_timeouts = (max(_MINIMUM_RTO, rtt) * min(1, 3 * math.sqrt(3 * loss / 8))
                       * loss * (1 + 32 * loss**2))
        mathis += 8 * s["mss"] / in_avoidance
        padhye += 8 * s["mss"] / (in_avoidance + in_timeouts)
        timeout_share = max(timeout_share, in_timeouts / (in_avoidance + in_timeouts))
        buffers_suffice &= s["mss"] * math.sqrt(8 / (3 * loss)) < scenario.send_buffer
    # Both take the round trip as fixed and the loss as given, so the queue must stay empty: the
    # sawtooth's peak, 4/3 of its mean, has to fit the link.
    capacity = s["rate"] * s["mss"] / (s["mss"] + HEADER_BYTES)
    capacity /= len(s["tcp"]) if s["together"] else 1
    # Reverse flows delay the ACKs, and reordering cuts the window with no loss.
    undisturbed = not (s["reverse"] or s["reorder"])
    loss_limited = undisturbed and buffers_suffice and 4 / 3 * mathis <= capacity
    return {"Mathis": Prediction(mathis, loss_limited and timeout_share < 0.2),
            "Padhye": Prediction(padhye, loss_limited)}
