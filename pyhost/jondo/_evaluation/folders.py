"""The files of two folders, gathered by the recording that each describes."""

import re
import unicodedata
import warnings
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from jondo._base.errors import FormatError, JondoWarning
from jondo._formats.annotation import Annotation, Kind, read_annotation
from jondo._library import index

_NAME = re.compile(
    r"(?P<name>.+?)"
    r"(?P<ending>(?:[._](?P<notes>notes)(?P<annotator>A\d+)?|[._](?P<pitch>f0|pitch)"
    r"|\.(?P<table>table)|_vamp_.+|_basic_pitch)?"
    r"\.(?P<suffix>csv|tsv|txt|lab|corrected|notes|f0|midi?|svl?|ton|json"
    r"|jams|textgrid|pitchtier))",
    re.IGNORECASE,
)
_AUDIO_SUFFIX = re.compile(r"\.(wav|flac|mp3|ogg|opus|aiff?|m4a|wma|mp4|webm)$")
# Of several files for one recording: first the one most likely to have been corrected.
ON_LABELS = ("text", "table", "mid", "svl", "json", "jams", "textgrid")
AS_SUNG = ("json", "table", "jams", "text", "mid", "svl", "textgrid")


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
        """The name, however a file system spells it."""
        return unicodedata.normalize("NFC", self.name).casefold()


def named_file(path: Path, folder: str = "") -> File | None:
    """None unless its name is that of notes, a curve or a result."""
    match = _NAME.fullmatch(path.name)
    if not match or path.name == index.NAME or path.is_dir():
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


def list_files(root: Path) -> list[File]:
    files = []
    for path in sorted(root.rglob("*")):
        parts = path.relative_to(root).parts
        if not any(part.startswith(".") for part in parts):
            files.append(named_file(path, "".join(f"{part}/" for part in parts[:-1])))
    return [file for file in files if file]


def _by_key(files: list[File]) -> dict[str, list[File]]:
    groups = defaultdict(list)
    for file in files:
        groups[file.key].append(file)
    return dict(groups)


def pair(references: list[File], estimates: list[File]) -> list[tuple[str, list[File], list[File]]]:
    """The name and both sides' files, either of which may be none, for every recording.

    Subfolders count only where a name alone would stand for two recordings.
    """
    known = _by_key(references)
    # Our results for a.wav and a.mp3 keep those suffixes; each may still answer a reference "a".
    bare = {key: _AUDIO_SUFFIX.sub("", key) for key in _by_key(estimates)}
    claims = Counter(bare.values())
    estimates = [
        replace(file, name=bare[file.key])
        if file.key not in known and claims[bare[file.key]] == 1
        else file
        for file in estimates
    ]
    shared = {
        key
        for side in (references, estimates)
        for key, files in _by_key(side).items()
        if len({file.ending for file in files}) < len({(f.ending, f.folder) for f in files})
    }
    truth, found = (
        _by_key([replace(f, name=f.folder + f.name) if f.key in shared else f for f in side])
        for side in (references, estimates)
    )
    pairs = []
    for key, files in truth.items():
        for annotator in sorted({file.annotator for file in files} - {""}) or [""]:
            name = f"{files[0].name} {annotator}".rstrip()
            ours, theirs = (
                [file for file in side if not annotator or file.annotator in ("", annotator)]
                for side in (files, found.get(key, []))
            )
            pairs.append((name, ours, theirs))
    return pairs + [(files[0].name, [], files) for key, files in found.items() if key not in truth]


def gather(
    files: list[File], as_sung: bool, skipped: list[str], track: str | int | None = None
) -> Annotation:
    """The notes and the curve of one recording, each from the best file that has it."""
    order = AS_SUNG if as_sung else ON_LABELS
    notes = pitch = None
    for file in sorted(files, key=lambda file: (order.index(file.format), file.kind is None)):
        lacking = {"notes": notes is None, "pitch": pitch is None}
        if not (lacking[file.kind] if file.kind else any(lacking.values())):
            continue
        try:
            found = read_annotation(file.path, file.kind, track=track)
        except FormatError as error:
            if file.kind or file.format in ("svl", "jams"):
                raise
            # Nothing in its name says that it is an annotation: a README or an index, perhaps.
            warnings.warn(f"skipped {error}", JondoWarning, stacklevel=2)
            skipped.append(str(file.path))
            continue
        notes = found.rows(as_sung) if notes is None else notes
        pitch = pitch or found.pitch
    return Annotation(notes, pitch=pitch)
