"""How far apart whole melodies are, whatever their key and pace."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations, islice

import numpy as np

import jondo._core as _core
from jondo._base.errors import OptionError
from jondo._base.units import Floats
from jondo._study.frames import Costs, Frames, Indices, frames_of, notes_in_frames
from jondo._study.inputs import Input, checked_melody, name_of, result_of
from jondo._study.melody import Melody
from jondo._study.neighbours import in_context
from jondo._transcription.arguments import Progress, check_progress, cores

_COSTS = Costs(jump=9.0, edge=0.2)
MOST_NOTES = 10_000  # about an hour of cante
_USUAL_NOTES = 100  # in one verse
_FRAMES_A_NOTE = (1.2, 1.7, 2.4)  # the least, in a usual verse, and the most
_CADENCE = 0.12  # of the sung time: the last stretch, which says where the melody comes to rest
_FINAL_WEIGHT = 0.7
_PAIRS_AT_ONCE = 10_000  # about a quarter of a second of one core


def _final(melody: Melody) -> float:
    """The pitch on which the melody comes to rest: its tonic, as sung and in its octave."""
    sung = np.cumsum(melody.durations)
    weights = melody.durations**1.5 * np.exp((sung / sung[-1] - 1) / _CADENCE)
    return _core.PitchProfile(melody.rows, weights).peak


def verse_frames(melody: Melody, notes: Indices, final_weight: float) -> Frames:
    """Every melody dwells on its final, so those frames tell less, and count for `final_weight`."""
    frames = frames_of(melody, notes, float(melody.durations.mean()))
    emphasis = np.where(abs(melody.pitches[notes] - _final(melody)) < 0.7, final_weight, 1)
    frames[1] *= emphasis / emphasis.mean()
    return frames


def _frames(melody: Melody) -> Frames:
    # More notes may be more ornament or more verses, so the frames grow, but more slowly.
    least, usual, most = _FRAMES_A_NOTE
    density = min(max(usual * (_USUAL_NOTES / len(melody)) ** 0.5, least), most)
    return verse_frames(
        melody, notes_in_frames(melody, round(density * len(melody))), _FINAL_WEIGHT
    )


def all_pairs(frames: Sequence[Frames], costs: Costs, progress: Progress | None = None) -> Floats:
    """See plugin/study/distance.h."""
    count, progress = len(frames), check_progress(progress)
    shapes = _core.Shapes(frames, costs)
    matrix = np.zeros((count, count))
    pairs, done = combinations(range(count), 2), 0
    while some := list(islice(pairs, _PAIRS_AT_ONCE)):
        a, b = zip(*some, strict=True)
        matrix[a, b] = matrix[b, a] = shapes.distances(some, cores())
        done += len(some)
        progress(done / math.comb(count, 2))
    return matrix


def melody_distances(melodies: Sequence[Melody], progress: Progress | None = None) -> Floats:
    """Each pair by itself. `progress` is called with the share that is done."""
    return all_pairs([_frames(melody) for melody in melodies], _COSTS, progress)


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
