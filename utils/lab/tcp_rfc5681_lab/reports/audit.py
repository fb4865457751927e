# SPDX-License-Identifier: GPL-2.0-only
"""The page of the auditor's findings."""

from functools import partial
from pathlib import Path
from typing import Any

import pandas

from ..analysis import findings
from ..analysis.findings import Json
from ..execution import parallel, runner
from ..figures import audit as figures, style
from ..storage.manifest import Manifest
from ..storage.store import Store
from . import page
from .tables import Table

_MOST_PLOTS = 100
_MOST_CLEAN_PLOTS = 5


def _judged(flow: Json) -> list[Json]:
    """RFC 5681's clauses, and under the modern standard the requirements of later RFCs."""
    return flow["clauses"] + flow.get("requirements", [])


def _failed(flow: Json) -> list[Json]:
    return [clause for clause in _judged(flow) if clause["verdict"] == "fail"]


def _section(flow: Json, series: pandas.DataFrame, store: Store) -> dict[str, Any]:
    failures: list[Json] = [{**evidence, "clause": clause} for clause in _failed(flow)
                            for evidence in clause["evidence"]]
    failures.sort(key=lambda evidence: evidence["frame"])
    listed = [[str(number), each["clause"]["id"], each["clause"]["level"],
               findings.sentence(each), f"{each['time'] - flow['start']:.3f}"]
              for number, each in enumerate(failures, 1)]
    verdicts = [[clause["id"], clause["verdict"], clause["reason"] or "", str(clause["checks"])]
                for clause in _judged(flow)]
    drawn = figures.flow(series, failures, flow["start"]) if len(series) else None
    return {"flow": flow, "svg": drawn and style.save(drawn, f"flow-{flow['id']}", store),
            "failures": Table(["Mark", "Clause", "Level", "Evidence", "Time (s)"], listed, 4),
            "unlisted": sum(clause["failures"] for clause in _failed(flow)) - len(failures),
            "verdicts": Table(["Clause", "Verdict", "Reason", "Checks"], verdicts, 3)}


def write(found: Json, series_file: Path, remarks: list[str], manifest: Manifest,
          store: Store) -> str:
    flows = sorted(found["flows"], key=lambda flow: (not _failed(flow), -flow["bytes"]))
    failing = sum(bool(_failed(flow)) for flow in flows)
    plotted = flows[:min(failing + _MOST_CLEAN_PLOTS, _MOST_PLOTS)]
    wanted = {flow["id"] for flow in plotted}
    series = pandas.concat(part[part["flow"].isin(wanted)]
                           for part in pandas.read_csv(series_file, chunksize=100_000))
    overview = Table(["Flow", "Sender", "Receiver", "Clauses broken", "Bytes"],
                     [[str(flow["id"]), flow["sender"], flow["receiver"],
                       ", ".join(clause["id"] for clause in _failed(flow)) or "none",
                       str(flow["bytes"])] for flow in flows], 4)
    summary = f"Flows with data: {len(flows)}. Flows that break a clause: {failing}."
    sections = parallel.each([partial(_section, flow, series[series["flow"] == flow["id"]], store)
                              for flow in plotted], runner.cores())
    page.write(store, "audit", manifest=manifest, warnings=remarks, summary=summary,
               overview=overview, assumptions=found["assumptions"], sections=sections)
    return "\n".join([*remarks, summary])
