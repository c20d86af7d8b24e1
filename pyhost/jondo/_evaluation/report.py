"""`jondo.evaluate`: every measure that two annotations, or two folders of them, allow."""

import os
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from jondo._base.errors import FormatError, JondoWarning, OptionError
from jondo._base.system import cause_of
from jondo._base.units import Floats
from jondo._document.result import Result
from jondo._evaluation import folders
from jondo._evaluation.field import pitch_scores, transcription_scores
from jondo._evaluation.paper import frame_scores, note_scores
from jondo._formats.annotation import Annotation, annotation_of, read_annotation
from jondo._formats.content import within_memory
from jondo._formats.given_notes import note_rows
from jondo._formats.tracks import TrackChoice, check_track

Source = str | os.PathLike[str] | Result | ArrayLike
Scores = dict[str, float]

VERSION = 1  # of the keys and what they mean
MOST_NOTES_A_SECOND = 200  # bounds the pairs to be compared


def _load(source: Source, role: str, as_sung: bool, track: TrackChoice) -> Annotation:
    if isinstance(source, Result):
        found = annotation_of(source)
    elif isinstance(source, str | os.PathLike):
        found = read_annotation(Path(source), track=track)
    else:
        found = Annotation(note_rows(source, f"the {role}"))
    return Annotation(found.rows(as_sung), pitch=found.pitch)


def _note_scores(name: str, reference: Annotation, truth: Floats, found: Floats) -> Scores:
    for onsets in (np.sort(truth[:, 0]), np.sort(found[:, 0])):
        if (onsets[MOST_NOTES_A_SECOND:] - onsets[:-MOST_NOTES_A_SECOND] < 1).any():
            raise FormatError(f"{name}: more than {MOST_NOTES_A_SECOND} notes start in one second")
    duration = reference.pitch[0].max(initial=0) if reference.pitch else 0
    frames = frame_scores(truth, found, duration)
    return note_scores(truth, found) | frames | transcription_scores(truth, found)


def _score(name: str, reference: Annotation, estimate: Annotation) -> Scores:
    scores: Scores = {}
    with within_memory(name):
        if reference.notes is not None and estimate.notes is not None:
            if name and not len(reference.notes):
                _warn("the reference has no notes, so any estimate scores 0", [name])
            scores |= _note_scores(name, reference, reference.notes, estimate.notes)
        if reference.pitch and estimate.pitch:
            scores |= pitch_scores(*reference.pitch, *estimate.pitch)
    return scores


def _kinds(annotation: Annotation) -> set[str]:
    return {kind for kind in ("notes", "pitch") if getattr(annotation, kind) is not None}


def _zeros(kind: str) -> Scores:
    """Not the scores of an empty estimate, which would be right in every rest."""
    nothing = np.empty(0)
    empty = (
        Annotation(np.empty((0, 3))) if kind == "notes" else Annotation(pitch=(nothing, nothing))
    )
    return dict.fromkeys(_score("", empty, empty), 0.0)


def _warn(what: str, names: list[str]) -> None:
    if names:
        more = f" and {len(names) - 5} more" if len(names) > 5 else ""
        warnings.warn(f"{what}: {', '.join(names[:5])}{more}", JondoWarning, stacklevel=4)


def _folders(reference: Path, estimate: Path, as_sung: bool, track: TrackChoice) -> dict[str, Any]:
    files: dict[str, Scores] = {}
    lacking: dict[str, set[str]] = {}
    compared: set[str] = set()
    unpaired: list[str] = []
    skipped: list[str] = []
    for name, ours, theirs in folders.pair(*map(folders.list_files, (reference, estimate))):
        truth = folders.gather(ours, as_sung, skipped, track)
        if _kinds(truth):
            found = folders.gather(theirs, as_sung, skipped, track)
            files[name] = _score(name, truth, found)
            compared |= _kinds(truth) & _kinds(found)
            lacking[name] = _kinds(truth) - _kinds(found)
        elif theirs:
            unpaired.append(name)
    if not files:
        raise FormatError(f"{reference}: holds no notes or pitch curves")
    if not compared:
        example = f"such as {next(iter(files))}"
        raise FormatError(f"{estimate}: nothing has the name and kind of a reference, {example}")
    # A kind that no estimate has was not attempted; one that only some have is missing.
    missing = [name for name in files if lacking[name] & compared]
    for name in missing:
        for kind in sorted(lacking[name] & compared):
            files[name] |= _zeros(kind)
    _warn("no estimate, so scored as 0", missing)
    _warn("no reference, so not scored", unpaired)
    _warn("no estimate of its kind, so not scored", [name for name in files if not files[name]])
    keys = dict.fromkeys(
        key for scores in files.values() for key in scores if key != "transposition"
    )
    means = {key: float(np.mean([s[key] for s in files.values() if key in s])) for key in keys}
    files = {name: scores for name, scores in files.items() if scores}
    return means | {"files": files, "missing": missing, "unpaired": unpaired, "skipped": skipped}


def _folder(source: Source) -> Path | None:
    with suppress(OSError):  # reading it as a file will say what is wrong
        if isinstance(source, str | os.PathLike) and Path(source).is_dir():
            return Path(source)
    return None


def _name(source: Source, role: str) -> str:
    return str(source) if isinstance(source, str | os.PathLike) else f"the {role}"


def evaluate(
    reference: Source, estimate: Source, *, as_sung: bool = False, track: str | int | None = None
) -> dict[str, Any]:
    """Score `estimate` against `reference`: two files, results or arrays of notes, or two folders.

    The keys are those of `jondo evaluate --json`, such as "onset_f" and "note_f". For folders they
    are means, in which a missing estimate counts as 0, and "files" holds each recording's scores.
    Notes are compared by their labels, or with `as_sung` by their pitch as sung where it is known.
    `track` is the name or number of the melody, in each file that has several tracks or layers.
    """
    track = check_track(track)
    about = {"version": VERSION, "as_sung": bool(as_sung)}
    names = _name(reference, "reference"), _name(estimate, "estimate")
    first, second = _folder(reference), _folder(estimate)
    try:
        if first and second:
            return about | _folders(first, second, as_sung, track)
    except OSError as error:
        raise FormatError(f"{error.filename}: cannot be read: {cause_of(error)}") from error
    if first or second:
        other = names[1] if first else names[0]
        raise OptionError(f"{first or second} is a folder, and {other} is not: give two or none")
    truth = _load(reference, "reference", as_sung, track)
    found = _load(estimate, "estimate", as_sung, track)
    scores = _score(" or ".join(names), truth, found)
    if not scores:
        held = [" and ".join(sorted(_kinds(side))) or "nothing" for side in (truth, found)]
        raise FormatError(
            f"{names[0]} holds {held[0]} and {names[1]} {held[1]}: give two of a kind"
        )
    return about | scores
