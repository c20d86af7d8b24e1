"""Many takes of one melody side by side: on the typical melody's tonic, time and lines."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import jondo._core as _core
from jondo._base.errors import OptionError
from jondo._base.extras import require
from jondo._base.units import Floats, cents_from_label, to_hz
from jondo._document.result import Result
from jondo._document.spans import Span
from jondo._formats.without_sound import from_rows
from jondo._render.titles import check_title
from jondo._study.alignment import SAME_NOTE
from jondo._study.corpus.aligned_take import AlignedTake
from jondo._study.corpus.columns import Table, as_columns, described
from jondo._study.corpus.recordings import Take
from jondo._study.corpus.typical import Laid, commonest, laid_on, typical_of, whole_ones
from jondo._study.corpus.verses import Verse, short_titles
from jondo._study.differences import rounded
from jondo._study.melody import Melody

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MIXED = 1.35  # a distance: five in six pairs of soleás of two styles lie further apart
_TITLE = "Typical melody"
_SPREAD = (100 / 6, 500 / 6)  # percentiles: the middle two thirds
_STEP_S = 0.02  # at which the takes are read for the spread
_LINE_SPREAD_S = 0.5  # how far apart two takes may put the start of one line
_LINE_VOTES = 0.3  # of the takes
_SHORTEST_LINE_S = 2.0


@dataclass(frozen=True, eq=False)
class AlignedTakes:
    """The melody that some verses have in common, and how each of them sings it."""

    typical: Result  # a note's `confidence` is the share of the takes that sing it
    distance: float  # the median between two takes, as `distances` has it without context
    takes: list[AlignedTake] = field(repr=False)
    _tonic: float = field(repr=False)  # MIDI
    _melody: Melody = field(repr=False)

    def _cents(self, pitch: float) -> float:
        return rounded(100 * (pitch - self._tonic), 1)

    @cached_property
    def _spread(self) -> Floats:
        """For each typical note, the lowest and the highest that most takes sing during it."""
        melody = self._melody
        counts = np.clip(melody.durations / _STEP_S, 1, 50).astype(int)
        notes = np.repeat(np.arange(len(melody)), counts)
        shares = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])
        times = melody.onsets[notes] + shares * melody.durations[notes]
        sung = np.full((len(self.takes), len(times)), np.nan)
        for row, take in zip(sung, self.takes, strict=True):
            shown = ~np.isnan(take._places[:, 0])
            starts, ends = take._places[shown].T
            at = (np.searchsorted(starts, times, "right") - 1).clip(0)
            row[:] = np.where(
                (times >= starts[at]) & (times < ends[at]), take._pitches[shown][at], np.nan
            )
        pieces = zip(np.split(sung, np.cumsum(counts)[:-1], axis=1), melody.pitches, strict=True)
        return np.array(
            [np.percentile(np.r_[it[~np.isnan(it)], own], _SPREAD) for it, own in pieces]
        )

    def spread(self) -> Table:
        """A row for each typical note, with the share of takes that sing it, and their range."""
        return as_columns(
            {
                "typical_note": index + 1,
                "line": note.line,
                "onset": rounded(note.onset),
                "duration": rounded(note.duration),
                "cents_from_tonic": self._cents(self._melody.pitches[index]),
                "low_cents": self._cents(self._spread[index, 0]),
                "high_cents": self._cents(self._spread[index, 1]),
                "share": note.confidence,
            }
            for index, note in enumerate(self.typical.notes)
        )

    def _rows(self, take: AlignedTake) -> Iterator[dict[str, Any]]:
        melody, pitches = take._take.melody, take._pitches
        for step in take._steps:
            own, usual = step.note, step.typical
            place = self._melody.onsets[step.near] if own is None else take._places[own, 0]
            yield described(
                take._take,
                {
                    "line": take._line(step),
                    "typical_note": None if usual is None else usual + 1,
                    "typical_time": None if np.isnan(place) else rounded(place),
                    "typical_cents": None
                    if usual is None
                    else self._cents(self._melody.pitches[usual]),
                    "kind": step.kind,
                    "onset": None if own is None else rounded(melody.onsets[own]),
                    "duration": None if own is None else rounded(melody.durations[own]),
                    "cents_from_tonic": None if own is None else self._cents(pitches[own]),
                },
            )

    def table(self) -> Table:
        """A row for each note of each take, and for each typical note that a take lacks."""
        return as_columns(row for take in self.takes for row in self._rows(take))

    def _chosen(self, most: int) -> list[AlignedTake]:
        """From the most typical take to the least, in equal steps."""
        ranked = sorted(self.takes, key=lambda take: -take.matched)
        steps = np.linspace(0, len(ranked) - 1, min(len(ranked), most))
        return [ranked[index] for index in steps.round().astype(int)]

    def _range(self) -> tuple[float, float]:
        """What a picture spans, in semitones from the tonic."""
        pitches = self._melody.pitches - self._tonic
        return float(pitches.min() - 2.5), float(pitches.max() + 2.5)

    @cached_property
    def _label(self) -> Callable[[Verse], str]:
        return short_titles([it._take for it in self.takes])

    def plot(self, *, title: str | None = None) -> "Figure":
        """Draw the typical melody and its spread over a row for each take, in a pyplot figure."""
        require("matplotlib", "matplotlib", "plotting")
        from jondo._render.figure import in_pyplot
        from jondo._study.corpus import figures

        return figures.aligned(in_pyplot, self, check_title(title) or "")

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        title: str = _TITLE,
        transpose: str | int | None = None,
    ) -> Path:
        """Write a MusicXML score: the typical melody, and under it a staff for each take.

        `transpose` writes it on another tonic, such as "E", or so many semitones higher.
        """
        from jondo._study.corpus.score import save_score

        if Path(path).suffix.lower() != ".musicxml":
            raise OptionError(f"{path}: the name of a score must end in .musicxml")
        return save_score(self, Path(path), check_title(title) or "", transpose)


def _line_starts(melody: Melody, takes: Sequence[Take], laid: Sequence[Laid]) -> list[int]:
    """The notes at which most takes start a line."""
    votes = np.zeros(len(melody))
    for take, it in zip(takes, laid, strict=True):
        own = np.flatnonzero(it.partners >= 0)
        lines = np.array([note.line or 0 for note in take.recording.result.notes[take.notes]])
        lines = np.maximum.accumulate(lines)[it.partners[own]]
        for before, after in zip(
            own[:-1][np.diff(lines) > 0], own[1:][np.diff(lines) > 0], strict=True
        ):
            # Of the notes that the take lacks there, the one after the longest rest.
            votes[after - melody.rests[before:after][::-1].argmax()] += 1
    sung = np.cumsum(melody.durations) - melody.durations
    starts = [0]
    while True:
        nearest = abs(sung[:, None] - [*sung[starts], melody.durations.sum()]).min(axis=1)
        votes[nearest < _SHORTEST_LINE_S] = 0
        voted = np.flatnonzero(votes)
        around = (abs(sung[voted, None] - sung[voted]) < _LINE_SPREAD_S) @ votes[voted]
        if not len(voted) or around.max() <= _LINE_VOTES * len(takes):
            return sorted(starts)
        starts.append(int(voted[(around + votes[voted] / 2).argmax()]))


def _key(
    melody: Melody, takes: Sequence[Take], laid: Sequence[Laid]
) -> tuple[float, str | None] | None:
    """The tonic and the mode on which most takes agree."""
    keys = [
        (_core.tonic_octave(melody.rows, take.tonic - it.shift), take.mode)
        for take, it in zip(takes, laid, strict=True)
        if take.tonic is not None
    ]
    if not keys:
        return None
    tonic = commonest(np.array([pitch for pitch, _ in keys]))
    modes = Counter(mode for pitch, mode in keys if abs(pitch - tonic) < 1 and mode)
    return tonic, next((mode for mode, _ in modes.most_common(1)), None)


def _as_result(melody: Melody, tonic: float) -> Result:
    """Its labels are counted from the tonic as sung."""
    tuning_hz = round(float(to_hz(69 + tonic - round(tonic))), 2)
    labels = np.clip(np.rint(melody.pitches - tonic + round(tonic)), 0, 127)
    plain = from_rows(np.column_stack([melody.rows[:, :2], labels]), _TITLE)
    notes = [
        replace(note, hz=hz, cents=cents_from_label(hz, note.midi, tuning_hz))
        for note, hz in zip(plain.notes, to_hz(melody.pitches).tolist(), strict=True)
    ]
    return replace(plain, notes=notes, tuning_hz=tuning_hz)


def aligned_takes(takes: Sequence[Take]) -> AlignedTakes:
    melodies = [take.melody for take in takes]
    draft, distance = typical_of(melodies)
    laid = laid_on(draft, melodies)
    # It is put in the key of the middle take.
    whole = whole_ones(melodies)
    shift = sorted(laid[index].shift for index in whole)[(len(whole) - 1) // 2]
    melody = Melody(draft.rows + np.array([0, 0, shift]))
    laid = [replace(it, shift=it.shift - shift) for it in laid]
    voters = [takes[index] for index in whole], [laid[index] for index in whole]
    key = _key(melody, *voters)
    tonic = key[0] if key else float(melody.pitches[-1])
    is_same = np.array([abs(it.pitches - melody.pitches) < SAME_NOTE for it in laid])
    plain, starts = _as_result(melody, tonic), _line_starts(melody, *voters)
    ends = melody.ends[np.r_[starts[1:], len(melody)].astype(int) - 1].tolist()
    typical = replace(
        plain,
        notes=[
            replace(note, confidence=rounded(share))
            for note, share in zip(plain.notes, is_same.mean(axis=0), strict=True)
        ],
        tonic=round(tonic) % 12 if key else None,
        mode=key[1] if key else None,
        _layers={
            "verses": [Span(0.0, ends[-1])],
            "lines": list(map(Span, melody.onsets[starts].tolist(), ends)),
        },
    )
    rows = [
        AlignedTake(
            name=take.name,
            verse=take.number,
            transposition=rounded(it.shift, 2),
            pace=max(rounded(it.pace, 2), 0.01),
            matched=rounded(2 * same.sum() / (len(same) + len(take.melody))),
            _take=take,
            _laid=it,
            _typical=typical,
            _melody=melody,
        )
        for take, it, same in zip(takes, laid, is_same, strict=True)
    ]
    return AlignedTakes(typical, rounded(distance, 2), rows, tonic, melody)
