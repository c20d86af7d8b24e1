"""Plain test signals whose right answer is known."""

import numpy as np

RATE = 44100


def hz_of(midi):
    return 440 * 2 ** ((np.asarray(midi, dtype=float) - 69) / 12)


def sung(notes, rate=RATE, vibrato=0.0, vibrato_hz=5.5, rest=0.3, fundamental=1.0):
    """Joined (midi, seconds) notes between two rests. `vibrato` is the extent in semitones."""
    midi = np.concatenate([np.full(round(seconds * rate), float(m)) for m, seconds in notes])
    glide = round(0.03 * rate)
    summed = np.cumsum(np.pad(midi, (glide // 2 + 1, glide - glide // 2 - 1), mode="edge"))
    midi = (summed[glide:] - summed[:-glide]) / glide
    times = np.arange(len(midi)) / rate
    hz = hz_of(midi + vibrato * np.sin(2 * np.pi * vibrato_hz * times))
    phase = 2 * np.pi * np.cumsum(hz) / rate
    tone = fundamental * np.sin(phase)
    for harmonic in range(2, min(15, int(0.45 * rate / hz.max())) + 1):
        tone += np.sin(harmonic * phase) / harmonic
    tone *= 0.2 * np.clip(np.minimum(times, times[-1] - times) / 0.015, 0, 1)
    return np.pad(tone, round(rest * rate)).astype(np.float32)
