# SPDX-License-Identifier: GPL-2.0-only
"""Runs simulations on the local cores."""

import contextlib
import logging
import os
import tempfile
import threading
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Generator, Iterable, Iterator, Sequence

from ..errors import UsageError
from ..settings.files import Attachment, is_source
from ..storage.output import Output
from ..storage.store import file_name
from . import programs, script, worker

# Each run's name with its input; and with its output and its captures.
Inputs = Iterable[tuple[str, str | script.Job]]
Finished = Generator[tuple[str, Output, dict[str, bytes]], None, None]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Runner:
    simulator: str
    code: worker.Code
    libraries: list[str]
    jobs: int
    time_limit: float
    kept: Path | None = None  # where a user's program leaves its own output

    def folder_of(self, run: str) -> Path | None:
        return self.kept / file_name(run) if self.kept else None

    def run(self, inputs: Inputs) -> Finished:
        """Yields each run as it ends. Closing this ends those that are under way."""
        abandoned = threading.Event()
        waiting = iter(inputs)
        running: dict[Future[worker.Result], str] = {}
        own = threading.local()

        def execute(name: str, text: str | script.Job) -> worker.Result:
            if isinstance(text, script.Job):
                output = script.execute(text, self.libraries, self.time_limit, abandoned.is_set,
                                        self.folder_of(name))
                return output.status, output.stdout, output.stderr, {}
            if not hasattr(own, "server"):
                own.server = worker.Server(self.simulator, self.libraries)
                servers.callback(own.server.close)
            return own.server.execute(text, self.time_limit, abandoned.is_set)

        with contextlib.ExitStack() as servers, ThreadPoolExecutor(self.jobs) as pool:
            try:
                while True:
                    for name, text in islice(waiting, 2 * self.jobs - len(running)):
                        running[pool.submit(execute, name, text)] = name
                    if not running:
                        return
                    for future in wait(running, 1, FIRST_COMPLETED).done:
                        status, stdout, stderr, captures = future.result()
                        yield running.pop(future), Output(status, stdout, stderr), captures
            finally:
                abandoned.set()
                pool.shutdown(cancel_futures=True)


@contextlib.contextmanager
def start(load: Sequence[Attachment], jobs: int, time_limit: float) -> Iterator[Runner]:
    """Compiles the user's code, which lasts as long as the block."""
    simulator = programs.simulator()
    code = ({name: data for each in load for name, data in each.stored.items()},
            [each.path for each in load if is_source(each.name)],
            [each.path for each in load if not is_source(each.name)])
    with tempfile.TemporaryDirectory(prefix="tcp-rfc5681-") as folder:
        libraries, said = worker.prepare(simulator, code, Path(folder))
        for each in load:
            said = said.replace(f"{each.folder}/", "")
        if libraries is None:
            raise UsageError(f"--load: cannot compile {', '.join(each.name for each in load)}\n"
                             + said.rstrip())
        if said:
            logging.getLogger(__name__).warning(said.rstrip())
        yield Runner(simulator, code, libraries, jobs, time_limit)
