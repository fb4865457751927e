# SPDX-License-Identifier: GPL-2.0-only
"""An evaluation's marks hold for erratic results, and its picture shows only what it can mean."""

import math
import re
import statistics

import pandas
import pytest
from pytest import approx

from tcp_rfc5681_lab.analysis import measures
from tcp_rfc5681_lab.analysis.intervals import Estimate
from tcp_rfc5681_lab.analysis.scorecard import Criterion, Score

# From a table of Student's t, two-sided 95%, by the number of seeds.
T = {3: 4.303, 6: 2.571, 12: 2.201}
CASE = '''
duration = "20s"
seeds = 3
vary.path = ["4Mbps 30ms 1bdp"]
[[flow]]
name = "under test"
[[flow]]
name = "CUBIC"
tcp = "+cubic"
[case]
section = "5.2.1"
title = "Beside CUBIC"
setup = "Two flows."
overview = true
judge = [{ measure = "goodput" }, { measure = "goodput", of = "CUBIC", harm = true }]
'''


def score(own, *baselines, measure=measures.QUEUE_DELAY):
    def estimate(values):
        return Estimate.of(pandas.Series(values), (-math.inf, math.inf), 1)

    return Score(0, Criterion(measure, "", measure.better, False), "mine", len(own), estimate(own),
                 tuple(map(estimate, baselines)),
                 tuple(estimate([a - b for a, b in zip(own, each)]) for each in baselines), 0, 0, 0)


@pytest.mark.parametrize("own, verdict", [
    ([110, 111, 112], "worse"), ([70, 71, 72], "better"), ([90, 90, 90], ""),
    # Against 100 the interval is 0 ± 4.303 · 4 / √3 = 9.9, and then 0 ± 12.4.
    ([96, 100, 104], ""), ([95, 100, 105], "inconclusive")])
def test_the_marks(own, verdict):
    assert score(own, [100] * 3, [80] * 3).verdict(3) == verdict


def test_more_seeds_are_expected_to_narrow_an_interval_as_students_t_does():
    # The loss is 14 with a deviation of 20, and 20 · t / √n is 21.0 for 6 seeds and 12.7 for 12.
    found = score([94, 114, 134], [100] * 3)
    assert [found.verdict(seeds) for seeds in T] == ["inconclusive", "inconclusive", "worse"]


@pytest.mark.parametrize("measure, delay, verdict", [
    (measures.QUEUE_DELAY_P95, 80.001, ""), (measures.QUEUE_DELAY_P95, 90, "worse"),
    (measures.QUEUE_DELAY, 80.001, "worse")])
def test_a_percentile_is_not_marked_within_the_width_of_its_bin(measure, delay, verdict):
    assert score([delay] * 3, [80] * 3, measure=measure).verdict(3) == verdict


@pytest.fixture(scope="module")
def erratic(lab, bad_algorithms, tmp_path_factory):
    folder = tmp_path_factory.mktemp("erratic")
    (folder / "mine.toml").write_text(CASE)
    done = lab("evaluate --tcp modern+ns3::TcpErratic --baselines reno,cubic,bbr3 --cases mine.toml"
               " --out out --load", bad_algorithms, cwd=folder)
    return folder / "out", done.stdout


def test_starving_a_flow_on_one_seed_is_marked(lab, erratic):
    out, printed = erratic
    own, rival = lab.rows(out / "scorecard.csv")
    assert (rival["mark"], rival["starved_seeds"]) == ("starved", "1") and own["mark"] != "better"
    assert {"reno", "cubic", "bbr3", "bbr3_ci95"} <= set(rival)
    for text in " ".join(printed.split()), (out / "report.html").read_text():
        assert f"A flow starved on 1 of {rival['seeds']} seeds" in text


def test_harm_has_the_interval_of_a_ratio_of_paired_means(lab, erratic):
    out, _ = erratic
    rival = lab.rows(out / "scorecard.csv")[1]
    groups = pandas.read_csv(out / "groups.csv").query("name == 'CUBIC'")
    mine, *others = (list(each["goodput_bps"]) for _, each in groups.groupby("tcp", sort=False))
    worst = min(others, key=sum)
    ratio = sum(mine) / sum(worst)
    spread = statistics.stdev(a - ratio * b for a, b in zip(mine, worst)) / statistics.mean(worst)
    half = T[len(mine)] * spread / math.sqrt(len(mine))
    assert (float(rival["shortfall"]), float(rival["shortfall_ci95"])) == approx((1 - ratio, half),
                                                                                 rel=1e-3)
    assert re.search(rf"! −?\d+ ± {100 * half:.0f}%", (out / "report.html").read_text())


def test_the_opening_picture_has_no_case_with_competition(erratic):
    out, printed = erratic
    assert not list((out / "figures").glob("overview*")) and list((out / "figures").glob("mine*"))
    assert "The opening picture leaves out mine" in printed


@pytest.fixture(scope="module")
def noisy(lab, tmp_path_factory):
    """Under heavy random loss, short runs differ so much that three seeds decide nothing."""
    folder = tmp_path_factory.mktemp("noisy")
    (folder / "mine.toml").write_text('''
        duration = "8s"
        rate = "2Mbps"
        seeds = 3
        vary.loss = ["0", "3%", "4%", "5%", "6%"]
        [case]
        section = "6.4"
        title = "Loss"
        setup = "One flow."
        judge = [{ measure = "goodput" }]''')
    words = f"evaluate --tcp sack --baselines rack --cases {folder}/mine.toml --no-report"
    lab(words, "--out", folder / "out")
    return words, folder / "out"


def test_seeds_are_added_only_where_they_can_decide_and_only_up_to_the_limit(lab, noisy, tmp_path):
    words, out = noisy
    seeds = [int(row["seeds"]) for row in lab.rows(out / "scorecard.csv")]
    assert seeds[0] == 3 < max(seeds) and set(seeds) <= {3, 6, 12}
    assert len(lab.rows(out / "runs.csv")) == 2 * sum(seeds)
    lab(words, "--max-seeds", 3, "--out", tmp_path)
    for row, count in zip(lab.rows(tmp_path / "scorecard.csv"), seeds, strict=True):
        assert row["seeds"] == "3" and (count == 3 or row["mark"] == "inconclusive")


def test_added_seeds_are_resumed_and_redrawn(lab, noisy):
    words, out = noisy
    before = lab.files(out)
    next((out / "raw").glob("*seed-5-*")).unlink()
    assert "Resuming" in lab(words, "--out", out).stderr
    assert lab.files(out) == before
    lab("redraw", out)
    assert lab.files(out).items() >= before.items()


def test_goodput_that_is_taken_from_another_flow_is_not_better(lab, tmp_path):
    (tmp_path / "mine.toml").write_text(CASE)
    lab("evaluate --tcp modern:Beta=0.85 --cases mine.toml --seeds 6 --no-report --out out",
        cwd=tmp_path)
    own, other = lab.rows(tmp_path / "out" / "scorecard.csv")
    assert (own["mark"], other["mark"]) == ("", "worse")
