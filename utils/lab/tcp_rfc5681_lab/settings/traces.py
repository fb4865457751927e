# SPDX-License-Identifier: GPL-2.0-only
"""A link's delivery trace. What could be read in two ways is refused, with its line."""

import bisect
import math
import re
from dataclasses import dataclass, field
from pathlib import Path

from .columns import Columns
from .files import MEGABYTE, Attachment, locate, read_bytes

_MOST_TRACE_BYTES = 32 * MEGABYTE
_MOST_TRACE_ROWS = 5_000_000
_OTHER_UNIT = re.compile(r"(?i)(?:[(\[_]|\bin |\btime |^\W*)"
                         r"(s|secs?|(?:micro|nano)?seconds|[uµμn]s)(?![a-z])")


@dataclass(frozen=True)
class RateTrace(Attachment):
    """Mahimahi's format. The last entry is also the period."""

    milliseconds: tuple[int, ...] = field(compare=False, repr=False)

    @property
    def packets_per_second(self) -> float:
        return 1000 * len(self.milliseconds) / self.milliseconds[-1]

    def packets_before(self, time: float) -> int:
        period = self.milliseconds[-1]
        last = math.ceil(round(1000 * time, 6)) - 1
        if last < 0:
            return 0
        return (last // period * len(self.milliseconds)
                + bisect.bisect_right(self.milliseconds, last % period))

    def until(self, time: float) -> tuple[int, ...]:
        """As much as a simulation of that length needs."""
        return self.milliseconds[:bisect.bisect_right(self.milliseconds, 1000 * time) + 1]


class RateTraceKind:
    accepted = "a file in Mahimahi's format, or none"

    def read(self, text: str, folder: Path) -> RateTrace | None:
        if text.strip().lower() == "none":
            return None
        path = locate(text, folder)
        data = read_bytes(path, _MOST_TRACE_BYTES)
        expected = "one whole number of milliseconds, up to 1000000000"
        times: list[int] = []
        columns = Columns(path, data)
        for header in columns.headers:
            names_columns = header is columns.headers[-1] and len(header.line.split()) <= 4
            if names_columns and (unit := _OTHER_UNIT.search(header.line)):
                raise header.refuse(f"it names the unit {unit[1]}, and a trace counts milliseconds")
        for row in columns.rows(_MOST_TRACE_ROWS):
            time = row.value(row.cells[0], expected)
            # 1.000 is a thousand in much of the world.
            if (len(row.cells) > 1 or time > 1e9 or not time.is_integer()
                    or re.fullmatch(r"[1-9]\d{0,2}\.000", row.cells[0])):
                raise row.refuse(f"expected {expected}")
            if times and time < times[-1]:
                raise row.refuse(f"it is earlier than the {times[-1]} before it")
            times.append(int(time))
        if times[-1] == 0:
            raise row.refuse("the last time is the period of the trace, and must be above 0")
        return RateTrace(path.name, ((path.name, data),), tuple(times))

    def show(self, value: RateTrace | None) -> str:
        return value.path if value else "none"
