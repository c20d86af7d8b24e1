"""Trains the singer network, which hears the tracker's findings again over some seconds.

It says whether a melody sounds, and whether that is the singer's. It is small beside the pitch
layers, so with those fixed it can hear far more than they did.
"""

from pathlib import Path
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax
from numpy.typing import NDArray

from jondo import _core
from jondo._learning.fit import Batch, Schedule, fit
from jondo._learning.network import Network, new_network, weights_file
from training import intruders, labelling, live_sound, mixing, scenes, tracker_clips
from training.mixing import Mixer, Pool
from training.progress import Progress
from training.scenes import Cast
from training.stems import Stems
from training.threads import each
from training.tracker_clips import BACKING_SHARES, VOICE_SHARES

CODE = (Path(__file__), labelling, live_sound, mixing, scenes, tracker_clips)
SCENES = 8000
CLIPS = 12  # in one batch
KEPT = 400  # strides of each
WIDTH = 64
DILATIONS = (1, 2, 4, 8, 16, 32, 48, 2)
SCHEDULE = Schedule(14000, 0.004, muon=True)
SINGER_SHARES = VOICE_SHARES | {
    "ssvd": 0.24,
    "historic": 0.17,
    "karaoke": 0.24,
    "makam": 0.05,
    "plain": 0.1,
    "extreme": 0.02,
    "choirs": 0.015,
}
SOLOIST_SHARES = {"on stage": 0.6, "seldom": 0.4}
SHOUT_SHARES = {"shouts": 0.62, "exclamations": 0.15, "real shouts": 0.23}
WIDE_SHARE = 0.1  # of the scenes, in which the tracker scores all its bins

# For each stride, its inputs; and its two targets, NaN where they are unknown.
Heard = tuple[NDArray[np.float16], NDArray[np.float16]]


def material(stems: Stems, backings: Stems, tracker: bytes, count: int) -> list[Heard]:
    verses = each(lambda verse: labelling.with_soft_endings(verse, tracker), stems["historic"])
    parted = each(lambda verse: intruders.apart_from_shouts(verse, tracker), verses)
    stems = stems | {
        "historic": [verse for verse, _ in parted],
        "real shouts": [shout for _, shouts in parted for shout in shouts],
    }
    cast = Cast(*(Pool(stems, shares) for shares in (SINGER_SHARES, SOLOIST_SHARES, SHOUT_SHARES)))
    mixer = Mixer(scenes.FRAMES, Pool(backings, BACKING_SHARES), backings["palmas"])

    def one(rng: np.random.Generator) -> Heard:
        mix = scenes.scene(rng, cast, mixer)
        midi, times = mix.midi[::2], np.arange(0, scenes.FRAMES, 2) / 100
        wide = rng.random() < WIDE_SHARE or bool(((midi > 0) & (np.abs(midi - 60) > 24)).any())
        sounds = np.where(np.isnan(midi), np.nan, midi > 0)
        other = np.where(midi > 0, 0, np.nan)
        for start, seconds, _ in mix.notes:
            other[(times >= start) & (times < start + seconds) & (midi != 0)] = 1
        inputs = _core.singer_inputs(mix.audio, tracker, wide)[0]
        return inputs.astype(np.float16), np.column_stack([sounds, other]).astype(np.float16)

    return each(one, np.random.default_rng(22).spawn(count))


def _losses(outputs: jax.Array, wanted: Any) -> dict[str, jax.Array]:
    errors = optax.sigmoid_binary_cross_entropy(outputs, jnp.nan_to_num(wanted)) * ~jnp.isnan(
        wanted
    )
    return {"voicing": 2 * errors[..., 0].mean(), "other": errors[..., 1].mean()}


def train_singer(heard: list[Heard], schedule: Schedule, checkpoint: Path) -> Network:
    def example(rng: np.random.Generator) -> Heard:
        inputs, wanted = heard[rng.integers(len(heard))]
        kept = slice(first := rng.integers(len(inputs) - KEPT + 1), first + KEPT)
        return inputs[kept], wanted[kept]

    def batch(rng: np.random.Generator) -> Batch:
        inputs, wanted = zip(*(example(rng) for _ in range(CLIPS)), strict=True)
        return np.array(inputs, np.float32), np.array(wanted, np.float32)

    network = new_network(0, "", heard[0][0].shape[1], WIDTH, DILATIONS, 2)
    progress = Progress("singer", schedule.steps)
    return fit(network, batch, _losses, schedule, on_step=progress, checkpoint=checkpoint)


def with_singer(tracker: bytes, singer: Network) -> bytes:
    """One file, since the singer network fits no other tracker. It has 16-bit floats, to keep
    all the built-in weights under 2 MB."""
    first = Network.from_bytes(tracker)
    own = {f"singer.{name}": values for name, values in singer.weights.items()}
    metadata = first.metadata | {"singer.dilations": singer.metadata["dilations"]}
    return weights_file(first.weights | first.settings | own, metadata, np.float16)
