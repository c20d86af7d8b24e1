"""What the phone network hears of a sound, and the phones that an alignment gives its strides."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.options import to_parameters
from jondo._base.units import Floats
from training.corpus import RATE

STRIDE_RATE = 50  # a second
REST, UNKNOWN = 0, 255
VOWELS = range(1, 6)

Labels = NDArray[np.uint8]  # a phone for each stride


@dataclass(frozen=True)
class Heard:
    bands: NDArray[np.int16]
    pitch: Floats  # Hz, for each frame
    notes: Floats  # onset, duration, label

    @property
    def sung(self) -> NDArray[np.bool_]:
        return self.pitch[::2][: len(self.bands)] > 0


def heard(audio: Floats, curve: str = "pitch") -> Heard:
    """Speech has only a "melody", since the vocal filter takes it out of the pitch."""
    core = _core.Transcriber(RATE, 1, to_parameters({}), 1)
    core.push(np.asarray(audio, np.float32)[:, None])
    found = core.finish()
    notes = np.array([(it["onset"], it["duration"], it["midi"]) for it in found["notes"]])
    return Heard(_core.mel_bands(audio), found["curves"][curve], notes.reshape(-1, 3))


@dataclass(frozen=True)
class Alignment:
    labels: Labels
    words: NDArray[np.int_]  # for each stride; -1 between them
    sounds: NDArray[np.int_]  # in its word
    misfit: float  # nats a stride


def aligned(
    text: str,
    clip: Heard,
    weights: bytes,
    allowed: list[tuple[int, int]] | None = None,
    costs: dict[str, float] | None = None,
) -> Alignment | None:
    """`allowed` has the strides that a teacher gives each word. None where there is no path."""
    scores = _core.hear_phones(clip.bands, clip.pitch, weights)
    path = _core.align_phones(text, scores, clip.notes, allowed or [], costs or {})
    if not len(path):
        return None
    words, sounds = path[:, :2].T.astype(int)
    phones = [[phone for phone, _ in word] or [UNKNOWN] for word in _core.pronounce(text)]
    labels = np.array(
        [phones[w][s] if w >= 0 else REST for w, s in zip(words, sounds, strict=True)]
    )
    # A held vowel takes in a breath, and a gap takes in singing that is not in the text.
    is_rest = ~clip.sung & (scores.argmax(axis=1) == REST)
    labels[np.isin(labels, VOWELS) & is_rest] = REST
    labels[(words < 0) & clip.sung] = UNKNOWN
    misfit = float(path[words >= 0, 2].mean()) if (words >= 0).any() else np.inf
    return Alignment(labels.astype(np.uint8), words, sounds, misfit)
