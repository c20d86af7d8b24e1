"""Trains the network that tells speech from singing. It sees what the note decoder sees."""

from pathlib import Path
from typing import Any

import jax
import numpy as np
import optax

from jondo._base.units import Floats
from jondo._learning.fit import Batch, Schedule, fit
from jondo._learning.loss import weighted_mean
from jondo._learning.network import Network, new_network
from training.corpus import RATE, Stem, sample_curve
from training.decoder import roughened, varied
from training.mixing import Mixer
from training.performances import Performance, heard
from training.progress import Progress
from training.speakers import Speaker
from training.threads import each

SUNG_SHARES = {
    "real": 0.3,
    "pop": 0.25,
    "ssvd": 0.18,
    "cante": 0.12,
    "plain": 0.07,
    "repeated": 0.08,
}
CLIPS = 16  # in one batch
KEPT = 640  # frames of each
DILATIONS = (1, 2, 4, 8, 16, 32, 64, 4, 96)
SCHEDULE = Schedule(6000, 0.005, muon=True)


def spoken(mixer: Mixer, speakers: list[Speaker], tracker: bytes, count: int) -> list[Performance]:
    """One speaker's utterances in a row, at another pitch but at their own pace."""

    def one(rng: np.random.Generator) -> Performance:
        speaker = speakers[rng.integers(len(speakers))]
        parts: list[Floats] = []
        while sum(map(len, parts)) < 14 * RATE:
            pause = np.zeros(round(rng.exponential(0.3) * RATE))
            parts += [speaker.utterances[rng.integers(len(speaker.utterances))], pause]
        backing_db = rng.uniform(-20, -4) if rng.random() < 0.25 else None
        stem, harm = Stem(np.concatenate(parts)), rng.choice([0, 0.6, 1])
        semitones = rng.uniform(*speaker.semitones)
        found = heard(mixer.mix(rng, stem, semitones, backing_db, harm).audio, tracker)
        return at_pace(found, 2 ** (-semitones / 12))

    return each(one, np.random.default_rng(12).spawn(count))


def pop(mixer: Mixer, voices: list[Stem], tracker: bytes, count: int) -> list[Performance]:
    """Of all our singing, its short syllables are the nearest to speech."""

    def one(rng: np.random.Generator) -> Performance:
        backing_db = rng.uniform(-14, 2) if rng.random() < 0.6 else None
        voice, harm = voices[rng.integers(len(voices))], rng.choice([0, 0.6, 1])
        return heard(mixer.mix(rng, voice, rng.uniform(-2, 3), backing_db, harm).audio, tracker)

    return each(one, np.random.default_rng(13).spawn(count))


def at_pace(
    performance: Performance, speed: float, first: float = 0, frames: int = 0
) -> Performance:
    """From the frame `first`, for at most `frames` new ones if that is given."""
    at = np.arange(first, len(performance.midi) - 1, speed)[: frames or None]
    at = at[: len(at) // 2 * 2]
    level = np.interp(at, np.arange(len(performance.level)), performance.level)
    timbre = performance.timbre.reshape(-1, 4)[
        np.round(at[::2] / 2).astype(int).clip(max=len(performance.timbre) // 4 - 1)
    ]
    return Performance(sample_curve(performance.midi, at), level, timbre.ravel(), np.zeros((0, 3)))


def train_speech(
    speech: list[Performance],
    singing: dict[str, list[Performance]],
    schedule: Schedule,
    checkpoint: Path,
) -> Network:
    def turn(rng: np.random.Generator, speaks: bool) -> Performance:
        """Someone's turn, up to a rest, and a silence after it."""
        kind = str(rng.choice(list(SUNG_SHARES), p=list(SUNG_SHARES.values())))
        pool = speech if speaks else singing[kind]
        whole = pool[rng.integers(len(pool))]
        rests = np.flatnonzero(whole.midi[: max(len(whole.midi) - 300, 1)] == 0)
        speed = rng.uniform(0.7, 1.3) if speaks else rng.uniform(0.9, 1.35)
        part = at_pace(whole, speed, rng.choice(rests) if len(rests) else 0, KEPT)
        part = varied(rng, part, rng.uniform(0.35, 1.2) if speaks else rng.uniform(0.85, 1.15))
        ends = np.flatnonzero(part.midi[60::2] == 0) * 2 + 60
        end = rng.choice(ends) if len(ends) and rng.random() < 0.8 else len(part.midi)
        pause = 2 * int(rng.choice([10, 25, 50, 150]))
        return Performance(
            np.pad(part.midi[:end], (0, pause)),
            np.pad(part.level[:end], (0, pause), constant_values=part.level.min()),
            np.pad(part.timbre[: 2 * end], (0, 2 * pause)),
            part.notes,
        )

    def example(rng: np.random.Generator) -> tuple[Floats, Floats, Floats]:
        turns: list[Performance] = []
        labels, speaks = np.zeros(0), rng.random() < 0.45
        while len(labels) <= KEPT:
            turns.append(turn(rng, speaks))
            labels = np.append(labels, np.full(len(turns[-1].midi), speaks))
            speaks ^= rng.random() < 0.7
        joined = Performance(
            *map(np.concatenate, zip(*(vars(t).values() for t in turns), strict=True))
        )
        joined = roughened(rng, at_pace(joined, 1, 0, KEPT))
        return joined.in_core().features(), labels[:KEPT], np.sign(joined.midi)

    def batch(rng: np.random.Generator) -> Batch:
        inputs, *wanted = map(np.stack, zip(*(example(rng) for _ in range(CLIPS)), strict=True))
        return inputs, wanted

    def losses(outputs: jax.Array, wanted: Any) -> dict[str, jax.Array]:
        speaks, voiced = wanted
        errors = optax.sigmoid_binary_cross_entropy(outputs[..., 0], speaks)
        return {"speech": weighted_mean(errors, voiced)}

    network = new_network(0, "jondo-speech", 12, 32, DILATIONS, 1)
    progress = Progress("speech", schedule.steps)
    return fit(network, batch, losses, schedule, on_step=progress, checkpoint=checkpoint)
