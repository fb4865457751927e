# SPDX-License-Identifier: GPL-2.0-only
"""Which figures the report of a comparison or a sweep has, with their captions."""

from functools import partial
from typing import Any, Iterator, Sequence

from ..analysis.measurements import Measurements
from ..analysis.measures import SENDING_RATE, Measure
from ..storage.store import Store
from . import compare, over_time, style, sweep


def of(measured: Measurements, shown: Sequence[Measure],
       store: Store) -> Iterator[tuple[style.Drawing, str]]:
    for name, draw, caption in (_of_sweep if measured.axes else _of_comparison)(measured, shown):
        yield (style.later(partial(draw, measured), name, store, name in ("summary", "cwnd")),
               caption)
    yield style.later(partial(over_time.watched, measured), "watched", store), (
        f"On the first seed{' at the first point' * bool(measured.axes)}: {over_time.WATCHED}")


def _of_sweep(measured: Measurements, shown: Sequence[Measure]) -> Iterator[tuple[str, Any, str]]:
    for measure in shown:
        yield (measure.name, partial(sweep.curves, measure=measure),
               f"{measure.title}: means with 95% intervals.")
    if measured.modelled(0) and measured.runs[SENDING_RATE.column].notna().any():
        yield (SENDING_RATE.name, partial(sweep.curves, measure=SENDING_RATE),
               "The sending rate, which counts retransmissions too, beside two models of it. They "
               "are of Reno, growing one segment a round trip, with a timeout of 1 s. Both apply "
               "only while loss keeps the queue empty, with no other traffic or reordering, and "
               "Mathis only while timeouts take under a fifth of the time.")


def _of_comparison(_: Measurements, shown: Sequence[Measure]) -> Iterator[tuple[str, Any, str]]:
    yield ("summary", partial(compare.estimates, shown=shown),
           "Means with 95% intervals. The ticks below each are the single runs.")
    yield ("cwnd", over_time.windows,
           "On the first seed: cwnd and ssthresh of each TCP's first flow, without the inflation "
           "of fast recovery. Any goodput is that of all its flows.")
    yield ("over_time", over_time.overall,
           "On the first seed, over time. The RTT is the smoothed one, and any warm-up is shaded.")
    yield "flows_over_time", over_time.each_flow, "On the first seed: the goodput of each flow."
    yield "flows", compare.flows, "The goodput of each flow between its start and its stop."
    yield "distributions", compare.distributions, "Distributions over all seeds."
