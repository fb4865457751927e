# SPDX-License-Identifier: GPL-2.0-only
"""Means over seeds, with 95% intervals from Student's t."""

import math
from dataclasses import dataclass
from typing import Any

import numpy
import pandas
from scipy.special import stdtrit

from . import measures


def mean_and_half_width(series: pandas.Series) -> tuple[float, float]:
    """Missing values are left out. One value has no interval."""
    values = series.to_numpy(dtype=float)
    values = values[~numpy.isnan(values)]
    n = len(values)
    if n < 2:
        return (values[0] if n else math.nan), math.nan
    if values.min() == values.max():
        return values[0], 0.0
    return values.mean(), stdtrit(n - 1, 0.975) * values.std(ddof=1) / math.sqrt(n)


def narrowing(seeds: int, more: int) -> float:
    """What the half-width of an interval is multiplied by, if there are `more` seeds in all."""
    return stdtrit(more - 1, 0.975) / stdtrit(seeds - 1, 0.975) * math.sqrt(seeds / more)


@dataclass(frozen=True)
class Estimate:
    """A mean as people see it: in their unit, with an interval that stops at what is possible."""

    mean: float
    half_width: float
    low: float
    high: float

    @classmethod
    def of(cls, values: pandas.Series, limits: tuple[float, float], scale: float) -> "Estimate":
        mean, half = mean_and_half_width(values)
        reach = 0 if math.isnan(half) else half
        low = min(mean, max(mean - reach, limits[0]))
        high = max(mean, min(mean + reach, limits[1]))
        return cls(mean * scale, half * scale, low * scale, high * scale)

    @property
    def exists(self) -> bool:
        return not math.isnan(self.mean)

    @property
    def is_cut(self) -> bool:
        return self.high - self.low < 2 * self.half_width * (1 - 1e-6)


def _estimates(runs: pandas.DataFrame) -> dict[str, float]:
    row = {}
    for measure in measures.OF_RUNS:
        row[measure.column], row[measure.interval] = mean_and_half_width(runs[measure.column])
    return row


def summarise(runs: pandas.DataFrame) -> pandas.DataFrame:
    """A row for each point and TCP."""
    rows = []
    for (point, tcp), group in runs.groupby(["point", "tcp"], sort=False):
        good = int((group["status"] == "ok").sum())
        rows.append({"point": point, "tcp": tcp, "runs": good, "failed": len(group) - good,
                     **_estimates(group)})
    return pandas.DataFrame(rows)


def differences(runs: pandas.DataFrame) -> pandas.DataFrame:
    """Each TCP less the first, seed by seed. A seed on which either failed is left out."""
    columns = [measure.column for measure in measures.OF_RUNS]
    rows: list[dict[str, Any]] = []
    for point, at_point in runs.groupby("point", sort=False):
        (first, baseline), *others = at_point.set_index("seed").groupby("tcp", sort=False)
        for tcp, group in others:
            paired = group[columns] - baseline[columns]
            rows.append({"point": point, "tcp": tcp, "baseline": first,
                         "pairs": paired[measures.GOODPUT.column].count(), **_estimates(paired)})
    return pandas.DataFrame(rows, columns=None if rows else ["point", "tcp", "baseline", "pairs"])
