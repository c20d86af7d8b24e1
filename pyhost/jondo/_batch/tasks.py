"""A task for each file, on any executor, such that a failure costs only that file."""

import queue
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from functools import partial
from typing import Any, TypeVar

from jondo._audio import warn_caller
from jondo._base.errors import JondoError, OptionError
from jondo._batch.pool import DeadWorkerError, WorkerPool

T = TypeVar("T")
Task = tuple[Any, ...]  # a function's arguments; the first is the file


def share_out(cores: int, files: int) -> tuple[int, int]:
    """Processes, and threads in each. Whole files share out best, so threads take what is over."""
    processes = max(min(cores, files), 1)
    return processes, -(-cores // processes)


def explained(file: object, error: BaseException) -> JondoError:
    if isinstance(error, JondoError):
        return error
    cause = str(error).partition("\n")[0]
    if not isinstance(error, DeadWorkerError):
        cause = f"failed with {type(error).__name__}: {cause}".removesuffix(": ")
    failure = JondoError(f"{file}: {cause}")
    failure.__cause__ = error
    return failure


def _on_executor(
    function: Callable[..., T], tasks: dict[int, Task], executor: Executor, cancel: bool
) -> Generator[tuple[int, T | JondoError], None, None]:
    """Removes from `tasks` each that it yields. What is left is what a broken executor dropped."""
    futures: dict[int, Future[T]] = {}
    finished: queue.SimpleQueue[int] = queue.SimpleQueue()
    try:
        for index, task in tasks.items():
            try:
                futures[index] = executor.submit(function, *task)
            except BrokenExecutor:
                break
            except RuntimeError as error:
                raise OptionError(f"the executor takes no work: {error}") from error
            futures[index].add_done_callback(partial(lambda i, _: finished.put(i), index))
        while futures:
            try:
                index = finished.get(timeout=0.2)  # On Windows, Ctrl-C does not end a wait.
            except queue.Empty:
                continue
            future = futures.pop(index)
            if future.cancelled():
                yield index, JondoError(f"{tasks.pop(index)[0]}: its task was cancelled")
            elif (failure := future.exception()) is None:
                del tasks[index]
                yield index, future.result()
            elif not isinstance(failure, BrokenExecutor):
                yield index, explained(tasks.pop(index)[0], failure)
    finally:
        for future in futures.values() if cancel else ():
            future.cancel()


def completed(
    function: Callable[..., T],
    tasks: Sequence[Task],
    executor: Executor | None,
    processes: int,
    cancel: bool = True,
) -> Generator[tuple[int, T | JondoError], None, None]:
    """Each task's index and outcome, as they finish. Closing this stops the work.

    A caller that is about to close `executor` need not `cancel`, which takes Dask a round trip
    for each task.
    """
    left = dict(enumerate(tasks))
    if executor is not None:
        yield from _on_executor(function, left, executor, cancel)
        if left:  # One death breaks a ProcessPoolExecutor for good, and it cannot say whose it was.
            warn_caller(f"the executor broke: {len(left)} file(s) go to jondo's own workers")
    if left:
        with WorkerPool(processes) as pool:
            yield from _on_executor(function, left, pool, cancel=False)
