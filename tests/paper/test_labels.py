"""Tuning, labels and the range rule of the paper's method."""

import numpy as np
import pytest
from paper_signals import TUNE, labels, paper, sing
from signals import hz_of


@pytest.mark.parametrize("vibrato", [0, 0.6])
@pytest.mark.parametrize("cents", [-40, 0, 15, 40])
def test_a_track_out_of_tune_gives_that_tuning(cents, vibrato):
    result = paper(sing([(midi + cents / 100, length) for midi, length in TUNE], vibrato=vibrato))
    assert 1200 * np.log2(result.tuning_hz / 440) == pytest.approx(cents, abs=3)
    assert labels(result) == [midi for midi, _ in TUNE]
    as_sung = hz_of(np.array(labels(result)) + cents / 100)
    assert [note.hz for note in result.notes] == pytest.approx(as_sung, rel=0.005)


def test_a_given_tuning_names_the_notes():
    result = paper(sing([(60, 1), (62, 1)]), tuning=415)
    assert (result.tuning_hz, labels(result)) == (415, [61, 63])


def test_the_pitch_classes_start_from_a():
    classes = paper(sing([(60, 2)])).pitch_classes
    assert np.argmax(classes) == 3
    assert sum(classes) == pytest.approx(1)


def test_the_key_settles_a_note_between_two_semitones():
    # The last note drifts from C to C#, and lies nearer C# for a little more than half its time.
    drift = [(midi, 0.05) for midi in np.linspace(60.3, 60.8, 12)]
    samples = np.concatenate([sing([(60, 4)]), sing(drift)])
    keyed = paper(samples, tuning=440)
    assert labels(keyed) == [60, 60]
    assert labels(paper(samples, tuning=440, global_pitch_classes=False)) == [60, 61]
    assert 0.5 < keyed.notes[1].confidence < keyed.notes[0].confidence <= 1


def test_the_key_does_not_rename_a_rare_note_that_is_in_tune():
    assert labels(paper(sing([(60, 8), (61, 0.3), (60, 8)]))) == [60, 61, 60]


@pytest.mark.parametrize(
    ("midi", "expected"),
    [(52, [60, 52, 60]), (51, [60, 60]), (68, [60, 68, 60]), (69, [60, 57, 60])],
)
def test_notes_far_from_the_median_go_or_drop_an_octave(midi, expected):
    result = paper(sing([(60, 1.5), (midi, 0.5), (60, 1.5)]), a_cappella=True)
    assert labels(result) == expected
    assert [note.hz for note in result.notes] == pytest.approx(hz_of(expected), rel=0.005)


def test_a_given_curve_is_not_held_to_that_range():
    hz = hz_of(np.repeat([60, 72, 60, 48, 60], 50))
    result = paper(sing([(60, 3)], rest=0), f0=(np.arange(len(hz)) / 100, hz))
    assert labels(result) == [60, 72, 60, 48, 60]
