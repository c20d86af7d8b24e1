"""A person's work in a document: where it lies, and how it outlasts a new draft."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from jondo._document.excerpt import EXCERPT_OPTIONS
from jondo._document.form_work import (
    loses_form,
    other_layers,
    overlaid_form,
    with_form,
    with_form_found,
    with_form_of,
    with_new_singing,
)
from jondo._document.key import chosen_key, with_key, with_key_found
from jondo._document.notes import (
    cued,
    padded,
    signature,
    with_curve,
    with_notes_in,
    with_tuning,
)
from jondo._document.result import GIVEN_LAYER, Note, Result
from jondo._document.spans import Interval, Span, outside, overlapping, united


def with_given(result: Result, *parts: str) -> Result:
    """Says that a person gave the "notes" or the "pitch"."""
    return replace(result, given=tuple(sorted({*result.given, *parts})))


def _spans_outside(spans: Sequence[Span], hole: Interval) -> list[Span]:
    return [
        replace(span, start=start, end=end)
        for span in spans
        for start, end in outside([(span.start, span.end)], [hole])
    ]


def _in_order(spans: Sequence[Span]) -> list[Span]:
    return sorted(spans, key=lambda span: span.start)


def with_notes_credited(result: Result, stretch: Interval, file: str) -> Result:
    """Says that every note in the stretch is a person's, also those that jondo would write."""
    others = _spans_outside(result._layers.get(GIVEN_LAYER, []), stretch)
    layers = result._layers | {GIVEN_LAYER: _in_order([*others, Span(*stretch, file)])}
    return with_given(replace(result, _layers=layers), "notes")


def protected(document: Result) -> list[Interval]:
    """The stretches whose notes, and rests, a person has settled."""
    given = [(span.start, span.end) for span in document._layers.get(GIVEN_LAYER, [])]
    edited = [note._span for note in document.notes if note.edited]
    return united([*edited, *document.checked, *document.cleared, *given])


def notes_in(result: Result, stretches: Sequence[Interval]) -> list[Note]:
    return [note for note in result.notes if overlapping(stretches, *note._span)]


def overruled(old: Result, new: Result) -> list[float]:
    """The times at which `new` has other notes than a person settled in `old`."""
    stretches = protected(old)
    before, after = ({signature(n): n for n in notes_in(it, stretches)} for it in (old, new))
    return sorted({(before | after)[it].onset for it in before.keys() ^ after.keys()})


def loses_work(old: Result, new: Result) -> bool:
    """Whether `old` holds something of a person's that `new` does not."""
    layers = other_layers(old._layers)
    if loses_form(old._layers, new._layers):
        return True
    if not old.corrected and not layers:
        return False
    retuned = old.tuning_hz != new.tuning_hz
    return bool(
        overruled(old, new)
        or retuned
        or outside(old.checked, united(new.checked))
        or ("pitch" in old.given and old.pitch != new.pitch)
        or not chosen_key(old).items() <= chosen_key(new).items()
        or any(set(spans) - set(new._layers.get(name, [])) for name, spans in layers.items())
    )


def with_marks(result: Result, document: Result) -> Result:
    """With what the document says beside its notes and curve. Its choice of key comes first."""
    layers = {
        name: _in_order(list(dict.fromkeys([*result._layers.get(name, []), *spans])))
        for name, spans in other_layers(document._layers).items()
    }
    result = with_form_of(result, document)
    marked = replace(
        with_given(result, *document.given),
        checked=united([*result.checked, *document.checked]),
        cleared=united([*result.cleared, *document.cleared]),
        _layers=result._layers | layers,
        _edits=document._edits or result._edits,
        _other_keys=result._other_keys | document._other_keys,
    )
    return with_key(marked, **chosen_key(document))


def redrafted(document: Result, draft: Result, within: Sequence[Interval] | None = None) -> Result:
    """The draft, around the document's work. `withNotesOf` in the editor has the same rule.

    With `within`, all the notes outside those stretches stay too.
    """
    beyond = [] if within is None else outside([(0, document.duration)], united(within))
    closed = united([*protected(document), *beyond])
    is_tuned = closed or any("tuning" in edit.get("changed", ()) for edit in document._edits)
    if is_tuned and draft.options.get("tuning") in (0, None, document.options.get("tuning")):
        # The kept labels are on the document's tuning, so the new ones must be too.
        semitones = round(12 * math.log2(draft.tuning_hz / document.tuning_hz))
        draft = with_tuning(draft, document.tuning_hz, semitones)
    if "pitch" in document.given:
        draft = with_curve(draft, document.pitch.hz)
    kept = [it for it in cued(document) if overlapping(closed, *it[0]._span)]
    result = with_notes_in(draft, closed, kept)
    result = with_marks(with_form_found(result) if closed else result, document)
    result = replace(result, cleared=outside(result.cleared, united(n._span for n in result.notes)))
    return with_key_found(result) if closed else result


def is_whole(result: Result) -> bool:
    return result.excerpt == (0, result.duration)


def overlaid(document: Result, part: Result) -> Result:
    """The document with all that lies in the part's excerpt taken from the part."""
    form = overlaid_form(document, part)
    if is_whole(part):
        options = {k: v for k, v in part.options.items() if k not in EXCERPT_OPTIONS}
        whole = replace(part, options=options, curves=part.curves or _curves_for(part, document))
        if form["verses"] is part._layers["verses"]:
            return whole
        return with_new_singing(with_form(whole, form), document)
    start, end = excerpt = part.excerpt
    times = document.pitch.times
    hz = np.where(
        (times >= start) & (times < end), padded(part.pitch.hz, len(times)), document.pitch.hz
    )
    rest = replace(
        with_curve(document, hz),
        checked=outside(document.checked, [excerpt]),
        cleared=outside(document.cleared, [excerpt]),
        _layers={
            name: _spans_outside(spans, excerpt)
            for name, spans in other_layers(document._layers).items()
        },
    )
    if not is_whole(document):
        first, last = document.excerpt
        rest = replace(
            rest, options=rest.options | {"start": min(first, start), "end": max(last, end)}
        )
    result = with_marks(with_notes_in(rest, [excerpt], cued(part)), part)
    return with_new_singing(with_form(result, form), document)


def _curves_for(part: Result, document: Result) -> dict[str, NDArray[np.float32]]:
    """The stages' curves, which a snapshot leaves out."""
    return document.curves if len(part.pitch.hz) == len(document.pitch.hz) else {}
