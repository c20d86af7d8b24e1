"""Simulated takes of a line: a recording that is transposed and slowed, or a synthetic voice.

A voice is given a line, and for each of its frames the semitones to move it by and how many times
as long it is to last.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, median_filter
from scipy.signal import butter, fftconvolve, resample_poly, sosfilt

import jondo
from jondo._base.units import Floats, to_midi
from jondo._document.result import Note
from jondo._synth.melody import CURVE_RATE, Melody, wander
from jondo._synth.room import impulse_response
from jondo._synth.voice import sing

RATE = 16000
FRAME_RATE = 100
HOP = RATE // FRAME_RATE
MARGIN_S = 0.03  # of sound around a line

Rng = np.random.Generator


@dataclass(frozen=True, eq=False)
class Line:
    """A line of a master, with its sound at RATE."""

    result: jondo.Result
    number: int  # from 1
    first: int  # the frame at which `sound` and `hz` start
    sound: Floats
    hz: Floats
    notes: list[Note]

    @classmethod
    def of(cls, result: jondo.Result, sound: Floats, number: int) -> "Line":
        span = result.lines[number - 1]
        first = max(round((span.start - MARGIN_S) * FRAME_RATE), 0)
        last = min(round((span.end + MARGIN_S) * FRAME_RATE), len(sound) // HOP)
        notes = [note for note in result.notes if note.line == number]
        part, hz = sound[first * HOP : last * HOP], result.pitch.hz[first:last]
        return cls(result, number, first, part, hz, notes)

    def frames(self, start: float, end: float) -> slice:
        return slice(*(max(round(time * FRAME_RATE) - self.first, 0) for time in (start, end)))

    def frames_of(self, note: Note) -> slice:
        return self.frames(note.onset, note.onset + note.duration)

    def level(self, value: float) -> Floats:
        return np.full(len(self.hz), float(value))


Voice = Callable[[Rng, Line, Floats, Floats], Floats]


def _places(stretch: Floats, rate: int) -> Floats:
    """For each of `rate` points a second of the take, the frame of the line that it sings."""
    times = np.r_[0, np.cumsum(stretch)] / FRAME_RATE
    return np.interp(np.arange(int(times[-1] * rate)) / rate, times, np.arange(len(times)))


def resampled(_rng: Rng, line: Line, semitones: Floats, _stretch: Floats) -> Floats:
    """As on a tape, so the pace follows from the pitch."""
    dense = resample_poly(line.sound, 4, 1)
    places = _places(2 ** (-gaussian_filter1d(semitones, 1.5) / 12), RATE)
    return np.asarray(np.interp(4 * HOP * places, np.arange(len(dense)), dense))


def by_praat(_rng: Rng, line: Line, semitones: Floats, stretch: Floats) -> Floats:
    """Praat's overlap-add, which keeps the vowels. What lies between the phrases is silenced."""
    from parselmouth import Sound
    from parselmouth.praat import call

    count, seconds = len(line.hz), len(line.hz) / FRAME_RATE
    matrix = call("Create Matrix", "hz", 0, seconds, count, 1 / FRAME_RATE, 0, 1, 1, 1, 1, 1, "0")
    matrix.values = line.hz[None].astype(float)
    gate = gaussian_filter1d(maximum_filter1d((line.hz > 0).astype(float), 7), 1)
    sound = Sound(line.sound * np.repeat(gate, HOP), RATE)
    manipulation = call([sound, call(matrix, "To Pitch")], "To Manipulation")
    hz = line.hz * 2 ** (gaussian_filter1d(semitones, 1.5) / 12)
    for kind, values in (("Pitch", hz), ("Duration", stretch)):
        tier = call(f"Create {kind}Tier", "tier", 0, seconds)
        for frame in np.flatnonzero(values):
            call(tier, "Add point", frame / FRAME_RATE, float(values[frame]))
        call([manipulation, tier], f"Replace {kind.lower()} tier")
    return np.asarray(call(manipulation, "Get resynthesis (overlap-add)").values[0])


def synthetic(rng: Rng, pitch: Floats, stretch: Floats, vibrato: float) -> Floats:
    """Sings a MIDI number for each frame, and rests where it is NaN."""
    voiced, pitch = np.isfinite(pitch), _filled(pitch)
    at = _places(stretch, CURVE_RATE).astype(int).clip(0, len(pitch) - 1)
    cycles = np.cumsum(rng.uniform(5, 6.5) + 0.3 * wander(rng, len(at), 40)) / CURVE_RATE
    sung = gaussian_filter1d(pitch[at], 3) + vibrato * np.sin(2 * np.pi * cycles)
    sung += 0.04 * wander(rng, len(at), 8)
    syllables = np.arange(0, len(at) / CURVE_RATE - 0.3, 0.7).tolist() or [0.0]
    melody = Melody(sung, voiced[at], 2 * wander(rng, len(at), 40), syllables=syllables)
    return sing(rng, melody, RATE, rough=rng.uniform(0.05, 0.3))


def _filled(pitch: Floats) -> Floats:
    known = np.flatnonzero(np.isfinite(pitch))
    return np.asarray(np.interp(np.arange(len(pitch)), known, pitch[known]))


def good_pupil(rng: Rng, line: Line, semitones: Floats, stretch: Floats) -> Floats:
    """Synthetic. Each turn is there, but long notes have a vibrato of their own, pitches stray by
    10 cents and lengths by 12 %."""
    pitch, stretch = _filled(to_midi(line.hz)), stretch.copy()
    smooth = gaussian_filter1d(pitch, 7)
    for note in line.notes:
        own = line.frames_of(note)
        if note.duration > 0.4:
            inside = slice(own.start + 8, own.stop - 8)
            pitch[inside] = smooth[inside]
        pitch[own] += rng.normal(0, 0.1)
        stretch[own] *= np.exp(rng.normal(0, 0.12))
    return synthetic(rng, np.where(line.hz > 0, pitch + semitones, np.nan), stretch, vibrato=0.2)


def beginner(rng: Rng, line: Line, semitones: Floats, stretch: Floats) -> Floats:
    """Synthetic. There are no turns, pitches stray by 40 cents and drift, and lengths by 30 %."""
    pitch, stretch = line.level(np.nan), stretch.copy()
    for note in line.notes:
        pitch[line.frames_of(note)] = to_midi(np.array(note.hz))
        stretch[line.frames_of(note)] *= np.exp(rng.normal(0, 0.3))
    plain = median_filter(_filled(pitch), 45, mode="nearest")
    steps = np.cumsum(abs(np.diff(plain, prepend=plain[0])) > 0.5)
    plain += rng.normal(0, 0.4, steps[-1] + 1)[steps] + np.linspace(
        0, rng.normal(0, 0.4), len(plain)
    )
    return synthetic(
        rng, np.where(np.isnan(pitch), np.nan, plain + semitones), stretch, vibrato=0.05
    )


def talk(rng: Rng, seconds: float) -> Floats:
    """Synthetic syllables on a falling pitch, and a cough."""
    frames = round(seconds * FRAME_RATE)
    pitch = np.linspace(54, 48, frames) + 2 * wander(rng, frames, 10)
    words = synthetic(rng, np.where(np.arange(frames) % 22 < 16, pitch, np.nan), np.ones(frames), 0)
    cough = rng.standard_normal(RATE // 3) * np.exp(-np.arange(RATE // 3) / (0.08 * RATE))
    return np.concatenate([at_unit_level(words), 3 * cough])


def at_unit_level(sound: Floats) -> Floats:
    return np.asarray(sound / (sound.std() + 1e-9))


def through_loudspeaker(rng: Rng, sound: Floats) -> Floats:
    """A small one, with no bass and some distortion, across a room."""
    band = butter(2, [rng.uniform(250, 700), 6000], "bandpass", fs=RATE, output="sos")
    played = np.tanh(0.4 * at_unit_level(sosfilt(band, sound)))
    room = impulse_response(rng, RATE, rng.uniform(0.3, 0.7), rng.uniform(-12, -2))
    return at_unit_level(fftconvolve(played, room))


def transcribed(rng: Rng, sound: Floats) -> jondo.Result:
    """As a take: near a microphone in a room, with a wait before and after."""
    padded = np.pad(at_unit_level(sound), (round(rng.uniform(0.3, 1.5) * RATE), RATE))
    room = impulse_response(rng, RATE, rng.uniform(0.25, 0.5), rng.uniform(-22, -14))
    heard = fftconvolve(padded, room)[: len(padded)] + 0.005 * rng.standard_normal(len(padded))
    return jondo.transcribe((0.05 * heard).astype(np.float32), RATE, a_cappella=True, threads=1)
