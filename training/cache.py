"""Each step of the recipe keeps its result under a digest of all that decides it."""

import hashlib
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import TypeVar

from jondo._base.atomic import replacing

T = TypeVar("T")


def digest(*causes: object) -> str:
    """Files, folders and modules count by their contents; all else by its `repr`."""
    found = hashlib.sha256()
    for cause in causes:
        if isinstance(cause, ModuleType):
            source = Path(str(cause.__file__))
            files = sorted(source.parent.glob("*.py")) if hasattr(cause, "__path__") else [source]
        elif isinstance(cause, Path):
            files = [cause] if cause.is_file() else sorted(filter(Path.is_file, cause.rglob("*")))
        else:
            files = []
            found.update(cause if isinstance(cause, bytes) else repr(cause).encode())
        for file in files:
            found.update(hashlib.sha256(file.read_bytes()).digest())
    return found.hexdigest()[:12]


@dataclass(frozen=True)
class Cache:
    folder: Path
    key: str = ""

    def after(self, *causes: object) -> "Cache":
        """For steps that also depend on these."""
        return Cache(self.folder, digest(self.key, *causes))

    def path(self, name: str, suffix: str) -> Path:
        return self.folder / f"{name}-{self.key}{suffix}"

    def get(self, name: str, make: Callable[[], T]) -> T:
        path = self.path(name, ".pkl")
        if not path.exists():
            print("making", name, flush=True)
            made = make()
            with replacing(path) as temporary:
                temporary.write_bytes(pickle.dumps(made))
        result: T = pickle.loads(path.read_bytes())
        return result
