"""Finding the notes and the curve that a person has given, which every new file must have.

They come from, in order: the command line; an output that has been edited since the last run;
whatever the last run's files were made from.
"""

import os
import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from jondo._base.errors import FormatError, JondoError
from jondo._document.result import Result
from jondo._formats import load
from jondo._formats.annotation import read_annotation, read_pitch
from jondo._formats.given_notes import as_given, check_notes
from jondo._library.identity import Identity
from jondo._library.origin import NOTES, PITCH, Origin, Source
from jondo._library.outputs import Output
from jondo._library.record import Written

# The formats that each part can be read back from, the fullest first.
HOLDERS = {NOTES: ("json", "table", "csv", "svl", "midi"), PITCH: ("json", "f0", "svl")}
READABLE = (*HOLDERS[NOTES], "f0")
_SAVED_BY_THE_PAGE = ("json", "csv", "midi")
_CHANGED = "has changed since it was given, and the change is not used: give it again"


@dataclass
class Correction:
    origin: Origin = field(default_factory=Origin)  # for the files that are made now
    files: dict[str, Path] = field(default_factory=dict)  # by part: found, and to be read
    base: Path | None = None  # a result whose marks, key and curve the notes are to keep
    # Whether only earlier results carry it on. They are then kept as they are.
    is_inherited: bool = False
    edits: dict[str, str] = field(default_factory=dict)  # by format: what becomes of each
    # By path: what is amiss with a file that an earlier run was given.
    amiss: dict[str, str] = field(default_factory=dict)


def parts_of(result: Result) -> tuple[str, ...]:
    """What a corrected result gives: its notes, and its curve too if that was mended."""
    return (NOTES, PITCH) if PITCH in result.given else (NOTES,)


def _parts_in(output: Output, duration: float) -> tuple[str, ...]:
    """Raises where they cannot be used."""
    if output.format != "f0":
        annotation = read_annotation(output.path, NOTES)
        if annotation.result:
            return parts_of(annotation.result)
        if annotation.notes is not None:
            as_given(output.path, annotation).within(duration)
            return (NOTES,)
    read_pitch(output.path)
    return (PITCH,)


def _result_in(output: Output, recording: Identity) -> Result | None:
    """None unless it is this recording's."""
    with suppress(FormatError):
        result = load(output.path)
        # A page that is sent to someone need not say where the recording is.
        if (result.source or recording.path).name == recording.path.name:
            return result
    return None


def _length(row: Written) -> float:
    return round(row.excerpt[1] - row.excerpt[0], 2)


def _have_same_notes(first: Path, second: Path) -> bool:
    """To the millisecond of a MIDI file."""
    with suppress(JondoError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        a, b = (check_notes(path).rows for path in (first, second))
        return a.shape == b.shape and np.allclose(a, b, rtol=0, atol=0.002)
    return False


class _Search:
    def __init__(self, outputs: dict[str, Output], recording: Identity) -> None:
        self._outputs, self._recording = outputs, recording
        rows = [it.history[0] for it in outputs.values() if it.history and it.exists]
        last = max(rows, key=lambda row: row.order, default=None)
        self._duration = last.summary["duration"] if last else float("inf")
        self._last = last.origin if last and self._fits(last.content) else Origin()
        self._longest = max((_length(row) for row in rows if row.origin), default=0)
        self.correction = Correction()

    def _fits(self, content: str) -> bool:
        return content == self._recording.content or not self._recording.content

    def _is_undone(self, output: Output) -> bool:
        """Whether the edit that the other files follow has been taken back."""
        return any(
            source.is_at(output.path)
            and source.digest != output.digest
            and output.written
            and output.written.origin.sources.get(part) != source
            for part, source in self._last.sources.items()
        )

    def _is_a_persons(self, output: Output) -> bool:
        if not output.is_foreign:
            return output.is_edited or self._is_undone(output)
        is_source = any(it.is_at(output.path) for it in self._last.sources.values())
        if is_source or (self._last.settled and output.digest in self._last.settled):
            return True
        if output.format == "json":
            result = _result_in(output, self._recording)
            return result is not None and (result.corrected or self._follows_the_page(output))
        return output.format in _SAVED_BY_THE_PAGE and self._follows_the_page(output)

    def _follows_the_page(self, output: Output) -> bool:
        page = self._outputs["html"]
        if not (page.history and page.exists):
            return False
        return page.path.stat().st_mtime < output.path.stat().st_mtime

    def edited(self) -> list[Output]:
        """The latest first."""
        found = [it for name in READABLE if self._is_a_persons(it := self._outputs[name])]
        return sorted(found, key=lambda it: -it.path.stat().st_mtime_ns)

    def _take(self, part: str, path: Path, source: Source | None) -> None:
        self.correction.files[part] = path
        if source:
            self.correction.origin.sources[part] = source

    def take_new(self, output: Output, open_parts: set[str]) -> None:
        if output.digest in self._last.settled:
            return
        try:
            if output.history and not self._fits(output.history[0].content):
                raise FormatError("the recording has changed since")
            parts = _parts_in(output, self._duration)
        except JondoError as error:
            cause = str(error).removeprefix(str(output.path)).lstrip(",: ")
            self.correction.edits[output.format] = f"but is not used: {cause}"
            return
        for part in open_parts.intersection(parts) - self.correction.files.keys():
            self._take(part, output.path, Source.of(output.path))

    def _derived(self, part: str) -> list[Output]:
        """Our own files that hold this part as the last run had it, the longest first."""
        wanted = self._last.sources
        # Notes that no one gave are those of the curve.
        parts = [part] if part in wanted else [NOTES, PITCH]
        found = [
            it
            for it in (self._outputs[name] for name in HOLDERS[part])
            if it.history and it.written
            if all(it.written.origin.sources.get(each) == wanted.get(each) for each in parts)
        ]
        return sorted(found, key=lambda it: -_length(it.history[0]))

    def _is_a_part(self, output: Output) -> bool:
        return _length(output.history[0]) < self._longest

    def take_earlier(self, edited: list[Output], open_parts: set[str]) -> None:
        correction, has_work = self.correction, bool(self.correction.origin.sources)
        unmet = open_parts - correction.files.keys()
        earlier = {part: it for part, it in self._last.sources.items() if part in unmet}
        for part, source in earlier.items():
            here = [it.path for it in edited if it.digest == source.digest]
            has_work |= bool(here)
            ours, unchanged = self._derived(part), source.if_unchanged()
            whole = [it.path for it in ours if it.format == "json" and not self._is_a_part(it)]
            if files := [*here, *whole, *unchanged, *(it.path for it in ours)]:
                self._take(part, files[0], source)
            is_ours = any(source.is_at(it.path) for it in self._outputs.values())
            if not (here or unchanged or is_ours) and os.path.lexists(source.path):
                correction.amiss[source.path] = _CHANGED
            elif not files:
                correction.amiss[source.path] = f"is gone or changed, and no result has its {part}"
        correction.is_inherited = bool(earlier) and not has_work
        # Notes that were found in a person's curve stay those that the other files have.
        if correction.is_inherited and NOTES not in correction.files:
            for output in self._derived(NOTES)[:1]:
                self._take(NOTES, output.path, None)
                correction.origin.sources |= earlier

    def take_base(self, edited: list[Output]) -> None:
        """A table cannot say which phrases were checked, or in which key."""
        saved = self._outputs["json"]
        notes = self.correction.origin.sources.get(NOTES)
        is_table = notes and any(notes.is_at(self._outputs[it].path) for it in HOLDERS[NOTES][1:])
        if not (NOTES in self.correction.files or is_table) or "json" in self.correction.edits:
            return
        row = saved.written if saved.history and not self._is_a_part(saved) else None
        if saved in edited or (row and row.summary.get("checked") and self._fits(row.content)):
            self.correction.base = saved.path


def _is_followed(output: Output, correction: Correction) -> bool:
    notes, pitch = (correction.files.get(part) for part in (NOTES, PITCH))
    if output.path == notes or (output.path == pitch and output.format != "json"):
        return True
    if notes is None and (given := correction.origin.sources.get(NOTES)):
        notes = next((path for path in given.if_unchanged() if not given.is_at(output.path)), None)
    # Several files may hold the same notes, such as those that the page saves.
    may_agree = output.format in ("csv", "midi") or output.path == correction.base
    return bool(notes and may_agree and _have_same_notes(output.path, notes))


def find_correction(
    outputs: dict[str, Output], recording: Identity, given: dict[str, Source], open_parts: set[str]
) -> Correction:
    """`given` came with the command. `open_parts` are those that the folder may supply."""
    search = _Search(outputs, recording)
    correction, edited = search.correction, search.edited()
    correction.origin.sources |= given
    is_given = {it.format: any(s.is_at(it.path) for s in given.values()) for it in edited}
    for output in edited:
        if not is_given[output.format]:
            search.take_new(output, open_parts)
    search.take_earlier(edited, open_parts)
    search.take_base(edited)
    for output in (it for it in edited if it.format not in correction.edits):
        correction.origin.settled.append(output.digest or "")
        if _is_followed(output, correction):
            correction.edits[output.format] = "and the other formats follow it"
        elif output.path in correction.files.values():
            correction.edits[output.format] = "and the other formats follow its curve alone"
        elif not is_given[output.format]:
            other = f"they follow {correction.origin}" if correction.origin else "it is not used"
            correction.edits[output.format] = f"but the other formats lack its changes: {other}"
    return correction
