import numpy as np
import pytest

from jondo._synth import cante
from jondo._synth.melody import compose, random_style


def test_a_seed_gives_one_recording():
    first, again, other = (cante(seed, 5, 16000) for seed in (1, 1, 2))
    np.testing.assert_array_equal(first.samples, again.samples)
    assert first.samples.shape == other.samples.shape == (80000, 2)
    assert not np.allclose(first.samples, other.samples)


@pytest.mark.parametrize("rate", [16000, 44100])
def test_the_sound_has_the_stated_pitch(rate):
    """Along the true phase the harmonics add up; a quarter tone away they cancel."""
    song = cante(3, 8, rate, guitar=False)
    hz = np.interp(np.arange(len(song.samples)) / rate, song.times, song.hz)

    def energy(ratio):
        phase = 2 * np.pi * np.cumsum(hz * ratio) / rate
        beats = [song.samples[:, 0] * (hz > 0) * np.exp(1j * k * phase) for k in (2, 3, 4)]
        return np.sum(np.abs(np.reshape(beats, (3, -1, rate // 10)).sum(axis=2)) ** 2)

    assert energy(1) > 4 * max(energy(1.03), energy(0.97))


def test_the_notes_have_the_statistics_of_real_cante():
    """Those of TONAS: a median of 0.22 s, 84 % joined, 20 % repeated, 2 % leaps."""
    rng = np.random.default_rng(0)
    songs = [compose(rng, random_style(rng, False), 40, [(0, 40)]) for _ in range(20)]
    onsets, durations, labels, _ = np.concatenate([song.notes for song in songs]).T
    joined = np.abs(np.diff(onsets) - durations[:-1]) < 1e-6
    steps = np.abs(np.diff(labels))[joined]
    np.testing.assert_allclose(np.percentile(durations, [25, 50, 75]), [0.17, 0.22, 0.33], rtol=0.2)
    # Ours are held through nearly every consonant, so little but a phrase's end parts two.
    assert 0.84 <= joined.mean() <= 0.91
    assert np.mean(steps == 0) == pytest.approx(0.2, abs=0.04)
    assert np.mean(steps == 1) > np.mean(steps == 2) > 5 * np.mean(steps > 3)


def test_unseen_singers_lie_outside_what_training_draws():
    rng = np.random.default_rng(0)
    seen = [random_style(rng, False).vibrato_hz for _ in range(300)]
    unseen = [random_style(rng, False, unseen=True).vibrato_hz for _ in range(100)]
    assert not any(min(seen) <= hz <= max(seen) for hz in unseen)
