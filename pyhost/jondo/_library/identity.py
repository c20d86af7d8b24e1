"""Whether two files, or a file then and now, are the same."""

import hashlib
import os
import stat
from dataclasses import dataclass
from pathlib import Path

_PIECES, _PIECE = 5, 1 << 14  # bytes


@dataclass(frozen=True)
class Identity:
    """A recording, known without reading all of it: a resumed run must not read the archive."""

    path: Path
    content: str = ""  # a fingerprint: a digest of the size and a few pieces; empty if unreadable
    modified_ns: int = 0
    size: int = 0

    @classmethod
    def of(cls, path: Path) -> "Identity":
        try:
            path = Path(os.path.realpath(path.parent), path.name)
            status = path.stat()
            if not stat.S_ISREG(status.st_mode):
                return cls(path)
            digest = hashlib.sha256(str(status.st_size).encode())
            with path.open("rb") as file:
                for piece in range(_PIECES):
                    file.seek(status.st_size * piece // _PIECES)
                    digest.update(file.read(_PIECE))
        except (OSError, ValueError):
            return cls(path)
        return cls(path, digest.hexdigest(), status.st_mtime_ns, status.st_size)

    def is_same_recording(self, other: "Identity") -> bool:
        """At the same place, though it may have changed; or moved, and unchanged."""
        moved = (self.path.name, self.content) == (other.path.name, other.content)
        return self.path == other.path or (moved and bool(self.content))
