# SPDX-License-Identifier: GPL-2.0-only
"""Distributions of times, as values with the number of times that each was seen."""

import math
from collections import Counter
from typing import Iterable

import numpy


class Distribution:
    def __init__(self, pairs: Iterable[tuple[float, float]] = ()) -> None:
        self._counts: Counter[float] = Counter()
        self.add(pairs)

    @classmethod
    def of_bins(cls, records: Iterable[list[str]]) -> "Distribution":
        """From the simulator's histograms, which give the mean and the count of each bin."""
        numbers = [float(word) for record in records for word in record[0].split()]
        return cls(zip(numbers[::2], numbers[1::2]))

    def __bool__(self) -> bool:
        return bool(self._counts)

    def add(self, pairs: Iterable[tuple[float, float]]) -> None:
        for value, count in pairs:
            self._counts[value] += int(count)

    def pairs(self) -> list[tuple[float, int]]:
        return sorted(self._counts.items())

    @property
    def total(self) -> int:
        return sum(self._counts.values())

    @property
    def mean(self) -> float:
        return sum(value * count for value, count in self.pairs()) / self.total if self \
            else math.nan

    def percentile(self, percent: float) -> float:
        if not self:
            return math.nan
        values, counts = zip(*self.pairs())
        return values[int(numpy.searchsorted(numpy.cumsum(counts), percent / 100 * self.total))]
