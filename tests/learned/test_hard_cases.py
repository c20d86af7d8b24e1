"""Slides, fast repeats, hum and the ends of the range, on synthetic voices."""

import numpy as np
import pytest
from signals import hz_of, sung

import jondo

RATE = 16000
TUNE = [57, 59, 60, 62, 64]


def labels(audio, **options):
    return [note.midi for note in jondo.transcribe(audio, RATE, **options).notes]


@pytest.mark.parametrize("vibrato", [0, 0.3])
@pytest.mark.parametrize(
    ("first", "last", "seconds"), [(55, 62, 1), (67, 62, 0.6), (60, 62, 1.2), (48, 60, 1.8)]
)
def test_a_slow_slide_keeps_both_held_notes(first, last, seconds, vibrato):
    slide = [(midi, seconds / 200) for midi in np.linspace(first, last, 200)]
    found = labels(sung([(first, 0.8), *slide, (last, 0.8)], RATE, vibrato=vibrato))
    assert (found[0], found[-1]) == (first, last)
    assert vibrato or len(found) == 2


@pytest.mark.parametrize("tune", [[55, 57, 59, 60, 62], [64, 63, 62, 61, 60]])
def test_the_steps_of_a_scale_are_no_slide(tune):
    assert labels(sung([(midi, 0.25) for midi in tune], RATE, vibrato=0)) == tune


@pytest.mark.parametrize("midi", [45, 57, 72])
@pytest.mark.parametrize(("per_second", "gap_s"), [(4, 0.03), (6, 0.05), (6, 0.03), (8, 0.04)])
def test_fast_repeated_notes_are_each_written(midi, per_second, gap_s):
    note = np.pad(sung([(midi, 1 / per_second - gap_s)], RATE, rest=0), (0, round(gap_s * RATE)))
    assert labels(np.pad(np.tile(note, 12), RATE // 3)) == [midi] * 12


@pytest.mark.parametrize(("midi", "per_second", "gap_s"), [(58, 6, 0.04), (64, 7, 0.044)])
def test_repeats_as_even_as_a_machine_are_not_taken_for_a_guitar(midi, per_second, gap_s):
    times = np.arange(round(12 / per_second * RATE)) / RATE
    tone = sum(np.sin(2 * np.pi * hz_of(midi) * k * times) / k**2 for k in range(1, 6))
    gate = np.convolve(times % (1 / per_second) < 1 / per_second - gap_s, np.hanning(160), "same")
    assert labels(np.pad(0.003 * tone * gate, RATE // 3)) == [midi] * 12


def buzz(hz, size, db):
    """`db` is relative to the voice of `sung`."""
    times = np.arange(size) / RATE
    wave = sum(np.sin(2 * np.pi * hz * k * times + k * k) / k for k in range(1, 20))
    return (0.18 * 10 ** (db / 20) * wave / wave.std()).astype(np.float32)


@pytest.mark.parametrize("db", [-50, -35, -20])
@pytest.mark.parametrize("hz", [50, 60, 100, 120, 104])  # the last, from a disc played too fast
def test_mains_buzz_is_no_note_and_moves_no_label(hz, db):
    verse = sung([(midi, 0.5) for midi in TUNE], RATE, vibrato=0.2, rest=0.4)
    voice = np.pad(np.tile(verse, 2), (0, 5 * RATE))
    hiss = 10 ** ((db - 35) / 20) * np.random.default_rng(0).standard_normal(len(voice))
    result = jondo.transcribe(voice + buzz(hz, len(voice), db) + hiss, RATE)
    assert [note.midi for note in result.notes] == TUNE * 2
    assert result.tuning_hz == pytest.approx(440, abs=2)
    assert result.notes[-1].duration < 0.65


@pytest.mark.parametrize("hz", [100, 120])
def test_buzz_alone_gives_notes_only_without_the_filter(hz):
    audio = buzz(hz, 5 * RATE, -20)
    assert labels(audio) == labels(audio, a_cappella=True) == []
    assert labels(audio, vocal_filter=False, a_cappella=True) != []


def test_a_bass_who_sings_on_the_pitch_of_the_buzz_is_kept():
    voice = np.pad(sung([(43.35, 1.5), (45.35, 1)], RATE), (RATE, 4 * RATE))
    notes = jondo.transcribe(voice + buzz(100, len(voice), -30), RATE).notes
    np.testing.assert_allclose([n.hz for n in notes], hz_of([43.35, 45.35]), rtol=0.01)
    np.testing.assert_allclose([n.duration for n in notes], [1.5, 1], atol=0.12)


def test_a_soft_straight_note_is_no_hum():
    loud, soft = sung([(62, 2)], RATE), 0.05 * sung([(55.35, 2)], RATE)
    assert len(labels(np.concatenate([loud, soft, loud]))) == 3


@pytest.mark.parametrize("vibrato", [0, 0.2])
@pytest.mark.parametrize(
    ("tune", "options"),
    [
        ([32, 33, 35, 36, 38], {"min_pitch": 50}),
        ([84, 86, 88, 89, 90], {"max_pitch": 1500}),
        ([33, 45, 57, 69, 81, 88], {"min_pitch": 50, "max_pitch": 1500}),
    ],
)
def test_the_whole_range_of_the_parameters_is_tracked(tune, options, vibrato):
    assert labels(sung([(midi, 0.6) for midi in tune], RATE, vibrato=vibrato), **options) == tune
