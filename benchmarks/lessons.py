"""Material for `jondo learn`, and other recordings in the same convention to score a model on."""

import shutil
from collections.abc import Iterable
from pathlib import Path

import numpy as np

import jondo
from jondo._base.units import Floats
from jondo._core import FRAME_RATE
from jondo._evaluation import note_scores
from jondo._formats.annotation import annotation_of, read_notes, read_pitch
from jondo._formats.frames import to_frames
from jondo._learning import plain_voice
from training import corpus

Sung = tuple[Path, Floats]  # a recording or a pitch curve, and its notes

MINYO_TAUGHT = "PES"  # one singer's three songs; the other six recordings are scored on
BROAD = ("curves/jingju/train", "train/ssvd/10*.opus")  # what models/broad.safetensors is made of


def annotated(paths: Iterable[Path]) -> list[Sung]:
    return [
        (p, read_notes(p.with_name(f"{p.name.split('.')[0]}.notes.csv"))) for p in sorted(paths)
    ]


def jingju(data: Path, part: str) -> list[Sung]:
    return annotated((data / "curves/jingju" / part).glob("*.f0.csv"))


def minyo(data: Path, annotator: str, taught: bool) -> list[Sung]:
    """On GC's curves for both: one of YO's was saved at a wrong sample rate."""
    songs = annotated((data / "curves/minyo" / annotator).glob("*.f0.csv"))
    return [
        (data / "curves/minyo/GC" / curve.name, notes)
        for curve, notes in songs
        if curve.name.startswith(MINYO_TAUGHT) == taught
    ]


def _notes(path: Path, model: Path | str | None, as_sung: bool = True) -> Floats:
    """A curve is sung by a plain synthetic voice, which is transcribed as any recording is."""
    if path.name.endswith(".f0.csv"):
        voice = plain_voice.sing(np.random.default_rng(99), to_frames(*read_pitch(path)))
        result = jondo.transcribe(np.concatenate(list(voice)), plain_voice.RATE, model=model)
    else:
        result = jondo.transcribe(path, model=model)
    notes = annotation_of(result).rows(as_sung)
    assert notes is not None
    return notes


def own_output(data: Path, taught: bool) -> list[Sung]:
    """It is taught the labels, as in a .notes.csv, and scored on other singers' pitch as sung."""
    paths = corpus.historic_paths(data, "train" if taught else "test")[::2][: 3 if taught else 8]
    return [(path, _notes(path, None, as_sung=not taught)) for path in paths]


def write_material(songs: list[Sung], minutes: float, seed: int, folder: Path) -> None:
    """The start of one song after another, in a random order, as a person would annotate them."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    left_s = 60 * minutes
    for turn, index in enumerate(np.random.default_rng(seed).permutation(len(songs))):
        path, notes = songs[index]
        length_s = min(left_s, max(20 * minutes, left_s / (len(songs) - turn)))
        notes = notes[notes[:, :2].sum(axis=1) <= notes[0, 0] + length_s]
        if len(notes) < 5:
            break
        end_s = notes[-1, :2].sum()
        left_s -= end_s - notes[0, 0]
        np.savetxt(folder / f"{turn}.notes.csv", notes, "%.3f", ",")
        if path.name.endswith(".f0.csv"):
            hz = to_frames(*read_pitch(path))[: round((end_s + 1) * FRAME_RATE)]
            rows = np.column_stack([np.arange(len(hz)) / FRAME_RATE, hz])
            np.savetxt(folder / f"{turn}.f0.csv", rows, "%.2f", ",")
        else:
            shutil.copy(path, folder / f"{turn}{path.suffix}")


def score(songs: list[Sung], model: Path | str | None) -> float:
    """Note F on the pitch as sung, as a mean over the songs."""
    return float(np.mean([note_scores(notes, _notes(p, model))["note_f"] for p, notes in songs]))


def agreement_on_minyo(data: Path) -> float:
    pairs = zip(minyo(data, "GC", False), minyo(data, "YO", False), strict=True)
    return float(np.mean([note_scores(gc, yo)["note_f"] for (_, gc), (_, yo) in pairs]))
