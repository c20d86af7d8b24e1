"""The predominant melody."""

import numpy as np
import pytest
from paper_signals import RATE, TUNE, guitar, labels, paper, seconds, sing, tone
from scipy.signal import butter, lfilter
from signals import hz_of


def cents_off(hz, midi):
    return np.abs(1200 * np.log2(hz / hz_of(midi)))


@pytest.mark.parametrize("fundamental", [1, 0])
@pytest.mark.parametrize("midi", [47.5, 55.2, 64, 77.3])
def test_finds_the_pitch_with_or_without_its_fundamental(midi, fundamental):
    hz = paper(sing([(midi, 1)], fundamental=fundamental)).curves["melody"]
    assert cents_off(hz[35:125], midi).max() < 5
    assert not hz[:26].any()
    assert not hz[134:].any()


def test_follows_vibrato_without_delay():
    def midi(times):
        return 60 + 0.5 * np.sin(2 * np.pi * 5.5 * times)

    pitch = paper(tone(midi(seconds(2)))).pitch
    # One frame of delay would be 17 cents off.
    assert cents_off(pitch.hz[10:190], midi(pitch.times[10:190])).max() < 10


def test_follows_the_voice_over_a_guitar():
    voice = sing([(64, 3)])
    hz = paper(voice + 2 * guitar(len(voice) / RATE)).curves["melody"]
    assert cents_off(hz[40:320], 64).max() < 15


def test_a_brief_sound_two_octaves_off_is_an_outlier():
    low = sing([(50, 2)], rest=0.1)
    hz = paper(np.concatenate([low, sing([(75, 0.2)], rest=0.1), low])).curves["melody"]
    assert cents_off(hz[hz > 0], 50).max() < 50


def test_the_pitch_limits_bound_the_search():
    assert labels(paper(sing([(43, 1)]), min_pitch=80)) == [43]
    assert labels(paper(sing([(83, 1)]), max_pitch=1200)) == [83]
    hz = paper(sing(TUNE), min_pitch=340, max_pitch=360).pitch.hz
    assert hz.any()
    assert ((hz == 0) | ((hz > 335) & (hz < 365))).all()


def test_separate_notes_of_like_strength_are_all_melody():
    scale = [55, 57, 59, 60, 62, 64, 66, 67] * 3
    gains = np.random.default_rng(0).uniform(0.7, 1, len(scale))
    notes = [gain * sing([(midi, 0.3)]) for midi, gain in zip(scale, gains, strict=True)]
    assert labels(paper(np.concatenate(notes))) == scale


@pytest.mark.parametrize("options", [{"a_cappella": True}, {"voicing_tolerance": 3}])
def test_a_high_tolerance_keeps_a_soft_phrase(options):
    samples = np.concatenate([sing([(60, 2)]), 0.1 * sing([(64, 1)]), sing([(62, 2)])])
    assert labels(paper(samples)) == [60, 62]
    assert labels(paper(samples, **options)) == [60, 64, 62]


def test_a_low_tolerance_keeps_only_the_strongest():
    samples = np.concatenate([sing([(60, 1)]), 0.65 * sing([(64, 1)]), sing([(62, 1)])])
    assert labels(paper(samples)) == [60, 64, 62]
    assert labels(paper(samples, voicing_tolerance=-1.5)) == [60, 62]


def test_a_contour_runs_on_through_sections_and_minutes():
    result = paper(sing([(57, 70)], vibrato=0.3))
    assert [round(note.duration) for note in result.notes] == [70]


COLOURS = {
    "white": ([1], [1]),
    "brown": ([1], [1, -0.999]),
    "hiss": ([1, -1], [1]),
    "one octave": butter(2, [300, 600], "band", fs=RATE),
}


@pytest.mark.parametrize("a_cappella", [False, True])
@pytest.mark.parametrize("colour", COLOURS)
def test_noise_has_no_melody(colour, a_cappella):
    noise = lfilter(*COLOURS[colour], np.random.default_rng(0).normal(0, 0.01, 30 * RATE))
    result = paper(noise, a_cappella=a_cappella)
    assert not result.curves["melody"].any()
    assert result.curves["voicing"].mean() < 0.1
