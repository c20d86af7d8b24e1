"""What the note decoder learns from: the tracker's view of singing whose notes are known."""

from dataclasses import dataclass, replace

import numpy as np

from jondo import _core
from jondo._base.units import Floats, to_hz
from jondo._synth.melody import CURVE_RATE, Melody, compose, random_style
from training.corpus import Stem, sung_midi
from training.mixing import Mixer

FRAMES = 1000
LONGEST_CONSONANT_S = 0.14
LONGEST_SCOOP_FRAMES = 15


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


def heard(audio: Floats, tracker: bytes | None) -> Performance:
    """With no notes yet."""
    found = _core.track(audio, tracker)
    return Performance(sung_midi(found["hz"]), found["level"], found["timbre"], np.zeros((0, 3)))


def perform(
    rng: np.random.Generator, stem: Stem, mixer: Mixer, tracker: bytes, corrected: float = 0.12
) -> Performance:
    """A stretch of the stem, remixed and tracked. `corrected` is the chance of the true curve."""
    backing_db = rng.uniform(-14, 0) if rng.random() < (0.25 if stem.plain else 0.45) else None
    mix = mixer.mix(
        rng, stem, rng.uniform(-2, 2.5), backing_db, harm=rng.choice([0, 0.1, 0.1, 0.6, 1])
    )
    found = replace(heard(mix.audio, tracker), notes=mix.notes)
    if rng.random() < corrected and not np.isnan(mix.midi).any():
        return replace(found, midi=mix.midi)
    return found


def as_cante(notes: Floats, midi: Floats) -> Floats:
    """The edges that TONAS's annotators would give: a note is held through the consonant after
    it, and one that follows a rest starts with its scoop."""
    starts, ends = notes[:, 0].copy(), notes[:, 0] + notes[:, 1]
    for index, start in enumerate(notes[:, 0]):
        before = ends[index - 1] if index else -np.inf
        if start - before <= LONGEST_CONSONANT_S:
            ends[index - 1] = start
            continue
        frame = round(start * 100)
        earliest = max(frame - LONGEST_SCOOP_FRAMES, (before + 0.05) * 100, 0)
        while earliest < frame <= len(midi) and midi[frame - 1] > 0:
            frame -= 1
        starts[index] = min(start, frame / 100)
    return np.column_stack([starts, ends - starts, notes[:, 2]])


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
