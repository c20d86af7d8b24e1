"""Model-made pitch labels for the recordings that have none. What is in doubt stays NaN."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import binary_dilation, binary_erosion, binary_opening, uniform_filter1d

import jondo
from jondo import _core
from training.corpus import HOP, RATE, Stem, sung_midi


def _frames(count: int) -> NDArray[np.bool_]:
    return np.ones(count, dtype=bool)


def label_solo(stem: Stem, weights: NDArray[np.float32]) -> Stem:
    """A voice alone: the tracker's curve, where it keeps near the annotated notes."""
    found = _core.track(stem.audio, weights)
    midi, in_note = sung_midi(found["hz"]), stem.midi > 0
    agrees = in_note & (np.abs(midi - stem.midi) < 3)
    leads_in = binary_dilation(agrees, _frames(13)) & ~in_note & (found["logits"] > 2) & (midi > 0)
    silent = ~binary_dilation(in_note, _frames(3)) & (found["logits"] < 0)
    labels = np.where(agrees | leads_in, midi, np.where(silent, 0, np.nan))
    return Stem(stem.audio, labels, stem.notes)


def label_historic(stem: Stem, weights: NDArray[np.float32]) -> Stem:
    """Sung where the two methods agree, or the tracker is certain; silent in long stretches in
    which the tracker is never sure of a voice."""
    found = _core.track(stem.audio, weights)
    midi, logits = sung_midi(found["hz"]), found["logits"]
    paper = jondo.transcribe(stem.audio.astype(np.float32), RATE, method="paper", threads=1)
    agrees = (midi > 0) & (np.abs(sung_midi(paper.pitch.hz)[: len(midi)] - midi) < 0.6)
    likely = uniform_filter1d(logits, 30)
    certain = (midi > 0) & (logits > 4) & (np.repeat(found["best_share"], 2)[: len(midi)] > 0.8)
    sung = (agrees & (likely > 2.5) & (logits > 0.5)) | certain
    rest = binary_erosion(binary_opening((likely < 2.5) & (logits < 4), _frames(100)), _frames(40))
    labels = np.where(sung, midi, np.where(rest | (logits < -3), 0, np.nan))
    return Stem(stem.audio, labels, accompanied=True)


def guitar_of(stem: Stem) -> list[Stem]:
    """The stretches of a labelled historic recording in which no one sings, joined."""
    alone = binary_opening(stem.midi == 0, _frames(90))
    gain = np.repeat(uniform_filter1d(alone.astype(np.float32), 3) ** 2, HOP)
    return [Stem((stem.audio * gain)[np.repeat(alone, HOP)])] if alone.sum() >= 150 else []
