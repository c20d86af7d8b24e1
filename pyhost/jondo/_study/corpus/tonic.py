"""The pitch from which a verse is measured."""

import numpy as np

from jondo._base.units import MIDI_A4, to_midi
from jondo._study.melody import Melody, weighted_median

# The tonic is taken in the octave that puts the verse's median pitch from this far below it up to
# an octave higher. In 95 of 98 soleás that is the octave in which the verse comes to rest.
_LOWEST_MEDIAN = -1.5  # semitones
_NEAR = 0.5  # semitones: a note that is further from the tonic is another
_LEAST_S = 0.5  # of singing on the tonic; with less, the tuning says where it is


def tonic_octave(melody: Melody, pitch: float) -> float:
    """`pitch` moved by octaves to the foot of the melody."""
    middle = weighted_median(melody.pitches, melody.durations)
    return float(pitch + 12 * np.floor((middle - pitch - _LOWEST_MEDIAN) / 12))


def sung_tonic(melody: Melody, pitch_class: int, tuning_hz: float) -> float:
    """In MIDI. The tuning is a mean over all degrees, so a low third would pull that down."""
    tuned = tonic_octave(melody, pitch_class + float(to_midi(tuning_hz)) - MIDI_A4)
    for _ in range(2):
        apart = melody.pitches - tuned
        near = abs(apart) < _NEAR
        if melody.durations[near].sum() >= _LEAST_S:
            tuned += weighted_median(apart[near], melody.durations[near])
    return tuned
