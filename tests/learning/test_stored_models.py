"""A model that a user has stored gives the same notes in every later release.

version-1.safetensors is what `jondo learn` made of two minutes of jingju (see the model card), and
the JSON files are what it then gave. None may be made again: a failure here is a broken promise.
"""

import json
from pathlib import Path

import numpy as np
from signals import hz_of

import jondo
from jondo._evaluation import note_scores
from jondo._formats.annotation import annotation_of
from jondo._synth import cante

HERE = Path(__file__).parent
RATE = 16000


def transcribed(model):
    """With its curve given, since the tracker is no part of a model and may change."""
    times = np.arange(6 * RATE) / RATE
    steps = {0.4: 57, 1.0: 58, 1.12: 57, 1.7: 60, 2.3: 62, 3.2: 64, 3.9: 65, 4.05: 64, 4.8: 60}
    midi = np.array(list(steps.values()))[np.searchsorted(list(steps), times).clip(1) - 1]
    midi = np.convolve(np.pad(midi, (400, 399), "edge"), np.full(800, 1 / 800), "valid")
    hz = hz_of(midi + 0.4 * np.sin(2 * np.pi * 5.5 * times))
    is_sung = (times > 0.4) & (np.abs(times - 3) > 0.2) & (times < 5.6)
    phase, brightness = 2 * np.pi * np.cumsum(hz) / RATE, 0.6 + 0.25 * np.sin(3 * times)
    voice = sum(brightness**k * np.sin(k * phase) for k in range(1, 11))
    samples = 0.1 * voice * is_sung * (1 + 0.4 * np.sin(7 * times))
    return jondo.transcribe(samples, RATE, f0=(times[::160], (hz * is_sung)[::160]), model=model)


def test_a_model_of_version_1_gives_what_it_gave():
    stored = json.loads((HERE / "version-1.json").read_text())
    result = transcribed(HERE / "version-1.safetensors")
    notes = [(note.onset, note.duration, np.log2(note.hz / 440) * 12 + 69) for note in result.notes]
    np.testing.assert_allclose(notes, stored["notes"], atol=0.03)
    np.testing.assert_allclose(result.curves["probability"], stored["probability"], atol=0.01)
    assert np.abs(transcribed(None).curves["probability"] - stored["probability"]).max() > 0.1


def tracked(seed):
    song = cante(seed, 15, RATE, guitar=seed % 2 == 1)
    result = jondo.transcribe(song.samples, RATE, model=HERE / "version-1.safetensors")
    return annotation_of(result).notes


def test_it_gives_nearly_the_same_notes_behind_todays_tracker():
    """As it gave for synthetic cante behind the tracker of 0.2.0."""
    stored = json.loads((HERE / "version-1-tracked.json").read_text())
    scores = [note_scores(np.array(notes), tracked(seed)) for seed, notes in enumerate(stored)]
    assert np.mean([score["note_f"] for score in scores]) >= 0.85


def test_broad_folds_the_small_ornaments_that_the_default_writes_out():
    assert len(transcribed("broad").notes) < len(transcribed("cante").notes)
