"""SHA-256 digests. A recording is known by its file's, which web/formats/digest.ts gives too."""

import dataclasses
import hashlib
import json
import stat
from functools import lru_cache
from pathlib import Path

import numpy as np

from jondo._base.system import changed_ns


def digest_of(path: Path) -> str | None:
    """None where there is no ordinary file. Raises OSError if it cannot be read."""
    if not path.is_file():
        return None
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while piece := file.read(1 << 20):
            digest.update(piece)
    return digest.hexdigest()


@lru_cache(4096)
def _cached(path: Path, _state: tuple[int, ...]) -> str | None:
    return digest_of(path)


def recording_digest(path: Path) -> str | None:
    """None if it cannot be read. Cached, since one page opens its recording several times."""
    try:
        it = path.stat()
        state = it.st_ino, it.st_size, it.st_mtime_ns, changed_ns(path, it)
        return _cached(path.absolute(), state) if stat.S_ISREG(it.st_mode) else None
    except (OSError, ValueError):
        return None


def _plain(value: object) -> object:
    if dataclasses.is_dataclass(value):
        return vars(value)
    if isinstance(value, bytes | np.ndarray):
        return hashlib.sha256(value if isinstance(value, bytes) else value.tobytes()).hexdigest()
    return str(value)


def data_digest(*parts: object) -> str:
    """Of plain data, bytes, arrays and dataclasses."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=_plain).encode()).hexdigest()
