"""Scores on the training recordings that are held out: the ones to tune on."""

from pathlib import Path

import numpy as np

from jondo import _core
from jondo._evaluation import note_scores, pitch_scores
from jondo._units import to_hz
from training import corpus
from training.export import flattened
from training.networks import Sequence, Tracker


def report(data: Path, tracker: Tracker, decoder: Sequence) -> str:
    overall, note_f = [], []
    for voice, band in zip(
        corpus.mir1k_voices(data, held_out=True),
        corpus.mir1k_bands(data, held_out=True),
        strict=True,
    ):
        hz = _core.track(voice.audio + band.audio, flattened(tracker))["hz"].astype(float)
        times, truth = np.arange(len(hz)) / 100, np.where(voice.midi > 0, to_hz(voice.midi), 0)
        overall.append(pitch_scores(times, truth, times, hz)["overall_accuracy"])
    for stem in corpus.ssvd(data, held_out=True):
        found = _core.track(stem.audio, flattened(tracker))
        performance = _core.Performance(found["hz"], found["level"], found["timbre"])
        notes = np.reshape(performance.decode(flattened(decoder))["notes"], (-1, 3))
        note_f.append(note_scores(stem.notes.astype(float), notes)["note_f"])
    return f"held out: MIR-1K overall {np.mean(overall):.3f}, SSVD note F {np.mean(note_f):.3f}"
