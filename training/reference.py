"""python -m training.reference: stores what PyTorch makes of the built-in tracker's weights, so
that the test that the core agrees needs no PyTorch."""

from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from jondo import _core
from jondo._base.units import Floats, to_hz
from training.pitch_bins import ALL_BINS, BINS_PER_SEMITONE, LOWEST_MIDI, USUAL_BINS

ROOT = Path(__file__).resolve().parents[1]
RANGES_HZ = {USUAL_BINS: (62, 1130), ALL_BINS: (50, 1500)}  # those of _core.track


def audio() -> Floats:
    """A synthetic voice that roams the whole range: long enough for several runs of each network.
    It draws no random numbers, which may differ between versions of numpy."""
    times = np.arange(32 * 16000) / 16000
    midi = 60 + 27 * np.sin(times / 4) + 2 * (times % 1 > 0.6) + 0.5 * np.sin(36 * times)
    angle = 2 * np.pi * np.cumsum(to_hz(midi)) / 16000
    voice = sum(np.sin(k * angle) / k for k in range(1, 6)) * np.clip(4 * np.sin(times) + 3, 0, 1)
    return np.pad(0.1 * voice + 1e-3 * np.sin(3e4 * times**2), 32000).astype(np.float32)


def outputs(bins: range) -> Floats:
    """For each stride: the voicing logit; the probability and the cents of the likeliest pitch.
    As in the core, that is the peak in range that holds the most, with two bins on each side."""
    import torch

    from training.networks import from_bytes

    tracker = from_bytes((ROOT / "models/tracker.safetensors").read_bytes())
    with torch.no_grad():
        logits, voicing = tracker(torch.from_numpy(_core.log_spectrum(audio()))[None], bins)
    softmax = np.pad(logits[0].softmax(dim=1).numpy(), ((0, 0), (2, 2)))
    near = sliding_window_view(softmax, 5, axis=1)
    probability = near.sum(axis=2)
    centre = np.array(bins) + near @ np.arange(-2, 3) / (probability + 1e-30)
    midi = centre / BINS_PER_SEMITONE + LOWEST_MIDI
    peak = (near[..., 2] > near[..., 1]) & (near[..., 2] >= near[..., 3])
    lowest_hz, highest_hz = RANGES_HZ[bins]
    allowed = peak & (to_hz(midi) >= lowest_hz) & (to_hz(midi) <= highest_hz)
    best = np.arange(len(near)), (probability * allowed).argmax(axis=1)
    found = voicing[0].numpy(), (probability * allowed)[best], 100 * (midi[best] - 69)
    return np.array(found, dtype=np.float32)


if __name__ == "__main__":
    stored = ROOT / "tests/training/tracker-outputs.npz"
    np.savez_compressed(stored, usual=outputs(USUAL_BINS), wide=outputs(ALL_BINS))
