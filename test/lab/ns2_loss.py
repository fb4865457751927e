# SPDX-License-Identifier: GPL-2.0-only
"""Usage: ns2_loss.py FOLDER [FIGURE]

Sets a sweep of ns2-loss.toml beside ns-2's results, and fails if a point is off by over 8%.
"""

import sys
from pathlib import Path

import pandas

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "utils" / "lab"))

from tcp_rfc5681_lab.figures import style  # noqa: E402

TOLERANCE = 0.08
VARIANTS = {"rfc5681": "Reno", "rfc5681-newreno": "Newreno"}


def beside_ns2(summary: pandas.DataFrame) -> pandas.DataFrame:
    reference = pandas.read_csv(Path(__file__).with_name("ns2-loss.tsv"), sep="\t", comment="#")
    both = summary.assign(variant=summary["tcp"].map(VARIANTS),
                          loss_percent=(100 * summary["loss"]).round(6)).merge(reference)
    both["deviation"] = both["goodput_bps"] / 1000 / both["goodput_kbps"] - 1
    return both.sort_values(["tcp", "loss"])


@style.applied({})
def draw(both: pandas.DataFrame, path: str) -> None:
    figure = style.figure(3.1)
    goodput, deviation = figure.subplots(1, 2)
    deviation.axhspan(-100 * TOLERANCE, 100 * TOLERANCE, color="0.93", zorder=0)
    for index, (tcp, rows) in enumerate(both.groupby("tcp")):
        look, x = style.series(index), rows["loss_percent"]
        goodput.plot(x, rows["goodput_kbps"] / 1e3, label=f"ns-2 {VARIANTS[tcp]}",
                     **look | {"marker": "", "lw": 0.9})
        goodput.plot(x, rows["goodput_bps"] / 1e6, label=tcp, **look | {"linestyle": "none"})
        # The two sets of runs are independent, so their intervals add in quadrature.
        margin = ((rows["goodput_ci95_bps"] / 1e3) ** 2
                  + (rows["ci95_high"] - rows["goodput_kbps"]) ** 2) ** 0.5
        deviation.errorbar(x * (0.97 + 0.06 * index), 100 * rows["deviation"],
                           100 * margin / rows["goodput_kbps"], capsize=2,
                           **look | {"linestyle": "none"})
    for axes in goodput, deviation:
        axes.set(xscale="log", xlabel="Loss probability (%)")
        axes.set_xticks(x, [f"{value:g}" for value in x])
    goodput.set(yscale="log", ylabel="Goodput (Mb/s)")
    goodput.set_yticks([0.2, 0.5, 1, 2], ["0.2", "0.5", "1", "2"])
    goodput.legend()
    deviation.axhline(0, color="black", lw=0.6)
    deviation.set(ylabel="Difference from ns-2 (%)", ylim=(-12, 12), yticks=range(-12, 13, 4))
    figure.savefig(path, metadata={"Date": None} if path.endswith(".svg") else None)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    table = beside_ns2(pandas.read_csv(Path(sys.argv[1], "summary.csv")))
    print(table[["tcp", "loss", "goodput_bps", "goodput_kbps", "deviation"]].to_string(index=False))
    if len(sys.argv) == 3:
        draw(table, sys.argv[2])
    sys.exit(not (len(table) and (table["deviation"].abs() <= TOLERANCE).all()))
