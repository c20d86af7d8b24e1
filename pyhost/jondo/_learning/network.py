"""The note decoder's network, which plugin/nn/network.h runs too, and its file.

In: (clips, frames, inputs), from `_core.Performance.features`. Out: (clips, frames, outputs).
"""

import json
from dataclasses import dataclass, field
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import safetensors.numpy
from numpy.typing import DTypeLike, NDArray

Weights = dict[str, Any]  # arrays by name: each kernel as [tap][input][output], and its bias
HEADER_START = 8  # bytes; they hold the header's length


@dataclass(frozen=True)
class Network:
    """Residual, dilated convolutions along time."""

    weights: Weights
    metadata: dict[str, str]  # "format", "format_version", "dilations", and any credits
    # The file's other tensors, which no gradient reaches: a model's "note_cost" and "confidence".
    settings: dict[str, NDArray[np.float32]] = field(default_factory=dict)

    @property
    def dilations(self) -> tuple[int, ...]:
        return tuple(map(int, self.metadata["dilations"].split(",")))

    def to_bytes(self, kind: DTypeLike = np.float32) -> bytes:
        return weights_file(self.weights | self.settings, self.metadata, kind)

    @staticmethod
    def from_bytes(file: bytes) -> "Network":
        """For a file that the core has accepted."""
        tensors = tensors_of(file)
        weights = {k: v for k, v in sorted(tensors.items()) if k.endswith((".weight", ".bias"))}
        settings = {k: v for k, v in tensors.items() if k not in weights}
        return Network(weights, _header(file)[0]["__metadata__"], settings)


def _header(file: bytes) -> tuple[dict[str, Any], int]:
    size = int.from_bytes(file[:HEADER_START], "little")
    return json.loads(file[HEADER_START : HEADER_START + size]), size


def tensors_of(file: bytes) -> dict[str, NDArray[np.float32]]:
    return {name: it.astype(np.float32) for name, it in safetensors.numpy.load(file).items()}


def weights_file(tensors: Weights, metadata: dict[str, str], kind: DTypeLike = np.float32) -> bytes:
    """safetensors writes the metadata in a random order. Sorted, equal weights are equal bytes."""
    arrays = {name: np.ascontiguousarray(values, kind) for name, values in tensors.items()}
    file = bytes(safetensors.numpy.save(arrays, metadata))
    header, size = _header(file)
    text = json.dumps(header, sort_keys=True, separators=(",", ":"), ensure_ascii=False).encode()
    return file[:HEADER_START] + text.ljust(size) + file[HEADER_START + size :]


def new_network(
    seed: int, format: str, inputs: int, width: int, dilations: tuple[int, ...], outputs: int
) -> Network:
    """With random weights."""
    rng = np.random.default_rng(seed)
    hidden = {f"layers.{index}": (3, width, width) for index in range(len(dilations))}
    weights: Weights = {}
    for name, shape in (
        {"first": (1, inputs, width), "last": (1, width, outputs)} | hidden
    ).items():
        bound = (shape[0] * shape[1]) ** -0.5
        weights[f"{name}.weight"] = rng.uniform(-bound, bound, shape).astype(np.float32)
        weights[f"{name}.bias"] = np.zeros(shape[2], np.float32)
    metadata = {"format": format, "format_version": "1", "dilations": ",".join(map(str, dilations))}
    return Network(weights, metadata)


def _taps(frames: jax.Array, reach: int) -> jax.Array:
    padded = jnp.pad(frames, ((0, 0), (reach, reach), (0, 0)))
    return jnp.concatenate([padded[:, : -2 * reach], frames, padded[:, 2 * reach :]], axis=2)


def _product(reach: int, frames: jax.Array, kernel: jax.Array) -> jax.Array:
    # On a CPU, one product of all the taps is faster than JAX's own convolution.
    return _taps(frames, reach) @ kernel.reshape(-1, kernel.shape[2])


def _gradients(
    reach: int, inputs: tuple[jax.Array, jax.Array], gradient: jax.Array
) -> tuple[jax.Array, jax.Array]:
    """Both from the gradient's own taps, which is quicker than what JAX derives."""
    frames, kernel = inputs
    taps = _taps(gradient, reach).reshape(-1, 3 * kernel.shape[2])
    of_frames = taps @ kernel[::-1].swapaxes(1, 2).reshape(-1, kernel.shape[1])
    of_kernel = frames.reshape(len(taps), -1).T @ taps
    return of_frames.reshape(frames.shape), jnp.stack(jnp.split(of_kernel, 3, axis=1)[::-1])


convolved = jax.custom_vjp(_product, nondiff_argnums=(0,))
convolved.defvjp(lambda reach, *inputs: (_product(reach, *inputs), inputs), _gradients)


def forward(weights: Weights, dilations: tuple[int, ...], inputs: jax.Array) -> jax.Array:
    def dense(name: str, frames: jax.Array) -> jax.Array:
        return jnp.add(frames @ weights[f"{name}.weight"][0], weights[f"{name}.bias"])

    hidden = jax.nn.relu(dense("first", inputs))
    for index, reach in enumerate(dilations):
        change = convolved(reach, hidden, weights[f"layers.{index}.weight"])
        hidden = jax.nn.relu(hidden + change + weights[f"layers.{index}.bias"])
    return dense("last", hidden)
