"""Walks folders, for every command, and finds the recordings among their files."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from jondo._audio import Warn
from jondo._audio.headers import looks_like_audio
from jondo._base.errors import FormatError
from jondo._base.system import cause_of, is_hidden, key_of
from jondo._formats.content import bare_name, is_transcription
from jondo._formats.lyrics import is_lyrics, lyrics_beside
from jondo._render import FORMATS

_SUFFIX = re.compile(
    r"\.(3g2|3gp|aac|ac3|aif|aifc|aiff|amr|ape|asf|au|avi|bwf|caf|dsf|flac|flv|m2ts|m4a|m4b|m4v"
    r"|mka|mkv|mov|mp2|mp3|mp4|mpc|mpeg|mpg|mts|mxf|oga|ogg|ogv|opus|ra|rf64|rm|shn|tta|vob|w64"
    r"|wav|wave|webm|wma|wmv|wv)",
    re.IGNORECASE,
)
OWN_SOUND = FORMATS["wav"].suffix


@dataclass(frozen=True)
class Input:
    path: Path  # absolute, through no link to a folder
    given: Path  # as the user would write it
    inner: Path  # from the folder that was named; for a file that was named, its name

    @property
    def is_result(self) -> bool:
        """A saved result or a note file, which stands in for its recording."""
        return is_transcription(self.path)

    @property
    def stem(self) -> str:
        """`inner` without its ending."""
        name = bare_name(self.inner)
        return (
            self.inner.parent / (self.inner.stem if name == self.inner.name else name)
        ).as_posix()


@dataclass
class Found:
    inputs: list[Input] = field(default_factory=list)
    passed_over: int = 0  # files that are not recordings
    has_folder: bool = False
    unused_lyrics: list[Path] = field(default_factory=list)  # beside none of the recordings


def is_recording(path: Path) -> bool:
    if path.name.lower().endswith(OWN_SOUND) or is_lyrics(path):
        return False
    if _SUFFIX.fullmatch(path.suffix):
        return True
    with suppress(OSError):
        return path.is_file() and looks_like_audio(path)
    return False


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:  # a link to itself, or into a locked folder
        return False


def walk(
    root: Path, on_error: Callable[[str, OSError], None], seen: set[str] | None = None
) -> Iterator[str]:
    """Each file's path from `root`, with "/". Links are followed, and what is hidden is left out.

    `seen` has the real paths of the folders that have been walked, so that none is twice.
    """
    waiting, seen = [""], set() if seen is None else seen
    while waiting:
        inner = waiting.pop()
        real = os.path.realpath(root / inner)
        if real in seen:
            continue
        seen.add(real)
        try:
            with os.scandir(real) as listing:
                shown = (it for it in listing if not is_hidden(it))
                found = sorted((it.name, _is_folder(it), it.is_symlink()) for it in shown)
        except OSError as error:
            on_error(inner, error)
            continue
        for name, is_folder, is_link in found:
            if is_folder:
                # Links come last, so that a folder with two names goes by its own.
                waiting.insert(0 if is_link else len(waiting), f"{inner}{name}/")
            else:
                yield inner + name


def files_in(root: Path, warn: Warn) -> Iterator[str]:
    """The same, with a warning for a subfolder that cannot be read."""

    def complain(inner: str, error: OSError) -> None:
        problem = f"{root / inner}: cannot be read: {cause_of(error)}"
        if not inner:
            raise FormatError(problem) from error
        warn(problem)

    return walk(root, complain)


def _add_folder(root: Path, found: Found, seen: set[str]) -> None:
    def fail_as_input(inner: str, _: OSError) -> None:
        folder = root / inner
        found.inputs.append(Input(Path(os.path.realpath(folder)), folder, Path(inner or "_")))

    for inner in walk(root, fail_as_input, seen):
        if is_recording(path := root / inner):
            real = Path(os.path.realpath(path.parent), path.name)
            found.inputs.append(Input(real, path, Path(inner)))
        elif is_lyrics(path):
            found.unused_lyrics.append(path)
        else:
            found.passed_over += 1


def _place(path: Path) -> object:
    """The same however a file system lets its name be spelled."""
    with suppress(OSError, ValueError):
        status = path.stat()
        return status.st_dev, status.st_ino or os.path.realpath(path)
    return path


def _as_stored(path: Path, listings: dict[Path, set[str]]) -> Path:
    """With the name that the file has. On Windows and macOS, another case opens it too."""
    with suppress(OSError, ValueError):
        if path.parent not in listings:
            listings[path.parent] = set(os.listdir(path.parent))  # noqa: PTH208
        names = listings[path.parent]
        if path.name not in names and os.path.lexists(path):
            alike = (name for name in names if key_of(name) == key_of(path.name))
            return path.with_name(next(alike, path.name))
    return path


def find_inputs(paths: Iterable[Path]) -> Found:
    found = Found()
    seen: set[str] = set()
    listings: dict[Path, set[str]] = {}
    for path in paths:
        if os.path.isdir(path):  # noqa: PTH112
            found.has_folder = True
            _add_folder(path, found, seen)
        elif is_lyrics(path):  # as `*` names them too
            found.unused_lyrics.append(path)
        else:
            real = _as_stored(Path(os.path.realpath(path.parent), path.name), listings)
            found.inputs.append(Input(real, path, Path(real.name)))
    once = {it.path: it for it in reversed(found.inputs)}
    found.inputs = sorted(once.values(), key=lambda it: it.given)
    if found.unused_lyrics:
        beside = (lyrics_beside(it.path) for it in found.inputs if not it.is_result)
        used = set(map(_place, filter(None, beside)))
        found.unused_lyrics = [it for it in found.unused_lyrics if _place(it) not in used]
    return found
