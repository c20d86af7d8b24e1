"""Saves a result in any format. Figures, pages, the score and sound are made in this package."""

from __future__ import annotations

import importlib
import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jondo._base.atomic import replacing
from jondo._base.errors import OptionError, OutputError
from jondo._base.extras import require
from jondo._base.transposition import check_transpose

if TYPE_CHECKING:
    from jondo._document.result import Result


@dataclass(frozen=True)
class Format:
    suffix: str  # what the command adds to the recording's name
    writer: str  # "module.function", called with the result, the path and `switches`
    switches: tuple[str, ...] = ()
    package: str | None = None  # an optional package that the writer needs
    aliases: tuple[str, ...] = ()  # other endings that pick the format


AXES = ("notes", "degrees")  # of a figure
_OF_A_FIGURE = ("stages", "title", "transpose", "axis")

FORMATS = {
    "csv": Format(".notes.csv", "_formats.notes_csv.write", aliases=(".csv",)),
    "table": Format(".table.csv", "_formats.table_csv.write"),
    "f0": Format(".f0.csv", "_formats.pitch_csv.write"),
    "midi": Format(".mid", "_formats.midi.writer.write", ("bends",), aliases=(".midi",)),
    "svl": Format(".svl", "_formats.svl.writer.write"),
    "json": Format(".json", "_formats.json_file.writer.write"),
    "jams": Format(".jams", "_formats.jams_file.write", package="jams"),
    "textgrid": Format(".TextGrid", "_formats.praat.writer.write"),
    "musicxml": Format(".musicxml", "_render.musicxml.write", ("title", "transpose")),
    "wav": Format(".notes.wav", "_render.wav.write", aliases=(".wav",)),
    "png": Format(".png", "_render.figure.write_png", _OF_A_FIGURE, "matplotlib"),
    "pdf": Format(".pdf", "_render.figure.write_pdf", _OF_A_FIGURE, "matplotlib"),
    "html": Format(".html", "_render.editor_page.write", ("title",), aliases=(".htm",)),
}


def check_available(name: str) -> None:
    """Raise what `save` would if the format is unknown or needs a package that is missing."""
    if name not in FORMATS:
        raise OptionError(f"unknown format {name!r}: choose from {', '.join(FORMATS)}")
    if package := FORMATS[name].package:
        require(package, package, f"the {name} format")


def check_switches(title: object, transpose: object, axis: object) -> dict[str, Any]:
    """The switches that take a value, as the writers want them."""
    from jondo._render.titles import check_title

    if not isinstance(axis, str) or axis not in AXES:
        raise OptionError(f"axis must be {' or '.join(AXES)}, not {axis!r:.60}")
    return {"title": check_title(title), "transpose": check_transpose(transpose), "axis": axis}


def _format_of(path: Path) -> str:
    endings = {end: name for name, it in FORMATS.items() for end in (it.suffix, *it.aliases)}
    matches = [end for end in endings if path.name.lower().endswith(end.lower())]
    if not matches:
        raise OptionError(f"{path}: the suffix names no format: choose from {', '.join(endings)}")
    return endings[max(matches, key=len)]


def _protect_recording(result: Result, path: Path, name: str) -> None:
    from jondo._audio.lesson_archive import is_lesson

    # realpath also sees through "new/..", where "new" is a folder that saving would make.
    target = Path(os.path.realpath(path))
    if not os.path.isfile(target):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        return
    if is_lesson(target):
        raise OutputError(f"{path}: is a lesson: choose another name")
    if result.source and os.path.exists(result.source):  # noqa: PTH110
        if target.samefile(result.source):
            raise OutputError(f"{path}: is the recording itself: choose another name")
    elif name == "wav":
        # An array came from some file, and a recording that has gone may be here.
        from jondo._render.wav import is_foreign_sound

        if is_foreign_sound(target):
            raise OutputError(f"{path}: may be the recording itself: choose another name")


def save(
    result: Result,
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    bends: bool = False,
    stages: bool = False,
    transpose: str | int | None = None,
    title: str | None = None,
    axis: str = "notes",
) -> Path:
    """Write all of the file or none of it. A format ignores the switches that are not its own."""
    path = Path(path)
    name = _format_of(path) if format is None else format
    check_available(name)
    if not path.name or "\0" in str(path):
        raise OutputError(f"{str(path)!r}: is not a name for a file")
    if name == "f0" and not result._has_curve:
        raise OutputError(f"{path}: notes alone have no pitch curve: give their recording too")
    _protect_recording(result, path, name)
    module, function = FORMATS[name].writer.rsplit(".", 1)
    write = getattr(importlib.import_module(f"jondo.{module}"), function)
    switches = {"bends": bends, "stages": stages} | check_switches(title, transpose, axis)
    with replacing(path) as temporary:
        write(result, temporary, **{key: switches[key] for key in FORMATS[name].switches})
    return path
