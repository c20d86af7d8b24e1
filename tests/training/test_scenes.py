"""Hoarseness, shouts and solos keep their labels true."""

import numpy as np
from signals import sung

from training import intruders, live_sound, scenes
from training.corpus import HOP, RATE, Stem
from training.mixing import Mixer, Pool


def held(midi, seconds):
    labels = np.pad(np.full(100 * seconds, float(midi)), 30)
    return Stem(sung([(midi, seconds)], RATE), labels)


def test_a_hoarse_voice_gains_lines_between_its_harmonics_and_keeps_its_pitch():
    clear = held(57, 6)
    hoarse = live_sound.hoarse(np.random.default_rng(0), clear)
    hz = np.fft.rfftfreq(len(clear.audio), 1 / RATE)
    before, after = (np.abs(np.fft.rfft(it.audio.astype(float))) ** 2 for it in (clear, hoarse))
    between = np.abs(hz - 330) < 50
    assert after[between].sum() > 100 * before[between].sum()
    np.testing.assert_array_equal(hoarse.midi, clear.midi)


def test_a_scene_marks_just_what_is_not_the_singers():
    singer, soloist, shout = (
        Pool({"": [held(m, s)]}, {"": 1}) for m, s in ((50, 4), (74, 4), (80, 1))
    )
    hiss = Stem(np.random.default_rng(0).standard_normal(scenes.FRAMES * HOP))
    mixer = Mixer(600, Pool({"": [hiss]}, {"": 1}), [hiss])
    times, right, others = np.arange(600) / 100, [], 0
    for rng in np.random.default_rng(1).spawn(30):
        mix = scenes.scene(rng, scenes.Cast(singer, soloist, shout), mixer)
        marked = (
            (times[:, None] >= mix.notes[:, 0]) & (times[:, None] < mix.notes[:, :2].sum(1))
        ).any(1)
        right += list((marked == (mix.midi > 63))[mix.midi > 0])
        others += marked.sum()
    assert others > 1000 and np.mean(right) > 0.99


def test_a_smooth_fall_is_a_shout_and_a_falling_melisma_is_not():
    fall = np.linspace(68, 60, 50)
    melisma = fall + 0.9 * np.sin(np.arange(50) * 0.5)
    curve = np.concatenate([np.pad(part, 20) for part in (melisma, fall, np.full(50, 60.0))])
    assert intruders.shouts_in(curve) == [slice(110, 160)]
