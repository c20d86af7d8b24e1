"""Files and processes, in the same terms on every system."""

import errno
import os
import sys
import time
import unicodedata
from pathlib import Path

if sys.platform == "win32":
    from jondo._base import windows

_PATIENCE_S = 2  # for a virus scanner or an indexer, which holds a new file for a moment


def key_of(name: str) -> bytes:
    """The same for names that macOS, Windows or a memory card would take for one."""
    return os.fsencode(unicodedata.normalize("NFD", unicodedata.normalize("NFD", name).casefold()))


def check_name(path: Path) -> None:
    """Raise OSError for a name that the system would take for something other than a file."""
    if sys.platform == "win32" and (fault := windows.name_fault(path)):
        raise OSError(errno.EINVAL, fault)


def cause_of(error: BaseException) -> str:
    """For a message. Windows' own words often mislead, such as "not found" for a long path."""
    if not isinstance(error, OSError):
        return str(error)
    if error.errno == errno.ENOSPC:  # Windows has other words for it, in the user's language.
        return os.strerror(errno.ENOSPC)
    if sys.platform == "win32" and (cause := windows.true_cause(error)):
        return cause
    return error.strerror or str(error)


def rename(source: Path, target: Path) -> None:
    """In one step, in place of any file of that name."""
    check_name(target)
    deadline = time.monotonic() + (_PATIENCE_S if sys.platform == "win32" else 0)
    while True:
        try:
            source.replace(target)
            return
        except PermissionError:
            if time.monotonic() >= deadline:
                raise
            time.sleep(0.05)


def changed_ns(path: str | Path, status: os.stat_result) -> int:
    """A time that every write moves, also one that puts the file's date back."""
    if sys.platform == "win32":  # There, `st_ctime` is when the file was made.
        return windows.changed_ns(path)
    return status.st_ctime_ns


def is_held(path: Path) -> bool:
    """Whether another program keeps the file from being replaced. Only Windows lets one."""
    return sys.platform == "win32" and windows.is_held(path)


def is_hidden(entry: os.DirEntry[str]) -> bool:
    return entry.name.startswith(".") or (sys.platform == "win32" and windows.is_hidden(entry))


def has_ended(process: int) -> bool:
    if sys.platform == "win32":  # There, signal 0 is Ctrl-C.
        return windows.has_ended(process)
    try:
        os.kill(process, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False
