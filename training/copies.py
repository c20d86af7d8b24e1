"""Copies of one recording that a listener would write the same notes for."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import fftconvolve, resample_poly

from jondo._base.units import Floats
from jondo._synth.room import impulse_response
from training.corpus import RATE


@dataclass(frozen=True)
class Copy:
    audio: Floats
    delay_s: float = 0  # added after the change of speed
    speed: float = 1

    @property
    def semitones(self) -> float:
        """Above the original."""
        return float(12 * np.log2(self.speed))

    def time_of(self, original_s: Floats) -> Floats:
        return original_s / self.speed + self.delay_s

    def from_original(self, notes: Floats) -> Floats:
        """Rows of onset, duration and pitch, as they lie in this copy."""
        return np.asarray(notes / [self.speed, self.speed, 1] + [self.delay_s, 0, self.semitones])

    def to_original(self, notes: Floats) -> Floats:
        moved = (notes - [self.delay_s, 0, self.semitones]) * [self.speed, self.speed, 1]
        return np.asarray(moved)


def copy_of(
    audio: Floats,
    rate: int = RATE,
    *,
    delay_s: float = 0,
    faster_percent: int = 0,
    room: Floats | None = None,
) -> Copy:
    """`audio` is mono, and `room` an impulse response."""
    if faster_percent:
        audio = resample_poly(audio, 100, 100 + faster_percent)
    if room is not None:
        audio = fftconvolve(audio, room)[: len(audio)]
    delay = round(delay_s * rate)
    return Copy(
        np.pad(audio, (delay, 0)).astype(np.float32), delay / rate, 1 + faster_percent / 100
    )


def in_a_room(rng: np.random.Generator, audio: Floats) -> Copy:
    """The room in which steadiness is scored: it rings for 0.8 s, 10 dB under the direct sound."""
    return copy_of(audio, room=impulse_response(rng, RATE, 0.8, -10))


def varied_copies(rng: np.random.Generator, audio: Floats, count: int) -> list[Copy]:
    """The original first; then in turn one that is only delayed, one at another speed with some
    hiss, and two in rooms."""
    copies = [copy_of(audio)]
    for index in range(count - 1):
        turn = index % 4
        room = impulse_response(rng, RATE, rng.uniform(0.4, 1.1), rng.uniform(-15, -8))
        hiss = rng.standard_normal(len(audio)) * audio.std() * 10 ** rng.uniform(-2.5, -1.3)
        copies.append(
            copy_of(
                audio + hiss * (turn == 1),
                delay_s=rng.uniform(0.005, 0.015) if turn == 0 else rng.uniform(0, 0.02),
                faster_percent=int(rng.choice([-4, -3, -2, 2, 3, 4])) * (turn % 2),
                room=room if turn >= 2 else None,
            )
        )
    return copies
