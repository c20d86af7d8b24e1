"""The real recordings, at the analysis rate, split into those to learn from and to tune on."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import numpy as np
import soundfile
from scipy.signal import resample_poly

from jondo._atomic import replacing
from jondo._synth.melody import Floats
from jondo._units import to_midi

RATE = 16000
HOP = 160  # samples in one frame
HELD_OUT_SINGERS = ("fdps", "tammy")  # of MIR-1K

T = TypeVar("T")


@dataclass
class Stem:
    """Sound at unit level. `midi` has a pitch for each frame: 0 unvoiced, NaN unknown."""

    audio: Floats
    midi: Floats = field(default_factory=lambda: np.zeros(0))
    notes: Floats = field(default_factory=lambda: np.zeros((0, 3)))  # onset, duration, pitch
    plain: bool = False  # a sum of sines, not a voice
    accompanied: bool = False  # a whole old recording, with its own guitar and hiss

    def __post_init__(self) -> None:
        frames = len(self.audio) // HOP
        audio = np.asarray(self.audio[: frames * HOP], dtype=np.float32)
        self.midi = np.pad(self.midi[:frames], (0, max(frames - len(self.midi), 0)))
        power = (audio.reshape(frames, HOP) ** 2).mean(axis=1)
        level = power[self.midi > 0].mean() if (self.midi > 0).any() else power.mean()
        self.audio = (audio / np.sqrt(level + 1e-12)).astype(np.float16)


def cached(path: Path, make: Callable[[], T]) -> T:
    """Each step keeps its result, so that the recipe resumes where it stopped."""
    if not path.exists():
        print("making", path.name, flush=True)
        made = make()
        with replacing(path) as temporary:
            temporary.write_bytes(pickle.dumps(made))
    result: T = pickle.loads(path.read_bytes())
    return result


def read(path: Path) -> Floats:
    samples, rate = soundfile.read(path, dtype="float32", always_2d=True)
    return np.asarray(resample_poly(samples.mean(axis=1), RATE, rate), dtype=np.float32)


def sung_midi(hz: Floats) -> Floats:
    """0 where no one sings, since NaN stands for unknown here."""
    return np.nan_to_num(to_midi(hz))


def sample_curve(midi: Floats, at: Floats) -> Floats:
    """The curve at fractional indexes; it never interpolates into a rest."""
    nearest = midi[np.round(at).astype(int).clip(0, len(midi) - 1)]
    between = np.interp(at, np.arange(len(midi)), np.where(midi > 0, midi, np.nan))
    return np.where(np.isnan(between), nearest, between)


def _mir1k(data: Path, kind: str, held_out: bool) -> list[Path]:
    paths = sorted((data / "train/mir1k").glob(f"*.{kind}.opus"))
    return [p for p in paths if p.name.startswith(HELD_OUT_SINGERS) == held_out]


def mir1k_voices(data: Path, held_out: bool = False) -> list[Stem]:
    stems = []
    for path in _mir1k(data, "voice", held_out):
        times, hz = np.loadtxt(str(path).replace("voice.opus", "f0.csv"), delimiter=",").T
        audio = read(path)
        at = np.interp(np.arange(len(audio) // HOP) * HOP / RATE, times, np.arange(len(times)))
        stems.append(Stem(audio, sample_curve(sung_midi(hz), at)))
    return stems


def mir1k_bands(data: Path, held_out: bool = False) -> list[Stem]:
    return [Stem(read(path)) for path in _mir1k(data, "band", held_out)]


def ssvd(data: Path, held_out: bool = False) -> list[Stem]:
    """Sight-singing with annotated notes. Until it is labelled, the curve is the notes' own."""
    stems = []
    for index, path in enumerate(sorted((data / "train/ssvd").glob("*.opus"))):
        if (index % 7 == 3) == held_out:
            audio = read(path)
            notes = np.loadtxt(path.with_suffix(".notes.csv"), delimiter=",", ndmin=2)
            midi = np.zeros(len(audio) // HOP)
            for onset, duration, pitch in notes:
                midi[round(onset * 100) : round((onset + duration) * 100)] = pitch
            stems.append(Stem(audio, midi, notes))
    return stems


def historic(data: Path) -> list[Stem]:
    return [Stem(read(path)) for path in sorted((data / "flamenco/historic").glob("*.mp3"))]
