"""The recordings among the files and folders that were named."""

import os
import re
from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from jondo._audio.headers import looks_like_audio
from jondo._formats.content import bare_name, is_transcription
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


def is_recording(path: Path) -> bool:
    if path.name.lower().endswith(OWN_SOUND):
        return False
    if _SUFFIX.fullmatch(path.suffix):
        return True
    with suppress(OSError):
        return path.is_file() and looks_like_audio(path)
    return False


def _walk(root: Path, found: Found, seen: set[Path]) -> None:
    """Links to folders come last, so that a folder with two names is mirrored under its own."""
    folders = deque([root])
    while folders:
        folder = folders.popleft()
        real = Path(os.path.realpath(folder))
        if real in seen:
            continue
        seen.add(real)
        try:
            names = sorted(path.name for path in folder.iterdir())
        except OSError:  # It goes on as an input, to fail as one.
            found.inputs.append(Input(real, folder, Path(*folder.relative_to(root).parts or "_")))
            continue
        for path in (folder / name for name in names if not name.startswith(".")):
            if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir can raise)
                (folders.append if path.is_symlink() else folders.appendleft)(path)
            elif is_recording(path):
                found.inputs.append(Input(real / path.name, path, path.relative_to(root)))
            else:
                found.passed_over += 1


def find_inputs(paths: Iterable[Path]) -> Found:
    found = Found()
    seen: set[Path] = set()
    for path in paths:
        if os.path.isdir(path):  # noqa: PTH112
            found.has_folder = True
            _walk(path, found, seen)
        else:
            real = Path(os.path.realpath(path.parent), path.name)
            found.inputs.append(Input(real, path, Path(path.name)))
    once = {it.path: it for it in reversed(found.inputs)}
    found.inputs = sorted(once.values(), key=lambda it: it.given)
    return found
