"""Verses, lines, words and syllables: layers that lie in time, and what they say of each note."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._document.spans import Span

FORM_LAYERS = ("verses", "lines", "words", "syllables")
DELETED_LAYER = "deleted"  # where a person took a verse or a line away; the text is its layer
VERSE_KEYS = ("tonic", "mode", "tuning_hz")  # what a verse's notes say of it

Layers = Mapping[str, list[Span]]

_SAME_S = 0.002  # other programs round their times
# A note starts with its vowel, so a syllable's consonant comes a little before it.
_CONSONANT_S = 0.05
_EARLIEST_NOTE_S = 0.15  # before its syllable


class Sung(Protocol):
    """What is needed of a note."""

    @property
    def onset(self) -> float: ...
    @property
    def duration(self) -> float: ...
    @property
    def midi(self) -> int: ...
    @property
    def hz(self) -> float: ...
    @property
    def loudness_db(self) -> float: ...


class Found(list[Span]):
    """A layer that a result lacked, and was given. So it is no edit of the one that a file had."""


@dataclass(frozen=True)
class Verse(Span):
    """Its `text` is a person's name for it. The tonic and the mode are None where unsure."""

    tonic: int | None = None
    mode: str | None = None
    tuning_hz: float = 440.0


@dataclass(frozen=True)
class NoteText:
    """The syllables that start on one note. A space in `text` stands between two words."""

    text: str
    starts_word: bool
    ends_word: bool


def core_rows(notes: Sequence[Sung]) -> list[tuple[float, ...]]:
    return [(n.onset, n.duration, n.midi, n.hz, n.loudness_db) for n in notes]


def timed(spans: Sequence[Span]) -> list[tuple[float, float, str]]:
    return [(span.start, span.end, "") for span in spans]


def in_a_row(spans: Sequence[Span]) -> list[Span]:
    """In order, and each ended by the next, as the layers of the form must be."""
    ordered = sorted(spans, key=lambda span: span.start)
    ends = [span.start for span in ordered[1:]] + [np.inf] * bool(spans)
    return [
        replace(it, end=at) if it.end > at else it for it, at in zip(ordered, ends, strict=True)
    ]


def holds_work(layers: Layers) -> bool:
    """Whether a person has set a verse, a line, a word or a syllable, or named or deleted one."""
    is_named = any(verse.text for verse in layers.get("verses", ()))
    return bool(is_named or layers.get(DELETED_LAYER)) or any(
        span.edited for name in FORM_LAYERS for span in layers.get(name, ())
    )


def completed(
    layers: Layers, notes: Sequence[Sung], pitch_hz: NDArray[np.float32]
) -> dict[str, list[Span]]:
    """With verses and lines found where there are none, and with syllables that spell the words."""
    whole = dict(layers)
    emptied = {span.text for span in layers.get(DELETED_LAYER, ())} & whole.keys()
    if not whole.get("verses") and "verses" not in emptied:
        rows = _core.find_verses(core_rows(notes), pitch_hz)
        whole["verses"] = Found(Span(*row) for row in rows)
    if not whole.get("lines") and "lines" not in emptied:
        rows = _core.find_lines(core_rows(notes), pitch_hz, timed(whole["verses"]))
        whole["lines"] = Found(Span(*row) for row in rows)
    if whole.get("words"):
        whole["syllables"] = list(_syllables(whole, sorted(note.onset for note in notes)))
    elif "words" in whole:
        whole.pop("syllables", None)
        del whole["words"]
    return whole


def number_at(spans: Sequence[Span], start: float, end: float) -> int | None:
    """Of the span, from 1, that shares the most time with the stretch; None if none shares any."""
    first = bisect_right(spans, start, key=lambda span: span.end)
    last = bisect_left(spans, max(end, start + 1e-9), key=lambda span: span.start)
    if last - first <= 1:
        return last if last > first else None
    return 1 + max(
        range(first, last), key=lambda it: min(spans[it].end, end) - max(spans[it].start, start)
    )


def _letters(spans: Sequence[Span]) -> str:
    return "".join(filter(str.isalpha, "".join(span.text for span in spans)))


def starting_in(spans: Sequence[Span], start: float, end: float) -> Sequence[Span]:
    first, last = (bisect_left(spans, at - _SAME_S, key=lambda it: it.start) for at in (start, end))
    return spans[first:last]


def _spelling(words: Sequence[Span], stored: Sequence[Span]) -> Sequence[Span]:
    """The stored syllables of these words, if they still start with them and spell them."""
    own = starting_in(stored, words[0].start, words[-1].end)
    if not own or own[0].start > words[0].start + _SAME_S or _letters(own) != _letters(words):
        return []
    return [*own[:-1], replace(own[-1], end=words[-1].end)]


def _syllables(layers: Layers, onsets: Sequence[float]) -> Iterator[Span]:
    """Words that a person moved or typed get theirs from the notes. The others keep their own."""
    stored, lines = layers.get("syllables", []), layers["lines"]

    def spread(words: list[Span]) -> list[Span]:
        if not words:
            return []
        near = onsets[bisect_left(onsets, words[0].start) : bisect_left(onsets, words[-1].end)]
        rows = [(it.start, it.end, it.text.encode(errors="replace").decode()) for it in words]
        return [Span(*row) for row in _core.spread_syllables(rows, near)]

    for _, line in groupby(layers["words"], lambda word: number_at(lines, word.start, word.end)):
        words, loose = list(line), list[Span]()
        while words:
            # A synalepha ties words together.
            count = 1
            while count < len(words) and _is_tied(words[count - 1], words[count], stored):
                count += 1
            tied, words = words[:count], words[count:]
            if own := _spelling(tied, stored):
                yield from (*spread(loose), *own)
                loose = []
            else:
                loose += tied
        yield from spread(loose)


def _is_tied(first: Span, second: Span, syllables: Sequence[Span]) -> bool:
    last = bisect_left(syllables, second.start - _SAME_S, key=lambda it: it.start) - 1
    if last < 0 or second.start - first.end >= _core.BREATH_S:
        return False
    return " " in syllables[last].text and syllables[last].end > second.start + _SAME_S


def _note_of(syllable: Span, notes: Sequence[Sung], own: range, last_taken: int) -> int:
    """Of its line's `own` notes, the one that starts with it, or else that sounds nearest."""
    first = bisect_left(notes, syllable.start - _EARLIEST_NOTE_S, key=lambda it: it.onset)
    end = bisect_left(notes, syllable.end - _SAME_S, key=lambda it: it.onset)
    for index in range(max(first, last_taken + 1, own.start), min(end, own.stop)):
        if notes[index].onset + notes[index].duration > syllable.start + _CONSONANT_S:
            return index
    middle = (syllable.start + syllable.end) / 2

    def apart(index: int) -> float:
        return max(notes[index].onset - middle, middle - notes[index].onset - notes[index].duration)

    around = (min(max(index, own.start), own.stop - 1) for index in (end - 1, end))
    return max(last_taken, min(around, key=apart))


def note_texts(layers: Layers, notes: Sequence[Sung]) -> list[NoteText | None]:
    """For each note; None inside a melisma, and where there are no words."""
    texts: list[NoteText | None] = [None] * len(notes)
    syllables = layers.get("syllables", [])
    if not syllables or not notes:
        return texts
    order = sorted(range(len(notes)), key=lambda index: notes[index].onset)
    in_order = [notes[index] for index in order]
    words = layers.get("words", [])
    starts = [bool(starting_in(words, it.start, it.start + 2 * _SAME_S)) for it in syllables]
    lines = layers.get("lines", [])
    of_line: dict[int | None, range] = {}
    for index, note in enumerate(in_order):
        if line := number_at(lines, note.onset, note.onset + note.duration):
            of_line[line] = range(of_line[line].start if line in of_line else index, index + 1)
    at = -1
    for syllable, starts_word, ends_word in zip(
        syllables, starts, [*starts[1:], True], strict=True
    ):
        own = of_line.get(number_at(lines, syllable.start, syllable.end), range(len(notes)))
        at = _note_of(syllable, in_order, own, at)
        if before := texts[order[at]]:
            text = before.text + " " * starts_word + syllable.text
            texts[order[at]] = NoteText(text, before.starts_word, ends_word)
        else:
            texts[order[at]] = NoteText(syllable.text, starts_word, ends_word)
    return texts
