"""Mixing and labelling keep the labels true to the sound."""

from dataclasses import replace

import numpy as np
import pytest
from signals import sung

from jondo import _core
from jondo._synth.guitar import play, plucked_strings
from training import labelling, steadiness, tones
from training.copies import copy_of
from training.corpus import RATE, Stem, sung_midi
from training.mixing import Mixer, Pool
from training.performances import as_cante, heard
from training.pitch_bins import ALL_BINS, USUAL_BINS
from training.tracker_clips import targets

TUNE = [(57, 0.8), (60, 0.8), (64, 0.8), (62, 0.8)]


def voice():
    midi = np.pad(np.repeat([midi for midi, _ in TUNE], 80), 100).astype(float)
    notes = np.array([(1 + 0.8 * i, 0.8, midi) for i, (midi, _) in enumerate(TUNE)])
    return Stem(sung(TUNE, RATE, vibrato=0.15, rest=1), midi, notes)


@pytest.fixture(scope="module")
def guitar():
    rng = np.random.default_rng(0)
    return Stem(play(rng, plucked_strings(rng, RATE), 4, 6, RATE))


@pytest.fixture(scope="module")
def mixer(guitar):
    return Mixer(400, Pool({"guitar": [guitar]}, {"guitar": 1}), [guitar])


@pytest.mark.parametrize("semitones", [-5, 0, 3.5])
def test_a_mix_moves_its_labels_with_its_sound(mixer, semitones):
    mix = mixer.mix(np.random.default_rng(1), voice(), semitones, None, harm=0)
    found = sung_midi(_core.track(mix.audio)["hz"])
    assert np.mean((found > 0) == (mix.midi > 0)) > 0.96
    assert np.mean(np.abs(found - mix.midi)[mix.midi > 0] < 0.3) > 0.92
    for onset, duration, pitch in mix.notes:
        middle = round(100 * (onset + duration / 2))
        assert not 0 <= middle < 400 or mix.midi[middle] == pytest.approx(pitch)
    tune = np.array([midi for midi, _ in TUNE]) + semitones
    assert len(mix.notes) and np.abs(mix.notes[:, 2:] - tune).min(axis=1).max() < 0.3


def test_a_backing_alone_has_sound_and_no_label(mixer):
    mix = mixer.mix(np.random.default_rng(2), None, 0, 0)
    assert mix.audio.std() > 0.01
    assert not mix.midi.any() and not len(mix.notes)


@pytest.mark.parametrize("make", [tones.plain_tones, tones.repeated_tones])
def test_made_tones_are_labelled_as_they_sound(make):
    stems = [make(seed) for seed in range(3)]
    errors = [(sung_midi(_core.track(s.audio)["hz"]) - s.midi)[s.midi > 0] for s in stems]
    assert np.median(np.abs(np.concatenate(errors))) < 0.1


def test_a_solo_is_labelled_only_where_it_keeps_near_its_notes():
    stem = voice()
    stem.midi[260:340] += 7  # a wrong annotation
    labels = labelling.label_solo(stem, None).midi
    np.testing.assert_allclose(labels[110:170], 57, atol=0.3)
    assert np.isnan(labels[270:330]).all()
    assert not labels[:80].any()


def test_an_old_recording_gives_its_voice_and_its_guitar_apart(guitar):
    stem = Stem(np.concatenate([0.4 * guitar.audio, voice().audio]), accompanied=True)
    labelled = labelling.label_unannotated(stem, labelling.paper_curve(stem), None)
    np.testing.assert_allclose(labelled.midi[790:850], 60, atol=0.3)
    assert not (labelled.midi[:600] > 0).any()
    (backing,) = labelling.guitar_of(labelled)
    assert len(backing.audio) > 4 * RATE
    assert not _core.track(backing.audio)["hz"].any()


def test_the_tracker_learns_nothing_from_unknown_frames_or_pitches_outside_its_bins():
    midi = np.array([0, np.nan, 60.1, 32])
    usual = targets(midi, USUAL_BINS)
    assert usual.known.tolist() == [True, False, True, False]
    assert 30 + usual.pitch[0] @ np.array(USUAL_BINS) / 3 == pytest.approx(60.1, abs=0.01)
    assert targets(midi, ALL_BINS).sung.tolist() == [False, False, True, True]


def test_cante_starts_with_its_scoop_and_holds_through_a_consonant():
    midi = np.zeros(300)
    midi[42:100] = midi[110:150] = midi[200:250] = 60
    notes = as_cante(np.array([(0.5, 0.5, 60), (1.1, 0.4, 60), (2, 0.5, 60)]), midi)
    np.testing.assert_allclose(notes[:, :2], [(0.42, 0.68), (1.1, 0.4), (2, 0.5)])


def test_every_copy_gets_the_same_notes_at_its_own_times():
    audio = voice().audio.astype(np.float32)
    copies = [copy_of(audio), copy_of(audio, delay_s=0.013, faster_percent=4)]
    take = [steadiness.Hearing(replace(c, audio=None), heard(c.audio, None)) for c in copies]
    first, second = steadiness.agreed(take, _core.built_in_models()["cante"])
    np.testing.assert_allclose(first.performance.notes, voice().notes, atol=0.1)
    for onset, duration, pitch in second.performance.notes:
        sung_there = second.performance.midi[round(100 * onset) + 5 :][: round(100 * duration) - 10]
        np.testing.assert_allclose(sung_there, pitch, atol=0.35)
