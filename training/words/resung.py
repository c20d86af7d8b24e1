"""Synthetic singing from speech: its vowels are held, and it follows the curve of a real singer."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, uniform_filter1d

import jondo._core as _core
from jondo._base.units import Floats
from jondo._synth.melody import CURVE_RATE, Melody, wander
from jondo._synth.voice import ENVELOPE_HZ, filtered, glottal_source
from training.corpus import HOP, RATE, Stem
from training.words.clips import REST, VOWELS, Alignment, Labels
from training.words.spoken import Utterance

UNVOICED = [_core.PHONES.index(letter) for letter in "ptkfsjc"]
GLIDES = [_core.PHONES.index(letter) for letter in "iu"]
TRANSITION = 2  # frames at each end of a vowel, which keep their pace


@dataclass(frozen=True)
class Said:
    """An utterance with its pitch taken out."""

    envelopes: Floats  # dB, as (frames, ENVELOPE_HZ); each vowel's middle is at the same level
    phones: list[tuple[int, int, int, int]]  # the phone, its word, its first frame and its end


def said(utterance: Utterance, alignment: Alignment) -> Said | None:
    padded = np.pad(utterance.audio.astype(np.float32), 200)
    frames = np.lib.stride_tricks.sliding_window_view(padded, 400)[::HOP]
    power = np.abs(fft.rfft(frames * np.hanning(400).astype(np.float32), 512)) ** 2
    hz = np.resize(utterance.clip.pitch, len(power))
    # Smoothing over one harmonic's spacing takes the pitch out.
    spacings = np.round(np.where(hz > 0, hz, 140) / ENVELOPE_HZ[1]).astype(int).clip(3, 14) | 1
    db = np.empty_like(power)
    for spacing in np.unique(spacings):
        peaks = maximum_filter1d(power[spacings == spacing], spacing, axis=1)
        db[spacings == spacing] = uniform_filter1d(10 * np.log10(peaks + 1e-8), spacing, axis=1)
    changes = np.diff(alignment.words * 1000 + alignment.sounds * 30 + alignment.labels, prepend=-9)
    edges = [*np.flatnonzero(changes), len(changes)]
    phones = [
        (int(alignment.labels[a]), int(alignment.words[a]), max(2 * a - 1, 0), 2 * b - 1)
        for a, b in pairwise(edges)
        if alignment.words[a] >= 0 and alignment.labels[a] != REST and 2 * b <= len(db)
    ]
    middles = [(first + end) // 2 for phone, _, first, end in phones if phone in VOWELS]
    if not middles:
        return None
    level = 10 * np.log10(power.sum(axis=1) + 1e-6)[middles]
    db -= np.interp(np.arange(len(db)), middles, level.clip(level.max() - 18))[:, None]
    return Said(db.astype(np.float16), phones)


def _held(rng: np.random.Generator, first: int, end: int, frames: int) -> Floats:
    """Which of a vowel's spoken frames each sung frame is."""
    middle, reach = (first + end - 1) / 2, (end - first) / 8
    at = middle + reach * wander(rng, max(frames, 64), 10)[:frames].clip(-1.5, 1.5)
    ramp = min(TRANSITION + (end - first) // 4, frames // 2)
    at[:ramp] = np.linspace(first, middle, ramp, endpoint=False)
    at[frames - ramp :] = np.linspace(end - 1, middle, ramp, endpoint=False)[::-1]
    return np.asarray(at)


def _laid_out(rng: np.random.Generator, speech: list[Said], frames: int) -> tuple[Floats, Labels]:
    """The envelope in dB and the phone of each frame."""
    pace_s, slowness = rng.uniform(0.13, 0.4), rng.uniform(0.85, 1.6)
    parts: list[Floats] = []
    labels: list[int] = []

    def rest(seconds: float) -> None:
        parts.append(np.full((round(100 * seconds), len(ENVELOPE_HZ)), -100, np.float32))
        labels.extend([REST] * len(parts[-1]))

    while len(labels) < frames:
        one = speech[rng.integers(len(speech))]
        start = int(rng.integers(max(len(one.phones) - 12, 1)))
        phones = one.phones[start : start + rng.integers(12, 40)]
        rest(rng.choice([0.05, 0.25, 0.5, 1.2]) * rng.uniform(0.6, 1.4))
        for index, (phone, word, first, end) in enumerate(phones):
            near = [it for it in phones[max(index - 1, 0) : index + 2] if it[1] == word]
            is_glide = phone in GLIDES and sum(it[0] in VOWELS for it in near) > 1
            if phone in VOWELS and not is_glide:
                seconds = pace_s * rng.lognormal(0, 0.55) + (rng.random() < 0.08) * rng.random()
                at = _held(rng, first, end, max(round(100 * seconds), 6))
            else:
                count = min(round((end - first) * slowness * rng.lognormal(0, 0.25)), 25)
                at = np.linspace(first, end - 1, max(count, 3))
            low, share = at.astype(int).clip(0, len(one.envelopes) - 2), (at % 1)[:, None]
            parts.append(one.envelopes[low] * (1 - share) + one.envelopes[low + 1] * share)
            labels.extend([phone] * len(at))
    return np.concatenate(parts, dtype=np.float32)[:frames], np.array(labels[:frames], np.uint8)


def _as_sung(rng: np.random.Generator, db: Floats, labels: Labels) -> Floats:
    """Gains. A singer's vowels are more alike than a speaker's, and the voice is brighter."""
    is_vowel = np.isin(labels, VOWELS)
    sounding = labels != REST
    usual = db[is_vowel if is_vowel.any() else slice(None)].mean(axis=0)
    share = np.where(is_vowel, rng.uniform(0, 0.25), rng.uniform(0, 0.4) * sounding)
    db = db + share[:, None].astype(np.float32) * (usual - db)
    bins = np.arange(len(ENVELOPE_HZ))
    db = db[:, np.minimum(np.round(bins * rng.uniform(0.82, 1.15)).astype(int), bins[-1])]
    tilt = rng.uniform(-1, 5) * np.log2(np.clip(ENVELOPE_HZ, 300, 3000) / 300)
    db += tilt.astype(np.float32)
    db -= (rng.uniform(0, 12) * np.isin(labels, UNVOICED))[:, None].astype(np.float32)
    gains = np.exp(db * np.float32(np.log(10) / 20))
    return np.asarray(gaussian_filter1d(gains, rng.uniform(0.3, 1.1), axis=0))


def resung(
    rng: np.random.Generator, speech: list[Said], curves: list[Floats], frames: int
) -> tuple[Stem, Labels]:
    """`speech` is one speaker's. Each curve is a singer's MIDI pitch, with its rests cut out."""
    db, labels = _laid_out(rng, speech, frames)
    curve = curves[rng.integers(len(curves))]
    midi = np.resize(np.roll(curve, rng.integers(len(curve))), frames)
    midi = gaussian_filter1d(midi, 0.8) + rng.uniform(52, 70) - np.median(midi)
    # The pitch falls in a consonant.
    consonant = gaussian_filter1d((~np.isin(labels, VOWELS)).astype(float), 2)
    midi = (midi - rng.uniform(0, 2) * consonant).clip(40, 82)
    is_noise = np.isin(labels, UNVOICED)
    voiced = (labels != REST) & ~is_noise
    fine = CURVE_RATE // 100
    gain_db = rng.uniform(1, 4) * wander(rng, frames, 25) + rng.random() * 2 * wander(
        rng, frames, 3
    )
    gain_db += rng.uniform(0, 1.5) * (midi - gaussian_filter1d(midi, 20)).clip(-5, 3)
    melody = Melody(np.repeat(midi, fine), np.repeat(voiced, fine), np.repeat(gain_db, fine))
    source = glottal_source(rng, melody, RATE, rng.random() ** 1.5)
    noise = np.repeat(uniform_filter1d(is_noise.astype(np.float32), 2), HOP)
    source += 0.35 * noise * rng.standard_normal(len(source), np.float32)
    audio = filtered(source, _as_sung(rng, db, labels), RATE)
    return Stem(audio, midi * voiced), labels[::2]
