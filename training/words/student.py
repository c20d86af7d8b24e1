"""Trains the phone network on strides whose phones are known."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import jax
import numpy as np
import optax

import jondo._core as _core
from jondo._base.units import Floats
from jondo._learning.fit import Batch, Schedule, fit
from jondo._learning.loss import weighted_mean
from jondo._learning.network import Network, new_network
from training.progress import Progress
from training.words.clips import UNKNOWN, Heard, Labels

BANDS = 40
INPUTS = 2 * BANDS + 4  # see plugin/lyrics/phone_network.h
CLIPS, KEPT = 24, 128  # in one batch; strides of each
Example = tuple[Heard, Labels]


def new_student(width: int, dilations: tuple[int, ...]) -> Network:
    return new_network(0, "jondo-phones", INPUTS, width, dilations, len(_core.PHONES))


def _varied(rng: np.random.Generator, inputs: Floats) -> Floats:
    """As from another throat, through another microphone, and with some of it unheard."""
    spectra = inputs[:, : 2 * BANDS].reshape(len(inputs), 2, BANDS)
    bands = np.arange(BANDS)
    at = (bands + np.interp(bands, [0, 8, 22, 39], rng.normal(0, [0.2, 0.6, 0.7, 0.8]))).clip(
        0, 38.9
    )
    low, share = at.astype(int), (at % 1).astype(np.float32)
    spectra = spectra[..., low] * (1 - share) + spectra[..., low + 1] * share
    spectra += np.interp(bands, np.linspace(0, BANDS, 7), rng.normal(0, 0.2, 7)).astype(np.float32)
    spectra[:, 0] += rng.normal(0, 0.15)
    # The means would otherwise name the recording, and with it the words.
    spectra[:, 1] += rng.normal(0, 0.12, BANDS).astype(np.float32)
    first, width = rng.integers(BANDS), rng.integers(7)
    spectra[:, 0, first : first + width] = spectra[:, 1, first : first + width]
    of_pitch = inputs[:, 2 * BANDS :].copy()
    of_pitch[:, 1] += rng.normal(0, 0.1) * of_pitch[:, 0]
    if rng.random() < 0.15:  # the tracker loses a voice at times
        of_pitch[rng.integers(len(inputs)) :][: rng.integers(10, 80)] = 0
    return np.hstack([spectra.reshape(len(inputs), -1), of_pitch])


def trained(
    network: Network,
    pools: list[tuple[float, list[Example]]],
    schedule: Schedule,
    checkpoint: Path | None = None,
) -> Network:
    """Each pool has its share of the batches."""
    shares = np.array([share for share, _ in pools])

    def example(rng: np.random.Generator) -> tuple[Floats, Labels]:
        pool = pools[rng.choice(len(pools), p=shares / shares.sum())][1]
        clip, labels = pool[rng.integers(len(pool))]
        first = rng.integers(max(len(labels) - KEPT, 0) + 1)
        inputs = _varied(rng, _core.phone_inputs(clip.bands, clip.pitch)[first : first + KEPT])
        lacking = KEPT - len(inputs)
        wanted = np.pad(labels[first : first + KEPT], (0, lacking), constant_values=UNKNOWN)
        return np.pad(inputs, ((0, lacking), (0, 0))), wanted

    def batch(rng: np.random.Generator) -> Batch:
        inputs, labels = zip(*(example(rng) for _ in range(CLIPS)), strict=True)
        return np.stack(inputs), np.stack(labels).astype(np.int32)

    def losses(outputs: jax.Array, labels: Any) -> dict[str, jax.Array]:
        wanted = optax.smooth_labels(jax.nn.one_hot(labels, len(_core.PHONES)), 0.02)
        errors = optax.softmax_cross_entropy(outputs, wanted)
        return {"phones": weighted_mean(errors, (labels != UNKNOWN) * 1.0, edge=4)}

    progress = Progress("phones", schedule.steps)
    return fit(network, batch, losses, schedule, on_step=progress, checkpoint=checkpoint)


def rounded(network: Network) -> Network:
    """To 9 bits, so that the browser's page packs it into a third of the size."""

    def coarse(values: Floats) -> Floats:
        step = 2.0 ** np.ceil(np.log2(np.abs(values).max() / 255 + 1e-12))
        return np.asarray(np.round(values / step) * step + 0.0, np.float32)

    return replace(network, weights={name: coarse(it) for name, it in network.weights.items()})
