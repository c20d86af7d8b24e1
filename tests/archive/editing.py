"""Changes one note in an export, as a person's own tools would: none of them is jondo."""

import csv
import json
import os
import time
from pathlib import Path
from xml.etree import ElementTree

import mido
import soundfile
from signals import sung

import jondo

TUNE = (57, 60, 62, 64, 61, 59)
NOTE_S = 0.5
SUFFIXES = {
    "csv": ".notes.csv",
    "table": ".table.csv",
    "midi": ".mid",
    "svl": ".svl",
    "json": ".json",
    "jams": ".jams",
}


def record_tune(path, tune=TUNE):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, sung([(midi, NOTE_S) for midi in tune], 8000, vibrato=0.2), 8000)
    return path


def middle(slot):
    """Of that note of the tune, in seconds."""
    return 0.3 + NOTE_S * (slot + 0.5)


def labels(path):
    """For each note of the tune, the label that the file has there; None for a rest."""
    notes = jondo.load(path).notes
    return [
        next((n.midi for n in notes if 0 <= middle(slot) - n.onset < n.duration), None)
        for slot in range(len(TUNE))
    ]


def name_of(midi):
    return jondo.Note(0, 1, midi, 440).name


def _holds(slot, onset, duration):
    return 0 <= middle(slot) - float(onset) < float(duration)


def read_rows(path):
    return [row for row in csv.reader(Path(path).read_text().splitlines()) if row]


def write_rows(path, rows):
    with Path(path).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def _text(path, slot, midi):
    rows = read_rows(path)
    is_table = rows[0][0] == "onset"
    [row] = [row for row in rows[is_table:] if _holds(slot, *row[:2])]
    if midi is None:
        rows.remove(row)
    elif is_table and midi % 2:
        row[3] = name_of(midi)
    else:
        row[2] = midi
    write_rows(path, rows)


def _midi(path, slot, midi):
    file = mido.MidiFile(path)
    now, sounding = 0, None
    for message in file.tracks[0]:
        now += message.time / 1000
        if message.type == "note_on":
            sounding = message, now
        elif message.type == "note_off" and _holds(slot, sounding[1], now - sounding[1]):
            if midi is None:
                sounding[0].velocity = 0
            else:
                sounding[0].note = message.note = midi
    file.save(path)


def _svl(path, slot, midi):
    tree = ElementTree.parse(path)
    notes = tree.find(".//dataset[@dimensions='3']")
    [point] = [
        it for it in notes if _holds(slot, *(int(it.get(k)) / 8000 for k in ("frame", "duration")))
    ]
    if midi is None:
        notes.remove(point)
    elif midi % 2:
        point.set("label", name_of(midi))
    else:
        point.set("value", f"{440 * 2 ** ((midi - 69) / 12):.2f}")
    tree.write(path)


def _json(path, slot, midi):
    stored = json.loads(path.read_text())
    is_jams = "annotations" in stored
    notes = stored["annotations"][0]["data"] if is_jams else stored["notes"]
    start, label = ("time", "value") if is_jams else ("onset", "midi")
    [note] = [it for it in notes if _holds(slot, it[start], it["duration"])]
    if midi is None:
        notes.remove(note)
    else:
        note[label] = midi
    path.write_text(json.dumps(stored))


def stamp(path):
    """A coarse clock could give two saves one time."""
    os.utime(path, ns=(time.time_ns(),) * 2)


def edit(path, slot, midi):
    """None deletes the note."""
    path = Path(path)
    change = {".csv": _text, ".mid": _midi, ".svl": _svl, ".json": _json, ".jams": _json}
    change[path.suffix](path, slot, midi)
    stamp(path)


def save_again(path):
    """With other bytes, and no change."""
    path = Path(path)
    if path.suffix == ".mid":
        file = mido.MidiFile(path)
        file.tracks[0].insert(0, mido.MetaMessage("text", text="saved again"))
        file.save(path)
    else:
        path.write_text(path.read_text().rstrip() + "\n\n", newline="\r\n")
    stamp(path)
