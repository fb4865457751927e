# SPDX-License-Identifier: GPL-2.0-only
"""The table of TCP by clause, with its evidence."""

import json
from dataclasses import dataclass, field

import pandas

from ..analysis import findings
from ..experiments.conformance import Conformance
from ..storage.manifest import name_versions
from ..storage.store import Store
from . import page as pages, tables
from .report import Report
from .tables import Table

# Of the verdicts of several exchanges, the one that stands first here counts.
_PRECEDENCE = ("fail", "pass", "not-exercised", "not-observable")


@dataclass
class Cell:
    """What every exchange with one TCP says of one clause."""

    by_exchange: dict[str, findings.Json] = field(default_factory=dict)

    @property
    def verdict(self) -> str:
        found = (finding["verdict"] for finding in self.by_exchange.values())
        return min(found, key=_PRECEDENCE.index, default="not-exercised")

    @property
    def checks(self) -> int:
        return sum(finding["checks"] for finding in self.by_exchange.values())

    @property
    def evidence(self) -> list[str]:
        deciding = {name: finding for name, finding in self.by_exchange.items()
                    if finding["verdict"] == self.verdict}
        if self.verdict == "fail":
            return [f"{name}, at {finding['evidence'][0]['time']:.3f} s. "
                    + findings.sentence(finding["evidence"][0])
                    for name, finding in deciding.items()]
        if self.verdict == "pass":
            where = ", ".join(deciding) if len(deciding) < 5 else f"{len(deciding)} exchanges"
            return [f"{self.checks} check{'s' * (self.checks > 1)}, in {where}."]
        return list({finding["reason"]: None for finding in deciding.values() if finding["reason"]})


class ConformanceReport(Report[Conformance]):
    def write(self, store: Store, page: bool, jobs: int) -> str:
        experiment, stored, manifest = self.experiment, self.outputs, self.manifest
        # A folder from an earlier release may lack some of today's exchanges.
        outputs = [(run, stored[name]) for name, run in experiment.runs.items() if name in stored]
        tcps = [tcp.label for tcp in experiment.tcps]
        clauses = max((output.records("clause") for _, output in outputs), key=len)
        cells = {(row[0], tcp): Cell() for row in clauses for tcp in tcps}
        failed = []
        for run, output in outputs:
            provocation, tcp = run.provocation, run.tcp
            if not output.ok:
                failed.append(f"Failed run of {tcp.label} in {provocation.name}: {output.error}")
                continue
            # The first flow with data is the one under test; the receiver's own data comes later.
            for flow in json.loads(output.records("audit")[0][0])["flows"][:1]:
                for finding in flow["clauses"]:
                    cells[finding["id"], tcp.label].by_exchange[provocation.name] = finding

        table = Table(["Clause", "Level", *tcps],
                      [[clause, level, *(cells[clause, tcp].verdict for tcp in tcps)]
                       for clause, _, level, _ in clauses], 2 + len(tcps))
        store.write("table.tex", table.latex(name_versions(manifest["versions"])))
        store.write("conformance.csv", tables.csv(pandas.DataFrame(
            [(tcp, clause, section, level, cell.verdict, cell.checks, " ".join(cell.evidence))
             for tcp in tcps for clause, section, level, _ in clauses
             for cell in [cells[clause, tcp]]],
            columns=["tcp", "clause", "section", "level", "verdict", "checks", "evidence"])))
        described = {run.provocation.name: run.provocation.description for run, _ in outputs}
        exchanges = Table(["Exchange", "What happens"], [[*each] for each in described.items()], 2)
        if page:
            pages.write(store, "conformance", manifest=manifest, tcps=tcps, clauses=clauses,
                        cells=cells, warnings=failed, exchanges=exchanges)
        return "\n".join([table.text(), *(f"Warning: {text}" for text in failed)])
