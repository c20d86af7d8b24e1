"""What the note decoder learns from: the tracker's view of singing whose notes are known."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from jondo import _core
from jondo._synth.melody import CURVE_RATE, Floats, Melody, compose, random_style
from jondo._units import to_hz
from training.corpus import Stem, sung_midi
from training.mixing import Mixer

FRAMES = 1000


@dataclass(frozen=True)
class Performance:
    midi: Floats  # 0 where no one sings
    level: Floats
    timbre: Floats
    notes: Floats  # onset, duration, pitch as sung

    def in_core(self) -> _core.Performance:
        hz = np.where(self.midi > 0, to_hz(self.midi), 0)
        return _core.Performance(hz, self.level, self.timbre)


def without_offset(stem: Stem) -> Stem:
    """SSVD's note pitches lie above the sound, by 20 cents in most files and over 100 in some."""
    offsets = [
        pitch - np.median(sung)
        for onset, duration, pitch in stem.notes
        if len(sung := (part := stem.midi[round(onset * 100) :][: round(duration * 100)])[part > 0])
    ]
    return replace(stem, notes=stem.notes - [0, 0, np.median(offsets)])


def perform(
    rng: np.random.Generator, stem: Stem, mixer: Mixer, weights: NDArray[np.float32]
) -> Performance:
    """A stretch of the stem, remixed and tracked."""
    backing_db = rng.uniform(-14, 0) if rng.random() < 0.45 else None
    mix = mixer.mix(rng, stem, rng.uniform(-2, 2.5), backing_db, harm=rng.choice([0, 0.6, 1]))
    found = _core.track(mix.audio, weights)
    midi = sung_midi(found["hz"])
    if rng.random() < 0.12 and not np.isnan(mix.midi).any():  # as if corrected by hand
        midi = mix.midi
    return Performance(midi, found["level"], found["timbre"], mix.notes)


def melismas(count: int) -> list[Melody]:
    rng = np.random.default_rng(5)
    styles = [replace(random_style(rng, True), syllabic=0, jitter=0) for _ in range(count)]
    return [compose(rng, style, 20, [(0, 20)]) for style in styles]


def with_melismas(rng: np.random.Generator, real: Performance, song: Melody) -> Performance:
    """Each long syllable of a real singer takes a piece of a synthetic melisma.

    Without these, the decoder could tell real voices from made ones, and learn that only the made
    ones sing melismas.
    """
    source = np.array(song.notes)
    joined = np.append(np.abs(source[1:, 0] - source[:-1, :2].sum(axis=1)) < 1e-6, False)
    times = np.arange(len(real.midi)) / 100
    change = np.full(len(times), np.nan)
    notes: list[tuple[float, float, float]] = []
    for onset, duration, pitch in real.notes:
        inside = (times >= onset + 0.02) & (times < onset + duration - 0.02)
        first = last = int(rng.integers(len(source)))
        start = source[first, 0]
        while joined[last] and source[last + 1, 0] - start < duration - 0.11:
            last += 1
        held = source[last, :2].sum() - start - 0.04  # after this the last note stands still
        at = (start + np.clip(times[inside] - onset, 0.05, held)) * CURVE_RATE
        curve = np.interp(at, np.arange(len(song.pitch)), song.pitch) - source[first, 3]
        settling = np.clip((times[inside] - onset - held + 0.03) / 0.06, 0, 1)
        change[inside] = curve + settling * (source[last, 3] - source[first, 3] - curve)
        edges = np.append(source[first : last + 1, 0] - start, duration) + onset
        pitches = pitch + source[first : last + 1, 3] - source[first, 3]
        notes += zip(edges[:-1], np.diff(edges), pitches, strict=True)
    known = ~np.isnan(change)
    if not known.any():
        return real
    midi = np.where(real.midi > 0, real.midi + np.interp(times, times[known], change[known]), 0)
    return replace(real, midi=midi, notes=np.array(notes))
