"""What is not the singer: guitars, orchestral instruments and palmas."""

from functools import cache
from pathlib import Path

import mido
import numpy as np

from jondo._base.units import Floats, to_hz
from jondo._synth.guitar import RING_S, Instrument, play, plucked_strings
from jondo._synth.room import palmas
from training import soundfonts
from training.corpus import RATE, Stem, read

SECONDS = 15
NOTES = range(38, 84)
SOUNDFONTS = (soundfonts.FLUID, soundfonts.MUSESCORE)
GUITARS = (24, 24, 24, 25, 25, 26, 27, 46, 105, 107)  # General MIDI programs
ORCHESTRA = (0, 0, 19, 21, 42, 44, 48, 48, 49, 60, 61, 71)


@cache
def _soundfont(path: str, program: int) -> Instrument:
    slot = round((RING_S + 0.5) * RATE)
    song = mido.MidiFile(ticks_per_beat=500)  # a tick is a millisecond
    track = song.add_track()
    track.append(mido.Message("program_change", program=program))
    for note in NOTES:
        track.append(mido.Message("note_on", note=note, velocity=105, time=500))
        track.append(mido.Message("note_off", note=note, time=round(RING_S * 1000)))
    sound = soundfonts.rendered(song, path)[RATE // 2 :]
    return lambda note: sound[(note - NOTES[0]) * slot :][: round(RING_S * RATE)]


@cache
def nylon_guitar(data: Path) -> Instrument:
    """The recorded notes; a missing one is the nearest, played at another speed."""
    names = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"]
    recorded = {
        names.index(path.stem[:-1]) + 12 * (int(path.stem[-1]) + 1): read(path)
        for path in sorted((data / "train/guitar/nylon-notes").glob("*.opus"))
    }

    @cache
    def pluck(note: int) -> Floats:
        nearest = min(recorded, key=lambda other: abs(other - note))
        sound = recorded[nearest]
        at = np.arange(0, len(sound), 2 ** ((note - nearest) / 12))
        return np.asarray(np.interp(at, range(len(sound)), sound / np.abs(sound).max()), np.float32)

    return pluck


def _sampled(rng: np.random.Generator, programs: tuple[int, ...]) -> Instrument:
    return _soundfont(str(rng.choice(SOUNDFONTS)), int(rng.choice(programs)))


def any_guitar(data: Path, rng: np.random.Generator) -> Instrument:
    kind = rng.random()
    if kind < 0.25:
        return plucked_strings(rng, RATE)
    return nylon_guitar(data) if kind < 0.6 else _sampled(rng, GUITARS[:5])


def _played(rng: np.random.Generator, instrument: Instrument) -> Stem:
    sound = play(rng, instrument, int(rng.integers(12)), SECONDS, RATE)
    if rng.random() < 0.25:  # the wow of a disc or a tape, which must not pass for vibrato
        index = np.arange(len(sound))
        rate_hz, depth = rng.uniform(0.6, 3), rng.uniform(0.001, 0.008)
        swing = depth * RATE / (2 * np.pi * rate_hz) * np.sin(2 * np.pi * rate_hz * index / RATE)
        sound = np.interp(index + swing, index, sound)
    return Stem(sound)


def bare_plucks(seed: int) -> Stem:
    """Strings with no nail and no body, which only their decay tells from a plain tone."""
    rng = np.random.default_rng([7, seed])
    times = np.arange(round(rng.uniform(0.3, RING_S) * RATE), dtype=np.float32) / RATE
    partials = np.arange(1, rng.choice([3, 4, 6, 10, 20, 40]) + 1, dtype=np.float32)
    gains = partials ** -rng.uniform(0, 2) * rng.lognormal(0, rng.choice([0, 0.7]), len(partials))
    decays = rng.uniform(1.5, 8) * partials ** rng.choice([0, 0.5, 1])

    @cache
    def pluck(note: int) -> Floats:
        hz = float(to_hz(note)) * partials[:, None]
        waves = np.sin(2 * np.pi * hz * times) * np.exp(-decays[:, None].astype(np.float32) * times)
        return np.asarray((gains * (hz[:, 0] < 7800)) @ waves, dtype=np.float32)

    sound = play(rng, pluck, int(rng.integers(12)), SECONDS, RATE)
    if rng.random() < 0.6:  # one string, at an even pace
        sound, gap = np.zeros_like(sound), round(rng.uniform(0.15, 0.8) * RATE)
        for start in range(0, len(sound), gap):
            note = pluck(int(rng.integers(48, 72)))[: len(sound) - start]
            sound[start : start + len(note)] += note
    pause = rng.integers(len(sound))
    sound[pause : pause + 2 * RATE] = 0
    return Stem(sound)


def make_backings(data: Path) -> dict[str, list[Stem]]:
    rng = np.random.default_rng(3)
    nylon = nylon_guitar(data)

    def duet() -> Stem:
        """Never one held line alone, which nothing would tell from a straight voice."""
        first, second = (_played(rng, _sampled(rng, ORCHESTRA)).audio for _ in range(2))
        return Stem(first + second)

    return {
        "modelled": [_played(rng, plucked_strings(rng, RATE)) for _ in range(80)],
        "nylon": [_played(rng, nylon) for _ in range(120)],
        "sampled": [_played(rng, _sampled(rng, GUITARS)) for _ in range(200)],
        "orchestra": [duet() for _ in range(100)],
        "bare": [bare_plucks(seed) for seed in range(100)],
        "takes": [Stem(read(path)) for path in sorted((data / "train/guitar/takes").iterdir())],
        "palmas": [Stem(palmas(rng, SECONDS, RATE)) for _ in range(40)],
    }
