"""An unmetered score. A phrase starts with its time in the recording and ends at a short bar."""

from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from statistics import median
from xml.etree.ElementTree import Element

from jondo import __version__
from jondo._formats import notation
from jondo._formats.common import add, clock, title, tuning_text, write_xml
from jondo._result import Note, Result

DOCTYPE = (
    'score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" '
    '"http://www.musicxml.org/dtds/partwise.dtd"'
)
ACCIDENTALS = {-1: "flat", 0: "natural", 1: "sharp"}
NOTES_UNDER_TIME = 4  # a phrase that starts sooner gets no time, or the two would collide
LOWEST_TREBLE = 62  # a voice whose median is lower is written an octave up, as a tenor's is


def _add_words(measure: Element, text: str, placement: str) -> Element:
    direction = add(measure, "direction", placement=placement)
    add(add(direction, "direction-type"), "words", text, font_size=9)
    return direction


def _add_opening(measure: Element, result: Result) -> None:
    attributes = add(measure, "attributes")
    add(attributes, "divisions", 4)
    add(add(attributes, "key"), "fifths", 0)
    add(add(attributes, "time", print_object="no"), "senza-misura")
    clef = add(attributes, "clef")
    add(clef, "sign", "G")
    add(clef, "line", 2)
    if result.notes and median(note.midi for note in result.notes) < LOWEST_TREBLE:
        add(clef, "clef-octave-change", -1)
    _add_words(measure, f"Unmetered, {tuning_text(result)}", "below")
    add(measure, "sound", tempo=round(15 / notation.SIXTEENTH_S))


def _add_value(element: Element, seconds: float) -> None:
    length = notation.sixteenths(seconds)
    value, dotted = notation.VALUES[length]
    add(element, "duration", length)
    add(element, "voice", 1)
    add(element, "type", value)
    if dotted:
        add(element, "dot")


def _add_fermata(element: Element, seconds: float) -> None:
    if seconds > notation.HELD_S:
        add(add(element, "notations"), "fermata", type="upright")


def _add_rest(measure: Element, seconds: float) -> None:
    rest = add(measure, "note")
    add(rest, "rest")
    _add_value(rest, seconds)
    _add_fermata(rest, seconds)


def _add_beams(element: Element, group: Sequence[Note], index: int) -> None:
    for beam, longest in ((1, 2), (2, 1)):
        under = [False, *(notation.sixteenths(n.duration) <= longest for n in group), False]
        before, here, after = under[index : index + 3]
        if here and len(group) > 1:
            alone = "backward hook" if index else "forward hook"
            kind = ("continue" if after else "end") if before else ("begin" if after else alone)
            add(element, "beam", kind, number=beam)


def _add_bar(
    measure: Element,
    groups: Sequence[Sequence[Note]],
    spellings: dict[int, notation.Spelling],
    breaths: set[Note],
    in_force: dict[tuple[str, int], int | None],
) -> None:
    """`in_force` has the accidental on each line and space; None where a reader is unsure."""
    for group in groups:
        for index, note in enumerate(group):
            spelling = spellings[note.midi]
            element = add(measure, "note")
            pitch = add(element, "pitch")
            add(pitch, "step", spelling.step)
            add(pitch, "alter", spelling.alter)
            add(pitch, "octave", spelling.octave)
            _add_value(element, note.duration)
            if in_force.get((spelling.step, spelling.octave), 0) != spelling.alter:
                add(element, "accidental", ACCIDENTALS[spelling.alter])
                in_force[spelling.step, spelling.octave] = spelling.alter
            _add_beams(element, group, index)
            _add_fermata(element, note.duration)
            if note in breaths:
                add(add(add(element, "notations"), "articulations"), "breath-mark")


def _add_phrases(part: Element, result: Result) -> None:
    spellings = notation.spell(result.notes)
    phrases = notation.phrases(result.notes)
    in_force: dict[tuple[str, int], int | None] = {}
    written = room_from = 0  # notes
    for phrase, following in zip_longest(phrases, phrases[1:]):
        bars, breaths = notation.bars(phrase), notation.breaths(phrase)
        for groups in bars:
            measure = _add_measure(part, result)
            if groups is bars[0] and written >= room_from:
                room_from = written + NOTES_UNDER_TIME
                _add_words(measure, clock(phrase[0].onset), "above")
            in_force = {line: None for line, alter in in_force.items() if alter != 0}
            _add_bar(measure, groups, spellings, breaths, in_force)
            written += sum(map(len, groups))
            style = "none"
            if groups is bars[-1]:
                style = "tick" if following else "light-heavy"
                if following:
                    _add_rest(measure, following[0].onset - phrase[-1].onset - phrase[-1].duration)
            add(add(measure, "barline", location="right"), "bar-style", style)


def _add_measure(part: Element, result: Result) -> Element:
    measure = add(part, "measure", number=len(part) + 1, implicit="yes")
    if len(part) == 1:
        _add_opening(measure, result)
    return measure


def write(result: Result, path: Path) -> None:
    score = Element("score-partwise", version="4.0")
    add(add(score, "work"), "work-title", title(result))
    add(add(add(score, "identification"), "encoding"), "software", f"jondo {__version__}")
    add(add(add(score, "part-list"), "score-part", id="P1"), "part-name", "Cante")
    part = add(score, "part", id="P1")
    if result.notes:
        _add_phrases(part, result)
    else:
        _add_rest(_add_measure(part, result), notation.HELD_S)
    write_xml(score, DOCTYPE, path)
