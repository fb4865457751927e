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
from . import page, tables
from .tables import Table

_MOST_LISTED = 1000
_MOST_PLOTS = 100
_MOST_CLEAN_PLOTS = 5


def _section(flow: Json, series: pandas.DataFrame, store: Store) -> dict[str, Any]:
    failures: list[Json] = [{**evidence, "clause": clause} for clause in findings.failed(flow)
                            for evidence in clause["evidence"]]
    failures.sort(key=lambda evidence: evidence["frame"])
    listed = [[str(number), each["clause"]["id"], each["clause"]["level"],
               findings.sentence(each), f"{each['time'] - flow['start']:.3f}"]
              for number, each in enumerate(failures, 1)]
    verdicts = [[clause["id"], clause["verdict"], clause["reason"] or "", str(clause["checks"])]
                for clause in findings.judged(flow)]
    drawn = figures.flow(series, failures, flow["start"]) if len(series) else None
    return {"flow": flow, "svg": drawn and style.save(drawn, f"flow-{flow['id']}", store),
            "failures": Table(["Mark", "Clause", "Level", "Evidence", "Time (s)"], listed, 4),
            "unlisted": sum(each["failures"] for each in findings.failed(flow)) - len(failures),
            "verdicts": Table(["Clause", "Verdict", "Reason", "Checks"], verdicts, 3)}


def write(findings_file: Path, series_file: Path, remarks: list[str], manifest: Manifest,
          store: Store) -> str:
    found = findings.read(findings_file, _MOST_PLOTS)
    failing = sum(bool(row.broken) for row in found.rows)
    plotted = found.whole[:failing + _MOST_CLEAN_PLOTS]
    wanted = {flow["id"] for flow in plotted}
    series = pandas.concat(part[part["flow"].isin(wanted)]
                           for part in pandas.read_csv(series_file, chunksize=100_000))
    store.write("flows.csv", tables.csv(pandas.DataFrame(found.rows, columns=findings.Row._fields)))
    overview = Table(["Flow", "Sender", "Receiver", "Clauses broken", "Bytes"],
                     [[str(row.flow), row.sender, row.receiver, row.broken or "none",
                       str(row.bytes)] for row in found.rows[:_MOST_LISTED]], 4)
    summary = f"Flows with data: {len(found.rows)}. Flows that break a clause: {failing}."
    if len(found.rows) > _MOST_LISTED:
        summary += f" The page lists the first {_MOST_LISTED}, and flows.csv all."
    sections = parallel.each([partial(_section, flow, series[series["flow"] == flow["id"]], store)
                              for flow in plotted], runner.cores())
    page.write(store, "audit", manifest=manifest, warnings=remarks, summary=summary,
               overview=overview, assumptions=found.assumptions, sections=sections)
    return "\n".join([*remarks, summary])
