"""Puts a study's files into a folder, in place of the last study's and of nothing else."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path

from jondo._base.atomic import discard, part_beside, place, replacing, sweep, writing
from jondo._base.digest import digest_of
from jondo._base.errors import OutputError
from jondo._transcription.arguments import Progress

Writers = dict[str, Callable[[Path], object]]  # by the file's name

_RECORD = ".jondo-study"  # the digests of what a study wrote, by name


def _recorded(folder: Path) -> dict[str, list[str]]:
    try:
        stored = json.loads((folder / _RECORD).read_text("utf-8"))
        return {name: list(it) for name, it in stored.items() if name == Path(name).name}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}


def check_folder(folder: Path, names: Iterable[str]) -> None:
    """A study replaces only what one wrote, and only if no one has changed that since."""
    recorded = _recorded(folder)
    with writing(folder):
        if folder.exists() and not folder.is_dir():
            raise OutputError(f"{folder}: is a file, and a study is written into a folder")
        for path in (folder / name for name in names):
            if path.exists() and digest_of(path) not in recorded.get(path.name, ()):
                why = "was changed after" if path.name in recorded else "is not a file that"
                wrote = "a study wrote it" if path.name in recorded else "a study wrote"
                raise OutputError(f"{path}: {why} {wrote}: move it, or choose another folder")


def _record(folder: Path, digests: dict[str, list[str]]) -> None:
    with replacing(folder / _RECORD) as part:
        part.write_text(json.dumps(digests, indent=1), "utf-8")


def deliver(folder: Path, writers: Writers, progress: Progress) -> None:
    """No file is replaced until all are written. What is left of an earlier study then goes."""
    check_folder(folder, writers)
    parts = {name: part_beside(folder / name) for name in writers}
    try:
        with writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
            sweep(folder)
            for done, (name, write) in enumerate(writers.items()):
                progress(done / len(writers))
                write(parts[name])
            check_folder(folder, writers)
            old, new = _recorded(folder), {name: [str(digest_of(it))] for name, it in parts.items()}
            _record(folder, old | {name: [*old.get(name, ()), *it] for name, it in new.items()})
            for name, part in parts.items():
                place(part, folder / name)
            for name in old.keys() - new.keys():
                if digest_of(folder / name) in old[name]:
                    discard(folder / name)
            _record(folder, new)
    finally:
        for part in parts.values():
            discard(part)
