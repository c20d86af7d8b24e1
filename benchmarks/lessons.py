"""Material for `jondo learn`, and other recordings in the same convention to score a model on."""

import shutil
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.ndimage import binary_closing

import jondo
from jondo._base.units import Floats, to_hz
from jondo._core import FRAME_RATE
from jondo._evaluation import note_scores
from jondo._formats.annotation import annotation_of, read_notes, read_pitch
from jondo._formats.frames import to_frames
from jondo._learning import plain_voice
from jondo._learning.hearing import hear_recording
from jondo._transcription.arguments import Curve
from training import corpus


@dataclass(frozen=True)
class Contour:
    """A performance with no recording."""

    hz: Curve
    level_db: Floats | None = None


Sung = tuple[Path | Contour, Floats]  # a recording or a pitch curve, and its notes

MINYO_TAUGHT = "PES"  # one singer's three songs; the other six recordings are scored on
BROAD = ("curves/jingju/train", "train/ssvd/10*.opus")  # what models/broad.safetensors is made of
LEGATO_FRAMES = 21  # a curve runs on through rests that are shorter
LEGATO_DEPTH = 0.3  # of the changes of level, in dB; at full depth the default has little to learn


def annotated(paths: Iterable[Path]) -> list[tuple[Path, Floats]]:
    return [
        (p, read_notes(p.with_name(f"{p.name.split('.')[0]}.notes.csv"))) for p in sorted(paths)
    ]


def _contour(path: Path) -> Contour:
    return Contour(to_frames(*read_pitch(path)))


def sight_singing(data: Path, taught: bool) -> list[tuple[Path, Floats]]:
    return annotated(data.glob("train/ssvd/12*.opus" if taught else "test/solo/*.opus"))


@cache
def _legato(recording: Path) -> Contour:
    heard = hear_recording(recording, {}, None, lambda _: None)
    sung, frames = heard.midi > 0, np.arange(len(heard.midi))
    hz = to_hz(np.interp(frames, frames[sung], heard.midi[sung]))
    hz[~(sung | binary_closing(sung, np.ones(LEGATO_FRAMES)))] = 0
    level_db = 20 * np.log10(np.maximum(heard.level / heard.level.max(), 1e-5))
    return Contour(hz.astype(np.float32), LEGATO_DEPTH * level_db.astype(np.float64))


def plain_songs(data: Path, taught: bool, levels: bool = True) -> list[Sung]:
    """Sight-singing with no consonants, so that only a shallow dip parts a repeated note."""
    songs = [(_legato(path), notes) for path, notes in sight_singing(data, taught)]
    return [(song if levels else Contour(song.hz), notes) for song, notes in songs]


def jingju(data: Path, part: str) -> list[Sung]:
    songs = annotated((data / "curves/jingju" / part).glob("*.f0.csv"))
    return [(_contour(path), notes) for path, notes in songs]


def minyo(data: Path, annotator: str, taught: bool) -> list[Sung]:
    """On GC's curves for both: one of YO's was saved at a wrong sample rate."""
    songs = annotated((data / "curves/minyo" / annotator).glob("*.f0.csv"))
    return [
        (_contour(data / "curves/minyo/GC" / curve.name), notes)
        for curve, notes in songs
        if curve.name.startswith(MINYO_TAUGHT) == taught
    ]


def _notes(song: Path | Contour, model: Path | str | None, as_sung: bool = True) -> Floats:
    """A curve is sung by a plain synthetic voice, which is transcribed as any recording is."""
    if isinstance(song, Contour):
        voice = plain_voice.sing(np.random.default_rng(99), song.hz, level_db=song.level_db)
        result = jondo.transcribe(np.concatenate(list(voice)), plain_voice.RATE, model=model)
    else:
        result = jondo.transcribe(song, model=model)
    notes = annotation_of(result).rows(as_sung)
    assert notes is not None
    return notes


def own_output(data: Path, taught: bool) -> list[Sung]:
    """It is taught the labels, as in a .notes.csv, and scored on other singers' pitch as sung."""
    paths = corpus.historic_paths(data, "train" if taught else "test")[::2][: 3 if taught else 8]
    return [(path, _notes(path, None, as_sung=not taught)) for path in paths]


def _write_contour(song: Contour, frames: int, path: Path) -> None:
    rows, header = np.column_stack([np.arange(len(song.hz)) / FRAME_RATE, song.hz]), ""
    if song.level_db is not None:
        rows, header = np.column_stack([rows, song.level_db]), "time,hz,level_db"
    np.savetxt(path, rows[:frames], "%.2f", ",", header=header, comments="")


def write_material(songs: Sequence[Sung], minutes: float, seed: int, folder: Path) -> None:
    """The start of one song after another, in a random order, as a person would annotate them."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    left_s = 60 * minutes
    for turn, index in enumerate(np.random.default_rng(seed).permutation(len(songs))):
        song, notes = songs[index]
        length_s = min(left_s, max(20 * minutes, left_s / (len(songs) - turn)))
        notes = notes[notes[:, :2].sum(axis=1) <= notes[0, 0] + length_s]
        if len(notes) < 5:
            break
        end_s = notes[-1, :2].sum()
        left_s -= end_s - notes[0, 0]
        np.savetxt(folder / f"{turn}.notes.csv", notes, "%.3f", ",")
        if isinstance(song, Contour):
            _write_contour(song, round((end_s + 1) * FRAME_RATE), folder / f"{turn}.f0.csv")
        else:
            shutil.copy(song, folder / f"{turn}{song.suffix}")


def score(songs: Sequence[Sung], model: Path | str | None) -> float:
    """Note F on the pitch as sung, as a mean over the songs."""
    return float(np.mean([note_scores(notes, _notes(p, model))["note_f"] for p, notes in songs]))


def agreement_on_minyo(data: Path) -> float:
    pairs = zip(minyo(data, "GC", False), minyo(data, "YO", False), strict=True)
    return float(np.mean([note_scores(gc, yo)["note_f"] for (_, gc), (_, yo) in pairs]))
