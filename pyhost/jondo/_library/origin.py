"""Which of a person's files an output was made from. The record keeps it."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Final

from jondo._base.digest import digest_of

NOTES: Final = "notes"
PITCH: Final = "pitch"


@dataclass(frozen=True)
class Source:
    digest: str
    path: str = field(compare=False)

    @classmethod
    def of(cls, path: Path) -> "Source":
        digest = None
        with suppress(OSError):
            digest = digest_of(path)
        # What came through a pipe cannot be read again, so it is like nothing else.
        return cls(digest or os.urandom(16).hex(), os.path.realpath(path))

    def is_at(self, path: Path) -> bool:
        return self.path == os.path.realpath(path)

    def if_unchanged(self) -> list[Path]:
        return [Path(self.path)] if Source.of(Path(self.path)) == self else []


@dataclass
class Origin:
    """False for jondo's own work."""

    sources: dict[str, Source] = field(default_factory=dict)  # by part: NOTES, PITCH
    # The digests of the edited files that were there, used or overruled. Any other edit is later.
    settled: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.sources)

    def __str__(self) -> str:
        return " and ".join(sorted({Path(it.path).name for it in self.sources.values()}))

    def to_json(self) -> dict[str, Any]:
        sources = {part: vars(source) for part, source in self.sources.items()}
        return {"sources": sources, "settled": self.settled} if self else {}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Origin":
        sources = {
            part: Source(it["digest"], it["path"]) for part, it in stored.get("sources", {}).items()
        }
        return cls(sources, stored.get("settled", []))
