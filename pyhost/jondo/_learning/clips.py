"""Batches of clips from the material, each as another singer might have sung it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from jondo._base.units import Floats
from jondo._core import FRAME_RATE
from jondo._learning.agreement import Midi
from jondo._learning.aside import Passage
from jondo._learning.hearing import Hearing
from jondo._learning.loss import targets
from jondo._learning.material import Piece, Take
from jondo._synth.melody import wander

CLIPS = 8  # in one batch
FRAMES = 400  # of each
MARGIN = 68  # frames more on each side, from which the decoder's inputs take their running means
TEMPO = 0.2  # the natural logarithm of the largest change
INTERVALS = 0.2  # likewise
ROUGHNESS = 0.025  # semitones
SOUNDLESS = 0.05  # the share of clips that keep only their curve

Rows = NDArray[np.float32]


def _curve_at(midi: Midi, at: Floats) -> Floats:
    """At fractional frames. It glides neither into a rest nor across a leap."""
    below, part = np.floor(at).astype(np.intp), at % 1
    before, after = midi.take(below, mode="clip"), midi.take(below + 1, mode="clip")
    nearest = np.where(part < 0.5, before, after)
    curve = np.where(np.abs(after - before) < 3, before + part * (after - before), nearest)
    return np.where((at >= 0) & (at < len(midi)), curve, 0)


def _rows_at(rows: Rows, at: Floats) -> Rows:
    below, part = np.floor(at).astype(np.intp), (at % 1).reshape(-1, *[1] * (rows.ndim - 1))
    before, after = (rows.take(below + step, axis=0, mode="clip") for step in (0, 1))
    return np.asarray(before + part * (after - before), dtype=np.float32)


def clip(rng: np.random.Generator, take: Take, notes: Floats, centre: int) -> tuple[Rows, Rows]:
    """The decoder's inputs and targets around a frame, at another tempo and in other intervals."""
    heard, length = take.hearing, FRAMES + 2 * MARGIN
    tempo, stretch = np.exp(rng.uniform(-1, 1, 2) * [TEMPO, INTERVALS])
    at = centre + (np.arange(length) - length / 2) * tempo
    midi = _curve_at(heard.midi, at)
    rough = rng.exponential(ROUGHNESS) * wander(rng, length, rng.uniform(0.6, 3))
    midi = np.where(midi > 0, 60 + (midi - 60) * stretch + rough, 0)
    notes = (notes - [at[0] / FRAME_RATE, 0, 60]) * [1 / tempo, 1 / tempo, stretch] + [0, 0, 60]
    power = 0 if rng.random() < SOUNDLESS else rng.uniform(0.7, 1.3)
    step = heard.timbre_step
    level, timbre = _rows_at(heard.level, at), _rows_at(heard.timbre, at[::step] / step)
    varied = Hearing(midi.astype(np.float32), level**power, timbre**power, step)
    known = take.known.take(np.rint(at).astype(np.intp), mode="clip")
    wanted = targets(midi, notes, known & (at >= 0) & (at < len(take.known)))
    return varied.in_core().features()[MARGIN:-MARGIN], wanted[MARGIN:-MARGIN]


@dataclass(frozen=True)
class Clips:
    pieces: list[Piece]
    centres: NDArray[np.intp]  # rows of a piece's number and a frame that it teaches

    @staticmethod
    def of(pieces: list[Piece], without: list[Passage]) -> "Clips":
        taught = []
        for number, piece in enumerate(pieces):
            takes = [Take(take.hearing, take.known.copy()) for take in piece.takes]
            for passage in (part for its_number, part in without if its_number == number):
                for take in takes:
                    take.known[passage] = False
            taught.append(Piece(piece.path, piece.notes, takes, piece.is_draft))
        frames = [np.flatnonzero(piece.used) for piece in taught]
        numbers = np.repeat(np.arange(len(frames)), [len(some) for some in frames])
        return Clips(taught, np.column_stack([numbers, np.concatenate(frames)]))

    def batch(self, rng: np.random.Generator) -> tuple[Rows, Rows]:
        clips = []
        for number, centre in self.centres[rng.integers(len(self.centres), size=CLIPS)]:
            piece = self.pieces[number]
            take = piece.takes[rng.integers(len(piece.takes))]
            clips.append(clip(rng, take, piece.notes, centre))
        inputs, wanted = zip(*clips, strict=True)
        return np.stack(inputs), np.stack(wanted)
