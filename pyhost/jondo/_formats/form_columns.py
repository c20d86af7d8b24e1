"""The form as the table has it: a verse's and a line's number, and a syllable, for each note."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from jondo._document.form_merge import under
from jondo._document.notes import SAME_TIME_S
from jondo._document.result import Note, Result
from jondo._document.spans import Interval, Span
from jondo._formats.common import printable
from jondo._formats.form_labels import NUMBERED


@dataclass(frozen=True)
class FormColumns:
    times: list[Interval]  # of each row, in order
    numbers: dict[str, list[float]]  # by layer, for the columns that are there; NaN for a blank
    syllables: list[str] | None

    def _known_rows(self, result: Result) -> Iterator[tuple[int, Note]]:
        """Those that start where one of the result's notes does."""
        onsets = result.onsets.tolist()
        for row, (start, _) in enumerate(self.times):
            at = bisect_left(onsets, start - SAME_TIME_S)
            if at < len(onsets) and onsets[at] <= start + SAME_TIME_S:
                yield row, result.notes[at]

    def _runs(self, layer: str) -> list[Interval]:
        """A new row with an empty cell does not part those around it."""
        rows = zip(self.numbers[layer], self.times, strict=True)
        filled = (it for it in rows if not math.isnan(it[0]))
        runs = ([times for _, times in run] for _, run in groupby(filled, lambda it: it[0]))
        return [(run[0][0], run[-1][1]) for run in runs]

    def _is_changed(self, layer: str, result: Result) -> bool:
        numbers = [None if math.isnan(it) else it for it in self.numbers[layer]]
        rows = self._known_rows(result)
        return any(numbers[row] != getattr(note, NUMBERED[layer]) for row, note in rows)

    def layers(self, result: Result) -> dict[str, list[Span]]:
        """Those in which a note has another number than in the result."""
        return {
            layer: list(_spans(self._runs(layer), result, layer))
            for layer in self.numbers
            if self._runs(layer) and self._is_changed(layer, result)
        }

    def other_syllables(self, result: Result) -> list[float]:
        """The onsets of the rows whose syllable is not the result's."""
        if self.syllables is None:
            return []
        own = {row: printable(note.syllable) for row, note in self._known_rows(result)}
        known = {"", *own.values(), *(note.syllable for note in result.notes)}
        return [
            self.times[row][0]
            for row, text in enumerate(self.syllables)
            if (text != own[row] if row in own else text not in known)
        ]

    def words(self) -> dict[str, list[Span]]:
        """The table does not say where a word ends, so each syllable stands for one."""
        rows = zip(self.times, self.syllables or (), strict=False)
        spans = [Span(*times, text) for times, text in rows if text]
        return {"words": spans, "syllables": spans} if spans else {}


def _spans(runs: Sequence[Interval], result: Result, layer: str) -> Iterator[Span]:
    """A run that starts or ends with the same note as a span keeps that span's edge."""
    firsts: dict[int, Span] = {}
    lasts: dict[int, Span] = {}
    for number, run in groupby(result.notes, lambda note: getattr(note, NUMBERED[layer])):
        if number:
            notes, span = list(run), result._layers[layer][number - 1]
            firsts[round(100 * notes[0].onset)] = lasts[round(100 * notes[-1]._span[1])] = span
    passed_on = {firsts.get(round(100 * start)) for start, _ in runs}
    for start, end in runs:
        first, last = firsts.get(round(100 * start)), lasts.get(round(100 * end))
        # One that starts on another note keeps its text, unless it was split from the rest.
        there = under(result._layers[layer], Span(start, end))
        source = first or (None if there in passed_on else there)
        passed_on.add(source)
        text = source.text if source else ""
        yield Span(first.start if first else start, last.end if last else end, text)
