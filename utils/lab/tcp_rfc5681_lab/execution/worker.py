# SPDX-License-Identifier: GPL-2.0-only
"""Compiles a user's code and runs simulations."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import threading
import time
from pathlib import Path
from typing import IO, Callable

# The exit status, standard output, standard error, and the packet captures by name.
Result = tuple[int, str, str, dict[str, bytes]]
# The files by their path, the sources among them, and the shared libraries.
Code = tuple[dict[str, bytes], list[str], list[str]]

# ns-3 reads these, and they would change results behind the manifest's back.
_UNSET = ("NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE", "NS_LOG")
_KEPT_BYTES = 8192
_LIBRARY = "loaded.so"


def _write(path: Path, data: bytes) -> None:
    """Python names no file when the disk is full."""
    try:
        path.write_bytes(data)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None


def _compiler(simulator: str) -> list[str]:
    """The command that compiles as this machine's simulator was compiled."""
    home = Path(simulator).parent
    program, *words = dict.fromkeys(filter(None, (home / "compiler.txt").read_text().splitlines()))
    command = [program if shutil.which(program) else "c++",
               *(word for word in words if not word.startswith("-I"))]
    # The system's folder comes last, since it may hold another release of ns-3.
    system = Path("/usr/include")
    for folder in sorted(((home / word[2:]).resolve() for word in words if word.startswith("-I")),
                         key=lambda each: each == system):
        # A file from ns-3's own tree includes its neighbours without the "ns3/".
        command += ["-I", str(folder)] * (folder != system) + ["-idirafter", str(folder / "ns3")]
    return command


def prepare(simulator: str, code: Code, folder: Path) -> tuple[list[str] | None, str]:
    """The libraries to load, or None if the code does not compile; and what the compiler said."""
    files, sources, libraries = code
    loaded = [str(folder / name) for name in libraries + [_LIBRARY] * bool(sources)]
    if (folder / "ready").exists():
        return loaded, ""
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        _write(folder / name, data)
    said = ""
    if sources:
        command = _compiler(simulator)
        if not shutil.which(command[0]):
            return None, "--load needs a C++ compiler (on Debian, g++)\n"
        done = subprocess.run([*command, "-x", "c++", *sources, "-o", _LIBRARY], cwd=folder,
                              check=False, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, encoding="utf-8", errors="replace")
        said = done.stdout
        if done.returncode != 0:
            return None, said
    (folder / "ready").touch()
    return loaded, said


def _keep_all(stream: IO[bytes], kept: list[bytes]) -> None:
    kept.append(stream.read())


def _keep_ends(stream: IO[bytes], kept: list[bytes]) -> None:
    """An algorithm may print without end, so only the start and the end of it are kept."""
    head, tail = stream.read(_KEPT_BYTES), b""
    while piece := stream.read(_KEPT_BYTES):
        tail = (tail + piece)[-_KEPT_BYTES:]
    kept.append(head + tail if len(tail) < _KEPT_BYTES else head + b"\n" + tail)


class Server:
    """A simulator that forks for each run, one at a time. scenario/server.h has the protocol."""

    def __init__(self, simulator: str, libraries: list[str]) -> None:
        environment = {name: value for name, value in os.environ.items() if name not in _UNSET}
        self._socket, theirs = socket.socketpair()
        self._answers = self._socket.makefile("rb")
        with theirs:
            self._process = subprocess.Popen(
                [simulator, "--serve", *libraries], stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=environment)

    def close(self) -> None:
        self._answers.close()
        self._socket.close()
        self._process.communicate()

    def execute(self, text: str, limit: float, abandoned: Callable[[], bool]) -> Result:
        """Ends the simulation after `limit` seconds, or as soon as `abandoned` says so."""
        stdout: list[bytes] = []
        stderr: list[bytes] = []
        with contextlib.ExitStack() as stack:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="tcp-rfc5681-"))
            source = Path(folder, "input")
            _write(source, text.encode(errors="replace"))
            pipes = os.pipe(), os.pipe()
            out, err = (stack.enter_context(open(reading, "rb")) for reading, _ in pipes)
            run = self._ask(folder, [os.open(source, os.O_RDONLY), *(end for _, end in pipes)])
            readers = [threading.Thread(target=_keep_all, args=(out, stdout)),
                       threading.Thread(target=_keep_ends, args=(err, stderr))]
            for reader in readers:
                reader.start()
            # Counting ticks leaves out any time for which the lab was suspended.
            spent = 0.0
            while readers[0].is_alive() and spent < limit and not abandoned():
                before = time.monotonic()
                readers[0].join(0.1)
                spent += min(time.monotonic() - before, 1)
            if (cut_short := readers[0].is_alive()) and run:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(run, signal.SIGKILL)
            for reader in readers:
                reader.join()
            if (waited := self._answer()) is None:
                said = self._process.stderr.read() if self._process.stderr else b""
                return self._process.wait(), "", said.decode(errors="replace"), {}
            status, remarks = os.waitstatus_to_exitcode(waited), stderr[0].decode(errors="replace")
            if cut_short and spent >= limit:
                status, remarks = 3, f"{remarks}\nit reached the --time-limit of {limit:g} s\n"
            captures = {each.name: each.read_bytes()
                        for each in sorted(Path(folder).glob("*.pcap"))}
        return status, stdout[0].decode(errors="replace"), remarks, captures

    def _ask(self, folder: str, files: list[int]) -> int | None:
        """Hands the files over, and returns the run's process id."""
        with contextlib.suppress(ConnectionError):
            socket.send_fds(self._socket, [os.fsencode(folder)], files)
        for file in files:
            os.close(file)
        return self._answer()

    def _answer(self) -> int | None:
        """None if the server has ended."""
        try:
            return int(self._answers.readline())
        except (ConnectionError, ValueError):
            return None
