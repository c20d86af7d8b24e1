"""What a file's name says: whose notes or curve it holds, in other tools' data sets too."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from jondo._formats.annotation import Kind
from jondo._formats.lyrics import is_lyrics
from jondo._library import index

_NAME = re.compile(
    r"(?P<name>.+?)"
    r"(?P<ending>(?:[._](?P<notes>notes)(?P<annotator>A\d+)?|[._](?P<pitch>f0|pitch)"
    r"|\.(?P<table>table)|_vamp_.+|_basic_pitch)?"
    r"\.(?P<suffix>csv|tsv|txt|lab|corrected|notes|f0|midi?|svl?|ton|json"
    r"|jams|textgrid|pitchtier))",
    re.IGNORECASE,
)
# Of several files for one recording: first the one most likely to have been corrected.
ON_LABELS = ("text", "table", "mid", "svl", "json", "jams", "textgrid")
AS_SUNG = ("json", "table", "jams", "text", "mid", "svl", "textgrid")


def name_key(name: str) -> str:
    """The name, however a file system spells it."""
    return unicodedata.normalize("NFC", name).casefold()


@dataclass(frozen=True)
class File:
    path: Path
    folder: str  # below the one that was given, with a final slash
    name: str  # of the recording
    ending: str
    format: str
    kind: Kind | None  # if the name says
    annotator: str  # vocadito's A1 and A2

    @property
    def key(self) -> str:
        return name_key(self.name)


def named_file(path: Path, folder: str = "") -> File | None:
    """None unless its name is that of notes, a curve or a result."""
    match = _NAME.fullmatch(path.name)
    if not match or path.name == index.NAME or is_lyrics(path) or path.is_dir():
        return None
    suffix = match["suffix"].lower()
    suffix = {"midi": "mid", "sv": "svl", "ton": "svl"}.get(suffix, suffix)
    kind: Kind | None = None
    if match["pitch"] or suffix == "f0":
        kind = "pitch"
    elif match["notes"] or match["table"] or suffix in ("notes", "mid"):
        kind = "notes"
    form = "table" if match["table"] else suffix if suffix in ON_LABELS else "text"
    annotator = (match["annotator"] or "").upper()
    return File(path, folder, match["name"], match["ending"].lower(), form, kind, annotator)
