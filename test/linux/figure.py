# SPDX-License-Identifier: GPL-2.0-only
"""Draws Linux against this module and against ns-3's own TCP, from files of agreement.py --save.

usage: figure.py FIGURE STOCK MODULE...
"""

import sys

import matplotlib
import pandas
from matplotlib.figure import Figure

# The measure, its title, its unit as a multiple of the file's, and the least value that is drawn.
PANELS = (("goodput_mbps", "Goodput (Mb/s)", 1, 0.05),
          ("queue_delay_ms", "Queueing delay (ms)", 1, 0.1),
          ("completion_ms", "Completion time (ms)", 1, 10),
          ("retransmitted", "Segments resent (%)", 100, 0.01))


def main(target, stock, *module):
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "linux"})
    figure = Figure(figsize=(7, 7), layout="constrained")
    sets = (("ns-3's own TCP", [stock], "#D55E00", "x"), ("Preset Linux", module, "#0072B2", "."))
    for axes, (measure, title, unit, least) in zip(figure.subplots(2, 2).flat, PANELS):
        for label, files, colour, marker in sets:
            rows = pandas.concat(pandas.read_csv(file, sep="\t") for file in files)
            rows = rows[rows["measure"] == measure]
            axes.plot(*((unit * rows[column]).clip(lower=least) for column in ("linux", "lab")),
                      marker, color=colour, label=label)
        axes.set(title=title, xlabel="Linux", ylabel="Simulated", xscale="log", yscale="log")
        limits = min(*axes.get_xlim(), *axes.get_ylim()), max(*axes.get_xlim(), *axes.get_ylim())
        axes.plot(limits, limits, color="0.6", linewidth=0.8, zorder=0)
        axes.set(xlim=limits, ylim=limits)
    figure.axes[0].legend()
    figure.savefig(target, metadata={"Date": None})


if __name__ == "__main__":
    main(*sys.argv[1:])
