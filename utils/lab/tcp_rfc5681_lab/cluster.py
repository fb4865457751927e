# SPDX-License-Identifier: GPL-2.0-only
"""Runs simulations on a Dask cluster. Inputs and outputs travel as text, and no file is shared."""

import importlib
import sys
from typing import Any, Mapping

from . import worker
from .errors import LabError, UsageError
from .output import Output
from .runner import Finished, bin_folder

_ATTEMPTS = 3


def _load(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise UsageError("--scheduler needs Dask (on Debian, python3-distributed)") from None


def connect(address: str) -> Any:
    _load("cloudpickle").register_pickle_by_value(worker)
    try:
        client = _load("distributed").Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"--scheduler: cannot use {address!r}: {error}. Accepted: the address of "
                         "a running Dask scheduler, such as tcp://localhost:8786") from None
    if not client.scheduler_info()["workers"]:
        print(f"{address} has no workers yet; waiting for one", file=sys.stderr)
    return client


def run_on(client: Any, inputs: Mapping[int, str]) -> Finished:
    """Yields each run as it ends. The scheduler repeats the runs of a worker that is lost."""
    launcher = str(bin_folder() / "tcp-rfc5681-lab")
    pending = _load("distributed").as_completed(loop=client.loop)
    attempts = {}

    def submit(index: int, attempt: int) -> None:
        future = client.submit(worker.execute_remotely, launcher, inputs[index], pure=False)
        attempts[future.key] = index, attempt
        pending.add(future)

    for index in inputs:
        submit(index, 1)
    for future in pending:
        index, attempt = attempts.pop(future.key)
        try:
            output = Output(*future.result())
        except Exception as error:  # Dask hands on whatever went wrong on the other machine.
            raise LabError(f"the Dask cluster failed: {error!r}") from None
        if output.interrupted and attempt < _ATTEMPTS:
            submit(index, attempt + 1)
        else:
            yield index, output
