# SPDX-License-Identifier: GPL-2.0-only
"""What one TCP did over time in one run, whatever ran it."""

from dataclasses import dataclass, field
from typing import Mapping, Sequence

from ..storage.output import Output


@dataclass(frozen=True)
class Track:
    """One flow."""

    index: int  # in the run's output
    number: int  # in the tables, from 1; cross traffic is counted apart
    name: str
    cross: bool = False


@dataclass(frozen=True)
class Timeline:
    point: int
    tcp: str
    seed: int
    output: Output
    warmup: float
    end: float
    segment_size: int  # of the first flow
    tracks: Sequence[Track]
    # The number of each queue in the output, by name; and that of the bottleneck.
    queues: Mapping[str, int] = field(default_factory=dict)
    bottleneck: int | None = None
    begin: float = 0  # nothing was sent before this sample

    @property
    def own(self) -> list[int]:
        """The flows of the TCP itself, by their index in the output."""
        return [track.index for track in self.tracks if not track.cross]
