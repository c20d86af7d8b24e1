"""The files of two folders, gathered by the recording that each describes."""

import re
import warnings
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

from jondo._audio import warn_caller
from jondo._base.errors import FormatError, JondoWarning
from jondo._formats.annotation import Annotation, read_annotation
from jondo._library.annotation_files import AS_SUNG, ON_LABELS, File, named_file
from jondo._library.walk import files_in

_AUDIO_SUFFIX = re.compile(r"\.(wav|flac|mp3|ogg|opus|aiff?|m4a|wma|mp4|webm)$")


def list_files(root: Path) -> list[File]:
    paths = sorted(map(Path, files_in(root, warn_caller)))
    files = (named_file(root / it, "".join(f"{part}/" for part in it.parts[:-1])) for it in paths)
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
