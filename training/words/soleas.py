"""The historic soleás that have a letra, with the teacher's time for each word."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from jondo._base.units import Floats
from jondo._formats.lyrics import SUFFIX, read_lyrics
from training import corpus
from training.cache import Cache
from training.corpus import Split, Stem
from training.words import teacher
from training.words.clips import STRIDE_RATE, Alignment, Heard, aligned, heard

# Labels must give each consonant its due, or the network learns to hear ever less of them. But
# one that is cheap to hold takes over melismas, a little more in each round.
LABELLING_COSTS = {
    **{"short_consonant": 2, "held_consonant": 1, "prior_share": 0.7, "skipped_sound": 50},
    **{"other_sound": 0.7, "other_vowel": 1.5, "rest_in_word": 1, "short_vowel": 0.6},
    **{"ay": 0.8, "filler": 2, "off_onset": 5, "repeat": 1e4},
}
# How far a word may start from the teacher's time, in seconds of singing. The teacher often puts
# a line's first word at the end of the line before.
EARLIER_S, LATER_S, FIRST_WORD_LATER_S = 0.35, 0.25, 1.5


@dataclass(frozen=True)
class Solea:
    path: Path
    text: str
    clip: Heard
    starts: Floats  # s, for each word; NaN for one with no letters

    @property
    def first_words(self) -> list[int]:
        """Of each line."""
        counts = [len(line.split()) for line in self.text.splitlines() if line]
        return list(np.cumsum([0, *counts[:-1]]).tolist())

    def stem(self) -> Stem:
        return Stem(corpus.read(self.path), corpus.sung_midi(self.clip.pitch), accompanied=True)


def letra_of(recording: Path) -> Path:
    return recording.parent.with_name("letras") / (recording.stem + SUFFIX)


def taught(data: Path, split: Split, cache: Cache) -> list[Solea]:
    """The teacher takes some 10 s of one core for each, so each is kept by itself."""

    def one(path: Path) -> Solea:
        audio, text = corpus.read(path), read_lyrics(letra_of(path)).text
        clip = heard(audio)
        starts = cache.after(path, text, teacher.MODEL).get(
            "teacher", lambda: teacher.word_starts(audio, clip.pitch, text.split(), "es")
        )
        return Solea(path, text, clip, starts)

    return [one(path) for path in corpus.historic_paths(data, split) if letra_of(path).exists()]


def labelled(solea: Solea, weights: bytes) -> Alignment:
    """The network's own alignment, held near the teacher's times."""
    indices, known = np.arange(len(solea.starts)), ~np.isnan(solea.starts)
    strides = np.interp(indices, indices[known], solea.starts[known]) * STRIDE_RATE
    sung_s = np.cumsum(solea.clip.sung + 1e-3) / STRIDE_RATE
    at = sung_s.take(strides.astype(int), mode="clip")
    later = np.where(np.isin(indices, solea.first_words), FIRST_WORD_LATER_S, LATER_S)
    # A consonant may come before any pitch.
    firsts = (np.searchsorted(sung_s, at - EARLIER_S) - 8).clip(0).tolist()
    ends = [*np.searchsorted(sung_s, at + later)[1:].tolist(), len(sung_s)]
    found = aligned(
        solea.text, solea.clip, weights, [*zip(firsts, ends, strict=True)], LABELLING_COSTS
    )
    assert found, solea.path
    return found
