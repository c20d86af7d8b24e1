"""Makes a recording's document from the files of 0.1.0 or 0.2.0, which kept none.

Their record has no snapshots. It has a digest of each file, and 0.2.0 added its "origin": the
person's note file or curve that it was made from. That file may be gone, and its correction
then lives on only in the exports.
"""

import base64
import gzip
import json
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto
from pathlib import Path

import numpy as np

from jondo._base.digest import digest_of
from jondo._base.errors import FormatError
from jondo._document.excerpt import cut
from jondo._document.merge import changed_parts
from jondo._document.notes import with_tuning
from jondo._document.result import Result
from jondo._document.work import overlaid, with_given, with_notes_credited
from jondo._formats import load
from jondo._formats.annotation import read_annotation
from jondo._formats.json_file.reader import read as read_result
from jondo._library.editing import OpenDocument
from jondo._library.outputs import EDITABLE, Output
from jondo._library.pending import SAVED_BY_THE_PAGE, Pending
from jondo._library.reading import read_export
from jondo._library.record import Written
from jondo._library.release_0_1 import UNRECORDED, had_given_curve, is_of_0_1, with_origins
from jondo._library.summary import summarise

_PAGE_DATA = re.compile(rb'<script type="text/plain" id="data">([^<]*)<')
_ROUNDED_HZ = 0.06  # the record has the tuning to one decimal


class BaselineSource(Enum):
    """How we know what an edited file held before."""

    MADE_AGAIN = auto()
    IN_ANOTHER_FILE = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class OldExport:
    """A file of an earlier release, with what it held when that release wrote it."""

    output: Output
    name: str
    snapshot: Result | None


def _sources(row: Written) -> dict[str, dict[str, str]]:
    """By part, the "path" and the "digest" of the person's file."""
    return dict(row.summary.get("origin", {}).get("sources", {}))


def result_in_page(path: Path) -> Result:
    with suppress(OSError, EOFError, ValueError, KeyError):
        if found := _PAGE_DATA.search(path.read_bytes()):
            page = json.loads(gzip.decompress(base64.b64decode(found[1])))
            return read_result(path, page["json"].encode())
    raise FormatError(f"{path}: holds no result")


class _Migration:
    def __init__(self, document: OpenDocument, outputs: dict[str, Output], name: str) -> None:
        self._document, self._outputs, self._name = document, outputs, name
        self._draft = document.result
        self._old = sorted(
            (it for it in outputs.values() if it.is_legacy), key=lambda it: it.row.order
        )
        self._snapshots: dict[str, Result] = {}  # by format
        for output in (it for it in self._old if it.written):
            with suppress(FormatError):
                self._snapshots[output.format] = self._read(output.path, output.format, output.row)

    def _as_written(self, result: Result, row: Written) -> Result:
        """The part that the row's file spans, on its tuning."""
        tuning_hz = row.summary.get("tuning", result.tuning_hz)
        if abs(tuning_hz - result.tuning_hz) > _ROUNDED_HZ:
            result = with_tuning(result, tuning_hz)
        start, end = row.excerpt
        return (
            result
            if start == 0 and end >= row.summary["duration"] - 0.001
            else cut(result, start, end)
        )

    def _read(self, path: Path, format: str, row: Written) -> Result:
        if format in ("json", "html"):
            return load(path) if format == "json" else result_in_page(path)
        if format not in EDITABLE:
            raise FormatError(f"{path}: cannot be read back")
        said = read_export(path, format, self._as_written(self._draft, row), is_its_own=False)
        if _sources(row):
            return said
        # It may differ from today's draft, but is a draft all the same.
        return replace(said, notes=[replace(note, edited=False) for note in said.notes])

    def _edited(self) -> list[Output]:
        """With what an editor saved beside them. 0.2.0 knew a page's files by their later time."""
        page = self._outputs["html"]
        used = {it["digest"] for old in self._old for it in _sources(old.row).values()}
        found = [it for it in self._old if it.is_changed and it.format in EDITABLE]
        for output in (self._outputs[format] for format in EDITABLE):
            is_later = (
                output.is_foreign and page.is_legacy and page.modified_ns < output.modified_ns
            )
            if output.is_foreign and (
                output.format == "json"
                or output.digest in used
                or (is_later and output.format in SAVED_BY_THE_PAGE)
            ):
                found.append(output)
        return sorted(found, key=lambda it: it.modified_ns)

    def _take_part(self, path: Path, said: Result, part: str, row: Written) -> None:
        """Make one part of the document what the file says, as far as the row's excerpt goes."""
        document = self._document
        before = self._as_written(document.result, row)
        if abs(before.tuning_hz - document.result.tuning_hz) > _ROUNDED_HZ:
            document.replace(with_tuning(document.result, before.tuning_hz))
        if part == "pitch":
            if document.merge(path, before, replace(before, pitch=said.pitch)):
                document.redraft(None, path)  # as they did, with the whole curve
        else:
            document.merge(
                path, before, replace(before, notes=said.notes, onset_cues=said.onset_cues)
            )

    def _holders(self, source: dict[str, str], made: list[Output], part: str) -> Iterator[Result]:
        """The person's file if it is as it was, and then the exports, the least rounded first."""
        path = Path(source["path"])
        with suppress(OSError, FormatError):
            if source in _sources(made[0].row).values() and digest_of(path) == source["digest"]:
                is_result = read_annotation(path).result is not None
                format = "json" if is_result else "f0" if part == "pitch" else "csv"
                yield self._read(path, format, made[0].row)
        # 0.2.0 could credit a JSON with notes that it lacked, but not the first file it made.
        for output in sorted(made, key=lambda it: -np.ptp(it.row.excerpt).round(2)):
            if (
                part in EDITABLE.get(output.format, EDITABLE["json"])
                and output.format in self._snapshots
            ):
                yield self._snapshots[output.format]

    def _is_superseded(self, source: dict[str, str], edited: list[Output]) -> bool:
        """Whether it is one of the folder's own files, which then speaks for itself."""
        for output in self._outputs.values():
            is_there = os.path.realpath(output.path) == source["path"]
            if output in edited and (is_there or output.digest == source["digest"]):
                return True
            if is_there and output.written and source not in _sources(output.written).values():
                return True
        drafts = (row for it in self._old for row in it.history if not _sources(row))
        return any(row.digest == source["digest"] for row in drafts)

    def _take_origins(self, edited: list[Output]) -> None:
        document = self._document
        unchanged = [it for it in self._old if it.written]
        for output in (it for it in unchanged if it.format in ("json", "html")):
            saved, sources = self._snapshots.get(output.format), _sources(output.row).values()
            if saved and any(not self._is_superseded(it, edited) for it in sources):
                document.adopt(output.path, saved)
            elif saved and is_of_0_1(output.row) and had_given_curve(saved):
                document.adopt(output.path, with_given(saved, "pitch"))
        for part in ("pitch", "notes"):
            made_from: dict[str, list[Output]] = {}
            for output in (it for it in unchanged if part in _sources(it.row)):
                made_from.setdefault(_sources(output.row)[part]["digest"], []).append(output)
            for made in made_from.values():
                source = _sources(made[0].row)[part]
                if not self._is_superseded(source, edited):
                    self._take_origin(source, made, part)

    def _take_origin(self, source: dict[str, str], made: list[Output], part: str) -> None:
        document, path = self._document, Path(source["path"])
        row = max((it.row for it in made), key=lambda it: np.ptp(it.excerpt))
        said = next(self._holders(source, made, part), None)
        if said is None and part == "pitch":  # The curve is gone, but its notes may be left.
            part, said = "notes", next(self._holders(source | {"digest": ""}, made, "notes"), None)
        if source["digest"] == UNRECORDED:
            document.warnings.append(
                f"{path}: 0.1.0 made it from a file or with options that it did not record, so it "
                "counts as a correction; --force drafts it again"
            )
        if said is None:
            document.warnings.append(
                f"{path}: is gone or changed, and no file that can be read has its corrections"
            )
        elif said.curves and said.corrected and not document.result.corrected:
            document.adopt(path, said)
        else:
            self._take_part(path, said, part, row)
            if part == "notes" and not (said.curves and said.corrected):
                document.replace(with_notes_credited(document.result, row.excerpt, path.name))

    def _row_of_edited(self, output: Output) -> Written:
        """A file that an editor saved has none of its own, and goes by the page's."""
        return next(it.row for it in (output, self._outputs["html"], self._old[-1]) if it.history)

    def _baseline(self, output: Output, corrected: Result) -> tuple[Result, BaselineSource]:
        """What an edited file held when it was written."""
        row = self._row_of_edited(output)
        keys = [f"{part}_digest" for part in ("notes", "pitch") if part in EDITABLE[output.format]]
        guess = self._as_written(corrected if _sources(row) else self._draft, row)
        if all(row.summary.get(key) == summarise(guess)[key] for key in keys):
            return guess, BaselineSource.MADE_AGAIN
        for other in (it for it in self._old if it.format in self._snapshots and it.written):
            holds = EDITABLE.get(other.format, EDITABLE["json"])
            is_alike = all(row.summary.get(k) == other.row.summary.get(k) for k in (*keys, "notes"))
            if is_alike and EDITABLE[output.format][0] in holds:
                return self._snapshots[other.format], BaselineSource.IN_ANOTHER_FILE
        return guess, BaselineSource.UNKNOWN

    def _take_edited_export(self, output: Output, corrected: Result) -> tuple[Result, list[str]]:
        document, path, row = self._document, output.path, self._row_of_edited(output)
        before, baseline = self._baseline(output, corrected)
        self._snapshots[output.format] = before
        after = read_export(
            path, output.format, before, is_its_own=baseline is BaselineSource.MADE_AGAIN
        )
        if baseline is not BaselineSource.MADE_AGAIN and output.format != "f0":
            after = replace(after, pitch=before.pitch)  # another tracker's, and no edit
        if changed_parts(before, after) and not document.result.corrected:
            # The person saw the rest of that file too, so its draft becomes the document's.
            document.replace(overlaid(document.result, before))
        parts = document.merge(path, before, after)
        if "pitch" in parts and output.format == "f0":
            document.redraft(None, path)  # as they did, with the whole curve
        elif parts and baseline is BaselineSource.UNKNOWN:  # Any of its notes may be the person's.
            document.replace(with_notes_credited(document.result, row.excerpt, path.name))
        return after, parts

    def _take_edit(self, output: Output, corrected: Result) -> None:
        document, path = self._document, output.path
        if output.format == "json":
            after = document.load_saved(path)
            earlier = self._baseline(output, corrected)[0] if output.history else None
            parts = document.take_result(path, after, earlier)
            document.state.is_pinned |= bool(parts)
        else:
            after, parts = self._take_edited_export(output, corrected)
        document.record(Pending(output, self._name, []), after)
        document.report(path, parts)

    def _pass_over(self, output: Output) -> None:
        """With no draft to compare with, an overruled file would undo the edits that came later."""
        said = self._read(output.path, output.format, self._row_of_edited(output))
        self._document.record(Pending(output, self._name, []), said)
        self._document.warnings.append(
            f"{output.path}: was overruled by a later edit, and is not used; --notes would use it"
        )

    def run(self) -> list[OldExport]:
        edited = self._edited()
        origin = self._old[-1].row.summary.get("origin", {})
        followed = {it["digest"] for it in origin.get("sources", {}).values()}
        # The last run listed the edits that it met. Any other is later than all of them.
        earlier = [it for it in edited if it.digest in set(origin.get("settled", ())) - followed]
        later = sorted(
            (it for it in edited if it not in earlier), key=lambda it: it.digest not in followed
        )
        corrected = self._draft
        for output in (*earlier, None, *later):
            if output is None:
                self._take_origins(edited)
                corrected = self._document.result
                continue
            try:
                if output in earlier and (self._draft.corrected or not self._draft.curves):
                    self._pass_over(output)
                else:
                    self._take_edit(output, corrected)
            except FormatError as error:
                self._document.refuse(output, error)
        return [OldExport(it, self._name, self._snapshots.get(it.format)) for it in self._old]


def migrate(document: OpenDocument, outputs: dict[str, Output], name: str) -> list[OldExport]:
    """Take every correction that the old files under one name hold into the document."""
    return _Migration(document, with_origins(outputs, document.result), name).run()
