"""Scores on the singers that are kept for tuning, and on synthetic melismas."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.signal import fftconvolve

from jondo import _synth
from jondo._base.units import Floats, to_hz
from jondo._evaluation import note_scores, pitch_scores, transcription_scores
from training import corpus, labelling, live_sound, real_voices
from training.copies import Copy, copy_of, in_a_room
from training.corpus import RATE
from training.performances import Performance, heard

ALLOWED_LOSS = 0.02  # in any one score
GUITAR_DB = -6  # beside the voice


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


def real_guitar(data: Path) -> Floats:
    """Where no one sings in the tuning soleás. The built-in tracker says where, so that all the
    weights that are compared hear the same."""
    verses = real_voices.unannotated(corpus.historic_paths(data, "tune"), None, accompanied=True)
    parts = [part.audio for verse in verses for part in labelling.guitar_of(verse)]
    return np.concatenate([np.zeros(0, np.float32), *parts])


def _steadiness(found: Performance, copy: Copy, files: Files) -> float:
    notes = written(heard(copy.audio, files.tracker), files.cante, on_labels=True)[0]
    return _note_f(replace(found, notes=copy.to_original(notes)), files.cante, on_labels=True)


def _rows(data: Path, guitar: Floats, files: Files) -> Iterator[tuple[str, float]]:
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
    rng = np.random.default_rng(17)
    for stem in corpus.ssvd(data, held_out=True):
        found = replace(heard(stem.audio, files.tracker), notes=stem.notes)
        yield "sight-singing", _note_f(found, files.cante, on_labels=False)
        beside = np.resize(np.roll(guitar, rng.integers(len(guitar) + 1)), len(stem.audio))
        notes = written(heard(stem.audio + beside, files.tracker), files.cante, on_labels=False)[0]
        yield "exact beside a guitar", transcription_scores(stem.notes, notes)["conpoff_f"]
        voice = replace(stem, midi=found.midi)
        for name, audio in {
            "hoarse": live_sound.hoarse(rng, voice).audio,
            "with an echo": fftconvolve(stem.audio.astype(np.float32), live_sound.echoes(rng)),
            "in a hall": fftconvolve(stem.audio.astype(np.float32), live_sound.hall(rng)),
        }.items():
            live = replace(heard(audio, files.tracker), notes=stem.notes)
            yield name, _note_f(live, files.cante, on_labels=False)
    for found in melismatic(files.tracker, range(5000, 5016)):
        yield "melismas", _note_f(found, files.cante, on_labels=True)
    for path in corpus.historic_paths(data, "tune"):
        audio = corpus.read(path)
        found = heard(audio, files.tracker)
        yield "steady under a delay", _steadiness(found, copy_of(audio, delay_s=0.007), files)
        yield "steady in a room", _steadiness(found, in_a_room(rng, audio), files)
        yield "cante kept as sung", _kept_as_sung(found, files.speech)
    for utterances in corpus.speech("tune").values():
        for audio in utterances:
            yield "speech left out", 1 - _kept_as_sung(heard(audio, files.tracker), files.speech)


def scores(data: Path, *compared: Files) -> Iterator[dict[str, float]]:
    """For each set of weights. A score is a mean over recordings, and higher is better."""
    guitar = real_guitar(data) * 10 ** (GUITAR_DB / 20)
    for files in compared:
        rows = list(_rows(data, guitar, files))
        yield {name: float(np.mean([v for k, v in rows if k == name])) for name in dict(rows)}


def fallen(before: dict[str, float], after: dict[str, float]) -> list[str]:
    return [name for name in before if not after[name] >= before[name] - ALLOWED_LOSS]
