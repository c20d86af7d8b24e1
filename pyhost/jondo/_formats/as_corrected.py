"""A note's pitch where a person has overruled the curve."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from jondo._base.units import CONCERT_A4_HZ, MIDI_A4, Floats, to_midi
from jondo._formats.annotation import Annotation

_NEAR = 0.5  # semitones: so near its label, a pitch is that note's intonation
_AROUND = 7  # notes on each side, which show where the singer's tuning has drifted


def edited_in(annotation: Annotation) -> NDArray[np.bool_]:
    """For each note, whether the file says that a person made or changed it."""
    if result := annotation.result:
        # A session's notes are measured on its curve, and do not say which were touched.
        is_session = "pitch" in result.given and not result.curves
        return np.array([note.edited or is_session for note in result.notes], dtype=np.bool_)
    assert annotation.notes is not None
    return np.asarray(annotation.details.get("edited", np.zeros(len(annotation.notes))) == 1)


def as_corrected(annotation: Annotation) -> Floats:
    """The notes as sung, but at its label for one that a person has moved off the curve.

    An edited note's `hz` is still measured on the curve, so by itself it hides the correction.
    """
    sung, labels, edited = annotation.notes, annotation.labels, edited_in(annotation)
    assert sung is not None
    if labels is None or not edited.any():
        return sung
    written = labels[:, 2] + to_midi(annotation.tuning_hz or CONCERT_A4_HZ) - MIDI_A4
    misses = sung[:, 2] - written
    is_off = edited & (abs(misses) > _NEAR)
    if not is_off.all():
        windows = sliding_window_view(np.pad(misses[~is_off], _AROUND, "reflect"), 2 * _AROUND + 1)
        written += np.interp(sung[:, 0], sung[~is_off, 0], np.median(windows, axis=1))
    is_off &= abs(sung[:, 2] - written) > _NEAR
    return np.column_stack([sung[:, :2], np.where(is_off, written, sung[:, 2])])
