"""What is sung on a note, and in a stretch of time."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from jondo._document.form import Layers, note_texts, number_at
from jondo._document.result import Result
from jondo._document.spans import Span

_ROUNDED_S = 0.003  # spans that share less than this only meet


@dataclass(frozen=True)
class Sung:
    """The text on a note, also inside a melisma. A synalepha gives it two words."""

    word: str = ""
    syllable: str = ""
    at: int = 0  # where in `word` the syllable starts


@dataclass(frozen=True)
class Held:
    """The syllables that start on one note, and the notes that they last."""

    text: str
    ends_word: bool
    notes: list[int]
    syllables: Sequence[Span]


def text_of(spans: Sequence[Span]) -> str:
    return " ".join(span.text for span in spans if span.text)


def texts_in(layers: Layers) -> list[Span]:
    """The words, or else the lines to which a person gave a text."""
    return layers.get("words") or [line for line in layers.get("lines", []) if line.text]


def _within(spans: Sequence[Span], start: float, end: float) -> Sequence[Span]:
    first = bisect_right(spans, start + _ROUNDED_S, key=lambda span: span.end)
    return spans[first : bisect_left(spans, end - _ROUNDED_S, key=lambda span: span.start)]


def _size(text: str) -> int:
    return len(text.replace(" ", ""))


def held_syllables(result: Result) -> Iterator[Held]:
    """In order. A note after the end of its word, such as an "ay" put in, belongs to none."""
    notes, syllables, words = result.notes, result._syllables, result.words
    texts = note_texts(result._layers, notes) if words else []
    starts = [index for index, text in enumerate(texts) if text]
    last = 0
    for index, following in zip(starts, [*starts[1:], len(notes)], strict=False):
        text, first = texts[index], last
        assert text
        left = _size(text.text)
        while last < len(syllables) and (left > 0 or last == first):
            left, last = left - _size(syllables[last].text), last + 1
        own = syllables[first:last] or syllables[-1:]
        number = number_at(words, own[-1].start, own[-1].end)
        end = max(own[-1].end, words[number - 1].end if number else 0) - _ROUNDED_S
        melisma = [it for it in range(index + 1, following) if notes[it].onset < end]
        yield Held(text.text, text.ends_word, [index, *melisma], own)


def _sung(text: str, start: float, end: float, layers: Layers) -> Sung:
    words = _within(layers["words"], start, end)
    word = text_of(words)
    earlier = _within(layers["syllables"], words[0].start, start) if words else []
    # Its letters may also come earlier in the word, as the "a" of "echaría" does.
    passed = sum(len(it.text.rpartition(" ")[2]) for it in earlier)
    at = word.find(text, passed)
    return Sung(word, text, max(at if at >= 0 else word.find(text), 0))


def sung_on_notes(result: Result) -> list[Sung]:
    sung = [Sung()] * len(result.notes)
    for held in held_syllables(result):
        first, last = held.syllables[0], held.syllables[-1]
        sung[held.notes[0]] = _sung(held.text, first.start, last.end, result._layers)
        # Of several syllables on one note, it is the last that is held.
        for index in held.notes[1:]:
            sung[index] = _sung(last.text, last.start, last.end, result._layers)
    return sung
