# SPDX-License-Identifier: GPL-2.0-only
"""`audit`: runs the auditor on a capture."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from ..errors import UsageError
from ..execution.programs import bin_folder
from ..storage.manifest import FORMAT
from ..storage.store import Store

_AUDITOR = "tcp-rfc5681-audit"


def audit(capture: Path, at: str | None, standard: str | None, out: Path, overwrite: bool) -> int:
    program = shutil.which(bin_folder() / _AUDITOR) or shutil.which(_AUDITOR)
    if not program:
        raise UsageError(f"{_AUDITOR} is missing. It is built where libpcap, zlib, CLI11 and "
                         "nlohmann-json are installed")
    given = {name: value for name, value in (("at", at), ("standard", standard)) if value}
    with tempfile.TemporaryDirectory() as scratch:
        series, found = Path(scratch, "series.csv"), Path(scratch, "findings.json")
        with open(found, "wb") as file:
            done = subprocess.run(
                [program, "--format=json", f"--series={series}",
                 *(f"--{name}={value}" for name, value in given.items()), "--", capture],
                stdout=file, stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
        remarks = [line.removeprefix(f"{_AUDITOR}: ") for line in done.stderr.splitlines()]
        if done.returncode not in (0, 1):
            raise UsageError(" ".join(remarks) or f"{_AUDITOR} ended with {done.returncode}")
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
