"""The labelled verses that lie nearest to one verse, and how far apart they are themselves.

The measure is that of `distances`, set for single verses. Their frames hardly grow in number with
their notes, since more notes are then more ornament, and a frame knows its place in the verse.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.units import Floats
from jondo._study.distance import all_pairs, verse_frames
from jondo._study.frames import Costs, Frames, Indices, notes_in_frames
from jondo._study.melody import Melody
from jondo._transcription.arguments import cores

_COSTS = Costs(cap=2.5, warp=0.55, jump=8.5, edge=0.34)
_FRAMES = 125  # for a verse of 100 notes
_GROWTH = 0.2  # the power of its notes by which they grow
_FRAMES_A_NOTE = (0.5, 2.4)  # the least and the most
_FINAL_WEIGHT = 0.45
# Times the weights of frames.py. Singers of one style differ most in lengths and rests.
_EMPHASIS = np.array([0.85, 0.53, 0.85, 0.64, 0.43, 0.43], np.float32)
_PLACE = (3.0, 0.085)  # the value at a verse's end, and the weight
# So few frames miss some short notes, and further looks miss others. Each has its own density of
# frames, and its own power of the durations: at 1.4, a note's room goes with its length.
_FURTHER_LOOKS = ((0.92, 1.4), (1.08, 1.4), (1.0, 1.0))
_LABELS = 24
_OF_A_LABEL = 5
_FEWEST = 100  # on the list, so that it shows whether like melodies have like labels


@dataclass(frozen=True, eq=False)
class Shortlist:
    examples: Indices  # nearest first
    distances: Floats  # from the verse to each
    between: Floats  # from each to each
    speaks: NDArray[np.bool_]  # whether it is one of the few that stand for its label


def _frames(melody: Melody, density: float = 1.0, power: float = 1.3) -> Frames:
    least, most = (len(melody) * each for each in _FRAMES_A_NOTE)
    count = round(density * min(max(_FRAMES * (len(melody) / 100) ** _GROWTH, least), most))
    notes = notes_in_frames(Melody(melody.rows ** [1, power, 1]), count)
    frames = verse_frames(melody, notes, _FINAL_WEIGHT)
    end, weight = _PLACE
    place = np.array([[end * (np.arange(count) + 0.5) / count], weight * frames[1, :1]], np.float32)
    frames[1] *= _EMPHASIS[:, None]
    return np.concatenate([frames, place], axis=1)


def _from_first(frames: Sequence[Frames]) -> Floats:
    pairs = [(0, other) for other in range(1, len(frames))]
    return _core.Shapes(frames, _COSTS).distances(pairs, cores()).astype(float)


class Shortlister:
    """Its work grows with the number of examples, and not with the square."""

    def __init__(self, melodies: Sequence[Melody], labels: Sequence[str]) -> None:
        self._melodies, self._labels = melodies, labels
        self._frames = [_frames(melody) for melody in melodies]

    def nearest_to(self, verse: Melody) -> Shortlist:
        """The nearest few examples of each of the nearest labels, and then the next nearest."""
        first_look = _from_first([_frames(verse), *self._frames])
        by_label: dict[str, list[int]] = {}
        ranked = np.argsort(first_look, kind="stable").tolist()
        for example in ranked:
            by_label.setdefault(self._labels[example], []).append(example)
        speakers = [it for own in list(by_label.values())[:_LABELS] for it in own[:_OF_A_LABEL]]
        chosen = list(dict.fromkeys(speakers + ranked))[: max(len(speakers), _FEWEST)]

        melodies = [verse, *(self._melodies[it] for it in chosen)]
        looks = [_from_first([_frames(it, *look) for it in melodies]) for look in _FURTHER_LOOKS]
        distances = np.mean([first_look[chosen], *looks], axis=0)
        order = np.argsort(distances, kind="stable")
        examples = np.array(chosen)[order]
        between = all_pairs([self._frames[it] for it in examples], _COSTS)
        return Shortlist(examples, distances[order], between, order < len(speakers))
