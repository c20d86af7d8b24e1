"""An unmetered score. Each system is one bar, and each sung line starts one, under its time."""

from collections.abc import Sequence
from itertools import groupby, zip_longest
from pathlib import Path
from statistics import median
from xml.etree.ElementTree import Element

from jondo._base.errors import OptionError
from jondo._base.version import __version__
from jondo._document.form import Verse
from jondo._document.result import Result
from jondo._formats.common import add, clock, printable, title, tuning_text, write_xml
from jondo._render import notation
from jondo._render.notation import Sung
from jondo._render.passages import Passage, passages
from jondo._render.score_keys import Setting, in_signature, settings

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
TIE = "‿"  # between two words on one note
# By whether the text starts a word, and whether it ends one.
SYLLABIC = {(1, 1): "single", (1, 0): "begin", (0, 0): "middle", (0, 1): "end"}

# The last accidental on each line and space; None where a reader may be unsure.
InForce = dict[tuple[str, int], int | None]


def _moved(semitones: int) -> str:
    steps = f"{abs(semitones)} semitone{'s' * (abs(semitones) > 1)}"
    return f"; written {steps} {'higher' if semitones > 0 else 'lower'}" if semitones else ""


def _caption(result: Result, used: set[Setting]) -> str:
    sung = next(iter(used)).sung.name if len(used) == 1 else "several keys"
    moves = {setting.semitones for setting in used}
    moved = _moved(*moves) if len(moves) == 1 else "; transposed verse by verse"
    return f"{sung[0].upper()}{sung[1:]}, unmetered, {tuning_text(result)}{moved}"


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
    # MuseScore 3 ignores the drop, and without the empty lines prints one over the other.
    for kind, text, size, drop in (
        ("title", heading, 16, 0),
        ("subtitle", f"\n\n{caption}", 10, 55),
    ):
        credit = add(score, "credit", page=1)
        add(credit, "credit-type", kind)
        place = {"default_x": width // 2, "default_y": height - margin - drop}
        add(credit, "credit-words", text, **place, font_size=size, justify="center", valign="top")


def _add_key(attributes: Element, setting: Setting) -> None:
    key = add(attributes, "key")
    add(key, "fifths", setting.fifths)
    if setting.written.is_sure:
        add(key, "mode", setting.written.mode)


def _add_first_measure(part: Element, setting: Setting, labels: Sequence[int]) -> Element:
    measure = add(part, "measure", number=1, implicit="yes")
    add(add(measure, "print"), "measure-numbering", "none")
    attributes = add(measure, "attributes")
    add(attributes, "divisions", 4)
    _add_key(attributes, setting)
    add(add(attributes, "time", print_object="no"), "senza-misura")
    middle = median(labels) if labels else max(CLEFS)
    sign, line, octave = next(clef for lowest, clef in CLEFS.items() if middle >= lowest)
    clef = add(attributes, "clef")
    add(clef, "sign", sign)
    add(clef, "line", line)
    if octave:
        add(clef, "clef-octave-change", octave)
    return measure


def _add_measure(part: Element) -> Element:
    measure = add(part, "measure", number=len(part) + 1, implicit="yes")
    add(measure, "print", new_system="yes")
    return measure


def _add_direction(measure: Element) -> Element:
    return add(add(measure, "direction", placement="above"), "direction-type")


def _add_heading(measure: Element, passage: Passage, verse: Verse | None, change: str) -> None:
    """The time; and where a verse starts, its number, its name and what changes with it."""
    if verse:
        add(_add_direction(measure), "rehearsal", passage.verse)
    words = _add_direction(measure)
    text = " · ".join(filter(None, [clock(passage.start), change, passage.text]))
    name = printable(verse.text).strip() if verse else ""
    add(words, "words", text + " · " * bool(name), font_size=9)
    if name:  # not in the number's box, which programs centre on the margin
        add(words, "words", name, font_size=11, font_weight="bold")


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


def _add_beams(beamed: Sequence[tuple[Element, Sung]]) -> None:
    for beam, longest in ((1, 2), (2, 1)) if len(beamed) > 1 else ():
        under = [False, *(sung.sixteenths <= longest for _, sung in beamed), False]
        for index, (element, _) in enumerate(beamed):
            before, here, after = under[index : index + 3]
            alone = "backward hook" if index else "forward hook"
            kind = ("continue" if after else "end") if before else ("begin" if after else alone)
            if here:
                add(element, "beam", kind, number=beam)


def _add_note(measure: Element, sung: Sung, setting: Setting, in_force: InForce) -> Element:
    spelling = setting.written.spell(sung.note.midi + setting.semitones)
    element = add(measure, "note")
    if sung.grace:
        add(element, "grace")
    pitch = add(element, "pitch")
    add(pitch, "step", spelling.step)
    add(pitch, "alter", spelling.alter)
    add(pitch, "octave", spelling.octave)
    _add_value(element, sung.note.duration, sung.grace, sung.small)
    place = (spelling.step, spelling.octave)
    if in_force.get(place, in_signature(spelling.step, setting.fifths)) != spelling.alter:
        add(element, "accidental", ACCIDENTALS[spelling.alter])
        in_force[place] = spelling.alter
    return element


def _add_lyric(element: Element, sung: Sung) -> None:
    if not sung.text and not sung.extend:
        return
    lyric = add(element, "lyric", number=1)
    if sung.text:
        parts = sung.text.text.split(" ")
        for index, part in enumerate(parts):
            if index:
                add(lyric, "elision", TIE)
            starts = index > 0 or sung.text.starts_word
            ends = index < len(parts) - 1 or sung.text.ends_word
            add(lyric, "syllabic", SYLLABIC[starts, ends])
            add(lyric, "text", part)
    if sung.extend:
        add(lyric, "extend", type=sung.extend)


def _add_system(
    measure: Element, system: notation.System, setting: Setting, in_force: InForce
) -> None:
    for group in system:
        notes = [(_add_note(measure, it, setting, in_force), it) for it in group]
        _add_beams([note for note in notes if not note[1].grace])
        for grace, run in groupby(notes, lambda note: note[1].grace):
            if grace:
                _add_beams(list(run))
        for element, sung in notes:
            _add_marks(element, sung.note.duration, sung.breath)
            _add_lyric(element, sung)
        if group[-1].rest_s is not None:
            _add_rest(measure, group[-1].rest_s)


def _add_passage(part: Element, passage: Passage, setting: Setting, last_bar: str) -> None:
    """Into the last measure, and as many more as it needs."""
    systems = notation.systems(passage.sung)
    in_force: InForce = {}
    for system in systems:
        measure = part[-1] if system is systems[0] else _add_measure(part)
        _add_system(measure, system, setting, in_force)
        # A line runs on with no bar line, and readers differ on what holds after that.
        in_force = {
            place: None
            for place, alter in in_force.items()
            if alter != in_signature(place[0], setting.fifths)
        }
        style = last_bar if system is systems[-1] else "none"
        add(add(measure, "barline", location="right"), "bar-style", style)


def _add_passages(
    part: Element, found: Sequence[Passage], result: Result, by_verse: Sequence[Setting]
) -> None:
    verses, before = result.verses, None
    # What the reader has been told, at first by the caption.
    used = {by_verse[it.near_verse] for it in found}
    told = (used.pop() if len(used) == 1 else None, tuning_text(result))
    for passage, following in zip_longest(found, found[1:]):
        setting = by_verse[passage.near_verse]
        if before:
            measure, last = _add_measure(part), by_verse[before.near_verse]
            if (last.written, last.fifths) != (setting.written, setting.fifths):
                _add_key(add(measure, "attributes"), setting)
        verse, change = None, ""
        if passage.verse and passage.verse != (before and before.verse):
            verse = verses[passage.verse - 1]
            if told != (setting, tuning_text(verse)):
                told = (setting, tuning_text(verse))
                change = f"{setting.sung.name}, {tuning_text(verse)}{_moved(setting.semitones)}"
        _add_heading(part[-1], passage, verse, change)
        last_bar = "light-heavy"
        if following:
            ends_verse = passage.verse not in (None, following.verse)
            last_bar = "light-light" if ends_verse else "regular"
        _add_passage(part, passage, setting, last_bar)
        before = passage


def _written_labels(name: str, found: Sequence[Passage], by_verse: Sequence[Setting]) -> list[int]:
    labels = []
    for passage in found:
        semitones = by_verse[passage.near_verse].semitones
        for sung in passage.sung:
            labels.append(sung.note.midi + semitones)
            if semitones and labels[-1] not in WRITABLE:
                where = f"{name}: the note at {clock(sung.note.onset)}"
                raise OptionError(
                    f"{where} would be MIDI {labels[-1]}, off any stave: transpose by less"
                )
    return labels


def write(result: Result, path: Path, *, transpose: str | int | None = None) -> None:
    found, verses = passages(result), result.verses
    sung_labels: list[list[int]] = [[] for _ in range(max(len(verses), 1))]
    for passage in found:
        sung_labels[passage.near_verse] += [it.note.midi for it in passage.sung]
    by_verse = settings(result, verses, sung_labels, transpose)
    used = [by_verse[it.near_verse] for it in found] or by_verse[:1]
    labels = _written_labels(title(result), found, by_verse)

    score = Element("score-partwise", version="4.0")
    add(add(score, "work"), "work-title", title(result))
    _add_encoding(score)
    _add_page(score, title(result), _caption(result, set(used)))
    voice = add(add(score, "part-list"), "score-part", id="P1")
    add(voice, "part-name", "Cante", print_object="no")
    part = add(score, "part", id="P1")
    first = _add_first_measure(part, used[0], labels)
    if found:
        _add_passages(part, found, result, by_verse)
    else:
        _add_rest(first, notation.HELD_S)
    write_xml(score, DOCTYPE, path)
