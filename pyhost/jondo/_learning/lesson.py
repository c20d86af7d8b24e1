"""What `jondo.learn` reports."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

Outcome = Literal["better", "no better", "unchanged"]


@dataclass(frozen=True)
class Lesson:
    """What was learned, and how well. It can stand for the model's path, as in `model=lesson`."""

    path: Path  # of the model
    start: str  # the name of the model that it began from
    files: tuple[Path, ...]  # whose notes were used
    seconds: float  # of annotated singing, with the short rests in it
    notes: int
    aside_seconds: float  # the part that was kept aside, to score on
    aside_notes: int
    before: float  # note F on that part, on the pitch as sung
    after: float
    chance: float  # so few notes may give a difference of this size by luck
    outcome: Outcome  # "unchanged": the file holds the weights that it began from

    def __fspath__(self) -> str:
        return str(self.path)
