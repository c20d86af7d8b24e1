"""Puts the verses, lines and words of a person's file into a result."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

from jondo._audio import warn_caller
from jondo._base.errors import FormatError
from jondo._document.excerpt import cut
from jondo._document.form import FORM_LAYERS, Layers, in_a_row
from jondo._document.form_edit import SAME_S, edit_form, is_mostly_in, missing_from, twin
from jondo._document.form_merge import merge_form, under
from jondo._document.form_work import has_own_form, with_form
from jondo._document.result import Result
from jondo._document.spans import Interval, Span
from jondo._formats.annotation import Annotation
from jondo._formats.common import clock
from jondo._formats.form_columns import FormColumns
from jondo._formats.form_labels import NUMBERED, LabelledForm, as_written
from jondo._formats.given_notes import LATE_S, GivenNotes
from jondo._formats.praat.writer import OTHER_TIERS


def _warn(name: str, times: Sequence[float], what: str) -> None:
    if times:
        more = f" ({len(times)} are like this)" * (len(times) > 1)
        warn_caller(f"{name}: {what.format(clock(times[0]))}{more}")


def _within(name: str, layer: str, spans: Sequence[Span], duration: float) -> list[Span]:
    """A file's spans may run to its own end, but one that starts after the sound is astray."""
    for span in spans:
        if span.start > duration + LATE_S:
            raise FormatError(
                f"{name}: one of its {layer} starts at {span.start:.3f} s, past the end of the "
                f"recording, at {duration:.3f} s: is this the file of another?"
            )
    inside = (
        replace(it, start=min(max(it.start, 0), duration), end=min(max(it.end, 0), duration))
        for it in spans
    )
    return sorted(inside, key=lambda span: span.start)


def _halves(
    blanks: Sequence[Interval], before: Sequence[Span], after: Sequence[Span], result: Result
) -> list[Span]:
    """Praat leaves half of a split interval with no label. If it is sung, it is no gap.

    They come marked as edited, which tells them from labelled spans when the file is read again.
    """
    onsets, halves = sorted(result.onsets.tolist()), []
    for start, end in blanks:
        half = Span(start, end, edited=True)
        old = under(before, half)
        if not old or bisect_left(onsets, start - SAME_S) == bisect_left(onsets, end - SAME_S):
            continue
        is_inside = old.start - SAME_S <= start and end <= old.end + SAME_S
        is_split = is_inside and any(is_mostly_in(it, [(old.start, old.end)]) for it in after)
        if is_split or (old.edited and is_mostly_in(old, [(start, end)])):
            halves.append(half)
    return halves


def said_layers(name: str, form: LabelledForm, before: Layers, result: Result) -> Layers:
    """The file's layers, given what it held before."""
    layers = {it: _within(name, it, spans, result.duration) for it, spans in form.layers.items()}
    for layer in NUMBERED.keys() & layers.keys() & before.keys():
        halves = _halves(form.blanks.get(layer, []), before[layer], layers[layer], result)
        layers[layer] = sorted([*layers[layer], *halves], key=lambda span: span.start)
    return layers


def written_layers(result: Result) -> dict[str, list[Span]]:
    return {layer: as_written(result, layer) for layer in FORM_LAYERS}


def with_edited_form(result: Result, name: str, before: Layers, after: Layers) -> Result:
    """With a warning for whatever of the edit cannot be used."""
    edit = edit_form(result, before, after)
    _warn(
        name,
        [it.start for it in edit.overruled_lines],
        "the line at {} has another text than its words, and the words count",
    )
    _warn(
        name,
        [it.start for it in edit.unused_syllables],
        "the syllable at {} is not used: syllables must start with their word, and spell it",
    )
    return edit.result


def with_other_tiers(result: Result, form: LabelledForm) -> Result:
    if form.other_tiers is None or form.other_tiers == result._other_keys.get(OTHER_TIERS, []):
        return result
    return replace(result, _other_keys=result._other_keys | {OTHER_TIERS: form.other_tiers})


def with_columns(result: Result, name: str, columns: FormColumns, written: Result) -> Result:
    """`written` has the notes from which the table was made."""
    _warn(
        name,
        columns.other_syllables(written),
        "the syllable at {} is not used, since a table does not say where words end: type words "
        "in the editor or a TextGrid, or give --lyrics",
    )
    return with_edited_form(result, name, written_layers(written), columns.layers(written))


def _with_stated_form(result: Result, name: str, annotation: Annotation) -> Result:
    """For a file with no record of what it held. What differs from the result is a person's."""
    if annotation.columns:
        return with_columns(result, name, annotation.columns, result)
    if (form := annotation.form) is None:
        return result
    after = {it: spans for it, spans in said_layers(name, form, {}, result).items() if spans}
    found = with_edited_form(result, name, {}, after)
    layers = {
        layer: in_a_row([twin(result._layers.get(layer, []), it) or it for it in spans])
        for layer, spans in found._layers.items()
        if layer in FORM_LAYERS
    }
    return with_other_tiers(replace(found, _layers=found._layers | layers), form)


def _is_draft_form(draft: Result, annotation: Annotation) -> bool:
    """Whether the file only repeats the verses and lines that jondo finds in its notes."""
    if columns := annotation.columns:
        return not (columns.layers(draft) or any(columns.syllables or ()))
    layers = annotation.form.layers if annotation.form else {}
    return not any(
        len(spans) != len(own := as_written(draft, layer)) or missing_from(own, spans)
        for layer, spans in layers.items()
    )


def with_given_form(result: Result, given: GivenNotes, excerpt: Interval | None = None) -> Result:
    """The form comes along with the notes. A mere draft of it replaces no one's work."""
    name, annotation = given.name, given.annotation
    if not (annotation.form or annotation.columns):
        return result
    part = cut(result, *excerpt or (None, None))
    if has_own_form(part) and _is_draft_form(with_form(part, {}), annotation):
        return result
    stated = _with_stated_form(part, name, annotation)
    if excerpt is None:
        return stated
    layers, _ = merge_form(result._layers, part._layers, stated._layers, excerpt, is_marked=True)
    return replace(result, _layers=layers, _other_keys=stated._other_keys)


def with_own_form(result: Result, name: str, annotation: Annotation) -> Result:
    """For a result of that file alone, which does not say which words a person pinned."""
    if columns := annotation.columns:
        result = with_edited_form(result, name, {}, columns.layers(result))
        result = edit_form(result, {}, columns.words()).result
    else:
        result = _with_stated_form(result, name, annotation)
    unmarked = {
        layer: [replace(span, edited=False) for span in spans]
        for layer, spans in result._layers.items()
        if layer in ("words", "syllables")
    }
    return replace(result, _layers=result._layers | unmarked)
