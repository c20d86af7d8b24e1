"""Trains the vocal tracker on remixed stems."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from jondo import _core
from training.corpus import Stem
from training.fit import fit
from training.mixing import Mix, Mixer, Pool
from training.networks import BINS_PER_SEMITONE, LOWEST_MIDI, PITCH_BINS, Tracker

VOICE_SHARES = {
    "mir1k": 0.36,
    "ssvd": 0.13,
    "historic": 0.11,
    "resung": 0.19,
    "synthetic": 0.10,
    "plain": 0.11,
}
BACKING_SHARES = {
    "bands": 0.36,
    "modelled": 0.10,
    "nylon": 0.14,
    "sampled": 0.16,
    "bare": 0.07,
    "takes": 0.04,
    "orchestra": 0.06,
    "historic": 0.14,
}
CLIPS = 8  # in one batch
FRAMES = 400
KEPT = slice(22, 182)  # steps; the ends hold the room's wrapped tail and a false level
EDGE = 6  # steps at each end of KEPT that lack context
TARGET_SIGMA_BINS = 0.6


def random_mix(rng: np.random.Generator, mixer: Mixer, voices: Pool) -> Mix:
    kind = rng.random()
    if kind < 0.11:
        return mixer.mix(rng, None, 0, 0 if kind > 0.01 else None, harm=rng.choice([0, 1, 1]))
    voice = voices.draw(rng)
    semitones = rng.uniform(-3, 4) if rng.random() < 0.85 else rng.uniform(-7, 11)
    if voice.accompanied:
        return mixer.mix(rng, voice, semitones / 2, None if kind < 0.7 else -8, harm=0.3)
    if kind < (0.6 if voice.plain else 0.22):
        return mixer.mix(rng, voice, semitones, None, harm=rng.choice([0, 1]))
    # A steady tone that is buried in a band is an instrument.
    backing_db = rng.uniform(-18, -2) if voice.plain else rng.triangular(-16, 0, 6)
    return mixer.mix(rng, voice, semitones, backing_db, harm=rng.choice([0.4, 1]))


def losses(network: Tracker, mixes: list[Mix]) -> dict[str, Tensor]:
    spectrum = torch.from_numpy(np.stack([_core.log_spectrum(mix.audio)[KEPT] for mix in mixes]))
    midi = torch.from_numpy(np.stack([mix.midi[::2][KEPT] for mix in mixes])).float()
    logits, voicing = (output[:, EDGE:-EDGE].float() for output in network(spectrum))
    midi = midi[:, EDGE:-EDGE]

    bins = (midi - LOWEST_MIDI) * BINS_PER_SEMITONE
    sung = (bins >= 0) & (bins <= PITCH_BINS - 1)
    known = sung | (midi == 0)
    distance = (torch.arange(PITCH_BINS) - bins[sung][:, None]) / TARGET_SIGMA_BINS
    target = (-0.5 * distance**2).clamp(min=-30).softmax(dim=1)
    pitch = functional.cross_entropy(logits[sung], target, reduction="sum") / (0.55 * midi.numel())
    voiced = functional.binary_cross_entropy_with_logits(voicing[known], sung[known].float())
    return {"pitch": pitch, "voicing": 2 * voiced}


def train_tracker(
    network: Tracker,
    voices: dict[str, list[Stem]],
    backings: dict[str, list[Stem]],
    checkpoint: Path,
    steps: int,
    rate: float,
) -> None:
    pool = Pool(voices, VOICE_SHARES)
    mixer = Mixer(FRAMES, Pool(backings, BACKING_SHARES), backings["palmas"])

    def batch(rng: np.random.Generator) -> dict[str, Tensor]:
        return losses(network, [random_mix(rng, mixer, pool) for _ in range(CLIPS)])

    fit(network, batch, checkpoint, steps, rate)
