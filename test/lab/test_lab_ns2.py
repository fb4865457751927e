# SPDX-License-Identifier: GPL-2.0-only
"""Goodput under random loss, against ns-2's.

The loss rates below 1% take ten times as long as these. doc/validation.rst says how to run all.
"""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ns2_loss import TOLERANCE, beside_ns2
from tcp_rfc5681_lab import config, options, runner
from tcp_rfc5681_lab.commands import COMMANDS
from tcp_rfc5681_lab.comparison import Comparison
from tcp_rfc5681_lab.results import Results


def test_goodput_is_within_8_percent_of_ns2s(lab):
    table = COMMANDS["sweep"].options
    texts = dict(config.read(Path(__file__).with_name("ns2-loss.toml")))
    texts |= {"vary": "loss=1%,2%,3%,5%", "seeds": "4"}
    experiment = Comparison(options.defaults(table) | options.parse_all(table, texts.items(), ""))
    with ThreadPoolExecutor(runner.cores()) as pool:
        summary = Results(experiment, list(pool.map(lab.simulate, experiment.inputs()))).summary
    both = beside_ns2(summary.assign(
        loss=[experiment.scenarios[point].settings["loss"] for point in summary["point"]]))
    assert len(both) == 8
    assert both["deviation"].abs().max() <= TOLERANCE, both[["tcp", "loss", "deviation"]]
