"""The unit of every study: one verse of one recording, with what is known of it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import TypeVar

import numpy as np

import jondo._core as _core
from jondo._base.errors import OptionError
from jondo._document.form import number_at
from jondo._document.spans import Span
from jondo._formats.spreadsheet import tidy
from jondo._study.corpus.metadata import Metadata, Value, Values, listed
from jondo._study.melody import Melody

MOST_NOTES = _core.MAX_COMPARED_NOTES  # in a verse: about half an hour of cante
RECORDING, VERSE, VERSE_NAME = "recording", "verse", "verse_name"


@dataclass(frozen=True, eq=False)
class Verse:
    name: str  # of its recording
    number: int  # from 1
    span: Span
    notes: slice  # of the recording's
    melody: Melody
    values: Values  # by column: the metadata, and those that every verse has
    is_alone: bool  # its recording has no other

    @property
    def title(self) -> str:
        return self.name if self.is_alone else f"{self.name} ({self.number})"


AnyVerse = TypeVar("AnyVerse", bound=Verse)


def verses_of(
    name: str, melody: Melody, spans: Sequence[Span], metadata: Metadata
) -> Iterator[Verse]:
    """Those that have notes."""
    times = zip(melody.onsets.tolist(), melody.ends.tolist(), strict=True)
    numbers = np.array([number_at(spans, *it) or 0 for it in times])
    for number, span in enumerate(spans, 1):
        if len(own := np.flatnonzero(numbers == number)):
            notes = slice(int(own[0]), int(own[-1]) + 1)
            known: Values = {RECORDING: name, VERSE: number, VERSE_NAME: tidy(span.text) or None}
            given = metadata.of(name, number)
            values = known | given | {key: it for key, it in known.items() if it is not None}
            yield Verse(name, number, span, notes, melody[notes], values, len(spans) == 1)


def column_named(asked: object, metadata: Metadata) -> str:
    """Capitals do not count, and an underscore may stand for a space."""
    columns = list(dict.fromkeys([*metadata.columns, RECORDING, VERSE, VERSE_NAME]))
    spelled = {it.casefold().replace(" ", "_"): it for it in columns}
    key = tidy(str(asked)).casefold().replace(" ", "_")
    if found := ({"name": RECORDING} | spelled).get(key):
        return found
    hint = "" if metadata.columns else "; give metadata or a pattern for others"
    raise OptionError(f"there is no column {asked!r:.60}: choose from {', '.join(columns)}{hint}")


def _natural(value: Value) -> tuple[bool, list[str]]:
    """So that "style 10" comes after "style 9", and no value comes last."""
    return value is None, [
        it.zfill(20) if it.isdigit() else it for it in re.split(r"(\d+)", str(value).casefold())
    ]


def grouped(verses: Sequence[AnyVerse], column: str | None) -> dict[Value, list[AnyVerse]]:
    """In the order of the values. With no column, all are in the group None."""
    groups: dict[Value, list[AnyVerse]] = {}
    for verse in verses:
        groups.setdefault(verse.values[column] if column else None, []).append(verse)
    return {value: groups[value] for value in sorted(groups, key=_natural)}


def short_titles(verses: Sequence[Verse]) -> Callable[[Verse], str]:
    """Without the words that all of their names start with, such as the style."""
    names = {verse.name for verse in verses}
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    shared = "".join(letters[0] for letters in alike) if len(names) > 1 else ""
    cut = next((at + 1 for marks in ("-/", "_ ") if (at := max(map(shared.rfind, marks))) >= 0), 0)
    return lambda verse: verse.title[cut:] if verse.name[cut:] else verse.title


def titles(verses: Sequence[Verse]) -> str:
    """For a message."""
    return listed([verse.title for verse in verses])
