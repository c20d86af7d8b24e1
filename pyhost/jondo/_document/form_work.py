"""A person's work on the form, and how it outlasts a new draft.

Verses and lines that jondo found follow each draft. Once a person has touched any of them, or
there are words, the whole form stays, so that the verses keep their numbers.
"""

from collections.abc import Sequence
from dataclasses import replace

from jondo._document.excerpt import cut
from jondo._document.form import (
    DELETED_LAYER,
    FORM_LAYERS,
    Layers,
    completed,
    holds_work,
    in_a_row,
    number_at,
)
from jondo._document.form_merge import (
    STRETCH_LAYERS,
    lacking,
    merge_form,
    put,
    times_of,
    under,
)
from jondo._document.result import Result
from jondo._document.spans import Interval, Span, outside, overlapping, united

OF_THE_FORM = (*FORM_LAYERS, DELETED_LAYER)
_SHORTEST_NEW_S = 1.0  # beside an edge that a person set, less singing is no verse or line


def other_layers(layers: Layers) -> dict[str, list[Span]]:
    return {name: spans for name, spans in layers.items() if name not in OF_THE_FORM}


def _form(layers: Layers) -> dict[str, list[Span]]:
    return {name: spans for name, spans in layers.items() if name in OF_THE_FORM}


def with_form(result: Result, layers: Layers) -> Result:
    """With the form of those layers. Where they have none, it is found from the notes."""
    return replace(result, _layers=other_layers(result._layers) | _form(layers))


def has_own_form(result: Result) -> bool:
    """Whether no analysis of the recording alone could give its form again."""
    layers = result._layers
    return (
        holds_work(layers)
        or "words" in layers
        or any(line.text for line in layers["lines"])
        # Older documents took layers in, and left no mark on their spans.
        or any("layers" in edit.get("changed", ()) for edit in result._edits)
    )


def _new_singing(result: Result, earlier: Result) -> list[Interval]:
    """The notes that lie mostly where the earlier result had none."""
    sung = united(note._span for note in earlier.notes)
    return [
        note._span
        for note in result.notes
        if 2 * sum(end - start for start, end in outside([note._span], sung)) > note.duration
    ]


def _covering(
    spans: list[Span], found: Sequence[Span], notes: list[Interval], deleted: list[Interval]
) -> list[Span]:
    """The spans, with as much of the `found` ones as takes in the notes that they lack."""
    bare = [it for it in notes if not number_at(spans, *it) and not overlapping(deleted, *it)]
    if not bare:
        return spans
    spans, taken, bare = list(spans), united([*times_of(spans), *deleted]), united(bare)
    for span in found:
        for start, end in outside([(span.start, span.end)], taken):
            if not (sung := [bare[at] for at in overlapping(bare, start, end)]):
                continue
            first, last = max(start, sung[0][0]), min(end, sung[-1][1])
            # The draft has this singing in one span with some that is already in the form.
            beside = [
                at
                for at, it in enumerate(spans)
                if (it.end == start > span.start) or (it.start == end < span.end)
            ]
            if (at := next((at for at in beside if not spans[at].edited), None)) is not None:
                it = spans[at]
                spans[at] = replace(it, start=min(it.start, first), end=max(it.end, last))
            elif not beside or last - first >= _SHORTEST_NEW_S:
                spans.append(Span(first, last))
    return in_a_row(spans)


def with_new_singing(result: Result, earlier: Result) -> Result:
    """With verses and lines for the notes that are new since then, and lie in none."""
    notes = _new_singing(result, earlier)
    if all(number_at(result._layers[name], *it) for name in STRETCH_LAYERS for it in notes):
        return result
    layers = dict(result._layers)
    gone = layers.get(DELETED_LAYER, [])
    for name, given in (("verses", ()), ("lines", ("verses",))):
        found = completed({it: layers[it] for it in given}, result.notes, result.pitch.hz)[name]
        deleted = united(times_of([it for it in gone if it.text == name]))
        layers[name] = _covering(layers[name], found, notes, deleted)
    return replace(result, _layers=layers)


def _texts(layers: Layers) -> list[str]:
    return [word.text for word in layers.get("words", [])]


def _with_work(layers: Layers, worked: Layers) -> dict[str, list[Span]]:
    """The first form, with the edges, names, pins and deletions of the second."""
    joined, gone = _form(layers), worked.get(DELETED_LAYER, [])
    for name in STRETCH_LAYERS:
        deleted = [it for it in gone if it.text == name]
        kept = [it for it in joined[name] if it.text or it.edited or not under(deleted, it)]
        added = []
        for span in worked[name]:
            there = under(kept, span)
            text = "" if name == "lines" and "words" in layers else span.text
            if span.edited or text:
                added.append(replace(span, text=text or (there.text if there else "")))
        joined[name] = put(name, kept, added)
    if "words" in layers and _texts(layers) == _texts(worked):
        pairs = zip(layers["words"], worked["words"], strict=True)
        words = [theirs if theirs.edited else own for own, theirs in pairs]
        if words == sorted(words, key=lambda word: word.start):
            joined["words"] = in_a_row(words)
    if gone:
        joined[DELETED_LAYER] = list(dict.fromkeys([*layers.get(DELETED_LAYER, []), *gone]))
    return joined


def _joined(first: Layers, second: Layers) -> dict[str, list[Span]]:
    """The work of both, and the first's where they differ. Only one can give the words."""

    def rank(layers: Layers) -> tuple[bool, bool]:
        return any(word.edited for word in layers.get("words", [])), "words" in layers

    if rank(second) > rank(first):
        return _with_work(second, first)
    return _with_work(_with_work(first, second), first)


def with_form_of(result: Result, document: Result) -> Result:
    """With the document's form, unless that is only a draft."""
    if not has_own_form(document):
        return result
    layers, is_whole = document._layers, document.excerpt == (0, document.duration)
    there = result._layers if is_whole else cut(result, *document.excerpt)._layers
    if holds_work(there) or "words" in there:
        layers = _joined(layers, there)
    if not is_whole:
        layers, _ = merge_form(result._layers, there, layers, document.excerpt, is_marked=True)
    return with_new_singing(with_form(result, layers), document)


def with_form_found(result: Result) -> Result:
    """After its notes were replaced: a form that is only a draft follows them."""
    return result if has_own_form(result) else with_form(result, {})


def overlaid_form(document: Result, part: Result) -> dict[str, list[Span]]:
    """The document's form, with the part's own in its excerpt. A part with no words takes none."""
    old, new = document._layers, part._layers
    is_whole = part.excerpt == (0, part.duration)
    if not has_own_form(part):
        return _form(new if is_whole and not has_own_form(document) else old)
    seen = cut(document, *part.excerpt)._layers
    if "words" in seen and "words" not in new:
        new = _with_work(seen, new)
    if is_whole:
        return _form(new)
    return _form(merge_form(old, seen, new, part.excerpt, is_marked=True)[0])


def loses_form(old: Layers, new: Layers) -> bool:
    """Whether `new` lacks an edge, a name, a pin or a deletion of `old`, or all of its words."""
    for name in STRETCH_LAYERS:
        before, after = (
            [replace(it, text="") for it in layers[name] if it.edited] for layers in (old, new)
        )
        deleted = [it for it in old.get(DELETED_LAYER, []) if it.text == name]
        if lacking(before, after) or any(
            under(new[name], it) and not under(old[name], it) for it in deleted
        ):
            return True
    names, pins = [], []
    for layers in (old, new):
        names.append({verse.text for verse in layers["verses"]} - {""})
        sung = (it for name in ("words", "syllables") for it in layers.get(name, []))
        pins.append([replace(it, end=it.start) for it in sung if it.edited])
    had_text, has_text = (
        "words" in it or any(line.text for line in it["lines"]) for it in (old, new)
    )
    return bool(names[0] - names[1] or lacking(*pins) or (had_text and not has_text))
