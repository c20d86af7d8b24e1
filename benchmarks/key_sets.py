"""Melodies whose keys are known, or partly known. Each set has a part to fit and one to score."""

import csv
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import soundfile

import jondo
from benchmarks import ROOT, tunes
from benchmarks.cache import cached, digest_of_files
from benchmarks.peers import Found
from benchmarks.systems import Folders
from jondo._base.units import Floats, to_midi
from training.cache import digest

Key = tuple[int, str]

BAND_LEVEL = 0.6  # of the voice's
QUARTER_TONE = 0.65  # semitones; a tonic between two labels may take either
STEPS = (0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6)  # the step of the scale that each degree stands for
SCALES = {
    "phrygian": ((0, 1, 3, 5, 7, 8, 10), (0, 1, 4, 5, 7, 8, 10)),
    "major": ((0, 2, 4, 5, 7, 9, 11),),
    "minor": ((0, 2, 3, 5, 7, 8, 10), (0, 2, 3, 5, 7, 8, 11)),
}


@dataclass(frozen=True)
class Melody:
    notes: Floats  # rows of onset, duration and MIDI number
    keys: tuple[Key, ...]  # any of these is right; none where it has no key
    pitch_classes: Floats = field(default_factory=lambda: np.zeros(12))  # from A


def in_mode(rng: np.random.Generator, melody: Melody, mode: str) -> Melody:
    tonic = melody.keys[0][0]
    scale = np.array(SCALES[mode][rng.integers(len(SCALES[mode]))])
    degrees = (melody.notes[:, 2].astype(int) - tonic) % 12
    notes = melody.notes.copy()
    notes[:, 2] += scale[np.array(STEPS)[degrees]] - degrees
    return Melody(notes, ((tonic, mode),))


def _heard(
    files: Sequence[Path], work: Path, transcribe: Callable[[], jondo.Result]
) -> tuple[Floats, Floats, float]:
    """The notes, the pitch classes and the tuning."""

    def run() -> Found:
        result = transcribe()
        notes = np.array([(n.onset, n.duration, n.midi) for n in result.notes]).reshape(-1, 3)
        return Found(notes, pitch=np.array([*result.pitch_classes, result.tuning_hz]))

    folders = ("models", "plugin/dsp", "plugin/learned", "plugin/stages")  # what makes the notes
    sources = sorted(p for folder in folders for p in (ROOT / folder).rglob("*.*"))
    name = digest(digest_of_files(*sources), digest_of_files(*files))
    found = cached(work / "keys" / f"{name}.npz", run)
    assert found.notes is not None
    assert found.pitch is not None
    return found.notes, found.pitch[:12], float(found.pitch[12])


def _heard_file(file: Path, work: Path) -> tuple[Floats, Floats, float]:
    return _heard([file], work, lambda: jondo.transcribe(file))


def _half(singers: Iterable[str], fitted: bool) -> set[str]:
    return set(sorted(set(singers))[not fitted :: 2])


def soleas(folders: Folders, fitted: bool) -> list[Melody]:
    lines = Path(__file__).with_name("solea_tonics.csv").read_text("utf-8").splitlines()
    tonics_hz = {name: float(hz) for name, hz in csv.reader(lines[2:])}
    singers = _half((name.split("-")[-2] for name in tonics_hz), fitted)
    melodies = []
    for file in sorted((folders.data / "flamenco" / "historic").glob("*.mp3")):
        name = unicodedata.normalize("NFC", file.stem)
        if name.split("-")[-2] in singers:
            notes, classes, tuning_hz = _heard_file(file, folders.work)
            sung = float(to_midi(tonics_hz[name], tuning_hz))
            near = sorted(range(128), key=lambda midi: abs(midi - sung))[:2]
            keys = [(midi % 12, "phrygian") for midi in near if abs(midi - sung) <= QUARTER_TONE]
            melodies.append(Melody(notes, tuple(keys), classes))
    return melodies


def _popular(notes: Floats, classes: Floats) -> Melody:
    """No key is on record: the major scale that holds most of the singing, or its minor."""
    sung = np.bincount(notes[:, 2].astype(int) % 12, notes[:, 1], 12)
    inside = np.array([np.roll(sung, -tonic)[[0, 2, 4, 5, 7, 9, 11]].sum() for tonic in range(12)])
    majors = np.flatnonzero(inside >= inside.max() - 0.03 * sung.sum()).tolist()
    keys = [key for tonic in majors for key in ((tonic, "major"), ((tonic + 9) % 12, "minor"))]
    return Melody(notes, tuple(keys), classes)


def sight_singing(folders: Folders, fitted: bool) -> list[Melody]:
    files = sorted((folders.data / ("train/ssvd" if fitted else "test/solo")).glob("*.opus"))
    return [_popular(*_heard_file(file, folders.work)[:2]) for file in files]


def _karaoke_song(voices: Sequence[Path], work: Path) -> Melody:
    def transcribe() -> jondo.Result:
        clips = []
        for file in voices:
            voice, rate = soundfile.read(file, dtype="float32")
            band = soundfile.read(file.with_name(file.name.replace(".voice.", ".band.")))[0]
            clips.append(
                voice + BAND_LEVEL * np.resize(band, len(voice)) * voice.std() / band.std()
            )
        return jondo.transcribe(np.concatenate(clips), rate)

    return _popular(*_heard(voices, work, transcribe)[:2])


def karaoke(folders: Folders, fitted: bool) -> list[Melody]:
    """MIR-1K's clips, joined into their songs."""
    songs = defaultdict(list)
    for file in sorted((folders.data / "train" / "mir1k").glob("*.voice.opus")):
        songs[tuple(file.name.split("_")[:2])].append(file)
    singers = _half((singer for singer, _ in songs), fitted)
    return [_karaoke_song(songs[song], folders.work) for song in songs if song[0] in singers]


def folk_songs(folders: Folders, fitted: bool) -> list[Melody]:
    books, count = (tunes.FITTED, 800) if fitted else (tunes.UNSEEN, 400)
    return [Melody(notes, (key,)) for notes, key in tunes.folk_songs(books, count, folders.work)]


def keyless(seed: int, count: int) -> list[Melody]:
    """Random notes, chromatic and whole-tone runs, and walks like speech."""
    rng = np.random.default_rng(seed)
    melodies = []
    for index in range(count):
        size = int(rng.integers(12, 100))
        labels = (
            rng.integers(0, 13, size),
            np.abs(np.arange(size) % 24 - 12) * rng.choice([-1, 1]),
            2 * (np.cumsum(rng.choice([-1, 1], size)) % 6),
            np.cumsum(rng.integers(-3, 4, size)) % 14,
        )[index % 4]
        lengths = 0.3 * rng.lognormal(0, rng.uniform(0, 0.6), size)
        steps = lengths + rng.choice([0, 0.6], size, p=[0.9, 0.1])
        rows = [np.cumsum(steps) - steps, lengths, 55 + rng.integers(12) + labels]
        melodies.append(Melody(np.array(rows).T, ()))
    return melodies
