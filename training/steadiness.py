"""Real singing with no notes still teaches: every copy of it should get the same answer."""

from dataclasses import dataclass, replace
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
from scipy.special import expit, logit

from jondo._base.units import Floats
from jondo._learning import loss
from training.copies import Copy, varied_copies
from training.performances import Performance, as_cante, heard

COPIES = 9
SMOOTHING_SIGMA_FRAMES = 2.5  # as in plugin/learned/decoder/onsets.cpp
FURTHEST_SEMITONES = 1  # two votes further apart belong to different notes


@dataclass(frozen=True)
class Hearing:
    copy: Copy  # without its audio
    performance: Performance


Take = list[Hearing]  # one recording; the original is first


def take_of(rng: np.random.Generator, audio: Floats, tracker: bytes) -> Take:
    return [
        Hearing(replace(copy, audio=np.zeros(0)), heard(copy.audio, tracker))
        for copy in varied_copies(rng, audio, COPIES)
    ]


def frames_in(other: Copy, own: Copy, frames: Floats) -> Floats:
    """Where frames of one copy lie in another."""
    return other.time_of((frames / 100 - own.delay_s) * own.speed) * 100


def agreed(take: Take, model: bytes) -> Take:
    """Each copy with the same model-labelled notes: those of the mean answer over all copies."""
    original = take[0].performance
    frames = np.arange(len(original.midi), dtype=float)
    sums = np.zeros((4, len(frames)))
    for hearing in take:
        midi, found = hearing.performance.midi, hearing.performance.in_core().decode(model)
        at, own = frames_in(hearing.copy, take[0].copy, frames), np.arange(len(midi))
        trust = found["trust"] * (midi > 0)
        votes = midi + found["correction"] / 100 - hearing.copy.semitones
        curves = (found["onset"], found["sounding"], trust * votes, trust)
        sums += [np.interp(at, own, curve) for curve in curves]
    trust = sums[3] + 1e-6
    logits = logit(np.clip(sums[:2] / len(take), expit(-12), expit(12)))
    outputs = np.column_stack([*logits, sums[2] / trust - original.midi, np.log(trust / len(take))])
    notes = np.reshape(original.in_core().decode(model, outputs=outputs)["notes"], (-1, 3))
    notes = as_cante(notes, original.midi)
    return [
        replace(h, performance=replace(h.performance, notes=h.copy.from_original(notes)))
        for h in take
    ]


def disagreements(
    first: jax.Array, second: jax.Array, at: jax.Array, gap: jax.Array
) -> dict[str, jax.Array]:
    """Between the outputs for two copies, each (clips, frames, outputs).

    For each frame of the first, `at` is its fractional frame in the second, and `gap` the
    semitones from the second's curve up to its own: NaN unless both are sung.
    """
    frames = jnp.arange(first.shape[1])
    aligned = jax.vmap(jnp.interp, in_axes=(0, None, 0))
    bell = jnp.exp(-0.5 * (jnp.arange(-7, 8) / SMOOTHING_SIGMA_FRAMES) ** 2)
    bell /= bell.sum() * 0.51  # so that a sure onset's bump keeps the height 1
    smoothed = jax.vmap(partial(jnp.convolve, v=bell, mode="same"))

    def difference(column: int) -> jax.Array:
        own, other = (jax.nn.sigmoid(outputs[..., column]) for outputs in (first, second))
        return jnp.subtract(own, aligned(at, frames, other))

    votes = first[..., loss.CORRECTION] - aligned(at, frames, second[..., loss.CORRECTION])
    apart = jnp.minimum(jnp.abs(votes + jnp.nan_to_num(gap)), FURTHEST_SEMITONES)
    inside = (at >= loss.EDGE) & (at < len(frames) - loss.EDGE)
    return {
        "same onset": loss.weighted_mean(smoothed(difference(loss.ONSET)) ** 2, inside),
        "same sounding": loss.weighted_mean(difference(loss.SOUNDING) ** 2, inside),
        "same pitch": loss.weighted_mean(apart, inside & ~jnp.isnan(gap)),
    }
