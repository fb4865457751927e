# SPDX-License-Identifier: GPL-2.0-only
"""Runs a user's own program once, with the lab's library preloaded.

utils/lab/script/ is that library. It reads "input" and writes "output" and "outside" in a temporary
folder, and keeps the program's writes inside that folder's "mirror".
"""

import contextlib
import hashlib
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Callable, Iterator, Mapping

from ..errors import LabError, UsageError
from ..storage.output import Output
from . import programs

# The statuses of an Output. The program's own is in its record "exit".
_FAILED, _REFUSED, _CUT_SHORT = 1, 2, 3
_SHELL_FAILURES = 126
_READ_BYTES = 16384
# Packages keep these alike, and ns-3's version is checked apart.
_SYSTEM = ("/usr/lib", "/lib")
_CAUSE = re.compile(r"(?i)error|invalid|cannot|can't|could not|abort|fail|not found|no such|what\(")


@dataclass(frozen=True)
class Job:
    words: tuple[str, ...]
    folder: str  # from which relative paths start
    text: str  # the library's input
    # The SHA-256 of the program's files by name, as they were when the experiment began.
    parts: Mapping[str, str] = field(default_factory=dict)


@lru_cache(None)
def _digest(path: Path, _: tuple[int, ...]) -> str:
    found = hashlib.sha256()
    with open(path, "rb") as file:
        while piece := file.read(2**20):
            found.update(piece)
    return found.hexdigest()


def digest(path: Path) -> str:
    """Reads a file again only when it has changed."""
    status = path.stat()
    return _digest(path, (status.st_ino, status.st_size, status.st_ctime_ns))


def locate(program: str, folder: Path) -> Path | None:
    found = shutil.which(os.path.join(folder, program) if "/" in program else program)
    return Path(found) if found else None


def execute(job: Job, libraries: list[str], limit: float, abandoned: Callable[[], bool],
            keep: Path | None) -> Output:
    """What the program printed and wrote goes to the folder `keep`."""
    # Another machine may have the program on its PATH, and not in the same folder.
    folder = Path(job.folder) if os.path.isdir(job.folder) else Path.cwd()
    name, *arguments = job.words
    program = locate(name, folder) or locate(name := Path(name).name, folder)
    if not program:
        return Output(_REFUSED, "", f"{job.words[0]} is not in {job.folder} or on the PATH of the "
                                    "machine that was to run it")
    with tempfile.TemporaryDirectory(prefix="tcp-rfc5681-") as temporary:
        scratch = Path(temporary).resolve()
        (scratch / "input").write_bytes(os.fsencode(
            job.text + "".join(f"load\tpath={each}\n" for each in libraries)))
        start = _mirror(folder, scratch / "mirror")
        status = _run([name, *arguments], start, scratch, limit, abandoned)
        output = _judge(job, program, status, scratch, libraries, limit)
        if keep and not abandoned():
            _keep(scratch, start, keep)
    return output


def _mirror(folder: Path, mirror: Path) -> Path:
    """Makes a folder that stands for this one, and one for each of its parents."""
    for real in [*reversed(folder.parents), folder]:
        copy = mirror / real.relative_to("/")
        copy.unlink(missing_ok=True)
        copy.mkdir()
        with contextlib.suppress(PermissionError):
            for name in os.listdir(real):
                os.symlink(os.path.join(real, name), os.path.join(copy, name))
    return copy


def _run(words: list[str], start: Path, scratch: Path, limit: float,
         abandoned: Callable[[], bool]) -> int | None:
    """The exit status, or None at the time limit."""
    library = programs.preloaded()
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE")}
    environment |= {"PWD": str(start), "TCP_RFC5681_LAB_SCRIPT": str(scratch)}
    # A space would end an entry of LD_PRELOAD, so the folder is named apart.
    for name, entry in ("LD_PRELOAD", library.name), ("LD_LIBRARY_PATH", str(library.parent)):
        environment[name] = ":".join(filter(None, (environment.get(name), entry)))
    with open(scratch / "stdout.txt", "wb") as out, open(scratch / "stderr.txt", "wb") as err:
        try:
            process = subprocess.Popen(words, cwd=start, env=environment, stdin=subprocess.DEVNULL,
                                       stdout=out, stderr=err, start_new_session=True)
        except OSError as error:
            raise UsageError(f"cannot run {words[0]}: {error.strerror}") from None
    try:
        # Counting ticks leaves out any time for which the lab was suspended.
        spent = 0.0
        while spent < limit and not abandoned():
            before = time.monotonic()
            with contextlib.suppress(subprocess.TimeoutExpired):
                return process.wait(0.1)
            spent += min(time.monotonic() - before, 1)
        return None if spent >= limit else -signal.SIGKILL
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _lines(path: Path) -> list[str]:
    return path.read_text("utf-8", "replace").splitlines() if path.exists() else []


def _ends(path: Path) -> list[str]:
    """The lines at the start and the end of what may be a very long file."""
    with open(path, "rb") as file:
        head = file.read(_READ_BYTES)
        file.seek(max(len(head), path.stat().st_size - _READ_BYTES))
        text = (head + file.read()).decode(errors="replace")
    return [line.strip() for line in text.splitlines() if line.strip()]


def _judge(job: Job, program: Path, status: int | None, scratch: Path, libraries: list[str],
           limit: float) -> Output:
    lines, said = _lines(scratch / "output"), _ends(scratch / "stderr.txt")
    raw = Output(0, "\n".join(lines), "")
    loaded = {os.path.realpath(each) for each in libraries}
    own = [program, *(Path(path) for path, *_ in raw.records("part")
                      if not path.startswith(_SYSTEM) and path not in loaded
                      and not re.match("lib.*tcp-rfc5681", Path(path).name))]
    parts = {path.resolve().name: digest(path) if path.exists() else "" for path in own}
    text = "".join(f"{line}\n" for line in (
        *(line for line in lines if not line.startswith("part\t")), f"exit\t{status}",
        *(f"part\t{name}\t{found}" for name, found in sorted(parts.items())),
        *(f"outside\t{path}" for path in sorted(set(_lines(scratch / "outside"))))))
    if changed := [name for name, found in parts.items() if job.parts.get(name, found) != found]:
        return Output(_REFUSED, text, f"{changed[0]} is not the file with which the experiment "
                      "began. It was built again, or a worker has another build")
    if status is None:
        return Output(_CUT_SHORT, text, f"it reached the --time-limit of {limit:g} s")
    if raw.records("stage")[-1:] == [["request"]] and said:
        return Output(_REFUSED, text, said[-1] if status == _REFUSED else _cause(said))
    ends = raw.records("end")
    ended = bool(ends) and len(ends) == len(raw.records("simulation"))
    # Some scripts end with a status that says what they think of their result.
    if ended and (status == 0 or 0 < status < _SHELL_FAILURES and ["0"] not in ends):
        return Output(0, text, "\n".join(line for line in said
                                         if line.startswith("tcp-rfc5681: warning: ")))
    if status == 0:
        return Output(_FAILED, text, "it ended with _exit(), before the lab could measure" if lines
                      else "it ran no simulation with an Internet stack")
    cause = _cause(said or _ends(scratch / "stdout.txt")[-1:])
    return Output(status, text, cause) if status < 0 else Output(
        _FAILED, text, f"exit status {status}: {cause}".rstrip(": "))


def _cause(said: list[str]) -> str:
    """The line that best says why a program failed."""
    fatal = [line for line in said if re.search(r'msg="|cond="|what\(\)|^Invalid ', line)]
    likely = [line for line in said if _CAUSE.search(line)]
    line = "".join((fatal or likely or said)[-1:])[:1000]
    return Output(_FAILED, "", line).error if line else ""


def _written(scratch: Path, start: Path) -> Iterator[tuple[Path, Path]]:
    for name in "stdout.txt", "stderr.txt":
        yield scratch / name, Path(name)
    for folder, _, names in os.walk(scratch / "mirror"):
        for path in (Path(folder, name) for name in names):
            if not path.is_symlink() and path.is_file():
                parts = Path(os.path.relpath(path, start)).parts
                yield path, Path("files", *("parent" if part == ".." else part for part in parts))


def _keep(scratch: Path, start: Path, keep: Path) -> None:
    try:
        shutil.rmtree(keep, ignore_errors=True)
        for path, name in list(_written(scratch, start)):
            (keep / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(path, keep / name)
    except OSError as error:
        raise LabError(f"cannot write {keep}: {error.strerror}") from None


def other_ns3(program: Path) -> str:
    """Says so if the program is not linked with the same ns-3 as the lab's library."""
    theirs, ours = (
        {os.path.realpath(path) for path in re.findall(
            r"=> (.*/libns3[^/]*-core[^/]*) \(", subprocess.run(
                ["ldd", file], capture_output=True, text=True, errors="replace").stdout)}
        for file in (program, programs.preloaded()))
    return "" if theirs == ours else (
        f"The lab needs a program that uses its own shared ns-3, {''.join(ours)}. "
        + (f"This one uses {''.join(theirs)}" if theirs else "This one has no shared ns-3 itself"))
