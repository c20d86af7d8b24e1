"""Speech gives no notes, and the singing beside it keeps its own."""

import numpy as np
import pytest

import jondo
from jondo._synth import cante
from training import corpus
from training.corpus import RATE


@pytest.fixture(scope="module")
def speech():
    """A man reading, whose voice no network learned from."""
    utterances = corpus.speech("tune")["librivox"]
    if not utterances:
        pytest.skip("needs Debian's pocketsphinx-testdata")
    return np.concatenate(utterances)


def covered(audio, **options):
    return (
        sum(n.duration for n in jondo.transcribe(audio, RATE, **options).notes) * RATE / len(audio)
    )


def test_speech_gives_notes_only_without_the_filter(speech):
    assert covered(speech) <= 0.1
    assert covered(speech, a_cappella=True) <= 0.1
    assert covered(speech, vocal_filter=False) > 0.3


def test_an_announcement_costs_the_cante_after_it_no_note(speech):
    song = cante(2, 12, RATE, guitar=False).samples[:, 0]
    talk = speech[: 7 * RATE] * song.std() / speech.std()
    alone = jondo.transcribe(song, RATE).onsets
    after = jondo.transcribe(np.concatenate([talk, song]), RATE).onsets - 7
    assert np.count_nonzero(after < 0) <= 2
    assert np.mean(np.abs(alone[:, None] - after).min(axis=1) < 0.03) > 0.95
