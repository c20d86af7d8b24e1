"""Several takes of one melody on stacked staves, with the notes that answer to each other in line.

The takes have rhythms of their own, which no common bar could hold. So the notes have no stems,
each column lasts a quarter, and a note's head says only whether it is short or long.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

from jondo._base.atomic import replacing
from jondo._document.result import Result
from jondo._formats.common import add
from jondo._render import notation
from jondo._render.columns import Column, Placed, by_passage, in_columns, in_systems
from jondo._render.passages import Passage, passages
from jondo._render.score_headings import Heading, add_heading, headings, key_text
from jondo._render.score_keys import settings
from jondo._render.score_sheet import POINT_MM, STAVE_MM, TEXT_MM, Sheet, ems, name_lines
from jondo._render.score_staff import QUARTER, Staff, add_breath, add_lyric
from jondo._render.titles import one_line, tidied

LONG_S = 0.75  # a note that lasts so long has a hollow head
HEADS = f"Small heads last under {notation.SIXTEENTH_S} s, and hollow ones {LONG_S} s or more"
STAVES_MM = {3: STAVE_MM, 6: 5.0}  # by the most takes that get it
SMALLEST_STAVE_MM = 4.2
# In heights of a stave: a column, the clef with a signature, and the type of a staff's name.
COLUMN, CLEF, NAME_SIZE = 0.64, 2.5, 12 * POINT_MM / 7

Warp = Sequence[float]  # for each note of a take in order of time, its place on the shared axis


def _placed(take: int, found: Sequence[Passage], warp: Warp | None) -> Iterator[Placed]:
    times = iter(warp or [sung.note.onset for passage in found for sung in passage.sung])
    for number, passage in enumerate(found):
        for at, sung in enumerate(passage.sung):
            opens = not at or passage.sung[at - 1].rest_s is not None
            yield Placed(next(times), take, sung, number, opens)


def _add_note(staff: Staff, sung: notation.Sung) -> None:
    element = staff.add_note(sung, QUARTER, "quarter")
    add(element, "stem", "none")
    if sung.note.duration >= LONG_S:
        add(element, "notehead", "normal", filled="no")
    if sung.pauses:
        add_breath(element)
    add_lyric(element, sung)


def _add_passage(
    staff: Staff, take: int, systems: Sequence[Sequence[Column]], heading: Heading
) -> None:
    in_melisma = False
    for system in systems:
        staff.start_system(heading.setting)
        if system is systems[0] and not take:
            add_heading(staff, heading)
        for column in system:
            if own := column.get(take):
                _add_note(staff, own.sung)
                in_melisma = own.sung.extend == "start" if own.sung.extend else in_melisma
            elif in_melisma and column is not system[-1]:
                # MuseScore ends a melisma's line at any rest. A bar's last gap may be ignored.
                add(add(staff.measure, "forward"), "duration", QUARTER)
            else:
                staff.add_rest(QUARTER, "quarter").set("print-object", "no")
        staff.end_system(heading.last_bar if system is systems[-1] else "none")


def _room(names: Sequence[str], stave_mm: float) -> float:
    """The width of a system, in columns."""
    widest = max((ems(line) for name in names for line in name_lines(name)), default=0)
    return (TEXT_MM / stave_mm - CLEF - NAME_SIZE * widest) / COLUMN


def write(
    takes: Sequence[Result],
    names: Sequence[str],
    path: Path,
    title: str = "",
    about: Mapping[str, str] = MappingProxyType({}),
    *,
    remark: str = "",
    warps: Mapping[int, Warp] = MappingProxyType({}),
) -> None:
    """Write all of the file or none of it. The takes are in one key, and on one time axis.

    The first take gives the key, and its lines are the systems. `about` is recorded in the file,
    and `remark` is printed under the title. A take that is still in its own time has a `warp`.
    """
    names = [one_line(name) for name in names]
    found = [passages(take) for take in takes]
    used = settings(takes[0], found[0], None)
    stave_mm = next((mm for most, mm in STAVES_MM.items() if len(takes) <= most), SMALLEST_STAVE_MM)
    captions = [f"{key_text(used)}, unmetered. {HEADS}.", one_line(remark)]
    sheet = Sheet(tidied(title), captions, about, stave_mm)
    labels = [note.midi for take in takes for note in take.notes]  # one clef, so that lines compare
    staves = [
        sheet.add_staff(name, labels, is_named=True) for name, _ in zip(names, takes, strict=True)
    ]

    notes = [it for take, own in enumerate(found) for it in _placed(take, own, warps.get(take))]
    stretches = list(by_passage(in_columns(notes))) or [(None, [{}])]
    own_headings = list(headings(takes[0], found[0], used))
    heading = Heading(used[0])
    for at, (passage, columns) in enumerate(stretches, 1):
        heading = Heading(heading.setting) if passage is None else own_headings[passage]
        if at == len(stretches):
            heading = replace(heading, last_bar="light-heavy")
        elif heading.last_bar == "light-heavy":
            heading = replace(heading, last_bar="light-light")
        systems = list(in_systems(columns, _room(names, stave_mm)))
        for take, staff in enumerate(staves):
            _add_passage(staff, take, systems, heading)
    with replacing(path) as part:
        sheet.write(part)
