"""Each input on its way through a run, and the work that is sent off for it."""

from dataclasses import dataclass, field
from pathlib import Path

from jondo._batch.lyrics import Texts
from jondo._batch.request import Request
from jondo._library.identity import Identity
from jondo._library.outputs import Output
from jondo._library.pending import Pending
from jondo._library.summary import Summary
from jondo._library.walk import Input


@dataclass
class Item:
    input: Input
    file: Identity
    recording: Identity  # the file itself, or the one that a result or note file belongs to
    is_result: bool
    name: str = ""
    key: str | None = None  # of its document, where that is known before its job has run
    parts: dict[str, Path] = field(default_factory=dict)  # by format: what its job may make
    is_waiting: bool = False  # for its job to end
    summary: Summary = field(default_factory=dict)
    written: list[Path] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Job:
    """All its paths are absolute, since it may run on another machine."""

    folder: Path
    name: str
    key: str | None  # of the document; None for a recording that the folder has not met
    recording: Path  # where it is or was; for notes with no recording, their file
    can_hear: bool
    result: Path | None  # the input, where that is a result or a note file
    request: Request
    texts: Texts
    outputs: dict[str, Output]  # under its name
    pending: list[Pending]
    legacy: dict[str, dict[str, Output]]  # by name: outputs among which are an older release's
    parts: dict[str, Path]  # by format
    parent_part: Path  # the run's, which names the parts for the store
    build: str  # of the jondo that asks
