import numpy as np
from signals import sung

from training.corpus import RATE, Stem
from training.hard_negatives import MADE_VOICES, among, mistaken


def test_only_the_stretch_that_passes_for_a_voice_is_kept_and_it_is_labelled_unsung():
    hiss = np.random.default_rng(0).normal(0, 1e-3, 8 * RATE)
    voice = sung([(62, 1)], RATE, vibrato=0.4)
    (stretch,) = mistaken(np.concatenate([hiss, voice, hiss]), None)
    assert len(stretch.audio) == 4 * RATE
    assert np.abs(stretch.audio[RATE:-RATE]).max() > 50 * np.abs(stretch.audio[:1000]).max()
    assert not stretch.midi.any()
    assert mistaken(hiss, None) == []


def test_they_take_a_sixth_of_the_made_voices_turns_and_none_of_the_real_ones():
    voice, guitar = Stem(np.ones(RATE), np.full(100, 60.0)), Stem(np.ones(RATE))
    voices = {kind: [voice] * 30 for kind in (*MADE_VOICES, "mir1k")}
    shares = {
        kind: np.mean([stem is guitar for stem in stems])
        for kind, stems in among(voices, [guitar]).items()
    }
    assert shares == dict.fromkeys(MADE_VOICES, 1 / 6) | {"mir1k": 0}
    assert among(voices, []) is voices
