"""A MIDI file's lyric events and markers, each as its time in seconds and its text."""

import unicodedata
from collections.abc import Iterator
from itertools import zip_longest

from jondo._document.form import note_texts
from jondo._document.result import Result
from jondo._formats.common import printable

LINE_END, VERSE_END = "\r", "\n"
# What Unicode does not take apart into Latin-1.
_NEAREST = str.maketrans("‘’‚‛ʼ“”„‐‑‒–—―ıłŁđĐ", "'''''\"\"\"------ilLdD") | str.maketrans(  # noqa: RUF001
    {"œ": "oe", "Œ": "OE"}
)
# In a lyric, players take these for commands, and hide what stands in brackets.
_NO_COMMANDS = str.maketrans("[]{}\\", "()()|")


def in_latin_1(text: str) -> str:
    """The standard names no encoding, and readers assume this one. "ş" becomes "s"."""

    def nearest(letter: str) -> str:
        if ord(letter) < 256:
            return letter
        parts = (
            it for it in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(it)
        )
        return "".join(parts).encode("latin-1", "replace").decode("latin-1")

    return "".join(map(nearest, printable(text).translate(_NEAREST)))


def markers(result: Result) -> Iterator[tuple[float, str]]:
    for number, verse in enumerate(result._layers["verses"], 1):
        yield verse.start, in_latin_1(f"Verse {number}{': ' * bool(verse.text)}{verse.text}")


def lyrics(result: Result) -> Iterator[tuple[float, str]]:
    """One on each note that starts a syllable. A space ends a word."""
    texts = zip(result.notes, note_texts(result._layers, result.notes), strict=True)
    sung = sorted(((note, text) for note, text in texts if text), key=lambda it: it[0].onset)
    for (note, text), following in zip_longest(sung, sung[1:]):
        written = in_latin_1(text.text).translate(_NO_COMMANDS)
        if text.ends_word:
            ends_verse = not following or following[0].verse != note.verse
            ends_line = ends_verse or following[0].line != note.line
            written += " " + LINE_END * ends_line + VERSE_END * ends_verse
        yield note.onset, written
