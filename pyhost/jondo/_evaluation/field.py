"""The field's usual measures, by mir_eval with its defaults. Nothing is transposed."""

import warnings
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from jondo._base.units import Floats, to_hz
from jondo._evaluation.paper import precision_recall_f, voicing_scores
from jondo._formats.frames import with_rests

ONSET_TOLERANCE_S = 0.05
NOTES_AT_ONCE, MOST_AT_ONCE = 200, 4000


def _pieces(reference: Floats, estimate: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Both lists, cut where no match can cross: mir_eval compares every note with every other."""
    lists = [notes[np.argsort(notes[:, 0], kind="stable")] for notes in (reference, estimate)]
    onsets = np.sort(np.concatenate([reference[:, 0], estimate[:, 0]]))
    gaps = np.flatnonzero(np.diff(onsets) > ONSET_TOLERANCE_S + 0.001) + 1
    gaps = gaps[np.diff(gaps // NOTES_AT_ONCE, prepend=0) > 0]
    # Only thousands of onsets with no gap force a cut, which can cost the one match across it.
    edges = pairwise([0, *gaps, len(onsets)])
    gaps = np.array([cut for a, b in edges for cut in range(a, b, MOST_AT_ONCE)][1:], dtype=np.intp)
    for bounds in pairwise([-np.inf, *onsets[gaps], np.inf]):
        ours, theirs = (notes[slice(*np.searchsorted(notes[:, 0], bounds))] for notes in lists)
        if len(ours) and len(theirs):
            yield ours, theirs


def _intervals(notes: Floats) -> Floats:
    return np.column_stack([notes[:, 0], notes[:, 0] + notes[:, 1]])


def transcription_scores(reference: Floats, estimate: Floats) -> dict[str, float]:
    """COn, COnP and COnPOff: correct onsets; with pitch; with pitch and offset."""
    from mir_eval.transcription import match_note_onsets, match_notes

    hits = {"con": 0, "conp": 0, "conpoff": 0}
    for truth, found in _pieces(reference, estimate):
        both = _intervals(truth), to_hz(truth[:, 2]), _intervals(found), to_hz(found[:, 2])
        hits["con"] += len(match_note_onsets(both[0], both[2]))
        hits["conp"] += len(match_notes(*both, offset_ratio=None))
        hits["conpoff"] += len(match_notes(*both))
    scores: dict[str, float] = {}
    for name, count in hits.items():
        scores |= precision_recall_f(name, count, len(reference), len(estimate))
    return scores


def pitch_scores(
    reference_times: Floats, reference_hz: Floats, times: Floats, hz: Floats
) -> dict[str, float]:
    """Raw pitch and overall accuracy, and the curve's voicing, on the reference's frames."""
    from mir_eval import melody

    truth, found = np.array([reference_times, reference_hz], float), np.array([times, hz], float)
    # mir_eval would join the points on both sides of a rest that a curve leaves out. A reference
    # with no unvoiced frame at all also leaves out the last rest, where a false alarm must count.
    end = found[0].max(initial=0) if (truth[1] > 0).all() else 0
    reference = with_rests(truth[0], truth[1], end)
    estimate = with_rests(found[0], found[1], reference[0][-1])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of curves with no sung frame, which score 0
        frames = melody.to_cent_voicing(*reference, *estimate)
        voicing = voicing_scores(frames[0] > 0, frames[2] > 0)
        return {
            "raw_pitch_accuracy": float(melody.raw_pitch_accuracy(*frames)),
            "overall_accuracy": float(melody.overall_accuracy(*frames)),
        } | {f"pitch_{name}": value for name, value in voicing.items()}
