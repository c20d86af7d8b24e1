"""From sound and text to a result, with the built-in network."""

import warnings

import numpy as np
import pytest
from words.sung_text import LETRA, RATE, laid_out, sung

import jondo
from training.words import trials


@pytest.fixture(scope="module")
def song():
    phones, starts = laid_out(LETRA)
    return sung(phones), starts


@pytest.fixture(scope="module")
def result(song):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return jondo.transcribe(song[0], RATE, lyrics=LETRA)


def test_the_words_of_a_synthetic_singer(song, result):
    assert [word.text for word in result.words] == " ".join(LETRA).split()
    errors = np.abs(np.subtract([word.start for word in result.words], song[1]))
    assert np.mean(errors < 0.15) > 0.85
    assert [line.text for line in result.lines] == [line for line in LETRA if line]


def test_each_note_knows_its_verse_its_line_and_its_syllable(result):
    assert sorted({(note.verse, note.line) for note in result.notes}) == [
        *((1, 1), (1, 2), (2, 3), (2, 4))
    ]
    for number, line in enumerate(result.lines, 1):
        texts = [note.syllable for note in result.notes if note.line == number]
        assert "".join(texts).replace(" ", "") == line.text.replace(" ", "")
    assert [note.syllable for note in result.notes if note.syllable][:4] == ["Sa", "le", "la", "lu"]


def test_lyrics_change_no_note(song, result):
    assert jondo.transcribe(song[0], RATE).notes == result.notes


@pytest.mark.parametrize(
    ("gain", "options"), [(0.01, {}), (1, {"threads": 1}), (1, {"method": "paper"})]
)
def test_the_words_keep_their_times(song, result, gain, options):
    other = jondo.transcribe(gain * song[0], RATE, lyrics=LETRA, **options)
    apart = np.subtract(*([word.start for word in it.words] for it in (other, result)))
    assert np.mean(np.abs(apart) < 0.1) > 0.9 if "method" in options else not apart.any()


def test_a_line_too_many_is_named_by_its_number_in_the_text(song):
    text = [*LETRA, "Tus ojos son dos luceros que alumbran"]
    with pytest.warns(jondo.JondoWarning, match='line 6, "Tus ojos') as caught:
        assert len(jondo.transcribe(song[0], RATE, lyrics=text).lines) == 5
    assert len(caught) == 1


@pytest.mark.filterwarnings("ignore::jondo.JondoWarning")
@pytest.mark.parametrize("samples", [3 * RATE + 1, 3 * RATE + 81, 3 * RATE + 161])
def test_each_word_of_a_text_that_is_far_too_long_has_a_length(song, samples):
    result = jondo.transcribe(song[0][:samples], RATE, lyrics=LETRA * 60)
    assert all(word.start < word.end <= result.duration for word in result.words)


@pytest.mark.parametrize("seconds", [0.001, 0.05, 3])
def test_silence_keeps_the_text_and_says_that_it_was_not_found(seconds, tmp_path):
    with pytest.warns(jondo.JondoWarning, match="was not found"):
        result = jondo.transcribe(np.zeros(round(seconds * RATE)), RATE, lyrics=LETRA)
    assert [word.text for word in result.words] == " ".join(LETRA).split()
    assert jondo.load(result.save(tmp_path / "a.json")).words == result.words


def test_a_text_past_the_limit_is_refused_before_the_recording_is_opened():
    with pytest.raises(jondo.OptionError, match="limit of 10000 words"):
        jondo.transcribe("nowhere.wav", lyrics=["ay " * 100] * 101)


@pytest.mark.filterwarnings("ignore::jondo.JondoWarning")
def test_real_singers_that_the_network_never_heard(data):
    for some, target in ((trials.of_makam(data, "test"), 0.75), (trials.of_songs(data), 0.7)):
        errors = []
        for trial in some:
            result = jondo.transcribe(trial.recording, lyrics=trial.text.splitlines())
            errors.extend(trial.errors_s([word.start for word in result.words]))
        assert np.mean(np.array(errors) <= trials.NEAR_S) >= target
