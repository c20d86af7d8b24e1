"""What the command shows on a console, and writes to a pipe."""

import json
import subprocess
import sys

from archive.editing import record_tune

import jondo

JONDO = [sys.executable, "-m", "jondo"]
NAME = "Niña Хабанера"
# Runs a command on its own console, and prints what is then on that screen.
SCREEN = """
import ctypes, json, msvcrt, os, subprocess, sys
from ctypes import wintypes
screen = os.open("CONOUT$", os.O_RDWR)
subprocess.run(sys.argv[1:], stdout=screen, stderr=screen, check=True)
text, read = ctypes.create_unicode_buffer(4001), wintypes.DWORD()
handle = wintypes.HANDLE(msvcrt.get_osfhandle(screen))
ctypes.windll.kernel32.ReadConsoleOutputCharacterW(handle, text, 4000, 0, ctypes.byref(read))
print(json.dumps(text[: read.value]))
"""


def on_a_console(*words):
    command = [sys.executable, "-c", SCREEN, *JONDO, *words]
    return json.loads(subprocess.check_output(command, creationflags=subprocess.CREATE_NO_WINDOW))


def test_a_console_shows_any_letters_and_nothing_of_the_bar():
    record_tune(f"in/{NAME}.wav")
    shown = on_a_console("transcribe", "in", "-o", "out", "-f", "json")
    assert f"{NAME}.wav: 6 notes" in shown and "\x1b" not in shown and "100%" not in shown
    assert NAME in on_a_console("search", f"out/{NAME}.json", "out")


def test_a_pipe_gets_the_letters_of_its_code_page_and_the_others_escaped(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    jondo.transcribe(record_tune("a.wav")).save("a.json")
    jondo.load("a.json").save(f"out/{NAME}.json")
    printed = subprocess.check_output([*JONDO, "search", "a.json", "out"])
    assert "Niña \\u0425" in printed.decode("cp1252")
