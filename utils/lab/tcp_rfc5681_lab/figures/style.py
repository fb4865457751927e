# SPDX-License-Identifier: GPL-2.0-only
"""How figures look and are saved. Colour never carries a meaning that shape or dash does not.

Each figure is a sheet of panels. A panel is a function that draws on the axes that it is given, in
whatever style is in effect. Only a report applies the lab's own style, under the user's.
"""

import codecs
import contextlib
import io
import math
import re
import tempfile
import textwrap
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping

import matplotlib
import matplotlib.style
import numpy
from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.text import Text
from numpy.typing import NDArray

from ..analysis.intervals import Estimate
from ..errors import LabError
from ..settings.files import Attachment
from ..settings.options import Settings
from ..storage.store import Store

Numbers = NDArray[numpy.float64]
# What a panel drew, by its name in the legend.
Entries = dict[str, Any]
# Draws and saves a figure, and returns its SVG, or nothing if there was nothing to draw.
Drawing = Callable[[], bytes | None]

# By their place in the style's cycle.
BLUE, VERMILION, GREEN, PURPLE = "C0", "C1", "C2", "C3"
_MARKERS = "osD^vPX*h"
_DASHES = ("-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1)))

# Without dates and random ids, a figure drawn again has the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}

# Sizes in inches are for this font size, and follow the one in effect.
_POINTS = 9
# A figure narrower than so many inches is a paper's column, whose captions are in 8 points.
_COLUMN, _COLUMN_POINTS = 5, 8
_OWN: dict[str, Any] = {
    # Okabe and Ito's colours for colour-blind readers.
    "axes.prop_cycle": matplotlib.cycler(color=["#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                "#E69F00", "#56B4E9", "#000000", "#888888"]),
    "figure.figsize": (7.5, 3), "pdf.fonttype": 42, "axes.titlesize": "medium",
    "axes.spines.top": False, "axes.spines.right": False, "axes.grid": True, "grid.color": "0.9",
    "axes.axisbelow": True, "axes.formatter.useoffset": False, "legend.frameon": False,
    "lines.linewidth": 1.3, "lines.markersize": 4.5, "hatch.linewidth": 0.5, "savefig.dpi": 130,
    "axes.titley": 1.0}
# The layout then measures text as SVG and PDF set it.
_FIXED = {"svg.hashsalt": "tcp-rfc5681", "savefig.format": "svg", "figure.dpi": 72}


def _users(chosen: str | Attachment) -> dict[str, Any]:
    """What the user's matplotlibrc sets, then their Python program, and then --style."""
    def read(path: str | Path) -> Any:
        return matplotlib.rc_params_from_file(path, use_default_template=False)

    # Reading the backend would choose one, and load a window system.
    found = {key: rcParams[key] for key in rcParams.keys() - {"backend"}
             if rcParams[key] != matplotlib.rcParamsDefault[key]}
    in_file = read(matplotlib.matplotlib_fname())
    found |= {key: rcParams[key] for key in in_file.keys() - {"backend"}}
    if not isinstance(chosen, Attachment):
        return found | (dict(matplotlib.style.library[chosen]) if chosen else {})
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, chosen.name)
        file.write_bytes(chosen.files[0][1].removeprefix(codecs.BOM_UTF8))
        styled = read(file)
    return found | {key: styled[key] for key in styled.keys() - {"backend"}}


@contextlib.contextmanager
def applied(looks: Settings) -> Iterator[None]:
    wanted: dict[str, Any] = _OWN | _users(looks.get("style", "")) | _FIXED
    width = looks.get("figure-width") or wanted["figure.figsize"][0]
    with matplotlib.rc_context({"font.size": _COLUMN_POINTS if width < _COLUMN else _POINTS,
                                **wanted, "figure.figsize": (width, 3)}):
        yield


def series(index: int) -> dict[str, Any]:
    return {"color": f"C{index}", "marker": _MARKERS[index % len(_MARKERS)],
            "linestyle": _DASHES[index % len(_DASHES)]}


def line(index: int) -> dict[str, Any]:
    """For a curve with too many points to mark."""
    return series(index) | {"marker": "", "linewidth": 0.85 * rcParams["lines.linewidth"]}


def scaled(inches: float) -> float:
    return inches * rcParams["font.size"] / _POINTS


def width() -> float:
    return rcParams["figure.figsize"][0]


def fitting(panels: int, inches: float) -> int:
    """How many of the panels fit side by side, if each needs so much."""
    return max(1, min(panels, int(width() / scaled(inches))))


def letters(inches: float) -> int:
    """About as many as fit on a line of that length."""
    return max(8, int(inches / scaled(0.075)))


def figure(height: float) -> Figure:
    return Figure(figsize=(width(), scaled(height)), layout="constrained")


def sheet(count: int, columns: int, height: float, **shared: Any) -> tuple[Figure, list[Any]]:
    """A figure with so many panels, in rows of that height."""
    rows = math.ceil(count / columns)
    drawn = figure(rows * height)
    panels = list(drawn.subplots(rows, columns, squeeze=False, **shared).flat)
    for unused in panels[count:]:
        unused.remove()
    return drawn, panels[:count]


def plain(text: str) -> str:
    """Keeps matplotlib, or TeX if the style asks for that, from reading text as markup."""
    if not rcParams["text.usetex"]:
        return text.replace("$", r"\$")
    special = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
               "<": "$<$", ">": "$>$", **{each: "\\" + each for each in "&%$#_{}"}}
    return "".join(special.get(each, each) for each in text)


def wrapped(text: str, length: int) -> str:
    """A TCP's long name breaks after its + or before an attribute."""
    words = re.sub(r"(?<=\+)(?=\w)|(?<=\w)(?=:\w+=)", "\0 ", text)
    lines = textwrap.fill(words, length + words.count("\0"), break_on_hyphens=False)
    return plain(re.sub("\0 ?", "", lines))


def title(axes: Any, text: str, columns: int = 1) -> None:
    axes.set_title(wrapped(text, letters(0.7 * width() / columns)), loc="left", fontweight="bold",
                   pad=3)


def named_legend(owner: Any, entries: Mapping[str, Any], length: int, **options: Any) -> Any:
    """A label that starts with an underscore would be left out, so the texts are set afterwards."""
    made = owner.legend(list(entries.values()), ["x"] * len(entries), **options)
    for text, label in zip(made.get_texts(), entries):
        text.set_text(wrapped(label, length))
    return made


def legend(drawn: Figure, entries: Mapping[str, Any], below: bool = False) -> None:
    """Makes the figure taller by a legend, in as few rows as the labels allow."""
    for rows in range(1, len(entries) + 1):
        columns = math.ceil(len(entries) / rows)
        if rows > 1 and columns == math.ceil(len(entries) / (rows - 1)):
            continue
        made = named_legend(drawn, entries, letters(0.8 * width()), ncol=columns, handlelength=2.4,
                            loc="lower center" if below else "upper center", borderaxespad=0,
                            columnspacing=1.2)
        size = made.get_window_extent().size / drawn.dpi
        if size[0] <= width() or columns == 1:
            drawn.set_figheight(drawn.get_figheight() + size[1])
            share = size[1] / drawn.get_figheight()
            drawn.get_layout_engine().set(rect=(0, share * below, 1, 1 - share))
            return
        made.remove()


def interval(axes: Any, position: float, estimate: Estimate, look: Mapping[str, Any]) -> Any:
    """A mean with its interval, along the x axis."""
    reach = [[estimate.mean - estimate.low], [estimate.high - estimate.mean]]
    return axes.errorbar(estimate.mean, position, xerr=reach, capsize=2.5, clip_on=False,
                         **{**look, "linestyle": "none"})


def legend_above(axes: Any, handles: list[Any], columns: int) -> None:
    axes.legend(handles=handles, loc="lower left", bbox_to_anchor=(0, 1),
                ncol=fitting(columns, 1.5), borderaxespad=0.2, columnspacing=1.2, handlelength=2.4)


def save(drawn: Figure, name: str, store: Store, png: bool = False) -> bytes:
    """Writes the figure as SVG and PDF, and returns the SVG."""
    for text in drawn.findobj(Text) if rcParams["text.usetex"] else ():
        text.set_text(re.sub(r"(?<!\\)%", r"\\%", text.get_text()))
    files = {}
    try:
        # With a layout engine, each savefig() would first draw everything for nothing.
        drawn.get_layout_engine().execute(drawn)
        drawn.set_layout_engine(None)
        for kind in ("svg", "pdf", "png") if png else ("svg", "pdf"):
            buffer = io.BytesIO()
            drawn.savefig(buffer, format=kind, metadata=_METADATA[kind])
            files[kind] = buffer.getvalue()
    except RuntimeError as error:  # such as a style that asks for TeX, where there is none
        raise LabError(f"matplotlib cannot draw {name} in this style: {error}") from None
    for kind, data in files.items():
        store.write(f"{store.figures.name}/{name}.{kind}", data)
    return files["svg"]


def later(draw: Callable[[], Figure | None], name: str, store: Store, png: bool = False) -> Drawing:
    return lambda: save(drawn, name, store, png) if (drawn := draw()) else None
