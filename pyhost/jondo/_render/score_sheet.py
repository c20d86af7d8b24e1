"""A MusicXML file around its staves: the page, the title, and the record of how it was made."""

import math
import unicodedata
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

from jondo._base.errors import JondoWarning
from jondo._base.version import __version__
from jondo._formats.common import add, clock, printable, write_xml
from jondo._render.score_staff import Staff
from jondo._render.titles import wrapped

DOCTYPE = (
    'score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" '
    '"http://www.musicxml.org/dtds/partwise.dtd"'
)
STAVE_MM, PAGE_MM, MARGIN_MM = 6.0, (210, 297), 15
TEXT_MM = PAGE_MM[0] - 2 * MARGIN_MM
POINT_MM = 25.4 / 72
TITLE_SIZE, CAPTION_SIZE = 16, 10  # points
LONG_TITLE_SIZE = 12  # of one that would take more than two lines
LEADING = 1.25  # from line to line, in type sizes
NAME_EMS = 9  # the longest line of a staff's name


def ems(text: str) -> float:
    """About how wide it is, in type sizes. The notation program chooses the font."""

    def width(letter: str) -> float:
        if letter in "MW@%—…" or unicodedata.east_asian_width(letter) in "WF":
            return 1.0
        if letter.isupper() or letter in "mw&":
            return 0.78
        return 0.33 if letter in " fijlrt.,:;()-'" else 0.52

    return sum(map(width, text))


def name_lines(name: str) -> list[str]:
    return wrapped(name, ems, NAME_EMS)


def _lines(text: str, size: float) -> list[str]:
    return wrapped(text, ems, TEXT_MM / POINT_MM / size)


class Sheet:
    """A4. `captions` stand under the title, and `about` is kept in the file's identification."""

    def __init__(
        self,
        title: str,
        captions: Sequence[str],
        about: Mapping[str, str],
        stave_mm: float = STAVE_MM,
    ) -> None:
        self._score = Element("score-partwise", version="4.0")
        self._stave_mm = stave_mm
        self._staves: list[tuple[str, Staff]] = []
        if title:
            add(add(self._score, "work"), "work-title", title.replace("\n", " "))
        self._add_identification(about)
        self._add_page()
        self._add_credits(title, captions)
        self._parts = add(self._score, "part-list")

    def _tenths(self, mm: float) -> int:
        return round(mm * 40 / self._stave_mm)

    def _add_identification(self, about: Mapping[str, str]) -> None:
        identification = add(self._score, "identification")
        encoding = add(identification, "encoding")
        add(encoding, "software", f"jondo {__version__}")
        # These tell notation programs to keep our accidentals, beams and lines.
        add(encoding, "supports", element="accidental", type="yes")
        add(encoding, "supports", element="beam", type="yes")
        add(encoding, "supports", element="print", attribute="new-system", type="yes", value="yes")
        fields = add(identification, "miscellaneous")
        for name, text in {"version": __version__, **about}.items():
            add(fields, "miscellaneous-field", printable(text), name=printable(f"jondo-{name}"))

    def _add_page(self) -> None:
        defaults = add(self._score, "defaults")
        scaling = add(defaults, "scaling")
        add(scaling, "millimeters", f"{self._stave_mm:g}")
        add(scaling, "tenths", 40)
        page = add(defaults, "page-layout")
        add(page, "page-height", self._tenths(PAGE_MM[1]))
        add(page, "page-width", self._tenths(PAGE_MM[0]))
        margins = add(page, "page-margins", type="both")
        for side in ("left", "right", "top", "bottom"):
            add(margins, f"{side}-margin", self._tenths(MARGIN_MM))

    def _add_credits(self, title: str, captions: Sequence[str]) -> None:
        size = TITLE_SIZE if len(_lines(title, TITLE_SIZE)) <= 2 else LONG_TITLE_SIZE
        lines = _lines(title, size)
        self._add_credit("title", lines, size, 0)
        drop = len(lines) * size * LEADING
        # MuseScore 3 ignores the drop, and without the empty lines prints one over the other.
        empty = [""] * math.ceil(drop / (CAPTION_SIZE * LEADING))
        lines = [line for text in captions for line in _lines(text, CAPTION_SIZE)]
        self._add_credit("subtitle", empty + lines, CAPTION_SIZE, drop + len(lines) * CAPTION_SIZE)

    def _add_credit(self, kind: str, lines: Sequence[str], size: int, drop: float) -> None:
        """`drop` is in points, from the top margin."""
        if lines:
            credit = add(self._score, "credit", page=1)
            add(credit, "credit-type", kind)
            x, y = map(self._tenths, (PAGE_MM[0] / 2, PAGE_MM[1] - MARGIN_MM - drop * POINT_MM))
            look = {"font_size": size, "justify": "center", "valign": "top"}
            add(credit, "credit-words", "\n".join(lines), default_x=x, default_y=y, **look)

    def add_staff(self, name: str, labels: Sequence[int], *, is_named: bool = False) -> Staff:
        """`labels` choose its clef. A staff that `is_named` has its name before every system."""
        identifier = f"P{len(self._staves) + 1}"
        listed = add(self._parts, "score-part", id=identifier)
        if is_named:
            for tag in ("part-name", "part-abbreviation"):
                add(listed, tag, "\n".join(name_lines(name)))
        else:
            add(listed, "part-name", "Cante", print_object="no")
        voice = add(listed, "score-instrument", id=f"{identifier}-I1")
        add(voice, "instrument-name", "Voice")
        self._staves.append((name, Staff(add(self._score, "part", id=identifier), labels)))
        return self._staves[-1][1]

    def write(self, path: Path) -> None:
        if len(self._staves) > 1:
            bracket = Element("part-group", type="start", number="1")
            add(bracket, "group-symbol", "bracket")
            self._parts.insert(0, bracket)
            add(self._parts, "part-group", type="stop", number=1)
        for name, staff in self._staves:
            if onsets := staff.out_of_range:
                more = f", like {len(onsets) - 1} more," * (len(onsets) > 1)
                message = (
                    f"{name}: the note at {clock(onsets[0])}{more} is too low or too high for a "
                    "score, so it stands in another octave, under a sign such as 8vb"
                )
                warnings.warn(message, JondoWarning, stacklevel=2)
        write_xml(self._score, DOCTYPE, path)
