"""The real Sonic Visualiser on a screen of its own, driven through its menus. Linux only."""

import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
from PIL import Image, ImageGrab

PROGRAMS = ("sonic-visualiser", "Xvfb", "xdotool", "openbox")
WIDTH, HEIGHT = 1400, 840
PATIENCE_S = 120

# Transform > Analysis by Plugin Name, in the order of the menus, which sort by name.
MENUS = [
    [
        *("confidence", "degree", "mode", "names", "sung", "notes", "midi", "profile"),
        *("pitchclasses", "tonic", "tuning", "vibrato", "vibratorate"),
    ],
    ["dip", "volume", "probability", "onsets", "slope", "envelope"],
    ["lines", "phrases", "melody", "salience", "pitch", "cents", "voiced", "verses", "voicing"],
]
# File > Apply Session Template, where ours come last but for one item.
TEMPLATES = ["jondo", "jondo-salience"]


def missing_programs() -> list[str]:
    return [program for program in PROGRAMS if not shutil.which(program)]


def wait_for(what: str, condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.1)


class Desktop:
    def __init__(self, environment: dict[str, str], processes: list[psutil.Process]) -> None:
        self._environment = environment
        self._processes = processes

    def _xdotool(self, *arguments: object) -> str:
        command = ["xdotool", *map(str, arguments)]
        return subprocess.run(command, env=self._environment, capture_output=True, text=True).stdout

    def _is_busy(self) -> bool:
        with suppress(psutil.NoSuchProcess):
            family = [p for top in self._processes for p in (top, *top.children(recursive=True))]
            threads = (psutil.Process(thread.id) for p in family for thread in p.threads())
            return any(thread.status() in ("running", "disk-sleep") for thread in threads)
        return True

    def settle(self) -> None:
        """Wait until nothing on the desktop has work to do, however slow the machine is."""

        def stays_idle() -> bool:
            for _ in range(5):
                time.sleep(0.04)
                if self._is_busy():
                    return False
            return True

        wait_for("Sonic Visualiser to rest", stays_idle)

    def expect(self, title: str) -> None:
        """Wait until the active window has this in its title."""
        wait_for(
            f"the window {title!r}",
            lambda: title in self._xdotool("getactivewindow", "getwindowname"),
        )
        self.settle()

    def press(self, *keys: str) -> None:
        self._xdotool("key", "--delay", 30, *keys)
        self.settle()

    def maximise(self) -> None:
        self._xdotool("getactivewindow", "windowsize", WIDTH, HEIGHT, "windowmove", 0, 0)
        self._xdotool("mousemove", WIDTH - 1, HEIGHT - 1)
        self.settle()

    def transform(self, output: str, *keys: str) -> None:
        """Run one of our outputs from the Transform menu, with these keys pressed in its dialog."""
        plugin = next(index for index, menu in enumerate(MENUS) if output in menu)
        self.press("alt+t")
        self.press("Down", "Down", "Right")
        self.press(*["Down"] * plugin, "Right")
        self.press(*["Down"] * MENUS[plugin].index(output), "Return")
        self.expect("Plugin Parameters")
        if keys:
            self.press(*keys)
        self.press("Return")
        self.expect("Sonic Visualiser:")

    def apply_template(self, name: str) -> None:
        """It takes the session's place, which must have been saved."""
        self.press("alt+f")
        self.press(*["Up"] * 5, "Right")
        self.press(*["Up"] * (1 + len(TEMPLATES) - TEMPLATES.index(name)), "Return")
        self.expect("Sonic Visualiser:")

    def _save(self, shortcut: str, path: Path) -> None:
        self.press(shortcut)
        self.expect("Select a")
        self._xdotool("type", "--delay", 2, path)
        self.press("Return")
        if path.suffix == ".csv":
            self.expect("Export Layer")
            self.press("Return")
        wait_for(str(path), path.exists)
        self.expect("Sonic Visualiser:")

    def export_layer(self, path: Path) -> None:
        self._save("ctrl+y", path)

    def save_session(self, path: Path) -> None:
        self._save("ctrl+shift+s", path)

    def screenshot(self) -> Image.Image:
        return ImageGrab.grab(xdisplay=self._environment["DISPLAY"])


def new_user(home: Path) -> dict[str, str]:
    """The environment of someone who has run `jondo plugin install` and nothing else."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("XDG_", "VAMP_", "WAYLAND_"))}
    # Only our folder, so that other plugins do not move ours in the menus.
    places = {"HOME": str(home), "TMPDIR": str(home), "VAMP_PATH": str(home / "vamp")}
    environment = kept | places | {"LC_ALL": "C.UTF-8"}
    install = [sys.executable, "-m", "jondo", "plugin", "install"]
    subprocess.run(install, env=environment, check=True, capture_output=True)
    return environment


def _with_sonic_visualiser(home: Path) -> dict[str, str]:
    environment = new_user(home)
    # Or its first question is whether it may use the network, which it asks once for each version.
    offscreen = environment | {"QT_QPA_PLATFORM": "offscreen"}
    run = subprocess.run([PROGRAMS[0], "--version"], env=offscreen, capture_output=True, text=True)
    version = re.findall(r"\d+(?:\.\d+)+", run.stdout + run.stderr)[0]
    settings = home / ".config/sonic-visualiser/Sonic Visualiser.conf"
    settings.parent.mkdir(parents=True, exist_ok=True)
    settings.write_text(f"[Preferences]\nnetwork-permission-{version}=false\n")

    # There is no sound card, and no need for its remote control to listen.
    launcher = home / "sonic-visualiser"
    launcher.write_text('#!/bin/sh\nexec sonic-visualiser --no-audio --no-osc --no-splash "$@"\n')
    launcher.chmod(0o755)
    return environment | {"JONDO_SONIC_VISUALISER": str(launcher)}


@contextmanager
def _running(command: list[str], environment: dict[str, str]) -> Iterator[psutil.Popen]:
    output = subprocess.PIPE if command[0] == "Xvfb" else subprocess.DEVNULL
    with psutil.Popen(
        command, env=environment, stdout=output, stderr=subprocess.DEVNULL
    ) as process:
        try:
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                for member in reversed([process, *process.children(recursive=True)]):
                    with suppress(psutil.NoSuchProcess):
                        member.terminate()


@contextmanager
def on_a_screen(
    command: list[str], environment: dict[str, str], size: tuple[int, int]
) -> Iterator[tuple[dict[str, str], list[psutil.Process]]]:
    """Run a program under a window manager, and give what a Desktop is made from."""
    with ExitStack() as stack:
        screen = ["-screen", "0", f"{size[0]}x{size[1]}x24", "-nolisten", "tcp", "-noreset"]
        server = stack.enter_context(_running(["Xvfb", "-displayfd", "1", *screen], environment))
        environment = environment | {"DISPLAY": f":{int(server.stdout.readline())}"}
        processes = [
            stack.enter_context(_running(it, environment)) for it in (["openbox"], command)
        ]
        yield environment, [server, *processes]


@contextmanager
def viewing(audio: Path, home: Path) -> Iterator[Desktop]:
    """Run `jondo view` on the recording, as a new user whose home is `home`."""
    command = [sys.executable, "-m", "jondo", "view", str(audio)]
    with on_a_screen(command, _with_sonic_visualiser(home), (WIDTH, HEIGHT)) as running:
        desktop = Desktop(*running)
        desktop.expect("(modified)")
        desktop.maximise()
        yield desktop
