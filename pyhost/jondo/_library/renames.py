"""Results follow a recording that was renamed, so that corrections stay with it."""

import os
from collections.abc import Collection
from contextlib import suppress

from jondo._base.atomic import writing
from jondo._library.identity import Identity
from jondo._library.names import key_of
from jondo._library.outputs import outputs_of
from jondo._library.record import Record
from jondo._render import FORMATS


def was_renamed(old: Identity, new: Identity) -> bool:
    """As against copied, or left on a disk that is not plugged in."""
    if not new.content or old.content != new.content or old.path == new.path:
        return False
    same_letters = key_of(old.path.name) == key_of(new.path.name)
    with suppress(OSError):
        if not os.path.lexists(old.path):
            return same_letters or old.path.parent.is_dir()
        # On macOS and Windows, the old name still opens the file.
        return same_letters and old.path.name not in {it.name for it in old.path.parent.iterdir()}
    return False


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
            to.path.parent.mkdir(parents=True, exist_ok=True)
            it.path.rename(to.path)
            record.forget(it.file)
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
        """A recording gets one name when it is given alone, and may get another with its folder."""
        return [
            other
            for other, owner in self._names.get(recording.content, {}).items()
            if key_of(other) != key_of(name) and owner.is_same_recording(recording)
        ]

    def follow(self, recording: Identity, name: str) -> str | None:
        """Give `name` to the results that this recording has under another, and say which."""
        for old, owner in self._names.get(recording.content, {}).items():
            is_free = key_of(old) == key_of(name) or key_of(old) not in self._in_use
            if old == name or not is_free or not was_renamed(owner, recording):
                continue
            if _rename(self._record, old, name, recording):
                return old
        return None
