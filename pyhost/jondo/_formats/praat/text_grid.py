"""Notes from a TextGrid: the intervals of a tier, labelled with names, MIDI numbers or Hz.

Ours has tiers for the form too.
"""

import math
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from jondo._base.errors import FormatError
from jondo._base.note_names import midi_of
from jondo._base.units import Floats
from jondo._document.form import FORM_LAYERS
from jondo._document.spans import Span
from jondo._formats.delimited.cells import number
from jondo._formats.delimited.header import Heading
from jondo._formats.delimited.table import LOWEST_HZ, Table
from jondo._formats.form_labels import GAP, NUMBERED, LabelledForm, text_of
from jondo._formats.notes_csv import as_midi, notes_of
from jondo._formats.parsed import Annotation, ReadRequest
from jondo._formats.praat.values import Values
from jondo._formats.praat.writer import INTERVALS, NOTES_TIER, POINTS
from jondo._formats.tracks import Track, choose_track

RESTS = {
    "",
    "0",
    "-",
    "_",
    "#",
    "r",
    "rest",
    "sil",
    "sp",
    "pau",
    "pause",
    "pausa",
    "silence",
    "silencio",
}
_IN_HZ = re.compile(r"(.*?) ?hz", re.IGNORECASE)


@dataclass
class _Tier:
    kind: str
    name: str
    items: list[tuple[float, float, str]] = field(default_factory=list)  # start, end and label
    # Of the intervals that are not rests.
    times: list[tuple[float, float]] = field(default_factory=list)  # onset and duration
    labels: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def rows(self) -> Floats:
        """Each with its label's number as it stands. None, unless most labels are pitches."""
        pitches = np.array([_pitch(label)[0] for label in self.labels])
        rows = np.column_stack([np.reshape(self.times, (-1, 2)), pitches])
        # Low numbers count verses or syllables.
        return rows if 2 * (pitches >= LOWEST_HZ).sum() > len(rows) else rows[:0]


def _pitch(label: str) -> tuple[float, str | None]:
    """With its unit, if the label says. NaN for a label that is no pitch."""
    if midi := midi_of(label):
        return midi, "MIDI"
    in_hz = _IN_HZ.fullmatch(label)
    value = number(in_hz[1] if in_hz else label) or math.nan
    return value if 0 < value < 1e9 else math.nan, "Hz" if in_hz else None


def _read_tier(values: Values) -> _Tier:
    kind = values.text("a tier's class")
    if kind not in (INTERVALS, POINTS):
        raise values.error(f"{kind!r:.40} is not a kind of tier")
    tier = _Tier(kind, values.text("a tier's name"))
    values.number("a tier's start")
    values.number("a tier's end")
    for _ in range(values.count("intervals")):
        start = values.number("an interval's start")
        end = values.number("an interval's end") if kind == INTERVALS else None
        label = values.text("a label").strip()
        tier.items.append((start, start if end is None else end, label))
        if end is not None and label.lower() not in RESTS:
            tier.times.append((start, end - start))
            tier.labels.append(label)
            tier.lines.append(values.line)
    return tier


def _notes(values: Values, tier: _Tier) -> Annotation:
    pitches, units = zip(*map(_pitch, tier.labels), strict=True)
    headings = [Heading("time"), Heading("duration"), Heading("pitch", "MIDI")]
    table = Table(
        values.path, np.column_stack([tier.times, pitches]), np.array(tier.lines), headings
    )
    column = table.values[:, 2]
    if np.isnan(column).any():
        row = int(np.isnan(column).argmax())
        cause = "is not a note's name, a MIDI number or Hz: leave a rest's label empty"
        raise table.error(f"{tier.labels[row]!r:.40} {cause}", row)
    advice = 'write "Hz" after each, or use names such as C#4'
    for unit in set(units):
        own = np.array([it == unit for it in units])
        column[own] = as_midi(table.rows(own), column[own], unit, advice)
    notes, rows = notes_of(table)
    return Annotation(notes, lines=rows.lines, any_order=True)


def _our_tiers(tiers: list[_Tier], *, was_written: bool) -> dict[str, _Tier]:
    """By name. Unless we wrote the file, only a whole set of names shows that it is ours."""
    named = {it.name.strip().lower(): it for it in reversed(tiers) if it.kind == INTERVALS}
    ours = {name: named[name] for name in (*FORM_LAYERS, NOTES_TIER) if name in named}
    return ours if was_written or ours.keys() >= {*NUMBERED, NOTES_TIER} else {}


def _form(path: Path, ours: dict[str, _Tier], others: list[_Tier]) -> LabelledForm:
    layers, blanks = {}, {}
    for name in (it for it in FORM_LAYERS if it in ours):
        gaps = ("", GAP) if name in NUMBERED else ("",)
        items = ours[name].items
        if any(end < start for start, end, _ in items):
            raise FormatError(f"{path}: an interval of the tier {name} ends before it starts")
        layers[name] = [Span(a, b, text_of(name, it)) for a, b, it in items if it not in gaps]
        blanks[name] = [(start, end) for start, end, label in items if not label]
    kept = [[it.kind, it.name, [*map(list, it.items)]] for it in others]
    return LabelledForm(layers, blanks, kept)


def read_text_grid(values: Values, request: ReadRequest) -> Annotation:
    values.number("the start")
    values.number("the end")
    count = values.count("tiers") if values.word("the tiers") == "<exists>" else 0
    tiers = [_read_tier(values) for _ in range(count)]
    values.check_end("tiers or intervals")
    ours = _our_tiers(tiers, was_written=request.baseline is not None)
    if not ours:
        return _chosen_notes(values, tiers, request)
    others = [it for it in tiers if not any(it is own for own in ours.values())]
    if request.track is not None:
        found = _chosen_notes(values, tiers, request)
    elif NOTES_TIER not in ours:
        found = Annotation()
    elif ours[NOTES_TIER].labels:
        found = _notes(values, ours[NOTES_TIER])
    else:
        found = Annotation(np.empty((0, 3)))
    return replace(found, form=_form(values.path, ours, others))


def _chosen_notes(values: Values, tiers: list[_Tier], request: ReadRequest) -> Annotation:
    choice, tracks = request.track, [Track(tier.name, tier.rows()) for tier in tiers]
    if tiers:
        index = choose_track(values.path, tracks, choice, "tier")
        if len(tracks[index].rows) or (choice is not None and tiers[index].labels):
            return _notes(values, tiers[index])
    raise FormatError(
        f"{values.path}: holds no notes: they are the intervals of a tier, labelled with names "
        "such as C#4, MIDI numbers or Hz"
    )
