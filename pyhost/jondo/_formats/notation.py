"""Notes in seconds to notes on a stave, with no metre: values, spelling, beams and bars."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from jondo._result import Note

SIXTEENTH_S = 0.125  # 120 quarters a minute, which makes the commonest note of cante an eighth
# By length in sixteenths: the value, and whether it is dotted.
VALUES = {
    1: ("16th", False),
    2: ("eighth", False),
    4: ("quarter", False),
    6: ("quarter", True),
    8: ("half", False),
    12: ("half", True),
    16: ("whole", False),
}
HELD_S = 2.5  # longer than a whole: takes a fermata
BREATH_S = 0.2  # a shorter gap is a consonant
REST_S = 0.3  # a gap that ends a phrase
LONGEST_BEAM = 6  # notes
LONGEST_BAR = 10  # notes; a line can only break between bars, so a phrase has hidden ones

# Places on the line of fifths, where F is -1, C is 0 and F sharp is 6.
FLATTEST, SHARPEST = -6, 10  # G flat, A sharp


@dataclass(frozen=True)
class Spelling:
    step: str
    alter: int  # semitones
    octave: int


def sixteenths(seconds: float) -> int:
    """The nearest written length, by ratio."""
    return min(VALUES, key=lambda length: abs(math.log(length * SIXTEENTH_S / max(seconds, 1e-3))))


def spell(notes: Sequence[Note]) -> dict[int, Spelling]:
    """Name each MIDI number so that the piece lies as close as it can on the line of fifths.

    That gives G sharp over E, and B flat with C sharp over A, as guitarists write them.
    """
    counts = Counter(note.midi % 12 for note in notes)

    def place(pitch_class: int, centre: int) -> int:
        places = (p for p in range(SHARPEST, FLATTEST - 1, -1) if 7 * p % 12 == pitch_class)
        return min(places, key=lambda p: abs(p - centre))

    def spread(centre: int) -> int:
        return sum(count * (place(c, centre) - centre) ** 2 for c, count in counts.items())

    # One fifth to the sharp side, for the raised third of the flamenco mode.
    centre = min(range(FLATTEST, SHARPEST + 1), key=spread) + 1
    spellings = {}
    for midi in {note.midi for note in notes}:
        alter, step = divmod(place(midi % 12, centre) + 1, 7)
        spellings[midi] = Spelling("FCGDAEB"[step], alter, (midi - alter) // 12 - 1)
    return spellings


def phrases(notes: Sequence[Note]) -> list[list[Note]]:
    found: list[list[Note]] = []
    end = -math.inf
    for note in notes:
        if note.onset - end >= REST_S:
            found.append([])
        found[-1].append(note)
        end = note.onset + note.duration
    return found


def breaths(phrase: Sequence[Note]) -> set[Note]:
    """The notes that a quick breath follows."""
    return {a for a, b in pairwise(phrase) if b.onset - a.onset - a.duration >= BREATH_S}


def _beams(phrase: Sequence[Note]) -> Iterator[list[Note]]:
    """Runs of short notes, cut evenly where they are long; any other note stands alone."""
    for is_short, grouped in groupby(phrase, lambda note: sixteenths(note.duration) < 4):
        run = list(grouped)
        parts = math.ceil(len(run) / LONGEST_BEAM) if is_short else len(run)
        for part in range(parts):
            yield run[len(run) * part // parts : len(run) * (part + 1) // parts]


def bars(phrase: Sequence[Note]) -> list[list[list[Note]]]:
    """A phrase as bars, and each bar as the groups of notes that share a beam."""
    found: list[list[list[Note]]] = [[]]
    for group in _beams(phrase):
        if sum(map(len, found[-1])) + len(group) > LONGEST_BAR:
            found.append([])
        found[-1].append(group)
    return found
