"""The whole result as JSON. Every later release must read what this one writes."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TextIO

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.version import __version__
from jondo._document.form import VERSE_KEYS, Verse
from jondo._document.phrases import find_phrases
from jondo._document.result import Note, Result, cues
from jondo._document.spans import Span
from jondo._formats.json_file.recording import describe_recording

FORMAT = "jondo-result"
VERSION = 1  # goes up only where an older reader would misread the file; new keys are kept
# The layers lie in time, and a copy of them on the notes would go stale in an editor.
FROM_LAYERS = {"verse", "line", "syllable"}
_FRAMES_AT_ONCE = 50_000  # bounds the memory


def _write_curve(file: TextIO, values: NDArray[np.float32]) -> None:
    # numpy prints the shortest digits that give the same float32: half of what json would.
    # It is slow, so it is spared the zeros, which are most of the frames.
    file.write("[")
    for at in range(0, len(values), _FRAMES_AT_ONCE):
        block = values[at : at + _FRAMES_AT_ONCE].astype(np.float32)
        texts = np.full(len(block), "0.0", dtype=object)
        texts[block != 0] = list(map(str, block[block != 0]))
        file.write("," * bool(at) + ",".join(texts))
    file.write("]")


def _span(span: Span) -> dict[str, object]:
    row: dict[str, object] = {"start": span.start, "end": span.end, "text": span.text}
    if span.edited:
        row["edited"] = True
    if isinstance(span, Verse):
        row |= {key: getattr(span, key) for key in VERSE_KEYS}
    return row | span._other_keys


def _layers(result: Result) -> dict[str, object]:
    layers: dict[str, Sequence[Span]] = {**result._layers, "verses": result.verses}
    return {name: list(map(_span, spans)) for name, spans in layers.items()}


def _note(note: Note) -> dict[str, object]:
    return {key: it for key, it in vars(note).items() if key not in FROM_LAYERS}


def dump(result: Result, file: TextIO, recording: dict[str, object] | None) -> None:
    other = result._other_keys
    head = {
        "format": FORMAT,
        "format_version": VERSION,
        "jondo_version": __version__,
        "recording": recording,
        "duration": result.duration,
        "sample_rate": result.sample_rate,
        "options": result.options,
        "channel": result.channel,
        "tuning_hz": result.tuning_hz,
        "tonic": result.tonic,
        "mode": result.mode,
        "model": result.model and other.get("model", {}) | result.model,
        "given": result.given,
        "checked": result.checked,
        "cleared": result.cleared,
        "layers": _layers(result),
        "edits": result._edits,
        "pitch_classes": result.pitch_classes,
        "phrases": find_phrases(result.pitch.hz, result.notes),
        "onset_cues": cues(result),
        # These show which notes a person has since changed by hand, and whose each cue is.
        "onset_cue_times": [round(note.onset, 3) for note in result.notes],
        "onset_cue_notes": [(round(note.duration, 4), note.midi) for note in result.notes],
        "frame_rate": _core.FRAME_RATE,
    }
    if result._title:
        head["title"] = result._title
    head |= {key: value for key, value in other.items() if key not in (*head, "notes")}
    file.write("{\n")
    file.writelines(f"{json.dumps(key)}: {json.dumps(value)},\n" for key, value in head.items())
    of_notes = other.get("notes", {})
    rows = (_note(note) | of_notes.get(round(1000 * note.onset), {}) for note in result.notes)
    notes = ",".join(f"\n  {json.dumps(row)}" for row in rows)
    file.write(f'"notes": [{notes}\n],\n"pitch": ')
    _write_curve(file, result.pitch.hz)
    file.write(',\n"curves": {')
    for i, (name, values) in enumerate(result.curves.items()):
        file.write(f"{',' if i else ''}\n  {json.dumps(name)}: ")
        _write_curve(file, values)
    file.write("\n}\n}\n")


def write(result: Result, path: Path) -> None:
    with path.open("w", encoding="ascii", newline="") as file:
        dump(result, file, describe_recording(result, path.parent))
