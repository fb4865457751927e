# SPDX-License-Identifier: GPL-2.0-only
"""Goodput under random loss, against ns-2's.

The loss rates below 1% take ten times as long as these. doc/validation.rst says how to run all.
"""

from pathlib import Path

from ns2_loss import TOLERANCE, beside_ns2, draw
from tcp_rfc5681_lab.analysis import intervals
from tcp_rfc5681_lab.analysis.scenarios import ScenarioRuns
from tcp_rfc5681_lab.experiments.comparison import Comparison
from tcp_rfc5681_lab.settings import config
from tcp_rfc5681_lab.settings.axes import SWEEP


def test_goodput_is_within_8_percent_of_ns2s(lab, tmp_path):
    values = config.read(Path(__file__).with_name("ns2-loss.toml"))
    values |= {"vary": "loss=1%,2%,3%,5%", "seeds": 4}
    experiment = Comparison(lab.settings(SWEEP, **values))
    summary = intervals.summarise(ScenarioRuns(experiment, lab.outputs(experiment)).runs)
    both = beside_ns2(summary.assign(
        loss=[experiment.axes[0].values[point] for point in summary["point"]]))
    assert len(both) == 8
    assert both["deviation"].abs().max() <= TOLERANCE, both[["tcp", "loss", "deviation"]]
    draw(both, str(tmp_path / "figure.svg"))
    assert "Difference from ns-2" in (tmp_path / "figure.svg").read_text()
