# SPDX-License-Identifier: GPL-2.0-only
"""One table of text, for the terminal, LaTeX or a page; and CSV files."""

import math
from dataclasses import dataclass
from typing import Sequence

import pandas

from .measures import Measure

_LATEX = str.maketrans({
    **{c: "\\" + c for c in "&%$#_{}"}, "\\": r"\textbackslash{}", "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}", "±": r"$\pm$", "−": "$-$", "<": "$<$", ">": "$>$", "|": "$|$"})


@dataclass(frozen=True)
class Table:
    head: list[str]
    rows: list[list[str]]
    labels: int  # so many columns are text, and the rest are numbers

    def text(self) -> str:
        lines = [[cell.replace("−", "-") for cell in row] for row in [self.head, *self.rows]]
        widths = [max(map(len, column)) for column in zip(*lines)]
        return "\n".join(
            "  ".join(cell.ljust(width) if i < self.labels else cell.rjust(width)
                      for i, (cell, width) in enumerate(zip(line, widths))).rstrip()
            for line in lines)

    def latex(self, comment: str) -> str:
        """A tabular that needs no package."""
        def line(cells: list[str]) -> str:
            return " & ".join(cells) + r" \\"

        def heading(text: str) -> str:
            stacked = text.translate(_LATEX).replace(" (", r"\\(")
            return rf"\shortstack{{{stacked}}}" if " (" in text else stacked

        columns = "l" * self.labels + "r" * (len(self.head) - self.labels)
        body = [line([cell.translate(_LATEX) for cell in row]) for row in self.rows]
        comments = [f"% {text}" for text in comment.splitlines()]
        return "\n".join([*comments, rf"\begin{{tabular}}{{{columns}}}", r"\hline",
                          line([heading(text) for text in self.head]), r"\hline", *body,
                          r"\hline", r"\end{tabular}", ""])


def with_interval(mean: float, half_width: float) -> str:
    """Three significant digits, or up to five where the interval would otherwise read as zero."""
    if math.isnan(mean):
        return "n/a"
    size = max(abs(mean), 0 if math.isnan(half_width) else half_width)
    decimals = max(0, 2 - math.floor(math.log10(size))) if size else 0
    if half_width > 0:
        decimals = min(max(decimals, -math.floor(math.log10(half_width))), decimals + 2)
    text = f"{mean:.{decimals}f}".replace("-", "−")
    return text if math.isnan(half_width) else f"{text} ± {half_width:.{decimals}f}"


def of_estimates(frame: pandas.DataFrame, points: Sequence[dict[str, str]],
                 shown: Sequence[Measure]) -> Table:
    rows = [[*points[row["point"]].values(), row["tcp"],
             *(with_interval(row[m.column] * m.scale, row[m.interval] * m.scale) for m in shown)]
            for row in frame.to_dict("records")]
    return Table([*points[0], "TCP", *(m.label for m in shown)], rows, len(points[0]) + 1)


def csv(frame: pandas.DataFrame) -> str:
    """Text that a spreadsheet would take for a formula gets a quote in front."""
    def defuse(cell: object) -> object:
        risky = isinstance(cell, str) and cell.startswith(("=", "+", "-", "@"))
        return f"'{cell}" if risky else cell

    texts = {name: frame[name].map(defuse) for name in frame.select_dtypes(exclude="number")}
    return frame.assign(**texts).to_csv(index=False, float_format="%.10g")
