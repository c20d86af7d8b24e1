"""The pitches at which two results are compared, which depend on what both of them say."""

import numpy as np

from jondo._base.units import MIDI_A4, Floats, to_midi
from jondo._document.result import Result
from jondo._study.melody import Melody

_EXACT = 0.005  # semitones: what a file's rounding leaves


def _written(result: Result) -> Floats:
    """The labels, on the result's tuning."""
    sharp = float(to_midi(result.tuning_hz)) - MIDI_A4
    return np.array([note.midi + sharp for note in result.notes])


def _is_in_semitones(melody: Melody) -> bool:
    steps = melody.pitches - melody.pitches[0]
    return bool((abs(steps - steps.round()) < _EXACT).all())


def labels_against(other: Melody, result: Result, melody: Melody) -> list[float]:
    """The labels of a take that was sung, if the other has only labels. Otherwise none."""
    if not _is_in_semitones(other) or _is_in_semitones(melody):
        return []
    # A file of fractional pitches has no labels but their rounding, which says less than they do.
    is_rounded = np.ptp(melody.pitches - _written(result)) <= 1 + _EXACT
    return [] if is_rounded and not result._has_curve else _written(result).tolist()


def relabelled_from(a: Result, own: Melody, b: Result, theirs: Melody) -> Melody:
    """B's melody. Where a person gave the very sound of A's note another label, that far from it.

    By itself, a note that was moved towards its curve counts as sung, just as it did before.
    """
    places = {round(note.onset, 3): index for index, note in enumerate(a.notes)}
    rows, own_labels, labels = theirs.rows.copy(), _written(a), _written(b)
    for j, note in enumerate(b.notes):
        i = places.get(round(note.onset, 3))
        if i is None or not (note.edited or a.notes[i].edited):
            continue
        is_same_sound = abs(to_midi(note.hz) - to_midi(a.notes[i].hz)) < _EXACT
        if is_same_sound and (step := round(labels[j] - own_labels[i])):
            rows[j, 2] = own.pitches[i] + step
    return Melody(rows)
