import tracemalloc

import mir_eval
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment
from signals import hz_of

from jondo._evaluation import (
    covered,
    frame_scores,
    note_scores,
    pitch_scores,
    transcription_scores,
)

TRUTH = np.array([[1, 1, 60], [2, 1, 62], [4, 1, 64], [5, 1, 65]], dtype=float)
NONE = np.empty((0, 3))


def moved(by, rows=slice(None)):
    notes = TRUTH.copy()
    notes[rows] += by
    return notes


@pytest.mark.parametrize(
    ("estimate", "onset_f", "note_f"),
    [
        (TRUTH, 1, 1),
        (TRUTH[::-1], 1, 1),
        (NONE, 0, 0),
        (moved([0.15, 0, 0]), 1, 1),
        (moved([-0.151, 0, 0], 0), 0.75, 0.75),
        (moved([0, 0.3, 0]), 1, 1),
        (moved([0, -0.31, 0], 0), 1, 0.75),
        (moved([0, 0, 1]), 1, 1),
        (moved([0, 0, -2]), 1, 0),
        (moved([0, 0, 12]), 1, 0),
        (moved([0, 0, 1], slice(2)), 1, 0.5),  # no transposition suits both halves
        (moved([0, 0, 0.8], slice(2)), 1, 1),
        (np.repeat(TRUTH, 2, axis=0), 2 / 3, 2 / 3),
    ],
)
def test_onsets_and_notes(estimate, onset_f, note_f):
    scores = note_scores(TRUTH, estimate)
    assert (scores["onset_f"], scores["note_f"]) == pytest.approx((onset_f, note_f))


def test_precision_recall_and_the_transposition():
    scores = note_scores(TRUTH, moved([0, 0, 1])[:1])
    assert (scores["note_precision"], scores["note_recall"]) == (1, 0.25)
    assert scores["transposition"] == -1


def test_the_nearest_note_is_given_up_for_a_larger_matching():
    reference = np.array([[1.0, 0.1, 60], [1.14, 0.1, 60]])
    assert note_scores(reference, np.array([[0.88, 0.1, 60], [1.01, 0.1, 60]]))["note_f"] == 1


def test_frames():
    # Of 8 s: one note missed, one at the wrong pitch, and half a second invented.
    estimate = np.array([[1, 1, 61], [2, 1, 63], [4, 1, 70], [7, 0.5, 60]])
    assert frame_scores(TRUTH, estimate, 8) == pytest.approx(
        {
            "voicing_precision": 3 / 3.5,
            "voicing_recall": 3 / 4,
            "voicing_f": 0.8,
            "frame_accuracy": 5.5 / 8,
        }
    )


def test_time_covered_counts_a_chord_once():
    assert covered(np.repeat(TRUTH, 2, axis=0), np.array([[0, 2], [4.5, 6.5]])) == 2.5 / 4


def melody(seed, count):
    random = np.random.default_rng(seed)
    onsets = np.cumsum(random.uniform(0.02, 0.3, count))
    notes = np.column_stack(
        [onsets, random.uniform(0.1, 0.3, count), random.integers(55, 58, count)]
    )
    other = np.abs(notes + random.normal(0, [0.05, 0.04, 0.4], notes.shape))
    return notes, other[random.random(count) < 0.9]


def for_mir_eval(notes):
    return np.cumsum(notes[:, :2], axis=1), hz_of(notes[:, 2])


@given(st.integers(0, 10**6))
def test_in_pieces_mir_eval_gives_what_it_gives_whole(seed):
    reference, estimate = melody(seed, 250)
    whole = mir_eval.transcription.evaluate(*for_mir_eval(reference), *for_mir_eval(estimate))
    scores = transcription_scores(reference, estimate)
    assert [scores["con_f"], scores["conp_f"], scores["conpoff_f"]] == pytest.approx(
        [whole["Onset_F-measure"], whole["F-measure_no_offset"], whole["F-measure"]]
    )


@given(st.integers(0, 10**6))
def test_on_whole_semitones_it_is_the_papers_measure(seed):
    reference, estimate = melody(seed, 30)
    estimate[:, 2] = estimate[:, 2].round() + seed % 3 - 1
    errors = estimate - reference[:, None]
    timely = (np.abs(errors[..., 0]) <= 0.15) & (np.abs(errors[..., 1]) <= 0.3 * reference[:, 1:2])
    fits = [timely & (errors[..., 2] == shift) for shift in (-1, 0, 1)]
    hits = max(fit[linear_sum_assignment(fit, maximize=True)].sum() for fit in fits)
    assert note_scores(reference, estimate)["note_recall"] == hits / 30


def test_hours_of_notes_need_no_square_matrix():
    reference, _ = melody(0, 30_000)
    tracemalloc.start()
    scores = note_scores(reference, reference) | transcription_scores(reference, reference)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert scores["note_f"] == scores["conpoff_f"] == 1
    assert peak < 100e6


def test_pitch():
    times = np.arange(100) / 100
    truth = np.where(times < 0.5, 220.0, 0)
    found = np.select([times < 0.3, times < 0.4, times < 0.5, times < 0.6], [222, -220, 440, 220])
    scores = pitch_scores(times, truth, times, found)
    assert (scores["raw_pitch_accuracy"], scores["overall_accuracy"]) == (0.8, 0.7)
    assert scores["pitch_voicing_f"] == 0.8


def test_rests_that_are_left_out_count_as_rests():
    times = np.arange(300) / 100
    truth = 220.0 * (times % 1 >= 0.5) * (times < 2)
    found = 220.0 * (times % 1 >= 0.75)
    whole = pitch_scores(times, truth, times, found)
    assert whole["overall_accuracy"] == 0.75
    assert pitch_scores(times, truth, times[found > 0], found[found > 0]) == whole
    assert pitch_scores(times[truth > 0], truth[truth > 0], times, found) == whole
