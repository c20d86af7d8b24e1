"""Trains the vocal tracker on remixed stems."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from jondo import _core
from jondo._base.units import Floats
from training.fit import fit
from training.mixing import Mix, Mixer, Pool
from training.networks import Tracker, from_bytes, to_bytes
from training.pitch_bins import ALL_BINS, USUAL_BINS
from training.stems import Stems
from training.tracker_clips import BACKING_SHARES, EXTREME_SHARE, VOICE_SHARES, random_mix, targets

CLIPS = 2  # in one part of a batch
FRAMES = 400
KEPT = slice(22, 182)  # strides; the ends hold the room's wrapped tail and a false level
EDGE = 6  # strides at each end of KEPT that lack context
WIDE_PARTS = 0.2
# Of the strides, on average. A part's own counts would give its few strides too much weight.
SUNG_SHARE, KNOWN_SHARE = 0.55, 0.9


@dataclass(frozen=True)
class Clips:
    spectrum: Tensor
    midi: Floats  # for each stride that is scored
    bins: range

    @staticmethod
    def of(mixes: list[Mix], bins: range) -> "Clips":
        spectrum = np.stack([_core.log_spectrum(mix.audio)[KEPT] for mix in mixes])
        midi = np.stack([mix.midi[::2][KEPT][EDGE:-EDGE] for mix in mixes])
        return Clips(torch.from_numpy(spectrum), midi, bins)


def losses(network: Tracker, clips: Clips) -> dict[str, Tensor]:
    midi, bins = clips.midi, clips.bins
    logits, voicing = (output[:, EDGE:-EDGE] for output in network(clips.spectrum, bins))
    wanted = targets(midi, bins)
    sung, known = torch.from_numpy(wanted.sung), torch.from_numpy(wanted.known)
    pitch = functional.cross_entropy(logits[sung], torch.from_numpy(wanted.pitch), reduction="sum")
    voiced = functional.binary_cross_entropy_with_logits(
        voicing[known], sung[known].float(), reduction="sum"
    )
    return {
        "pitch": pitch / (SUNG_SHARE * midi.size),
        "voicing": 2 * voiced / (KNOWN_SHARE * midi.size),
    }


def train_tracker(
    start: bytes | None,
    voices: Stems,
    backings: Stems,
    checkpoint: Path,
    steps: int,
    rate: float,
    exact: bool = True,
) -> bytes:
    """From one weights file, or from nothing, to the next. A round that need not be `exact` works
    in 16-bit numbers where the processor has them, in half the time."""
    torch.manual_seed(0)
    network = from_bytes(start) if start else Tracker()
    if not exact and torch.cpu._is_avx512_bf16_supported():
        network.precision = torch.bfloat16
    usual, wide = Pool(voices, VOICE_SHARES), Pool(voices, VOICE_SHARES | EXTREME_SHARE)
    mixer = Mixer(FRAMES, Pool(backings, BACKING_SHARES), backings["palmas"])

    def draw(rng: np.random.Generator) -> Clips:
        pool, bins = (wide, ALL_BINS) if rng.random() < WIDE_PARTS else (usual, USUAL_BINS)
        return Clips.of([random_mix(rng, mixer, pool) for _ in range(CLIPS)], bins)

    fit(network, draw, partial(losses, network), checkpoint, steps, rate)
    return to_bytes(network)
