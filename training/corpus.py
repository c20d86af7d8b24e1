"""The real recordings, at the analysis rate, split into those to learn from and to tune on."""

import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import av
import numpy as np
from scipy.signal import resample_poly

from jondo._audio import open_audio
from jondo._base.units import Floats, to_midi

RATE = 16000
HOP = 160  # samples in one frame

# Weights learn from "train", settings are chosen on "tune", and figures are reported on "test".
Split = Literal["train", "tune", "test"]
MIR1K_TUNING_SINGERS = ("fdps", "tammy")
HISTORIC_SINGERS: dict[Split, tuple[str, ...]] = {
    "tune": ("pepe_el_de_la_matrona", "juan_mojama", "manuel_escacena", "revuelta"),
    "test": ("tomás_pavón", "el_canario", "tenazas", "niño_de_cabra"),
}
MAKAM_TEST_SINGER = "safiye"

# Debian's asterisk-core-sounds-*-g722 and pocketsphinx-testdata.
PROMPTS = Path("/usr/share/asterisk/sounds")
PROMPT_LANGUAGES: dict[Split, tuple[str, ...]] = {"train": ("en", "es", "ru"), "test": ("fr", "it")}
TUNING_SPEECH = Path("/usr/share/pocketsphinx/test/data")
NOT_SPEECH = ("beep", "tone", "silence", "monkeys")  # in a prompt's path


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


def read(path: Path) -> Floats:
    """With jondo's own reader: soundfile drops the end of many old MP3 files, and their cadence."""
    with open_audio(path, warn=lambda _: None) as audio:
        samples = np.concatenate([block.copy() for block in audio.blocks]).mean(axis=1)
    return np.asarray(resample_poly(samples, RATE, audio.sample_rate), dtype=np.float32)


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
    return [p for p in paths if p.name.startswith(MIR1K_TUNING_SINGERS) == held_out]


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


def historic_paths(data: Path, split: Split) -> list[Path]:
    """Files are named solea-STYLE-SINGER-YEAR."""

    def split_of(path: Path) -> Split:
        singer = unicodedata.normalize("NFC", path.stem).split("-")[2]
        return next((s for s, singers in HISTORIC_SINGERS.items() if singer in singers), "train")

    return [p for p in sorted((data / "flamenco/historic").glob("*.mp3")) if split_of(p) == split]


def makam_paths(data: Path, split: Split) -> list[Path]:
    paths = sorted((data / "train/makam").glob("*.opus"))
    return [p for p in paths if split == ("test" if MAKAM_TEST_SINGER in p.name else "train")]


def read_g722(path: Path) -> Floats:
    with av.open(str(path), format="g722") as file:
        blocks = [frame.to_ndarray()[0] for frame in file.decode(audio=0)]
    return np.concatenate([np.zeros(0), *blocks]).astype(np.float32) / 32768


def speech(split: Split) -> dict[str, list[Floats]]:
    """For each speaker, the utterances that last a second or more."""
    if split == "tune":
        folders = ("cards", "librivox")
        return {f: [read(p) for p in sorted((TUNING_SPEECH / f).glob("*.wav"))] for f in folders}
    found = {}
    for language in PROMPT_LANGUAGES[split]:
        for folder in sorted(PROMPTS.glob(f"{language}_*_*")):
            found[folder.name] = [
                read_g722(path)
                for path in sorted(folder.rglob("*.g722"))
                # G.722 takes a byte for two samples.
                if path.stat().st_size >= RATE // 2 and not any(w in str(path) for w in NOT_SPEECH)
            ]
    return found
