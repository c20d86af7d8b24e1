"""Which of a file's tracks, layers, tiers or annotations is the melody."""

import numbers
import re
import unicodedata
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from jondo._base.errors import FormatError, JondoWarning, OptionError
from jondo._base.units import Floats
from jondo._formats.overlaps import is_monophonic

TrackChoice = str | int | None

# Words in a track's name, in English or Spanish. The first pattern that any track has counts.
MELODY = (
    r"melod(y|ia|ie)|voices?|vocals?|vocales|voz|vox|cante|canto|cantaora?|singer|singing|lead",
    r"notes?|notas?",
)
BACKING = r"back(ing|ground|up)?|harmony|coros?|choir|chords?|acordes|guitar(ra)?|piano|synth"
NEVER_MELODY = r"bass|bajo|drums?|percussion|percusion|palmas|click"
MOST_LISTED = 20


@dataclass(frozen=True, eq=False)
class Track:
    name: str
    rows: Floats  # onset, duration and pitch

    def is_named(self, pattern: str) -> bool:
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.name)  # LeadVocal
        return any(re.fullmatch(pattern, word) for word in re.findall("[a-z]+", _plain(spaced)))


def _plain(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.strip().casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def check_track(track: object) -> TrackChoice:
    if track is None or (isinstance(track, str) and track.strip()):
        return track
    if isinstance(track, numbers.Integral) and not isinstance(track, bool) and int(track) >= 1:
        return int(track)
    raise OptionError(f"track must be a name, or a number from 1, not {track!r:.60}")


def _described(tracks: Sequence[Track], index: int) -> str:
    name, count = tracks[index].name, len(tracks[index].rows)
    shown = f" {name[:40]!r}" if name else ""
    return f"{index + 1}{shown} ({count} note{'s' * (count != 1)})"


def _asked_for(tracks: Sequence[Track], choice: str | int) -> list[int]:
    """By number; or else by its name, or a part of that."""
    text = _plain(str(choice))
    if re.fullmatch("[0-9]{1,6}", text):
        return [int(text) - 1] if 1 <= int(text) <= len(tracks) else []
    names = [_plain(track.name) for track in tracks]
    whole = [index for index, name in enumerate(names) if name == text]
    return whole or [index for index, name in enumerate(names) if text in name]


def _melodies(tracks: Sequence[Track], filled: list[int]) -> list[int]:
    """Those that could be the melody: by name, and then by having one note at a time."""
    found = [index for index in filled if not tracks[index].is_named(NEVER_MELODY)]
    for pattern in MELODY:
        named = [
            i for i in found if tracks[i].is_named(pattern) and not tracks[i].is_named(BACKING)
        ]
        if len(named) == 1:
            return named
        if named:
            found = named
            break
    return [index for index in found if is_monophonic(tracks[index].rows)]


def choose_track(path: Path, tracks: Sequence[Track], choice: TrackChoice, kind: str) -> int:
    """The index of the one that was asked for, or that is plainly the melody.

    `kind` is the format's word, such as "tier". With nothing to choose from, `choice` is ignored.
    """
    filled = [index for index, track in enumerate(tracks) if len(track.rows)]
    asked = [] if choice is None else _asked_for(tracks, choice)
    if len(asked) == 1:
        return asked[0]
    if len(filled) <= 1:
        only = filled[0] if filled else 0
        if choice is not None and len(tracks) > 1:
            what = f"no one {kind} is {choice!r}, so {_described(tracks, only)} is read"
            warnings.warn(f"{path}: {what}", JondoWarning, stacklevel=2)
        return only
    if choice is None and len(found := _melodies(tracks, filled)) == 1:
        what = f"of {len(filled)} {kind}s, {_described(tracks, found[0])} is read as the melody"
        warnings.warn(f"{path}: {what}: --track picks another", JondoWarning, stacklevel=2)
        return found[0]
    cause = f"has {len(filled)} {kind}s with notes, and none is plainly the melody"
    if choice is not None:
        cause = f"has {'more than one' if asked else 'no'} {kind} {choice!r}"
    listed = ", ".join(_described(tracks, index) for index in filled[:MOST_LISTED])
    listed += " and more" if len(filled) > MOST_LISTED else ""
    raise FormatError(f"{path}: {cause}: choose with --track (in Python, track=) from {listed}")
