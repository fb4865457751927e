# SPDX-License-Identifier: GPL-2.0-only
"""Runs simulations on a Dask cluster. Inputs and outputs travel with the tasks."""

import contextlib
import fcntl
import importlib.util
import logging
import tempfile
import uuid
from concurrent.futures import CancelledError
from itertools import islice
from pathlib import Path
from typing import Any, Callable

from ..errors import LabError, UsageError
from ..storage.output import Output
from ..storage.store import Store
from . import programs, script, worker
from .runner import Finished, Inputs, Runner

_ATTEMPTS = 3
_LEAST_QUEUED = 64
_MOST_SENT_BYTES = 500 * 10**6
_PACKAGE = __name__.partition(".")[0]


def _dask() -> Any:
    try:
        return importlib.import_module("distributed")
    except ImportError:
        raise UsageError("--scheduler needs Dask (on Debian, python3-distributed)") from None


def connect(address: str) -> Any:
    try:
        client = _dask().Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"--scheduler: cannot use {address!r}: {error}. Accepted: the address of "
                         "a running Dask scheduler, such as tcp://localhost:8786") from None
    # Dask would answer a task that it cannot unpickle with a traceback, or not at all.
    found = {address: client.run_on_scheduler(importlib.util.find_spec, _PACKAGE),
             **client.run(importlib.util.find_spec, _PACKAGE)}
    if lacking := [machine for machine, spec in found.items() if not spec]:
        client.close()
        raise UsageError(f"--scheduler: Python at {', '.join(lacking[:5])} cannot import "
                         f"{_PACKAGE}. Install the lab for the scheduler and for each worker")
    if len(found) == 1:
        logging.getLogger(__name__).warning("%s has no workers yet; waiting for one", address)
    return client


def run_on(client: Any, local: Runner, inputs: Inputs) -> Finished:
    """Yields each run as it ends. The scheduler repeats the runs of a worker that is lost."""
    try:
        yield from _run_on(client, local, inputs)
    except (Exception, CancelledError) as error:  # Dask hands on whatever went wrong elsewhere.
        if client.status != "running" or isinstance(error, (CancelledError, OSError)):
            raise LabError(f"lost the Dask scheduler, or a connection to it: {error!r}") from None
        raise LabError(f"the Dask cluster failed: {error!r}") from None


def _run_on(client: Any, local: Runner, inputs: Inputs) -> Finished:
    job = uuid.uuid4().hex
    pending = _dask().as_completed(loop=client.loop)
    waiting = iter(inputs)
    attempts: dict[Any, tuple[str, str | script.Job, int]] = {}

    def submit(name: str, text: str | script.Job, attempt: int) -> None:
        future = client.submit(_execute, job, local.code, text, local.time_limit, bool(local.kept),
                               key=f"simulation-{uuid.uuid4().hex}")
        attempts[future.key] = name, text, attempt
        pending.add(future)

    def top_up() -> None:
        wanted = max(_LEAST_QUEUED, 4 * sum(client.nthreads().values()))
        for name, text in islice(waiting, max(0, wanted - len(attempts))):
            submit(name, text, 1)

    top_up()
    for future in pending:
        name, text, attempt = attempts.pop(future.key)
        status, stdout, stderr, captures = future.result()
        output = Output(status, stdout, stderr)
        if output.interrupted and attempt < _ATTEMPTS:
            submit(name, text, attempt + 1)
        else:
            if isinstance(text, script.Job) and (folder := local.folder_of(name)):
                while captures:
                    Store(folder).write(*captures.popitem())
            yield name, output, captures
            top_up()


def _execute(job: str, code: worker.Code, text: str | script.Job, limit: float,
             keep: bool) -> worker.Result:
    """Runs on a worker, with that machine's simulator."""
    simulator, here = programs.simulator(), _dask().get_worker()
    # The worker's own folder goes when the worker does. Its threads compile the code once.
    folder = Path(here.local_directory, f"tcp-rfc5681-{job}")
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        libraries, said = worker.prepare(simulator, code, folder)
    if libraries is None:
        return 127, "", f"{said}\na Dask worker could not compile the code of --load", {}
    key = here.get_current_task()

    def abandoned() -> bool:
        task = here.state.tasks.get(key)
        return task is None or task.state == "cancelled"

    if isinstance(text, script.Job):
        return _execute_script(text, libraries, limit, abandoned, keep)
    with contextlib.closing(worker.Server(simulator, libraries)) as server:
        return server.execute(text, limit, abandoned)


def _execute_script(job: script.Job, libraries: list[str], limit: float,
                    abandoned: Callable[[], bool], keep: bool) -> worker.Result:
    """The program's own output comes back in the place of captures, the smallest files first."""
    with tempfile.TemporaryDirectory(prefix="tcp-rfc5681-") as temporary:
        folder = Path(temporary, "kept")
        output = script.execute(job, libraries, limit, abandoned, folder if keep else None)
        files, room, records = {}, _MOST_SENT_BYTES, output.stdout
        for size, path in sorted((path.stat().st_size, path) for path in folder.rglob("*")
                                 if path.is_file()):
            if (room := room - size) >= 0:
                files[str(path.relative_to(folder))] = path.read_bytes()
            else:
                records += f"unsent\t{path.name}\t{_MOST_SENT_BYTES // 10**6}\n"
    return output.status, records, output.stderr, files
