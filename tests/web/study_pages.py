"""Recordings for the pages of compare, search and study."""

import numpy as np
import soundfile
from signals import sung

import jondo

RATE = 8000


def recorded(rows, path):
    """A result with these very notes, and a recording of them."""
    samples = np.zeros(round((rows[-1, :2].sum() + 1) * RATE))
    for onset, duration, midi in rows:
        tone = sung([(midi, duration)], RATE, rest=0)
        samples[round(onset * RATE) :][: len(tone)] = tone
    path.parent.mkdir(exist_ok=True)
    soundfile.write(path, samples, RATE)
    return jondo.transcribe(path, notes=rows)
