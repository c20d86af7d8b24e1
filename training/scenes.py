"""Long stretches of a performance: verses, rests, instrumental solos and shouts in turn."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.signal import butter, sosfilt

from jondo._base.units import Floats
from jondo._synth.melody import wander
from training.corpus import HOP, RATE, Stem
from training.mixing import Mix, Mixer, Pool

FRAMES = 2000


@dataclass(frozen=True)
class Cast:
    singers: Pool
    soloists: Pool
    shouts: Pool


@dataclass(frozen=True)
class _Turn:
    audio: Floats
    midi: Floats
    is_singer: bool = True


def _silence(frames: float) -> _Turn:
    return _Turn(np.zeros(int(frames) * HOP, np.float32), np.zeros(int(frames)))


def _turn(rng: np.random.Generator, stem: Stem, frames: float, db: float, is_singer: bool) -> _Turn:
    """About so many frames, from a rest to a rest where there are any."""
    starts = np.append(0, np.flatnonzero(stem.midi == 0))
    first = starts[np.abs(starts - rng.uniform(0, max(len(stem.midi) - frames, 0))).argmin()]
    ends = np.append(starts[starts > first], len(stem.midi))
    last = ends[np.abs(ends - first - frames).argmin()]
    audio = stem.audio[first * HOP : last * HOP].astype(np.float32) * np.float32(10 ** (db / 20))
    return _Turn(audio, stem.midi[first:last], is_singer)


def _noise(rng: np.random.Generator) -> Stem:
    """White, dull or with one resonance; steady or in gusts."""
    noise, kind = rng.standard_normal(FRAMES * HOP * 6 // 5), rng.random()
    if kind < 0.25:
        noise = sosfilt(butter(1, rng.uniform(100, 4000), fs=RATE, output="sos"), noise)
    elif kind < 0.5:
        edges = rng.uniform(200, 2500) * np.array([1, rng.uniform(1.3, 3)])
        noise = sosfilt(butter(1, edges, "bandpass", fs=RATE, output="sos"), noise)
    if rng.random() < 0.3:
        noise *= np.repeat(wander(rng, len(noise) // HOP, rng.uniform(5, 60)) > 0, HOP)
    return Stem(noise)


def _hummed(rng: np.random.Generator, voice: Stem) -> Stem:
    nose = butter(rng.integers(2, 5), rng.uniform(250, 700), fs=RATE, output="sos")
    return replace(voice, audio=sosfilt(nose, voice.audio.astype(np.float32)))


def _dying_away(rng: np.random.Generator, voice: Stem) -> Stem:
    """Half of its lines end softly, which must not pass for their echo."""
    db = np.zeros(len(voice.midi), np.float32)
    for first, last in np.flatnonzero(np.diff(np.pad(voice.midi != 0, 1))).reshape(-1, 2):
        if last - first > 70 and rng.random() < 0.5:
            start = last - int(rng.uniform(0.2, 0.8) * min(last - first, 300))
            way = np.arange(len(db[start : last + 5])) / rng.uniform(10, 120)
            db[start : last + 5] = -rng.uniform(5, 18) * np.minimum(way, 1)
    return replace(voice, audio=voice.audio * np.repeat(10 ** (db / 20), HOP))


def _turns(rng: np.random.Generator, cast: Cast, voice: Stem) -> list[_Turn]:
    turns: list[_Turn] = []
    soloist = cast.soloists.draw(rng)
    solo_share = rng.choice([0, 0.4, 1], p=[0.62, 0.33, 0.05])
    shout_share, rest_frames = rng.choice([0, 0, 0.7]), rng.choice([20, 60, 250])
    verse_frames = (
        FRAMES if voice.accompanied else rng.choice([150, 500, 1200], p=[0.15, 0.35, 0.5])
    )
    while sum(len(turn.midi) for turn in turns) < FRAMES * 1.2:
        if rng.random() < solo_share:
            turns.append(_turn(rng, soloist, rng.uniform(200, 1000), rng.normal(-1, 4), False))
        else:
            frames = verse_frames * rng.uniform(0.5, 1.2)
            turns.append(_turn(rng, voice, frames, rng.normal(0, 3), True))
        if rng.random() < shout_share:  # often on the heels of a line
            turns.append(_silence(rng.exponential(rng.choice([5, 60]))))
            turns.append(_turn(rng, cast.shouts.draw(rng), FRAMES, rng.normal(-3, 5), False))
        turns.append(_silence(rng.exponential(rest_frames) + 1))
    return turns


def scene(rng: np.random.Generator, cast: Cast, mixer: Mixer) -> Mix:
    """Its `notes` are the stretches that are not the singer's."""
    harm = rng.choice([0, 0.1, 0.1, 0.5, 1])
    if rng.random() < 0.07:
        return mixer.mix(rng, None, 0, 0, harm)
    if rng.random() < 0.05:
        return mixer.mix(rng, _noise(rng), 0, None, harm)
    voice = cast.singers.draw(rng)
    if not (voice.plain or voice.accompanied) and rng.random() < 0.05:
        voice = _hummed(rng, voice)
    if not voice.accompanied and rng.random() < 0.3:
        voice = _dying_away(rng, voice)
    turns = _turns(rng, cast, voice)
    edges = np.cumsum([0, *(len(turn.midi) for turn in turns)]) / 100
    others = np.column_stack([edges[:-1], np.diff(edges), np.zeros(len(turns))])
    whole = Stem(
        np.concatenate([turn.audio for turn in turns]),
        np.concatenate([turn.midi for turn in turns]),
        others[[not turn.is_singer for turn in turns]],
        voice.plain,
    )
    # The highest are children.
    semitones = rng.uniform(-3, 4) if rng.random() < 0.88 else rng.uniform(-7, 10)
    backed = rng.random() < (0.2 if voice.accompanied or voice.plain else 0.5)
    backing_db = (
        rng.uniform(-18, -4) if voice.accompanied or voice.plain else rng.triangular(-16, 0, 5)
    )
    return mixer.mix(
        rng, whole, semitones / (1 + voice.accompanied), backing_db if backed else None, harm
    )
