"""Trains the two networks that find verses and lines: see plugin/form/networks.h."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax

import jondo
import jondo._core as _core
from jondo._base.units import Floats
from jondo._learning.fit import Batch, Schedule, fit
from jondo._learning.loss import weighted_mean
from jondo._learning.network import Network, new_network, weights_file
from training import corpus
from training.progress import Progress
from training.threads import each
from training.verse_tracks import Track, any_track, synthetic_verse, verse_of
from training.words.clips import STRIDE_RATE, VOWELS
from training.words.soleas import Solea, labelled

Rows = tuple[Floats, Floats]  # inputs, and the outputs wanted: NaN where they are not known

COPIES = ((16000, 0.5), (14000, 0.5), (18000, 0.5), (15000, 0.7), (17000, 0.3), (12500, 0.4))
NOTES = Schedule(1000, 0.01)
BREATHS = Schedule(400, 0.01)
# There are only some seventy verses to learn from. Noise keeps the networks from knowing them.
NOTE_NOISE, BREATH_NOISE = 0.45, 0.3


def _note_rows(track: Track) -> Rows:
    inputs = _core.form_inputs(track.notes, track.pitch)[0]
    return inputs, np.column_stack([track.starts_line, track.wordless])


def _breath_rows(track: Track) -> Rows:
    _, inputs, firsts = _core.form_inputs(track.notes, track.pitch)
    return inputs, track.starts_verse[firsts, None].astype(float)


def _trained(
    name: str, examples: list[Rows], dilations: tuple[int, ...], schedule: Schedule, noise: float
) -> Network:
    inputs, wanted = map(np.concatenate, zip(*examples, strict=True))
    kept = 8 * sum(dilations)

    def batch(rng: np.random.Generator) -> Batch:
        rows = rng.integers(len(inputs) - kept, size=(4096 // kept, 1)) + np.arange(kept)
        noisy = inputs[rows] + noise * rng.standard_normal(inputs[rows].shape, np.float32)
        return noisy, wanted[rows]

    def losses(outputs: jax.Array, wanted: Any) -> dict[str, jax.Array]:
        errors = optax.sigmoid_binary_cross_entropy(outputs, jnp.nan_to_num(wanted))
        return {name: weighted_mean(errors, 1.0 - jnp.isnan(wanted), edge=dilations[-1])}

    network = new_network(0, "", inputs.shape[1], 16, dilations, wanted.shape[1])
    return fit(network, batch, losses, schedule, on_step=Progress(name, schedule.steps))


def _examples(
    verses: list[Track], synthetic: list[Track], rows: Callable[[Track], Rows], ays: float
) -> list[Rows]:
    rng = np.random.default_rng(21)
    return [
        rows(any_track(rng, verses, synthetic, int(rng.integers(1, 7)), ays)) for _ in range(1000)
    ]


def train_form(verses: list[Track], synthetic: list[Track]) -> bytes:
    """The file of both."""
    networks = {
        "notes": _trained(
            "lines", _examples(verses, synthetic, _note_rows, 0.7), (1, 2, 4), NOTES, NOTE_NOISE
        ),
        "breaths": _trained(
            "verses", _examples(verses, synthetic, _breath_rows, 0), (1, 2), BREATHS, BREATH_NOISE
        ),
    }
    tensors = {
        f"{part}.{name}": it for part, net in networks.items() for name, it in net.weights.items()
    }
    metadata = {f"{part}.dilations": net.metadata["dilations"] for part, net in networks.items()}
    return weights_file(tensors, metadata | {"format": "jondo-form", "format_version": "1"})


def verses_of(solea: Solea, phones: bytes, copies: Iterable[tuple[int, float]]) -> list[Track]:
    """One for each sample rate at which it is played, with the detail of its notes."""
    found, sung = labelled(solea, phones), solea.clip.sung
    is_vowel = np.isin(found.labels, VOWELS)
    starts, melismas = [], []
    for first, end in pairwise([*solea.first_words, len(solea.starts)]):
        own = (found.words >= first) & (found.words < end) & sung
        vowels = np.flatnonzero(own & is_vowel)
        if len(vowels):
            # The line's very last sound may be a consonant too.
            consonants = np.flatnonzero((own & ~is_vowel)[: max(vowels[-1] - 5, 0)])
            starts.append(vowels[0])
            melismas.append((max([vowels[0], *consonants]), vowels[-1]))
    audio, verses = corpus.read(solea.path), []
    for rate, detail in copies:
        result = jondo.transcribe(audio, rate, detail=detail, threads=1)
        seconds = corpus.RATE / rate / STRIDE_RATE
        verses.append(verse_of(result, np.array(starts) * seconds, np.array(melismas) * seconds))
    return verses


def trained_form(taught: list[Solea], phones: bytes, length: float) -> bytes:
    """The lines are those of the letras, where the phone network and its teacher put them."""
    copies = COPIES[: math.ceil(len(COPIES) * length)]
    verses = [it for some in each(lambda it: verses_of(it, phones, copies), taught) for it in some]
    return train_form(verses, each(synthetic_verse, range(math.ceil(64 * length))))
