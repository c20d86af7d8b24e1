"""What a person set in a form, carried over to the words of another text.

Their pins, and the starts of lines and verses that they dragged, hold the new words in place.
Their names, their syllables and the ends that they dragged are put back afterwards.
"""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import accumulate, pairwise

from jondo._document.form import Layers, in_a_row, number_at, starting_in
from jondo._document.form_merge import STRETCH_LAYERS, under
from jondo._document.spans import Span

_RESPELLED = 0.6  # a word that shares so much with another is that word, spelled otherwise
_MANY_WORDS = 3000  # from here on the commonest start no match, or matching would take minutes
_SAME_S = 0.002


def _plain(word: str) -> str:
    letters = "".join(filter(str.isalnum, unicodedata.normalize("NFD", word.casefold())))
    return letters or word


def matched_words(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """By its index, the new index of each word that is still there."""
    a, b = list(map(_plain, old)), list(map(_plain, new))
    pairs: dict[int, int] = {}
    matcher = SequenceMatcher(None, a, b, autojunk=len(b) > _MANY_WORDS)
    for kind, first, last, start, end in matcher.get_opcodes():
        if last - first == end - start:
            pairs |= {
                i: j
                for i, j in zip(range(first, last), range(start, end), strict=True)
                if kind == "equal" or SequenceMatcher(None, a[i], b[j]).ratio() >= _RESPELLED
            }
    return pairs


def text_of(layers: Layers) -> str:
    """The words as a lyrics file would have them; empty where there are none."""
    text, before = "", None
    for word in layers.get("words", []):
        place = [number_at(layers[name], word.start, word.end) for name in STRETCH_LAYERS]
        if before:
            text += "\n\n" if place[0] != before[0] else "\n" if place[1] != before[1] else " "
        text, before = text + word.text, place
    return text


def _ranges(parts: Sequence[str]) -> list[range]:
    """The indices of each part's words."""
    edges = accumulate((len(part.split()) for part in parts), initial=0)
    return [range(*pair) for pair in pairwise(edges)]


@dataclass(frozen=True)
class _Heir:
    """The verse or line of the new text that an old one becomes."""

    old: Span
    index: int
    words: range
    has_start: bool = True  # it starts where the old one did, as far as the words tell
    has_end: bool = True


class Carried:
    def __init__(self, old: Layers, text: str) -> None:
        """`text` is tidy, as that of `Lyrics`."""
        self._old, self._words = old, old.get("words", [])
        self._matches = matched_words([word.text for word in self._words], text.split())
        parts = {
            "verses": _ranges(text.split("\n\n")),
            "lines": _ranges([line for line in text.split("\n") if line]),
        }
        self._heirs = {
            name: list(self._by_words(name, ranges) if self._words else self._by_count(name, parts))
            for name, ranges in parts.items()
        }
        self._pinned = {
            new: self._words[old]
            for old, new in self._matches.items()
            if self._words[old].edited or self._set_syllables(self._words[old])
        }

    def _set_syllables(self, word: Span) -> Sequence[Span]:
        """All of the word's, if a person set any."""
        own = starting_in(self._old.get("syllables", []), word.start, word.end)
        return own if any(it.edited for it in own) else []

    def _by_words(self, name: str, parts: list[range]) -> Iterator[_Heir]:
        spans = self._old[name]
        part_of = [index for index, words in enumerate(parts) for _ in words]
        links = [
            (number_at(spans, self._words[old].start, self._words[old].end), part_of[new])
            for old, new in self._matches.items()
        ]
        changes = {at for at, (a, b) in enumerate(pairwise(links)) if a[0] != b[0] and a[1] != b[1]}
        starts = {links[at + 1] for at in changes} | set(links[:1])
        ends = {links[at] for at in changes} | set(links[-1:])
        for link, _ in Counter(links).most_common():
            if number := link[0]:
                yield _Heir(
                    spans[number - 1], link[1], parts[link[1]], link in starts, link in ends
                )

    def _by_count(self, name: str, parts: dict[str, list[range]]) -> Iterator[_Heir]:
        """With no words to go by, only where there are as many: in all, or in one verse."""
        spans, verses = self._old.get(name, []), self._old.get("verses", [])
        new = list(enumerate(parts[name]))
        groups = [(spans, new)]
        if name == "lines" and len(verses) == len(parts["verses"]):
            groups = [
                (
                    [it for it in spans if under(verses, it) is verse],
                    [it for it in new if it[1].start in words],
                )
                for verse, words in zip(verses, parts["verses"], strict=True)
            ]
        for old, own in (it for it in groups if len(it[0]) == len(it[1])):
            yield from (_Heir(span, *it) for span, it in zip(old, own, strict=True))

    def _holds_a_word(self, name: str, heir: _Heir) -> bool:
        """A verse that a person began before its first line has an "ay" there, and not a word."""
        if not (heir.old.edited and heir.has_start):
            return False
        at = heir.old.start + _SAME_S
        return name == "lines" or not self._words or bool(number_at(self._old["lines"], at, at))

    @property
    def pins(self) -> dict[int, float]:
        """By a new word's index, the second at which it must start. They rise."""
        pins = {index: word.start for index, word in self._pinned.items()}
        for name in ("lines", "verses"):
            for heir in (it for it in self._heirs[name] if self._holds_a_word(name, it)):
                index, time = heir.words.start, heir.old.start
                if all(at != index and (at < index) == (it < time) for at, it in pins.items()):
                    pins[index] = time
        return dict(sorted(pins.items()))

    def _with_edges(self, name: str, placed: Layers) -> list[Span]:
        spans, words = list(placed[name]), placed["words"]
        for heir in (it for it in self._heirs[name] if it.old.edited):
            old, span, at = heir.old, spans[heir.index], heir.index
            earliest = words[heir.words.start - 1].start if at else -1
            if heir.has_start and earliest < old.start <= span.start + _SAME_S:
                span = replace(span, start=old.start, edited=True)
            latest = spans[at + 1].start if at + 1 < len(spans) else old.end
            if heir.has_end and words[heir.words[-1]].start < old.end <= latest:
                span = replace(span, end=old.end, edited=span.edited or not heir.has_start)
            spans[at] = span
        return in_a_row(spans)

    def _with_names(self, verses: list[Span]) -> list[Span]:
        """Each name once: on the verse with most of its words, or else on the one in its place."""
        old = self._old.get("verses", [])
        places = [(it, number_at(verses, it.start, it.end) or 0) for it in old]
        named: dict[int, Span] = {}
        for verse, number in (*((it.old, it.index + 1) for it in self._heirs["verses"]), *places):
            if number and (verse.text or verse._other_keys) and verse not in named.values():
                named.setdefault(number, verse)
        return [
            replace(span, text=it.text, _other_keys=it._other_keys)
            if (it := named.get(number))
            else span
            for number, span in enumerate(verses, 1)
        ]

    def _with_syllables(self, placed: Layers) -> list[Span]:
        """A person's times, in each word that still has the same syllables, and room for them."""
        syllables, kept = placed.get("syllables", []), dict[Span, Span]()
        for at, was in self._pinned.items():
            word, old = placed["words"][at], self._set_syllables(was)
            new = starting_in(syllables, word.start, word.end)
            is_same = [_plain(it.text) for it in old] == [_plain(it.text) for it in new]
            if old and is_same and word.start - _SAME_S <= old[0].start <= old[-1].start < word.end:
                for own, found in zip(old, new, strict=True):
                    end = found.end if found is new[-1] else own.end
                    kept[found] = replace(own, end=end, text=found.text)
        return in_a_row([kept.get(it, it) for it in syllables])

    def marked(self, placed: Layers) -> dict[str, list[Span]]:
        """The form that was placed with `pins`, with the person's marks on it again."""
        words = [
            replace(word, edited=True)
            if at in self._pinned and abs(self._pinned[at].start - word.start) <= _SAME_S
            else word
            for at, word in enumerate(placed["words"])
        ]
        verses = self._with_names(self._with_edges("verses", placed))
        lines = self._with_edges("lines", placed)
        syllables = self._with_syllables(placed)
        return {**placed, "verses": verses, "lines": lines, "words": words, "syllables": syllables}
