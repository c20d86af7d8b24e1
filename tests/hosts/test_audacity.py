"""The real Audacity, from its Analyze menu to exported labels, and the way back."""

import re
import shutil
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile

import jondo
from jondo._synth import cante
from scripts import desktop

RATE = 44100
TITLE = "soleá 1"
START_S = 4
MISSING = [it for it in ("audacity", "Xvfb", "xdotool", "openbox") if not shutil.which(it)]
# No welcome, and one submenu however many outputs there are. With no version, [GUI] is dropped.
SETTINGS = """PrefsVersion=1.1.1r1
[Version]
Major=3
Minor=2
Micro=4
[GUI]
ShowSplashScreen=0
[Effects]
MaxPerGroup=0
"""
# A dialog opens with the focus either on Program, or two stops before it.
LAST_PROGRAM = ["End", "Tab", "Tab", "End"]

pytestmark = pytest.mark.skipif(bool(MISSING), reason=f"needs {', '.join(MISSING)}")


class Audacity(desktop.Desktop):
    def analyse(self, name, *keys):
        """Run an output on the selection, with these keys pressed in its dialog."""
        found = Path(self._environment["HOME"], ".config/audacity/pluginregistry.cfg")
        menu = sorted(re.findall(r"^Name=(Jondo .*)", found.read_text(), re.M), key=str.lower)
        self.press("alt+a")
        self.press("End", "Right")
        self.press(*["Down"] * menu.index(name), "Return")
        self.expect(name)
        for key in [*keys, "alt+a"]:
            self.press(key)
        self.expect(TITLE)

    def export_labels(self, path):
        """It exports every label track as one, so the track is then undone."""
        self.press("alt+f")
        self.press("e", "l")
        self.expect("Export Labels")
        self.press("ctrl+a")
        self._xdotool("type", "--delay", 2, path)
        self.settle()
        self.press("Return")
        desktop.wait_for(str(path), path.exists)
        self.expect(TITLE)
        self.press("ctrl+z")


@contextmanager
def opened(audio, home):
    kept = {k: v for k, v in desktop.new_user(home).items() if not k.startswith("DBUS_")}
    environment = kept | {"JONDO_MODELS": str(home)}
    settings = home / ".config/audacity/audacity.cfg"
    settings.parent.mkdir(parents=True, exist_ok=True)
    settings.write_text(SETTINGS)
    with desktop.on_a_screen(["audacity", str(audio)], environment, (1280, 1024)) as running:
        screen = Audacity(*running)
        screen.expect(TITLE)
        yield screen


@pytest.fixture(scope="module")
def visit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("audacity")
    audio = folder / f"{TITLE}.wav"
    soundfile.write(audio, cante(seed=1, seconds=12).samples, RATE)
    with opened(audio, folder) as screen:
        screen.press("ctrl+a")
        screen.analyse("Jondo Notes: Notes in Hz")
        screen.export_labels(folder / "notes.txt")
        screen.press("Home", *["period"] * START_S, "shift+End")  # a full stop moves on by 1 s
        screen.analyse("Jondo Notes: Notes in Hz", *LAST_PROGRAM)
        screen.export_labels(folder / "broad.txt")
    return SimpleNamespace(folder=folder, audio=audio)


def assert_holds(file, notes, start_s=0):
    starts, ends, names = zip(*map(str.split, file.read_text().splitlines()), strict=True)
    assert list(names) == [note.name for note in notes]
    expected = start_s + np.array([(note.onset, note.onset + note.duration) for note in notes])
    np.testing.assert_allclose(np.array([starts, ends], float).T, expected, atol=2 / RATE)


def test_the_notes_are_labels(visit):
    assert_holds(visit.folder / "notes.txt", jondo.transcribe(visit.audio).notes)


def test_a_program_counts_and_a_selection_keeps_the_project_s_time(visit):
    selected, _ = soundfile.read(visit.audio, start=START_S * RATE)
    broad, usual = (jondo.transcribe(selected, RATE, model=it) for it in ("broad", "cante"))
    assert list(broad.onsets) != list(usual.onsets)
    assert_holds(visit.folder / "broad.txt", broad.notes, START_S)


def test_exported_labels_come_back(visit):
    file = visit.folder / "notes.txt"
    assert_holds(file, jondo.transcribe(visit.audio, notes=file).notes)
