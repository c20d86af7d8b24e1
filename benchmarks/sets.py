"""The recordings that are scored, with what is known of each."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

import jondo
from benchmarks.cache import cached, digest_of_files
from benchmarks.peers import Found
from jondo._base.atomic import replacing
from jondo._base.units import Floats
from jondo._core import FRAME_RATE
from jondo._formats.annotation import read_notes, read_pitch

SYNTHETIC_CLIPS, SYNTHETIC_SECONDS = 16, 20
GUITAR_INTRO_S, GUITAR_OUTRO_S = 8, 5  # in test/guitar, around the voice of test/solo


@dataclass(frozen=True)
class Recording:
    audio: Path
    notes: Floats | None = None
    pitch: Floats | None = None  # two rows: times and Hz
    regions: dict[str, Floats] | None = None  # "guitar" and "sung": rows of start and end
    clean_pitch: Callable[[], Floats] | None = None  # the voice's curve, free of accompaniment


def _solo(data: Path, work: Path) -> Iterator[Recording]:
    for audio in sorted((data / "test" / "solo").glob("*.opus")):
        yield Recording(audio, read_notes(audio.with_suffix(".notes.csv")))


def _guitar(data: Path, work: Path) -> Iterator[Recording]:
    for audio in sorted((data / "test" / "guitar").glob("*.opus")):

        def clean_pitch(solo: Path = data / "test" / "solo" / audio.name) -> Floats:
            hz = jondo.transcribe(solo, a_cappella=True).pitch.hz
            hz = np.pad(hz, (FRAME_RATE * GUITAR_INTRO_S, FRAME_RATE * GUITAR_OUTRO_S))
            return np.array([np.arange(len(hz)) / FRAME_RATE, hz])

        yield Recording(audio, read_notes(audio.with_suffix(".notes.csv")), clean_pitch=clean_pitch)


def _band(data: Path, work: Path) -> Iterator[Recording]:
    for audio in sorted((data / "test" / "band").glob("*.opus")):
        yield Recording(audio, pitch=np.array(read_pitch(audio.with_suffix(".f0.csv"))))


def _track(data: Path, work: Path) -> Iterator[Recording]:
    for audio in (data / "flamenco").glob("track.mp3"):
        rows = list(csv.reader(audio.with_suffix(".regions.csv").read_text().split()))
        regions = {
            kind: np.array([row[:2] for row in rows if row[2] == kind], dtype=float)
            for kind in ("guitar", "sung")
        }
        yield Recording(audio, regions=regions)


def _synthetic(work: Path, guitar: bool) -> Iterator[Recording]:
    from jondo import _synth

    version = digest_of_files(*sorted(Path(_synth.__file__).parent.rglob("*.py")))
    for seed in range(SYNTHETIC_CLIPS):
        audio = work / "synthetic" / version / f"{'guitar' if guitar else 'solo'}-{seed}.flac"

        def sing(seed: int = seed, audio: Path = audio) -> Found:
            cante = _synth.cante(seed, SYNTHETIC_SECONDS, guitar=guitar, unseen=True)
            with replacing(audio) as temporary:
                soundfile.write(temporary, cante.samples, cante.sample_rate, format="FLAC")
            return Found(
                np.array(cante.notes, dtype=float), pitch=np.array([cante.times, cante.hz])
            )

        truth = cached(audio.with_suffix(".npz"), sing)
        yield Recording(audio, truth.notes, truth.pitch, clean_pitch=np.asarray(truth.pitch).copy)


@dataclass(frozen=True)
class Set:
    recordings: Callable[[Path, Path], Iterator[Recording]]  # from the data and work folders
    a_cappella: bool = False
    on_labels: bool = False  # otherwise on the pitch as sung


SETS = {
    "solo": Set(_solo, a_cappella=True),
    "guitar": Set(_guitar),
    "band": Set(_band),
    "track": Set(_track),
    "cante": Set(lambda _, work: _synthetic(work, guitar=False), a_cappella=True, on_labels=True),
    "cante+guitar": Set(lambda _, work: _synthetic(work, guitar=True), on_labels=True),
}
