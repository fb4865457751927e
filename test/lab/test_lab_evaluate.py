# SPDX-License-Identifier: GPL-2.0-only
"""`evaluate` marks algorithms that are bad on purpose, and gives results that are well known."""

import re
from pathlib import Path

import pytest

from tcp_rfc5681_lab.analysis import measures, scorecard
from tcp_rfc5681_lab.analysis.baselines import about_evaluation
from tcp_rfc5681_lab.errors import UsageError
from tcp_rfc5681_lab.experiments import evaluation

STUBBORN, TIMID, VEGAS = "modern+ns3::TcpStubborn", "modern+ns3::TcpTimid", "modern+vegas"
SECTIONS = ("5.1.1 5.1.2 5.1.3 5.1.4 5.1.5 5.2.1 5.2.2 5.2.3 6.1 6.3 6.4 7.1 7.3 7.5 7.7 7.8 7.9 "
            "7.11").split()
CASES = Path(evaluation.__file__).parents[1] / "cases"


def plan(lab, **values):
    return evaluation.Evaluation(lab.settings(evaluation.OPTIONS, **{"tcp": VEGAS, **values}))


def marks(lab, out):
    return {(row["tcp"], row["section"], row["measure"], row["of"], row["mark"])
            for row in lab.rows(out / "scorecard.csv")}


@pytest.mark.parametrize("quick", ["on", "off"])
def test_every_section_runs_over_a_range_of_rates_delays_and_queues(lab, quick):
    planned = plan(lab, quick=quick)
    assert list(dict.fromkeys(case.about["section"] for case in planned.cases)) == SECTIONS
    for name, comparison in planned.comparisons.items():
        for key in "rate", "rtt", "queue":
            assert len({point[0].settings[key] for point in comparison.scenarios}) > 1, (name, key)
        assert not [text for point in comparison.scenarios for text in point[0].warnings], name


@pytest.mark.parametrize("tcp, baselines", [
    ("linux+vegas", ["linux+reno", "linux+rfc9438"]), ("vegas", ["linuxreno", "rfc9438"])])
def test_the_baselines_and_the_rivals_share_the_candidates_socket(lab, tcp, baselines):
    planned = plan(lab, tcp=tcp, sections="5.2.1")
    assert planned.baselines == baselines
    assert {flow.tcp.label for run in planned.runs.values() for flow in run.scenario.flows
            if not flow.row} == {*baselines, "linux+bbr", "linux+bbr3"}


@pytest.mark.parametrize("tcp, given, baselines", [
    (VEGAS, "reno,cubic,bbr3", ["modern+reno", "modern+rfc9438", "modern+bbr3"]),
    ("linux+vegas", "bbr,cubic:Beta=0.8,sack", ["linux+bbr", "linux+rfc9438:Beta=0.8", "sack"]),
    ("vegas", "cubic,bbr3,modern+reno", ["rfc9438", "linux+bbr3", "modern+reno"])])
def test_a_baseline_is_an_algorithm_on_that_socket_or_a_whole_tcp(lab, tcp, given, baselines):
    assert plan(lab, tcp=tcp, baselines=given, sections="6.3").baselines == baselines


@pytest.mark.parametrize("values, message", [
    ({"tcp": ""}, "needs the candidate"), ({"tcp": "modern+reno"}, "one of the baselines"),
    ({"tcp": "vegas,modern+vegas"}, "one socket"), ({"sections": "7.2"}, "no case is in 7.2"),
    ({"labels": "Reno"}, "other than Reno"), ({"baselines": "cubic,rfc9438"}, "stands twice"),
    ({"baselines": "reno,vegas"}, "one of the baselines"), ({"baselines": "cubik"}, "mean cubic"),
    ({"seeds": 5, "max-seeds": 4}, "less than --seeds"),
])
def test_an_evaluation_that_makes_no_sense_is_refused(lab, values, message):
    with pytest.raises(UsageError, match=message):
        plan(lab, **values)


@pytest.mark.parametrize("tcp, warning", [
    (VEGAS, None), ("modern", "same TCP as the baseline modern+rfc9438"),
    ("modern:Beta=0.8", None), (f"{VEGAS}:InitialCwnd=4", "differs from the baselines' in"),
    ("reno+vegas", None), ("reno+vegas:Recovery=Reno", "recovers without SACK")])
def test_baselines_that_are_no_fair_measure_get_a_warning(lab, tcp, warning):
    planned = plan(lab, tcp=tcp, sections="5.1.2", quick="on")
    tcps = planned.describe(lab.runner)[1]["5.1.2-deep-queue"][0]["tcps"]
    found = list(about_evaluation({tcp: tcps[tcp]}, {name: tcps[name]
                                                     for name in planned.baselines}))
    assert [warning in text for text in found] == [True] if warning else found == []


def test_a_case_that_judges_a_flow_that_it_lacks_is_refused(lab, tmp_path):
    text = (CASES / "5.2.1-beside-reno.toml").read_text()
    (tmp_path / "mine.toml").write_text(text.replace('name = "Reno"', 'name = "rival"'))
    with pytest.raises(UsageError, match="case 'mine'.*no flow 'Reno'"):
        plan(lab, cases=str(tmp_path))


def test_harm_to_latency_is_the_queues_delay(lab):
    """A starved flow's smoothed RTT is mostly the wait for delayed ACKs, which is no latency of the
    path."""
    for case in plan(lab, sections="5.2.1", quick="on").cases:
        harms = [each.measure for each in scorecard.criteria(case) if each.harm]
        assert measures.QUEUE_DELAY in harms and measures.MEAN_RTT not in harms


def on_first_path(pattern, folder):
    """Copies built-in cases, each with only the first and slowest of its quick paths."""
    for file in [*CASES.glob(pattern), CASES / "web-sizes.txt"]:
        (folder / file.name).write_text(
            re.sub(r'(?m)^(vary.path = \["[^"]*").*', r"\1]", file.read_text()))


@pytest.fixture(scope="module")
def report(lab, bad_algorithms, tmp_path_factory):
    """Three candidates in three of the built-in cases."""
    folder = tmp_path_factory.mktemp("evaluate")
    for name in "5.1.3-shallow-queue", "5.2.1-beside-reno", "6.3-wired":
        on_first_path(f"{name}.toml", folder)
    lab(f"evaluate --quick --tcp {STUBBORN},{TIMID},{VEGAS} --load", bad_algorithms, "--cases",
        folder, "--out", folder / "out")
    return folder / "out"


def test_an_algorithm_that_never_backs_off_causes_loss_and_harms_reno(lab, report):
    found = marks(lab, report)
    assert (STUBBORN, "5.1.3", "drop_rate", "", "worse") in found
    assert (STUBBORN, "5.2.1", "goodput_bps", "Reno", "worse") in found
    page = (report / "report.html").read_text()
    assert re.search(r"Goodput of “Reno”.*TcpStubborn.*▼ \d+ ± \d+%", page)


def test_an_algorithm_that_starves_is_marked_for_that_and_not_for_harm(lab, report):
    found = marks(lab, report)
    assert (TIMID, "6.3", "goodput_bps", "", "worse") in found
    assert not [each for each in found if each[0] == TIMID and each[4] == "worse"
                and (each[1] == "5.1.3" or each[2:4] == ("goodput_bps", "Reno"))]


def test_vegas_loses_to_reno_and_keeps_the_queue_short(lab, report):
    found = marks(lab, report)
    assert (VEGAS, "5.2.1", "goodput_bps", "", "worse") in found
    assert (VEGAS, "6.3", "queue_delay_s", "", "better") in found


def test_the_report_says_what_it_left_out_and_its_tables_compile(lab, report):
    page = (report / "report.html").read_text()
    assert page.index("Scorecard") < page.index("Goodput against queueing") < page.index("Harm to")
    assert re.search(r"7\.10</td><td>Multipath transport</td><td>no<", page)
    assert re.search(r"7\.7</td>.*No case of this section was run", page)
    lab.compile_latex(report / "table.tex", *(report / "cases").glob("*.tex"))


@pytest.mark.slow
def test_a_stored_case_runs_as_a_sweep_with_the_same_results(lab, report, tmp_path):
    lab("sweep --config", report / "cases" / "6.3-wired.toml", "--out", tmp_path)
    assert [row["goodput_bps"] for row in lab.rows(tmp_path / "runs.csv")] == [
        row["goodput_bps"] for row in lab.rows(report / "runs.csv") if row["case"] == "6.3-wired"]


@pytest.mark.slow
def test_every_case_of_an_evaluation(lab, bad_algorithms, tmp_path):
    on_first_path("*.toml", tmp_path)
    # In 20 s, the near flows' share is a matter of luck.
    unequal = tmp_path / "5.1.4-round-trips.toml"
    unequal.write_text(unequal.read_text().replace('duration = "20s"', 'duration = "300s"'))
    out = tmp_path / "out"
    lab(f"evaluate --quick --tcp {STUBBORN} --load", bad_algorithms, "--cases", tmp_path, "--out",
        out)
    page = (out / "report.html").read_text()
    assert re.findall(r'<h2 id="section-([\d.]+)"', page) == SECTIONS
    worse = {each[1] for each in marks(lab, out) if each[4] == "worse"}
    assert {"5.1.1", "5.1.2", "5.1.3", "5.2.1", "5.2.2", "7.1"} <= worse

    rows = lab.rows(out / "scorecard.csv")
    near, far = ([float(row["reno"]) for row in rows if row["of"] == name]
                 for name in ("near", "far"))
    assert near and all(one > 1.2 * other for one, other in zip(near, far, strict=True))
    delays = [float(row["reno"]) for row in rows
              if row["point"].endswith("aqm codel") and row["measure"] == "queue_delay_s"]
    assert delays and max(delays) < 0.015


def test_no_flow_of_the_data_centre_waits_out_the_run_for_its_syn(lab):
    """The switch drops SYNs, which cannot be marked, and the usual second outlasts the run."""
    comparison = plan(lab, quick="on", sections="7.11").comparisons["7.11-marking"]
    for seed in 1, 2, 3:
        run = comparison.runs[f"path=100Mbps 1ms 100p/modern+reno/seed {seed}"]
        output = lab.simulate(run.text())
        first, second, short = (output.totals("total", flow) for flow in range(3))
        assert first["delivered"] and second["delivered"]
        assert short["pending"] < 0.15 * short["begun"]
