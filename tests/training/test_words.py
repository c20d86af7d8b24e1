import numpy as np
import pytest
from words.sung_text import LETRA, laid_out, perfectly_heard, sung

import jondo._core as _core
from jondo._learning.fit import Schedule
from jondo._learning.network import Network, forward
from training.corpus import Stem
from training.mixing import Mixer, Pool
from training.words import clips, remixes, resung, soleas, spoken, student, teacher, trials

TEXT = " ".join(LETRA[:2])
WEIGHTS = _core.embedded_weights()["phones"]


@pytest.fixture(scope="module")
def utterance():
    audio = sung(laid_out([TEXT], rest_s=0.3)[0]).astype(np.float32)
    return spoken.Utterance("synthetic", TEXT, audio, clips.heard(audio))


def test_the_core_runs_the_network_that_was_trained(utterance):
    network, clip = Network.from_bytes(WEIGHTS), utterance.clip
    inputs = _core.phone_inputs(clip.bands, clip.pitch)
    logits = np.asarray(forward(network.weights, network.dilations, inputs[None]))[0]
    wanted = logits - np.logaddexp.reduce(logits, axis=1, keepdims=True)
    assert _core.hear_phones(clip.bands, clip.pitch) == pytest.approx(wanted, abs=2e-3)


def test_a_student_learns_its_labels(utterance):
    labels = clips.aligned(TEXT, utterance.clip, WEIGHTS).labels
    pools = [(1, [(utterance.clip, labels)])]
    network = student.trained(student.new_student(16, (1,)), pools, Schedule(120, 0.02))
    clip, weights = utterance.clip, student.rounded(network).to_bytes()
    assert np.mean(_core.hear_phones(clip.bands, clip.pitch, weights).argmax(1) == labels) > 0.7


def test_a_consonant_that_is_half_heard_in_a_melisma_is_not_its_label():
    scores, _, notes = perfectly_heard([("a", 1.5), ("r", 0.08), ("o", 0.5)])
    scores[15:75, _core.PHONES.index("r")] = -1.3  # a quarter as likely as the vowel
    path = _core.align_phones("aro", scores, notes, [], soleas.LABELLING_COSTS)
    assert np.sum(path[:, 1] == 1) == 4


def test_speech_that_is_made_to_sing_and_remixed_keeps_its_labels(utterance):
    rng = np.random.default_rng(1)
    said = resung.said(utterance, clips.aligned(TEXT, utterance.clip, WEIGHTS))
    voice, labels = resung.resung(rng, [said], [60 + np.sin(np.arange(300) / 3) / 3], 600)
    hiss = Stem(rng.standard_normal(16000))
    mixer = Mixer(600, Pool({"hiss": [hiss]}, {"hiss": 1}), [hiss])
    for _ in range(3):
        remix = remixes.remixed(rng, mixer, voice)
        is_vowel = np.isin(remix.labels(labels), clips.VOWELS)
        level = remix.clip.bands.max(axis=1)
        lags = range(-20, 21)
        assert abs(max(lags, key=lambda lag: np.roll(is_vowel, lag) @ level.astype(float))) <= 2


@pytest.mark.parametrize(
    ("text", "language", "wanted"),
    [
        ("Cinque, che gioia! L'occhio", "it", "chinkue ke yoia lokio"),
        ("Člověk chce jít", "cs", "chloviek jtse yít"),
        ("Marque 1", "es", ""),
    ],
)
def test_other_languages_are_spelt_as_spanish(text, language, wanted):
    assert spoken.respelt(text, language) == wanted


def test_the_teacher_s_path_rises_through_the_peaks():
    scores = np.zeros((3, 9))
    scores[[0, 1, 1, 2], [2, 0, 4, 7]] = 5, 3, 2, 5
    assert teacher.rising_path(scores) == [2, 4, 7]


def test_the_teacher_hears_only_the_singing_and_at_most_its_window():
    pitch = np.tile(np.repeat([0, 220], [300, 900]), 4)
    audio = np.random.default_rng(0).standard_normal(len(pitch) * 160)
    sound, times = teacher.squeezed(audio, pitch)
    assert teacher.WINDOW - 1600 <= len(sound) <= teacher.WINDOW
    assert ((times % 12 > 2.75) | (times % 12 < 0.25)).all()
    assert sound[320:640] == pytest.approx(audio[round(times[1] * 16000) :][:320])


def test_a_line_that_is_left_out_is_never_one_of_two_alike():
    lines = [[(word, 1.0) for word in line.split()] for line in ("la luna", "La luna", "el sol")]
    (trial,) = trials.lacking_a_line([trials.Trial(None, lines)])
    assert trial.text == "la luna\nLa luna"
