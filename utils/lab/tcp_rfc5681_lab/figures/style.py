# SPDX-License-Identifier: GPL-2.0-only
"""How figures look and are saved. Colour never carries a meaning that shape or dash does not."""

import io
import math
import re
import textwrap
from typing import Any, Callable, Mapping, Sequence

import matplotlib
import numpy
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..analysis.intervals import Estimate
from ..storage.store import Store
from . import fonts

Numbers = NDArray[numpy.float64]
# Draws and saves a figure, and returns its SVG, or nothing if there was nothing to draw.
Drawing = Callable[[], bytes | None]

# Okabe and Ito's colours for colour-blind readers.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#888888")
BLUE, VERMILION, GREEN = COLOURS[:3]
_MARKERS = "osD^vPX*h"
_DASHES = ("-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1)))

# Without dates and random ids, a figure drawn again has the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}

fonts.lighten()
matplotlib.rcdefaults()
matplotlib.rcParams.update({
    "svg.hashsalt": "tcp-rfc5681", "pdf.fonttype": 42, "font.size": 9, "axes.titlesize": 10,
    "axes.spines.top": False, "axes.spines.right": False, "axes.grid": True, "grid.color": "0.9",
    "axes.axisbelow": True, "axes.formatter.useoffset": False, "legend.frameon": False,
    "lines.linewidth": 1.3, "lines.markersize": 4.5, "hatch.linewidth": 0.5, "savefig.dpi": 130,
    "axes.titley": 1.0,
    # The layout then measures text as SVG and PDF set it.
    "savefig.format": "svg", "figure.dpi": 72,
})


def series(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": _MARKERS[index % len(_MARKERS)],
            "linestyle": _DASHES[index % len(_DASHES)]}


def line(index: int) -> dict[str, Any]:
    """For a curve with too many points to mark."""
    return series(index) | {"marker": "", "linewidth": 1.1}


def figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def plain(text: str) -> str:
    """Keeps matplotlib from reading a user's text as mathematics."""
    return text.replace("$", r"\$")


def wrapped(text: str, width: int) -> str:
    """A TCP's long name breaks after its + or before an attribute."""
    words = re.sub(r"(?<=\+)(?=\w)|(?<=\w)(?=:\w+=)", "\0 ", text)
    lines = textwrap.fill(words, width + words.count("\0"), break_on_hyphens=False)
    return plain(re.sub("\0 ?", "", lines))


def legend(drawn: Figure, entries: Mapping[str, Any]) -> None:
    """Makes the figure taller by a legend on top, in as many columns as the labels allow."""
    if not entries:
        return
    labels = [wrapped(label, int(12 * drawn.get_figwidth())) for label in entries]
    widest = 0.6 + 0.075 * max(len(line) for label in labels for line in label.split("\n"))
    rows = math.ceil(len(labels) / max(1, int(drawn.get_figwidth() / widest)))
    height = 0.08 + 0.19 * (rows + sum(label.count("\n") for label in labels))
    drawn.set_figheight(drawn.get_figheight() + height)
    drawn.get_layout_engine().set(rect=(0, 0, 1, 1 - height / drawn.get_figheight()))
    # A label that starts with an underscore would be left out, so the texts are set afterwards.
    made = drawn.legend(list(entries.values()), ["x"] * len(labels), loc="upper center",
                        ncol=math.ceil(len(labels) / rows), handlelength=2.6, borderaxespad=0,
                        columnspacing=1.4)
    for text, label in zip(made.get_texts(), labels):
        text.set_text(label)


def interval(axes: Any, position: float, estimate: Estimate, look: Mapping[str, Any]) -> Any:
    """A mean with its interval, along the x axis."""
    reach = [[estimate.mean - estimate.low], [estimate.high - estimate.mean]]
    return axes.errorbar(estimate.mean, position, xerr=reach, capsize=2.5, clip_on=False,
                         **{**look, "linestyle": "none"})


def legend_above(axes: Any, handles: Sequence[Any], columns: int) -> None:
    axes.legend(handles=handles, loc="lower left", bbox_to_anchor=(0, 1), ncol=columns,
                borderaxespad=0.2, columnspacing=1.2, handlelength=2.4)


def save(drawn: Figure, name: str, store: Store, png: bool = False) -> bytes:
    """Writes the figure as SVG and PDF, and returns the SVG."""
    # With a layout engine, each savefig() would first draw everything for nothing.
    drawn.get_layout_engine().execute(drawn)
    drawn.set_layout_engine(None)
    files = {}
    for kind in ("svg", "pdf", "png") if png else ("svg", "pdf"):
        buffer = io.BytesIO()
        drawn.savefig(buffer, format=kind, metadata=_METADATA[kind])
        files[kind] = buffer.getvalue()
        store.write(f"{store.figures.name}/{name}.{kind}", files[kind])
    return files["svg"]


def later(draw: Callable[[], Figure | None], name: str, store: Store, png: bool = False) -> Drawing:
    return lambda: save(drawn, name, store, png) if (drawn := draw()) else None
