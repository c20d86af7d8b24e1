"""Praat's text files: a PitchTier as a pitch curve, and a TextGrid as notes and form."""

from pathlib import Path

from jondo._base.errors import FormatError
from jondo._formats.parsed import Annotation, ReadRequest
from jondo._formats.praat.pitch_tier import read_pitch_tier
from jondo._formats.praat.text_grid import read_text_grid
from jondo._formats.praat.values import Values

CHRONOLOGICAL = '"Praat chronological'


def is_praat(head: str) -> bool:
    return head.startswith(('File type = "ooTextFile', '"ooTextFile', CHRONOLOGICAL))


def read_praat(path: Path, text: str, request: ReadRequest) -> Annotation:
    if text.lstrip().startswith(CHRONOLOGICAL):
        raise FormatError(f'{path}: is a chronological TextGrid: use Praat\'s "Save as text file"')
    values = Values(path, text)
    values.text("the file type")
    kind = values.text("the object's class").partition(" ")[0]  # a version may follow
    if kind == "PitchTier":
        return Annotation(pitch=read_pitch_tier(values))
    if kind == "TextGrid":
        return Annotation() if request.wanted == "pitch" else read_text_grid(values, request)
    advice = 'in Praat, choose "Down to PitchTier"' if kind == "Pitch" else "save one of those"
    raise FormatError(f"{path}: holds Praat's {kind!r:.40}, not a PitchTier or TextGrid: {advice}")
