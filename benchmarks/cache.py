"""Outputs kept on disk under a digest of all that decides them, so that none is ever stale."""

import functools
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.peers import Found
from jondo._base.atomic import replacing
from training.cache import digest


@functools.cache
def digest_of_files(*paths: Path) -> str:
    return digest(*paths)


def cached(path: Path, compute: Callable[[], Found]) -> Found:
    if not path.exists():
        arrays = {name: array for name, array in vars(compute()).items() if array is not None}
        with replacing(path) as temporary, temporary.open("wb") as file:
            np.savez_compressed(file, **arrays)
    with np.load(path) as stored:
        return Found(**stored)
