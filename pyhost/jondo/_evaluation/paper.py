"""The measures of Kroher and Gómez (2016), section 3.4.

Notes are rows of onset (s), duration (s) and MIDI pitch, which may be fractional. The paper asks
for the right label, at the best of three transpositions. We ask for pitch within 50 cents, at the
best of 21, which is the same on whole semitones and also serves singers with no fixed tuning.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_bipartite_matching

from jondo._base.units import Floats
from jondo._core import FRAME_RATE

ONSET_TOLERANCE_S = 0.15
DURATION_TOLERANCE = 0.3  # of the reference's duration
PITCH_TOLERANCE = 0.5  # semitones
TRANSPOSITIONS = np.array(sorted(range(-10, 11), key=abs)) / 10  # semitones added to the estimate
ROUNDING = 1e-6  # so that 1.15 - 1.0 counts as 0.15, whatever the floats make of it

Indexes = NDArray[np.intp]


def precision_recall_f(name: str, hits: int, references: int, estimates: int) -> dict[str, float]:
    """Each is 0 where there is nothing to divide by, as in mir_eval."""
    return {
        f"{name}_precision": hits / max(estimates, 1),
        f"{name}_recall": hits / max(references, 1),
        f"{name}_f": 2 * hits / max(references + estimates, 1),
    }


def _near_onsets(reference: Floats, estimate: Floats) -> tuple[Indexes, Indexes]:
    """Every pair of a reference and an estimated note that start within the tolerance."""
    order = np.argsort(estimate[:, 0], kind="stable")
    onsets, reach = estimate[order, 0], ONSET_TOLERANCE_S + ROUNDING
    first = np.searchsorted(onsets, reference[:, 0] - reach, side="left")
    counts = np.searchsorted(onsets, reference[:, 0] + reach, side="right") - first
    rows = np.repeat(np.arange(len(reference)), counts)
    return rows, order[np.arange(len(rows)) + (first - np.cumsum(counts) + counts)[rows]]


def _same_times(
    reference: Floats, estimate: Floats, rows: Indexes, columns: Indexes
) -> tuple[Indexes, Indexes]:
    """Of those pairs, the ones that also last as long."""
    allowed = DURATION_TOLERANCE * reference[rows, 1] + ROUNDING
    as_long = np.abs(estimate[columns, 1] - reference[rows, 1]) <= allowed
    return rows[as_long], columns[as_long]


def _match(rows: Indexes, columns: Indexes, shape: tuple[int, int]) -> NDArray[np.bool_]:
    """Which rows have a partner in a largest one-to-one matching."""
    if not len(rows):
        return np.zeros(shape[0], dtype=np.bool_)
    graph = csr_matrix((np.ones(len(rows), dtype=np.bool_), (rows, columns)), shape=shape)
    return np.asarray(maximum_bipartite_matching(graph, perm_type="column") >= 0)


def _in_tune(errors: Floats, transposition: float | Floats) -> NDArray[np.bool_]:
    # One edge is in and one is out, or a shift of a quarter tone would accept two labels at once.
    return np.abs(errors + transposition + ROUNDING) < PITCH_TOLERANCE


def note_scores(reference: Floats, estimate: Floats) -> dict[str, float]:
    """Precision, recall and F of onsets and of notes, and the transposition that gave them."""
    sizes = len(reference), len(estimate)
    rows, columns = _near_onsets(reference, estimate)
    onsets = int(_match(rows, columns, sizes).sum())

    rows, columns = _same_times(reference, estimate, rows, columns)
    # One graph holds a separate copy of the notes for each transposition.
    copies = len(TRANSPOSITIONS)
    errors = estimate[columns, 2] - reference[rows, 2]
    copy, pair = np.nonzero(_in_tune(errors, TRANSPOSITIONS[:, None]))
    matched = _match(
        rows[pair] + copy * sizes[0],
        columns[pair] + copy * sizes[1],
        (copies * sizes[0], copies * sizes[1]),
    )
    hits = matched.reshape(copies, sizes[0]).sum(axis=1)
    # Of equally good transpositions, report the one nearest to the notes' usual error.
    misses = errors[pair[copy == hits.argmax()]]
    usual = np.median(misses) if len(misses) else 0
    best = int(np.where(hits == hits.max(), np.abs(TRANSPOSITIONS + usual), np.inf).argmin())
    return (
        precision_recall_f("onset", onsets, *sizes)
        | precision_recall_f("note", int(hits[best]), *sizes)
        | {"transposition": float(TRANSPOSITIONS[best])}
    )


def right_notes(reference: Floats, estimate: Floats) -> NDArray[np.bool_]:
    """Which of the estimated notes count as right in `note_scores`."""
    transposition = note_scores(reference, estimate)["transposition"]
    rows, columns = _same_times(reference, estimate, *_near_onsets(reference, estimate))
    in_tune = _in_tune(estimate[columns, 2] - reference[rows, 2], transposition)
    return _match(columns[in_tune], rows[in_tune], (len(estimate), len(reference)))


def _frame_at(seconds: Floats | float) -> Indexes:
    """The first frame at or after a time."""
    return np.asarray(np.ceil(np.maximum(seconds, 0) * FRAME_RATE - ROUNDING), dtype=np.intp)


def piano_roll(notes: Floats, duration: float) -> Floats:
    """The MIDI pitch of every frame, NaN in rests. Of two notes at once the later one sounds."""
    roll = np.full(int(_frame_at(duration)), np.nan)
    notes = notes[np.argsort(notes[:, 0], kind="stable")]
    starts, ends = _frame_at(notes[:, 0]), _frame_at(notes[:, 0] + notes[:, 1])
    for start, end, midi in zip(starts.tolist(), ends.tolist(), notes[:, 2].tolist(), strict=True):
        roll[start:end] = midi
    return roll


def voicing_scores(reference: NDArray[np.bool_], estimate: NDArray[np.bool_]) -> dict[str, float]:
    """Precision, recall and F of the sung frames."""
    counts = (int(frames.sum()) for frames in (reference & estimate, reference, estimate))
    return precision_recall_f("voicing", *counts)


def frame_scores(reference: Floats, estimate: Floats, duration: float = 0) -> dict[str, float]:
    """Voicing and frame accuracy of notes, up to `duration` or the last note's end if later."""
    ends = [(notes[:, 0] + notes[:, 1]).max(initial=duration) for notes in (reference, estimate)]
    truth, found = piano_roll(reference, max(ends)), piano_roll(estimate, max(ends))
    sung, claimed = ~np.isnan(truth), ~np.isnan(found)
    errors, frames = np.unique((found - truth)[sung & claimed], return_counts=True)
    right = (_in_tune(errors, TRANSPOSITIONS[:, None]) @ frames).max() + (~sung & ~claimed).sum()
    return voicing_scores(sung, claimed) | {"frame_accuracy": float(right / max(len(truth), 1))}


def covered(notes: Floats, regions: Floats) -> float:
    """The share of the time in `regions`, rows of start and end (s), that lies under a note."""
    sounding = ~np.isnan(piano_roll(notes, float(regions.max())))
    return float(np.concatenate([sounding[a:b] for a, b in _frame_at(regions)]).mean())
