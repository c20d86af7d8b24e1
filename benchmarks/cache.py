"""Outputs kept on disk under a digest of all that decides them, so that none is ever stale."""

import functools
import hashlib
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.peers import Found
from jondo._base.atomic import replacing


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@functools.cache
def digest_of_files(*paths: Path) -> str:
    return digest(*(hashlib.sha256(path.read_bytes()).hexdigest() for path in paths))


def cached(path: Path, compute: Callable[[], Found]) -> Found:
    if not path.exists():
        arrays = {name: array for name, array in vars(compute()).items() if array is not None}
        with replacing(path) as temporary, temporary.open("wb") as file:
            np.savez_compressed(file, **arrays)
    with np.load(path) as stored:
        return Found(**stored)
