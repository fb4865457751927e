# SPDX-License-Identifier: GPL-2.0-only
"""One table of text, for the terminal, LaTeX or a page; and CSV files."""

import math
from dataclasses import dataclass, field
from typing import Iterable, Mapping, Sequence

import pandas

from ..analysis.intervals import Estimate

_LATEX = str.maketrans({
    **{c: "\\" + c for c in "&%$#_{}"}, "\\": r"\textbackslash{}", "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}", "±": r"$\pm$", "−": "$-$", "<": "$<$", ">": "$>$", "|": "$|$",
    "[": "{[}", "]": "{]}", "*": "{*}", "–": "--", "“": "``", "”": "''", '"': "''",
    "▼": r"$\bigtriangledown$", "△": r"$\bigtriangleup$", "×": r"$\times$",
    **{chr(0x3B1 + n): f"$\\{name}$" for n, name in enumerate(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho "
        "varsigma sigma tau upsilon phi chi psi omega".split()) if name != "o"}})


@dataclass(frozen=True)
class Table:
    head: list[str]
    rows: list[list[str]]
    labels: int  # so many columns are text, and the rest are numbers
    marks: Mapping[tuple[int, int], str] = field(default_factory=dict)  # by row and column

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


def decimals(estimates: Iterable[Estimate]) -> int:
    """One precision for a column: three digits of its largest value, and up to two more where its
    smallest value or its widest interval would otherwise say nothing."""
    found = [each for each in estimates if each.exists]
    sizes = [abs(each.mean) for each in found if abs(each.mean) > 1e-12]
    widest = max((each.half_width for each in found if each.half_width > 1e-12), default=0)
    if not sizes and not widest:
        return 0
    least = 2 - math.floor(math.log10(max(sizes, default=widest)))
    wanted = max(1 - math.floor(math.log10(min(sizes, default=widest))),
                 -math.floor(math.log10(widest)) if widest else least)
    return max(0, min(max(least, wanted), least + 2))


def number(value: float, places: int) -> str:
    if math.isnan(value):
        return "n/a"
    return f"{round(value, places) + 0.0:.{places}f}".replace("-", "−")


def with_interval(estimate: Estimate, places: int) -> str:
    """An interval that stops at what is possible is not symmetric, so it is given by its ends."""
    text = number(estimate.mean, places)
    if not estimate.exists or math.isnan(estimate.half_width):
        return text
    if estimate.is_cut and estimate.half_width >= 0.5 * 10**-places:
        return f"{text} [{number(estimate.low, places)}, {number(estimate.high, places)}]"
    return f"{text} ± {number(estimate.half_width, places)}"


def of_estimates(head: Sequence[str],
                 rows: Sequence[tuple[Sequence[str], Sequence[Estimate]]]) -> Table:
    """Each row has its labels and its estimates."""
    places = [decimals(column) for column in zip(*(estimates for _, estimates in rows))]
    return Table(list(head), [[*labels, *map(with_interval, estimates, places)]
                              for labels, estimates in rows], len(head) - len(places))


def defuse(cell: object) -> object:
    """Text that a spreadsheet would take for a formula gets a quote in front."""
    risky = isinstance(cell, str) and cell.startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky else cell


def csv(frame: pandas.DataFrame) -> str:
    texts = {name: frame[name].map(defuse) for name in frame.select_dtypes(exclude="number")}
    return frame.assign(**texts).to_csv(index=False, float_format="%.10g")
