"""An unmetered score. Each system is one bar, and each sung line starts one, under its time."""

import json
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from statistics import median
from xml.etree.ElementTree import Element

from jondo._base.errors import OptionError
from jondo._document.result import Result
from jondo._formats.common import add
from jondo._formats.common import title as name_of
from jondo._render import notation
from jondo._render.notation import Sung
from jondo._render.passages import passages
from jondo._render.score_headings import add_heading, caption, headings
from jondo._render.score_keys import settings
from jondo._render.score_sheet import Sheet
from jondo._render.score_staff import WRITABLE, Staff, add_breath, add_lyric
from jondo._render.titles import title_of


def _value(seconds: float) -> tuple[int, str, bool]:
    length = notation.sixteenths(seconds)
    return length, *notation.VALUES[length]


def _add_fermata(element: Element, seconds: float) -> None:
    if seconds > notation.HELD_S:
        add(add(element, "notations"), "fermata", type="upright")


def _add_beams(beamed: Sequence[tuple[Element, Sung]]) -> None:
    for beam, longest in ((1, 2), (2, 1)) if len(beamed) > 1 else ():
        under = [False, *(sung.sixteenths <= longest for _, sung in beamed), False]
        for index, (element, _) in enumerate(beamed):
            before, here, after = under[index : index + 3]
            alone = "backward hook" if index else "forward hook"
            kind = ("continue" if after else "end") if before else ("begin" if after else alone)
            if here:
                add(element, "beam", kind, number=beam)


def _add_system(staff: Staff, system: notation.System) -> None:
    for group in system:
        notes = [(staff.add_note(it, *_value(it.note.duration)), it) for it in group]
        _add_beams([note for note in notes if not note[1].grace])
        for grace, run in groupby(notes, lambda note: note[1].grace):
            if grace:
                _add_beams(list(run))
        for element, sung in notes:
            _add_fermata(element, sung.note.duration)
            if sung.breath:
                add_breath(element)
            add_lyric(element, sung)
        if (rest_s := group[-1].rest_s) is not None:
            _add_fermata(staff.add_rest(*_value(rest_s)), rest_s)


def provenance(result: Result) -> dict[str, str]:
    """What a paper's methods need to say of a transcription. It names no folder."""
    model = result.model or {}
    fields = {
        "recording": result.source.name if result.source else "",
        "model": model.get("name", ""),
        "model-sha256": model.get("sha256", ""),
        "options": json.dumps(result.options) if result.options else "",
        "given": ", ".join(result.given),
        "corrected": "yes" if result.corrected else "no",
    }
    return {name: text for name, text in fields.items() if text}


def write(
    result: Result, path: Path, *, transpose: str | int | None = None, title: str | None = None
) -> None:
    found = passages(result)
    used = settings(result, found, transpose)
    labels = [
        sung.note.midi + setting.semitones
        for passage, setting in zip(found, used, strict=False)
        for sung in passage.sung
    ]
    if transpose and labels and (middle := round(median(labels))) not in WRITABLE:
        where = f"{name_of(result)}: the melody would lie about MIDI {middle}"
        raise OptionError(f"{where}, off any stave: transpose by less")
    about = provenance(result) | {
        "transpose": str(transpose or 0),
        "semitones": ", ".join(dict.fromkeys(str(it.semitones) for it in used)),
    }
    sheet = Sheet(title_of(result, title), [caption(result, used)], about)
    staff = sheet.add_staff(name_of(result), labels)
    for passage, heading in zip(found, headings(result, found, used), strict=True):
        systems = notation.systems(passage.sung)
        for system in systems:
            staff.start_system(heading.setting)
            if system is systems[0]:
                add_heading(staff, heading)
            _add_system(staff, system)
            staff.end_system(heading.last_bar if system is systems[-1] else "none")
    if not found:
        staff.start_system(used[0])
        staff.add_rest(*_value(notation.HELD_S))
    sheet.write(path)
