"""Results follow a recording that was renamed, so that corrections stay with it."""

import os
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from jondo._base.atomic import discard, part_beside, writing
from jondo._base.digest import digest_of
from jondo._base.errors import FormatError
from jondo._base.system import key_of, rename
from jondo._formats import load
from jondo._formats.json_file.recording import with_recording
from jondo._library.identity import Identity
from jondo._library.outputs import Output, outputs_of, put
from jondo._library.record import Record
from jondo._render import FORMATS, save


def was_renamed(old: Identity, new: Identity) -> bool:
    """As against copied, or left on a disk that is not plugged in."""
    # As text, since on Windows two paths are equal whatever their case.
    if not new.content or old.content != new.content or str(old.path) == str(new.path):
        return False
    same_letters = key_of(old.path.name) == key_of(new.path.name)
    with suppress(OSError):
        if not os.path.lexists(old.path):
            return same_letters or old.path.parent.is_dir()
        # On macOS and Windows, the old name still opens the file.
        return same_letters and old.path.name not in {it.name for it in old.path.parent.iterdir()}
    return False


def _relink(record: Record, output: Output, name: str, recording: Identity) -> None:
    """Make the JSON name the recording as it is called now."""
    if row := output.written:
        part = part_beside(output.path)
        try:
            with suppress(FormatError):
                save(with_recording(load(output.path), recording.path), part, "json")
                digest = digest_of(part) or ""
                put(record, part, output, replace(row, digest=digest), name, recording)
                record.mark_placed(output.file, digest)
        finally:
            discard(part)


def _rename(record: Record, old: str, new: str, recording: Identity) -> bool:
    """False, with nothing done, if a file is in the way."""
    with record.locked(), writing(record.folder / new):
        targets = outputs_of(record, new)
        moves = [(it, targets[it.format]) for it in outputs_of(record, old).values() if it.exists]
        if any(os.path.lexists(to.path) and not to.path.samefile(it.path) for it, to in moves):
            return False
        rows = {row.order: (to.file, row) for it, to in moves for row in it.history}
        for order in sorted(rows):
            record.add(*rows[order], new, recording)
        record.commit()
        for it, to in moves:
            with writing(it.path):
                to.path.parent.mkdir(parents=True, exist_ok=True)
                rename(it.path, to.path)
            record.forget(it.file)
        _relink(record, outputs_of(record, new)["json"], new, recording)
    return bool(moves)


class Renames:
    def __init__(self, record: Record, names_in_use: Collection[str]) -> None:
        self._record = record
        self._in_use = {key_of(name) for name in names_in_use}
        self._names: dict[str, dict[str, Identity]] = {}  # by the recording's content
        for file, owner in record.files():
            for it in FORMATS.values():
                if file.endswith(it.suffix):
                    self._names.setdefault(owner.content, {})[file.removesuffix(it.suffix)] = owner

    def other_names(self, recording: Identity, name: str) -> list[str]:
        """Those of its copies, and the one that it got when it was given alone or with a folder."""
        names = self._names.get(recording.content, {}) if recording.content else {}
        return [other for other in names if key_of(other) != key_of(name)]

    def follow(self, recording: Identity, name: str) -> str | None:
        """Give `name` to the results that this recording has under another, and say which."""
        for old, owner in self._names.get(recording.content, {}).items():
            is_free = key_of(old) == key_of(name) or key_of(old) not in self._in_use
            if old == name or not is_free or not was_renamed(owner, recording):
                continue
            if _rename(self._record, old, name, recording):
                return old
        return None
