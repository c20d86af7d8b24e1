"""Windows' own rules for files and processes. Only imported there."""

import ctypes
import errno
import os
import re
import stat
import sys
import winreg
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from ctypes import wintypes
from pathlib import Path

assert sys.platform == "win32"  # so that mypy passes over the rest elsewhere

_LONGEST_NAME = 255  # letters
_LONGEST_PATH = 259  # letters, unless long paths are turned on
_READ, _WRITE, _READ_ATTRIBUTES, _SYNCHRONIZE = 0x80000000, 0x40000000, 0x80, 0x100000  # rights
_SHARE_NOTHING, _SHARE_ALL, _OPEN_EXISTING = 0, 7, 3
_SHARING_VIOLATION, _NO_SUCH_PROCESS, _TOO_LONG = 32, 87, 206  # errors
_NO_HANDLE = (None, wintypes.HANDLE(-1).value)

Handle = wintypes.HANDLE | None
_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateFileW.restype = _kernel.OpenProcess.restype = wintypes.HANDLE


@contextmanager
def _opened(value: int | None) -> Iterator[Handle]:
    handle = None if value in _NO_HANDLE else wintypes.HANDLE(value)
    try:
        yield handle
    finally:
        if handle:
            _kernel.CloseHandle(handle)


def _file(path: str | Path, access: int, sharing: int) -> AbstractContextManager[Handle]:
    rights = wintypes.DWORD(access)
    return _opened(_kernel.CreateFileW(str(path), rights, sharing, None, _OPEN_EXISTING, 0, None))


def name_fault(path: Path) -> str | None:
    """Why no file can have this path. With some, a write would go astray and not fail."""
    for name in path.parts[bool(path.anchor) :]:
        if mark := re.search(r'[<>:"|?*\x01-\x1f]', name):
            return f"Windows allows no {mark[0]!r} in a name"
        if len(name) > _LONGEST_NAME:
            return f"Windows allows {_LONGEST_NAME} letters in a name, and one has {len(name)}"
        # Windows 10 and 11 differ in this, so the system is asked.
        if os.path.abspath(f"C:\\{name}").startswith("\\\\.\\"):  # noqa: PTH100
            return f"Windows keeps the name {name.partition('.')[0]} for a device"
    return None


def _has_long_paths() -> bool:
    key = r"SYSTEM\CurrentControlSet\Control\FileSystem"
    with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as settings:
        return bool(winreg.QueryValueEx(settings, "LongPathsEnabled")[0])
    return False


def is_held(path: Path) -> bool:
    """Whether a program has the file open, which keeps it from being replaced or renamed."""
    for access in (_READ, _WRITE):  # A library that is loaded refuses only the second.
        with _file(path, access, _SHARE_NOTHING) as handle:
            if not handle and ctypes.get_last_error() == _SHARING_VIOLATION:
                return True
    return False


def true_cause(error: OSError) -> str | None:
    """Where Windows says only "not found" or "access denied"."""
    names = (error.filename2, error.filename)
    for path in (Path(name) for name in names if isinstance(name, str | Path)):
        if fault := name_fault(path):
            return fault
        letters = len(str(path.absolute()))
        is_missed = error.errno in (errno.ENOENT, errno.EINVAL) and letters > _LONGEST_PATH
        if (is_missed or error.winerror == _TOO_LONG) and not _has_long_paths():
            return (
                f"it needs a path of {letters} letters, which is too long for Windows: "
                "use a shorter folder, or turn on Windows' long paths"
            )
        if error.errno == errno.EACCES and is_held(path):
            return "another program has it open: close it there, and try again"
    return None


def changed_ns(path: str | Path) -> int:
    """When the file was last touched in any way, from 1601; 0 where that is not known."""
    times = (ctypes.c_int64 * 5)()  # FILE_BASIC_INFO, in steps of 100 ns
    with _file(path, _READ_ATTRIBUTES, _SHARE_ALL) as handle:
        if handle:
            _kernel.GetFileInformationByHandleEx(handle, 0, times, ctypes.sizeof(times))
    return int(times[3]) * 100


def is_hidden(entry: os.DirEntry[str]) -> bool:
    """As a disk's recycle bin is."""
    with suppress(OSError):
        attributes = entry.stat(follow_symlinks=False).st_file_attributes
        return bool(attributes & stat.FILE_ATTRIBUTE_HIDDEN)
    return False


def has_ended(process: int) -> bool:
    with _opened(_kernel.OpenProcess(_SYNCHRONIZE, False, process)) as handle:
        if not handle:
            return ctypes.get_last_error() == _NO_SUCH_PROCESS
        return bool(_kernel.WaitForSingleObject(handle, 0) == 0)
