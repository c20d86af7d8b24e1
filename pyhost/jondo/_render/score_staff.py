"""What every score puts on a staff: bars, keys, headings, pitches and syllables, as MusicXML."""

from collections.abc import Sequence
from statistics import median
from xml.etree.ElementTree import Element

from jondo._formats.common import add
from jondo._render.notation import Sung
from jondo._render.score_keys import Setting, Spelling, in_signature

QUARTER = 4  # divisions
ACCIDENTALS = {-1: "flat", 0: "natural", 1: "sharp"}
# By the lowest median that takes it: sign, line and octave. Men and women sing cante about MIDI 58
# to 72, all in the treble clef, so a singer's clef does not change from one take to the next.
CLEFS = {55: ("G", 2, 0), 48: ("G", 2, -1)}
BASS_CLEF = ("F", 4, 0)
# MIDI numbers. MusicXML has no octave below 0, and notation programs no note above 127.
WRITABLE = range(12, 128)
TIE = "‿"  # between two words on one note
# By whether the text starts a word, and whether it ends one.
SYLLABIC = {(1, 1): "single", (1, 0): "begin", (0, 0): "middle", (0, 1): "end"}


def _octaves_up(midi: int) -> int:
    """The fewest that make the note writable."""
    return max(0, -((midi - WRITABLE[0]) // 12)) + min(0, (WRITABLE[-1] - midi) // 12)


def _spelling(midi: int, setting: Setting) -> Spelling:
    spelling = setting.written.spell(midi)
    return spelling if spelling.octave >= 0 else Spelling("C", 0, 0)  # in place of B♯-1


class Staff:
    """A part, written from left to right. Each system is one bar."""

    def __init__(self, part: Element, labels: Sequence[int]) -> None:
        """`labels` are the written pitches, which choose the clef."""
        middle = median(labels) if labels else max(CLEFS)
        self._clef = next((it for lowest, it in CLEFS.items() if middle >= lowest), BASS_CLEF)
        self._part = part
        self._setting: Setting | None = None
        # The last accidental on each line and space; None where a reader may be unsure.
        self._in_force: dict[tuple[str, int], int | None] = {}
        self.out_of_range: list[float] = []  # the onsets of notes that stand in another octave

    @property
    def measure(self) -> Element:
        return self._part[-1]

    def start_system(self, setting: Setting) -> None:
        before, self._setting = self._setting, setting
        measure = add(self._part, "measure", number=len(self._part) + 1, implicit="yes")
        if before:
            add(measure, "print", new_system="yes")
            if (before.written, before.fifths) != (setting.written, setting.fifths):
                _add_key(add(measure, "attributes"), setting)
            return
        add(add(measure, "print"), "measure-numbering", "none")
        attributes = add(measure, "attributes")
        add(attributes, "divisions", QUARTER)
        _add_key(attributes, setting)
        add(add(attributes, "time", print_object="no"), "senza-misura")
        sign, line, octave = self._clef
        clef = add(attributes, "clef")
        add(clef, "sign", sign)
        add(clef, "line", line)
        if octave:
            add(clef, "clef-octave-change", octave)

    def end_system(self, bar_style: str) -> None:
        assert self._setting
        add(add(self.measure, "barline", location="right"), "bar-style", bar_style)
        # A line runs on with no bar line, and readers differ on what holds after that.
        self._in_force = {
            place: None
            for place, alter in self._in_force.items()
            if bar_style == "none" and alter != in_signature(place[0], self._setting.fifths)
        }

    def add_direction(self) -> Element:
        return add(add(self.measure, "direction", placement="above"), "direction-type")

    def add_note(self, sung: Sung, length: int, value: str, dotted: bool = False) -> Element:
        """`length` is in divisions, and `value` is a MusicXML note type."""
        assert self._setting
        midi = sung.note.midi + self._setting.semitones
        if octaves := _octaves_up(midi):
            self.out_of_range.append(sung.note.onset)
            sign = f"{7 * abs(octaves) + 1}{'vm'[abs(octaves) > 1]}{'ab'[octaves > 0]}"  # as 8vb
            add(self.add_direction(), "words", sign, font_size=9, font_style="italic")
        spelling = _spelling(midi + 12 * octaves, self._setting)
        element = add(self.measure, "note")
        if sung.grace:
            add(element, "grace")
        pitch = add(element, "pitch")
        add(pitch, "step", spelling.step)
        add(pitch, "alter", spelling.alter)
        add(pitch, "octave", spelling.octave)
        if not sung.grace:
            add(element, "duration", length)
        _add_value(element, value, dotted, cue=sung.small and not sung.grace)
        place = (spelling.step, spelling.octave)
        usual = in_signature(spelling.step, self._setting.fifths)
        if self._in_force.get(place, usual) != spelling.alter:
            add(element, "accidental", ACCIDENTALS[spelling.alter])
            self._in_force[place] = spelling.alter
        return element

    def add_rest(self, length: int, value: str, dotted: bool = False) -> Element:
        rest = add(self.measure, "note")
        add(rest, "rest")
        add(rest, "duration", length)
        _add_value(rest, value, dotted)
        return rest


def _add_value(element: Element, value: str, dotted: bool, cue: bool = False) -> None:
    add(element, "voice", 1)
    add(element, "type", value, **({"size": "cue"} if cue else {}))
    if dotted:
        add(element, "dot")


def _add_key(attributes: Element, setting: Setting) -> None:
    key = add(attributes, "key")
    add(key, "fifths", setting.fifths)
    if setting.written.is_sure:
        add(key, "mode", setting.written.mode)


def add_breath(element: Element) -> None:
    add(add(add(element, "notations"), "articulations"), "breath-mark")


def add_lyric(element: Element, sung: Sung) -> None:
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
