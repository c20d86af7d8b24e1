"""What a run is asked for, and each input on its way through it."""

import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from jondo._base.errors import JondoError
from jondo._batch.corrections import Correction, parts_of
from jondo._formats import load
from jondo._library.identity import Identity
from jondo._library.record import Summary
from jondo._library.walk import Input
from jondo._transcription.arguments import Analysis, check_analysis


def analysis_of(options: dict[str, Any]) -> Analysis:
    rest = {name: value for name, value in options.items() if name not in ("f0", "melody")}
    return check_analysis(options.get("f0"), options.get("melody"), rest)


@dataclass(frozen=True)
class Request:
    """What the user asked for."""

    formats: list[str]
    switches: dict[str, Any]
    options: dict[str, Any]  # the keywords of `transcribe` that were given
    analysis: Analysis  # the same, checked
    force: bool


@dataclass
class Item:
    input: Input
    file: Identity
    recording: Identity  # the file itself, or the one that a result or note file belongs to
    is_result: bool
    given: tuple[str, ...] = ()  # the parts of a result or note file that are a person's
    lacks_sound: bool = False  # a result that names no recording
    name: str = ""
    correction: Correction = field(default_factory=Correction)
    parts: dict[str, Path] = field(default_factory=dict)  # by format: what is to be made
    is_waiting: bool = False  # for its job to end
    summary: Summary = field(default_factory=dict)
    written: list[Path] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, it: Input) -> "Item":
        file = Identity.of(it.path)
        item = cls(it, file, file, it.is_result)
        if item.is_result:
            # Its job will say what is wrong.
            with suppress(JondoError), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                result = load(it.path)
                item.given = parts_of(result) if result.corrected else ()
                item.lacks_sound = result.source is None
                item.recording = Identity.of(result.source or it.path)
        return item
