# SPDX-License-Identifier: GPL-2.0-only
"""The report's figures, one panel at a time.

Each function draws on the matplotlib axes `ax`, or on new ones, and returns them. It uses the style
that is in effect, and changes none of it. A `measure` is a column of `summary`, with or without its
unit: "goodput" or "queue_delay_s". Where the results have several points, `at` picks one by the
columns of `summary`, as in `at={"loss": 0.01}`.
"""

from typing import Any, Mapping, Sequence

from .analysis import measures
from .analysis.judged import Judged, for_overview
from .analysis.measurements import Measurements
from .analysis.timelines import Timeline
from .errors import UsageError
from .figures import compare, evaluation, over_time as in_time, style, sweep as swept
from .library.results import Results
from .reports.evaluation import EvaluationReport

__all__ = ["summary", "sweep", "over_time", "cwnd", "flows_over_time", "flows", "distribution",
           "overview", "case"]

At = Mapping[str, object] | None
_LEGEND_LETTERS = 40


def summary(results: Results, measure: str = "goodput", ax: Any = None, at: At = None) -> Any:
    """The mean and the 95% interval of each TCP, with a tick for each run."""
    measured, point = _point(results, at)
    shown = _taken(measured, measure)
    compare.estimate(ax := _axes(ax), measured, point, shown)
    return ax


def sweep(results: Results, measure: str = "goodput", ax: Any = None, at: At = None) -> Any:
    """A measure against the first varied option. `at` gives the value of any second one."""
    if results.manifest["command"] == "evaluate" or not results._report.parts[0].measured.axes:
        raise UsageError("nothing was varied in these results. Draw them with summary()")
    first = next(iter(results._report.parts[0].cells[0].items()))
    if first[0] in (at or {}):
        raise UsageError(f"at: {first[0]} is the x axis")
    measured, point = _point(results, dict([first, *(at or {}).items()]))
    shown = _taken(measured, measure)
    entries = swept.curve(ax := _axes(ax), measured, shown, point)
    swept.scale_y(ax, entries)
    return _with_legend(ax, entries)


def over_time(results: Results, column: str = "goodput_bps", ax: Any = None, at: At = None,
              seed: int | None = None) -> Any:
    """A column of `series`, or of `queues` at the bottleneck, with a line for each TCP.

    Goodput is the sum over a TCP's flows, a watched source is the first flow's, and anything else
    is their mean. The default seed is the first.
    """
    measured, point = _point(results, at)
    timelines = _present(in_time.sampled(measured, point, seed), "samples of that seed")
    _choose("column", column, in_time.columns(measured, timelines))
    entries = in_time.panel(ax := _axes(ax), in_time.label(column),
                            in_time.lines_of(measured, timelines, column),
                            in_time.Clock.of(timelines),
                            [*measured.names.values(), in_time.SHARED_QUEUE])
    return _with_legend(ax, entries)


def cwnd(results: Results, tcp: str | None = None, ax: Any = None) -> Any:
    """Every change of cwnd and ssthresh in a TCP's first flow, on a comparison's first seed."""
    measured = results._report.parts[0].measured
    timelines = _present(in_time.traced(measured, 0),
                         'trace of a window. Try over_time(results, "cwnd_bytes")')
    timeline = _of_tcp(measured, timelines, tcp)
    return _with_legend(ax := _axes(ax), in_time.window(ax, timeline))


def flows_over_time(results: Results, tcp: str | None = None, ax: Any = None, at: At = None,
                    seed: int | None = None) -> Any:
    """The goodput of each flow in a TCP's simulation, cross traffic included."""
    measured, point = _point(results, at)
    timelines = _present(in_time.sampled(measured, point, seed), "samples of that seed")
    if tcp or not measured.together:
        timelines = [_of_tcp(measured, timelines, tcp)]
    lines = in_time.flow_lines(measured, timelines)
    return _with_legend(ax := _axes(ax), in_time.panel(ax, in_time.GOODPUT, lines,
                                                       in_time.Clock.of(timelines), list(lines)))


def flows(results: Results, ax: Any = None, at: At = None) -> Any:
    """The goodput of each flow between its start and its stop."""
    found = _point(results, at)
    return _with_legend(ax := _axes(ax), compare.by_flow(ax, *found))


def distribution(results: Results, measure: str = "queue_delay", ax: Any = None,
                 at: At = None) -> Any:
    """The cumulative distribution of "queue_delay", "completion" or "datagram_delay"."""
    (measured, point), shown = _point(results, at), _measure(measure)
    _choose("measure", shown.name, [each.name for each in measured.distributions(point)])
    return _with_legend(ax := _axes(ax), compare.distribution(ax, measured, point, shown))


def overview(results: Results, ax: Any = None, each_path: bool = False) -> Any:
    """An evaluation's goodput against delay, where each TCP has the link to itself."""
    cases = _present(for_overview(_cases(results)), "case in which a TCP has the link to itself")
    draw = evaluation.each_trade_off if each_path else evaluation.mean_trade_off
    return _with_legend(ax := _axes(ax), draw(ax, cases))


def case(results: Results, name: str, measure: str, of: str = "", ax: Any = None) -> Any:
    """One measure of an evaluation's case on each path. The arguments are as in `scorecard`."""
    cases = {each.case.name: each for each in _cases(results)}
    judged = cases[_choose("case", name, list(cases))]
    criteria = {(each.measure.column, each.of): each for each in judged.criteria}
    shown = criteria[_choose("measure and of", (_measure(measure).column, of), list(criteria))]
    return _with_legend(ax := _axes(ax), evaluation.criterion(ax, judged, shown))


def _axes(ax: Any) -> Any:
    if ax is not None:
        return ax
    from matplotlib import pyplot  # which chooses a window system
    return pyplot.subplots(layout="constrained")[1]


def _with_legend(ax: Any, entries: style.Entries) -> Any:
    """The lines get their names too, for a legend of the user's own."""
    for name, drawn in entries.items():
        drawn.set_label(style.plain(name))
    style.named_legend(ax, entries, _LEGEND_LETTERS)
    return ax


def _choose(what: str, given: Any, known: Sequence[Any]) -> Any:
    if given not in known:
        raise UsageError(f"{what}: cannot use {given!r}. Accepted: "
                         + (", ".join(map(str, known)) or "nothing in these results"))
    return given


def _present(found: list[Any], what: str) -> list[Any]:
    if not found:
        raise UsageError(f"these results have no {what}")
    return found


def _measure(name: str) -> measures.Measure:
    known = {each.name: each for each in measures.BY_NAME.values()}
    by_column = {each.column: each for each in known.values()}
    return by_column.get(name) or known[_choose("measure", name.replace("-", "_"), list(known))]


def _taken(measured: Measurements, name: str) -> measures.Measure:
    shown = _measure(name)
    if shown.column not in measured.runs or measured.runs[shown.column].isna().all():
        raise UsageError(f"these results have no values of {name}")
    return shown


def _point(results: Results, at: At) -> tuple[Measurements, int]:
    def same(cell: object, wanted: object) -> bool:
        try:
            return float(str(cell)) == float(str(wanted))
        except ValueError:
            return cell == wanted

    points = [(part.measured, point, cells) for part in results._report.parts
              for point, cells in enumerate(part.cells)]
    found = [(measured, point) for measured, point, cells in points
             if all(same(cells.get(key), value) for key, value in (at or {}).items())]
    if len(found) != 1:
        raise UsageError(f"at: {len(found)} points match {dict(at or {})}. Choose one, such as "
                         f"at={dict(points[-1][2])}")
    return found[0]


def _of_tcp(measured: Measurements, timelines: Sequence[Timeline], tcp: str | None) -> Timeline:
    named = {name: each for each in timelines for name in (each.tcp, measured.names[each.tcp])}
    return named[_choose("tcp", tcp, list(named))] if tcp else timelines[0]


def _cases(results: Results) -> list[Judged]:
    if not isinstance(results._report, EvaluationReport):
        raise UsageError("this figure needs the results of evaluate()")
    return results._report.cases
