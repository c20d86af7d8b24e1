"""Synthetic material whose right notes are known."""

import numpy as np
import pytest
import soundfile
from signals import hz_of

from jondo._learning import plain_voice


class Song:
    """Phrases of six joined notes, one phrase every 3 s."""

    def __init__(self, seed, phrases=4):
        rng = np.random.default_rng(seed)
        self.midi = np.zeros(300 * phrases + 50, dtype=np.float32)
        rows = []
        for phrase in range(phrases):
            start, pitch = 50 + 300 * phrase, rng.integers(55, 65)
            for length in rng.integers(22, 42, 6):
                pitch += rng.choice([-3, -2, 2, 3])
                sung = pitch + rng.uniform(-0.15, 0.15)
                self.midi[start : start + length] = sung
                rows.append((start / 100, length / 100, sung))
                start += length
        self.notes = np.array(rows)
        self.midi[self.midi > 0] += 0.15 * np.sin(np.flatnonzero(self.midi) * 0.35)
        self.hz = np.where(self.midi > 0, hz_of(self.midi), 0).astype(np.float32)

    @property
    def samples(self):
        return np.concatenate(list(plain_voice.sing(np.random.default_rng(9), self.hz)))

    def save(self, stem, *, sound=True, curve=False, notes=True):
        stem.parent.mkdir(parents=True, exist_ok=True)
        if sound:
            soundfile.write(f"{stem}.wav", self.samples, plain_voice.RATE)
        if curve:
            rows = np.column_stack([np.arange(len(self.hz)) / 100, self.hz])
            np.savetxt(f"{stem}.f0.csv", rows, "%.2f", ",")
        if notes is not False:
            np.savetxt(f"{stem}.notes.csv", self.notes if notes is True else notes, "%.3f", ",")
        return stem


@pytest.fixture(scope="session")
def song():
    return Song
