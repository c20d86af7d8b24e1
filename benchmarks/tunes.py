"""Folk tunes from music21's corpus, as notes in seconds, with the keys that their editors gave."""

import random
import re
from pathlib import Path

import numpy as np

from benchmarks.cache import cached
from benchmarks.peers import Found
from jondo._base.units import Floats
from training.cache import digest

USUAL_NOTE_S = 0.3
# Essen's collections of European song. Those that are fitted on share no book with the others.
FITTED = ("erk*", "boehme*", "altdeu*", "zuccal*", "kinder*")
UNSEEN = ("ballad*", "dva*", "fink*", "lot*", "lux*", "irl*")


def _parsed(abc: str) -> Found:
    """The first row is no note: it holds the tonic."""
    import music21

    tune = music21.converter.parse(abc, format="abc").flatten()
    key = tune.getElementsByClass(music21.key.Key).first()
    written = tune.stripTies().getElementsByClass(music21.note.Note)
    rows = [(float(n.offset), float(n.quarterLength), n.pitch.midi) for n in written]
    rows = [row for row in rows if row[1] > 0] if key else []
    return Found(np.array([(0, 0, key.tonic.pitchClass if key else 0), *rows], dtype=float))


def folk_songs(
    books: tuple[str, ...], count: int, work: Path
) -> list[tuple[Floats, tuple[int, str]]]:
    """Essen gives the tonic, and the third tells the mode. Church modes are left out."""
    import music21

    folder = Path(music21.__file__).parent / "corpus" / "essenFolksong"
    files = sorted(file for book in books for file in folder.glob(f"{book}.abc"))
    texts = [abc for file in files for abc in re.split(r"(?m)^(?=X:)", file.read_text("latin-1"))]
    texts = [abc for abc in texts if re.search(r"(?m)^K: [A-G][b#]?m?$", abc)]
    random.Random(0).shuffle(texts)
    songs = []
    for abc in texts[:count]:

        def parse(abc: str = abc) -> Found:
            return _parsed(abc)

        rows = np.asarray(cached(work / "tunes" / f"{digest(abc)}.npz", parse).notes)
        tonic, notes = int(rows[0, 2]), rows[1:]
        sung = np.bincount((notes[:, 2].astype(int) - tonic) % 12, minlength=12)
        major = sung[4] > 2 * sung[3] and sung[11] >= sung[10] and sung[5] >= sung[6]
        minor = sung[3] > 2 * sung[4]
        if sung[2] > 2 * sung[1] and (major or minor):
            notes[:, :2] *= USUAL_NOTE_S / np.median(notes[:, 1])
            songs.append((notes, (tonic, "major" if major else "minor")))
    return songs
