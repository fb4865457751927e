# SPDX-License-Identifier: GPL-2.0-only
"""The folder of one experiment: its manifest, and the output of each run as soon as it ends."""

import fcntl
import gzip
import json
import os
import shutil
from pathlib import Path
from typing import Any

from .config import check_format, read_text
from .errors import UsageError
from .output import Output

FORMAT = 1
Manifest = dict[str, Any]

_MANIFEST = "manifest.json"
_RAW = "raw"
_RUN_SETTINGS = f"{_RAW}/settings.json"
_FIGURES = "figures"
_REPORT = "report.html"  # written last, so it marks a finished experiment
_OURS = (_REPORT, "runs.csv", "summary.csv", "differences.csv", "flows.csv", "events.csv",
         "conformance.csv", "findings.json", "table.tex", _FIGURES, _RAW, _MANIFEST)


def read_manifest(path: Path) -> Manifest:
    path = path / _MANIFEST if path.is_dir() else path
    try:
        manifest = json.loads(read_text(path))
    except ValueError as error:
        raise UsageError(f"{path} is not a manifest: {error}") from None
    if not isinstance(manifest, dict) or "format" not in manifest:
        raise UsageError(f"{path} is not a manifest: it has no format")
    check_format(manifest["format"], FORMAT, path)
    for key, kind in {"command": str, "versions": dict, "settings": dict}.items():
        if not isinstance(manifest.get(key), kind):
            raise UsageError(f"{path} is not a manifest: it has no {key}")
    return manifest


def first_free(command: str) -> Path:
    number = 1
    while (path := Path("results", f"{command}-{number}")).exists():
        number += 1
    return path


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.report = folder / _REPORT
        self.figures = folder / _FIGURES

    def claim(self, manifest: Manifest, overwrite: bool) -> None:
        """Takes the folder for an experiment. An unfinished copy of the same one is kept."""
        self._lock()
        text = json.dumps(manifest, indent=2) + "\n"
        path = self.folder / _MANIFEST
        present = [self.folder / name for name in _OURS if os.path.lexists(self.folder / name)]
        if present and not (path.is_file() and '"command"' in read_text(path)):
            raise UsageError(f"{present[0]} is in the way, and is not the lab's to replace. "
                             "Choose another --out")
        if present and not overwrite:
            if not self.report.exists() and path.is_file() and read_text(path) == text:
                return
            raise UsageError(f"{self.folder} already holds results ({present[0].name}). Choose "
                             "another --out, or replace them with --overwrite")
        for old in present:
            if old.is_dir() and not old.is_symlink():
                shutil.rmtree(old)
            else:
                old.unlink()
        self.write(_MANIFEST, text.encode())

    def keep_settings(self, manifest: Manifest) -> None:
        """Records what the runs that follow are made with."""
        self.check_settings(manifest)
        self.write(_RUN_SETTINGS, json.dumps(manifest["settings"]))

    def check_settings(self, manifest: Manifest) -> None:
        """Runs are found by their place, so an edited manifest would give them the wrong names."""
        try:
            used = json.loads((self.folder / _RUN_SETTINGS).read_bytes())
        except (FileNotFoundError, ValueError):
            return
        for name, value in used.items():
            if manifest["settings"].get(name) != value:
                raise UsageError(f"the manifest in {self.folder} has changed since its runs were "
                                 f"made: {name} was {value!r}. Undo that, or rerun it into "
                                 "another folder")

    def _lock(self) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            # The descriptor stays open, and the lock held, until the process ends.
            fcntl.flock(os.open(self.folder, os.O_RDONLY), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise UsageError(f"another tcp-rfc5681-lab is writing to {self.folder}") from None
        except OSError as error:
            # Some network file systems have no locks.
            if not self.folder.is_dir():
                raise UsageError(f"--out: cannot use '{self.folder}': {error.strerror}") from None

    def write(self, name: str, data: bytes | str) -> None:
        """Writes a file whole or not at all."""
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        partial = path.with_name(f".{path.name}.partial")
        partial.write_bytes(data.encode() if isinstance(data, str) else data)
        partial.replace(path)

    def save_run(self, index: int, output: Output) -> None:
        text = json.dumps([output.status, output.stdout, output.stderr])
        self.write(f"{_RAW}/{index:05}.json.gz", gzip.compress(text.encode(), mtime=0))

    def load_run(self, index: int) -> Output | None:
        try:
            with gzip.open(self.folder / _RAW / f"{index:05}.json.gz") as file:
                return Output(*json.load(file))
        except (OSError, EOFError, ValueError):
            return None
