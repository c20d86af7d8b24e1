"""A saved result, checked as it is read: a damaged file gives an error that names the key."""

import json
import math
import re
from collections.abc import Collection
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np

import jondo._core as _core
from jondo._base.errors import FormatError
from jondo._base.version import __version__
from jondo._document.form import FORM_LAYERS, VERSE_KEYS, in_a_row
from jondo._document.phrases import find_phrases, left_out
from jondo._document.result import MODES, Note, Pitch, Result
from jondo._document.spans import Interval, Span, united
from jondo._formats.json_file import recording
from jondo._formats.json_file.cues import read_cues
from jondo._formats.json_file.notes import read_notes
from jondo._formats.json_file.values import LATEST_S, curve, number, optional, spans, typed, whole
from jondo._formats.json_file.writer import FORMAT, FROM_LAYERS, VERSION

_KEYS = {
    *("format", "format_version", "jondo_version", "recording", "title", "duration"),
    *("sample_rate", "options", "channel", "tuning_hz", "tonic", "mode", "model", "given"),
    *("checked", "cleared", "layers", "edits", "pitch_classes", "phrases", "onset_cues"),
    *("onset_cue_times", "onset_cue_notes", "frame_rate", "notes", "pitch", "curves"),
}


def _without(stored: dict[str, Any] | None, keys: Collection[str]) -> dict[str, Any]:
    return {key: value for key, value in (stored or {}).items() if key not in keys}


def _other_keys(stored: dict[str, Any]) -> dict[str, Any]:
    """What a later release or another program has added, at any level."""
    of_a_note = {each.name for each in fields(Note)} - FROM_LAYERS
    rows = {round(1000 * row["onset"]): _without(row, of_a_note) for row in stored["notes"]}
    inner = {
        "recording": _without(stored.get("recording"), recording.KEYS),
        "model": _without(stored.get("model"), ("name", "sha256")),
        "notes": {onset: keys for onset, keys in rows.items() if keys},
    }
    return _without(stored, _KEYS) | {key: value for key, value in inner.items() if value}


def _span(stored: object, name: str) -> Span:
    layer = f"the layer {name!r:.40}"
    row = typed(stored, dict, f"a span of {layer}")
    start = number(row.get("start"), f"a start in {layer}", 0, LATEST_S)
    end = number(row.get("end"), f"an end in {layer}", start, LATEST_S)
    text = optional(row, "text", str, f"a text in {layer}")
    edited = optional(row, "edited", bool, f"an edited in {layer}")
    known = ("start", "end", "text", "edited", *(VERSE_KEYS if name == "verses" else ()))
    return Span(start, end, text, _without(row, known), edited)


def _layer(stored: object, name: str) -> list[Span]:
    spans = [_span(it, name) for it in typed(stored, list, "a layer")]
    return in_a_row(spans) if name in FORM_LAYERS else spans


def _options(stored: object, duration: float) -> dict[str, Any]:
    options = typed(stored, dict, "options")
    start = number(options.get("start", 0), "the option start", 0, duration)
    number(options.get("end", duration), "the option end", start, math.inf)
    whole(options.get("stream", 1), "the option stream", 1, 1_000_000)
    return options


def _added_keys(stored: dict[str, Any]) -> dict[str, Any]:
    """Those that files of 0.1.0 lack."""
    tonic, mode, model, title = map(stored.get, ("tonic", "mode", "model", "title"))
    if mode not in (None, *MODES):
        raise ValueError(f"mode must be null or one of {', '.join(MODES)}")
    if model is not None:
        about = typed(model, dict, "model")
        model = {key: typed(about.get(key), str, f"model's {key}") for key in ("name", "sha256")}
    return {
        "tonic": None if tonic is None else whole(tonic, "tonic", 0, 11),
        "mode": mode,
        "model": model,
        "checked": united(spans(optional(stored, "checked", list), "checked")),
        "_layers": {
            name: _layer(it, name) for name, it in optional(stored, "layers", dict).items()
        },
        "_edits": [typed(it, dict, "an edit") for it in optional(stored, "edits", list)],
        "_saved_by": it if isinstance(it := stored.get("jondo_version"), str) else None,
        "_title": None if title is None else typed(title, str, "title"),
    }


def _is_recounted(stored: dict[str, Any]) -> bool:
    """Whether a person has typed notes in, or removed some."""
    rows = stored["notes"]
    return len(rows) != len(stored["onset_cues"]) or any(row.get("hz") is None for row in rows)


def _given(stored: dict[str, Any]) -> tuple[str, ...]:
    given = optional(stored, "given", list) + ["notes"] * _is_recounted(stored)
    return tuple(part for part in ("notes", "pitch") if part in given)


def _cleared(stored: dict[str, Any], notes: list[Note], pitch: Pitch) -> list[Interval]:
    cleared = spans(optional(stored, "cleared", list), "cleared")
    # Neither a text editor nor the Python of 0.2.0 records where a person took notes away.
    if _is_recounted(stored) or ("notes" in _given(stored) and stored.get("cleared") is None):
        cleared += left_out(pitch.hz, notes)
    return united(cleared)


def _read_result(stored: dict[str, Any], folder: Path | None) -> Result:
    duration = number(stored.get("duration"), "duration", 0, _core.MAX_HOURS * 3600)
    frames = len(typed(stored.get("pitch"), list, "pitch"))
    if (
        stored.get("frame_rate") != _core.FRAME_RATE
        or abs(frames - duration * _core.FRAME_RATE) > 2
    ):
        raise ValueError(f"pitch must hold {_core.FRAME_RATE} numbers for each second")
    pitch = Pitch(np.arange(frames) / _core.FRAME_RATE, curve(stored["pitch"], "pitch", frames))
    tuning_hz = number(stored.get("tuning_hz"), "tuning_hz", 220, 880)
    notes = read_notes(stored, pitch, duration, tuning_hz)
    return Result(
        notes=notes,
        pitch=pitch,
        tuning_hz=tuning_hz,
        channel=typed(stored.get("channel"), str, "channel"),
        duration=duration,
        sample_rate=whole(
            stored.get("sample_rate"), "sample_rate", _core.MIN_SAMPLE_RATE, _core.MAX_SAMPLE_RATE
        ),
        options=_options(stored.get("options"), duration),
        onset_cues=read_cues(stored, notes, pitch),
        phrases=find_phrases(pitch.hz, notes),
        pitch_classes=[
            number(share, "a pitch class", 0, 1)
            for share in typed(stored.get("pitch_classes"), list, "pitch_classes")
        ],
        curves={
            name: curve(values, f"the curve {name!r}", frames)
            for name, values in typed(stored.get("curves"), dict, "curves").items()
        },
        given=_given(stored),
        cleared=_cleared(stored, notes, pitch),
        **_added_keys(stored),
        **recording.read_recording(stored.get("recording"), folder),
        _other_keys=_other_keys(stored),
    )


def _parsed(content: bytes) -> tuple[object, list[str]]:
    """The value, and each NaN or Infinity in it: Python reads those, but a browser does not."""
    constants: list[str] = []

    def constant(word: str) -> float:
        constants.append(word)
        return float(word)

    text = content.decode(json.detect_encoding(content), "replace")
    try:
        return json.loads(text, parse_constant=constant), constants
    except json.JSONDecodeError:
        # Deleting the last note's line leaves a comma behind. No string holds a raw line end.
        text = re.sub(r",(?=[ \t]*[\r\n]\s*[\]}])", " ", text)
        return json.loads(text, parse_constant=constant), constants


def check_version(name: object, stored: dict[str, Any], latest: int) -> None:
    version = whole(stored.get("format_version"), "format_version", 1, 1_000_000)
    if version > latest:
        raise FormatError(
            f"{name}: has format version {version}, and jondo {__version__} reads up to "
            f"{latest}: upgrade jondo"
        )


def read(path: Path, content: bytes) -> Result:
    return parse_result(str(path), content, path.parent)


def parse_result(name: str, content: bytes, folder: Path | None) -> Result:
    """Its recording is looked for from `folder`, if there is one."""
    try:
        stored, constants = _parsed(content)
    except (ValueError, RecursionError) as error:
        raise FormatError(f"{name}: is not JSON, or is damaged: {error}") from error
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise FormatError(f"{name}: is not a result that jondo saved")
    try:
        check_version(name, stored, VERSION)
        result = _read_result(stored, folder)
        if constants:  # checked last, so that the message names the key where it can
            raise ValueError(f"{constants[0]} is not JSON")
        if "tonic" not in stored:  # saved by 0.1.0, which kept all that a key is found from
            tonic, mode = result._find_key()
            return replace(result, tonic=tonic, mode=mode)
        return result
    except (ValueError, OverflowError) as error:
        raise FormatError(f"{name}: is damaged: {error}") from error
