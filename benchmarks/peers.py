"""Other people's programs, each from an audio file to what it finds.

They import their packages when called, so that a timed process loads only the one that it runs.
"""

import contextlib
import functools
import io
import logging
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from jondo._base.extras import require
from jondo._base.units import Floats, to_midi

MELODIA_RATE, MELODIA_HOP = 44100, 128
PAPER_SETTINGS = {
    "frameSize": 4096,
    "minFrequency": 120,
    "maxFrequency": 720,
    "voicingTolerance": 0.2,
}


@dataclass(frozen=True)
class Found:
    """What a system gives; None for what it does not."""

    notes: Floats | None = None  # rows of onset, duration and MIDI pitch, as sung if it knows
    labels: Floats | None = None  # the same with whole semitones, if it gives both
    pitch: Floats | None = None  # two rows: times and Hz, 0 where unvoiced


def essentia() -> Any:
    require("essentia", "essentia", "this benchmark").log.infoActive = False
    return require("essentia.standard", "essentia", "this benchmark")


def melodia_input(path: Path) -> Any:
    samples, rate = soundfile.read(path, dtype="float32", always_2d=True)
    mono = samples.mean(axis=1)
    if rate != MELODIA_RATE:
        mono = require("soxr", "soxr", "this benchmark").resample(mono, rate, MELODIA_RATE)
    return essentia().EqualLoudness()(mono)


def melodia_of(samples: Any, **settings: float) -> Found:
    hz, _ = essentia().PredominantPitchMelodia(hopSize=MELODIA_HOP, **settings)(samples)
    return Found(pitch=np.array([np.arange(len(hz)) * MELODIA_HOP / MELODIA_RATE, hz]))


def melodia(path: Path) -> Found:
    return melodia_of(melodia_input(path), frameSize=2048)


def melodia_as_in_paper(path: Path) -> Found:
    return melodia_of(melodia_input(path), **PAPER_SETTINGS)


@functools.cache
def swift_f0_model(threads: int | None) -> Any:
    return require("swift_f0", "swift-f0", "this benchmark").SwiftF0(threads=threads)


def swift_f0(path: Path, threads: int | None = 1) -> Found:
    curve = swift_f0_model(threads).detect_file(path)
    notes = require("swift_f0", "swift-f0", "this benchmark").segment_notes(curve)
    rows = [(note.start, note.end - note.start, to_midi(note.pitch_hz)) for note in notes]
    hz = np.where(curve.confidence >= 0.5, curve.pitch_hz, 0)
    return Found(np.reshape(rows, (-1, 3)), pitch=np.array([curve.timestamps, hz]))


@functools.cache
def _basic_pitch() -> tuple[Any, Any]:
    logging.disable(logging.WARNING)  # it lists every runtime that it does not find
    package = require("basic_pitch", "basic-pitch", "this benchmark")
    inference = require("basic_pitch.inference", "basic-pitch", "this benchmark")
    logging.disable(logging.NOTSET)
    return inference, inference.Model(
        package.build_icassp_2022_model_path(package.FilenameSuffix.onnx)
    )


def basic_pitch(path: Path) -> Found:
    inference, model = _basic_pitch()
    with contextlib.redirect_stdout(io.StringIO()):
        *_, notes = inference.predict(path, model, minimum_frequency=80, maximum_frequency=1000)
    rows = sorted((start, end - start, midi) for start, end, midi, *_ in notes)
    return Found(np.array(rows, dtype=float).reshape(-1, 3))
