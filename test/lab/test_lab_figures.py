# SPDX-License-Identifier: GPL-2.0-only
"""Figures on the user's axes, in the user's style, and at the width of a paper's column."""

import re
import shutil
from pathlib import Path

import matplotlib
import numpy
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from pytest import approx

import tcp_rfc5681_lab as library
from tcp_rfc5681_lab import plots
from tcp_rfc5681_lab.figures import style
from tcp_rfc5681_lab.library import pipeline

pytestmark = pytest.mark.filterwarnings("ignore::tcp_rfc5681_lab.LabWarning")
SHORT = {"rate": "1Mbps", "duration": 10, "seeds": 2}
STORED = Path(__file__).resolve().parents[1] / "stored"


@pytest.fixture(scope="module")
def compared():
    return library.compare(tcp=["reno", "modern"], flows=2, labels=["_$1$", "B"], **SHORT)


def axes():
    return Figure().subplots()


@pytest.mark.parametrize("name", ["summary", "over_time", "cwnd", "flows_over_time", "flows",
                                  "distribution"])
def test_a_figure_draws_on_the_axes_that_it_gets_in_the_style_in_effect(compared, name):
    with matplotlib.rc_context({"axes.prop_cycle": matplotlib.cycler(color=["#123456"])}):
        mine = axes()
        assert getattr(plots, name)(compared, ax=mine) is mine and len(mine.figure.axes) == 1
        assert "#123456" in {matplotlib.colors.to_hex(line.get_color()) for line in mine.lines}
        for key in "font.size", "axes.grid":
            assert matplotlib.rcParams[key] == matplotlib.rcParamsDefault[key]


def test_the_lines_are_the_numbers_of_the_frames(compared):
    drawn = plots.over_time(compared, "rtt_s", axes(), seed=2)
    for line, (_, rows) in zip(drawn.lines, compared.series.query("seed == 2").groupby(
            "tcp", sort=False), strict=True):
        assert list(line.get_ydata()) == approx(list(1e3 * rows.groupby("time_s")["rtt_s"].mean()),
                                                nan_ok=True)
    assert [text.get_text() for text in drawn.get_legend().get_texts()] == [r"_\$1\$", "B"]

    swept = library.sweep(tcp="sack", vary={"loss": [0.01, 0.03], "rtt": ["20ms", "80ms"]}, **SHORT)
    means = plots.sweep(swept, "goodput_bps", axes(), at={"rtt_s": 0.08}).containers[0].lines[0]
    assert list(means.get_ydata()) == approx(
        list(swept.summary.query("rtt_s == 0.08")["goodput_bps"] / 1e6))
    with pytest.raises(library.UsageError, match="2 points match"):
        plots.sweep(swept, ax=axes())


def test_a_watched_source_is_drawn_for_the_tcps_that_have_it(tmp_path):
    results = library.compare(tcp=["sack", "modern+bbr"], watch="PacingGain", **SHORT, out=tmp_path)
    line, = plots.over_time(results, "PacingGain", axes()).lines
    # The gains of ProbeBW.
    assert {0.75, 1, 1.25} <= set(line.get_ydata()) and line.get_label() == "modern+bbr"
    assert "PacingGain" in (tmp_path / "figures" / "watched.svg").read_text()
    pacing = plots.over_time(results, "pacing_bps", axes()).lines[1].get_ydata()
    assert numpy.nanmedian(pacing) == approx(1, rel=0.1)


def test_the_figures_of_an_evaluation():
    results = library.evaluate(tcp="modern+vegas", sections="6.3", quick=True, max_seeds=3)
    score = results.scorecard.iloc[0]
    drawn = plots.case(results, score["case"], score["measure"], score["of"], axes())
    assert drawn.containers[0].lines[0].get_xdata()[0] == approx(score["candidate"] / 1e6)
    shares = [line.get_ydata()[0] for line in plots.overview(results, axes()).lines]
    assert len(shares) == 3 and all(50 < share < 100 for share in shares)


@pytest.mark.parametrize("name, arguments, message", [
    ("summary", ["godput"], "Accepted: goodput"), ("over_time", ["cwnd"], "cwnd_bytes"),
    ("cwnd", ["cubic"], "Accepted: reno"), ("sweep", [], "nothing was varied"),
    ("distribution", ["completion"], "Accepted: queue_delay"), ("overview", [], "evaluate")])
def test_a_figure_that_the_results_cannot_give_is_refused(compared, name, arguments, message):
    with pytest.raises(library.UsageError, match=message):
        getattr(plots, name)(compared, *arguments, ax=axes())


def test_redraw_follows_the_width_the_matplotlibrc_and_the_style(lab, tmp_path):
    out = shutil.copytree(STORED / "1.1/lab/compare", tmp_path / "out")
    (tmp_path / "matplotlibrc").write_text("font.family: serif\naxes.grid: False\n"
                                           "axes.prop_cycle: cycler(color=['111111'])\n")
    (tmp_path / "mine.mplstyle").write_text("axes.prop_cycle: cycler(color=['123456'])\r\n",
                                            encoding="utf-8-sig")
    lab("redraw out --figure-width 3.3in --style mine.mplstyle", cwd=tmp_path)
    figures = [path.read_text() for path in (out / "figures").glob("*.svg")]
    assert len(figures) > 3
    for svg in figures:
        assert float(re.search(r'width="([\d.]+)pt"', svg)[1]) == approx(3.3 * 72)
        assert "DejaVuSerif" in svg and "#123456" in svg
        assert "#111111" not in svg and "#e6e6e6" not in svg
    assert "grayscale" in lab("redraw --style greyscale", out, status=2).stderr


@pytest.mark.parametrize("name", ["1.1/lab/compare", "1.1/lab/evaluate", "1.0/lab/sweep",
                                  pytest.param("1.0/lab/explain", marks=pytest.mark.slow)])
def test_in_one_column_all_text_is_legible_and_inside_the_figure(name, tmp_path, monkeypatch):
    drawn, save = [], style.save

    def check(figure, *arguments, **options):
        svg = save(figure, *arguments, **options)
        drawn.append(arguments[0])
        left, bottom, right, top = figure.get_tightbbox().extents
        width, height = figure.get_size_inches()
        assert min(left, bottom, width - right, height - top) > -0.02, drawn
        assert min(text.get_fontsize() for text in figure.findobj(Text)) > 6.5
        assert min(each.get_position().width for each in figure.axes) * width > 1.1, drawn
        return svg

    monkeypatch.setattr(style, "save", check)
    out = shutil.copytree(STORED / name, tmp_path / "out")
    pipeline.present(*pipeline.reopen(out, {"figure-width": 3.3}), True, 1)
    assert drawn
