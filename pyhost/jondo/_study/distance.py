"""How far apart whole melodies are, whatever their key and pace."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import jondo._core as _core
from jondo._base.errors import OptionError
from jondo._base.units import Floats
from jondo._study.frames import Costs, frames_of, notes_in_frames
from jondo._study.inputs import Input, checked_melody, name_of, result_of
from jondo._study.melody import Melody
from jondo._study.neighbours import in_context
from jondo._study.shifts import Profile
from jondo._transcription.arguments import cores

_COSTS = Costs(jump=9.0, edge=0.2)
MOST_NOTES = 10_000  # about an hour of cante
_USUAL_NOTES = 100  # in one verse
_FRAMES_A_NOTE = (1.2, 1.7, 2.4)  # the least, in a usual verse, and the most
_CADENCE = 0.12  # of the sung time: the last stretch, which says where the melody comes to rest
_FINAL_WEIGHT = 0.7  # every melody dwells on its final, so those frames tell less
_SAME_SHIFT = 0.3  # semitones


def _final(melody: Melody) -> float:
    """The pitch on which the melody comes to rest: its tonic, as sung and in its octave."""
    sung = np.cumsum(melody.durations)
    return Profile(melody, melody.durations**1.5 * np.exp((sung / sung[-1] - 1) / _CADENCE)).peak


class _Shape:
    def __init__(self, melody: Melody) -> None:
        self.profile, self.final = Profile(melody), _final(melody)
        # More notes may be more ornament or more verses, so the frames grow, but more slowly.
        least, usual, most = _FRAMES_A_NOTE
        density = np.clip(usual * (_USUAL_NOTES / len(melody)) ** 0.5, least, most)
        notes = notes_in_frames(melody, round(density * len(melody)))
        self.frames = frames_of(melody, notes, float(melody.durations.mean()))
        emphasis = np.where(abs(melody.pitches[notes] - self.final) < 0.7, _FINAL_WEIGHT, 1)
        self.frames[1] *= emphasis / emphasis.mean()

    def distance(self, other: "_Shape") -> float:
        """The mean cost of following each in the other, in the key that suits best."""
        shifts = self.profile.shifts_to(other.profile, 3, least_fit=0.93)
        finals = other.final - self.final
        if all(abs(finals - shift) > _SAME_SHIFT for shift in shifts):
            shifts.append(finals)
        return min(
            _core.follow_cost(self.frames, other.frames, shift, _COSTS) / 2
            + _core.follow_cost(other.frames, self.frames, -shift, _COSTS) / 2
            for shift in shifts
        )


def melody_distances(melodies: Sequence[Melody]) -> Floats:
    """Each pair by itself."""
    shapes = [_Shape(melody) for melody in melodies]
    matrix = np.zeros((len(shapes), len(shapes)))

    def fill(row: int) -> None:
        matrix[row, :row] = [shapes[row].distance(other) for other in shapes[:row]]

    with ThreadPoolExecutor(cores()) as pool:
        list(pool.map(fill, range(len(shapes))))
    return matrix + matrix.T


def distances(results: Iterable[Input], *, context: bool = True) -> Floats:
    """A square, symmetric array in the order of `results`. Small means a similar melody.

    Each may be a result, or the path of a result, a note file or a recording. With `context`,
    melodies that share their nearest neighbours come nearer, which sorts styles better. Without
    it, a pair's distance does not depend on what else is in the collection.
    """
    if isinstance(results, str | bytes) or not isinstance(results, Iterable):
        raise OptionError(f"results must be a list of results or paths, not {results!r:.60}")
    melodies = [checked_melody(result_of(each), name_of(each), MOST_NOTES) for each in results]
    matrix = melody_distances(melodies)
    return in_context(matrix) if context else matrix
