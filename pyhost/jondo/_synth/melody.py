"""Synthetic cante as notes and a pitch curve, after the statistics of the TONAS annotations.

Notes last whole vibrato cycles and change near a trough. A repeated note is marked by a dip or
a new syllable. Pitches are in MIDI semitones. The notes are written as TONAS's annotators would:

- a phrase's first note starts with its scoop, and a note is held through the consonant after it;
- a note of one vibrato cycle is heard near its top, so it may stand only half a semitone over its
  neighbours;
- the fall or the sigh that ends a phrase is no note.
"""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d
from scipy.special import ndtr

from jondo._base.units import Floats, to_hz

CURVE_RATE = 200  # points a second

MODES = (
    (0, 1, 3, 5, 7, 8, 10),  # Phrygian
    (0, 1, 4, 5, 7, 8, 10),  # with the raised third
    (0, 1, 3, 4, 5, 7, 8, 10),  # with both
    (0, 1, 3, 4, 5, 6, 7, 8, 10),  # and the lowered fifth of the cantes de Levante
    (0, 2, 4, 5, 7, 9, 11),  # major, as in martinetes and alegrías
)
UNSEEN_MODES = ((0, 2, 3, 5, 7, 8, 11), (0, 1, 4, 5, 7, 8, 11))  # minor; double harmonic
CYCLES = (1, 2, 3, 4, 5, 7, 10, 14)
CYCLE_SHARES = (0.63, 0.23, 0.06, 0.026, 0.016, 0.02, 0.013, 0.005)


@dataclass(frozen=True)
class Style:
    """One singer on one day."""

    tonic: int
    mode: tuple[int, ...]
    tuning: float  # semitones from A4 = 440 Hz
    drift: float  # semitones in a minute
    vibrato_hz: float
    extent: float  # semitones either way
    glide_s: float  # sigma of a step
    intonation: float  # sigma of a note's error
    syllabic: float  # share of notes that start a syllable
    jitter: float  # semitones
    cadences: float = 0  # share of phrases that end on a long note, which sways and then settles


@dataclass
class Melody:
    pitch: Floats  # defined everywhere, so that the rests interpolate
    voiced: NDArray[np.bool_]
    gain_db: Floats
    notes: list[tuple[float, float, int, float]] = field(default_factory=list)  # label, as sung
    syllables: list[float] = field(default_factory=list)  # start times
    fricatives: list[tuple[float, float]] = field(default_factory=list)  # start, end

    @property
    def hz(self) -> Floats:
        return np.where(self.voiced, to_hz(self.pitch), 0.0)


def wander(rng: np.random.Generator, size: int, sigma: float) -> Floats:
    """Smooth noise of unit variance; `sigma` is in points."""
    noise = gaussian_filter1d(rng.standard_normal(size), sigma, mode="wrap")
    return np.asarray(noise * np.sqrt(2 * np.sqrt(np.pi) * sigma))


def random_style(rng: np.random.Generator, guitar: bool, unseen: bool = False) -> Style:
    """`unseen` draws the mode, vibrato rate, intonation and jitter outside training's ranges."""
    style = Style(
        tonic=int(rng.integers(55, 66)),
        mode=MODES[rng.integers(len(MODES))],
        tuning=rng.uniform(-0.45, 0.45),
        drift=0.0 if guitar else rng.normal(0, 0.5),
        vibrato_hz=rng.uniform(4.6, 7.4),
        extent=rng.triangular(0.1, 0.55, 0.95),
        glide_s=rng.uniform(0.012, 0.032),
        intonation=rng.uniform(0.06, 0.18),
        syllabic=rng.uniform(0.1, 0.6),
        jitter=rng.uniform(0.015, 0.08),
    )
    if not unseen:
        return style
    return replace(
        style,
        mode=UNSEEN_MODES[rng.integers(len(UNSEEN_MODES))],
        vibrato_hz=rng.uniform(4.2, 4.6) if rng.random() < 0.5 else rng.uniform(7.4, 7.8),
        intonation=rng.uniform(0.18, 0.22),
        jitter=rng.uniform(0.08, 0.11),
    )


def _phrase_labels(rng: np.random.Generator, style: Style, count: int) -> list[int]:
    scale = [style.tonic + 12 * octave + step for octave in (-1, 0, 1) for step in style.mode]
    home = len(style.mode)
    degree, direction = home + int(rng.integers(0, 5)), int(rng.choice([-1, 1]))
    labels = [scale[degree]]
    while len(labels) < count:
        if rng.random() >= 0.2:
            direction *= -1 if rng.random() < 0.55 else 1
            size = int(rng.choice([1, 2, 3], p=[0.94, 0.045, 0.015]))
            if not home - 2 <= degree + direction * size <= home + 6:
                direction = -direction
            if abs(scale[degree + direction] - scale[degree]) > 1 and rng.random() < 0.5:
                direction = -direction  # melismas dwell on the semitones
            degree = int(np.clip(degree + direction * size, home - 3, home + 7))
        labels.append(scale[degree])
    return labels


def _bump(times: Floats, centre: float, width: float) -> Floats:
    """A Gaussian of height 1 whose width at half height is `width`."""
    return np.asarray(np.exp(-2.77 * ((times - centre) / width) ** 2))


def _note_edges(rng: np.random.Generator, style: Style, count: int) -> tuple[Floats, Floats]:
    """The start of every vibrato cycle, and those among them at which the notes change."""
    cycles = rng.choice(CYCLES, count, p=CYCLE_SHARES)
    if rng.random() < 0.4:
        cycles[-1] = rng.choice(CYCLES[1:])
    if style.cadences and rng.random() < style.cadences:
        cycles[-1] = rng.integers(6, 20)
    periods = np.exp(rng.normal(0, 0.07, cycles.sum())) / style.vibrato_hz
    firsts = np.concatenate([[0], np.cumsum(cycles)])
    short = firsts[:-1][cycles == 1]
    periods[short] *= np.exp(rng.normal(0, 0.18, len(short)))
    troughs = np.concatenate([[0], np.cumsum(periods)])
    return troughs, troughs[firsts]


def _shortfalls(rng: np.random.Generator, style: Style, labels: Floats, lengths: Floats) -> Floats:
    """Semitones by which the middle of each note's curve lies under the pitch that is heard."""
    one_cycle = lengths < 1.5 / style.vibrato_hz
    around = np.pad(labels, 1, mode="edge")
    on_top = (labels > around[:-2]) & (labels > around[2:])
    shortfalls = rng.uniform(0, 0.3 * style.extent, len(labels))
    shortfalls += on_top * rng.uniform(0, 0.3, len(labels))
    return np.asarray(one_cycle * shortfalls)


def _steps(
    rng: np.random.Generator, style: Style, times: Floats, edges: Floats, sung: Floats
) -> Floats:
    """The notes as the voice joins them: with glides, overshoots and a lean up or down."""
    lengths, moves = np.diff(edges), np.diff(sung)
    # A step lands on the vibrato's flank: up after the trough, down before it.
    lag = np.sign(moves) * rng.uniform(0, 0.035, len(moves)) * np.minimum(1, lengths[1:] / 0.15)
    widths = style.glide_s * rng.lognormal(0, 0.35, len(moves))
    widths = np.minimum(widths, 0.25 * np.minimum(lengths[1:], lengths[:-1]))
    since = times[:, None] - edges[1:-1] - lag
    overshoots = rng.exponential(0.1, len(moves)) * _bump(since, 0.07, 0.09)
    pitch = sung[0] + (ndtr(since / widths) + overshoots) @ moves
    which = np.searchsorted(edges[1:-1], times)
    leans = rng.normal(0, 0.25, len(sung))[which] * ((times - edges[which]) / lengths[which] - 0.5)
    return np.asarray(pitch + gaussian_filter1d(leans.clip(-0.4, 0.4), 5))


def _vibrato(
    rng: np.random.Generator, style: Style, times: Floats, edges: Floats, troughs: Floats
) -> Floats:
    """Semitones: round peaks and sharper troughs, with no two cycles alike."""
    lengths = np.diff(edges)
    extents = np.minimum(style.extent * rng.lognormal(0, 0.3, len(lengths)), 1.05)
    extents *= np.where(rng.random(len(lengths)) < 0.17, 0.2, 1)
    extent = gaussian_filter1d(extents[np.searchsorted(edges[1:-1], times)], 8)
    extent *= np.exp(0.2 * wander(rng, len(times), 12))
    for index in np.flatnonzero((lengths > 0.6) & (rng.random(len(lengths)) < 0.5)):
        centre = rng.uniform(edges[index], edges[index + 1])
        extent *= 1 - 0.85 * _bump(times, centre, lengths[index] / 2)
    cycles = np.interp(times, troughs + rng.normal(0, 0.008, len(troughs)), range(len(troughs)))
    phase = 2 * np.pi * cycles
    shape = -np.cos(phase) - rng.uniform(0, 0.2) * np.cos(2 * phase + rng.normal(0, 0.7))
    return np.asarray(extent * shape)


def _as_cadence(rng: np.random.Generator, times: Floats, edges: Floats, vibrato: Floats) -> Floats:
    """The last note's vibrato widens and wanders. It may stop, near its top or its bottom, before
    the voice does. All that is still one note."""
    way = np.clip((times - edges[-2]) / (edges[-1] - edges[-2]), 0, 1)
    wandering = rng.uniform(0.05, 0.2) * wander(rng, len(times), 25) + rng.normal(0, 0.4) * (
        way - 0.5
    )
    vibrato = vibrato * (1 + rng.uniform(0, 0.6) * way) + wandering * np.minimum(8 * way, 1)
    if rng.random() < 0.4:
        return np.asarray(vibrato)
    settled = ndtr((times - edges[-1] + rng.uniform(0.1, 0.4)) / 0.02)
    return np.asarray(vibrato + settled * (rng.uniform(-1, 1) - rng.uniform(0.6, 1) * vibrato))


def _sing_phrase(rng: np.random.Generator, style: Style, song: Melody, start: float) -> float:
    """Write one phrase into `song`, and return the time at which it ends."""
    count = int(np.clip(round(rng.lognormal(2.3, 0.55)), 2, 26))
    troughs, edges = _note_edges(rng, style, count)
    count = int(np.searchsorted(edges, len(song.pitch) / CURVE_RATE - start - 0.55)) - 1
    if count < 1:
        return start + 1
    scoop_s = rng.uniform(0.03, 0.16) * (rng.random() < 0.75)
    fall_s = rng.uniform(0.03, 0.14) * (rng.random() < 0.65)
    sigh_s = rng.uniform(0.05, 0.2) * (fall_s > 0 and rng.random() < 0.2)
    edges, troughs = edges[: count + 1] + start + scoop_s, troughs + start + scoop_s
    end = edges[-1] + fall_s + sigh_s
    span = slice(round(start * CURVE_RATE), round(end * CURVE_RATE))
    times = np.arange(span.start, span.stop) / CURVE_RATE
    size = len(times)

    labels = np.array(_phrase_labels(rng, style, count))
    lengths = np.diff(edges)
    errors = rng.normal(0, style.intonation * np.where(lengths < 0.22, 1.25, 1))
    sung = labels + style.tuning + style.drift * start / 60 + errors
    vibrato = _vibrato(rng, style, times, edges, troughs)
    if style.cadences and lengths[-1] > 0.8:
        vibrato = _as_cadence(rng, times, edges, vibrato)
    centres = sung - _shortfalls(rng, style, labels, lengths)
    pitch = _steps(rng, style, times, edges, centres) + vibrato
    pitch += style.jitter * wander(rng, size, 1.5)
    pitch += rng.uniform(0.03, 0.14) * wander(rng, size, 18)
    gain = rng.normal(0, 2.5) + rng.uniform(1, 3.5) * wander(rng, size, 50)
    gain += rng.uniform(-1, 3) * vibrato + rng.uniform(0, 1.2) * (pitch - pitch.mean())
    gain -= rng.uniform(0, 12) * _bump(times, end, rng.uniform(0.2, 1.5))

    voiced = np.ones(size, dtype=bool)
    onsets, offsets = edges[:-1].copy(), edges[1:].copy()
    song.syllables.append(start)
    for index in range(1, count):
        edge, repeated = edges[index], labels[index] == labels[index - 1]
        syllable = rng.random() < (max(style.syllabic, 0.45) if repeated else style.syllabic)
        if repeated and not (syllable and rng.random() < 0.3):
            depth = 1 + 3 * rng.random() ** 2
        else:
            depth = rng.uniform(0.2, 2) * (rng.random() < (0.5 if syllable else 0.15))
        dip = _bump(times, edge, rng.uniform(0.04, 0.085))
        pitch -= depth * dip
        gain -= depth * rng.uniform(0, 3) * dip
        if not syllable:
            continue
        song.syllables.append(edge)
        if rng.random() < 0.4 and lengths[index - 1] > 0.15:  # a consonant with no voice
            gap = min(rng.uniform(0.03, 0.12), lengths[index - 1] - 0.11)
            offsets[index - 1] = edge - gap * (rng.random() < gap)  # seldom, a rest is written
            voiced[(times >= edge - gap) & (times < edge)] = False
            song.fricatives.append((edge - gap, edge))
        else:
            gain -= rng.uniform(4 * repeated, 15) * _bump(
                times, edge - 0.01, rng.uniform(0.04, 0.1)
            )

    for long in np.flatnonzero((lengths > 0.45) & (rng.random(count) < 0.3)):
        song.syllables.append(rng.uniform(edges[long] + 0.2, edges[long + 1] - 0.15))  # "a-i"
    song.syllables.sort()

    if scoop_s:
        rise = np.clip((edges[0] + 0.03 - times) / (scoop_s + 0.03), 0, 1)
        pitch -= min(rng.exponential(3) + 0.5, 10) * rise**2
        gain -= rng.uniform(3, 15) * rise**2
    if fall_s:
        sink = np.clip((times - edges[-1] + 0.02) / (fall_s + 0.02), 0, 1)
        pitch -= min(rng.exponential(2) + (2 if sigh_s else 0.5), 8) * sink**2
        gain -= rng.uniform(12 if sigh_s else 5, 20) * sink
    onsets[0] -= scoop_s
    offsets[-1] += 0.5 * fall_s

    song.pitch[span], song.voiced[span], song.gain_db[span] = pitch, voiced, gain
    song.notes += zip(onsets, offsets - onsets, labels.tolist(), sung, strict=True)
    return float(end)


def compose(
    rng: np.random.Generator, style: Style, seconds: float, verses: list[tuple[float, float]]
) -> Melody:
    """Phrases that start within the (start, end) `verses`."""
    size = round(seconds * CURVE_RATE)
    song = Melody(np.full(size, np.nan), np.zeros(size, dtype=bool), np.zeros(size))
    time = 0.0
    for start, end in verses:
        time = max(time, start)
        while time < min(end, seconds):
            time = _sing_phrase(rng, style, song, time)
            time += float(np.clip(rng.lognormal(-0.5, 0.6), 0.2, 2))
    known = np.flatnonzero(~np.isnan(song.pitch))
    if len(known) == 0:
        song.pitch[:] = style.tonic
    else:
        song.pitch = np.interp(np.arange(size), known, song.pitch[known])
        song.gain_db = np.interp(np.arange(size), known, song.gain_db[known])
    return song
