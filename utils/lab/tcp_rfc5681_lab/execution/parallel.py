# SPDX-License-Identifier: GPL-2.0-only
"""Spreads Python's own work, such as drawing, over the cores."""

import multiprocessing
import signal
from multiprocessing.connection import Connection
from typing import Any, Callable, Sequence, TypeVar

from ..errors import LabError

T = TypeVar("T")


def each(tasks: Sequence[Callable[[], T]], jobs: int) -> list[T]:
    """What each task returns. This process takes tasks in their order, and so do forks of it.

    A fork has the loaded libraries and the results already, so only what it returns is pickled. It
    waits for nothing, so unlike a pool's worker it cannot outlive its tasks.
    """
    if min(jobs, len(tasks)) < 2:
        return [task() for task in tasks]
    context = multiprocessing.get_context("fork")
    taken: Any = context.Value("i", 0)

    def work() -> dict[int, T]:
        done: dict[int, T] = {}
        while True:
            with taken.get_lock():
                number, taken.value = taken.value, taken.value + 1
            if number >= len(tasks):
                return done
            done[number] = tasks[number]()

    def help_out(reader: Connection, writer: Connection) -> None:
        reader.close()
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            if signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, signal.SIG_DFL)
        try:
            writer.send(work())
        except (LabError, OSError) as error:
            writer.send(error)

    forks = []
    try:
        for _ in range(min(jobs, len(tasks)) - 1):
            reader, writer = context.Pipe(duplex=False)
            fork = context.Process(target=help_out, args=(reader, writer))
            fork.start()
            forks.append((fork, reader))
            writer.close()
        results = work()
        for _, reader in forks:
            try:
                answer = reader.recv()
            except EOFError:
                raise LabError("a process that was drawing ended early. Try --jobs 1") from None
            if isinstance(answer, Exception):
                raise answer
            results |= answer
    finally:
        for fork, _ in forks:
            fork.kill()
            fork.join()
    return [results[number] for number in range(len(tasks))]
