"""What a file records of its notes as they were saved. It shows what a person changed by hand."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from jondo._formats.json_file.values import number, optional, pairs, typed


@dataclass(frozen=True)
class SavedNote:
    cue: str
    duration: float | None  # None in files from before 0.3.0
    midi: float | None


def _milliseconds(seconds: float) -> int:
    return math.floor(1000 * seconds + 0.5)


def stored_cues(stored: Mapping[str, Any]) -> list[str]:
    return [typed(it, str, "a cue") for it in typed(stored.get("onset_cues"), list, "onset_cues")]


def saved_notes(
    stored: Mapping[str, Any], onsets: Sequence[float]
) -> list[SavedNote | None] | None:
    """For each onset, the note that was saved there. None for a file of 0.1.0, with no times."""
    cues = stored_cues(stored)
    times = [
        _milliseconds(number(time, "a cue's time", 0, 1e9))
        for time in optional(stored, "onset_cue_times", list)
    ]
    rows = pairs(optional(stored, "onset_cue_notes", list), "onset_cue_notes")
    if not times or len(times) != len(cues):
        return None
    saved = [
        SavedNote(cue, *(rows[index] if len(rows) == len(cues) else (None, None)))
        for index, cue in enumerate(cues)
    ]
    by_time = dict(zip(times, saved, strict=True))

    def find(index: int, onset: float) -> SavedNote | None:
        # Programs may round a half up or down.
        near = _milliseconds(onset - 1e-6), _milliseconds(onset + 1e-6)
        if index < len(times) and times[index] in near:  # two tiny notes may share a time
            return saved[index]
        return by_time.get(near[0]) or by_time.get(near[1])

    return [find(index, onset) for index, onset in enumerate(onsets)]
