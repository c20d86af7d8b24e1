"""Made-up melodies as rows of onset, duration and pitch, and ways in which singers vary them."""

from dataclasses import replace

import numpy as np

from jondo._document.spans import Span
from jondo._formats.without_sound import from_rows

SCALE = np.array([57, 58, 61, 62, 64, 65, 67, 69])
PHRASE = 14  # notes


def melody(seed, phrases=4):
    """Mostly steps, with a long note and a breath at the end of each phrase."""
    rng = np.random.default_rng(seed)
    rows, time = [], 1.0
    for _ in range(phrases):
        degree = rng.integers(2, 7)
        for index in range(PHRASE):
            moves = [m for m in (-2, -1, -1, 1, 1, 2) if 0 <= degree + m < len(SCALE)]
            degree += rng.choice(moves)
            duration = 1.0 if index == PHRASE - 1 else rng.choice([0.15, 0.2, 0.3, 0.5])
            rows.append((time, duration, SCALE[degree]))
            time += duration
        time += 0.7
    return np.array(rows)


def phrase(index):
    return slice(index * PHRASE, (index + 1) * PHRASE)


def moved(rows, semitones=0.0, pace=1.0, delay=0.0):
    return rows * [pace, pace, 1] + [delay, 0, semitones]


def joined(*parts, rest=0.7):
    time, placed = 1.0, []
    for part in parts:
        placed.append(moved(part, delay=time - part[0, 0]))
        time = placed[-1][-1, :2].sum() + rest
    return np.concatenate(placed)


def sung_by_another(rows, seed):
    """In another key and at another pace, with uneven lengths and ornaments of its own."""
    rng = np.random.default_rng(seed)
    rests = np.r_[0, rows[1:, 0] - rows[:-1, 0] - rows[:-1, 1]]
    notes, time = [], 0.5
    for (_, duration, pitch), rest in zip(rows, rests, strict=True):
        time += max(rest, 0)
        parts = [(duration * np.exp(rng.normal(0, 0.25)), pitch + rng.normal(0, 0.1))]
        if rng.random() < 0.15:
            parts += [(0.1, pitch + 1.5), (0.12, pitch)]
        for length, sung in parts:
            notes.append((time, length, sung))
            time += length
    return moved(np.array(notes), rng.uniform(-6, 6), rng.uniform(0.75, 1.3))


def result(rows, name="melody"):
    return from_rows(rows, name)


def with_form(found, *verses):
    """Each verse is a list of lines: the index of its first note, that after its last, its text.

    Each word but a line's last takes three notes.
    """
    layers = {"verses": [], "lines": [], "words": []}
    for verse in verses:
        for first, last, text in verse:
            start, end = found.notes[first].onset, found.notes[last - 1]._span[1]
            starts = [found.notes[first + 3 * at].onset for at in range(len(text.split()))]
            layers["words"] += map(Span, starts, [*starts[1:], end], text.split())
            layers["lines"].append(Span(start, end, text))
        layers["verses"].append(Span(found.notes[verse[0][0]].onset, end))
    return replace(found, _layers=layers)


def by_breaths(found):
    """One verse, with a line for each phrase."""
    starts = range(0, len(found.notes), PHRASE)
    return with_form(found, [(first, first + PHRASE, "") for first in starts])


def span(rows):
    return rows[0, 0], rows[-1, :2].sum()
