"""Each public set: where it lies, which part is taken, and how it becomes the layout."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from jondo._base.atomic import replacing
from jondo._base.units import to_hz
from jondo._formats.annotation import read_notes
from training.prepare.files import to_curve, to_opus, write_opus, write_rows

MIR1K_TRAINING = "abjones amy Ani bobon davidson fdps geniusturtle jmzen Kenshin leon tammy yifen"
MIR1K_TEST = "ariel khair stool"
MIR1K_HOP_S = 0.02
MAKAM_SINGERS = ("goekhan", "guelen", "idil", "safiye")
LAST_HISTORIC_YEAR = 1955


@dataclass(frozen=True)
class Set:
    repository: str  # on GitHub
    revision: str  # HEAD where no one commit is known to hold all the files
    patterns: tuple[str, ...]  # of the files to fetch
    convert: Callable[[Path, Path], None]  # from the fetched files into the layout
    made: dict[str, int]  # how many files of each pattern the shipped weights and figures had


def _ssvd(source: Path, data: Path) -> None:
    """A fifth of its test part is our test set, and another fifth is left unused."""
    places = dict.fromkeys(source.glob("train&valid/*.flac"), "train/ssvd")
    for index, audio in enumerate(sorted(source.glob("test/*.flac"))):
        if index % 5:
            places[audio] = "test/solo" if index % 5 == 1 else "train/ssvd"
    # One name is in both parts, and the notes must be those of the sound that is kept.
    for path, audio in {data / place / a.stem: a for a, place in places.items()}.items():
        onsets, ends, pitches = np.loadtxt(audio.with_suffix(".txt"), ndmin=2).T
        notes = np.column_stack([onsets, ends - onsets, pitches])
        write_rows(path.with_suffix(".notes.csv"), notes, 3)
        to_opus(audio, path.with_suffix(".opus"), 48000)


def _mir1k(source: Path, data: Path) -> None:
    """The band is on the left and the voice on the right. The curves are in MIDI numbers."""
    for singer in f"{MIR1K_TRAINING} {MIR1K_TEST}".split():
        is_test = singer in MIR1K_TEST.split()
        clips = sorted(source.glob(f"dataset/mir-1k/Wavfile/{singer}_*.wav"))
        for audio in clips[:: 2 if is_test else 1]:
            path = data / ("test/band" if is_test else "train/mir1k") / f"{audio.stem}.f0.csv"
            if path.exists():
                continue
            samples, rate = soundfile.read(audio)
            band, voice = (0.1 * side / side.std() for side in samples.T)
            parts = {"": (band + voice) / 2} if is_test else {".band": band, ".voice": voice}
            for kind, part in parts.items():
                write_opus(path.with_name(f"{audio.stem}{kind}.opus"), part, rate, 16000)
            midi = np.loadtxt(audio.parents[1] / "PitchLabel" / f"{audio.stem}.pv")
            times = MIR1K_HOP_S * np.arange(1, len(midi) + 1)
            write_rows(path, np.column_stack([times, np.where(midi > 0, to_hz(midi), 0)]), 2)


def _sounds_into(folder: str) -> Callable[[Path, Path], None]:
    def convert(source: Path, data: Path) -> None:
        for audio in sorted(source.rglob("*")):
            if audio.suffix in (".wav", ".flac", ".ogg", ".mp3"):
                to_opus(audio, data / folder / f"{audio.stem}.opus", 48000)

    return convert


def _historic(source: Path, data: Path) -> None:
    for audio in source.rglob("solea-*.mp3"):
        year = audio.stem.rpartition("-")[2]
        if year.isdigit() and int(year) <= LAST_HISTORIC_YEAR:
            name = unicodedata.normalize("NFC", audio.name)
            with replacing(data / "flamenco/historic" / name) as temporary:
                temporary.write_bytes(audio.read_bytes())


def _makam(source: Path, data: Path) -> None:
    clips = [audio for singer in MAKAM_SINGERS for audio in sorted(source.glob(f"{singer}/*.wav"))]
    for index, audio in enumerate(clips):
        to_opus(audio, data / "train/makam" / f"{audio.parent.name}_{index:02}.opus", 24000)


def _with_curve(notes: Path, curve: Path, folder: Path, name: str) -> None:
    write_rows(folder / f"{name}.notes.csv", read_notes(notes), 3)
    to_curve(curve, folder / f"{name}.f0.csv")


def _jingju(source: Path, data: Path) -> None:
    """The test set is the clips named bcnRecording."""
    curves = {path.name: path for path in sorted(source.rglob("*_pitchtrack.csv"))}
    for notes in sorted(source.rglob("*_melodicTrans.csv")):
        name = notes.name.removesuffix("_melodicTrans.csv")
        part = {"bcnRecording": "test", "fem": "train", "male": "train"}.get(name.split("_")[0])
        if part and (curve := curves.get(f"{name}_pitchtrack.csv")):
            _with_curve(notes, curve, data / "curves/jingju" / part, name)


def _minyo(source: Path, data: Path) -> None:
    """A folder for each song and annotator. Of two note files, Sonic Visualiser's is taken."""
    for curve in sorted(source.glob("data/*/*/*_f0.csv")):
        folder = curve.parent
        for notes in [*folder.glob("*_note_sv.csv"), *folder.glob("*_note.csv")][:1]:
            _with_curve(notes, curve, data / "curves/minyo" / folder.name, folder.parent.name)


SETS = {
    "ssvd": Set(
        "xk-wang/SSVD-v2.0",
        "5579396df4c77de8eb7da1f6ef7c2b2bd1ba2d26",
        ("/train&valid/", "/test/"),
        _ssvd,
        {"train/ssvd/*.opus": 141, "test/solo/*.opus": 26},
    ),
    "mir1k": Set(
        "andabi/music-source-separation",
        "a1d8cb7b2f0dd7677630069f5bd67fcce4a8e22a",
        ("/dataset/mir-1k/Wavfile/", "/dataset/mir-1k/PitchLabel/"),
        _mir1k,
        {"train/mir1k/*.f0.csv": 706, "test/band/*.f0.csv": 65},
    ),
    "nylon": Set(
        "freepats/spanish-classical-guitar",
        "HEAD",
        ("/samples/",),
        _sounds_into("train/guitar/nylon-notes"),
        {"train/guitar/nylon-notes/*.opus": 48},
    ),
    "guitarset-1": Set(
        "hozefazs/autotab",
        "HEAD",
        ("00_BN1-129-Eb_*_mic.*",),
        _sounds_into("train/guitar/takes"),
        {"train/guitar/takes/00_BN1-129-*.opus": 2},
    ),
    "guitarset-2": Set(
        "vanajmoorthy/CS4099-PolyTab",
        "4c58b50b02984cdac2f4d09a434a2f3f71810d09",
        ("/model/00_BN1-147-Gb_solo_mic.wav",),
        _sounds_into("train/guitar/takes"),
        {"train/guitar/takes/00_BN1-147-*.opus": 1},
    ),
    "historic": Set(
        "AmitGit217/flamenco_jondo",
        "HEAD",
        ("solea-*.mp3",),
        _historic,
        {"flamenco/historic/*.mp3": 98},
    ),
    "makam": Set(
        "MTG/turkish-makam-acapella-sections-dataset",
        "HEAD",
        tuple(f"/{singer}/*.wav" for singer in MAKAM_SINGERS),
        _makam,
        {"train/makam/*.opus": 76},
    ),
    "jingju": Set(
        "jingju-SMC2016-PCS/SMC2016",
        "HEAD",
        ("*_melodicTrans.csv", "*_pitchtrack.csv"),
        _jingju,
        {"curves/jingju/train/*.f0.csv": 20, "curves/jingju/test/*.f0.csv": 6},
    ),
    "minyo": Set(
        "comp-music-lab/VocalNotes",
        "4774e0479577bb7a11d4c126e4328b7cf8c8d64d",
        ("/data/**/*.csv",),
        _minyo,
        {"curves/minyo/GC/*.f0.csv": 9, "curves/minyo/YO/*.f0.csv": 9},
    ),
}
