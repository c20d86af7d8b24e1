"""What a score says in words: under its title, and over each passage."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from jondo._document.result import Result
from jondo._formats.common import add, clock, printable, tuning_text
from jondo._render.passages import Passage
from jondo._render.score_keys import Setting, interval_text
from jondo._render.score_staff import Staff


@dataclass(frozen=True)
class Heading:
    """How a passage opens and closes."""

    setting: Setting
    text: str = ""  # the time, what changes, and words that have no times
    verse: int | None = None  # the number of the verse that starts here
    name: str = ""  # a person's, for that verse
    last_bar: str = "regular"  # a MusicXML bar style


def _moved(semitones: int) -> str:
    return f"; written {interval_text(semitones)}" if semitones else ""


def key_text(used: Sequence[Setting]) -> str:
    sung = used[0].sung.name if len(set(used)) == 1 else "several keys"
    return sung[0].upper() + sung[1:]


def caption(result: Result, used: Sequence[Setting]) -> str:
    moves = {setting.semitones for setting in used}
    moved = _moved(*moves) if len(moves) == 1 else "; transposed verse by verse"
    return f"{key_text(used)}, unmetered, {tuning_text(result)}{moved}"


def headings(
    result: Result, passages: Sequence[Passage], used: Sequence[Setting]
) -> Iterator[Heading]:
    """One for each passage."""
    verses = result.verses
    # What the reader has been told, at first by the caption.
    told = (used[0] if len(set(used)) == 1 else None, tuning_text(result))
    for at, (passage, setting) in enumerate(zip(passages, used, strict=False)):
        number, name, change = None, "", ""
        if passage.verse and not (at and passage.verse == passages[at - 1].verse):
            verse = verses[passage.verse - 1]
            number, name = (
                result._in_whole.verses_before + passage.verse,
                printable(verse.text).strip(),
            )
            if told != (setting, tuning_text(verse)):
                told = (setting, tuning_text(verse))
                change = f"{setting.sung.name}, {tuning_text(verse)}{_moved(setting.semitones)}"
        last_bar = "light-heavy"
        if at + 1 < len(passages):
            ends_verse = passage.verse not in (None, passages[at + 1].verse)
            last_bar = "light-light" if ends_verse else "regular"
        text = " · ".join(filter(None, [clock(passage.start), change, passage.text]))
        yield Heading(setting, text, number, name, last_bar)


def add_heading(staff: Staff, heading: Heading) -> None:
    if heading.verse:
        add(staff.add_direction(), "rehearsal", heading.verse)
    if heading.text:
        words = staff.add_direction()
        add(words, "words", heading.text + " · " * bool(heading.name), font_size=9)
        if heading.name:  # not in the number's box, which programs centre on the margin
            add(words, "words", heading.name, font_size=11, font_weight="bold")
