"""`transpose`, of a score or a figure: a tonic to write on, or semitones."""

import numbers
import re
from contextlib import suppress

from jondo._base.errors import OptionError
from jondo._base.note_names import to_pitch_class

MOST_SEMITONES = 24
STAVE_MIDDLE = 68  # MIDI: a voice about it needs the fewest ledger lines in the treble clef


def check_transpose(value: object) -> str | int | None:
    """A note's name as it was given, or semitones as a number, also for text such as "-3"."""
    if value is None:
        return None
    if isinstance(value, str) and re.fullmatch(r"[-+]?[0-9]{1,2}", value.strip()):
        value = int(value)
    if isinstance(value, str):
        with suppress(OptionError):
            if value.strip()[:1].isalpha():
                to_pitch_class("transpose", value)
                return value.strip()
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        for semitones in range(-MOST_SEMITONES, MOST_SEMITONES + 1):
            if value == semitones:
                return semitones
    raise OptionError(
        "transpose must be a tonic such as E, F# or Mi, or whole semitones from "
        f"-{MOST_SEMITONES} to {MOST_SEMITONES}, not {value!r:.60}"
    )


def semitones_to(name: str, tonic: int, middle: float) -> int:
    """From `tonic` to the one named, in the octave that puts the pitch `middle` on the stave."""
    up = (to_pitch_class("transpose", name) - tonic) % 12
    return up + 12 * round((STAVE_MIDDLE - middle - up) / 12)
