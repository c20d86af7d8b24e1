"""The SHA-256 of a file, by which a recording is known. web/formats/digest.ts gives the same."""

import hashlib
import stat
from functools import lru_cache
from pathlib import Path


def digest_of(path: Path) -> str | None:
    """None where there is no ordinary file. Raises OSError if it cannot be read."""
    if not path.is_file():
        return None
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while piece := file.read(1 << 20):
            digest.update(piece)
    return digest.hexdigest()


@lru_cache(64)
def _cached(path: Path, _state: tuple[int, ...]) -> str | None:
    return digest_of(path)


def recording_digest(path: Path) -> str | None:
    """None if it cannot be read. Cached, since one page opens its recording several times."""
    try:
        it = path.stat()
        state = it.st_ino, it.st_size, it.st_mtime_ns, it.st_ctime_ns
        return _cached(path.absolute(), state) if stat.S_ISREG(it.st_mode) else None
    except (OSError, ValueError):
        return None
