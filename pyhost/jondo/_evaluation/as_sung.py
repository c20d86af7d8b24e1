"""Labels score badly against a reference that gives the pitch as sung. This says when."""

import warnings
from pathlib import Path
from typing import Any

from jondo._base.errors import JondoError, JondoWarning
from jondo._evaluation import folders
from jondo._evaluation.report import evaluate
from jondo._formats.annotation import read_annotation
from jondo._formats.tracks import TrackChoice

BETWEEN = 0.02  # semitones from a whole number: more than the rounding of a pitch in Hz


def _has_fractions(reference: Path, track: TrackChoice) -> bool:
    if reference.is_dir():
        pairs = folders.pair(folders.list_files(reference), [])
        found = (folders.gather(files, False, [], track) for _, files, _ in pairs)
    else:
        found = (read_annotation(path, track=track) for path in [reference])
    notes = (rows for it in found if (rows := it.rows(as_sung=False)) is not None)
    return any((abs(rows[:, 2] - rows[:, 2].round()) > BETWEEN).any() for rows in notes)


def as_sung_hint(
    reference: Path, estimate: Path, track: TrackChoice, report: dict[str, Any]
) -> str | None:
    """For a `report` on labels, if the estimate also has the pitch as sung and it would matter."""
    if report["as_sung"] or "conp_f" not in report:
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", JondoWarning)  # they were given when the files were scored
        try:
            if not _has_fractions(reference, track):
                return None
            figure = evaluate(reference, estimate, as_sung=True, track=track).get("conp_f")
        except JondoError:  # in a file that scoring the labels did not need
            return None
    if figure is None or figure == report["conp_f"]:
        return None
    return (
        "The reference has pitches between semitones, and the estimate's labels were scored. "
        f"With --as-sung, COnP is {figure:.3f}, not {report['conp_f']:.3f}."
    )
