# SPDX-License-Identifier: GPL-2.0-only
"""Runs simulations on a Dask cluster. Inputs and outputs travel with the tasks."""

import importlib
import sys
import uuid
from itertools import islice
from pathlib import Path
from typing import Any

from ..errors import LabError, UsageError
from ..storage.output import Output
from . import worker
from .runner import Finished, Inputs, Runner, bin_folder

_ATTEMPTS = 3
_LEAST_QUEUED = 64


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
    if not client.nthreads():
        print(f"{address} has no workers yet; waiting for one", file=sys.stderr)
    return client


def run_on(client: Any, local: Runner, inputs: Inputs) -> Finished:
    """Yields each run as it ends. The scheduler repeats the runs of a worker that is lost."""
    source = Path(worker.__file__).read_text(encoding="utf-8")
    launcher, job = str(bin_folder() / "tcp-rfc5681-lab"), uuid.uuid4().hex
    pending = _dask().as_completed(loop=client.loop)
    waiting = iter(inputs)
    attempts: dict[Any, tuple[str, str, int]] = {}

    def submit(name: str, text: str, attempt: int) -> None:
        # Dask pickles a function by its module's name, which neither the scheduler nor a worker
        # can import. A built-in function with a string travels through every release of Dask.
        arguments = launcher, job, local.code, text, local.time_limit
        call = (f"(lambda module: exec({source!r}, module) "
                f"or module['execute_remotely']{arguments!r})({{}})")
        future = client.submit(eval, call, key=f"simulation-{uuid.uuid4().hex}")
        attempts[future.key] = name, text, attempt
        pending.add(future)

    def top_up() -> None:
        wanted = max(_LEAST_QUEUED, 4 * sum(client.nthreads().values()))
        for name, text in islice(waiting, max(0, wanted - len(attempts))):
            submit(name, text, 1)

    top_up()
    for future in pending:
        name, text, attempt = attempts.pop(future.key)
        try:
            status, stdout, stderr, captures = future.result()
        except Exception as error:  # Dask hands on whatever went wrong on the other machine.
            raise LabError(f"the Dask cluster failed: {error!r}") from None
        output = Output(status, stdout, stderr)
        if output.interrupted and attempt < _ATTEMPTS:
            submit(name, text, attempt + 1)
        else:
            top_up()
            yield name, output, captures
