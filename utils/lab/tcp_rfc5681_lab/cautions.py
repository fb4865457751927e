# SPDX-License-Identifier: GPL-2.0-only
"""Reasons not to take a result at face value."""

from typing import Any, Iterator

import pandas

from . import measures
from .choices import Tcp
from .intervals import mean_and_half_width
from .scenario import LEAST_QUEUE, Scenario, bdp_packets

# These steer by delay or rate, so having met no loss says nothing of whether they have settled.
_WITHOUT_LOSS = ("ns3::TcpBbr", "ns3::TcpVegas", "ns3::TcpLedbat", "ns3::TcpYeah")
# IPv4, TCP with no options, and the link's header.
_LEAST_HEADER_BYTES = 20 + 20 + 2


def about_runs(runs: pandas.DataFrame, scenario: Scenario, tcp: Tcp) -> Iterator[str]:
    """Warnings on the replications of one TCP at one point."""
    good = runs[runs["status"] == "ok"]
    for error, failed in runs[runs["status"] != "ok"].groupby("error"):
        seeds = ", ".join(map(str, failed["seed"]))
        yield f"Failed run, left out of the means (seed {seeds}): {error}"
    if good.empty:
        return
    if good["aborted"].any():
        yield "A connection gave up after repeated timeouts, and sent nothing afterwards."
    limited = good["buffer_limited"].max() > 0.02
    if limited:
        yield ("A flow was limited by a socket buffer or the receiver's window, not by congestion "
               "control, for over 2% of the time. Raise --buffer.")
    if len(good) > 1 and good[measures.GOODPUT.column].nunique() == 1:
        yield ("The replications gave identical goodput, so its interval has no width and says "
               "nothing. Add a random element, such as --loss or more flows.")
    if reason := _unsettled(good, scenario, tcp, limited):
        yield f"The run was too short to settle: {reason}. Raise --duration and --warmup."
    if good["unfinished"].sum() > max(0.05 * good["completed"].sum(),
                                      len(good) * len(scenario.rtts)):
        yield "Over 5% of the transfers did not finish, and completion times leave those out."


def _unsettled(runs: pandas.DataFrame, scenario: Scenario, tcp: Tcp, limited: bool) -> str:
    if scenario.span < 50 * max(scenario.rtts):
        return "fewer than 50 round trips were measured"
    # Data that waited behind a hole when the warm-up ended is read, and counts, afterwards.
    goodput = runs[measures.GOODPUT.column]
    size = scenario.segment_size(tcp)
    carried = runs[measures.UTILISATION.column] * scenario.settings["rate"]
    if (goodput > 1.02 * carried * size / (size + _LEAST_HEADER_BYTES)).any():
        return ("a run's goodput is more than the link carried, because data from the warm-up "
                "was read late")
    if scenario.settings["workload"] != "bulk":
        few = runs["completed"].mean() < 10
        return "fewer than 10 transfers were measured" if few else ""
    needs_no_loss = limited or tcp.algorithm in _WITHOUT_LOSS
    if runs["reductions"].mean() < 2 * len(scenario.rtts) and not needs_no_loss:
        return "a flow cut its window less than twice, so no whole cycle was measured"
    drift, margin = mean_and_half_width(2 * (goodput - runs["first_half_goodput_bps"]))
    if abs(drift) > 0.1 * goodput.mean() and not abs(drift) < margin:
        return "goodput differs by over 10% between the halves of the measured time"
    return ""


def about_settings(scenario: Scenario) -> Iterator[str]:
    s = scenario.settings
    if s["seeds"] == 1:
        yield "One seed gives no interval. Raise --seeds."
    if s["ecn"] and s["aqm"].name == "droptail":
        yield "A drop-tail queue marks nothing, so --ecn has no effect. Choose an --aqm."
    if s["queue"].unit == "bdp" and s["queue"].amount * bdp_packets(s) <= LEAST_QUEUE - 1:
        yield (f"A queue of {s['queue'].amount:g}bdp is very short on this path, and was raised to "
               f"{LEAST_QUEUE} packets. For fewer, give --queue in packets.")
    if scenario.jitter > scenario.warmup > 0:
        yield "Flows may start after the warm-up, which lowers their goodput. Lower --jitter."


def baseline(described: dict[str, Any]) -> dict[str, str]:
    """The settings in which TCPs differ besides their algorithm."""
    values = {name.rpartition("::")[2]: value for name, value in described["attributes"].items()}
    window = described["initial_window_bytes"]
    stock = described["socket"] == "stock"
    sack = values["Sack"] == "true"
    if stock:
        recovery = f"{'SACK' if sack else 'NewReno'} with {values['RecoveryType']}"
    else:
        recovery = values["Recovery"]
    used = sack and (stock or recovery == "Sack")
    return {
        "Socket": described["socket"],
        "Initial window": f"{window / int(values['SegmentSize']):g} segments" if window else "?",
        "SACK": "used" if used else "negotiated only" if sack else "off",
        "Recovery": recovery,
    }


def about_baselines(tcps: dict[str, Any]) -> Iterator[str]:
    """How the stock TCPs differ from the first of this module's."""
    rows = {label: baseline(described) for label, described in tcps.items()}
    ours = next((label for label, row in rows.items() if row["Socket"] != "stock"), None)
    unlike: dict[str, list[str]] = {}
    for label, row in rows.items():
        if ours and row["Socket"] == "stock":
            found = [f"{name if name == 'SACK' else name.lower()} ({value}, against "
                     f"{rows[ours][name]})"
                     for name, value in row.items()
                     if name != "Socket" and value != rows[ours][name]]
            unlike.setdefault("; ".join(found), []).append(label)
    for found_text, labels in unlike.items():
        yield f"{', '.join(labels)}: unlike {ours} in {found_text}."
    if any(row["Socket"] == "stock" for row in rows.values()):
        yield "Stock TCPs and their defaults change between ns-3 releases: cite the version."
