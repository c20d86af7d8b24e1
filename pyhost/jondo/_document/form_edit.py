"""A person's edit of the form, made in a file whose layers know nothing of each other.

A line's text, its words and their syllables say the same thing three times. A person changes one
of them, and here the others follow.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import accumulate, pairwise

import jondo._core as _core
from jondo._document.form import DELETED_LAYER, FORM_LAYERS, Layers, in_a_row, number_at
from jondo._document.form_merge import STRETCH_LAYERS, put, times_of, under
from jondo._document.result import Result
from jondo._document.spans import Interval, Span, outside, united

SAME_S = 0.001  # a smaller change comes from saving again

Move = tuple[Span, Span]  # as it was, and as it is


@dataclass(frozen=True)
class FormEdit:
    result: Result
    overruled_lines: list[Span]  # typed, but their words were typed otherwise
    unused_syllables: list[Span]  # they do not start with their word, or do not spell it


@dataclass(frozen=True)
class _Change:
    removed: list[Span]
    added: list[Span]

    @classmethod
    def between(cls, before: Sequence[Span], after: Sequence[Span]) -> "_Change":
        edges = sorted({at for span in before for at in (span.start, span.end)})
        added = [
            Span(_snapped(it.start, edges), _snapped(it.end, edges), it.text, edited=True)
            for it in missing_from(before, after)
        ]
        return cls(missing_from(after, before), added)

    def pairs(self) -> Iterator[Move]:
        """Each span that was only moved."""
        for new in self.added:
            if (old := under(self.removed, new)) and old.text == new.text:
                yield old, new


def _snapped(time: float, edges: Sequence[float]) -> float:
    at = bisect_left(edges, time - SAME_S)
    return edges[at] if at < len(edges) and edges[at] <= time + SAME_S else time


def _in_order(spans: Sequence[Span]) -> list[Span]:
    return sorted(spans, key=lambda span: span.start)


def _starting(spans: Sequence[Span], start: float, end: float) -> Sequence[Span]:
    first, last = (bisect_left(spans, at, key=lambda it: it.start) for at in (start, end))
    return spans[first:last]


def twin(spans: Sequence[Span], span: Span) -> Span | None:
    """The one that says the same, but for rounding. The spans are in order."""
    near = _starting(spans, span.start - SAME_S, span.start + SAME_S)
    return next((it for it in near if it.text == span.text and _is_at(it.end, span.end)), None)


def _is_at(time: float, other: float) -> bool:
    return abs(time - other) <= SAME_S


def missing_from(spans: Sequence[Span], others: Sequence[Span]) -> list[Span]:
    return [it for it in others if twin(spans, it) is None]


def _stretches(spans: Sequence[Span]) -> list[Interval]:
    return united(times_of(spans))


def is_mostly_in(span: Span, stretches: Sequence[Interval]) -> bool:
    beyond = sum(end - start for start, end in outside([(span.start, span.end)], stretches))
    return beyond < (span.end - span.start) / 2 - SAME_S


def _applied(name: str, spans: Sequence[Span], change: _Change) -> list[Span]:
    # A file that stayed open may have other text than the span that it stands for.
    stale = _stretches(missing_from(spans, change.removed))
    kept = missing_from(change.removed, spans)
    kept = [it for it in kept if not is_mostly_in(it, stale)]
    added = [replace(it, _other_keys=(under(spans, it) or it)._other_keys) for it in change.added]
    return put(name, kept, added)


def _following(name: str, spans: Sequence[Span], moves: Iterable[Move]) -> list[Span]:
    """An edge that these shared with a span of another layer goes where that one's went."""
    moved = list(spans)
    for old, new in moves:
        last = bisect_left(spans, old.end, key=lambda it: it.start)
        for at in range(bisect_left(spans, old.start, key=lambda it: it.end), last):
            span = moved[at]
            start = new.start if _is_at(spans[at].start, old.start) else span.start
            end = new.end if _is_at(spans[at].end, old.end) else span.end
            if start < end and not (_is_at(start, span.start) and _is_at(end, span.end)):
                moved[at] = replace(
                    span, start=start, end=end, edited=name == "words" or span.edited
                )
    return _applied(name, spans, _Change(missing_from(moved, spans), missing_from(spans, moved)))


def _moves(before: Sequence[Span], after: Sequence[Span]) -> Iterator[Move]:
    return _Change(missing_from(after, before), missing_from(before, after)).pairs()


def _into_words(moves: Iterable[Move], words: Sequence[Span]) -> Iterator[Move]:
    """Only the edges that went less than half way into a word. Further, it changes its line."""

    def edge(was: float, now: float) -> float:
        word = under(words, Span(min(was, now), max(was, now)))
        is_shared = word and (_is_at(word.start, was) or _is_at(word.end, was))
        return now if word and is_shared and 2 * abs(now - was) < word.end - word.start else was

    return ((a, Span(edge(a.start, b.start), edge(a.end, b.end))) for a, b in moves)


def _outwards(moves: Iterable[Move]) -> Iterator[Move]:
    return ((a, Span(min(a.start, b.start), max(a.end, b.end))) for a, b in moves)


def _respelled(word: Span, syllables: Sequence[Span], change: _Change) -> Span:
    """As its syllables spell it, if a person has retyped one."""
    own, removed, added = (
        _starting(it, word.start - SAME_S, word.end - SAME_S)
        for it in (syllables, change.removed, change.added)
    )
    if not added or _squeezed(removed) == _squeezed(added) or " " in _text(own, ""):
        return word
    is_whole = _is_at(own[0].start, word.start) and _is_at(own[-1].end, word.end)
    return replace(word, text=_text(own, ""), edited=True) if is_whole else word


def _text(spans: Sequence[Span], between: str = " ") -> str:
    return between.join(span.text for span in spans)


def _squeezed(spans: Sequence[Span]) -> str:
    """Praat joins the labels of two intervals with no space."""
    return _text(spans, "").replace(" ", "")


def _spread(texts: Sequence[str], start: float, end: float, onsets: Sequence[float]) -> list[Span]:
    """Words that have no times of their own share the notes, by their syllables."""
    plain = (text.encode(errors="replace").decode() for text in texts)
    counts = [max(len(_core.spread_syllables([(0, 1, text)], [])), 1) for text in plain]
    *before, total = accumulate(counts, initial=0)
    places = [start, *onsets[bisect_left(onsets, start + 0.05) : bisect_left(onsets, end - 0.05)]]
    if len(places) < total:
        places = [start + (end - start) * index / total for index in range(total)]
    edges = [*(places[count * len(places) // total] for count in before), end]
    return [Span(*times, text) for times, text in zip(pairwise(edges), texts, strict=False)]


def _single_words(words: Sequence[Span], onsets: Sequence[float]) -> Iterator[Span]:
    for word in words:
        if " " in word.text:
            first, *others = _spread(word.text.split(), word.start, word.end, onsets)
            yield from (replace(first, edited=word.edited), *others)
        elif word.text:
            yield word


def _retyped(line: Span, words: Sequence[Span], onsets: Sequence[float]) -> list[Span]:
    """The words of the line's text. Those that it had keep their times."""
    texts = line.text.split()
    if not words:
        return _spread(texts, line.start, line.end, onsets)
    typed: list[Span] = []
    waiting: list[str] = []  # typed before the first word
    matcher = SequenceMatcher(None, [it.text for it in words], texts, autojunk=False)
    for kind, first, last, start, end in matcher.get_opcodes():
        old, new = words[first:last], texts[start:end]
        if kind == "equal":
            typed += old
        elif len(old) == len(new):
            typed += [replace(it, text=new[at], edited=True) for at, it in enumerate(old)]
        elif old:
            typed += _spread(new, old[0].start, old[-1].end, onsets)
        elif typed:
            typed[-1] = replace(typed[-1], text=" ".join([typed[-1].text, *new]))
        else:
            waiting = new
    if waiting:
        typed[0] = replace(typed[0], text=" ".join([*waiting, typed[0].text]))
    return list(_single_words(typed, onsets))


def _typed_lines(change: _Change) -> Iterator[Span]:
    """Those whose text a person changed. Splitting and joining move text without that."""
    for start, end in _stretches([*change.removed, *change.added]):
        old, new = (_starting(it, start, end) for it in (change.removed, change.added))
        for line in new:
            same = _starting(old, line.start - SAME_S, line.start + SAME_S)
            if same and _is_at(same[0].end, line.end):
                is_typed = same[0].text != line.text
            else:
                is_known = line.text in ("", *(it.text for it in old))
                is_typed = not is_known and _squeezed(old) != _squeezed(new)
            if is_typed:
                yield line


def _by_line(lines: Sequence[Span], words: Sequence[Span]) -> list[list[Span]]:
    """The words of each line, and last those of none."""
    groups: list[list[Span]] = [[] for _ in range(len(lines) + 1)]
    for word in words:
        groups[(number_at(lines, word.start, word.end) or 0) - 1].append(word)
    return groups


def shown_lines(result: Result) -> list[Span]:
    """One that an excerpt has cut has only the words that are left of it."""
    first, last = result.excerpt
    lines, is_cut = result.lines, (first, last) != (0, result.duration)
    return [
        replace(line, text=_text(own))
        if own and (line.start <= first or line.end >= last)
        else line
        for line, own in zip(lines, _by_line(lines, result.words if is_cut else []), strict=False)
    ]


def _in_step(
    layers: Layers, old: Layers, change: _Change, onsets: Sequence[float]
) -> tuple[dict[str, list[Span]], list[Span]]:
    """Lines and words that agree, and the typed lines that had to yield."""
    lines, overruled = list(layers["lines"]), []
    old_words = old["words"]
    before, groups = _by_line(lines, old_words), _by_line(lines, layers["words"])
    typed, added = list(_typed_lines(change)), change.added
    # An excerpt has only some of the words of a line that crosses its edge.
    had = zip(old["lines"], _by_line(old["lines"], old_words), strict=False)
    uncut: dict[tuple[Span | None, str], str] = {
        (it, _text(own)): it.text for it, own in had if own
    }
    for at, line in enumerate(lines):
        is_reworded = _text(groups[at]) != _text(before[at])
        if twin(typed, line) and line.text != _text(groups[at]):
            if is_reworded and groups[at]:
                overruled.append(line)
            else:
                groups[at] = _retyped(line, groups[at], onsets)
        if is_reworded or (twin(added, line) and (old_words or layers["words"])):
            text = _text(groups[at])
            lines[at] = replace(line, text=uncut.get((under(old["lines"], line), text), text))
    return {"lines": lines, "words": in_a_row([it for own in groups for it in own])}, overruled


def edit_form(result: Result, before: Layers, after: Layers) -> FormEdit:
    """The result, with what differs between two states of a file.

    A layer that the file lacks stays as it is. One that it did not have before is replaced.
    """
    changes = {
        name: _Change.between(before.get(name, []), _in_order(after[name]))
        if name in after
        else _Change([], [])
        for name in FORM_LAYERS
    }
    if not any(it.removed or it.added for it in changes.values()):
        return FormEdit(result, [], [])
    old = {
        name: [] if name in after and name not in before else result._layers.get(name, [])
        for name in FORM_LAYERS
    }
    new = {name: _applied(name, old[name], changes[name]) for name in FORM_LAYERS}
    onsets = sorted(note.onset for note in result.notes)
    words, syllables = changes["words"], changes["syllables"]
    cutting = list(_into_words(changes["lines"].pairs(), new["words"]))
    new["words"] = _following("words", new["words"], cutting)
    new["syllables"] = _following("syllables", new["syllables"], words.pairs())
    new["syllables"] = _following("syllables", new["syllables"], cutting)
    new["words"] = [
        it if twin(words.added, it) else _respelled(it, new["syllables"], syllables)
        for it in _following("words", new["words"], syllables.pairs())
    ]
    for outer, inner in (("lines", "words"), ("verses", "lines")):
        new[outer] = _following(outer, new[outer], _outwards(_moves(old[inner], new[inner])))
    new["words"] = list(_single_words(new["words"], onsets))
    agreed, overruled = _in_step(new, old, changes["lines"], onsets)
    # Or a layer that was emptied would be found again.
    gone = [Span(it.start, it.end, n) for n in STRETCH_LAYERS if not new[n] for it in old[n]]
    if gone:
        new[DELETED_LAYER] = _in_order([*result._layers.get(DELETED_LAYER, []), *gone])
    edited = replace(result, _layers=result._layers | new | agreed)
    unused = [it for it in syllables.added if not _is_kept(it, edited._syllables)]
    return FormEdit(edited, overruled, unused)


def _is_kept(syllable: Span, syllables: Sequence[Span]) -> bool:
    near = _starting(syllables, syllable.start - SAME_S, syllable.start + SAME_S)
    return any(it.text == syllable.text for it in near)
