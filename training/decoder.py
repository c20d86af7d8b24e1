"""Trains the note decoder."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from jondo._synth.melody import Floats, wander
from training.fit import fit
from training.networks import Sequence
from training.performances import FRAMES, Performance, melismas, with_melismas

SHARES = {"ssvd": 0.33, "ssvd with melismas": 0.13, "cante": 0.4, "plain": 0.14}
CLIPS = 12  # in one batch
KEPT = 500  # frames of each
EDGE = 25  # frames at each end that lack context
ONSET_SIGMA_FRAMES = 1.5


def _targets(performance: Performance) -> Floats:
    """For each frame: onset, sounding, and the semitones to its note's pitch (NaN for none)."""
    frames = np.arange(len(performance.midi))
    onsets, durations, pitches = performance.notes.T
    targets = np.zeros((len(frames), 3), dtype=np.float32)
    targets[:, 2] = np.nan
    if len(onsets):
        distance = np.abs(frames[:, None] - onsets * 100).min(axis=1)
        targets[:, 0] = np.exp(-0.5 * np.minimum(distance / ONSET_SIGMA_FRAMES, 8) ** 2)
        note = np.searchsorted(onsets * 100, frames + 0.5) - 1
        sounding = (note >= 0) & (frames + 0.5 < (onsets + durations)[note] * 100)
        targets[:, 1] = sounding
        pitched = sounding & (performance.midi > 0)
        targets[pitched, 2] = (pitches[note] - performance.midi)[pitched]
    return targets


def _varied(rng: np.random.Generator, performance: Performance) -> Performance:
    """Wider or narrower intervals; at times with no sound, as under a curve from outside."""
    stretch = rng.uniform(0.85, 1.12)
    midi = np.where(performance.midi > 0, 60 + (performance.midi - 60) * stretch, 0)
    notes = (performance.notes - [0, 0, 60]) * [1, 1, stretch] + [0, 0, 60]
    # Real curves are rougher than made ones, and the roughness must not tell which is which.
    rough = rng.exponential(0.025) * wander(rng, len(midi), rng.uniform(0.6, 3))
    midi = np.where(midi > 0, midi + rough, 0)
    power = 0 if rng.random() < 0.05 else rng.uniform(0.7, 1.3)
    return replace(
        performance,
        midi=midi,
        notes=notes,
        level=performance.level**power,
        timbre=performance.timbre**power,
    )


def losses(network: Sequence, features: Tensor, targets: Tensor) -> dict[str, Tensor]:
    outputs, targets = network(features)[:, EDGE:-EDGE], targets[:, EDGE:-EDGE]
    onset, sounding = (
        functional.binary_cross_entropy_with_logits(outputs[..., i], targets[..., i])
        for i in (0, 1)
    )
    pitched = targets[..., 2].abs() < 5
    error = (outputs[..., 2][pitched] - targets[..., 2][pitched]).abs() + 0.05
    log_trust = outputs[..., 3][pitched].clamp(-3, 3)
    pitch = (error * log_trust.exp() - log_trust).mean()  # a Laplace distribution's likelihood
    return {"onset": 8 * onset, "sounding": 2 * sounding, "pitch": 0.25 * pitch}


def train_decoder(
    network: Sequence, performances: dict[str, list[Performance]], checkpoint: Path, steps: int
) -> None:
    songs = melismas(600)

    def example(rng: np.random.Generator) -> tuple[Floats, Floats]:
        kind = str(rng.choice(list(SHARES), p=list(SHARES.values())))
        pool = performances[kind.split()[0]]
        performance = pool[rng.integers(len(pool))]
        if kind.endswith("melismas"):
            performance = with_melismas(rng, performance, songs[rng.integers(len(songs))])
        performance = _varied(rng, performance)
        start = rng.integers(FRAMES - KEPT)
        kept = slice(start, start + KEPT)
        return performance.in_core().features()[kept], _targets(performance)[kept]

    def batch(rng: np.random.Generator) -> dict[str, Tensor]:
        features, targets = zip(*(example(rng) for _ in range(CLIPS)), strict=True)
        return losses(network, torch.tensor(np.stack(features)), torch.tensor(np.stack(targets)))

    fit(network, batch, checkpoint, steps, 0.004)
