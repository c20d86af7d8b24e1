"""Worker processes that die one at a time.

The standard pool fails every task when one worker dies, cannot stop a task that has begun, and
runs the caller's script again in each worker unless that has a `__main__` guard. loky has the first
of these faults, and pebble the last.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

_START = "import sys; sys.path[:] = sys.argv[1:]; from jondo._batch.pool import serve; serve()"


class DeadWorkerError(Exception):
    pass


class _Worker:
    def __init__(self) -> None:
        # Outside the terminal's process group: Ctrl-C reaches the parent alone, which ends them.
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def call(self, task: Callable[[], T]) -> T:
        assert self.process.stdin and self.process.stdout
        request = pickle.dumps(task)
        try:
            self.process.stdin.write(request)
            self.process.stdin.flush()
            value: T
            value, error = pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            status = self.process.returncode
            how = f"of signal {-status}" if status < 0 else f"with status {status}"
            raise DeadWorkerError(f"the worker that had it died {how}") from None
        if error is not None:
            raise error
        return value

    def close(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:  # closes the pipes, and waits
            pass


class WorkerPool(ThreadPoolExecutor):
    """Each thread keeps a process, and starts another if that dies. Leaving ends them at once."""

    def __init__(self, processes: int) -> None:
        super().__init__(processes, thread_name_prefix="jondo-worker")
        self._workers: dict[int, _Worker] = {}  # by thread
        self._starting = threading.Lock()
        self._ended = False

    def _call(self, task: Callable[[], T]) -> T:
        with self._starting:
            if self._ended:
                raise DeadWorkerError("the run has ended")
            worker = self._workers.get(threading.get_ident())
            if worker is not None and worker.process.poll() is not None:
                worker.close()
                worker = None
            worker = self._workers[threading.get_ident()] = worker or _Worker()
        return worker.call(task)

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return super().submit(self._call, partial(fn, *args, **kwargs))

    def __exit__(self, *_: object) -> None:
        with self._starting:
            self._ended = True
        for worker in self._workers.values():
            worker.process.kill()
        self.shutdown(cancel_futures=True)
        for worker in self._workers.values():
            worker.close()


def serve() -> None:
    """A worker's life. It ends when its input does, so it never outlives its parent."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not get among the replies.
    # On Windows, loading numpy or scipy looks at standard input, and hangs while a thread reads it.
    requests = os.fdopen(os.dup(0), "rb")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    tasks: queue.SimpleQueue[Callable[[], object]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                tasks.put(pickle.load(requests))
        finally:
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        task = tasks.get()
        try:
            reply = pickle.dumps((task(), None))
        except Exception as error:
            reply = pickle.dumps((None, error))
        try:
            replies.write(reply)
            replies.flush()
        except OSError:
            os._exit(1)
