# SPDX-License-Identifier: GPL-2.0-only

"""The command tcp-rfc5681-audit builds and installs on a machine that has no ns-3."""

import os
import re

import pytest

from user import BUILD, ROOT, run, with_mounts


@pytest.mark.skipif("TCP_RFC5681_SLOW" not in os.environ, reason="needs TCP_RFC5681_SLOW=1")
def test_the_command_builds_and_installs_without_ns3(tmp_path):
    cache = (BUILD / "CMakeCache.txt").read_text()
    package, headers = (re.search(rf"^{name}:PATH=(.*)", cache, re.MULTILINE)[1]
                        for name in ("ns3_DIR", "ns3_include_dir"))
    hidden = [("-t", "tmpfs", "none", path) for path in (package, f"{headers}/ns3")]
    # Unoptimised and in one piece, it builds several times faster.
    said = with_mounts(hidden, "cmake", "-S", ROOT, "-B", tmp_path / "build",
                       "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_UNITY_BUILD=ON",
                       "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0")
    assert "No installed ns-3 was found" in said
    with_mounts(hidden, "cmake", "--build", tmp_path / "build")
    with_mounts(hidden, "cmake", "--install", tmp_path / "build", "--prefix", tmp_path / "prefix")
    report = run(tmp_path / "prefix/bin/tcp-rfc5681-audit", ROOT / "test/captures/one-drop.pcap.gz")
    assert report.startswith("ok ")
