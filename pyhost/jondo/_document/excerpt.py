"""A part of a result.

Tuning, labels and key rest on all of a recording, so a part is cut from the analysis of the whole.
"""

from dataclasses import replace

import numpy as np

from jondo._base.errors import AudioError, OptionError
from jondo._document.form import Verse
from jondo._document.phrases import find_phrases
from jondo._document.result import InWhole, Pitch, Result, cues
from jondo._document.spans import clipped

EXACT_S = 1e-9
EXCERPT_OPTIONS = ("start", "end")


def check_start(name: str, start: float | None, duration: float) -> None:
    if start and start >= duration:
        raise AudioError(f"{name}: start is {start:g} s, but it ends at {duration:.1f} s")


def verse_span(name: str, result: Result, number: int) -> tuple[float, float]:
    """The start and end of a verse, counted from 1."""
    verses = result._layers["verses"]
    if not 1 <= number <= len(verses):
        has = {0: "no verses", 1: "only one"}.get(len(verses), f"only {len(verses)}")
        why = ""
        if result.excerpt != (0, result.duration):
            why = " (it is a part, and counts its own verses from 1)"
        elif result.words:
            why = " (its lyrics are taken for the whole recording's; an empty line parts verses)"
        raise OptionError(f"{name}: verse is {number}, but it has {has}{why}")
    return verses[number - 1].start, verses[number - 1].end


def part_of(
    name: str, result: Result, start: float | None, end: float | None, verse: int | None
) -> Result:
    """What a user asks for, of the file with that name."""
    check_start(name, start, result.duration)
    part = cut(result, start, end)
    return part if verse is None else cut(part, *verse_span(name, part, verse))


def verses_in_own_keys(result: Result) -> list[Verse]:
    """With the keys that they have in the whole recording. Empty where one key holds for all."""
    spans, whole = result._layers["verses"], result._in_whole
    # A program may have changed the excerpt's verses or its key since.
    if whole.key == (result.tonic, result.mode) and len(whole.verses) == len(spans):
        return [replace(it, text=span.text) for it, span in zip(whole.verses, spans, strict=True)]
    verses = result.verses
    return verses if len({(it.tonic, it.mode) for it in verses}) > 1 else []


def _in_whole(result: Result, first: float, last: float) -> InWhole:
    verses, lines = (
        sum(span.end <= first for span in result._layers[name]) for name in ("verses", "lines")
    )
    return InWhole(
        result._in_whole.verses_before + verses,
        result._in_whole.lines_before + lines,
        (result.tonic, result.mode),
        tuple(it for it in verses_in_own_keys(result) if it.start < last and it.end > first),
    )


def cut(result: Result, start: float | None, end: float | None) -> Result:
    """No one sings outside. A note across an edge is cut there, or dropped if little is left."""
    if start is None and end is None:
        return result
    first, last = result.excerpt
    first, last = max(first, start or 0), last if end is None else min(last, end)
    last = max(first, last)
    shortest = float(result.options.get("min_duration", 0.05))
    notes, kept_cues = [], []
    for note, cue in zip(result.notes, cues(result), strict=True):
        onset = max(note.onset, first)
        duration = min(note.onset + note.duration, last) - onset
        is_whole = duration > note.duration - EXACT_S
        if is_whole or duration > shortest - EXACT_S:
            notes.append(note if is_whole else replace(note, onset=onset, duration=duration))
            kept_cues.append(cue)
    times = result.pitch.times
    inside = (times > first - EXACT_S) & (times < last - EXACT_S)
    hz = np.where(inside, result.pitch.hz, np.float32(0))
    silenced = ("melody", "voicing", "probability")  # the other curves say nothing of singing
    return replace(
        result,
        notes=notes,
        onset_cues=kept_cues,
        pitch=Pitch(times, hz),
        curves={
            name: np.where(inside, curve, np.float32(0)) if name in silenced else curve
            for name, curve in result.curves.items()
        },
        phrases=find_phrases(hz, notes),
        checked=clipped(result.checked, first, last),
        cleared=clipped(result.cleared, first, last),
        _layers={
            name: [
                replace(span, start=max(span.start, first), end=min(span.end, last))
                for span in spans
                if span.start < last and span.end > first
            ]
            for name, spans in result._layers.items()
        },
        _in_whole=_in_whole(result, first, last),
        options=result.options | {"start": first, "end": last},
    )
