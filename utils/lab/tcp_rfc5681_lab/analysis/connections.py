# SPDX-License-Identifier: GPL-2.0-only
"""Reads the CSV file that TcpRfc5681TraceHelper writes in a user's own script."""

import csv
import math
import re
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import Iterator

from ..errors import UsageError
from ..settings.files import check_format
from .story import IN_RECOVERY

_SCHEMA = 1
_NEEDED = ("schema", "time_s", "node", "local", "remote", "algorithm", "event", "cause", "cwnd",
           "ssthresh", "flight", "rtt_s")
_MOST_TITLE_LINES = 20
# A spreadsheet that takes the point for a thousands separator makes a billion of one second.
_MOST_SECONDS = 1e8
_MOST_POINTS = 4000
_MOST_CONNECTIONS = 100_000


@dataclass
class Connection:
    """One end. Its points are thinned as they come, so a file of any length fits in memory."""

    local: str
    remote: str
    algorithm: str
    file: str
    # Time, cwnd without inflation, RTT and bytes delivered.
    points: list[tuple[float, float, float, float]] = field(default_factory=list)
    sent: bool = False
    spacing: float = 0
    inflating: bool = False

    @property
    def delivered(self) -> float:
        return self.points[-1][3]

    def add(self, point: tuple[float, float, float, float]) -> None:
        points = self.points
        if len(points) > 1 and (point[0] == points[-1][0]
                                or points[-1][0] - points[-2][0] < self.spacing):
            points.pop()
        points.append(point)
        if len(points) > _MOST_POINTS:
            self.spacing = 2 * (point[0] - points[0][0]) / _MOST_POINTS
            self.points = [*points[:-1:2], point]


def _rows(path: Path, warnings: list[str]) -> Iterator[tuple[int, dict[str, str]]]:
    with open(path, encoding="utf-8-sig", errors="replace", newline="") as file:
        # A spreadsheet may have saved the file with a title, and with its own separator.
        top = islice(iter(lambda: file.readline(10_000), ""), _MOST_TITLE_LINES)
        skipped, first = next(((number, line) for number, line in enumerate(top)
                               if "time_s" in line.lower()), (0, ""))
        reader = csv.reader(chain([first], file), delimiter=max(",;\t|", key=first.count),
                            skipinitialspace=True)
        head = [name.strip().lower() for name in next(reader, [])]
        if missing := [name for name in _NEEDED if name not in head]:
            raise UsageError(f"{path} is not a file of TcpRfc5681TraceHelper: it has no column "
                             f"{missing[0]}. A spreadsheet must save it as CSV in UTF-8. To draw "
                             "the lab's own results again, use redraw")
        for cells in filter(any, reader):
            if len(cells) == len(head):
                yield skipped + reader.line_num, dict(zip(head, map(str.strip, cells)))
            elif (number := skipped + reader.line_num) and any(map(any, reader)):
                raise UsageError(f"{path}, line {number}: expected {len(head)} columns")
            else:
                warnings.append(f"The last line of {path}, {number}, is cut short and was left "
                                "out.")


def read(path: Path) -> tuple[list[Connection], list[str]]:
    """The ends that sent data, in the order in which they opened; and any warnings."""
    warnings: list[str] = []
    found: list[Connection] = []
    current: dict[tuple[str, str, str], Connection] = {}
    try:
        for number, row in _rows(path, warnings):
            key = row["node"], row["local"], row["remote"]
            if row["schema"] != str(_SCHEMA):
                check_format(re.sub(r"[.,]0+$", "", row["schema"]), _SCHEMA,
                             f"{path}, line {number}")
            if key not in current or (row["event"] == "open" and current[key].sent):
                found.append(Connection(row["local"], row["remote"], row["algorithm"], str(path)))
                current[key] = found[-1]
                if len(found) > _MOST_CONNECTIONS:
                    raise UsageError(f"{path} has too many connections. Accepted: up to "
                                     f"{_MOST_CONNECTIONS} ends")
            _add(current[key], row, f"{path}, line {number}")
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    except csv.Error as error:
        raise UsageError(f"{path} is not CSV: {error}") from None
    senders = [each for each in found if each.sent]
    if not senders:
        raise UsageError(f"{path} has no connection that sent data. Trace the sending nodes too")
    if math.isnan(senders[0].delivered):
        warnings.append(f"{path} has no column of bytes delivered, so there is no goodput.")
    return senders, warnings


def _number(row: dict[str, str], name: str, where: str) -> float:
    """With a decimal point or a decimal comma."""
    text = row.get(name, "0")
    is_time = name.endswith("_s")
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    grouped = not is_time and not text.isdigit() and re.fullmatch(r"[1-9]\d{,2}[.,]\d{3}", text)
    if grouped or not 0 <= value < (_MOST_SECONDS if is_time else math.inf):
        raise UsageError(f"{where}: {name} is {text[:40]!r}, which is not a number of "
                         f"{'seconds' if is_time else 'bytes'}. A spreadsheet must read the "
                         "file's points as decimal points, and save no thousands separators")
    return value


def _add(connection: Connection, row: dict[str, str], where: str) -> None:
    time, cwnd, ssthresh, flight, rtt, delivered = (
        _number(row, name, where)
        for name in ("time_s", "cwnd", "ssthresh", "flight", "rtt_s", "delivered"))
    if connection.points and time < connection.points[-1][0]:
        raise UsageError(f"{where}: its time is earlier than that of the row before")
    if row["event"] == "window":
        connection.inflating = row["cause"] in IN_RECOVERY
    # A SYN or a FIN in flight counts as one byte.
    connection.sent |= flight > 1 or delivered > 0
    connection.add((time, min(cwnd, ssthresh) if connection.inflating else cwnd, rtt or math.nan,
                    delivered if "delivered" in row else math.nan))
