"""The three-way merge of verses, lines, words and syllables. merge.py has the rest."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from jondo._document.form import (
    DELETED_LAYER,
    FORM_LAYERS,
    Found,
    Layers,
    in_a_row,
    number_at,
)
from jondo._document.spans import Interval, Span, outside, overlapping, united

STRETCH_LAYERS = ("verses", "lines")  # a piece of one still means something; of a word it does not
_SAME_S = 0.002  # other programs round their times
_SCRAP_S = 0.3  # what is left of a verse or a line goes, if it is shorter


def times_of(spans: Sequence[Span]) -> list[Interval]:
    return [(span.start, span.end) for span in spans]


def _is_near(a: float, b: float) -> bool:
    return abs(a - b) <= _SAME_S


def _is_timed_alike(a: Span, b: Span) -> bool:
    return _is_near(a.start, b.start) and _is_near(a.end, b.end)


def _key(span: Span) -> tuple[int, str, bool]:
    return round(span.start / _SAME_S), span.text, span.edited


def lacking(spans: Sequence[Span], others: Sequence[Span]) -> list[Span]:
    """The spans that the others do not have, rounding aside."""
    known: dict[tuple[int, str, bool], list[Span]] = {}
    for other in others:
        known.setdefault(_key(other), []).append(other)

    def is_known(span: Span) -> bool:
        at, text, edited = _key(span)
        twins = (it for step in (0, -1, 1) for it in known.get((at + step, text, edited), ()))
        return any(_is_timed_alike(span, it) for it in twins)

    return [span for span in spans if not is_known(span)]


def differs(a: Layers, b: Layers) -> bool:
    pairs = ((a.get(name, []), b.get(name, [])) for name in FORM_LAYERS)
    return any(
        one != other and (lacking(one, other) or lacking(other, one)) for one, other in pairs
    )


def under(spans: Sequence[Span], span: Span) -> Span | None:
    """The one that shares the most time with it."""
    number = number_at(spans, span.start, span.end)
    return spans[number - 1] if number else None


def _pieces(span: Span, holes: Sequence[Interval]) -> list[Span]:
    """The longest first. Only that one has the text."""
    parts = sorted(outside([(span.start, span.end)], holes), key=lambda it: it[0] - it[1])
    return [
        replace(span, start=start, end=end, text="" if place else span.text)
        for place, (start, end) in enumerate(parts)
    ]


def put(name: str, spans: Sequence[Span], added: Sequence[Span]) -> list[Span]:
    """The layer with `added` in it. What lay there gives way."""
    holes, kept = united(times_of(added)), []
    for span in spans:
        if not overlapping(holes, span.start, span.end):
            kept.append(span)
        elif name in STRETCH_LAYERS:
            kept += [it for it in _pieces(span, holes) if it.end - it.start >= _SCRAP_S]
        else:
            kept += _pieces(span, holes)[:1]
    return in_a_row([*kept, *added])


def as_stated(before: Layers, after: Layers) -> dict[str, list[Span]]:
    """`after`, with the layers of `before` where its file had none, as in earlier releases."""
    silent = [
        name
        for name in STRETCH_LAYERS
        if isinstance(after[name], Found) and after[name] is not before[name]
    ]
    if "lines" in silent and "words" not in after:
        silent += ["words", "syllables"]
    return {**after, **{name: before[name] for name in silent if name in before}}


@dataclass
class _Change:
    """Of one layer."""

    name: str
    removed: list[Span]
    added: list[Span]
    unchanged: list[Span]

    @classmethod
    def of(cls, name: str, before: Layers, after: Layers) -> "_Change":
        old, new = before.get(name, []), after.get(name, [])
        removed = lacking(old, new)
        return cls(name, removed, lacking(new, old), lacking(old, removed))

    def origin(self, span: Span) -> Span | None:
        """What an added span was before."""
        return under(self.removed, span)

    def marked(self) -> list[Span]:
        """A name says itself that it is a person's. A word is marked by its start, as a pin is."""
        spans = []
        for span in self.added:
            old = self.origin(span)
            if old is None:
                is_set = True
            elif self.name == "words":
                is_set = span.text != old.text or not _is_near(span.start, old.start)
            else:
                is_retyped = self.name != "verses" and span.text != old.text
                is_set = is_retyped or not _is_timed_alike(span, old)
            spans.append(replace(span, edited=True) if is_set else span)
        return spans

    def deleted(self) -> list[Span]:
        filled = united(times_of(self.added))
        return [it for it in self.removed if not overlapping(filled, it.start, it.end)]


class _LayerMerge:
    """The document's layer may differ from what the person saw: by a draft, an edit or a cut."""

    def __init__(self, spans: list[Span], change: _Change, excerpt: Interval) -> None:
        self._spans, self._present, self._change, self._excerpt = spans, set(spans), change, excerpt
        # What the document has already stays, so that an edit that is read twice changes nothing.
        shown, said = ({self._as_shown(it): it for it in each} for each in (spans, change.added))
        self._added = [said[it] for it in lacking([*said], [*shown])]
        others = [shown[it] for it in lacking([*shown], [*said])]
        self._left_alone = self._present - set(lacking(others, change.unchanged))
        self._now = {old: it for old in change.removed if (it := self._counterpart(old))}
        self.conflicts: list[float] = []

    def _as_shown(self, span: Span) -> Span:
        """As the excerpt has it. A line's text is left to `typed_lines` and to its words."""
        first, last = self._excerpt
        if span.start < last and span.end > first:
            span = replace(span, start=max(span.start, first), end=min(span.end, last))
        return replace(span, text="") if self._change.name == "lines" else span

    def _counterpart(self, old: Span) -> Span | None:
        if old in self._present:
            return None if old in self._left_alone else old
        span = self._at_moved_edge(old) or under(self._spans, old)
        if span is None or span in self._left_alone:
            return None
        shared = min(span.end, old.end) - max(span.start, old.start)
        return span if 2 * shared >= min(span.end - span.start, old.end - old.start) else None

    def _at_moved_edge(self, old: Span) -> Span | None:
        """Where another edit has split it, this one is of the piece whose edge it moves."""
        new = under(self._change.added, old)
        if new is None or _is_near(new.start, old.start) == _is_near(new.end, old.end):
            return None
        is_end = _is_near(new.start, old.start)
        at = min(new.end, old.end) - _SAME_S if is_end else max(new.start, old.start) + _SAME_S
        span = under(self._spans, Span(at, at))
        return span if span and span.edited else None

    def _edge(self, span: Span, side: int) -> float:
        """One that this edit left alone stays where another put it, or where a cut hid it."""
        edge = ("start", "end")[side]
        time: float = getattr(span, edge)
        inside = time + (_SAME_S, -_SAME_S)[side]
        old = under(self._change.removed, Span(inside, inside))
        old = old or self._change.origin(span)
        if old is None or (now := self._now.get(old)) is None:
            return time
        seen, present = getattr(old, edge), float(getattr(now, edge))
        is_cut = _is_near(seen, self._excerpt[side])
        if _is_near(time, seen):
            return present if now.edited or is_cut or _is_near(seen, present) else time
        if now.edited and not (is_cut or _is_near(present, seen) or _is_near(present, time)):
            self.conflicts.append(time)
        return time

    def _updated(self, span: Span) -> Span:
        start, end = self._edge(span, 0), self._edge(span, 1)
        new = replace(span, start=start, end=end) if start < end else span
        old = self._change.origin(span)
        if old is None or (now := self._now.get(old)) is None:
            return new
        if span.text == old.text:
            is_heir = under(self._change.added, old) is span  # of a split, only the longer piece
            new = replace(new, text=now.text) if is_heir else new
        elif now.text not in ("", old.text, span.text) and self._change.name != "lines":
            self.conflicts.append(now.start)
        return replace(new, edited=span.edited or (now.edited and not old.edited))

    def _remnants(self, holes: list[Interval]) -> Iterator[Span]:
        """What the person did not see as a part of the verse or line that they changed."""
        first, last = self._excerpt
        unseen = united([(-math.inf, first), (last, math.inf), *times_of(self._change.unchanged)])
        for span in dict.fromkeys(self._now.values()):
            for piece in _pieces(span, holes):
                is_long = piece.end - piece.start >= _SCRAP_S
                if is_long and overlapping(unseen, piece.start, piece.end):
                    yield piece

    def run(self) -> list[Span]:
        change = self._change
        added = in_a_row([self._updated(span) for span in self._added])
        for old in change.deleted():
            now = self._now.get(old)
            if now and now.edited and lacking([self._as_shown(now)], [self._as_shown(old)]):
                self.conflicts.append(now.start)
        replaced = set(self._now.values())
        kept = [span for span in self._spans if span not in replaced]
        if change.name in STRETCH_LAYERS:
            kept += self._remnants(united(times_of([*change.removed, *change.added, *added])))
        return put(change.name, kept, added)


def _by_line(layers: Layers) -> dict[Span | None, list[Span]]:
    words: dict[Span | None, list[Span]] = {}
    for word in layers.get("words", []):
        words.setdefault(under(layers["lines"], word), []).append(word)
    return words


def _text(words: Sequence[Span]) -> str:
    return " ".join(word.text for word in words)


def _without_other_words(layers: Layers, before: Layers, after: Layers) -> list[Span]:
    """Words that were typed into a bare line take the place of any that it has got since."""
    seen = united(times_of(before.get("words", [])))
    lines = (line for line in _by_line(after) if line)
    typed = united((it.start, it.end) for it in lines if not overlapping(seen, it.start, it.end))
    return [it for it in layers.get("words", []) if not overlapping(typed, it.start, it.end)]


def _lines_spelling_words(old: Layers, new: Layers) -> list[Span]:
    """A line that has changed, or whose words have, has them as its text."""
    had, has = _by_line(old), _by_line(new)
    lines = []
    for line in new["lines"]:
        earlier, text = under(old["lines"], line), _text(has.get(line, []))
        words = _text(had.get(earlier, [])) if earlier else ""
        is_stale = (text or words) and (text != words or earlier != line)
        lines.append(replace(line, text=text) if is_stale else line)
    return lines


def typed_lines(before: Layers, after: Layers) -> list[Span]:
    """Those whose text a person typed, leaving their words. A split only shares the text out."""
    change, has = _Change.of("lines", before, after), _by_line(after)
    had = _by_line({**after, "words": before.get("words", [])})
    typed = []
    for line in change.added:
        old = change.origin(line)
        if old and _is_timed_alike(old, line):
            is_typed = line.text != old.text
        else:
            is_typed = line.text not in _text(change.removed)
        if is_typed and _text(had.get(line, [])) == _text(has.get(line, [])):
            typed.append(line)
    return typed


def _deletions(
    document: Layers, before: Layers, after: Layers, changes: Sequence[_Change]
) -> list[Span]:
    spans = [
        *document.get(DELETED_LAYER, []),
        *lacking(after.get(DELETED_LAYER, []), before.get(DELETED_LAYER, [])),
    ]
    kept = []
    for change in (it for it in changes if it.name in STRETCH_LAYERS):
        gone = times_of([*change.deleted(), *(it for it in spans if it.text == change.name)])
        left = outside(united(gone), united(times_of(change.added)))
        kept += [Span(start, end, change.name) for start, end in left]
    return sorted(kept, key=lambda span: span.start)


def merge_form(
    document: Layers, before: Layers, after: Layers, excerpt: Interval, *, is_marked: bool
) -> tuple[dict[str, list[Span]], list[float]]:
    """The document's layers with the edit in them, and the times at which it overrules another.

    `excerpt` is what `before` spans. `is_marked`: `after` says which spans a person set, and the
    others that changed have only followed them.
    """
    changes = [_Change.of(name, before, after) for name in FORM_LAYERS]
    old_marks = {it for change in changes for it in change.removed if it.edited}
    is_marked |= any(
        span.edited and change.origin(span) not in old_marks
        for change in changes
        for span in change.added
    )
    layers, conflicts = dict(document), []
    if changes[FORM_LAYERS.index("words")].added:
        layers["words"] = _without_other_words(document, before, after)
    for change in (it for it in changes if it.removed or it.added):
        if not is_marked and change.name != "syllables":
            change.added = change.marked()
        merge = _LayerMerge(layers.get(change.name, []), change, excerpt)
        layers[change.name] = merge.run()
        conflicts += merge.conflicts * (change.name != "syllables")
    layers["lines"] = _lines_spelling_words(document, layers)
    layers[DELETED_LAYER] = _deletions(document, before, after, changes)
    if not layers[DELETED_LAYER]:
        del layers[DELETED_LAYER]
    return layers, sorted(set(conflicts))
