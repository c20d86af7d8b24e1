"""Where an input's result is to come from: an analysis, or a file that already holds it."""

from pathlib import Path

from jondo._batch.corrections import Correction, find_correction
from jondo._batch.item import Item, Request, analysis_of
from jondo._batch.job import Revision
from jondo._formats.content import bare_name
from jondo._library.identity import Identity
from jondo._library.origin import NOTES, PITCH, Origin, Source
from jondo._library.outputs import Output
from jondo._transcription import WITHOUT_SOUND
from jondo._transcription.arguments import Analysis

KEYWORDS = {NOTES: "notes", PITCH: "f0"}


def is_recording(it: Identity) -> bool:
    """As against a note file or a result. By its name, since it may be gone."""
    return bare_name(it.path) == it.path.name


def _can_be_heard(item: Item) -> bool:
    return not item.is_result or (is_recording(item.recording) and bool(item.recording.size))


def correction_for(item: Item, request: Request, outputs: dict[str, Output]) -> Correction:
    given = {part: Source.of(item.file.path) for part in item.given}
    for part, keyword in KEYWORDS.items():
        if keyword in request.options:
            given[part] = Source.of(request.options[keyword])
    if request.analysis.f0 and PITCH not in given:  # It came with the notes.
        given[PITCH] = given[NOTES]
    open_parts = set() if request.force else set(KEYWORDS) - set(given)
    is_whole = item.given and not item.lacks_sound
    if is_whole or "melody" in request.options or not _can_be_heard(item):
        open_parts.discard(PITCH)
    if not request.force:
        return find_correction(outputs, item.recording, given, open_parts)
    edited = [it.digest or "" for it in outputs.values() if it.is_edited]
    return Correction(Origin(given, edited))


def work_for(item: Item, request: Request) -> tuple[Path, Analysis | Revision]:
    """The file to read, and what to do with it."""
    found = {KEYWORDS[part]: path.absolute() for part, path in item.correction.files.items()}
    options = found | request.options
    base = item.correction.base
    saved = base.absolute() if base else item.input.path if item.is_result else None
    if (notes := found.get("notes")) and notes.suffix == ".json":
        saved = options.pop("notes")
    elif base and item.lacks_sound and item.given:
        options.setdefault("notes", item.input.path)
    has_other_curve = options.get("f0", saved) != saved or "melody" in options
    # A note file is measured on its recording, where the folder knows which that is.
    if saved and _can_be_heard(item) and (has_other_curve or (item.lacks_sound and not base)):
        if saved != item.input.path or item.given:
            options.setdefault("notes", saved)
        saved = None
    if saved is None:
        path = item.recording.path if item.is_result else item.input.path
        return path, request.analysis if options == request.options else analysis_of(options)
    audio = None if item.is_result else item.input.path
    return saved, Revision({key: options[key] for key in WITHOUT_SOUND if key in options}, audio)
