"""An unmetered score. Each line is one bar, and each phrase starts a line, under its time."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, zip_longest
from pathlib import Path
from statistics import median
from xml.etree.ElementTree import Element

from jondo._base.errors import JondoWarning, OptionError
from jondo._base.spelling import key_name
from jondo._base.transposition import semitones_to
from jondo._base.version import __version__
from jondo._document.phrases import phrases_of
from jondo._document.result import Result
from jondo._formats.common import add, clock, title, tuning_text, write_xml
from jondo._render import notation
from jondo._render.notation import Written

DOCTYPE = (
    'score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" '
    '"http://www.musicxml.org/dtds/partwise.dtd"'
)
ACCIDENTALS = {-1: "flat", 0: "natural", 1: "sharp"}
# By the lowest median that takes it: sign, line and octave. Men and women sing cante about MIDI 58
# to 72, all in the treble clef, so a singer's clef does not change from one take to the next.
CLEFS = {55: ("G", 2, 0), 48: ("G", 2, -1), 0: ("F", 4, 0)}
WRITABLE = range(12, 132)  # MIDI numbers: MusicXML has octaves 0 to 9
STAVE_MM, PAGE_MM, MARGIN_MM = 6, (210, 297), 15

# The last accidental on each line and space; None where a reader may be unsure.
InForce = dict[tuple[str, int], int | None]


def _transposed(result: Result, semitones: int) -> Result:
    return replace(
        result,
        notes=[replace(note, midi=note.midi + semitones) for note in result.notes],
        tonic=None if result.tonic is None else (result.tonic + semitones) % 12,
    )


def _semitones(result: Result, transpose: str | int | None) -> int:
    if not isinstance(transpose, str) or not result.notes:
        return transpose if isinstance(transpose, int) else 0
    if result.tonic is None:
        message = f"{title(result)}: the tonic is unsure, so the score is not put on {transpose}"
        warnings.warn(f"{message}: give the tonic, or semitones", JondoWarning, stacklevel=2)
        return 0
    return semitones_to(transpose, result.tonic, median(note.midi for note in result.notes))


def _caption(result: Result, semitones: int) -> str:
    sung = key_name(result.tonic, result.mode, signs=True)
    caption = f"{sung[0].upper()}{sung[1:]}, unmetered, {tuning_text(result)}"
    if not semitones:
        return caption
    steps = f"{abs(semitones)} semitone{'s' * (abs(semitones) > 1)}"
    return f"{caption}; written {steps} {'higher' if semitones > 0 else 'lower'}"


def _add_encoding(score: Element) -> None:
    """Tell notation programs to keep our accidentals, beams and lines."""
    encoding = add(add(score, "identification"), "encoding")
    add(encoding, "software", f"jondo {__version__}")
    add(encoding, "supports", element="accidental", type="yes")
    add(encoding, "supports", element="beam", type="yes")
    add(encoding, "supports", element="print", attribute="new-system", type="yes", value="yes")


def _add_page(score: Element, heading: str, caption: str) -> None:
    width, height, margin = (round(mm * 40 / STAVE_MM) for mm in (*PAGE_MM, MARGIN_MM))  # tenths
    defaults = add(score, "defaults")
    scaling = add(defaults, "scaling")
    add(scaling, "millimeters", STAVE_MM)
    add(scaling, "tenths", 40)
    page = add(defaults, "page-layout")
    add(page, "page-height", height)
    add(page, "page-width", width)
    margins = add(page, "page-margins", type="both")
    for side in ("left", "right", "top", "bottom"):
        add(margins, f"{side}-margin", margin)
    for kind, text, size, drop in (("title", heading, 16, 0), ("subtitle", caption, 10, 55)):
        credit = add(score, "credit", page=1)
        add(credit, "credit-type", kind)
        place = {"default_x": width // 2, "default_y": height - margin - drop}
        add(credit, "credit-words", text, **place, font_size=size, justify="center", valign="top")


def _add_measure(part: Element, result: Result, fifths: int) -> Element:
    measure = add(part, "measure", number=len(part) + 1, implicit="yes")
    if len(part) > 1:
        add(measure, "print", new_system="yes")
        return measure
    add(add(measure, "print"), "measure-numbering", "none")
    attributes = add(measure, "attributes")
    add(attributes, "divisions", 4)
    key = add(attributes, "key")
    add(key, "fifths", fifths)
    if result.tonic is not None and result.mode:
        add(key, "mode", result.mode)
    add(add(attributes, "time", print_object="no"), "senza-misura")
    middle = median(note.midi for note in result.notes) if result.notes else max(CLEFS)
    sign, line, octave = next(clef for lowest, clef in CLEFS.items() if middle >= lowest)
    clef = add(attributes, "clef")
    add(clef, "sign", sign)
    add(clef, "line", line)
    if octave:
        add(clef, "clef-octave-change", octave)
    add(measure, "sound", tempo=round(15 / notation.SIXTEENTH_S))
    return measure


def _add_value(element: Element, seconds: float, grace: bool = False, small: bool = False) -> None:
    length = notation.sixteenths(seconds)
    value, dotted = notation.VALUES[length]
    if not grace:
        add(element, "duration", length)
    add(element, "voice", 1)
    add(element, "type", value, **({"size": "cue"} if small and not grace else {}))
    if dotted:
        add(element, "dot")


def _add_marks(element: Element, seconds: float, breath: bool = False) -> None:
    if seconds > notation.HELD_S:
        add(add(element, "notations"), "fermata", type="upright")
    if breath:
        add(add(add(element, "notations"), "articulations"), "breath-mark")


def _add_rest(measure: Element, seconds: float) -> None:
    rest = add(measure, "note")
    add(rest, "rest")
    _add_value(rest, seconds)
    _add_marks(rest, seconds)


def _add_beams(beamed: Sequence[tuple[Element, Written]]) -> None:
    for beam, longest in ((1, 2), (2, 1)) if len(beamed) > 1 else ():
        under = [False, *(written.sixteenths <= longest for _, written in beamed), False]
        for index, (element, _) in enumerate(beamed):
            before, here, after = under[index : index + 3]
            alone = "backward hook" if index else "forward hook"
            kind = ("continue" if after else "end") if before else ("begin" if after else alone)
            if here:
                add(element, "beam", kind, number=beam)


def _add_note(
    measure: Element, written: Written, result: Result, fifths: int, in_force: InForce
) -> Element:
    spelling = notation.spell(written.note.midi, result)
    element = add(measure, "note")
    if written.grace:
        add(element, "grace")
    pitch = add(element, "pitch")
    add(pitch, "step", spelling.step)
    add(pitch, "alter", spelling.alter)
    add(pitch, "octave", spelling.octave)
    _add_value(element, written.note.duration, written.grace, written.small)
    place = (spelling.step, spelling.octave)
    if in_force.get(place, notation.in_signature(spelling.step, fifths)) != spelling.alter:
        add(element, "accidental", ACCIDENTALS[spelling.alter])
        in_force[place] = spelling.alter
    return element


def _add_line(
    measure: Element, line: notation.Line, result: Result, fifths: int, in_force: InForce
) -> None:
    for group in line:
        notes = [(_add_note(measure, it, result, fifths, in_force), it) for it in group]
        _add_beams([note for note in notes if not note[1].grace])
        for grace, run in groupby(notes, lambda note: note[1].grace):
            if grace:
                _add_beams(list(run))
        for element, written in notes:
            _add_marks(element, written.note.duration, written.breath)


def _add_phrases(part: Element, result: Result) -> None:
    fifths = notation.signature(result)
    phrases = phrases_of(result)
    for phrase, following in zip_longest(phrases, phrases[1:]):
        notes = [result.notes[index] for index in phrase.notes]
        lines = notation.lines(notes)
        in_force: InForce = {}
        for line in lines:
            measure = _add_measure(part, result, fifths)
            if line is lines[0]:
                direction = add(measure, "direction", placement="above")
                add(add(direction, "direction-type"), "words", clock(phrase.start), font_size=9)
            _add_line(measure, line, result, fifths, in_force)
            # A phrase runs on with no bar line, and readers differ on what holds after that.
            in_force = {
                place: None
                for place, alter in in_force.items()
                if alter != notation.in_signature(place[0], fifths)
            }
            style = "none"
            if line is lines[-1]:
                style = "regular" if following else "light-heavy"
                if following:
                    _add_rest(measure, notation.gap(notes[-1], result.notes[following.notes[0]]))
            add(add(measure, "barline", location="right"), "bar-style", style)


def write(result: Result, path: Path, *, transpose: str | int | None = None) -> None:
    semitones = _semitones(result, transpose)
    written = _transposed(result, semitones)
    for note in written.notes:
        if semitones and note.midi not in WRITABLE:
            where = f"{title(result)}: the note at {clock(note.onset)}"
            raise OptionError(
                f"{where} would be MIDI {note.midi}, off any stave: transpose by less"
            )
    score = Element("score-partwise", version="4.0")
    add(add(score, "work"), "work-title", title(result))
    _add_encoding(score)
    _add_page(score, title(result), _caption(result, semitones))
    voice = add(add(score, "part-list"), "score-part", id="P1")
    add(voice, "part-name", "Cante", print_object="no")
    part = add(score, "part", id="P1")
    if written.notes:
        _add_phrases(part, written)
    else:
        _add_rest(_add_measure(part, written, notation.signature(written)), notation.HELD_S)
    write_xml(score, DOCTYPE, path)
