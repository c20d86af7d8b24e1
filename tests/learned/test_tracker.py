import numpy as np
import pytest
from signals import RATE, hz_of, sung

import jondo
from jondo._evaluation import pitch_scores
from jondo._synth import cante
from jondo._synth.guitar import play, plucked_strings
from jondo._synth.room import palmas


def labels(audio, rate=RATE, **options):
    return [note.midi for note in jondo.transcribe(audio, rate, **options).notes]


def guitar(seed, seconds):
    rng = np.random.default_rng(seed)
    sound = play(rng, plucked_strings(rng, 16000), 4, seconds, 16000)
    return 0.1 * sound / sound.std()


def test_the_default_is_the_learned_method():
    audio = sung([(60, 0.5), (62, 0.5)])
    default = jondo.transcribe(audio, RATE).notes
    assert default == jondo.transcribe(audio, RATE, method="learned").notes
    assert default != jondo.transcribe(audio, RATE, method="paper").notes


@pytest.mark.parametrize("midi", [37, 43, 52, 64, 76, 79, 83])  # 69 to 988 Hz
@pytest.mark.parametrize("fundamental", [1, 0.01])
def test_every_voice_keeps_its_octave(midi, fundamental):
    audio = sung([(midi, 0.7), (midi + 1, 0.7)], vibrato=0.3, fundamental=fundamental)
    assert labels(audio) == [midi, midi + 1]


def test_the_pitch_is_exact_to_a_few_cents():
    for midi in np.linspace(50, 70, 17):
        hz = jondo.transcribe(sung([(midi, 0.6)]), RATE).pitch.hz[45:75]
        cents = 1200 * np.log2(hz / hz_of(midi))
        assert abs(cents.mean()) < 6
        assert np.abs(cents).max() < 10


def test_the_pitch_range_is_kept():
    audio = np.concatenate([sung([(50, 0.6)]), sung([(62, 0.6)]), sung([(74, 0.6)])])
    assert labels(audio) == [50, 62, 74]
    assert labels(audio, min_pitch=200, max_pitch=400) == [62]


@pytest.mark.parametrize("seed", range(4))
def test_a_guitar_alone_gives_no_notes(seed):
    assert labels(guitar(seed, 25), 16000) == []


def test_palmas_noise_and_silence_give_no_notes():
    rng = np.random.default_rng(0)
    white = rng.standard_normal(80000)
    for audio in (palmas(rng, 5, 16000), white, np.cumsum(white) / 100, white * 0, white[:100]):
        assert labels(audio, 16000) == []


def test_hiss_is_not_pitched_even_where_faint_singing_is_asked_for():
    hisses = np.random.default_rng(1).standard_normal((8, 80000))
    assert sum(len(labels(hiss, 16000, a_cappella=True)) for hiss in hisses) <= 2


def test_a_quiet_verse_is_not_lost():
    verse = sung([(60, 0.5), (62, 0.5), (63, 0.5), (62, 0.8)], 16000, vibrato=0.4)
    audio = np.concatenate([guitar(0, 4), verse, verse, guitar(1, 4), verse * 0.03, verse])
    assert labels(audio, 16000) == [60, 62, 63, 62] * 4


def test_the_singer_is_followed_through_a_guitar():
    scores = []
    for seed in range(4):
        song = cante(seed, 15, 16000, unseen=True)
        pitch = jondo.transcribe(song.samples, 16000).pitch
        scores.append(pitch_scores(song.times, song.hz, pitch.times, pitch.hz)["overall_accuracy"])
    assert np.mean(scores) > 0.92


@pytest.mark.parametrize("side", ["left", "right"])
def test_the_singers_side_is_found_or_may_be_chosen(side):
    song = cante(0, 8, 16000, guitar=False)
    voice = song.samples.mean(axis=1)
    stereo = np.stack([voice, 0.5 * guitar(0, 8)][:: 1 if side == "left" else -1], axis=1)
    found = jondo.transcribe(stereo, 16000)
    assert found.channel == side
    assert len(found.notes) >= 0.8 * len(song.notes)
    assert labels(stereo, 16000, channel={"left": "right", "right": "left"}[side]) == []


def test_voicing_tolerance_trades_rests_for_singing():
    song = cante(3, 12, 16000)
    sung_frames = [
        np.count_nonzero(jondo.transcribe(song.samples, 16000, voicing_tolerance=t).pitch.hz)
        for t in (-2, 0.2, 3)
    ]
    assert sung_frames[0] < sung_frames[1] < sung_frames[2]
