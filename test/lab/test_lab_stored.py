# SPDX-License-Identifier: GPL-2.0-only
"""What earlier releases stored still opens whole, and redraws to the same numbers."""

import hashlib
import shutil
from pathlib import Path

import pytest

from tcp_rfc5681_lab.experiments import conformance
from tcp_rfc5681_lab.experiments.provocations import Provocation
from tcp_rfc5681_lab.library import pipeline

STORED = Path(__file__).resolve().parents[1] / "stored"
# The folder of release 1.1.0 calls a TCP by a name that has gone.
RENAMED = {"rfc6675": "rfc5681-sack"}


def folders(quick, slow):
    return pytest.mark.parametrize(
        "name", [*quick, *(pytest.param(name, marks=pytest.mark.slow) for name in slow)])


def stored(name):
    release, folder = name.split("/")
    return STORED / release / "lab" / folder


def assert_same_tables(lab, old, new, only=None):
    """Later releases may add columns."""
    tables = sorted(old.glob("*.csv"))
    assert tables
    for table in tables:
        before, after = lab.rows(table), lab.rows(new / table.name)
        assert len(before) == len(after), table.name
        for was, now in zip(before, after):
            kept = [key for key in was if not only or key in only]
            # Release 1.1.0 left a result unmarked where it could not tell.
            if was.get("mark") == "" and now["mark"] == "inconclusive":
                kept = [key for key in kept if key != "mark"]
            assert [RENAMED.get(was[key], was[key]) for key in kept] == [now[key] for key in kept]


def assert_same_experiment(lab, old, new):
    """Packets may differ between releases, but the same runs are made, and none fails."""
    assert_same_tables(lab, old, new, ["tcp", "seed", "flow", "name", "link", "time_s", "status",
                                       "flow_rtt_s", "rate_bps", "case", "path"])


@folders(["1.0/compare", "1.0/sweep", "1.0/conformance", "1.1/compare", "1.1/evaluate"],
         ["1.0/together", "1.0/request", "1.0/explain"])
def test_a_stored_folder_redraws_to_the_same_tables(lab, name, tmp_path):
    old = stored(name)
    out = shutil.copytree(old, tmp_path / "out", ignore=shutil.ignore_patterns("*.csv", "*.tex"))
    lab("redraw", out)
    assert_same_tables(lab, old, out)
    assert all((out / path.relative_to(old)).exists() for path in old.rglob("*.tex"))
    assert (out / "report.html").exists()
    assert lab.files(out / "raw") == lab.files(old / "raw")


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_a_kept_file_that_only_its_release_could_read_is_migrated(lab, encoding, tmp_path):
    old = stored("1.1/compare")
    out = shutil.copytree(old, tmp_path / "out", ignore=shutil.ignore_patterns("*.csv"))
    (kept,) = out.glob("inputs/*/sizes.txt")
    before = kept.read_bytes()
    # That release also took another separator on each line.
    rows = [line.split() for line in kept.read_text().splitlines() if line[:1].isdigit()]
    text = "".join(",;\t"[n % 3].join(row) + "\r\n" for n, row in enumerate(rows))
    kept.write_bytes(f"Größe Anteil\r\n{text}".encode(encoding))
    manifest = out / "manifest.json"
    manifest.write_text(manifest.read_text().replace(
        *(hashlib.sha256(data).hexdigest() for data in (before, kept.read_bytes()))))

    lab("redraw", out)
    assert_same_tables(lab, old, out)
    for folder in old, out:
        lab("rerun", folder, "--no-report", "--out", tmp_path / f"from-{folder.name}")
    assert_same_tables(lab, tmp_path / "from-compare", tmp_path / "from-out")
    lab("redraw", tmp_path / "from-out")


@folders(["1.0/compare"], ["1.0/together", "1.0/request", "1.1/compare", "1.1/evaluate"])
def test_a_stored_folder_reruns_with_a_warning(lab, name, tmp_path):
    assert "Results may differ" in lab("rerun", stored(name), "--out", tmp_path).stderr
    assert_same_experiment(lab, stored(name), tmp_path)


@pytest.mark.parametrize("command, file, folder", [("sweep", "1.0/study.toml", "1.0/sweep"),
                                                   ("compare", "1.1/scenario.toml", "1.1/compare")])
def test_a_stored_file_makes_the_same_experiment(lab, command, file, folder, tmp_path):
    lab(command, "--config", stored(file), "--out", tmp_path)
    assert_same_experiment(lab, stored(folder), tmp_path)


def test_an_unfinished_folder_of_an_earlier_release_is_not_resumed(lab, tmp_path):
    out = shutil.copytree(stored("1.1/compare"), tmp_path / "out")
    next((out / "raw").glob("*.gz")).unlink()
    before = lab.files(out)
    done = lab("compare --config", stored("1.1/scenario.toml"), "--out", out, status=2)
    assert "runs of another release" in done.stderr
    assert lab.files(out) == before


def test_a_stored_conformance_table_reruns_to_the_same_verdicts(lab, tmp_path):
    def verdicts(folder):
        return [(row["tcp"], row["clause"], row["verdict"])
                for row in lab.rows(folder / "conformance.csv")]

    lab("rerun", stored("1.0/conformance"), "--out", tmp_path)
    assert verdicts(tmp_path) == verdicts(stored("1.0/conformance"))


def test_a_new_provocation_does_not_disturb_a_stored_folder(lab, tmp_path, monkeypatch):
    added = Provocation("new", "It stands before all that are stored.", (10,))
    monkeypatch.setattr(conformance, "PROVOCATIONS", (added, *conformance.PROVOCATIONS))
    out = shutil.copytree(stored("1.0/conformance"), tmp_path / "out")
    (out / "conformance.csv").unlink()
    pipeline.present(*pipeline.reopen(out, {}), True, 1)
    assert_same_tables(lab, stored("1.0/conformance"), out)
