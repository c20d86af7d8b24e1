"""The melody that many takes have in common.

A draft is set against every take. Each of its notes then takes the pitch and the length that most
takes give it, and goes if few sing it; what many takes add at one place is put in. After some
rounds the draft no longer depends on the take that it began as.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from jondo._base.units import Floats
from jondo._study.alignment import SAME_NOTE, align
from jondo._study.distance import melody_distances
from jondo._study.frames import Indices
from jondo._study.melody import Melody
from jondo._transcription.arguments import cores

MOST_VOTERS = 40  # takes, evenly chosen; more would hardly move the result
_ROUNDS = 4
_PAIRED, _SAME = 0.5, 1 / 3  # of the takes that sing a passage: over so many must have a note there
_ADDED = 0.3  # of the takes: what so many add at one place is tried
_AROUND = 4  # notes on each side, in which a take that sings a passage has partners
_FEWEST_NOTES = 4
_SCRAP = 0.4  # of the notes of a long take: one with fewer has no vote
_LONGEST_REST_S = 2.0  # how long the guitar plays between two lines is no part of the melody


@dataclass(frozen=True, eq=False)
class Laid:
    """A take as it lies on a draft."""

    melody: Melody
    shift: float  # semitones from the draft to the take
    pace: float  # how many times as long its singing lasts
    partners: Indices  # for each note of the draft, the take's; or -1

    def at_partners(self, values: Floats) -> Floats:
        """NaN where there is none."""
        return np.where(self.partners >= 0, values[self.partners], np.nan)

    @property
    def pitches(self) -> Floats:
        """In the draft's key."""
        return self.at_partners(self.melody.pitches) - self.shift

    @property
    def sings(self) -> Floats:
        """For each note of the draft, whether the take has the passage in which it lies."""
        paired = np.pad(self.partners >= 0, _AROUND, "reflect").astype(float)
        return np.asarray(np.convolve(paired, np.ones(2 * _AROUND + 1), "valid") >= _AROUND - 1)


def _laid(draft: Melody, take: Melody) -> Laid:
    found = align(draft, take)
    own, theirs = found.pairs.T
    partners = np.full(len(draft), -1)
    partners[own] = theirs
    follow = np.flatnonzero((np.diff(own) <= _AROUND) & (np.diff(theirs) <= 2 * _AROUND))
    steps = [
        np.diff(np.cumsum(it.durations)[notes] - it.durations[notes])[follow].sum()
        for it, notes in ((take, theirs), (draft, own))
    ]
    pace = steps[0] / steps[1] if len(follow) else take.durations.mean() / draft.durations.mean()
    return Laid(take, found.shift, float(pace), partners)


def laid_on(draft: Melody, takes: Sequence[Melody]) -> list[Laid]:
    with ThreadPoolExecutor(cores()) as pool:
        return list(pool.map(lambda take: _laid(draft, take), takes))


def commonest(pitches: Floats) -> float:
    """The middle of the largest cluster."""
    apart = abs(pitches[:, None] - pitches)
    densest = pitches[np.exp(-2 * (apart / SAME_NOTE) ** 2).sum(axis=1).argmax()]
    return float(np.median(pitches[abs(pitches - densest) < SAME_NOTE]))


def _timed(draft: Melody, laid: Sequence[Laid], kept: Indices, pitches: Floats) -> Melody:
    """Each note lasts up to the next, less the usual rest, and so takes in the ornaments."""

    def sung_and_rested(melody: Melody) -> Floats:
        return np.array(
            [np.cumsum(melody.durations) - melody.durations, np.r_[0, np.cumsum(melody.rests)]]
        )

    pace = np.median([it.pace for it in laid])
    # A pair of notes that no take has both of keeps the draft's own times.
    steps = pace * np.diff(sung_and_rested(draft)[:, kept])
    theirs = np.array(
        [
            np.diff([it.at_partners(row)[kept] for row in sung_and_rested(it.melody)])
            * pace
            / it.pace
            for it in laid
        ]
    )
    known = ~np.isnan(theirs[:, 0]).all(axis=0)
    steps[:, known] = np.nanmedian(theirs[:, :, known], axis=0)
    held = np.array([it.at_partners(it.melody.durations)[kept] * pace / it.pace for it in laid])
    usual = np.nanmedian(held, axis=0)
    # A line that was left out between two notes is not held as one long note.
    durations = np.minimum(np.r_[steps[0], usual[-1]], usual + 1.0)
    onsets = np.r_[0, np.cumsum(durations[:-1] + steps[1])]
    return Melody(np.column_stack([onsets, durations, pitches]))


def _voted(draft: Melody, laid: Sequence[Laid]) -> Melody:
    sung = np.array([it.pitches for it in laid])
    singing = np.sum([it.sings for it in laid], axis=0)
    paired = (~np.isnan(sung)).sum(axis=0)
    pitches = np.array(
        [commonest(it[~np.isnan(it)]) if n else 0 for it, n in zip(sung.T, paired, strict=True)]
    )
    same = (abs(sung - pitches) < SAME_NOTE).sum(axis=0)
    is_usual = (paired > _PAIRED * singing) & (same >= _SAME * singing)
    kept = np.flatnonzero(is_usual & (singing > _PAIRED * len(laid)))
    return draft if len(kept) < _FEWEST_NOTES else _timed(draft, laid, kept, pitches[kept])


def _with_additions(draft: Melody, laid: Sequence[Laid], turn: int) -> Melody:
    """Each gap gets the notes of one of the takes that add some there, another at each `turn`."""
    added: dict[int, list[tuple[Laid, slice]]] = {}  # by the note that they come before
    for it in laid:
        own = np.flatnonzero(it.partners >= 0)
        theirs = np.r_[-1, it.partners[own], len(it.melody)]
        for before, first, last in zip(np.r_[0, own + 1], theirs[:-1] + 1, theirs[1:], strict=True):
            if last > first:
                added.setdefault(int(before), []).append((it, slice(first, last)))
    rests = np.r_[0, draft.rests]
    rows: list[tuple[float, ...]] = []  # the rest before each note, its duration and its pitch
    for index in range(len(draft) + 1):
        runs = sorted(added.get(index, []), key=lambda run: run[1].stop - run[1].start)
        if len(runs) >= max(_ADDED * len(laid), 2):
            it, notes = runs[(len(runs) // 2 + (turn + 1) // 2 * (-1) ** turn) % len(runs)]
            times = np.array([np.r_[0, it.melody.rests], it.melody.durations])[:, notes] / it.pace
            rows += zip(*times, it.melody.pitches[notes] - it.shift, strict=True)
        if index < len(draft):
            rows.append((rests[index], draft.durations[index], draft.pitches[index]))
    found = np.array(rows)
    found[:, 0] = np.cumsum(found[:, 0] + found[:, 1]) - found[:, 1]
    return Melody(found)


def whole_ones(takes: Sequence[Melody]) -> Indices:
    """A scrap of a verse, such as a line that was cut off, agrees with any passage by chance."""
    sizes = np.array([len(it) for it in takes])
    return np.flatnonzero(sizes >= _SCRAP * np.percentile(sizes, 75))


def typical_of(takes: Sequence[Melody]) -> tuple[Melody, float]:
    """The melody, and the median distance between two takes.

    It starts at 0 s, at the takes' median pace, and in the key of one of them.
    """
    whole = [takes[index] for index in whole_ones(takes)]
    chosen = np.linspace(0, len(whole) - 1, min(len(whole), MOST_VOTERS)).round().astype(int)
    voters = [whole[index] for index in chosen]
    distances = melody_distances(voters)
    draft = voters[int(distances.sum(axis=1).argmin())]
    for turn in range(_ROUNDS if len(voters) > 1 else 0):
        draft = _with_additions(draft, laid_on(draft, voters), turn)
        draft = _voted(draft, laid_on(draft, voters))
    apart = float(np.median(distances[np.triu_indices(len(voters), 1)])) if len(voters) > 1 else 0.0
    onsets = np.r_[0, np.cumsum(draft.durations[:-1] + np.minimum(draft.rests, _LONGEST_REST_S))]
    return Melody(np.column_stack([onsets, draft.durations, draft.pitches])), apart
