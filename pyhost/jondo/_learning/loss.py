"""What the note decoder should answer for each frame, and the cost of another answer."""

import jax
import jax.numpy as jnp
import numpy as np
import optax
from numpy.typing import NDArray

from jondo._base.units import Floats
from jondo._core import FRAME_RATE

# The columns of the network's outputs: two logits, semitones from the curve to the note's pitch,
# and the log of the trust in those.
ONSET, SOUNDING, CORRECTION, LOG_TRUST = range(4)
# The targets have the first three too, and then how much a frame counts, and its correction.
WEIGHT, CORRECTION_WEIGHT = 3, 4

ONSET_SIGMA_FRAMES = 1.5
FURTHEST_SEMITONES = 5  # from its note, a frame of the curve is the tracker's error
EDGE = 25  # frames at each end of a clip, which lack context and do not count


def targets(
    midi: Floats, notes: Floats, known: NDArray[np.bool_] | None = None
) -> NDArray[np.float32]:
    """A row for each frame of the curve `midi`, which is 0 where no one sings.

    `notes` are rows of onset (s), duration (s) and pitch as sung, in order. Frames that are not
    `known` teach nothing.
    """
    frames = np.arange(len(midi))
    wanted = np.zeros((len(frames), 5), dtype=np.float32)
    wanted[:, WEIGHT] = 1 if known is None else known
    if not len(notes):
        return wanted
    starts, ends = notes[:, 0] * FRAME_RATE, (notes[:, 0] + notes[:, 1]) * FRAME_RATE
    note = np.searchsorted(starts, frames + 0.5) - 1
    beside = starts[np.clip([note, note + 1], 0, len(notes) - 1)]
    distance = np.abs(frames - beside).min(axis=0)
    wanted[:, ONSET] = np.exp(-0.5 * np.minimum(distance / ONSET_SIGMA_FRAMES, 8) ** 2)
    sounding = (note >= 0) & (frames + 0.5 < ends[note])
    wanted[:, SOUNDING] = sounding
    correction = notes[note, 2] - midi
    pitched = sounding & (midi > 0) & (np.abs(correction) < FURTHEST_SEMITONES)
    wanted[pitched, CORRECTION] = correction[pitched]
    wanted[:, CORRECTION_WEIGHT] = pitched * wanted[:, WEIGHT]
    return wanted


def weighted_mean(values: jax.Array, weights: jax.Array, edge: int = EDGE) -> jax.Array:
    """Over (clips, frames), less the edges."""
    values, weights = values[:, edge:-edge], weights[:, edge:-edge]
    return (values * weights).sum() / jnp.maximum(weights.sum(), 1)


def note_losses(outputs: jax.Array, wanted: jax.Array) -> dict[str, jax.Array]:
    """Both are (clips, frames, columns). The loss is the sum of the parts."""
    onset, sounding = (
        optax.sigmoid_binary_cross_entropy(outputs[..., column], wanted[..., column])
        for column in (ONSET, SOUNDING)
    )
    error = jnp.abs(outputs[..., CORRECTION] - wanted[..., CORRECTION]) + 0.05
    log_trust = jnp.clip(outputs[..., LOG_TRUST], -3, 3)
    pitch = error * jnp.exp(log_trust) - log_trust  # a Laplace distribution's likelihood
    return {
        "onset": 8 * weighted_mean(onset, wanted[..., WEIGHT]),
        "sounding": 2 * weighted_mean(sounding, wanted[..., WEIGHT]),
        "pitch": 0.25 * weighted_mean(pitch, wanted[..., CORRECTION_WEIGHT]),
    }
