# SPDX-License-Identifier: GPL-2.0-only
"""The folder of one experiment: its manifest, and the output of each run as soon as it ends."""

import fcntl
import gzip
import hashlib
import json
import os
import re
import shutil
import zlib
from pathlib import Path
from typing import Iterable, Iterator, Mapping, Protocol

from ..errors import LabError, UsageError
from ..settings import renamed
from ..settings.former import settings as as_former
from ..settings.catalogue import LOOKS
from ..settings.files import INPUTS
from . import format1, manifest as manifests
from .manifest import Manifest
from .output import Output

CASES = "cases"
CAPTURES = "pcap"
OF_SCRIPT = "output"
_RAW = "raw"
_RUN_SETTINGS = f"{_RAW}/settings.json"
_REPORT = "report.html"  # written last, so it marks a finished experiment
_TABLES = ("series.csv", "queues.csv", "groups.csv", "links.csv",
           "scorecard.csv", "connections.csv")


def first_free(command: str) -> Path:
    number = 1
    while (path := Path("results", f"{command}-{number}")).exists():
        number += 1
    return path


def file_name(run: str) -> str:
    """Readable, and different for each run even where a file system ignores case."""
    slug = re.sub(r"[^\w.+=]+", "-", run, flags=re.ASCII).strip("-.")
    return f"{slug[:100]}-{hashlib.sha256(run.encode(errors='replace')).hexdigest()[:8]}"


def _owned(manifest: Manifest) -> list[str]:
    """What an experiment with that manifest may write."""
    names = [_REPORT, *format1.FILES, _RAW]
    if manifest["format"] > 1:
        names += _TABLES
        names += [INPUTS] * bool(manifest.get("sha256"))
        names += [CASES] * (manifest["command"] == "evaluate")
        names += [OF_SCRIPT] * (manifest["command"] == "script")
        names += [CAPTURES] * (manifest["settings"].get("pcap") == "on")
    return [*names, manifests.NAME]


def _run_file(run: str) -> str:
    return f"{_RAW}/{file_name(run)}.json.gz"


class Files(Protocol):
    """Where runs are kept: a folder, or memory."""

    def read(self, name: str) -> bytes: ...

    def write(self, name: str, data: bytes) -> None: ...


class Memory(dict[str, bytes]):
    def read(self, name: str) -> bytes:
        return self[name]

    def write(self, name: str, data: bytes) -> None:
        self[name] = data


class Store:
    """As a context manager, it gives up its claim at the end of the block."""

    def __init__(self, folder: Path) -> None:
        self._held: int | None = None
        self.folder = folder
        self.report = folder / _REPORT
        self.figures = folder / "figures"

    def __enter__(self) -> "Store":
        return self

    def __exit__(self, *_: object) -> None:
        if self._held is not None:
            os.close(self._held)
            self._held = None

    def claim(self, manifest: Manifest, overwrite: bool) -> None:
        """Takes the folder for an experiment. An unfinished copy of the same one is kept."""
        self._lock()
        try:
            former = manifests.read(self.folder)
        except UsageError:
            former = None
        ours = self._present(_owned(former)) if former else []
        if foreign := [path for path in self._present(_owned(manifest)) if path not in ours]:
            raise UsageError(f"{foreign[0]} is in the way, and is not the lab's to replace. "
                             "Choose another --out")
        if ours and not overwrite:
            # An evaluation lists more runs as it adds seeds.
            if not self.report.exists() and former and (former | {"runs": []}
                                                        == manifest | {"runs": []}):
                return
            if former and not self.report.exists() and former["versions"] != manifest["versions"]:
                raise UsageError(f"{self.folder} holds runs of another release, which cannot be "
                                 "mixed with this one's. Choose another --out, or start again "
                                 "with --overwrite")
            if former and not self.report.exists() and (
                    changed := manifests.changed_program(former, manifest)):
                raise UsageError(f"{changed} has changed since the runs in {self.folder} began, "
                                 "and runs of both cannot be mixed. Choose another --out, or start "
                                 "again with --overwrite")
            raise UsageError(f"{self.folder} already holds results ({ours[0].name}). Choose "
                             "another --out, or replace them with --overwrite")
        for old in ours:
            if old.is_dir() and not old.is_symlink():
                shutil.rmtree(old)
            else:
                old.unlink()
        self.write_manifest(manifest)

    def write_manifest(self, manifest: Manifest) -> None:
        self.write(manifests.NAME, json.dumps(manifest, indent=2) + "\n")

    def keep_settings(self, manifest: Manifest) -> None:
        """Records what the runs that follow are made with."""
        self.check_settings(manifest)
        self.write(_RUN_SETTINGS, json.dumps(manifest["settings"]))

    def check_settings(self, manifest: Manifest) -> None:
        """An edited manifest would describe the stored runs wrongly."""
        try:
            used = renamed.document(json.loads((self.folder / _RUN_SETTINGS).read_bytes()))
        except (FileNotFoundError, ValueError):
            return
        for name, value in as_former(used, manifest).items():
            if name not in LOOKS and manifest["settings"].get(name) != value:
                raise UsageError(f"the manifest in {self.folder} has changed since its runs were "
                                 f"made: {name} was {repr(value)[:200]}. Undo that, or rerun it "
                                 "into another folder")

    def read(self, name: str) -> bytes:
        return (self.folder / name).read_bytes()

    def write(self, name: str, data: bytes | str | Iterable[str]) -> None:
        """Writes a file whole or not at all."""
        path = self.folder / name
        partial = path.with_name(f".{path.name}.partial")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with open(partial, "wb") as file:
                for piece in [data] if isinstance(data, (bytes, str)) else data:
                    file.write(piece.encode(errors="replace") if isinstance(piece, str) else piece)
            partial.replace(path)
        except OSError as error:
            raise LabError(f"cannot write {path}: {error.strerror}") from None
        finally:
            if os.path.lexists(partial):
                partial.unlink()

    def _present(self, names: Iterable[str]) -> list[Path]:
        return [self.folder / name for name in names if os.path.lexists(self.folder / name)]

    def _lock(self) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            self._held = os.open(self.folder, os.O_RDONLY)
            fcntl.flock(self._held, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise UsageError(f"another tcp-rfc5681-lab is writing to {self.folder}") from None
        except OSError as error:
            # Some network file systems have no locks.
            if not self.folder.is_dir():
                raise UsageError(f"--out: cannot use '{self.folder}': {error.strerror}") from None


class Runs(Mapping[str, Output]):
    """The runs that a manifest lists, by name. Each is read when it is asked for."""

    def __init__(self, files: Files, manifest: Manifest) -> None:
        self._files = files
        self._old = manifest["format"] == 1
        try:
            names = format1.run_names(manifest) if self._old else manifest["runs"]
            self._paths = {
                renamed.text(name): f"{_RAW}/{number:05}.json.gz" if self._old else _run_file(name)
                for number, name in enumerate(names)}
        except (KeyError, TypeError, ValueError, AttributeError):
            raise UsageError("the folder's manifest does not say which runs it has") from None

    def __getitem__(self, name: str) -> Output:
        try:
            output = Output(*json.loads(gzip.decompress(self._files.read(self._paths[name]))))
        except (OSError, EOFError, ValueError, TypeError, zlib.error):
            raise KeyError(name) from None
        return format1.upgrade(output) if self._old else output

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)

    def missing(self) -> list[str]:
        return [name for name in self._paths if name not in self]

    def to_run(self, names: Iterable[str]) -> list[str]:
        """Lists these runs, and returns those that are not done. One that was cut short may do
        better on another machine, or with another limit."""
        wanted = {name: _run_file(name) for name in names}
        self._paths |= wanted
        return [name for name in wanted if not (kept := self.get(name)) or kept.hung]

    def save(self, name: str, output: Output, captures: Mapping[str, bytes]) -> None:
        for capture, data in captures.items():
            self._files.write(f"{CAPTURES}/{file_name(name)}/{Path(capture).name}", data)
        text = json.dumps([output.status, output.stdout, output.stderr])
        self._files.write(self._paths[name], gzip.compress(text.encode(), 6, mtime=0))

    def detach(self) -> None:
        """Reads the runs into memory, so that nothing which happens to the folder changes them."""
        self._files = Memory({path: self._files.read(path) for path in self._paths.values()})
