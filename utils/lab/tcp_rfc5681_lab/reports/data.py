# SPDX-License-Identifier: GPL-2.0-only
"""The CSV files of comparisons."""

import csv
import io
from functools import lru_cache
from typing import Iterable, Iterator, Sequence

from ..analysis import frames
from ..analysis.frames import Part, Row
from ..storage.store import Store
from . import tables


def write(parts: Sequence[Part], store: Store) -> None:
    for name in frames.OF_RUNS:
        store.write(f"{name}.csv", tables.csv(frames.of_runs(parts, name)))
    for name in frames.OVER_TIME:
        store.write(f"{name}.csv", _pieces(*frames.over_time(parts, name)))


def _pieces(columns: Row, runs: Iterable[tuple[Row, list[Row]]]) -> Iterator[str]:
    """The file a run at a time, since it may not fit in memory."""
    def text(rows: Iterable[Sequence[object]]) -> str:
        buffer = io.StringIO()
        csv.writer(buffer, lineterminator="\n").writerows(rows)
        return buffer.getvalue()

    defuse = lru_cache(tables.defuse)
    yield text([columns])
    for start, rows in runs:
        start = [f"{cell:.10g}" if isinstance(cell, float) else defuse(cell) for cell in start]
        yield text(start + [(f"{cell:.9g}" if cell == cell else "") if isinstance(cell, float)
                            else defuse(cell) for cell in row] for row in rows)
