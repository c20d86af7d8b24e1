"""What an export says of the form, against what it said before.

A person who retypes a word leaves the line's old text beside it, and may edit the file again. So a
snapshot keeps the file's own layers wherever they are not the snapshot's.
"""

from dataclasses import replace
from pathlib import Path

from jondo._document.form import Layers
from jondo._document.form_edit import missing_from
from jondo._document.result import Result
from jondo._document.spans import Span
from jondo._formats.form_labels import LabelledForm
from jondo._formats.given_form import (
    said_layers,
    with_edited_form,
    with_other_tiers,
    written_layers,
)
from jondo._formats.praat.writer import OTHER_TIERS
from jondo._library.outputs import LAYERED
from jondo._library.store import LABELS


def _held(snapshot: Result) -> Layers:
    stored = snapshot._other_keys.get(LABELS, {})
    return written_layers(snapshot) | {
        name: [Span(start, end, text, edited=is_blank) for start, end, text, is_blank in rows]
        for name, rows in stored.items()
    }


def _differences(before: list[Span], after: list[Span]) -> int:
    return len(missing_from(before, after)) + len(missing_from(after, before))


def _distance(before: Layers, after: Layers) -> int:
    return sum(_differences(before[name], spans) for name, spans in after.items())


def with_form(
    result: Result, path: Path, form: LabelledForm, snapshot: Result, last_save: Result | None
) -> Result:
    """`last_save` is the snapshot of what a person saved there before jondo wrote the file again.

    Their program may have stayed open, and then knows nothing of what jondo put in step.
    """
    states = [snapshot]
    if last_save and not _distance(written_layers(last_save), written_layers(snapshot)):
        states.append(last_save)
    readings = [(it, said_layers(str(path), form, it, result)) for it in map(_held, states)]
    before, after = min(readings, key=lambda it: _distance(*it))
    result = with_other_tiers(with_edited_form(result, str(path), before, after), form)
    written = written_layers(result)
    stale = {
        name: [[it.start, it.end, it.text, it.edited] for it in spans]
        for name, spans in after.items()
        if _differences(written[name], spans) or any(it.edited for it in spans)
    }
    keys = {key: value for key, value in result._other_keys.items() if key != LABELS}
    return replace(result, _other_keys=keys | ({LABELS: stale} if stale else {}))


def shows_form(format: str, said: Result, result: Result) -> bool:
    """Whether a person's file has all of the result's form that a new one would."""
    if format in ("table", "midi"):
        own, other = ([(n.verse, n.line, n.syllable) for n in it.notes] for it in (said, result))
        return own == other or (format == "midi" and not (said.words or result.words))
    if format not in LAYERED:
        return True
    tiers, other_tiers = (it._other_keys.get(OTHER_TIERS, []) for it in (said, result))
    return not (
        LABELS in said._other_keys
        or _distance(written_layers(said), written_layers(result))
        or (format == "textgrid" and tiers != other_tiers)
    )
