"""jondo.search"""

import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from jondo._audio import warn_caller
from jondo._base.errors import OptionError
from jondo._document.form import Layers, number_at
from jondo._document.result import Result
from jondo._document.spans import Span
from jondo._formats.without_sound import from_rows
from jondo._study.differences import rounded
from jondo._study.folder import Entry, check_is_folder
from jondo._study.index import with_index
from jondo._study.inputs import (
    Input,
    Time,
    check_choice,
    checked_melody,
    chosen_part,
    file_of,
    name_of,
)
from jondo._study.melody import Melody
from jondo._study.phrase import Match, Phrase
from jondo._study.store import Store
from jondo._study.words import text_of, texts_in
from jondo._transcription.arguments import Progress, check_count, check_progress

FEWEST_NOTES, MOST_NOTES = 4, 1000
SHORTEST_S, LONGEST_S = 1.0, 300.0  # of singing
_NARROWEST = 0.6  # semitones from the lowest note to the highest
MOST_HITS = 1000
_BRUSHED = 0.25  # of the shorter: a hit that shares less with a line or a word does not lie in it

Found = list[tuple[Entry, Match, Layers]]


@dataclass(frozen=True)
class Hit:
    """A place where the phrase is sung."""

    name: str  # the file's path from the folder, without its suffix
    start: float  # s
    end: float
    distance: float  # 0 for the same notes in the same rhythm
    transposition: float  # semitones from the query to the hit
    pace: float  # how many times as long its singing lasts
    path: Path
    # Numbers in that recording, from 1; None outside any. It lies in `line` to `last_line`.
    verse: int | None = None
    line: int | None = None
    last_line: int | None = None
    words: str = ""


def _lies_in(hit: Hit, span: Span) -> bool:
    shared = min(span.end, hit.end) - max(span.start, hit.start)
    return shared > _BRUSHED * min(span.end - span.start, hit.end - hit.start)


def _placed(hit: Hit, form: Layers) -> Hit:
    """With its verse, its lines and its words."""
    lines = [number for number, line in enumerate(form["lines"], 1) if _lies_in(hit, line)]
    first = form["lines"][lines[0] - 1] if lines else hit
    return replace(
        hit,
        verse=number_at(form["verses"], first.start, first.end),
        line=min(lines, default=None),
        last_line=max(lines, default=None),
        words=text_of([word for word in texts_in(form) if _lies_in(hit, word)]),
    )


class Hits(list[Hit]):
    """A list of hits, best first."""

    def __init__(
        self,
        query: Result,
        folder: Path,
        found: Iterable[tuple[Entry, Match, Layers]] = (),
        _file: Path | None = None,
    ) -> None:
        self._file = _file  # what the query was read from
        self._query, self._folder, self._found = query, folder, {}
        for entry, match, form in found:
            start, end = (round(time, 3) for time in match.span)
            measures = round(match.distance, 4), rounded(match.shift, 2)
            pace = round(match.pace(Melody.of(query)), 2)
            hit = _placed(Hit(entry.name, start, end, *measures, pace, folder / entry.file), form)
            self._found[hit] = entry, match, form
        super().__init__(self._found)

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write a page on which to see and hear each hit beside the query."""
        from jondo._study.pages import save_hits

        found = [(asdict(hit), *self._found[hit]) for hit in self]
        return save_hits(self._query, self._file, self._folder, found, Path(path))


def _phrase(query: Result, name: str) -> Phrase:
    count, sung_s = len(query.notes), sum(note.duration for note in query.notes)
    if count < FEWEST_NOTES or sung_s < SHORTEST_S:
        raise OptionError(
            f"{name}: is too short to search for: it has {count} note{'s' * (count != 1)} and "
            f"{sung_s:.1f} s sung, and a query needs {FEWEST_NOTES} notes and {SHORTEST_S:g} s"
        )
    if sung_s > LONGEST_S:
        raise OptionError(
            f"{name}: has {sung_s:.0f} s of singing, and the limit is {LONGEST_S:g} s: take a part"
        )
    melody = checked_melody(query, name, MOST_NOTES)
    if np.ptp(melody.pitches) < _NARROWEST:
        raise OptionError(f"{name}: stays on one pitch, which is too little to search for")
    return Phrase(melody)


def _find(phrase: Phrase, top: int, store: Store, searched: dict[int, Entry]) -> Found:
    matches = phrase.find(store.outlines(searched), store.melody, top)
    forms = {number: store.form(number) for number in {it.number for it in matches}}
    return [(searched[it.number], it, forms[it.number]) for it in matches]


def search(
    query: Input | ArrayLike,
    folder: str | os.PathLike[str],
    *,
    start: Time = None,
    end: Time = None,
    verse: int | None = None,
    top: int = 10,
    progress: Progress | None = None,
) -> Hits:
    """The `top` places in a folder that are most like a phrase, in any key and at another pace.

    `query` is a result, rows of `(onset, duration, midi)`, or the path of a result, a note file
    or a recording; `start` and `end`, or `verse`, take a part of it. `folder` holds results, note
    files or recordings. It is indexed on first use, and `progress` is called with the share of that
    done. A recording has the words of NAME.lyrics.txt beside it.
    """
    top, progress = check_count("top", top) or 10, check_progress(progress)
    if top > MOST_HITS:
        raise OptionError(f"top must be at most {MOST_HITS}, not {top}")
    if not isinstance(folder, str | os.PathLike):
        raise OptionError(f"folder must be a path, not {folder!r:.60}")
    root = Path(folder)
    check_is_folder(root)
    given = query if isinstance(query, Result | str | os.PathLike) else from_rows(query, "query")
    result = chosen_part(given, check_choice(start, end, verse)).result
    phrase = _phrase(result, name_of(given))
    found, warnings = with_index(root, progress, partial(_find, phrase, top))
    for warning in warnings:
        warn_caller(warning)
    progress(1.0)
    return Hits(result, root, found, file_of(given))
