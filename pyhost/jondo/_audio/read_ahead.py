"""Decoding in a thread of its own, while the core works on what came before."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from jondo._audio.source import Block


@contextmanager
def read_ahead(blocks: Iterator[Block], depth: int) -> Iterator[Iterator[Block]]:
    """The same blocks, up to `depth` of them read early. The thread has ended on leaving."""
    reader = ThreadPoolExecutor(1, thread_name_prefix="jondo-read")

    def read() -> Block | None:
        return next(blocks, None)

    def early() -> Iterator[Block]:
        coming = deque(reader.submit(read) for _ in range(depth))
        while (block := coming.popleft().result()) is not None:
            coming.append(reader.submit(read))
            yield block

    try:
        yield early()
    finally:
        reader.shutdown(cancel_futures=True)
