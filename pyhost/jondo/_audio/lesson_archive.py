"""A lesson's ZIP archive, within its limits. web/formats/lesson-zip.ts reads the same.

It lies here because a lesson is also where its result's sound is. No name in it becomes a path.
"""

import json
import os
import struct
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO, NoReturn

from jondo._base.errors import FormatError
from jondo._base.system import cause_of

SUFFIX = ".jondo"
CONTENTS, RESULT = "lesson.json", "result.json"
MOST_BYTES = 2_000_000_000  # packed or unpacked
MOST_RESULT_BYTES = 200_000_000
MOST_CONTENTS_BYTES = 20_000_000
MOST_DIRECTORY_BYTES = 1_000_000

_LOCAL_MARK, _END_MARK = b"PK\3\4", b"PK\5\6"
_LOCAL_BYTES, _END_BYTES, _LONGEST_COMMENT = 30, 22, 0xFFFF
_BLOCK_BYTES = 1 << 20
# zipfile raises RuntimeError for a password, and its NotImplementedError for unknown features.
_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, ValueError, RuntimeError)


def _most_unpacked(packed_bytes: int) -> int:
    """Sound hardly shrinks, so a lesson that swells more than this is a ZIP bomb."""
    return min(MOST_BYTES, 20_000_000 + 20 * packed_bytes)


def _not_json(word: str) -> NoReturn:
    raise ValueError(f"{word} is not JSON")


def _directory_bytes(file: BinaryIO) -> int | None:
    """zipfile would read a directory of any size. None if the archive has no end."""
    size = file.seek(0, os.SEEK_END)
    file.seek(max(size - _END_BYTES - _LONGEST_COMMENT, 0))
    tail = file.read()
    at = tail.rfind(_END_MARK, 0, max(len(tail) - _END_BYTES + len(_END_MARK), 0))
    if at < 0:
        return None
    found = int.from_bytes(tail[at + 12 : at + 16], "little")
    # ZIP64 would give another size, which no lesson needs.
    return max(found, size) if tail[:at][-20:-16] == b"PK\6\7" else found


def _holds_lesson(file: BinaryIO) -> bool:
    """By its first file, which is there even if it is cut off; or else it may be packed anew."""
    head = file.read(_LOCAL_BYTES)
    if len(head) < _LOCAL_BYTES or not head.startswith(_LOCAL_MARK):
        return False
    if file.read(int.from_bytes(head[26:28], "little")) == CONTENTS.encode():
        return True
    if (directory := _directory_bytes(file)) is None or directory > MOST_DIRECTORY_BYTES:
        return False
    try:
        with zipfile.ZipFile(file) as archive:
            return CONTENTS in archive.namelist()
    except _DAMAGE:
        return False


def is_lesson(path: Path) -> bool:
    """By its name or, as mail may have changed that, by its content. Little is read."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return path.suffix.lower() == SUFFIX or _holds_lesson(file)
    except (OSError, ValueError):
        return False


class Archive:
    """Each method raises a FormatError that names the lesson."""

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self._path = path
        if not _holds_lesson(file):
            raise FormatError(f"{path}: is not a jondo lesson")
        size = file.seek(0, os.SEEK_END)
        self._within(size, MOST_BYTES, "the file")
        if (directory := _directory_bytes(file)) is None:
            raise FormatError(f"{path}: is cut off: download it again, or ask for another copy")
        self._within(directory, MOST_DIRECTORY_BYTES, "its list of files")
        try:
            self._zip = zipfile.ZipFile(file)
        except _DAMAGE as error:
            raise self.damaged("its list of files", "it cannot be read") from error
        self._entries = {it.orig_filename: it for it in self._zip.infolist()}
        if len(self._entries) < len(self._zip.infolist()):
            raise self.damaged("its list of files", "a name comes twice")
        unpacked = sum(it.file_size for it in self._entries.values())
        self._within(unpacked, _most_unpacked(size), "what it unpacks to")

    def _within(self, size: int, most: int, what: str) -> None:
        if size > most:
            limit = f"the limit of {most // 1_000_000} MB"
            raise FormatError(f"{self._path}: is too large: {what} is past {limit}")

    def damaged(self, part: str, cause: object) -> FormatError:
        return FormatError(f"{self._path}: is damaged, at {part}: {cause}")

    def _entry(self, name: str) -> zipfile.ZipInfo:
        if name not in self._entries:
            raise self.damaged(name, "it is missing")
        return self._entries[name]

    def crc(self, name: str) -> int:
        return self._entry(name).CRC

    def blocks(self, name: str) -> Iterator[bytes]:
        """Checked against the size and the CRC, once the last has been read."""
        entry = self._entry(name)
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self.damaged(name, "it is neither stored nor deflated")
        if entry.flag_bits & 1:
            raise self.damaged(name, "it needs a password")
        left = entry.file_size
        try:
            with self._zip.open(entry) as member:
                while block := member.read(_BLOCK_BYTES):
                    left -= len(block)
                    yield block
        except (*_DAMAGE, OSError) as error:  # OSError: a place before the file's start
            raise self.damaged(name, "its bytes are not those that were saved") from error
        if left:
            raise self.damaged(name, "it ends early")

    def read(self, name: str, most_bytes: int) -> bytes:
        self._within(self._entry(name).file_size, most_bytes, name)
        return b"".join(self.blocks(name))

    def contents(self) -> object:
        """lesson.json, parsed and not yet checked."""
        content = self.read(CONTENTS, MOST_CONTENTS_BYTES)
        try:
            return json.loads(content.decode("utf-8-sig", "replace"), parse_constant=_not_json)
        except (ValueError, RecursionError) as error:
            raise self.damaged(CONTENTS, "it is not JSON") from error

    def recording_name(self) -> str:
        contents = self.contents()
        name = contents.get("recording_sound") if isinstance(contents, dict) else None
        if not isinstance(name, str) or name not in self._entries:
            raise self.damaged(CONTENTS, "it names no recording")
        return name

    @contextmanager
    def unpacked(self, name: str) -> Iterator[Path]:
        """As a temporary file, since the decoders need one. Raises OSError if there is no room."""
        with tempfile.TemporaryDirectory(prefix="jondo-", ignore_cleanup_errors=True) as folder:
            copy = Path(folder, "sound")
            with copy.open("wb") as file:
                file.writelines(self.blocks(name))
            yield copy


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    with ExitStack() as stack:
        try:
            if path.exists() and not path.is_file():
                raise FormatError(f"{path}: is not an ordinary file")
            archive = Archive(path, stack.enter_context(path.open("rb")))
        except (OSError, ValueError) as error:
            raise FormatError(f"{path}: cannot be read: {cause_of(error)}") from error
        yield archive
