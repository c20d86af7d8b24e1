"""The whole result as JSON. Every later release must read what this one writes."""

import json
import os
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import TextIO

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.version import __version__
from jondo._formats.common import cues
from jondo._result import Result

FORMAT = "jondo-result"
VERSION = 1  # goes up only where an older reader would misread the file; new keys are ignored


def file_size(path: Path) -> int | None:
    try:
        return path.stat().st_size
    except (OSError, ValueError):
        return None


def describe_recording(source: Path, folder: Path) -> dict[str, object]:
    relative = None
    with suppress(ValueError):  # Windows has no path from one drive to another
        relative = Path(
            os.path.relpath(source.parent.resolve(), folder.resolve()), source.name
        ).as_posix()
    return {"path": str(source.absolute()), "relative_path": relative, "bytes": file_size(source)}


def _write_curve(file: TextIO, values: NDArray[np.float32]) -> None:
    # numpy prints the shortest digits that give the same float32: half of what json would.
    file.write(f"[{','.join(map(str, values.astype(np.float32)))}]")


def dump(result: Result, file: TextIO, recording: dict[str, object] | None) -> None:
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
        "model": result.model,
        "given": result.given,
        "checked": result.checked,
        "pitch_classes": result.pitch_classes,
        "phrases": result.phrases,
        "onset_cues": cues(result),
        # These let the cues find their notes again after a person has removed one.
        "onset_cue_times": [round(note.onset, 3) for note in result.notes],
        "frame_rate": _core.FRAME_RATE,
    }
    if result._title:
        head["title"] = result._title
    file.write("{\n")
    file.writelines(f'"{key}": {json.dumps(value)},\n' for key, value in head.items())
    notes = ",".join(f"\n  {json.dumps(asdict(note))}" for note in result.notes)
    file.write(f'"notes": [{notes}\n],\n"pitch": ')
    _write_curve(file, result.pitch.hz)
    file.write(',\n"curves": {')
    for i, (name, values) in enumerate(result.curves.items()):
        file.write(f"{',' if i else ''}\n  {json.dumps(name)}: ")
        _write_curve(file, values)
    file.write("\n}\n}\n")


def write(result: Result, path: Path) -> None:
    with path.open("w", encoding="ascii", newline="") as file:
        recording = describe_recording(result.source, path.parent) if result.source else None
        dump(result, file, recording)
