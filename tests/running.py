"""The command, run on small archives."""

import csv
import ctypes
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
import soundfile
from click.testing import CliRunner
from signals import sung

import jondo
from jondo._cli import cli

RATE = 8000
UNDER_WINE = os.name == "nt" and hasattr(ctypes.windll.ntdll, "wine_get_version")


def link(path, target):
    """A symbolic link, or a skip: Windows wants a privilege, and Wine 8 makes none."""
    with suppress(OSError):
        Path(path).symlink_to(target)
    if not Path(path).is_symlink():
        pytest.skip("needs symbolic links")


def record(path, first=57, format=None):
    """Two sung notes, `first` and the one three semitones up."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    voice = sung([(first, 0.5), (first + 3, 0.5)], RATE, vibrato=0.2)
    with path.open("wb") as file:
        soundfile.write(file, voice, RATE, format=format or path.suffix[1:])
    return path


def record_hours(path, hours=6):
    """A WAV that takes seconds to transcribe and, where files can have holes, no room."""
    data = record(path).read_bytes()
    size = round(hours * 3600) * RATE * 2
    with Path(path).open("wb") as file:
        file.write(data[:40] + size.to_bytes(4, "little"))
        file.seek(44 + size - len(data[44:]))
        file.write(data[44:])
    return Path(path)


def transcribe(*arguments, status=0):
    """Run in this process, and give what was said."""
    result = CliRunner().invoke(cli, ["transcribe", *map(str, arguments)], catch_exceptions=False)
    assert (result.exit_code, result.stdout) == (status, ""), result.stderr
    return result.stderr


def hear_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def start(*arguments, **keywords):
    """Run as a terminal would: in a process, and a group or a console, of its own."""
    folders = [str(Path(jondo.__file__).parents[1]), os.environ.get("PYTHONPATH")]
    # A suite that runs in the background ignores Ctrl-C, and its children would too.
    if os.name == "nt":
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
    else:
        apart = {"preexec_fn": hear_ctrl_c, "start_new_session": True}
    return subprocess.Popen(
        [sys.executable, "-m", "jondo", "transcribe", *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, folders))},
        **{"stderr": subprocess.PIPE, "text": True} | apart | keywords,
    )


# Only a process on the same console can send it.
CTRL_C = """
import ctypes, sys
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
assert kernel.AttachConsole(int(sys.argv[1])) and kernel.SetConsoleCtrlHandler(None, True)
assert kernel.GenerateConsoleCtrlEvent(0, 0)
"""


def press_ctrl_c(run):
    if os.name == "nt":
        subprocess.run([sys.executable, "-c", CTRL_C, str(run.pid)], check=True)
    else:
        os.killpg(run.pid, signal.SIGINT)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return value


def _descendants():
    """psutil's own `children` fails under Wine."""
    everyone = list(psutil.process_iter(["ppid"]))
    found = [psutil.Process()]
    for parent in found:
        found += [it for it in everyone if it.info["ppid"] == parent.pid and it not in found]
    return found[1:]


def reader_of(path):
    """Wait until a process that the tests started is decoding `path`."""

    def find():
        for process in _descendants():
            with suppress(psutil.Error):
                if any(Path(file.path) == path.resolve() for file in process.open_files()):
                    return process
        return None

    def find_twice():  # A glance at the file's header does not last.
        first = find()
        time.sleep(0.03)
        return first if first == find() else None

    return wait_for(find_twice)


def first_note(path):
    return int(float(Path(path).read_text().splitlines()[0].split(",")[2]))


def files(folder):
    """All but the record and the store, with the time at which each was written."""
    return {
        path.relative_to(folder).as_posix(): (path.stat().st_ino, path.stat().st_mtime_ns)
        for path in Path(folder).rglob("*")
        if path.is_file() and not {".jondo.sqlite", ".jondo"} & set(path.parts)
    }


def index(folder):
    with Path(folder, "index.csv").open(encoding="utf-8", newline="") as file:
        return {row["file"]: row for row in csv.DictReader(file)}
