"""Sight-singing: real voices and modern microphones, with a text that follows from the notes."""

import numpy as np

from training.corpus import Stem
from training.words.clips import STRIDE_RATE, Alignment, Heard, aligned

NAMES = ("do", "do", "re", "mi", "mi", "fa", "fa", "so", "so", "la", "si", "si")
CLEAR_LEAD = 0.75  # the best key's misfit, as a share of the next one's


def sung_names(
    stem: Stem, clip: Heard, weights: bytes, costs: dict[str, float]
) -> Alignment | None:
    """In the key whose names fit best. None where none stands out, as when all is sung to "la"."""
    onsets, durations, pitches = stem.notes.T
    tuning = np.angle(np.exp(2j * np.pi * pitches) @ durations) / (2 * np.pi)
    labels = np.round(pitches - tuning).astype(int)
    spans = np.column_stack([onsets - 0.2, onsets + durations + 0.1]).clip(0) * STRIDE_RATE
    allowed = [(first, end) for first, end in spans.astype(int).tolist()]
    found = []
    for tonic in range(12):
        # A line for each note, since a singer may rest after any.
        text = "\n".join(NAMES[it] for it in (labels - tonic) % 12)
        if alignment := aligned(text, clip, weights, allowed, costs):
            found.append(alignment)
    found.sort(key=lambda it: it.misfit)
    # The key a semitone away has many of the same names.
    return found[0] if len(found) > 2 and found[0].misfit < CLEAR_LEAD * found[2].misfit else None
