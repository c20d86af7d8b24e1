"""Remixes stems into recordings: other keys, rooms, microphones, discs and codecs."""

import io
from dataclasses import dataclass

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy import fft

from jondo._base.units import Floats
from jondo._synth.room import impulse_response
from training import live_sound
from training.corpus import HOP, RATE, Stem, sample_curve

Spectrum = NDArray[np.complex64]
HALL_SHARE, ECHO_SHARE, HOARSE_SHARE = 0.18, 0.12, 0.2  # of the clips that have any harm


@dataclass
class Pool:
    """Kinds of stems, and how often each kind is drawn."""

    stems: dict[str, list[Stem]]
    shares: dict[str, float]

    def draw(self, rng: np.random.Generator) -> Stem:
        kinds = [kind for kind in self.shares if self.stems.get(kind)]
        shares = np.array([self.shares[kind] for kind in kinds])
        stems = self.stems[kinds[rng.choice(len(kinds), p=shares / shares.sum())]]
        return stems[rng.integers(len(stems))]


@dataclass
class Mix:
    audio: Floats
    midi: Floats  # for each frame
    notes: Floats


class Mixer:
    """Makes clips of `frames` frames. All the filtering is done on one long spectrum."""

    def __init__(self, frames: int, backings: Pool, palmas: list[Stem]) -> None:
        self.frames, self.size = frames, frames * HOP
        self.backings, self.palmas = backings, palmas
        self.hz = np.maximum(fft.rfftfreq(self.size, 1 / RATE), 1).astype(np.float32)
        self.octaves = np.log2(self.hz / 50)
        rng = np.random.default_rng(4)
        self.rooms = [
            fft.rfft(impulse_response(rng, RATE, 0.15 * 12**rt, wet), self.size)
            for rt, wet in zip(rng.random(150), rng.uniform(-22, -3, 150), strict=True)
        ]
        self.halls = [fft.rfft(live_sound.hall(rng), self.size) for _ in range(100)]
        self.echoes = [fft.rfft(live_sound.echoes(rng), self.size) for _ in range(100)]
        self.noise = fft.rfft(rng.standard_normal((16, self.size), dtype=np.float32))

    def _excerpt(
        self, rng: np.random.Generator, stem: Stem, semitones: float, loop: bool
    ) -> tuple[Spectrum, float, float]:
        """A stretch played about `semitones` higher; with its first frame and its speed."""
        length = fft.next_fast_len(round(self.size * 2 ** (semitones / 12)))
        spare = len(stem.audio) - length
        start = int(rng.integers(min(spare, 0) - RATE // 2, max(spare, 0) + RATE // 2))
        start = max(start, 0) if loop else start
        sound = np.zeros(length, dtype=np.float32)
        part = stem.audio[max(start, 0) : max(start + length, 0)]
        if loop and len(part) < length:
            sound[:] = np.resize(stem.audio, length)
        else:
            sound[max(-start, 0) :][: len(part)] = part
        spectrum = fft.rfft(sound)[: len(self.hz)] * np.float32(self.size / length)
        spectrum = np.pad(spectrum, (0, len(self.hz) - len(spectrum)))
        return spectrum, start / HOP, length / self.size

    def _colour(self, rng: np.random.Generator, db: float, knots: int = 8) -> Floats:
        curve = np.interp(self.octaves, np.linspace(0, 7.4, knots), rng.normal(0, db, knots))
        return np.asarray(np.exp(curve.astype(np.float32) * np.float32(0.115)))

    def _recoloured(self, spectrum: Spectrum, gains: Floats) -> Spectrum:
        """Filtered, with the energy that it had."""
        filtered = spectrum * gains
        energies = [np.vdot(part, part).real + 1e-6 for part in (spectrum, filtered)]
        return np.asarray(filtered * np.sqrt(energies[0] / energies[1]), dtype=np.complex64)

    def backing(self, rng: np.random.Generator) -> Spectrum:
        spectrum = self._excerpt(rng, self.backings.draw(rng), rng.uniform(-3, 4), True)[0]
        tilt = np.exp(self.octaves.clip(1, 6) * np.float32(rng.uniform(-0.15, 0.45)))
        spectrum = self._recoloured(spectrum, self._colour(rng, 4, 24) * tilt)
        if rng.random() < 0.2:
            claps = self._excerpt(rng, self.palmas[rng.integers(len(self.palmas))], 0, True)[0]
            spectrum += claps * np.float32(rng.uniform(0.2, 1))
        return spectrum

    def _degraded(self, rng: np.random.Generator, spectrum: Spectrum, harm: float) -> Floats:
        if rng.random() < HALL_SHARE * (harm > 0):
            spectrum = spectrum * self.halls[rng.integers(len(self.halls))]
        elif rng.random() < 0.55 * harm:
            spectrum = spectrum * self.rooms[rng.integers(len(self.rooms))]
        old = rng.random() < 0.25 * harm
        if old:  # a horn or an early microphone
            low, high = rng.uniform(120, 500), rng.uniform(2000, 5000)
            band = 1 / np.sqrt((1 + (low / self.hz) ** 6) * (1 + (self.hz / high) ** 10))
            spectrum = self._recoloured(spectrum, band * self._colour(rng, 5, 30))
        if old or rng.random() < 0.7 * harm:
            hiss = self._colour(rng, 5) * self.hz ** np.float32(rng.uniform(-0.8, 0.1))
            hiss *= 10 ** (rng.uniform(-35, -8) / 20 if old else rng.uniform(-60, -18) / 20)
            hiss /= np.sqrt(np.mean((self.hz[100:] ** -0.35) ** 2))
            spectrum = spectrum + self.noise[rng.integers(len(self.noise))] * hiss
        if rng.random() < 0.2 * harm:  # a low sample rate
            spectrum = spectrum * (self.hz < rng.choice([3000, 3700, 4000, 5000]))
        audio = np.asarray(fft.irfft(spectrum), dtype=np.float32)
        if old:
            audio[rng.integers(self.size, size=40)] += rng.laplace(0, rng.uniform(0, 2), 40)
        if rng.random() < 0.05 * harm:  # mains hum
            angle = 2 * np.pi * rng.choice([50, 60]) * np.arange(self.size) / RATE
            audio += rng.uniform(0.02, 0.2) * np.tanh(rng.uniform(1, 5) * np.sin(angle) + 0.5)
        if rng.random() < 0.12 * harm:
            audio = np.tanh(audio * np.float32(rng.uniform(0.2, 0.8)))
        audio *= 0.7 / (np.abs(audio).max() + 1e-3)
        return _through_mp3(rng, audio) if rng.random() < 0.06 * harm else audio

    def mix(
        self,
        rng: np.random.Generator,
        voice: Stem | None,
        semitones: float,
        backing_db: float | None,
        harm: float = 1.0,
    ) -> Mix:
        """`backing_db` is relative to the voice; `harm` scales how often each fault appears."""
        spectrum = np.zeros(len(self.hz), dtype=np.complex64)
        midi: Floats = np.zeros(self.frames)
        notes: Floats = np.zeros((0, 3))
        if voice is not None:
            if rng.random() < HOARSE_SHARE * (harm > 0):
                voice = live_sound.hoarse(rng, voice)
            spectrum, start, speed = self._excerpt(rng, voice, semitones, loop=False)
            if rng.random() < ECHO_SHARE * (harm > 0):
                spectrum *= self.echoes[rng.integers(len(self.echoes))]
            thin = 1 / (1 + (rng.uniform(20, 500) * (rng.random() < 0.4 * harm) / self.hz) ** 2)
            spectrum = self._recoloured(spectrum, self._colour(rng, 4 * harm) * thin)
            shift = 12 * np.log2(speed)
            midi = sample_curve(np.pad(voice.midi, 1), 1 + start + np.arange(self.frames) * speed)
            midi = np.where(midi > 0, midi + shift, midi)
            notes = (voice.notes - [start / 100, 0, -shift]) / [speed, speed, 1]
            notes = notes[(notes[:, 0] + notes[:, 1] > 0) & (notes[:, 0] < self.frames / 100)]
        if backing_db is not None:
            spectrum += self.backing(rng) * np.float32(10 ** (backing_db / 20))
        return Mix(self._degraded(rng, spectrum, harm), midi, notes)


def _through_mp3(rng: np.random.Generator, audio: Floats) -> Floats:
    file = io.BytesIO()
    soundfile.write(file, audio, RATE, format="MP3", compression_level=rng.uniform(0.6, 0.99))
    file.seek(0)
    decoded = np.asarray(soundfile.read(file, dtype="float32")[0])
    # Without a gapless header the delay is unknown, and the labels would be late.
    return decoded if len(decoded) == len(audio) else audio
