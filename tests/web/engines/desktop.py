"""A home, a screen, a speaker and a microphone that belong to one browser."""

import os
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from web.engines.processes import program, running

SPEAKER_RATE = 44100
# Without norewinds, an idle sink takes up to two seconds to answer.
# WebKit does not list a sink's monitor as a microphone, so one is passed on under another name.
SOUND_MODULES = [
    "module-null-sink sink_name=speaker norewinds=1",
    "module-null-sink sink_name=singer norewinds=1",
    "module-remap-source source_name=microphone master=singer.monitor",
]


@contextmanager
def home():
    """Yields a folder, and an environment that reaches nothing of the user's own desktop."""
    if sys.platform != "linux":
        pytest.skip("needs Linux")
    # Not pytest's folder, since the path of a socket must be short.
    with tempfile.TemporaryDirectory(prefix="jondo-", ignore_cleanup_errors=True) as name:
        (Path(name) / "downloads").mkdir()
        environment = {
            "PATH": os.environ["PATH"],
            "LANG": "C.UTF-8",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "DBUS_SYSTEM_BUS_ADDRESS": "disabled:",
            "NO_AT_BRIDGE": "1",
            "GSETTINGS_BACKEND": "memory",
        }
        yield Path(name), environment | dict.fromkeys(["HOME", "TMPDIR", "XDG_RUNTIME_DIR"], name)


@contextmanager
def sound_server(folder, environment):
    """Yields what to add to the environment. With no speaker, a page's clock of sound stands."""
    socket, script = folder / "sound", folder / "sound.pa"
    lines = [f"load-module {module}" for module in SOUND_MODULES]
    lines += ["set-default-sink speaker", "set-default-source microphone"]
    lines += [f"load-module module-native-protocol-unix socket={socket}"]
    script.write_text("\n".join(lines))
    flags = ["--exit-idle-time=-1", "--realtime=no", "--disable-shm", "--log-level=error"]
    command = [program("pulseaudio"), "-n", f"--file={script}", *flags]
    with running(command, folder, environment) as wait_for:
        wait_for(socket.exists)
        yield {"PULSE_SERVER": f"unix:{socket}"}


def singing(recording, folder, environment):
    """Plays a file into the microphone, over and over, for the length of a `with` block."""
    loop = 'while "$0" --device=singer --latency-msec=200 "$1"; do :; done'
    return running(["sh", "-c", loop, program("paplay"), recording], folder, environment)


@contextmanager
def listening(folder, environment):
    """Yields a function that gives all that the speaker has played since, at SPEAKER_RATE."""
    path = folder / "heard.raw"
    form = ["--raw", "--format=float32le", "--channels=1", f"--rate={SPEAKER_RATE}"]
    command = [program("parec"), "--device=speaker.monitor", "--latency-msec=50", *form, path]
    path.unlink(missing_ok=True)
    with running(command, folder, environment) as wait_for:
        wait_for(lambda: path.exists() and path.stat().st_size)
        yield lambda: np.fromfile(path, "<f4")


@contextmanager
def screen(folder, environment):
    """Yields what to add to the environment. The server finds a free number, and prints it."""
    command = [program("Xvfb"), "-displayfd", "1", "-screen", "0", "1280x900x24", "-noreset"]
    with running([*command, "-nolisten", "tcp"], folder, environment) as wait_for:
        log = folder / "Xvfb.log"
        number = wait_for(lambda: next(filter(str.isdigit, log.read_text().split("\n")[:-1]), None))
        yield {"DISPLAY": f":{number}"}
