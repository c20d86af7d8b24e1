"""How jondo 0.2.0 made `in` and `out`, from synthetic singing. Never make them again."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import soundfile
from signals import sung

import jondo

assert jondo.__version__ == "0.2.0"
NAMES = "plain followed unread gone curve from-curve page credited saved draft part both"


def run(name, *flags, source=None):
    line = ["transcribe", source or f"in/{name}.flac", "-o", "out", *flags]
    subprocess.run([sys.executable, "-m", "jondo", *line], check=True)


def change(path, old, new):
    text = Path(path).read_text()
    assert old in text
    Path(path).write_text(text.replace(old, new, 1))


def notes(path, *labels):
    Path(path).write_text("".join(f"{0.3 + n / 2},0.5,{it}\n" for n, it in enumerate(labels)))
    return path


def relabelled(result, index, midi):
    changed = list(result.notes)
    changed[index] = replace(changed[index], midi=midi, edited=True)
    return replace(result, notes=changed)


Path("in").mkdir()
for number, name in enumerate(NAMES.split()):
    voice = sung([(midi, 0.5) for midi in (57, 60, 62, 64)], 4000, vibrato=0.2)
    soundfile.write(f"in/{name}.flac", voice * (1 - number / 100), 4000, "PCM_S8")
Path("curve.csv").write_text("".join(f"{n / 100},{233.1 * (30 < n < 130)}\n" for n in range(260)))

run("plain")
run("followed", "-f", "table")
change("out/followed.table.csv", ",A3,", ",Bb3,")
run("followed")
run("unread")
change("out/unread.notes.csv", ",57", ",58")
relabelled(jondo.load("out/unread.mid"), 2, 63).save("out/unread.mid")
run("gone", "--notes", notes("v1.csv", 58, 60, 62), "-f", "midi")
run("curve", "--f0", "curve.csv", "-f", "csv,f0")
run("from-curve", "--f0", "curve.csv")
run("page", "--notes", "v1.csv", "-f", "html")
run("credited", "--notes", "v1.csv", "-f", "csv,json")
run("credited", "--notes", notes("v2.csv", 57, 61, 62, 64), "-f", "csv")
run("credited", "-f", "csv,json")
saved = jondo.transcribe("in/saved.flac", tonic="F", mode="major")
replace(relabelled(saved, 0, 58), checked=[(0.3, 1.3)], given=("notes",)).save("out/saved.json")
run("saved", "-f", "csv")
change("out/saved.notes.csv", ",64", ",65")
run("draft", "-f", "table")
run("draft", "-f", "musicxml", source="out/draft.table.csv")
run("part", "--start", "1.3", "-f", "json")
stored = json.loads(Path("out/part.json").read_text())
stored["notes"][-1]["midi"] = 65
Path("out/part.json").write_text(json.dumps(stored))
run("both")
change("out/both.notes.csv", ",57", ",58")
relabelled(jondo.load("out/both.mid"), 2, 63).save("out/both.mid")
run("both", "-f", "table")
for path in Path().glob("*.csv"):
    path.unlink()
