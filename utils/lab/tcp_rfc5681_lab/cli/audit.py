# SPDX-License-Identifier: GPL-2.0-only
"""`audit`: runs the auditor on a capture."""

import subprocess
import tempfile
from pathlib import Path

from ..errors import UsageError
from ..execution import programs
from ..execution.programs import AUDITOR
from ..storage.manifest import FORMAT
from ..storage.store import Store


def audit(capture: Path, at: str | None, standard: str | None, out: Path, overwrite: bool) -> int:
    program = programs.command(AUDITOR)
    given = {name: value for name, value in (("at", at), ("standard", standard)) if value}
    with tempfile.TemporaryDirectory() as scratch:
        series, found = Path(scratch, "series.csv"), Path(scratch, "findings.json")
        with open(found, "wb") as file:
            done = subprocess.run(
                [program, "--format=json", f"--series={series}",
                 *(f"--{name}={value}" for name, value in given.items()), "--", capture],
                stdout=file, stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
        remarks = [line.removeprefix(f"{AUDITOR}: ") for line in done.stderr.splitlines()]
        if done.returncode not in (0, 1):
            raise UsageError(" ".join(remarks) or f"{AUDITOR} ended with {done.returncode}")
        version = subprocess.check_output([program, "--version"], text=True).split()[-1]
        manifest = {"format": FORMAT, "command": "audit", "versions": {"tcp-rfc5681": version},
                    "settings": {"file": capture.name, **given}}
        store = Store(out)
        store.claim(manifest, overwrite)
        with open(found, encoding="utf-8", errors="replace") as lines:
            store.write(found.name, lines)

        from ..figures import fonts, style
        from ..reports.audit import write
        fonts.lighten()
        with style.applied({}):
            print(write(found, series, remarks, manifest, store))
    print(f"Report: {store.report}")
    return 0
