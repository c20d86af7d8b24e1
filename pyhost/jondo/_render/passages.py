"""What the score holds: a passage for each sung line, and for each stretch outside the lines."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise, zip_longest

import jondo._core as _core
from jondo._document.form import NoteText, note_texts, number_at
from jondo._document.phrases import phrases_of
from jondo._document.result import Note, Result
from jondo._document.spans import Span
from jondo._formats.common import printable
from jondo._render.notation import HELD_S, SLACK_S, Sung

# Words that were not found heap up on one note. Past these, they would run off the page.
MOST_TIED_WORDS = 3
MOST_LETTERS = 30
MOST_STRAY_NOTES = 6  # outside any line; so few get no system, if a line shares their breath


@dataclass(frozen=True)
class Passage:
    """Starts a system."""

    start: float
    sung: list[Sung]
    verse: int | None  # as the notes have it
    near_verse: int  # from 0: the one whose key it takes
    text: str  # the line's, where no word of it has a time


def _fitted(text: NoteText) -> NoteText:
    words = printable(text.text).split()
    if len(words) > MOST_TIED_WORDS:  # a space that does not break takes no tie
        words = ["\xa0".join([*words[:2], "…", words[-1]] if len(words) > 5 else words)]
    cut = (it if len(it) <= MOST_LETTERS else it[:MOST_LETTERS] + "…" for it in words)
    return replace(text, text=" ".join(cut))


def _in_order(result: Result) -> Iterator[tuple[float, Sung]]:
    """Each note after the time that a system would show for it."""
    texts, phrases = note_texts(result._layers, result.notes), phrases_of(result)
    order = [(phrase, index) for phrase in phrases for index in phrase.notes]
    for (phrase, index), following in zip_longest(order, order[1:]):
        note, text = result.notes[index], texts[index]
        gap = result.notes[following[1]].onset - note._span[1] if following else 0
        rests = following is not None and following[0] is not phrase
        # Inside a phrase, notes are a breath apart only where the curve sounds between them.
        breath = not rests and gap >= _core.BREATH_S - SLACK_S
        sung = Sung(note, text and _fitted(text), breath=breath, rest_s=gap if rests else None)
        yield phrase.start if index == phrase.notes[0] else note.onset, sung


def _with_strays_in_lines(sung: Sequence[Sung]) -> list[Sung]:
    """A few notes that are in no line go with the line before them, or else with the next."""
    placed, first = list(sung), 0
    breaths = accumulate((it.rest_s is not None for it in sung), initial=0)
    places = [(breath, it.note.line) for it, breath in zip(sung, breaths, strict=False)]
    for (breath, line), run in groupby(places):
        stop = first + len(list(run))
        beside = [at for at in (first - 1, stop) if 0 <= at < len(sung) and places[at][0] == breath]
        if line is None and beside and stop - first <= MOST_STRAY_NOTES:
            host = sung[beside[0]].note
            placed[first:stop] = [
                replace(it, note=replace(it.note, verse=host.verse, line=host.line))
                for it in sung[first:stop]
            ]
        first = stop
    return placed


def _with_melismas(sung: list[Sung], words: Sequence[Span]) -> list[Sung]:
    """A word's last syllable is held while the word lasts: an "ay" after it is no part of it."""
    marked = list(sung)
    for first, stop in pairwise([*(at for at, it in enumerate(sung) if it.text), len(sung)]):
        text, last = sung[first].text, first
        while last + 1 < stop and number_at(words, *_first_half(sung[last + 1].note)):
            last += 1
        if text and text.ends_word and last > first:
            marked[first] = replace(sung[first], extend="start")
            marked[last] = replace(sung[last], extend="stop")
    return marked


def _first_half(note: Note) -> tuple[float, float]:
    """Without its edges, which the words beside it may touch."""
    return note.onset + note.duration / 4, note.onset + note.duration / 2


def _nearest(verses: Sequence[Span], note: Note) -> int:
    after = bisect_left(verses, note.onset, key=lambda it: it.start)
    if not 0 < after < len(verses):
        return max(after - 1, 0)
    return after - (note.onset - verses[after - 1].end < verses[after].start - note.onset)


def _runs_on(before: Sung, after: Sung) -> bool:
    if (before.note.verse, before.note.line) != (after.note.verse, after.note.line):
        return False
    return after.note.line is not None or (before.rest_s or 0) <= HELD_S


def passages(result: Result) -> list[Passage]:
    runs: list[tuple[float, list[Sung]]] = []
    timed = list(_in_order(result))
    for (start, _), sung in zip(timed, _with_strays_in_lines([it for _, it in timed]), strict=True):
        if not runs or not _runs_on(runs[-1][1][-1], sung):
            runs.append((start, []))
        runs[-1][1].append(sung)
    verses, lines, words = result._layers["verses"], result.lines, result.words
    found = []
    for start, run in runs:
        note = run[0].note
        line = lines[note.line - 1] if note.line else None
        text = line.text if line and not number_at(words, line.start, line.end) else ""
        near = note.verse - 1 if note.verse else _nearest(verses, note)
        found.append(Passage(start, _with_melismas(run, words), note.verse, near, printable(text)))
    return found
