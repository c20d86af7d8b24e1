"""Trains the note decoder: on singing whose notes are known, and on copies of real cante."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import jax
import numpy as np

from jondo._base.units import Floats
from jondo._learning.fit import Batch, Schedule, fit
from jondo._learning.loss import note_losses, targets
from jondo._learning.network import Network, new_network
from jondo._synth.melody import wander
from training.corpus import sample_curve
from training.performances import FRAMES, Performance, melismas, with_melismas
from training.progress import Progress
from training.steadiness import Take, disagreements, frames_in

SHARES = {"ssvd": 0.37, "ssvd with melismas": 0.12, "cante": 0.35, "plain": 0.11, "repeated": 0.05}
CLIPS = 9  # with known notes, in one batch
PAIRS = 3  # of copies
NOTE_COST = -0.25  # nats; it makes up for the onsets that agreement costs
# Weights for `confidence` until it is calibrated. The last is for the sign that is always 1.
SURE = np.array([0] * 9 + [10], np.float32)
KEPT = 448  # frames of each


# What real cante counts for, beside the singing whose notes are known. Agreement alone would be
# reached by writing no onsets, so the model-labelled notes hold it in place.
AGREED_WEIGHTS = {"onset": 0.3, "sounding": 0.12, "pitch": 0.3}
DISAGREEMENT_WEIGHTS = {"same onset": 40, "same sounding": 4, "same pitch": 1}


def new_decoder() -> Network:
    network = new_network(0, "jondo-model", 12, 64, (1, 2, 4, 8, 16, 32, 1, 2, 4, 8), 4)
    settings = {
        "note_cost": np.array([NOTE_COST], np.float32),
        "confidence": SURE,
    }
    return replace(network, settings=settings)


def varied(rng: np.random.Generator, performance: Performance, stretch: float) -> Performance:
    """With intervals that are `stretch` times as wide, and with more or less in the sound."""
    midi = np.where(performance.midi > 0, 60 + (performance.midi - 60) * stretch, 0)
    notes = (performance.notes - [0, 0, 60]) * [1, 1, stretch] + [0, 0, 60]
    power = rng.uniform(0.7, 1.3)
    level, timbre = performance.level**power, performance.timbre**power
    return Performance(midi, level, timbre, notes)


def roughened(rng: np.random.Generator, performance: Performance) -> Performance:
    """Real curves are rougher than made ones, and the roughness must not tell which is which.
    At times there is no sound, as under a curve from outside."""
    rough = rng.exponential(0.025) * wander(rng, len(performance.midi), rng.uniform(0.6, 3))
    midi = np.where(performance.midi > 0, performance.midi + rough, 0)
    power = rng.random() > 0.05
    level, timbre = performance.level**power, performance.timbre**power
    return Performance(midi, level, timbre, performance.notes)


def clip_of(performance: Performance, start: int) -> tuple[Floats, Floats]:
    """The inputs and the targets of KEPT frames, from `start`, which is even."""
    first = max(start - 70, 0)  # the inputs reach this far
    frames = slice(first, start + KEPT + 70)
    timbre = performance.timbre[2 * frames.start : 2 * frames.stop]  # 4 bands to 2 frames
    part = Performance(
        performance.midi[frames],
        performance.level[frames],
        timbre,
        performance.notes - [first / 100, 0, 0],
    )
    kept = slice(start - first, start - first + KEPT)
    return part.in_core().features()[kept], targets(part.midi, part.notes)[kept]


def pair_of(rng: np.random.Generator, take: Take) -> tuple[Any, ...]:
    """One stretch in two copies: each one's clip, and the arrays that `disagreements` takes."""
    own, other = (take[index] for index in rng.choice(len(take), 2, replace=False))
    stretch, seed = rng.uniform(0.85, 1.15), rng.integers(2**31)
    first, second = (
        varied(np.random.default_rng(seed), h.performance, stretch) for h in (own, other)
    )
    starts = rng.integers(len(first.midi) - KEPT + 1, size=2) // 2 * 2
    start = max(starts, key=lambda at: np.count_nonzero(first.midi[at : at + KEPT]))
    at = frames_in(other.copy, own.copy, np.arange(start, start + KEPT))
    other_start = int(np.clip(at[KEPT // 2] - KEPT / 2, 0, len(second.midi) - KEPT)) // 2 * 2
    midi, beside = first.midi[start : start + KEPT], sample_curve(second.midi, at)
    gap = midi - beside - stretch * (own.copy.semitones - other.copy.semitones)
    gap = np.where((midi > 0) & (beside > 0), gap, np.nan)
    return clip_of(first, start), clip_of(second, other_start), at - other_start, gap


def train_decoder(
    network: Network,
    performances: dict[str, list[Performance]],
    takes: list[Take],
    schedule: Schedule,
    checkpoint: Path,
    firmness: float = 1,
) -> Network:
    """`firmness` scales what it costs to answer two copies differently."""
    network = replace(
        network, settings=network.settings | {"note_cost": np.array([NOTE_COST], np.float32)}
    )
    songs = melismas(600)
    takes = [take for take in takes if all(len(h.performance.midi) >= KEPT for h in take)]
    sung = np.array([np.count_nonzero(take[0].performance.midi) for take in takes])

    def example(rng: np.random.Generator) -> tuple[Floats, Floats]:
        kind = str(rng.choice(list(SHARES), p=list(SHARES.values())))
        pool = performances[kind.split()[0]]
        performance = pool[rng.integers(len(pool))]
        if kind.endswith("melismas"):
            performance = with_melismas(rng, performance, songs[rng.integers(len(songs))])
        performance = roughened(rng, varied(rng, performance, rng.uniform(0.85, 1.12)))
        return clip_of(performance, int(rng.integers(FRAMES - KEPT)) // 2 * 2)

    def batch(rng: np.random.Generator) -> Batch:
        if not takes:
            inputs, wanted = zip(*(example(rng) for _ in range(CLIPS + PAIRS)), strict=True)
            return np.stack(inputs), np.stack(wanted)
        chosen = rng.choice(len(takes), PAIRS, p=sung / sung.sum())
        firsts, seconds, at, gap = zip(*(pair_of(rng, takes[i]) for i in chosen), strict=True)
        inputs, wanted = zip(*(example(rng) for _ in range(CLIPS)), *firsts, *seconds, strict=True)
        return np.stack(inputs), (np.stack(wanted), np.stack(at), np.stack(gap))

    def losses(outputs: jax.Array, arrays: Any) -> dict[str, jax.Array]:
        wanted, at, gap = arrays
        apart = disagreements(outputs[CLIPS:-PAIRS], outputs[-PAIRS:], at, gap)
        agreed = note_losses(outputs[CLIPS:], wanted[CLIPS:])
        return (
            note_losses(outputs[:CLIPS], wanted[:CLIPS])
            | {name: firmness * DISAGREEMENT_WEIGHTS[name] * part for name, part in apart.items()}
            | {f"agreed {name}": AGREED_WEIGHTS[name] * part for name, part in agreed.items()}
        )

    progress = Progress("decoder", schedule.steps)
    return fit(
        network,
        batch,
        losses if takes else note_losses,
        schedule,
        on_step=progress,
        checkpoint=checkpoint,
    )
