# SPDX-License-Identifier: GPL-2.0-only
"""What release 1.0.0 stored still opens, and gives the same results."""

import json
import shutil
from pathlib import Path

import pytest

from tcp_rfc5681_lab.cli import pipeline
from tcp_rfc5681_lab.cli.commands import COMMANDS
from tcp_rfc5681_lab.experiments import conformance
from tcp_rfc5681_lab.experiments.provocations import Provocation
from tcp_rfc5681_lab.storage import manifest

STORED = Path(__file__).resolve().parents[1] / "stored" / "1.0" / "lab"


def folders(quick, slow):
    return pytest.mark.parametrize(
        "name", [*quick, *(pytest.param(name, marks=pytest.mark.slow) for name in slow)])


def assert_same_tables(lab, old, new, corrected=()):
    """Later releases may add columns. A corrected TCP keeps its rows, but not their values."""
    tables = sorted(old.glob("*.csv"))
    assert tables
    for table in tables:
        before, after = lab.rows(table), lab.rows(new / table.name)
        assert len(before) == len(after), table.name
        for was, now in zip(before, after):
            kept = ["tcp"] if was.get("tcp") in corrected else was
            assert {key: was[key] for key in kept} == {key: now[key] for key in kept}, table.name


def skip_on_another_ns3(old, new):
    was, now = (json.loads((each / "manifest.json").read_text())["versions"] for each in (old, new))
    if was["ns-3"] != now["ns-3"]:
        pytest.skip(f"the stored results are of ns-3 {was['ns-3']}")


@folders(["compare", "sweep", "conformance"], ["together", "request", "explain"])
def test_a_stored_folder_redraws_to_the_same_tables(lab, name, tmp_path):
    out = shutil.copytree(STORED / name, tmp_path / name, ignore=shutil.ignore_patterns("*.csv"))
    lab("redraw", out)
    assert_same_tables(lab, STORED / name, out)
    assert (out / "report.html").exists()
    assert lab.files(out / "raw") == lab.files(STORED / name / "raw")


@folders(["compare"], ["together", "request", "explain"])
def test_a_stored_folder_reruns_to_the_same_tables(lab, name, tmp_path):
    lab("rerun", STORED / name, "--out", tmp_path)
    skip_on_another_ns3(STORED / name, tmp_path)
    assert_same_tables(lab, STORED / name, tmp_path)


@pytest.mark.slow
def test_a_stored_study_file_gives_the_same_tables(lab, tmp_path):
    lab("sweep --config", STORED / "study.toml", "--out", tmp_path)
    skip_on_another_ns3(STORED / "sweep", tmp_path)
    # 1.1.0 corrects what this socket tells other algorithms; see CHANGELOG.md.
    assert_same_tables(lab, STORED / "sweep", tmp_path, corrected=["rfc5681-sack+cubic"])


def test_a_stored_conformance_table_reruns_to_the_same_verdicts(lab, tmp_path):
    def verdicts(folder):
        return [(row["tcp"], row["clause"], row["verdict"])
                for row in lab.rows(folder / "conformance.csv")]

    lab("rerun", STORED / "conformance", "--out", tmp_path)
    assert verdicts(tmp_path) == verdicts(STORED / "conformance")


def test_a_new_provocation_does_not_disturb_a_stored_folder(lab, tmp_path, monkeypatch):
    added = Provocation("new", "It stands before all that are stored.", (10,))
    monkeypatch.setattr(conformance, "PROVOCATIONS", (added, *conformance.PROVOCATIONS))
    out = shutil.copytree(STORED / "conformance", tmp_path / "out")
    settings = lab.settings(conformance.OPTIONS, **manifest.read(out)["settings"])
    assert pipeline.redraw(COMMANDS["conformance"], settings, manifest.read(out), out) == 0
    assert_same_tables(lab, STORED / "conformance", out)
