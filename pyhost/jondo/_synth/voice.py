"""A synthetic voice: a rough pulse train and breath, through vowels that change by syllable."""

from collections.abc import Callable

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from jondo._base.units import Floats, to_hz
from jondo._synth.melody import CURVE_RATE, Melody, wander

ENVELOPE_RATE = 100  # vowel spectra a second
ENVELOPE_HZ = np.linspace(0, 8000, 257)

# Gives one syllable's spectra in dB, as (frames, ENVELOPE_HZ).
Syllables = Callable[[np.random.Generator], Floats]

FORMANTS_HZ = (  # a, e, i, o, u
    (750, 1300, 2550, 3400),
    (500, 1850, 2550, 3450),
    (340, 2150, 2850, 3550),
    (520, 950, 2550, 3350),
    (370, 800, 2400, 3300),
)


def formant_syllables(rng: np.random.Generator) -> Syllables:
    """The vowels of one singer."""
    scale, width = rng.uniform(0.88, 1.25), rng.uniform(0.8, 2.0)
    tilt_db = rng.uniform(-6, 1) * np.log2(np.maximum(ENVELOPE_HZ, 200) / 200)

    def syllable(rng: np.random.Generator) -> Floats:
        vowel = np.array(FORMANTS_HZ[rng.choice(5, p=[0.35, 0.25, 0.13, 0.2, 0.07])])
        formants = scale * np.append(vowel * rng.uniform(0.93, 1.07, 4), 4500)[:, None]
        widths = width * (70 + 0.04 * formants)
        poles = formants**2 / np.hypot(formants**2 - ENVELOPE_HZ**2, widths * ENVELOPE_HZ)
        spectrum = np.maximum(20 * np.log10(poles).sum(axis=0), -12) + tilt_db
        return np.asarray(spectrum[None])

    return syllable


def glottal_source(rng: np.random.Generator, melody: Melody, rate: int, rough: float) -> Floats:
    """Pulses and breath with a flat spectrum."""
    points = len(melody.pitch)
    at = np.arange(round(points * rate / CURVE_RATE)) * CURVE_RATE / rate

    def stretched(curve: Floats) -> Floats:
        return np.interp(at, np.arange(points), curve)

    hoarse = rough * np.exp(0.7 * wander(rng, points, 40))
    hz = stretched(to_hz(melody.pitch + 0.12 * hoarse * rng.standard_normal(points)))
    phase = 2 * np.pi * np.cumsum(hz) / rate
    # The Dirichlet kernel sums all harmonics below the top; the last one fades in.
    harmonics = min(0.48 * rate, 10000) / hz - 1
    whole = np.floor(harmonics)
    angle = (phase % (2 * np.pi)).astype(np.float32)
    count = whole.astype(np.float32)
    half = np.sin(angle / 2)
    pulses = np.divide(np.sin((count + 0.5) * angle), 2 * half, out=count + 0.5, where=half > 1e-3)
    pulses = (pulses - 0.5 + (harmonics - whole) * np.cos((count + 1) * angle)) * np.sqrt(hz / rate)
    # Alternate pulses differ in a hoarse voice, which puts lines between the harmonics.
    doubling = np.clip(0.25 * hoarse * (wander(rng, points, 25) - 0.3), 0, 0.45)
    pulses *= 1 + stretched(doubling) * np.cos(phase / 2)
    breath = np.diff(rng.standard_normal(len(at) + 1)) * (1 + 0.6 * np.cos(angle))
    breath += 0.25 * rng.standard_normal(len(at))
    source = pulses + stretched(np.minimum(0.01 + 0.2 * hoarse, 0.6)) * breath
    gate = uniform_filter1d(melody.voiced.astype(float), 3)
    return np.asarray(source * stretched(gate * 10 ** (melody.gain_db / 20)), dtype=np.float32)


def _envelopes(rng: np.random.Generator, melody: Melody, syllables: Syllables) -> Floats:
    frames = len(melody.pitch) * ENVELOPE_RATE // CURVE_RATE + 1
    spectra = np.zeros((frames, len(ENVELOPE_HZ)), dtype=np.float32)
    starts = [0, *(round(time * ENVELOPE_RATE) for time in melody.syllables[1:])]
    for start, end in zip(starts, [*starts[1:], frames], strict=True):
        syllable = syllables(rng)
        # The attack keeps its speed, and the rest is stretched.
        steps = np.arange(end - start)
        rest = 10 + (steps - 10) * min(1, (len(syllable) - 10) / max(end - start - 10, 1))
        rows = np.where(steps < 10, steps, rest).astype(int).clip(0, len(syllable) - 1)
        spectra[start:end] = syllable[rows]
    spectra = gaussian_filter1d(spectra, rng.uniform(0.8, 2.5), axis=0)
    weak_fundamental = 1 / (1 + (rng.uniform(50, 600) / (ENVELOPE_HZ + 1)) ** 2)
    gains = np.exp(spectra * np.float32(np.log(10) / 20)) * weak_fundamental.astype(np.float32)
    return np.asarray(gains / np.sqrt((gains**2).mean(axis=1, keepdims=True)))


def filtered(source: Floats, envelopes: Floats, rate: int) -> Floats:
    """Overlap-add, with one envelope for each frame."""
    hop = rate // ENVELOPE_RATE
    blocks = -(-len(source) // hop)
    padded = np.pad(source, (2 * hop, (blocks + 2) * hop - len(source)))
    frames = np.lib.stride_tricks.sliding_window_view(padded, 4 * hop)[::hop]
    window = np.pad(np.hanning(2 * hop + 1)[:-1], hop).astype(np.float32)
    hz = fft.rfftfreq(4 * hop, 1 / rate)
    rows = np.round(np.arange(len(frames)) * hop * ENVELOPE_RATE / rate).astype(int)
    columns = np.round(hz / ENVELOPE_HZ[1]).astype(int)
    gains = envelopes.take(rows, axis=0, mode="clip").take(columns, axis=1, mode="clip")
    parts = fft.irfft(fft.rfft(frames * window) * gains).reshape(len(frames), 4, hop)
    summed = np.zeros((len(frames) + 3, hop), dtype=np.float32)
    for quarter in range(4):
        summed[quarter : quarter + len(frames)] += parts[:, quarter]
    return summed.ravel()[2 * hop : 2 * hop + len(source)]


def sing(
    rng: np.random.Generator,
    melody: Melody,
    rate: int,
    rough: float,
    syllables: Syllables | None = None,
) -> Floats:
    """`rough` runs from 0, a clear voice, to 1, a very hoarse one."""
    envelopes = _envelopes(rng, melody, syllables or formant_syllables(rng))
    voice = filtered(glottal_source(rng, melody, rate, rough), envelopes, rate)
    for start, end in melody.fricatives:
        burst = voice[round(start * rate) : round(end * rate)]
        noise = np.diff(rng.standard_normal(len(burst) + 1)) * np.hanning(len(burst))
        burst += 10 ** rng.uniform(-2.3, -0.9) * noise
    return voice
