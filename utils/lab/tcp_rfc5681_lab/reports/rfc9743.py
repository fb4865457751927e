# SPDX-License-Identifier: GPL-2.0-only
"""The sections of RFC 9743, and what a simulation here cannot say about them."""

from typing import Collection

TITLES = {
    "5.1.1": "Congestion collapse", "5.1.2": "Bufferbloat", "5.1.3": "High packet loss",
    "5.1.4": "Fairness among its own flows", "5.1.5": "Short flows",
    "5.2.1": "Beside other TCPs", "5.2.2": "Beside real-time traffic",
    "5.2.3": "Beside short and long flows", "5.3.1": "Congestion control principles",
    "5.3.2": "Incremental deployment", "6.1": "Tail-drop queues", "6.2": "Tunnels",
    "6.3": "Wired paths", "6.4": "Wireless paths", "7.1": "Active queue management",
    "7.2": "Circuit breakers", "7.3": "Varying delay", "7.4": "Constrained nodes",
    "7.5": "High delay", "7.6": "Misbehaving nodes", "7.7": "Extreme reordering",
    "7.8": "Transient events", "7.9": "Sudden changes in the path", "7.10": "Multipath transport",
    "7.11": "Data centres"}

_NOT_AT_ALL = {
    "5.3.1": "This needs an argument from the algorithm's design.",
    "5.3.2": "This needs an argument about real equipment.",
    "6.2": "The lab has no tunnels.",
    "7.2": "The lab has no circuit breakers.",
    "7.4": "The lab does not model power or processing.",
    "7.6": "No case has a cheating receiver or an attacker.",
    "7.10": "A flow here has one path."}
_IN_PART = {
    "5.1.1": "The socket backs its retransmission timer off for any algorithm, so the blackout "
             "tests the two together.",
    "5.2.1": "No built-in case competes with QUIC.",
    "5.2.2": "The real-time flow has a constant rate. No real-time congestion control, such as "
             "GCC, NADA or SCReAM, is modelled.",
    "6.4": "Loss, rate and delay vary as on a radio link, but no Wi-Fi or cellular MAC is "
           "simulated.",
    "7.1": "L4S is not covered.",
    "7.11": "There is one switch, and no signal richer than ECN."}


def uncovered(run: Collection[str]) -> list[list[str]]:
    """The number, the title and the reason, given the sections that were run."""
    reasons = {number: _IN_PART.get(number) if number in run
               else _NOT_AT_ALL.get(number, "No case of this section was run.")
               for number in TITLES}
    return [[number, TITLES[number], "in part" if number in run else "no", reason]
            for number, reason in reasons.items() if reason]
