# SPDX-License-Identifier: GPL-2.0-only
"""Tables without a report, and drawing on several cores."""

import os
import time
from functools import partial
from pathlib import Path

import pytest

from tcp_rfc5681_lab.analysis.judged import Judged
from tcp_rfc5681_lab.errors import LabError
from tcp_rfc5681_lab.execution import parallel
from tcp_rfc5681_lab.experiments import evaluation
from tcp_rfc5681_lab.figures import evaluation as figures


@pytest.mark.parametrize("words", [
    "compare --tcp sack,modern --duration 4s --seeds 2",
    pytest.param("evaluate --tcp modern+vegas --quick --sections 7.7", marks=pytest.mark.slow),
    pytest.param("explain --tcp reno --drop 14", marks=pytest.mark.slow),
    pytest.param("conformance --tcp reno", marks=pytest.mark.slow)])
def test_no_report_writes_the_same_tables_and_redraw_adds_the_rest(lab, words, tmp_path):
    whole, bare = tmp_path / "whole", tmp_path / "bare"
    printed = lab(words, "--jobs", 3, "--out", whole).stdout
    alone = lab(words, "--no-report", "--out", bare).stdout
    assert alone.partition("Tables:")[0] == printed.partition("Report:")[0]
    assert lab.files(bare) == {path: data for path, data in lab.files(whole).items()
                               if path.parts[0] not in ("figures", "report.html")}
    lab("redraw --jobs 1", bare)
    assert lab.files(bare) == lab.files(whole) and Path("report.html") in lab.files(bare)


def test_a_case_with_slow_and_fast_paths_draws_goodput_as_a_share(lab, tmp_path):
    (tmp_path / "mine.toml").write_text('''
        duration = "16s"
        seeds = 2
        vary.path = ["1Mbps 10ms 20p", "40Mbps 10ms 2bdp"]
        [case]
        section = "6.3"
        title = "Wide"
        setup = "One flow fills the link."
        judge = [{ measure = "goodput" }]''')
    experiment = evaluation.Evaluation(lab.settings(evaluation.OPTIONS, tcp="modern+bic",
                                                    cases=str(tmp_path)))
    axes, = figures.case(Judged.of(experiment, experiment.cases[0], lab.outputs(experiment))).axes
    means = [float(each.lines[0].get_xdata()[0]) for each in axes.containers]
    assert means == pytest.approx([100 * 1448 / 1502] * 6, rel=0.03) and "%" in axes.get_xlabel()


def meet(folder, then):
    """Returns only when two processes have come."""
    (folder / str(os.getpid())).touch()
    deadline = time.monotonic() + 60
    while len(list(folder.iterdir())) < 2:
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return then()


def test_tasks_run_side_by_side_and_answer_in_order(tmp_path):
    tasks = [partial(meet, tmp_path, partial(int, number)) for number in range(7)]
    assert parallel.each(tasks, 2) == list(range(7))


def refuse():
    raise LabError("cannot write it")


@pytest.mark.parametrize("fault, message", [(refuse, "cannot write it"),
                                            (partial(os._exit, 9), "ended early")])
def test_a_failure_in_a_fork_is_told(fault, message, tmp_path):
    parent = os.getpid()
    task = partial(meet, tmp_path, lambda: os.getpid() == parent or fault())
    with pytest.raises(LabError, match=message):
        parallel.each([task, task], 2)
