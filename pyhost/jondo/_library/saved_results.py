"""Compares a JSON that a person saved with its recording, and with the result that it began as."""

import math
from dataclasses import replace

from jondo._document.excerpt import EXCERPT_OPTIONS
from jondo._document.key import KEY_OPTIONS
from jondo._document.notes import cued, signature
from jondo._document.result import Result

_SAME_LENGTH_S = 0.25  # two decoders of one MP3 may differ by some frames
_NOT_OF_THE_DRAFT = (*KEY_OPTIONS, *EXCERPT_OPTIONS)


def draft_settings(result: Result) -> tuple[object, ...]:
    return {k: v for k, v in result.options.items() if k not in _NOT_OF_THE_DRAFT}, result.model


def with_new_notes_marked(after: Result, before: Result) -> Result:
    """A program changes notes and leaves no mark on them."""
    known = set(map(signature, before.notes))
    notes = [
        note if signature(note) in known else replace(note, edited=True, confidence=1.0)
        for note in after.notes
    ]
    return replace(after, notes=notes)


def without_newly_marked(before: Result, after: Result) -> Result:
    """A note that was edited back to what it was counts too, and so must differ from `before`."""
    marked = {signature(note) for note in after.notes if note.edited}
    kept = [it for it in cued(before) if it[0].edited or signature(it[0]) not in marked]
    return replace(before, notes=[note for note, _ in kept], onset_cues=[cue for _, cue in kept])


def times_of_changed_hz(before: Result, after: Result) -> list[float]:
    """The times of notes whose `hz` was changed to another note's, and not their label."""
    known = {signature(note): note.hz for note in before.notes}
    return [
        note.onset
        for note in after.notes
        if abs(12 * math.log2(note.hz / known.get(signature(note), note.hz))) > 0.5
    ]


def is_of_recording(saved: Result, recording: Result) -> bool:
    """By digest. A result from before 0.3.0 has only its recording's name and length."""
    own, theirs = (it._recording and it._recording.sha256 for it in (recording, saved))
    if own and theirs:
        return own == theirs and saved.options.get("stream") == recording.options.get("stream")
    if not recording._has_curve:
        return saved.source is None
    sizes = [it._recording.size for it in (recording, saved) if it._recording]
    return (
        len(set(sizes) - {None}) < 2 and abs(saved.duration - recording.duration) < _SAME_LENGTH_S
    )
