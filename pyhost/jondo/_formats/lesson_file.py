"""A lesson that the browser saved: see docs/formats.md.

web/formats/lesson.ts must agree on every case in tests/formats/lesson-cases.json.
"""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jondo._audio.lesson_archive import CONTENTS, MOST_RESULT_BYTES, RESULT, Archive, open_archive
from jondo._base.errors import FormatError
from jondo._document.result import Result
from jondo._formats.content import within_memory
from jondo._formats.json_file.reader import check_version, parse_result
from jondo._formats.json_file.recording import with_recording
from jondo._formats.json_file.values import LATEST_S, number, optional, typed

FORMAT, VERSION = "jondo-lesson", 1
MOST_REMARKS, MOST_TAKES = 5000, 1000
MOST_REMARK_LENGTH, MOST_NAME_LENGTH, MOST_FILE_NAME_LENGTH = 2000, 60, 255
MOST_DEPTH = 32
LATEST_MS = 253_402_300_799_000  # the end of the year 9999, where Python's dates end

Row = dict[str, Any]


@dataclass(frozen=True)
class StoredLesson:
    """The rows of lesson.json are checked, and have the keys that this release does not know."""

    result: Result  # its source is the lesson
    remarks: list[Row]  # also those that were replaced
    takes: list[Row]
    other_keys: Row
    crcs: dict[str, int]  # of the takes' sounds, by their names in the archive


class _TooLargeError(Exception):
    """Names the key and its limit."""


def _nests_past(value: object, depth: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    inner = value.values() if isinstance(value, dict) else value
    return depth == 0 or any(_nests_past(it, depth - 1) for it in inner)


def _text(value: object, name: str, most: int) -> str:
    if len(text := typed(value, str, name)) > most:
        raise _TooLargeError(f"{name} is past the limit of {most} characters")
    # A browser may cut an emoji in half, which Python could not print.
    return re.sub("[\ud800-\udfff]", "\ufffd", text)


def _label(value: object, name: str, taken: set[str]) -> str:
    """An id or a name in the archive. In ASCII, so that all readers sort and match them alike."""
    if not re.fullmatch("[ -~]{1,200}", label := typed(value, str, name)):
        raise ValueError(f"{name} must be 1 to 200 characters of ASCII")
    if label in taken:
        raise ValueError(f"{name} is used twice")
    taken.add(label)
    return label


def _rows(stored: Row, key: str, most: int) -> Iterator[tuple[str, Row]]:
    """Checks what remarks and takes have in common."""
    if len(rows := optional(stored, key, list)) > most:
        raise _TooLargeError(f"it is past the limit of {most} {key}")
    ids = set[str]()
    for index, it in enumerate(rows):
        row = typed(it, dict, name := f"{key}[{index}]")
        _label(row.get("id"), f"{name}.id", ids)
        start = number(row.get("start"), f"{name}.start", 0, LATEST_S)
        end = number(row.get("end"), f"{name}.end", start, LATEST_S)
        number(row.get("time"), f"{name}.time", 0, LATEST_MS)
        yield name, row | {"start": start, "end": end}


def _remark(name: str, row: Row) -> Row:
    replaces = optional(row, "replaces", list, f"{name}.replaces")
    author = optional(row, "author", str, f"{name}.author")
    return row | {
        "author": _text(author, f"{name}.author", MOST_NAME_LENGTH),
        "text": _text(row.get("text"), f"{name}.text", MOST_REMARK_LENGTH),
        "replaces": [_label(it, f"{name}.replaces", set()) for it in replaces],
    }


def _take(name: str, row: Row, sounds: set[str]) -> Row:
    _label(row.get("sound"), f"{name}.sound", sounds)
    singer = optional(row, "singer", str, f"{name}.singer")
    return row | {
        "key": number(row.get("key"), f"{name}.key", -12, 12),
        "speed": number(row.get("speed"), f"{name}.speed", 0.1, 4),
        "singer": _text(singer, f"{name}.singer", MOST_NAME_LENGTH),
    }


def _contents(path: Path, archive: Archive) -> Row:
    stored = archive.contents()
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise FormatError(f"{path}: is not a jondo lesson")
    try:
        check_version(path, stored, VERSION)
        if _nests_past(stored, MOST_DEPTH):
            raise ValueError(f"it nests more than {MOST_DEPTH} deep")
        if not _text(stored.get("recording_name"), "recording_name", MOST_FILE_NAME_LENGTH):
            raise ValueError("recording_name is empty")
        optional(stored, "recording_type", str)
        sounds = {CONTENTS, RESULT}
        _label(stored.get("recording_sound"), "recording_sound", sounds)
        return stored | {
            "remarks": [_remark(*it) for it in _rows(stored, "remarks", MOST_REMARKS)],
            "takes": [_take(*it, sounds) for it in _rows(stored, "takes", MOST_TAKES)],
        }
    except ValueError as error:
        raise archive.damaged(CONTENTS, error) from error
    except _TooLargeError as error:
        raise FormatError(f"{path}: is too large: {error}") from None


def _check_recording(archive: Archive, name: str, result: Result) -> None:
    digest = hashlib.sha256()
    for block in archive.blocks(name):
        digest.update(block)
    if digest.hexdigest() != (result._recording and result._recording.sha256):
        raise archive.damaged(name, "it is not the recording that was transcribed")


def _check_wav(archive: Archive, name: str) -> None:
    head = b""
    for block in archive.blocks(name):  # to the end, for the CRC
        head = head or block[:12]
    if head[:4] + head[8:] != b"RIFFWAVE":
        raise archive.damaged(name, "it is not a WAV file")


def read_lesson(path: Path) -> StoredLesson:
    """All of the file is checked, and none of its sound is kept in memory."""
    with within_memory(path), open_archive(path) as archive:
        contents = _contents(path, archive)
        content = archive.read(RESULT, MOST_RESULT_BYTES)
        # The paths in it are another person's, and are not looked at.
        result = parse_result(f"{path}: {RESULT}", content, folder=None)
        _check_recording(archive, contents["recording_sound"], result)
        remarks, takes = contents.pop("remarks"), contents.pop("takes")
        for take in takes:
            _check_wav(archive, take["sound"])
        crcs = {take["sound"]: archive.crc(take["sound"]) for take in takes}
    known = ("format", "format_version", "recording_name", "recording_type", "recording_sound")
    others = {key: value for key, value in contents.items() if key not in known}
    return StoredLesson(with_recording(result, path.absolute()), remarks, takes, others, crcs)


def standing(remarks: list[Row]) -> list[Row]:
    """Those that are neither replaced nor empty, the oldest first."""
    replaced = {old for remark in remarks for old in remark["replaces"]}
    kept = (it for it in remarks if it["text"] and it["id"] not in replaced)
    return sorted(kept, key=lambda it: (it["time"], it["id"]))
