"""Where the pages of `jondo compare` and `jondo search` go, and which files they may replace."""

import base64
import hashlib
import os
import re
import zlib
from collections.abc import Iterator, Sequence
from itertools import count, zip_longest
from pathlib import Path

from jondo._audio.lesson_archive import is_lesson
from jondo._base.atomic import writing
from jondo._base.errors import OptionError, OutputError
from jondo._formats.content import bare_name, is_transcription
from jondo._study.replaceable import is_replaceable

SUFFIXES = (".html", ".htm")
_LONGEST_NAME = 100  # bytes, so that two fit in a file's name
_HEAD_BYTES = 1 << 16  # reaches past the style sheet, into the data
_DATA = re.compile(
    rb'<meta name="generator" content="jondo .*?<script type="text/plain" id="data">([\w+/]*)',
    re.DOTALL,
)
# The first key of the data tells these pages from the editor's, in every release.
_FIRST_KEYS = (b'{"transposition":', b'{"query":')


def _is_study_page(head: bytes) -> bool:
    if not (found := _DATA.search(head)):
        return False
    try:
        packed = base64.b64decode(found[1][: len(found[1]) // 4 * 4])
        return zlib.decompressobj(wbits=31).decompress(packed, 64).startswith(_FIRST_KEYS)
    except (ValueError, zlib.error):
        return False


def _is_replaceable(path: Path) -> bool:
    return is_replaceable(path, _HEAD_BYTES, _is_study_page)


def check_page(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES or "\0" in str(path):
        raise OptionError(f"{path}: the name of a page must end in .html")
    if not _is_replaceable(path):
        raise OutputError(
            f"{path}: is not a page that compare or search wrote: choose another name"
        )


def differing_folders(a: Path, b: Path) -> tuple[str, str]:
    """The names of the innermost folders that tell two files apart. Empty if they share one."""
    folders = (reversed(Path(os.path.realpath(it.parent)).parts[1:]) for it in (a, b))
    pairs = zip_longest(*folders, fillvalue="")
    return next(((own, other) for own, other in pairs if own != other), ("", ""))


def _name_of(path: Path) -> str:
    return bare_name(path) if is_transcription(path) and not is_lesson(path) else path.stem


def _shortened(name: str) -> str:
    while len(os.fsencode(name)) > _LONGEST_NAME:
        name = name[:-1]
    return name


def _stems(pattern: str, inputs: Sequence[Path]) -> Iterator[str]:
    """From the plainest: the inputs' names, then with their folders' names, then with numbers."""
    names = [_name_of(it) for it in inputs[: pattern.count("{}")]]
    folders = [Path(os.path.realpath(it.parent)).name for it in inputs]
    if len(names) == 2 and names[0] == names[1] and any(apart := differing_folders(*inputs)):
        folders = list(apart)
    else:
        yield pattern.format(*map(_shortened, names))
    longer = ("-".join(filter(None, pair)) for pair in zip(folders, names, strict=False))
    yield (stem := pattern.format(*map(_shortened, longer)))
    yield from (f"{stem}-{number}" for number in count(2))


def _inputs_line(inputs: Sequence[Path]) -> bytes:
    """A digest and not the paths, since a page gets sent around."""
    paths = b"\0".join(os.fsencode(os.path.realpath(it)) for it in inputs)
    return f"<!-- inputs: {hashlib.sha256(paths).hexdigest()[:16]} -->\n".encode()


def record_inputs(page: Path, *inputs: Path) -> None:
    """End a page with a line by which the next run on the same inputs knows it."""
    with writing(page), page.open("ab") as file:
        file.write(_inputs_line(inputs))


def _is_page_of(path: Path, inputs: Sequence[Path]) -> bool:
    if not _is_replaceable(path):
        return False
    line = _inputs_line(inputs)
    try:
        with path.open("rb") as file:
            file.seek(-len(line), os.SEEK_END)
            return file.read() == line
    except OSError:
        return False


def page_path(output: Path, pattern: str, *inputs: Path) -> Path:
    """`output` if it names a file. In a folder, `pattern` is filled with the first inputs' names.

    Such a name is never that of another file, or of the page of other inputs.
    """
    if output.suffix and not os.path.isdir(output):  # noqa: PTH112 (Path.is_dir can raise)
        check_page(output)
        return output
    paths = (output / f"{stem}.html" for stem in _stems(pattern, inputs))
    return next(it for it in paths if not os.path.lexists(it) or _is_page_of(it, inputs))
