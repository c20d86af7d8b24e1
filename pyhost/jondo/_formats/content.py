"""A file's bytes and text, within the limit on size."""

import bz2
import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from jondo._audio.headers import looks_like_audio
from jondo._audio.lesson_archive import is_lesson
from jondo._base.errors import FormatError
from jondo._base.system import cause_of

MAX_BYTES = 512 << 20  # 12 hours at a hop of 128 samples take 400 MB
MIDI_MARK, BZIP2_MARK = b"MThd", b"BZh"
ZIP_MARK, PRAAT_BINARY_MARK = b"PK\3\4", b"ooBinaryFile"
HEAD = 4096
_NO_NOTES = "is not text, MIDI or .svl, so it holds no pitch curve or notes"
# The longer marks come first, since UTF-32's starts as UTF-16's does.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ENCODINGS = ("cp1252", "mac_roman", "cp850", "utf-8-sig")  # the likeliest first
# What a wrong one gives: a sign that prose lacks, or a capital or a dash inside a word.
_MISREAD = re.compile(
    "[^\0-\x7f\xa0\xc0-\xff\xa1\xbf\xab\xbb\xb4\u2013\u2014\u2018\u2019\u201c\u201d\u2026]"
    "|(?<=[a-z])[\xc0-\xde\xa1\xbf]|(?<=[a-z])[\u2013\u2014](?=[a-z])"
)
_ENDING = re.compile(
    r"(\.notes|\.table)?\.(csv|tsv|txt|lab|notes|corrected|midi?|svl?|ton|json"
    r"|jams|textgrid|pitchtier|musicxml|mxl)$",
    re.IGNORECASE,
)


def bare_name(path: Path) -> str:
    """What a note file or a result is called: "solea" for solea.notes.csv."""
    return _ENDING.sub("", path.name) or path.name


def _is_packed_score(path: Path, head: bytes) -> bool:
    return head.startswith(ZIP_MARK) and (path.suffix.lower() == ".mxl" or b"musicxml" in head)


def score_error(path: Path) -> FormatError:
    return FormatError(
        f"{path}: is a MusicXML score, which has no times in seconds: export it as MIDI, with a "
        "tempo that follows the recording; or correct jondo's table, page or .svl instead"
    )


def is_transcription(path: Path) -> bool:
    """Whether a file is meant as notes, a result or a lesson, not a recording. Little is read."""
    try:
        if not path.is_file():
            return False
        if is_lesson(path):
            return True
        with path.open("rb") as file:
            head = file.read(HEAD)
        if head.startswith((MIDI_MARK, PRAAT_BINARY_MARK)) or _is_packed_score(path, head):
            return True
        is_text = head.startswith(BZIP2_MARK) or "\0" not in as_text(head).read()
        return bool(_ENDING.search(path.name)) and is_text and not looks_like_audio(path)
    except (OSError, ValueError):
        return False


@contextmanager
def within_memory(name: object) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise FormatError(f"{name}: is too large for the memory that is free") from None


def too_large(path: Path, limit: int) -> FormatError:
    return FormatError(f"{path}: is larger than the limit of {limit >> 20} MB")


def _encoding(head: bytes) -> str:
    for mark, encoding in MARKS.items():
        if head.startswith(mark):
            return encoding
    for half, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if half.count(0) > 0.8 * len(half) and head.count(0) <= len(half):
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "cp1252"  # numbers are the same in every code page; only names could be wrong
    return "utf-8-sig"


def as_text(content: bytes) -> io.TextIOWrapper:
    head = content[:HEAD]
    if head.isascii() and b"\0" not in head and not content.isascii():
        # The first accent may come after many rows of numbers.
        first = next(re.finditer(rb"[\x80-\xff]", content)).start()
        head = b" " + content[first : first + HEAD].partition(b"\0")[0]
    return io.TextIOWrapper(io.BytesIO(content), _encoding(head), errors="replace")


def as_prose(content: bytes) -> str:
    """For words and names, whose letters depend on the code page as numbers do not."""
    encoding = as_text(content).encoding
    text = content.decode(encoding, "replace")
    if encoding.startswith(("utf-16", "utf-32")) or (encoding != "cp1252" and "\ufffd" not in text):
        return text
    readings = (content.decode(it, "replace") for it in _ENCODINGS)
    return min(readings, key=lambda it: len(_MISREAD.findall(it)))


def _check_kind(path: Path, head: bytes, not_text: str) -> None:
    if head.startswith(PRAAT_BINARY_MARK):
        raise FormatError(f'{path}: is a binary file of Praat: use its "Save as text file"')
    if _is_packed_score(path, head):
        raise score_error(path)
    if head.startswith(MIDI_MARK) or "\0" not in as_text(head).read():
        return
    if head.startswith((b"PK", b"\xd0\xcf")):
        raise FormatError(f"{path}: is a spreadsheet or an archive: save the table as CSV")
    raise FormatError(f"{path}: {not_text}")


def read_content(path: Path, not_text: str = _NO_NOTES) -> bytes:
    """The bytes; unpacked, if the file is a session of Sonic Visualiser or Tony.

    `not_text` is what is said of a file that is neither text nor MIDI.
    """
    try:
        if path.is_dir():
            raise FormatError(f"{path}: is a folder, not a file")
        if path.stat().st_size > MAX_BYTES:
            raise too_large(path, MAX_BYTES)
        with path.open("rb") as file:
            stream = bz2.BZ2File(file) if file.peek(3).startswith(BZIP2_MARK) else file
            content = io.BytesIO()
            while block := stream.read(1 << 20):
                if not content.tell():
                    _check_kind(path, block[:HEAD], not_text)
                content.write(block)
                if content.tell() > MAX_BYTES:
                    raise too_large(path, MAX_BYTES)
            return content.getvalue()
    except (OSError, EOFError, ValueError) as error:
        raise FormatError(f"{path}: cannot be read: {cause_of(error)}") from error
