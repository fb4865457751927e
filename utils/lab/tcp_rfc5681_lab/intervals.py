# SPDX-License-Identifier: GPL-2.0-only
"""Means over seeds, with 95% intervals from Student's t."""

import math
from typing import Any

import pandas
from scipy.special import stdtrit

from . import measures


def mean_and_half_width(values: pandas.Series) -> tuple[float, float]:
    """Missing values are left out. One value has no interval."""
    values = values.dropna()
    n = len(values)
    if n < 2:
        return (values.iloc[0] if n else math.nan), math.nan
    if values.nunique() == 1:
        return values.iloc[0], 0.0
    return values.mean(), stdtrit(n - 1, 0.975) * values.std(ddof=1) / math.sqrt(n)


def _estimates(runs: pandas.DataFrame) -> dict[str, float]:
    row = {}
    for measure in measures.ALL:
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
    columns = [measure.column for measure in measures.ALL]
    rows: list[dict[str, Any]] = []
    for point, at_point in runs.groupby("point", sort=False):
        (first, baseline), *others = at_point.set_index("seed").groupby("tcp", sort=False)
        for tcp, group in others:
            paired = group[columns] - baseline[columns]
            rows.append({"point": point, "tcp": tcp, "baseline": first,
                         "pairs": paired[measures.GOODPUT.column].count(), **_estimates(paired)})
    return pandas.DataFrame(rows, columns=None if rows else ["point", "tcp", "baseline", "pairs"])
