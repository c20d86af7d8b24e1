"""Model-made pitch labels for the recordings that have none. What is in doubt stays NaN."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import (
    binary_dilation,
    binary_erosion,
    binary_opening,
    binary_propagation,
    median_filter,
    uniform_filter1d,
)

import jondo
from jondo import _core
from jondo._base.units import Floats
from training.corpus import HOP, RATE, Stem, sung_midi

SAME_SEMITONES = 0.6
REGISTER_FRAMES = 301


def _frames(count: int) -> NDArray[np.bool_]:
    return np.ones(count, dtype=bool)


def _tracked(audio: Floats, tracker: bytes | None) -> tuple[Floats, Floats, Floats]:
    """For each frame: the pitch, the voicing logit, and the probability of that pitch.

    A stride is two frames, so each is the mean of both ways to lay the strides.
    Where those differ, the pitch is 0.
    """
    found = _core.track(audio, tracker)
    later = _core.track(np.pad(audio, (HOP, 0)), tracker)
    first, second = sung_midi(found["hz"]), sung_midi(later["hz"][1:])
    midi = np.where(np.abs(first - second) < SAME_SEMITONES, (first + second) / 2, 0)
    probability = np.repeat(found["best_probability"], 2)[: len(midi)]
    return midi, (found["logits"] + later["logits"][1:]) / 2, probability


def _octaves_off(midi: Floats, sure: NDArray[np.bool_]) -> Floats:
    """1 or -1 for each frame that lies an octave from the sure singing around it, or else 0."""
    if not sure.any():
        return np.zeros(len(midi))
    register = median_filter(midi[sure], REGISTER_FRAMES, mode="reflect")
    distance = midi - np.interp(np.arange(len(midi)), np.flatnonzero(sure), register)
    return np.asarray(np.sign(distance) * (np.abs(np.abs(distance) - 12) < 3) * (midi > 0))


def label_solo(stem: Stem, tracker: bytes | None) -> Stem:
    """A voice alone: the tracker's curve, where it keeps near the annotated notes."""
    midi, logits, _ = _tracked(stem.audio, tracker)
    in_note = stem.midi > 0
    agrees = in_note & (np.abs(midi - stem.midi) < 3)
    leads_in = binary_dilation(agrees, _frames(13)) & ~in_note & (logits > 2) & (midi > 0)
    silent = ~binary_dilation(in_note, _frames(3)) & (logits < 0)
    labels = np.where(agrees | leads_in, midi, np.where(silent, 0, np.nan))
    return Stem(stem.audio, labels, stem.notes)


def paper_curve(stem: Stem) -> Floats:
    result = jondo.transcribe(stem.audio.astype(np.float32), RATE, method="paper", threads=1)
    return sung_midi(result.pitch.hz)[: len(stem.midi)]


def label_unannotated(stem: Stem, paper_midi: Floats, tracker: bytes | None) -> Stem:
    """Sung where the two methods agree, or the tracker is certain; silent in long stretches in
    which the tracker is never sure of a voice."""
    midi, logits, probability = _tracked(stem.audio, tracker)
    agrees = (midi > 0) & (np.abs(paper_midi - midi) < SAME_SEMITONES)
    likely = uniform_filter1d(logits, 30)
    certain = (midi > 0) & (logits > 3) & (probability > 0.8)
    sung = (agrees & (likely > 2) & (logits > 0)) | certain
    rest = binary_erosion(binary_opening((likely < 2.5) & (logits < 4), _frames(100)), _frames(40))
    # Amid a line, a pitch an octave out is the tracker's slip, and the best lesson that we have.
    octaves = _octaves_off(midi, sung)
    sung = np.where(octaves == 0, sung, (likely > 4) & (logits > 2))
    labels = np.where(sung, midi - 12 * octaves, np.where(rest | (logits < -3), 0, np.nan))
    return Stem(stem.audio, labels, accompanied=stem.accompanied)


def with_soft_endings(verse: Stem, tracker: bytes | None) -> Stem:
    """Old records have no hall, so a pitch that sways on softly after a line is still sung. If it
    lies still it may be a string, and is unknown."""
    found = _core.track(verse.audio, tracker)
    guess, probability = (
        np.repeat(found[name], 2)[: len(verse.midi)] for name in ("best_cents", "best_probability")
    )
    guess = 69 + guess.astype(float) / 100
    is_smooth = np.abs(np.diff(guess, prepend=0)) < 0.9
    goes_on = is_smooth & (probability > 0.3) & (found["logits"] > -3.5)
    sung = verse.midi > 0
    added = binary_propagation(sung, mask=sung | goes_on) & ~sung
    steps = uniform_filter1d(np.minimum(np.abs(np.diff(guess, prepend=0)), 0.3), 24)
    lasts = binary_opening(added, _frames(15))  # less is a consonant, or the room
    labels = np.where(lasts, np.where(steps > 0.045, guess, np.nan), verse.midi)
    return replace(verse, midi=labels)


def guitar_of(stem: Stem) -> list[Stem]:
    """The stretches of a labelled historic recording in which no one sings, joined."""
    alone = binary_opening(stem.midi == 0, _frames(90))
    gain = np.repeat(uniform_filter1d(alone.astype(np.float32), 3) ** 2, HOP)
    return [Stem((stem.audio * gain)[np.repeat(alone, HOP)])] if alone.sum() >= 150 else []
