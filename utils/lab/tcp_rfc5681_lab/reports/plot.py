# SPDX-License-Identifier: GPL-2.0-only
"""The page for the connections of a user's own script."""

import math
from typing import Any, Mapping, Sequence

import numpy
import pandas

from ..analysis.connections import Connection
from ..figures import over_time, style
from ..storage.manifest import Manifest
from ..storage.store import Store
from . import page, tables
from .tables import Table

_GOODPUT_POINTS = 80
_MOST_LISTED = 50


def _summary(number: int, connection: Connection) -> dict[str, Any]:
    times, _, _, delivered = numpy.array(connection.points).T
    # From the SYN to the last ACK of data.
    span = times[numpy.argmax(delivered)] - times[0]
    return {"connection": number, "local": connection.local, "remote": connection.remote,
            "algorithm": connection.algorithm, "start_s": times[0],
            "delivered_bytes": delivered[-1],
            "goodput_bps": 8 * delivered[-1] / span if span else math.nan,
            "file": connection.file}


def _curves(drawn: Mapping[str, Connection], end: float) -> dict[str, dict[str, style.Numbers]]:
    curves: dict[str, dict[str, style.Numbers]] = {}
    for name, connection in drawn.items():
        last = _last_change(connection)
        times, cwnd, rtt, delivered = numpy.array(
            [point for point in connection.points if point[0] <= last]).T
        if not math.isnan(connection.delivered) and last > times[0]:
            steps = min(math.ceil(_GOODPUT_POINTS * (last - times[0]) / end), len(times) // 2)
            edges = numpy.linspace(times[0], last, max(2, steps) + 1)
            # The ACK that fills a gap covers what arrived all the while that it was awaited.
            totals, firsts = numpy.unique(delivered, return_index=True)
            rates = 8e-6 * numpy.diff(numpy.interp(edges, times[firsts], totals))
            rates /= numpy.diff(edges)
            curves.setdefault(over_time.GOODPUT, {})[name] = numpy.array(
                [(edges[1:] + edges[:-1]) / 2, rates])
        for label, values in (over_time.RTT, 1e3 * rtt), ("cwnd (kB)", cwnd / 1e3):
            # Each value holds until the next.
            curves.setdefault(label, {})[name] = numpy.array([times.repeat(2)[1:],
                                                              values.repeat(2)[:-1]])
    return curves


def _last_change(connection: Connection) -> float:
    """TIME-WAIT ends minutes later, and should set neither axis."""
    points = numpy.nan_to_num(numpy.array(connection.points))
    changed = numpy.flatnonzero(numpy.diff(points[:, 1:], axis=0).any(axis=1))
    return points[changed[-1] + 1 if len(changed) else -1, 0]


def write(files: Sequence[Sequence[Connection]], drawn: Mapping[str, Connection], labelled: bool,
          warnings: list[str], manifest: Manifest, store: Store) -> str:
    labels = {id(each): label for label, each in drawn.items() if labelled}
    store.write("connections.csv", tables.csv(pandas.DataFrame(
        [_summary(*each) for senders in files for each in enumerate(senders, 1)])))
    listed = [(labels.get(id(each), f"{each.file}, sender " * (len(files) > 1) + str(number)),
               _summary(number, each))
              for senders in files for number, each in enumerate(senders[:_MOST_LISTED], 1)]
    table = Table(["", "Sender", "Receiver", "Algorithm", "Start (s)", "Delivered (bytes)",
                   "Goodput (Mb/s)"],
                  [[label, row["local"], row["remote"], row["algorithm"], f"{row['start_s']:.3f}",
                    tables.number(row["delivered_bytes"], 0),
                    tables.number(row["goodput_bps"] / 1e6, 3)] for label, row in listed], 4)
    if max(map(len, files)) > _MOST_LISTED:
        warnings.append(f"The table has the first {_MOST_LISTED} senders of a file; "
                        "connections.csv has all.")
    store.write("table.tex", table.latex(manifest["settings"]["file"]))
    end = max(map(_last_change, drawn.values())) or 1
    figure = over_time.panels(_curves(drawn, end), over_time.Clock(0, end, warmup_known=False))
    page.write(store, "plot", manifest=manifest, warnings=warnings, connections=table, figures=[
        (style.save(figure, "over_time", store, png=True),
         "Each sender's goodput, smoothed RTT and cwnd. Where the file has every change, cwnd is "
         "drawn without the inflation of fast recovery. Brief spikes may leave the scale.")])
    return "\n".join([table.text(), *page.remarks(warnings)])
