# SPDX-License-Identifier: GPL-2.0-only
"""Runs simulations on the local cores."""

import os
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Generator, Mapping

from . import worker
from .errors import UsageError
from .output import Output

Finished = Generator[tuple[int, Output], None, None]


def bin_folder() -> Path:
    return Path(os.environ["TCP_RFC5681_LAB_BIN"])


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def simulate(text: str) -> Output:
    program = os.environ["TCP_RFC5681_LAB_SCENARIO"]
    if not os.access(program, os.X_OK):
        raise UsageError(f"{program} is missing; build the target tcp-rfc5681-lab")
    return Output(*worker.execute([program], text))


def run_locally(inputs: Mapping[int, str], jobs: int) -> Finished:
    """Yields each run as it ends."""
    pool = ThreadPoolExecutor(jobs)
    try:
        futures = {pool.submit(simulate, text): index for index, text in inputs.items()}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)
