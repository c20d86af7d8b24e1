"""What several formats say in the same way."""

import math
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from jondo._base.units import to_midi
from jondo._document.form import Verse
from jondo._document.result import Result, cues

PARTIALS = (1.0, 0.45, 0.35, 0.15, 0.12, 0.05)  # of the tone that plays the notes


def pitch_range(result: Result, start: float = 0, end: float = math.inf) -> tuple[int, int]:
    """The MIDI numbers that a picture spans: the singing with a margin, an octave at least."""
    times, hz = result.pitch.times, result.pitch.hz
    sung = to_midi(hz[(hz > 0) & (times >= start) & (times <= end)], result.tuning_hz)
    # The percentiles leave out the far ends of scoops and falls.
    shown = [n.midi for n in result.notes if n.onset < end and n.onset + n.duration > start]
    shown += list(np.percentile(sung, [1, 99.5])) if len(sung) else []
    low, high = (round(min(shown)), round(max(shown))) if shown else (50, 74)
    margin = max(2, (13 - (high - low)) // 2)
    return low - margin, high + margin


def velocities(result: Result) -> list[int]:
    """From 1 to 127, on General MIDI's curve of 40 log10(velocity) dB, the loudest note at 120."""
    loudest_db = max((note.loudness_db for note in result.notes), default=0)
    return [max(1, round(120 * 10 ** ((n.loudness_db - loudest_db) / 40))) for n in result.notes]


def printable(text: str) -> str:
    """Less what XML and fonts cannot hold: controls and stray bytes."""
    return "".join(
        "\ufffd" if unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" else c
        for c in unicodedata.normalize("NFC", text)
    )


def as_cell(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula; the apostrophe stops it."""
    if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("'", "\t", "\r", "\n")):
        return f"'{text}"
    return text


def as_utf8_cell(text: str) -> str:
    """A stray byte, as in the name of a file, is spelt out."""
    return as_cell(text.encode("utf-8", "backslashreplace").decode())


def from_cell(cell: str) -> str:
    """Some spreadsheets save the apostrophe, and some do not."""
    return cell[1:] if as_cell(cell[1:]) == cell else cell


def title(result: Result) -> str:
    return printable(result.source.stem if result.source else result._title or "Untitled")


def cued_onsets(result: Result) -> list[tuple[float, str]]:
    return [(n.onset, printable(cue)) for n, cue in zip(result.notes, cues(result), strict=True)]


def tuning_text(sung: Result | Verse) -> str:
    return f"A4 = {sung.tuning_hz:.1f} Hz"


def clock(seconds: float) -> str:
    """Minutes and seconds, such as "1:05.3"."""
    minutes, tenths = divmod(round(10 * seconds), 600)
    return f"{minutes}:{tenths / 10:04.1f}"


def add(
    parent: ElementTree.Element, tag: str, text: object = None, /, **attributes: object
) -> ElementTree.Element:
    """Append an XML element. An underscore in an attribute's name stands for a hyphen."""
    named = {key.replace("_", "-"): str(value) for key, value in attributes.items()}
    element = ElementTree.SubElement(parent, tag, named)
    element.text = None if text is None else str(text)
    return element


def write_xml(root: ElementTree.Element, doctype: str, path: Path) -> None:
    ElementTree.indent(root)
    with path.open("wb") as file:
        file.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE {doctype}>\n'.encode())
        ElementTree.ElementTree(root).write(file, encoding="utf-8", xml_declaration=False)
        file.write(b"\n")
