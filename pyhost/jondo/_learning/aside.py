"""The part of the material that is not taught, and a model's score on it."""

from itertools import pairwise

import numpy as np

from jondo._base.units import Floats
from jondo._core import FRAME_RATE
from jondo._evaluation import note_scores
from jondo._learning.agreement import Mask, frame
from jondo._learning.material import Piece, starting_in

SHARE = 0.2  # of the notes
MOST_NOTES = 1000  # more would hardly steady the score
PASSAGE_NOTES = 12  # at least; a passage goes on to the widest gap among as many again

Passage = tuple[int, slice]  # the number of a piece, and frames of it


def _passages(piece: Piece) -> list[slice]:
    notes, frames = starting_in(piece.notes, piece.takes[0].known), len(piece.takes[0].known)
    gaps = notes[1:, 0] - notes[:-1, :2].sum(axis=1)
    cuts, first = [0], 0
    while len(notes) - first >= 2 * PASSAGE_NOTES:
        choices = gaps[first + PASSAGE_NOTES - 1 : len(notes) - PASSAGE_NOTES][:PASSAGE_NOTES]
        first += PASSAGE_NOTES + int(choices.argmax())
        cuts.append(frame(notes[first, 0] - gaps[first - 1] / 2))
    return [slice(start, end) for start, end in pairwise([*cuts, frames])]


def frames_of(piece: Piece, passage: slice) -> Mask:
    frames = np.zeros_like(piece.takes[0].known)
    frames[passage] = piece.takes[0].known[passage]
    return frames


def _count(piece: Piece, passage: slice) -> int:
    return len(starting_in(piece.notes, frames_of(piece, passage)))


def set_aside(pieces: list[Piece], rng: np.random.Generator) -> list[Passage]:
    """Whole pieces where they are short enough, since the model is meant for other recordings."""
    passages = [[(number, part) for part in _passages(p)] for number, p in enumerate(pieces)]
    counts = [_count(piece, slice(None)) for piece in pieces]
    wanted = min(SHARE * sum(counts), MOST_NOTES)
    units = passages if max(counts) <= 1.5 * wanted else [[p] for some in passages for p in some]
    aside: list[Passage] = []
    kept = 0
    for index in rng.permutation(len(units))[:-1]:
        count = sum(_count(pieces[number], part) for number, part in units[index])
        if not kept or kept + count / 2 < wanted:
            aside += units[index]
            kept += count
    return aside


def sample_of_taught(pieces: list[Piece], aside: list[Passage]) -> list[Passage]:
    """The other passages, of as many pieces as a steady score takes."""
    passages: list[Passage] = []
    count = 0
    # In this order a folder of several singers or sets is sampled evenly.
    for number in sorted(range(len(pieces)), key=lambda number: number * 0.618 % 1):
        if count < MOST_NOTES:
            more = [(number, p) for p in _passages(pieces[number]) if (number, p) not in aside]
            count += sum(_count(pieces[number], part) for _, part in more)
            passages += more
    return passages


def tally(pieces: list[Piece], aside: list[Passage], model: bytes) -> Floats:
    """For each passage: the notes found right, the person's notes, and the model's."""
    found = {number: pieces[number].takes[0].hearing.notes(model) for number in dict(aside)}
    rows = []
    for number, passage in aside:
        frames = frames_of(pieces[number], passage)
        theirs, ours = (starting_in(n, frames) for n in (pieces[number].notes, found[number]))
        right = note_scores(theirs, ours)["note_recall"] * len(theirs)
        rows.append((round(right), len(theirs), len(ours)))
    return np.array(rows, dtype=np.float64)


def note_f(counts: Floats) -> float:
    right, theirs, ours = counts.sum(axis=0)
    return float(2 * right / max(theirs + ours, 1))


def chance(before: Floats, after: Floats) -> float:
    """How far two scores on so few notes differ by luck: about two standard errors.

    Only the notes that one model has right and the other wrong count, as in McNemar's test. They
    are taken to be the change, and a tenth of all.
    """
    notes = before[:, 1].sum()
    return float(2 * np.sqrt(np.abs(after - before)[:, 0].sum() + 0.1 * notes) / notes)


def seconds(pieces: list[Piece], aside: list[Passage]) -> float:
    return float(sum(pieces[number].used[part].sum() for number, part in aside) / FRAME_RATE)
