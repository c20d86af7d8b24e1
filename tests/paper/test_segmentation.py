"""The paper's onset detectors."""

import numpy as np
import pytest
from paper_signals import bump, labels, paper, seconds, sing, tone

TIMES = seconds(2)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("first_s", [0.8, 0.85, 0.9, 0.95])  # each phase of the vibrato
@pytest.mark.parametrize(("vibrato", "vibrato_hz"), [(0, 5), (0.5, 7), (0.75, 5), (1, 5.5)])
def test_a_semitone_step_is_one_onset(step, first_s, vibrato, vibrato_hz):
    result = paper(sing([(60, first_s), (60 + step, 0.8)], vibrato=vibrato, vibrato_hz=vibrato_hz))
    assert labels(result) == [60, 60 + step]
    assert result.onsets[1] == pytest.approx(0.3 + first_s, abs=0.1 if vibrato else 0.03)


@pytest.mark.parametrize("vibrato_hz", [4.5, 5.5, 6.5, 8])
@pytest.mark.parametrize("vibrato", [0.25, 0.5, 1])
def test_vibrato_alone_is_no_onset(vibrato, vibrato_hz):
    assert labels(paper(sing([(60, 2)], vibrato=vibrato, vibrato_hz=vibrato_hz))) == [60]


def test_a_quick_run_of_semitones_keeps_every_note():
    run = [60, 61, 62, 63, 62, 61, 60]
    assert labels(paper(sing([(midi, 0.14) for midi in run]))) == run


def test_the_slope_is_in_the_papers_unit():
    # 100 cents through a Gaussian of 15 frames peak at 100 / (15 sqrt(2 pi)) cents a frame.
    samples = sing([(60, 1), (61, 1)])
    result = paper(samples)
    assert result.curves["slope"].max() == pytest.approx(2.66, abs=0.2)
    assert result.onset_cues == ["phrase", "step"]
    assert paper(samples, slope_threshold=2).onset_cues == ["phrase", "slope"]


def test_a_wider_step_passes_the_slope_threshold():
    samples = sing([(60, 1), (62, 1)])
    assert paper(samples).onset_cues == ["phrase", "slope"]
    assert labels(paper(samples, slope_threshold=10, envelope_threshold=300)) in ([60], [61], [62])


def test_the_envelope_measures_a_step_between_vibrato_peaks():
    samples = sing([(60, 0.86), (61, 1)], vibrato=0.4)
    result = paper(samples)
    assert result.curves["envelope"].max() == pytest.approx(100, abs=10)
    assert result.onset_cues == ["phrase", "envelope"]
    assert paper(samples, envelope_threshold=150).onset_cues == ["phrase"]


def test_a_dip_in_pitch_marks_a_repeated_note():
    samples = tone(60 - 1.5 * bump(TIMES, 1, 0.025))
    result = paper(samples)
    assert (labels(result), result.onset_cues) == ([60, 60], ["phrase", "dip"])
    assert result.onsets[1] == pytest.approx(1, abs=0.02)
    assert result.curves["dip"].argmin() == 100
    assert labels(paper(samples, dip_threshold=8)) == [60]


def test_a_tremble_on_a_flat_note_is_no_dip():
    assert labels(paper(tone(60 - 0.2 * bump(TIMES, 1, 0.025)))) == [60]


def test_a_drop_in_volume_marks_a_repeated_note():
    samples = tone(np.full_like(TIMES, 60)) * np.where(np.abs(TIMES - 1) < 0.05, 0.1, 1)
    curve = (np.arange(200) / 100, np.full(200, 261.6))  # so that the pitch has no gap
    result = paper(samples, f0=curve)
    assert (labels(result), result.onset_cues) == ([60, 60], ["phrase", "volume"])
    assert result.onsets[1] == pytest.approx(1, abs=0.02)
    # A tenth of the level, in 290 ms that hold about 0.8 of it.
    assert result.curves["volume"].min() == pytest.approx(-18, abs=1)
    assert labels(paper(samples, f0=curve, volume_threshold=25)) == [60]
    assert labels(paper(samples)) == [60, 60]


def test_a_shallow_drop_needs_a_lower_threshold():
    samples = tone(np.full_like(TIMES, 60)) * np.where(np.abs(TIMES - 1) < 0.05, 0.5, 1)
    assert paper(samples).onset_cues == ["phrase"]
    assert paper(samples, volume_threshold=3).onset_cues == ["phrase", "volume"]


def test_notes_under_the_shortest_are_left_out():
    samples = sing([(60, 0.6), (62, 0.2), (60, 0.6)])
    assert labels(paper(samples)) == [60, 62, 60]
    assert labels(paper(samples, min_duration=0.3)) == [60, 60]


@pytest.mark.parametrize(("frames", "notes"), [(4, 0), (5, 1)])
def test_the_shortest_note_is_50_ms(frames, notes):
    hz = np.zeros(200)
    hz[100 : 100 + frames] = 220
    result = paper(tone(np.full_like(TIMES, 57)), f0=(np.arange(200) / 100, hz))
    assert len(result.notes) == notes
