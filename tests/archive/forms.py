"""A recording of two verses, and changes of its form as a person makes them in a saved JSON."""

import json
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import soundfile
from archive.editing import stamp
from running import transcribe
from signals import sung

import jondo

RATE = 8000
# Each line has three notes of 0.5 s. The first starts at 0.3 s, and the last ends at 12.1 s.
LINES = [(0.3, 1.8), (2.4, 3.9), (8.5, 10.0), (10.6, 12.1)]
VERSES = [(0.3, 3.9), (8.5, 12.1)]
TEXT = "la luna sale\npor el olivar\n\nmi niña duerme\njunto al mar\n"


def record_verses(path):
    tunes = [(57, 60, 62), (64, 61, 59), (62, 65, 64), (60, 58, 57)]
    lines = [sung([(midi, 0.5) for midi in tune], RATE, vibrato=0.2) for tune in tunes]
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, np.concatenate([*lines[:2], np.zeros(4 * RATE), *lines[2:]]), RATE)
    return path


def rows(times, texts=None):
    texts = texts or [""] * len(times)
    return [{"start": a, "end": b, "text": t} for (a, b), t in zip(times, texts, strict=True)]


def form(with_words=False):
    """A word for each note."""
    texts = [line for line in TEXT.splitlines() if line]
    if not with_words:
        return {"verses": rows(VERSES), "lines": rows(LINES)}
    times = [(round(a + n / 2, 3), round(a + n / 2 + 0.5, 3)) for a, _ in LINES for n in range(3)]
    return {"verses": rows(VERSES), "lines": rows(LINES, texts), "words": rows(times, TEXT.split())}


@contextmanager
def changing(path, save=None):
    """Gives the layers. With `save`, the file is saved as the editor does it, under that id."""
    stored = json.loads(Path(path).read_text())
    yield stored["layers"]
    if save:
        stored["saves"] = [*stored.get("saves", []), save]
    Path(path).write_text(json.dumps(stored))
    stamp(path)


def start_with(layers, recording="a.wav"):
    """A folder whose document has that form, with no span marked."""
    transcribe(recording, "-f", "json")
    with changing(Path(recording).stem + ".json", save="first") as stored:
        stored.update(layers)
    transcribe(recording, "-f", "csv")
    Path("a.json").unlink()
    transcribe(recording, "-f", "json")


def document(*flags):
    transcribe("a.wav", "-f", "json", *flags)
    return jondo.load("a.json")


def times(spans):
    return [(round(span.start, 3), round(span.end, 3)) for span in spans]


def texts(spans):
    return [span.text for span in spans]


def marked(spans):
    return [index for index, span in enumerate(spans) if span.edited]


def history():
    return [jondo.load(path) for path in sorted(Path(".jondo/history").glob("*.json"))]
