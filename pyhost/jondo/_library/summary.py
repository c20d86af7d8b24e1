"""The few facts about a result that the record keeps, for the index and for messages."""

from typing import Any

import jondo._core as _core
from jondo._base.digest import data_digest
from jondo._base.spelling import key_name, spelled_class
from jondo._document.result import Result

Summary = dict[str, Any]

_COUNTED = ("verses", "lines", "words")


def form_counts(result: Result) -> Summary:
    return {name: len(result._layers.get(name, ())) for name in _COUNTED}


def summarise(result: Result) -> Summary:
    """The digests of notes and pitch stay as in 0.2.0: they match its files with their drafts."""
    summary: Summary = {"duration": round(result.duration, 3), "notes": len(result.notes)}
    summary["share_sung"] = round(
        float((result.pitch.hz > 0).sum() / (len(result.pitch.hz) or 1)), 3
    )
    if labels := [note.midi for note in result.notes]:
        summary["tuning"] = round(result.tuning_hz, 1)
        summary["range"] = f"{_core.note_name(min(labels))}-{_core.note_name(max(labels))}"
    summary["key"] = key_name(result.tonic, result.mode)
    if result.tonic is not None:
        summary["tonic"] = spelled_class(result.tonic, result.tonic, result.mode)
    if result.mode:
        summary["mode"] = result.mode
    if result.model:
        summary["model"] = result.model["name"]
    summary |= form_counts(result)
    summary["corrected"] = int(result.corrected)
    summary["excerpt"] = result.excerpt
    rows = [(round(note.onset, 3), round(note.duration, 3), note.midi) for note in result.notes]
    summary["notes_digest"] = data_digest(rows)[:16]
    summary["pitch_digest"] = data_digest(result.pitch.hz)[:16]
    spans = (it for name in _COUNTED for it in result._layers.get(name, ()))
    form = [(round(1000 * it.start), round(1000 * it.end), it.text) for it in spans]
    summary["form_digest"] = data_digest(form)[:16]
    return summary
