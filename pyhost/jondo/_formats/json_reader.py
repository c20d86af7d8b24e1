"""A saved result, checked as it is read: a damaged file gives an error that names the key."""

import json
import math
import os
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from jondo import __version__, _core
from jondo._errors import AudioError, FormatError
from jondo._formats.json_writer import FORMAT, VERSION, file_size
from jondo._result import Note, Pitch, Result

T = TypeVar("T")


def _typed(value: object, kind: type[T], name: str) -> T:
    if not isinstance(value, kind):
        raise ValueError(f"{name} is missing or of the wrong type")
    return value


def _number(value: object, name: str, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise ValueError(f"{name} must be a number from {low} to {high}")
    return float(value)


def _whole(value: object, name: str, low: int, high: int) -> int:
    number = _number(value, name, low, high)
    if not number.is_integer():
        raise ValueError(f"{name} must be a whole number")
    return int(number)


def _read_curve(values: object, name: str, frames: int) -> NDArray[np.float32]:
    numbers = _typed(values, list, name)
    if len(numbers) != frames or not set(map(type, numbers)) <= {int, float}:
        raise ValueError(f"{name} must hold {frames} numbers, one for each frame")
    with np.errstate(over="ignore"):
        curve = np.array(numbers, dtype=np.float32)
    if not np.isfinite(curve).all():
        raise ValueError(f"{name} holds a number that is not finite")
    return curve


def _read_notes(rows: object, duration: float) -> list[Note]:
    notes: list[Note] = []
    slack = 1e-3  # s
    for count, row in enumerate(_typed(rows, list, "notes"), 1):
        given = _typed(row, dict, f"note {count}")
        ranges = {
            "onset": (0, duration),
            "duration": (0, duration + slack),
            "hz": (1, 20_000),
            "confidence": (0, 1),
            "cents": (-12_800, 12_800),
            "loudness_db": (-1000, 1000),
        }
        if given.get("vibrato_rate_hz") is not None:
            ranges |= {"vibrato_rate_hz": (0, 100), "vibrato_extent_cents": (0, 12_800)}
        values = {
            key: _number(given.get(key), f"{key} of note {count}", *limits)
            for key, limits in ranges.items()
        }
        note = Note(midi=_whole(given.get("midi"), f"midi of note {count}", 0, 127), **values)
        if notes and note.onset < notes[-1].onset + notes[-1].duration - slack:
            raise ValueError(f"note {count} starts before note {count - 1} has ended")
        if note.onset + note.duration > duration + slack:
            raise ValueError(f"note {count} ends after the recording")
        notes.append(note)
    return notes


def _find_recording(recording: object, folder: Path) -> Path | None:
    """The first likely place with a file of the right size, or else the place where it was."""
    if recording is None:
        return None
    known = _typed(recording, dict, "recording")
    original = Path(_typed(known.get("path"), str, "the recording's path"))
    relative = _typed(known.get("relative_path") or original.name, str, "its relative path")
    moved = Path(os.path.normpath(folder.resolve() / relative))
    for place in (original, moved, folder.absolute() / moved.name):
        if file_size(place) is not None and file_size(place) == known.get("bytes"):
            return place
    return original


def _read_result(stored: dict[str, Any], source: Path | None) -> Result:
    duration = _number(stored.get("duration"), "duration", 0, _core.MAX_HOURS * 3600)
    frames = len(_typed(stored.get("pitch"), list, "pitch"))
    if (
        stored.get("frame_rate") != _core.FRAME_RATE
        or abs(frames - duration * _core.FRAME_RATE) > 2
    ):
        raise ValueError(f"pitch must hold {_core.FRAME_RATE} numbers for each second")
    options = _typed(stored.get("options"), dict, "options")
    phrases = [
        _typed(pair, list, "a phrase") for pair in _typed(stored.get("phrases"), list, "phrases")
    ]
    if any(len(pair) != 2 for pair in phrases):
        raise ValueError("a phrase must be a start and an end")
    return Result(
        notes=_read_notes(stored.get("notes"), duration),
        pitch=Pitch(
            np.arange(frames) / _core.FRAME_RATE, _read_curve(stored["pitch"], "pitch", frames)
        ),
        tuning_hz=_number(stored.get("tuning_hz"), "tuning_hz", 220, 880),
        channel=_typed(stored.get("channel"), str, "channel"),
        duration=duration,
        sample_rate=_whole(
            stored.get("sample_rate"), "sample_rate", _core.MIN_SAMPLE_RATE, _core.MAX_SAMPLE_RATE
        ),
        source=source,
        options=options,
        onset_cues=[
            _typed(cue, str, "a cue")
            for cue in _typed(stored.get("onset_cues"), list, "onset_cues")
        ],
        phrases=[
            (_number(start, "a phrase's start", 0, math.inf), _number(end, "its end", 0, math.inf))
            for start, end in phrases
        ],
        pitch_classes=[
            _number(share, "a pitch class", 0, 1)
            for share in _typed(stored.get("pitch_classes"), list, "pitch_classes")
        ],
        curves={
            name: _read_curve(values, f"the curve {name!r}", frames)
            for name, values in _typed(stored.get("curves"), dict, "curves").items()
        },
    )


def read(path: Path, audio: Path | None) -> Result:
    try:
        stored = json.loads(path.read_bytes())
    except OSError as error:
        raise FormatError(f"{path}: cannot be read: {error.strerror or error}") from error
    except (ValueError, RecursionError) as error:
        raise FormatError(f"{path}: is not JSON, or is damaged: {error}") from error
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise FormatError(f"{path}: is not a result that jondo saved")
    if audio and file_size(audio) is None:
        raise AudioError(f"{audio}: no such file")
    try:
        version = _whole(stored.get("format_version"), "format_version", 1, 1_000_000)
        if version > VERSION:
            raise FormatError(
                f"{path}: has format version {version}, and jondo {__version__} reads up to "
                f"{VERSION}: upgrade jondo"
            )
        source = (
            audio.absolute() if audio else _find_recording(stored.get("recording"), path.parent)
        )
        return _read_result(stored, source)
    except (ValueError, OverflowError) as error:
        raise FormatError(f"{path}: is damaged: {error}") from error
