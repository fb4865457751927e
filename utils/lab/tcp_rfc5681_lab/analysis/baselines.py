# SPDX-License-Identifier: GPL-2.0-only
"""What sets the compared TCPs apart besides their algorithm, and the known faults of ns-3's own."""

import math
import re
from dataclasses import dataclass
from typing import Any, Iterator, Mapping

from ..scenario.words import listed

Described = Mapping[str, Any]  # one TCP, as the manifest has it under "effective"

# These recoveries never look at SACK blocks.
_BLIND_TO_SACK = ("Tahoe", "Reno", "NewReno")
_SOCKET_ATTRIBUTE = (r"ns3::(TcpSocket|TcpSocketBase|TcpRfc5681Socket)::\w+"
                     r"|ns3::TcpRfc5681::(Standard|InitialWindow)|.*::RecoveryType")


@dataclass(frozen=True)
class Fault:
    algorithm: str
    since: int  # the releases of ns-3 that have it: from 3.since, and before 3.mended
    mended: float
    effect: str
    alternative: str
    needs: str = ""  # "pauses" if bulk flows cannot meet it, "never" if no flow of the lab can
    stock_only: bool = False  # whether this module's socket makes up for it


_GROWS = "grows its window while the application is the limit"
_CUBIC = "modern, which has RFC 9438's CUBIC; or rfc9438 for the same on a stock socket"
_FAULTS = (
    Fault("ns3::TcpCubic", 0, 41, "has no Reno-friendly region, so on short or lossy paths it can "
          "get under a third of Reno's goodput", _CUBIC),
    Fault("ns3::TcpCubic", 0, 42, _GROWS, _CUBIC, "pauses", stock_only=True),
    Fault("ns3::TcpLinuxReno", 0, math.inf, _GROWS, "linux+reno", "pauses", stock_only=True),
    Fault("ns3::TcpBbr", 0, 45, "can take invalid rate samples and a wrong minimum RTT, and then "
          "falls to a few percent of a clean link", "modern+bbr"),
    Fault("ns3::TcpLedbat", 0, 47, "cannot grow in congestion avoidance",
          "ledbat on ns-3.47 or later"),
    Fault("ns3::TcpWestwood", 0, 36, "can divide by zero", "westwood on ns-3.36 or later"),
    Fault("ns3::TcpDctcp", 0, math.inf, "hardly cuts its window for a loss",
          "modern+dctcp", stock_only=True),
    Fault("ns3::TcpIllinois", 0, math.inf, "never falls back to Reno at small windows, and can "
          "stop growing there, so that its goodput differs severalfold between runs",
          "modern+illinois"),
    Fault("ns3::TcpNewReno", 47, math.inf, "cuts ssthresh to two segments on accepted sockets, "
          "which in the lab send no data", "rfc5681-newreno", "never"),
)


def values(described: Described) -> dict[str, str]:
    return {name.rpartition("::")[2]: value for name, value in described["attributes"].items()}


def minimum_rto(described: Described) -> float:
    match = re.fullmatch(r"\+?([\d.e+-]+)(s|ms|us|ns)", values(described).get("MinRto", ""))
    return float(match[1]) * {"s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}[match[2]] if match else 1


def summary(described: Described) -> dict[str, str]:
    own = values(described)
    window = described["initial_window_bytes"]
    stock = described["socket"] == "stock"
    sack = own["Sack"] == "true"
    recovery = f"{'SACK' if sack else 'NewReno'} with {own['RecoveryType']}" if stock \
        else own["Recovery"]
    used = sack and recovery not in _BLIND_TO_SACK
    return {
        "Socket": described["socket"],
        "Algorithm": described["algorithm"],
        "Initial window": f"{window / int(own['SegmentSize']):g} segments" if window else "?",
        "SACK": "used" if used else "negotiated only" if sack else "off",
        "Recovery": recovery,
    }


def about_stock(tcps: Mapping[str, Described]) -> Iterator[str]:
    """How the stock TCPs differ from the first of this module's."""
    rows = {label: summary(described) for label, described in tcps.items()}
    ours = next((label for label, row in rows.items() if row["Socket"] != "stock"), None)
    unlike: dict[str, list[str]] = {}
    for label, row in rows.items():
        if ours and row["Socket"] == "stock":
            found = [f"{name if name == 'SACK' else name.lower()} ({row[name]}, against "
                     f"{rows[ours][name]})" for name in ("Initial window", "SACK", "Recovery")
                     if row[name] != rows[ours][name]]
            unlike.setdefault("; ".join(found), []).append(label)
    for found_text, labels in unlike.items():
        yield f"{listed(labels)} differ{'s' * (len(labels) == 1)} from {ours} in {found_text}."
    if any(row["Socket"] == "stock" for row in rows.values()):
        yield "Stock TCPs and their defaults change between ns-3 releases: cite the version."


def about_recoveries(tcps: Mapping[str, Described]) -> Iterator[str]:
    """Where names that share a socket hide that an algorithm other than Reno has brought RACK."""
    sockets: dict[str, dict[str, str]] = {}
    for label, described in tcps.items():
        if described["socket"] != "stock" and "recovery=" not in label.lower():
            socket = re.split("[+:]", label)[0].replace("reno", "rfc5681", label.startswith("reno"))
            sockets.setdefault(socket, {})[label] = values(described)["Recovery"]
    for recoveries in sockets.values():
        if set(recoveries.values()) == {"Reno", "Rack"}:
            racks = [label for label, name in recoveries.items() if name == "Rack"]
            yield (f"An algorithm other than Reno gets RACK for its recovery [{', '.join(racks)}]. "
                   "To compare the algorithms alone, use the socket rack or modern for all.")


def about_evaluation(candidates: Mapping[str, Described],
                     baselines: Mapping[str, Described]) -> Iterator[str]:
    """Why the baselines of an evaluation may be no fair measure of its candidates."""
    first = next(iter(baselines.values()))
    for name, described in candidates.items():
        if names := _socket_differences(described, first):
            yield (f"The socket of {name} differs from the baselines' in {', '.join(names)}. To "
                   "compare algorithms alone, give that with --set.")
        for other in (other for other, each in baselines.items() if each == described):
            yield f"{name} is the same TCP as the baseline {other}, so it cannot differ from both."
    if summary(first)["SACK"] != "used":
        yield ("This socket recovers without SACK, so CUBIC suffers timeouts that it would not in "
               "practice, and is a weak baseline. Put the candidate on modern or linux.")


def _socket_differences(one: Described, other: Described) -> list[str]:
    """The attributes of the socket that the two have at different values."""
    return [name for name, value in one["attributes"].items()
            if re.fullmatch(_SOCKET_ATTRIBUTE, name)
            and other["attributes"].get(name, value) != value]


def known_faults(tcps: Mapping[str, Described], version: str,
                 pauses: bool) -> Iterator[tuple[bool, str]]:
    """Each fault of this release of ns-3 in these TCPs, and whether it can show in the results."""
    match = re.match(r"3\.(\d+)", version)
    release = int(match[1]) if match else 10**6  # ns-3-dev is later than any release
    for fault in _FAULTS:
        labels = [label for label, each in tcps.items() if each["algorithm"] == fault.algorithm
                  and (each["socket"] == "stock" or not fault.stock_only)]
        if labels and fault.since <= release < fault.mended and (pauses or fault.needs != "pauses"):
            yield fault.needs != "never", (
                f"In ns-{version}, {fault.algorithm} {fault.effect}. The sound alternative is "
                f"{fault.alternative}. [{', '.join(labels)}]")
