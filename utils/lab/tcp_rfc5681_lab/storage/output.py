# SPDX-License-Identifier: GPL-2.0-only
"""What one simulation printed."""

import re
import signal
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Output:
    status: int
    stdout: str
    stderr: str

    @cached_property
    def _records(self) -> dict[str, list[list[str]]]:
        records = defaultdict(list)
        for line in self.stdout.splitlines():
            kind, *fields = line.split("\t")
            records[kind].append(fields)
        return records

    @cached_property
    def _by_owner(self) -> dict[tuple[str, str], list[list[str]]]:
        records = defaultdict(list)
        for kind, rows in self._records.items():
            for owner, *fields in filter(None, rows):
                records[kind, owner].append(fields)
        return records

    def records(self, kind: str, owner: int | str | None = None) -> list[list[str]]:
        """The fields of each record of a kind; for one flow or link, those after its number."""
        if owner is None:
            return self._records.get(kind, [])
        return self._by_owner.get((kind, str(owner)), [])

    def totals(self, kind: str, owner: int) -> dict[str, float]:
        return {name: float(value) for name, value in self.records(kind, owner)}

    @property
    def versions(self) -> dict[str, str]:
        return {name: version for name, version in self.records("version")}

    @property
    def ok(self) -> bool:
        return self.status == 0 and bool(self.records("end"))

    @property
    def interrupted(self) -> bool:
        """Whether something outside ended the simulation, so that it tells nothing of the TCP."""
        return -self.status in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL)

    @property
    def hung(self) -> bool:
        """Whether the watchdog or the time limit ended it."""
        return self.status == 3

    @property
    def remarks(self) -> list[str]:
        return [line for line in self.stderr.splitlines() if line.strip()]

    @property
    def error(self) -> str:
        """Why the run failed, without the paths and addresses that differ between machines."""
        if self.ok:
            return ""
        quoted = re.search(r'msg="(.*)"|cond="(.*?)"', self.stderr.replace('", msg="', ": "))
        message = (quoted[1] or quoted[2]) if quoted else "".join(self.remarks[-1:])
        message = re.sub(r"0x[0-9a-f]+", "0x", message)
        if self.status < 0:
            return f"{signal.Signals(-self.status).name}: {message}".rstrip(": ")
        return message or f"exit status {self.status}"
