"""The training loop of a `Network`: seeded by step, and resumed from its last checkpoint."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax

from jondo._base.atomic import replacing
from jondo._learning.network import Network, Weights, forward

# Inputs, and arrays that the losses need. Shapes must not change: each new one is compiled anew.
Batch = tuple[Any, Any]
Losses = Callable[[jax.Array, Any], dict[str, jax.Array]]  # of the outputs, and those arrays
CHECKPOINT_EVERY = 200  # steps


@dataclass(frozen=True)
class Schedule:
    steps: int
    rate: float  # it rises for a moment, holds for a third of the steps, and falls to 0
    seed: int = 0
    muon: bool = False  # for the hidden layers, in place of Adam: it learns more in a long run

    def rate_at(self, step: Any) -> jax.Array:
        rising = (step + 1) / min(50, self.steps / 10)
        return self.rate * jnp.minimum(jnp.minimum(rising, 1), 1.5 * (1 - step / self.steps))


def _optimiser(schedule: Schedule, weights: Weights) -> optax.GradientTransformation:
    method = optax.adam(schedule.rate_at)
    if schedule.muon:
        hidden = {
            name: name.startswith("layers") and values.ndim == 3 for name, values in weights.items()
        }
        taps_and_inputs = optax.contrib.MuonDimensionNumbers(reduction_axis=(0, 1), output_axis=2)
        method = optax.contrib.muon(
            schedule.rate_at,
            weight_decay=0.03,
            consistent_rms=0.2,
            muon_weight_dimension_numbers={
                k: taps_and_inputs if v else None for k, v in hidden.items()
            },
        )
    return optax.chain(optax.clip_by_global_norm(2.0), method)


def fit(
    network: Network,
    batch: Callable[[np.random.Generator], Batch],
    losses: Losses,
    schedule: Schedule,
    *,
    on_step: Callable[[int, dict[str, float]], object] = lambda step, parts: None,
    checkpoint: Path | None = None,
) -> Network:
    """The trained network. A `checkpoint`'s name must change with all that decides the run."""
    optimiser, dilations = _optimiser(schedule, network.weights), network.dilations

    def total(weights: Weights, inputs: Any, wanted: Any) -> tuple[Any, dict[str, jax.Array]]:
        parts = losses(forward(weights, dilations, inputs), wanted)
        return sum(parts.values()), parts

    @jax.jit
    def descend(weights: Weights, moments: Any, inputs: Any, wanted: Any) -> tuple[Any, Any]:
        gradients, parts = jax.grad(total, has_aux=True)(weights, inputs, wanted)
        updates, moments = optimiser.update(gradients, moments, weights)
        return (optax.apply_updates(weights, updates), moments), parts

    state, done = (network.weights, optimiser.init(network.weights)), 0
    if checkpoint and checkpoint.exists():
        with np.load(checkpoint) as saved:
            done, *leaves = saved.values()
        state = jax.tree.unflatten(jax.tree.structure(state), leaves)
    arrays = batch(np.random.default_rng([schedule.seed, int(done) + 1]))
    for step in range(int(done) + 1, schedule.steps + 1):
        state, parts = descend(*state, *arrays)
        if step < schedule.steps:  # JAX descends meanwhile
            arrays = batch(np.random.default_rng([schedule.seed, step + 1]))
        if checkpoint and (step % CHECKPOINT_EVERY == 0 or step == schedule.steps):
            with replacing(checkpoint) as path, path.open("wb") as file:
                np.savez(file, step, *jax.tree.leaves(state))
        on_step(step, {name: float(part) for name, part in parts.items()})
    return replace(network, weights={name: np.asarray(values) for name, values in state[0].items()})
