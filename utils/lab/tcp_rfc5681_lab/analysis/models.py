# SPDX-License-Identifier: GPL-2.0-only
"""Two models of Reno's sending rate under random loss, for growth of one segment a round trip.

Mathis, Semke, Mahdavi and Ott (1997) leave timeouts out. Padhye, Firoiu, Towsley and Kurose (1998)
add them; this is their approximate formula. Both count the segments that are sent, whatever becomes
of them, so they predict the sending rate and not goodput.
"""

import math
from dataclasses import dataclass

from ..scenario.model import Scenario

_MINIMUM_RTO = 1.0


@dataclass(frozen=True)
class Prediction:
    sending_rate_bps: float
    applies: bool


def predict(scenario: Scenario, loss: float) -> dict[str, Prediction]:
    """Each model's rate for the flows of one TCP."""
    mss = scenario.settings["mss"]
    mathis = padhye = timeout_share = 0.0
    for index in next(iter(scenario.rows.values())):
        rtt = scenario.flows[index].rtt
        # Seconds for each segment.
        in_avoidance = rtt * math.sqrt(2 * loss / 3)
        in_timeouts = (max(_MINIMUM_RTO, rtt) * min(1, 3 * math.sqrt(3 * loss / 8))
                       * loss * (1 + 32 * loss**2))
        mathis += 8 * mss / in_avoidance
        padhye += 8 * mss / (in_avoidance + in_timeouts)
        timeout_share = max(timeout_share, in_timeouts / (in_avoidance + in_timeouts))
    # Both take the round trip as fixed and the loss as given, so the queue must stay empty: the
    # sawtooth's peak, 4/3 of its mean, has to fit the link.
    link = scenario.links[scenario.bottleneck // 2]
    capacity = link.rate * mss / link.packet / len(scenario.rows)
    buffers_suffice = mss * math.sqrt(8 / (3 * loss)) < scenario.send_buffer
    undisturbed = not scenario.changes and all(
        flow.row and not (flow.reorder or flow.ack_loss) for flow in scenario.flows) and not any(
        each.lossy or each.variation for each in scenario.links)
    loss_limited = undisturbed and buffers_suffice and 4 / 3 * mathis <= capacity
    return {"Mathis": Prediction(mathis, loss_limited and timeout_share < 0.2),
            "Padhye": Prediction(padhye, loss_limited)}
