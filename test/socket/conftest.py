# SPDX-License-Identifier: GPL-2.0-only
import os
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("TCP_RFC5681_BUILD", Path(__file__).resolve().parents[2] / "build"))


@pytest.fixture
def transfer(tmp_path):
    """Runs two transfers of 100001 bytes each, in a scratch folder."""
    def run(*options, fails=False):
        done = subprocess.run([BUILD / "bin" / "tcp-rfc5681-transfer", *options], cwd=tmp_path,
                              capture_output=True, text=True, timeout=60)
        done.values = dict(line.split(" = ", 1) for line in done.stdout.splitlines())
        if fails:
            assert done.returncode != 0 and "received" not in done.values
        else:
            assert done.returncode == 0, done.stderr
            assert done.values["received"] == "200002"
        return done
    return run
