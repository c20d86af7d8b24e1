"""A comparison by verses and lines, with their words."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from jondo._document.form import number_at
from jondo._document.phrases import Phrase
from jondo._document.spans import Span
from jondo._study.differences import Found, PhraseComparison, Take, rounded, with_words
from jondo._study.inputs import Part
from jondo._study.melody import LONG_REST_S, Melody
from jondo._study.words import text_of, texts_in


@dataclass(frozen=True, kw_only=True)
class LineComparison(PhraseComparison):
    """A line of A, or notes of A that lie outside any: then `line` is None."""

    verse: int | None
    line: int | None
    text: str  # its words in A
    b_verse: int | None  # where most of it lies in B
    b_line: int | None
    b_text: str  # the words that B sings there


@dataclass(frozen=True)
class VerseComparison:
    """A verse of A."""

    verse: int
    text: str  # a person's name for it
    start: float
    end: float
    notes: int
    matched: float


@dataclass(frozen=True)
class LineOfB:
    """A line that only B sings, or such a part of one, with B's numbers and times."""

    verse: int | None
    line: int | None
    text: str
    start: float
    end: float


@dataclass(frozen=True)
class Line(Phrase):
    verse: int | None
    line: int | None
    text: str


def _loose_runs(part: Part) -> list[list[int]]:
    """The notes outside any line, parted by lines, verses and long rests."""
    notes, runs = part.result.notes, list[list[int]]()
    for index, note in enumerate(notes):
        if note.line is not None:
            continue
        before = notes[index - 1]
        follows = runs and runs[-1][-1] == index - 1 and before.verse == note.verse
        if not follows or note.onset - before._span[1] > LONG_REST_S:
            runs.append([])
        runs[-1].append(index)
    return runs


def lines_of(part: Part) -> list[Line]:
    """In order, with each note in one of them. A line with no notes is kept for its words."""
    result = part.result
    notes, spans, verses = result.notes, result.lines, result._layers["verses"]
    held, words = (
        defaultdict[int | None, list[int]](list),
        defaultdict[int | None, list[Span]](list),
    )
    for index, note in enumerate(notes):
        held[note.line].append(index)
    for word in texts_in(result._layers):
        words[number_at(spans, word.start, word.end)].append(word)
    lines = []
    for number, span in enumerate(spans, 1):
        verse, text = part.verse(number_at(verses, span.start, span.end)), text_of(words[number])
        if held[number] or text:
            lines.append(Line(span.start, span.end, held[number], verse, part.line(number), text))
    for run in _loose_runs(part):
        start, end = notes[run[0]].onset, max(notes[index]._span[1] for index in run)
        text = text_of([it for it in words[None] if it.start < end and it.end > start])
        lines.append(Line(start, end, run, part.verse(notes[run[0]].verse), None, text))
    return sorted(lines, key=lambda line: line.start)


def _shared_out(words: Sequence[Span], melody: Melody, groups: list[list[int]]) -> list[str]:
    """Each word goes to the group of notes that sings the most of it.

    A group that gets none, since it lies inside a long melisma, has the word that it lies in.
    """
    owners = np.full(len(melody), len(groups))  # the notes of no group keep their words too
    for index, notes in enumerate(groups):
        owners[notes] = index
    own, touched = ([list[Span]() for _ in range(len(groups) + 1)] for _ in range(2))
    for word in words:
        shared = np.minimum(melody.ends, word.end) - np.maximum(melody.onsets, word.start)
        seconds = np.bincount(owners, shared.clip(0))
        own[seconds.argmax() if seconds.any() else owners[shared.argmax()]].append(word)
        for index in np.flatnonzero(seconds).tolist():
            touched[index].append(word)
    return [text_of(words or others) for words, others in zip(own, touched, strict=True)][:-1]


def compared_lines(
    found: Found, takes: tuple[Take, Take], lines: list[Line], b_lines: list[Line], b: Part
) -> tuple[list[LineComparison], list[LineOfB]]:
    """`found` is the core's comparison by these lines."""
    theirs, rows, alone = takes[1].melody, found["lines"], found["lines_only_in_b"]
    line_of = {note: line for line in b_lines for note in line.notes}
    # The words of a line that has no notes are sung nowhere.
    silent = [Span(it.start, it.end) for it in b_lines if not it.notes]
    words = [it for it in texts_in(b.result._layers) if not number_at(silent, it.start, it.end)]
    groups = [*(it["b_notes"] for it in rows), *(it["notes"] for it in alone)]
    texts = _shared_out(words, theirs, groups)
    compared = []
    for line, row, text in zip(lines, rows, texts, strict=False):
        seconds = defaultdict[tuple[int | None, int | None], float](float)
        for note in row["b_notes"]:
            seconds[line_of[note].verse, line_of[note].line] += theirs.durations[note]
        b_verse, b_line = max(seconds, key=seconds.__getitem__, default=(None, None))
        compared.append(
            LineComparison(
                **vars(with_words(row, line, *takes)),
                verse=line.verse,
                line=line.line,
                text=line.text,
                b_verse=b_verse,
                b_line=b_line,
                b_text=text,
            )
        )
    only_in_b = []
    for part, text in zip(alone, texts[len(rows) :], strict=True):
        line = b_lines[part["passage"]]
        sung = line.text if part["notes"] == line.notes else text
        only_in_b.append(LineOfB(line.verse, line.line, sung, part["start"], part["end"]))
    return compared, only_in_b


def compared_verses(lines: Sequence[LineComparison], a: Part) -> list[VerseComparison]:
    spans = {a.verse(number): it for number, it in enumerate(a.result._layers["verses"], 1)}
    inside = sorted((line for line in lines if line.verse), key=lambda line: line.verse or 0)
    verses = []
    for number, group in groupby(inside, lambda line: line.verse or 0):
        own, span = list(group), spans[number]
        notes = sum(line.notes for line in own)
        matched = rounded(sum(round(line.matched * line.notes) for line in own) / max(notes, 1))
        times = rounded(span.start), rounded(span.end)
        verses.append(VerseComparison(number, span.text, *times, notes, matched))
    return verses
