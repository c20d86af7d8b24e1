"""Note names as people write them: C#4, Bb3, Do#4, Si bemol 3. Middle C is C4, or Do4."""

import numbers
import re
from functools import lru_cache

from jondo._base.errors import OptionError

_STEPS = dict(zip("cdefgab", (0, 2, 4, 5, 7, 9, 11), strict=True))
_STEPS |= dict(zip(("do", "re", "mi", "fa", "sol", "la", "si"), _STEPS.values(), strict=True))
_SIGNS = {"": 0, "♮": 0, "##": 2, "♯♯": 2, "x": 2, "𝄪": 2, "bb": -2, "♭♭": -2, "𝄫": -2}
_SIGNS |= dict.fromkeys(("#", "♯", "sharp", "sostenido"), 1)
_SIGNS |= dict.fromkeys(("b", "♭", "flat", "bemol"), -1)
_CLASS = rf"({'|'.join(_STEPS)})[ -]?({'|'.join(_SIGNS)})"
# Sonic Visualiser and tuners add cents, as in "C#4+12c". They say nothing of the label.
_NOTE = rf"{_CLASS} ?(\d)(?: ?[-+]\d{{1,2}} ?(?:c|cents)?)?"


@lru_cache(1024)
def midi_of(name: str) -> int | None:
    """None for any other text."""
    match = re.fullmatch(_NOTE, name.strip().lower())
    return match and 12 * (int(match[3]) + 1) + _STEPS[match[1]] + _SIGNS[match[2]]


def to_pitch_class(option: str, value: object) -> int:
    """From C = 0, for a name with no octave or for the number itself."""
    text = str(value).strip().lower()
    if isinstance(value, str) and (match := re.fullmatch(_CLASS, text)):
        return (_STEPS[match[1]] + _SIGNS[match[2]]) % 12
    if isinstance(value, str | numbers.Real) and re.fullmatch(r"([0-9]|1[01])(\.0)?", text):
        return int(float(text))
    raise OptionError(
        f"{option} must be a name such as E, C#, Bb or Sib, or a pitch class from 0 (C) to 11, "
        f"not {value!r:.60}"
    )
