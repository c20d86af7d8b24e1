"""Scores on the singers that are kept for tuning, and on synthetic melismas."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from jondo import _synth
from jondo._base.units import Floats, to_hz
from jondo._evaluation import note_scores, pitch_scores
from training import corpus
from training.copies import copy_of
from training.corpus import RATE
from training.performances import Performance, heard

ALLOWED_LOSS = 0.02  # in any one score


@dataclass(frozen=True)
class Files:
    """The bytes of the three networks' files."""

    tracker: bytes
    cante: bytes
    speech: bytes

    @staticmethod
    def read(folder: Path) -> "Files":
        names = ("tracker", "cante", "speech")
        return Files(*((folder / f"{name}.safetensors").read_bytes() for name in names))


def written(performance: Performance, model: bytes, on_labels: bool) -> tuple[Floats, Floats]:
    """The notes, and the signs of each."""
    found = performance.in_core().decode(model)
    notes = np.reshape(found["notes"], (-1, 3))
    if on_labels:
        notes[:, 2] = found["labels"]
    return notes, np.array(found["signs"])


def melismatic(tracker: bytes, seeds: range) -> Iterator[Performance]:
    """Synthetic cante, whose notes are labels."""
    for seed in seeds:
        song = _synth.cante(seed, 20, RATE, guitar=seed % 2 == 0)
        yield replace(heard(song.samples.mean(axis=1), tracker), notes=song.notes)


def _note_f(performance: Performance, model: bytes, on_labels: bool) -> float:
    return note_scores(performance.notes, written(performance, model, on_labels)[0])["note_f"]


def _kept_as_sung(performance: Performance, network: bytes) -> float:
    kept = np.count_nonzero(performance.in_core().without_speech(network))
    return int(kept) / max(int(np.count_nonzero(performance.midi)), 1)


def _rows(data: Path, files: Files) -> Iterator[tuple[str, float]]:
    for voice, band in zip(
        corpus.mir1k_voices(data, held_out=True),
        corpus.mir1k_bands(data, held_out=True),
        strict=True,
    ):
        found = heard(voice.audio + band.audio, files.tracker)
        truth, hz = (np.where(midi > 0, to_hz(midi), 0) for midi in (voice.midi, found.midi))
        times = np.arange(len(hz)) / 100
        yield "pitch over a band", pitch_scores(times, truth, times, hz)["overall_accuracy"]
        yield "pop kept as sung", _kept_as_sung(found, files.speech)
    for stem in corpus.ssvd(data, held_out=True):
        found = replace(heard(stem.audio, files.tracker), notes=stem.notes)
        yield "sight-singing", _note_f(found, files.cante, on_labels=False)
    for found in melismatic(files.tracker, range(5000, 5016)):
        yield "melismas", _note_f(found, files.cante, on_labels=True)
    for path in corpus.historic_paths(data, "tune"):
        audio = corpus.read(path)
        found, delayed = heard(audio, files.tracker), copy_of(audio, delay_s=0.007)
        notes = written(heard(delayed.audio, files.tracker), files.cante, on_labels=True)[0]
        found = replace(found, notes=delayed.to_original(notes))
        yield "steady under a delay", _note_f(found, files.cante, on_labels=True)
        yield "cante kept as sung", _kept_as_sung(found, files.speech)
    for utterances in corpus.speech("tune").values():
        for audio in utterances:
            yield "speech left out", 1 - _kept_as_sung(heard(audio, files.tracker), files.speech)


def scores(data: Path, files: Files) -> dict[str, float]:
    """Each is a mean over recordings, and higher is better."""
    rows = list(_rows(data, files))
    return {name: float(np.mean([v for k, v in rows if k == name])) for name in dict(rows)}


def fallen(before: dict[str, float], after: dict[str, float]) -> list[str]:
    return [name for name in before if not after[name] >= before[name] - ALLOWED_LOSS]
