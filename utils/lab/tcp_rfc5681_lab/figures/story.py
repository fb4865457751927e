# SPDX-License-Identifier: GPL-2.0-only
"""cwnd and ssthresh with the phases shaded, above a time-sequence plot."""

import math
from typing import Any, Sequence

import numpy
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..analysis.story import AVOIDANCE, RECOVERY, SLOW_START, Story
from . import style

_SHADES: dict[str, dict[str, Any]] = {
    SLOW_START: {"facecolor": "#d9ecf8"},
    AVOIDANCE: {"facecolor": "white"},
    RECOVERY: {"facecolor": "#fdf0d5", "hatch": "////"},
}
_MARKS: dict[str, dict[str, Any]] = {
    "sent": {"marker": "s", "ms": 1.4, "color": style.BLUE},
    "resent": {"marker": "o", "ms": 5, "mfc": "none", "color": "black"},
    "dropped": {"marker": "x", "ms": 6, "mew": 1.5, "color": style.VERMILION},
    "duplicate ACK": {"marker": "|", "ms": 6, "mew": 0.9, "color": style.PURPLE},
    "held back": {"marker": ">", "ms": 5, "color": style.GREEN},
}
_LINES: dict[str, dict[str, Any]] = {
    "cwnd": {"color": style.BLUE},
    "ssthresh": {"color": style.VERMILION, "linestyle": "--"},
    "acknowledged": {"color": "0.45", "lw": 0.8},
}
_MOST_LABELS = 16


def single(story: Story, title: str) -> Figure:
    """One connection, with a label on each event."""
    figure = style.figure(5.9)
    labels, window, sequence = figure.subplots(3, sharex=True, height_ratios=[1.15, 2, 2])
    _draw(window, sequence, story)
    _label(labels, window, story)
    window.set_ylabel("Window (segments)")
    sequence.set(xlabel="Time (s)", ylabel="Segment number", xlim=(0, 1.02 * story.end))
    style.title(labels, title)
    _legend(figure, [story])
    return figure


def grid(stories: Sequence[Sequence[Story | None]], cases: Sequence[str],
         tcps: Sequence[str]) -> Figure:
    """The TCPs of a case stand side by side as far as they fit, and share their scales."""
    columns = style.fitting(len(tcps), 1.45)
    lines = math.ceil(len(tcps) / columns)
    rows = lines * len(cases)
    figure = style.figure(0.3 + 2.9 * rows)
    panels = figure.subplots(2 * rows, columns, squeeze=False, height_ratios=[2, 3] * rows)
    for number, case in enumerate(cases):
        end = max((story.end for story in stories[number] if story), default=1)
        own = panels[2 * lines * number:][:2 * lines]
        pairs = list(zip(own[::2].flat, own[1::2].flat))
        for place, (pair, tcp, story) in enumerate(zip(pairs, tcps, stories[number])):
            window, sequence = pair
            for axes, first, label in zip(pair, pairs[0], ("Window\n(segments)", "Segment number")):
                if place:
                    axes.sharey(first)
                axes.set(xlim=(0, 1.02 * end), ylabel="" if place % columns else label)
                axes.tick_params(labelleft=not place % columns, labelbottom=axes is sequence)
            if story:
                _draw(window, sequence, story)
            length = style.letters(0.75 * style.width() / columns)
            window.set_title("\n".join(style.wrapped(each, length) for each in (tcp, case.lower())),
                             fontweight="bold")
            sequence.set_xlabel("Time (s)")
        for axes in pairs[0]:
            axes.set_ylim(0, None)
        for unused in (axes for pair in pairs[len(tcps):] for axes in pair):
            unused.remove()
    _legend(figure, [story for row in stories for story in row if story])
    return figure


def _draw(window: Any, sequence: Any, story: Story) -> None:
    for axes in window, sequence:
        axes.grid(False)
        for start, end, phase in story.phases():
            axes.axvspan(start, end, edgecolor="#e6cf9f", lw=0, zorder=0, **_SHADES[phase])
    time, cwnd, ssthresh = numpy.array([*story.windows, (story.end, *story.windows[-1][1:])]).T
    window.step(time, cwnd, where="post", **_LINES["cwnd"])
    window.step(time, ssthresh, where="post", **_LINES["ssthresh"])
    window.update_datalim([(0, 0)])
    sequence.step(*zip(*story.acks), where="post", **_LINES["acknowledged"])
    for name, marks in _marks(story).items():
        if marks:
            sequence.plot(*zip(*marks), linestyle="none", **_MARKS[name])


def _marks(story: Story) -> dict[str, list[tuple[float, float]]]:
    def at_sender(faults: list[tuple[float, float]]) -> list[tuple[float, float]]:
        """Moves each fault to the transmission that met it."""
        sends = sorted(story.sent + story.resent)
        return [[send for send in sends if send[1] == number and send[0] <= time][-1]
                for time, number in faults]

    return {"sent": story.sent, "resent": story.resent, "dropped": at_sender(story.drops),
            "duplicate ACK": story.duplicates, "held back": at_sender(story.late)}


def _label(strip: Any, window: Any, story: Story) -> None:
    """Writes each event in a strip above the plot, spread out, with a line to its moment."""
    strip.axis("off")
    room = style.fitting(_MOST_LABELS, 0.4)
    events = story.landmarks()[:room]
    step = story.end / (room + 1)
    places: list[float] = []
    for event in events:
        places.append(max(event.time, places[-1] + step if places else 0))
    for i in reversed(range(len(places))):
        places[i] = min(places[i], places[i + 1] - step if i + 1 < len(places) else story.end)
    for event, place in zip(events, places):
        text = f"{event.cause}\n[{event.clause}]" if event.clause else event.cause
        strip.text(place, 0.17, text, rotation=90, ha="center", va="bottom", fontsize="small")
        strip.plot([place, event.time], [0.14, -0.08], color="0.4", lw=0.6, clip_on=False)
        window.axvline(event.time, color="0.4", lw=0.5, linestyle=":")
        window.plot(event.time, event.cwnd, "o", ms=3, color="black")
    strip.set_ylim(0, 1)


def _legend(figure: Figure, stories: Sequence[Story]) -> None:
    present = {name for story in stories for name, marks in _marks(story).items() if marks}
    entries = {name: Patch(edgecolor="0.6", **look) for name, look in _SHADES.items()}
    entries |= {name: Line2D([], [], **look) for name, look in _LINES.items()}
    entries |= {name: Line2D([], [], linestyle="none", **look)
                for name, look in _MARKS.items() if name in present}
    style.legend(figure, entries, below=True)
