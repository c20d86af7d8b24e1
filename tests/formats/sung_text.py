"""A known result with verses, lines and words, and the real Praat to edit it in."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from formats.examples import make_result

from jondo._document.form import FORM_LAYERS
from jondo._document.spans import Span

needs_praat = pytest.mark.skipif(not shutil.which("praat"), reason="needs Praat")

ONSETS = [0.5, 1, 1.5, 2, 3, 3.5, 4, 4.5, 6, 6.5, 7, 7.5]
WORDS = [(0.5, 1.5, "Niña"), (1.5, 2.5, '"mía",'), (3, 4, "dame"), (4, 5, "agua")]
SYLLABLES = [
    *((0.5, 1, "Ni"), (1, 1.5, "ña"), (1.5, 2, '"mí'), (2, 2.5, 'a",')),
    *((3, 3.5, "da"), (3.5, 4.5, "me a"), (4.5, 5, "gua")),
]
FORM = {
    "verses": [(0.5, 5, "Alcalá"), (6, 8, "")],
    "lines": [(0.5, 2.5, 'Niña "mía",'), (3, 5, "dame agua"), (6, 8, "")],
    "words": WORDS,
    "syllables": SYLLABLES,
}


def with_form(result, **layers):
    return replace(result, _layers={k: [Span(*it) for it in rows] for k, rows in layers.items()})


def sung_result(**layers):
    rows = [(onset, 0.5, 57 + at % 4, 0.0, -12.0) for at, onset in enumerate(ONSETS)]
    return with_form(make_result(rows, 9.0), **FORM | layers)


def form_of(result, names=FORM_LAYERS):
    return {
        name: [(round(it.start, 3), round(it.end, 3), it.text) for it in spans]
        for name, spans in result._layers.items()
        if name in names
    }


def marked(result):
    """By layer, the starts of the spans that a person set."""
    starts = {k: [it.start for it in result._layers.get(k, []) if it.edited] for k in FORM_LAYERS}
    return {name: times for name, times in starts.items() if times}


def in_praat(path, *commands, save="Save as text file", encoding="UTF-8"):
    """Open the file, run the commands, and save it. Gives what Praat printed."""
    path = Path(path).absolute()
    script = path.with_name("edit.praat")
    lines = [f'Text writing preferences: "{encoding}"', f'Read from file: "{path}"', *commands]
    script.write_text("\n".join([*lines, f'{save}: "{path}"']), "utf-8")
    command = ["praat", "--no-pref-files", "--utf8", "--run", script]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=60)
    script.unlink()
    assert run.returncode == 0, run.stderr
    return run.stdout
