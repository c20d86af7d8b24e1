"""Voices with known phones, remixed: other pitches, rooms, discs, guitars and bands."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from jondo._synth.guitar import Instrument, play, plucked_strings
from jondo._synth.room import palmas
from training import backings, corpus
from training.corpus import RATE, Stem
from training.mixing import Mixer, Pool
from training.words.clips import REST, STRIDE_RATE, Heard, Labels, heard

FRAMES = 1200  # in a remix
_LONG_S = 1e4


@dataclass(frozen=True)
class Remix:
    clip: Heard
    origins: NDArray[np.int32]  # for each stride, that of the voice; they may lie outside it

    def labels(self, of_voice: Labels) -> Labels:
        return np.pad(of_voice, 1, constant_values=REST).take(self.origins + 1, mode="clip")


def mixer_of(data: Path, old_guitars: list[Stem]) -> Mixer:
    rng = np.random.default_rng(5)

    def played(instrument: Instrument) -> Stem:
        return Stem(play(rng, instrument, int(rng.integers(12)), backings.SECONDS, RATE))

    bands = sorted((data / "train/mir1k").glob("*.band.opus"))[::4]
    stems = {
        "modelled": [played(plucked_strings(rng, RATE)) for _ in range(8)],
        "nylon": [played(backings.nylon_guitar(data)) for _ in range(30)],
        "historic": old_guitars,
        "bands": [Stem(corpus.read(path)) for path in bands],
    }
    shares = {"modelled": 0.1, "nylon": 0.3, "historic": 0.25, "bands": 0.35}
    claps = [Stem(palmas(rng, backings.SECONDS, RATE)) for _ in range(8)]
    return Mixer(FRAMES, Pool(stems, shares), claps)


def remixed(rng: np.random.Generator, mixer: Mixer, voice: Stem) -> Remix:
    """An old recording has its own guitar and hiss, so it gets less of both."""
    backing_db = rng.uniform(-18, -4 if voice.accompanied else 1)
    has_backing = rng.random() < (0.4 if voice.accompanied else 0.65)
    harm = rng.choice([0, 0.4] if voice.accompanied else [0, 0.6, 1, 1])
    # One note that spans the voice says where the mix took it from, and how fast.
    marked = replace(voice, notes=np.array([[0, _LONG_S, 0]]))
    semitones = rng.uniform(-3, 3) if voice.accompanied else rng.uniform(-1, 1)
    mix = mixer.mix(rng, marked, semitones, backing_db if has_backing else None, harm)
    ((onset, duration, _),) = mix.notes
    clip = heard(mix.audio)
    origins = (np.arange(len(clip.bands)) - onset * STRIDE_RATE) * _LONG_S / duration
    return Remix(clip, np.round(origins).astype(np.int32))
