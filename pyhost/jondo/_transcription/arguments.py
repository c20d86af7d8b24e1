"""The arguments that `transcribe`, `transcribe_many` and the command share, checked."""

from __future__ import annotations

import numbers
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import jondo._core as _core
from jondo._base.errors import FormatError, OptionError
from jondo._base.options import PARAMETERS, to_keywords, to_parameters
from jondo._base.times import to_seconds
from jondo._document.form import Layers
from jondo._document.result import Pitch, Result
from jondo._transcription.models import Model, find_model

if TYPE_CHECKING:
    from jondo._formats.given_notes import GivenNotes
    from jondo._formats.lyrics import Lyrics

PitchInput = str | os.PathLike[str] | Pitch | tuple[ArrayLike, ArrayLike]
Progress = Callable[[float], None]
Curve = NDArray[np.float32]

PART = ("start", "end", "stream")  # the options that say which part of a file is transcribed


@dataclass(frozen=True, eq=False)
class GivenPitch:
    name: str  # for messages
    is_file: bool
    hz: Curve  # on the core's frames
    marks_rests: bool  # it has unvoiced frames, so its length is that of its recording


@dataclass(frozen=True)
class Analysis:
    """The checked arguments of `transcribe` that decide its result."""

    parameters: dict[str, float]
    f0: GivenPitch | None = None
    melody: str | None = None
    notes: GivenNotes | None = None
    model: Model | None = None  # None for the paper's method
    start: float | None = None
    end: float | None = None
    stream: int | None = None
    lyrics: Lyrics | None = None
    verse: int | None = None
    form: Layers | None = None  # whose pins and names the lyrics keep, if not that of `notes`

    @property
    def pitch(self) -> Curve | None:
        return None if self.f0 is None else self.f0.hz


def check_analysis(
    f0: PitchInput | None, melody: object, options: Mapping[str, object]
) -> Analysis:
    """`options` holds the other keywords of `transcribe`, `notes` and `model` among them."""
    asked: dict[str, Any] = dict(options)
    notes, model = asked.pop("notes", None), asked.pop("model", None)
    track, lyrics = asked.pop("track", None), asked.pop("lyrics", None)
    verse = check_verse(asked)
    asked.pop("verse", None)
    if lyrics is not None:
        from jondo._formats.lyrics import check_lyrics

        lyrics = check_lyrics(lyrics)
    if melody is not None and (not isinstance(melody, str) or melody != "essentia"):
        raise OptionError(f"melody must be 'essentia' or None, not {melody!r:.60}")
    if f0 is not None and melody is not None:
        raise OptionError("f0 and melody both say where the pitch comes from: give one of them")
    parameters = _parameters(asked)
    pitch = None if f0 is None else _given_pitch(f0)
    if notes is not None:
        from jondo._formats.given_notes import check_notes

        notes = check_notes(notes, parameters["tuning"], track)
        if saved := notes.annotation.result:
            asked = _options_of(saved, notes.name) | {
                k: v for k, v in asked.items() if v is not None
            }
            parameters = _parameters(asked)
            if pitch is None and melody is None and "pitch" in saved.given:
                pitch = GivenPitch(notes.name, notes.is_file, saved.pitch.hz, marks_rests=False)
    start, end = check_excerpt(asked.get("start"), asked.get("end"))
    stream = check_count("stream", asked.get("stream"))
    model = _model(model, parameters)
    return Analysis(parameters, pitch, melody, notes, model, start, end, stream, lyrics, verse)


def _parameters(options: Mapping[str, object]) -> dict[str, float]:
    return to_parameters({key: value for key, value in options.items() if key not in PART})


def _options_of(saved: Result, name: str) -> dict[str, object]:
    """A result's notes are measured with the options that it was made with."""
    options: dict[str, object] = {
        key: value for key, value in saved.options.items() if key in PARAMETERS or key in PART
    }
    try:
        _parameters(options)
    except OptionError as error:
        raise FormatError(f"{name}: has a wrong option: {error}") from None
    return options


def _model(model: object, parameters: dict[str, float]) -> Model | None:
    if to_keywords(parameters)["method"] != "paper":
        return find_model(model)
    if model is not None:
        raise OptionError("the paper's method uses no model: give one of method and model")
    return None


def check_excerpt(start: object, end: object) -> tuple[float | None, float | None]:
    first = None if start is None else to_seconds("start", start)
    last = None if end is None else to_seconds("end", end)
    if last is not None and last <= (first or 0):
        raise OptionError(f"end ({last:g} s) must be after start ({first or 0:g} s)")
    return first, last


def check_verse(options: Mapping[str, object]) -> int | None:
    """Of the keywords of `transcribe`."""
    verse = check_count("verse", options.get("verse"))
    for edge in ("start", "end"):
        if verse and options.get(edge) is not None:
            raise OptionError(f"verse and {edge} both say which part to keep: give one of them")
    return verse


def check_count(name: str, count: object) -> int | None:
    """A number of threads or processes, or a stream's or a verse's; None stands for the default."""
    if count is None:
        return None
    if isinstance(count, bool) or not isinstance(count, numbers.Integral) or int(count) < 1:
        raise OptionError(f"{name} must be a whole number, 1 or more, not {count!r:.60}")
    return int(count)


def check_progress(progress: Progress | None) -> Progress:
    if progress is None:
        return lambda share: None
    if not callable(progress):
        raise OptionError(f"progress must be a function, not {progress!r:.60}")
    return progress


def cores() -> int:
    """How many this process may use, which on a cluster is fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _given_pitch(f0: PitchInput) -> GivenPitch:
    from jondo._formats.annotation import read_pitch
    from jondo._formats.frames import to_frames

    if isinstance(f0, str | os.PathLike):
        name, is_file, (times, hz) = str(f0), True, read_pitch(f0)
    else:
        name, is_file, (times, hz) = "f0", False, _columns(f0)
    return GivenPitch(name, is_file, to_frames(times, hz), marks_rests=not (hz > 0).all())


def _columns(f0: Pitch | tuple[ArrayLike, ArrayLike]) -> tuple[NDArray[Any], NDArray[Any]]:
    try:
        pair = (f0.times, f0.hz) if isinstance(f0, Pitch) else f0
        times, hz = (np.asarray(column, dtype=np.float64) for column in pair)
    except (TypeError, ValueError):
        raise OptionError("f0 must be a path, a jondo.Pitch or a pair (times, hz)") from None
    if times.ndim != 1 or times.shape != hz.shape:
        raise OptionError(
            f"f0 needs one pitch for each time, not shapes {times.shape} and {hz.shape}"
        )
    if not (np.isfinite(times).all() and (np.diff(times) > 0).all()):
        raise OptionError("the times of f0 must be seconds that rise")
    if len(times) and times[-1] > _core.MAX_HOURS * 3600:
        raise OptionError(f"the times of f0 pass the limit of {_core.MAX_HOURS} hours")
    return times, hz
