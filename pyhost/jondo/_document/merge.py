"""A three-way merge: what changed between two states of an export goes into the document.

`before` is the export as it was written, and `after` as a person left it. The document may have
moved on meanwhile, by other edits or a new draft, and keeps all that this edit did not touch.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from jondo._document import form_merge
from jondo._document.form_edit import edit_form
from jondo._document.form_work import other_layers, with_new_singing
from jondo._document.key import KEY_OPTIONS, with_key
from jondo._document.notes import (
    CuedNote,
    cued,
    padded,
    signature,
    with_curve,
    with_notes_in,
    with_tuning,
)
from jondo._document.result import Note, Result
from jondo._document.spans import EXACT_S, Interval, outside, overlapping, united
from jondo._document.work import protected, with_given


@dataclass(frozen=True)
class Merge:
    document: Result
    conflicts: list[float]  # the times of notes that another edit had changed, and this overrules
    form_conflicts: list[float] = field(default_factory=list)  # and of verses, lines and words


def differing_notes(result: Result, other: Result) -> list[CuedNote]:
    """The notes that the other lacks."""
    known = set(map(signature, other.notes))
    return [it for it in cued(result) if signature(it[0]) not in known]


def changed_parts(before: Result, after: Result) -> list[str]:
    """Of "notes", "pitch", "key", "tuning", "checked" and "layers"."""
    differs = {
        "notes": differing_notes(before, after) or differing_notes(after, before),
        "pitch": not np.array_equal(before.pitch.hz, padded(after.pitch.hz, len(before.pitch.hz))),
        "key": (before.tonic, before.mode) != (after.tonic, after.mode)
        or any(_asked(before, it) != _asked(after, it) for it in KEY_OPTIONS),
        "tuning": before.tuning_hz != after.tuning_hz,
        "checked": united(before.checked) != united(after.checked),
        "layers": other_layers(before._layers) != other_layers(after._layers)
        or form_merge.differs(before._layers, after._layers),
    }
    return [part for part, is_changed in differs.items() if is_changed]


def _asked(result: Result, option: str) -> object:
    return result.options.get(option, "auto")


def _uncut(document: Result, note: Note, excerpt: Interval) -> Note:
    """An excerpt shows only a piece of a note that crosses its edge. An edit is of all of it."""
    start, end = note._span
    for first, last in (it._span for it in document.notes) if excerpt != document.excerpt else ():
        if abs(start - excerpt[0]) < EXACT_S and first < start < last - EXACT_S:
            start = first
        if abs(end - excerpt[1]) < EXACT_S and first + EXACT_S < end < last:
            end = last
    return note if (start, end) == note._span else replace(note, onset=start, duration=end - start)


def _with_notes(document: Result, before: Result, after: Result) -> Merge:
    def uncut(notes: list[CuedNote]) -> list[CuedNote]:
        return [(_uncut(document, note, before.excerpt), cue) for note, cue in notes]

    removed, added = uncut(differing_notes(before, after)), uncut(differing_notes(after, before))
    gone = united(note._span for note, _ in removed)
    filled = united(note._span for note, _ in added)
    expected = {signature(note) for note, _ in (*removed, *added)}
    settled, touched = protected(document), united([*gone, *filled])
    rivals = [
        note
        for note in document.notes
        if overlapping(touched, *note._span) and overlapping(settled, *note._span)
        if signature(note) not in expected
    ]
    # Another edit of the same note goes whole, or a scrap of it would stay beside the new one.
    same_note = [it._span for it in rivals if _length(outside([it._span], gone)) < it.duration / 2]
    deleted = united(document.cleared)
    revived = [it for it, _ in removed if overlapping(deleted, *it._span)]
    revived = [it for it in revived if overlapping(filled, *it._span)]
    present = set(map(signature, document.notes))
    is_repeat = all(signature(note) in present for note, _ in added)
    result = with_notes_in(document, [*gone, *same_note], added)
    # Notes that a new decoding in the editor replaced were not taken away by anyone.
    is_decoded = any(not note.edited for note, _ in added)
    cleared = outside(after.cleared, united(before.cleared)) if is_decoded else [*gone, *same_note]
    cleared = outside(united([*document.cleared, *cleared]), united(n._span for n in result.notes))
    conflicts = sorted({note.onset for note in (*rivals, *([] if is_repeat else revived))})
    return Merge(with_given(replace(result, cleared=cleared), "notes"), conflicts)


def _length(intervals: list[Interval]) -> float:
    return sum(end - start for start, end in intervals)


def _with_checked(document: Result, before: Result, after: Result) -> Result:
    """A person checked the notes that they saw, so those come along, unless others were edited."""
    old, new = united(before.checked), united(after.checked)
    settled = protected(document)
    stretches = outside(outside(new, old), settled)
    seen = [
        (note, cue)
        for note, cue in cued(after)
        if overlapping(stretches, *note._span) and not overlapping(settled, *note._span)
    ]
    checked = united([*outside(document.checked, outside(old, new)), *outside(new, old)])
    return replace(with_notes_in(document, stretches, seen), checked=checked)


def _with_pitch(document: Result, before: Result, after: Result) -> Result:
    old, new = (padded(it.pitch.hz, len(document.pitch.hz)) for it in (before, after))
    return with_given(with_curve(document, np.where(old != new, new, document.pitch.hz)), "pitch")


def _with_key(document: Result, before: Result, after: Result) -> Result:
    """A tonic or mode that was typed into the text counts as chosen, like one from the menu."""
    chosen = {}
    for option in KEY_OPTIONS:
        if getattr(before, option) != (value := getattr(after, option)):
            chosen[option] = "auto" if value is None else value
        elif _asked(before, option) != _asked(after, option):
            chosen[option] = _asked(after, option)
    result = with_key(document, **chosen)
    # The part that was left alone stays as the person saw it, unless another edit has chosen it.
    as_seen = {it: getattr(after, it) for it in KEY_OPTIONS if _asked(result, it) == "auto"}
    is_typed = {
        it: value for it, value in as_seen.items() if chosen.get(it) != "auto" or value is None
    }
    return replace(result, **is_typed)


def _with_layers(document: Result, before: Result, after: Result) -> Result:
    layers = dict(document._layers)
    for name in other_layers(before._layers | after._layers):
        old, new = before._layers.get(name, []), after._layers.get(name, [])
        gone = united((span.start, span.end) for span in set(old) - set(new))
        kept = [it for it in layers.get(name, []) if not overlapping(gone, it.start, it.end)]
        added = [span for span in new if span not in old and span not in kept]
        layers[name] = sorted([*kept, *added], key=lambda span: span.start)
    return replace(document, _layers=layers)


def _with_typed_lines(document: Result, before: Result, after: Result) -> Result:
    """Their words follow. In a JSON, nothing has put the two in step yet."""
    typed = {
        line: replace(line, text=" ".join(it.text.split()))
        for it in form_merge.typed_lines(before._layers, after._layers)
        if (line := form_merge.under(document._layers["lines"], it))
    }
    return edit_form(document, {"lines": [*typed]}, {"lines": [*typed.values()]}).result


def as_stated(before: Result, after: Result) -> Result:
    """A file that has no verses and lines says nothing of them, or of the words."""
    return replace(after, _layers=form_merge.as_stated(before._layers, after._layers))


def merge(document: Result, before: Result, after: Result, *, is_marked: bool = False) -> Merge:
    """`is_marked`: the editor saved `after`, and says itself which spans a person set."""
    earlier, after = document, as_stated(before, after)
    parts = changed_parts(before, after)
    conflicts: list[float] = []
    form_conflicts: list[float] = []
    if "tuning" in parts:
        document = with_tuning(document, after.tuning_hz)
    if "pitch" in parts:
        document = _with_pitch(document, before, after)
    if "notes" in parts:
        merged = _with_notes(document, before, after)
        document, conflicts = merged.document, merged.conflicts
    for part, take in {"checked": _with_checked, "key": _with_key, "layers": _with_layers}.items():
        if part in parts:
            document = take(document, before, after)
    if "layers" in parts:
        layers, form_conflicts = form_merge.merge_form(
            document._layers, before._layers, after._layers, before.excerpt, is_marked=is_marked
        )
        document = _with_typed_lines(replace(document, _layers=layers), before, after)
    if "notes" in parts:
        document = with_new_singing(document, earlier)
    old = before._other_keys
    other = {key: value for key, value in after._other_keys.items() if old.get(key) != value}
    document = replace(document, _other_keys=document._other_keys | other)
    return Merge(document, conflicts, form_conflicts)
