"""Work on every core, with a result that does not depend on how many there are."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from jondo._transcription.arguments import cores

T = TypeVar("T")
R = TypeVar("R")


def each(make: Callable[[T], R], items: Iterable[T]) -> list[R]:
    with ThreadPoolExecutor(cores()) as pool:
        return list(pool.map(make, items))


def each_seeded(
    make: Callable[[np.random.Generator, T], R], items: list[T], rng: np.random.Generator
) -> list[R]:
    """Each item draws from random numbers of its own."""
    return each(lambda pair: make(*pair), zip(rng.spawn(len(items)), items, strict=True))
