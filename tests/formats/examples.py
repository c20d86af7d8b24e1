"""Results built by hand, so that each value in a file is known."""

import io
import json

import mido
import numpy as np
from signals import hz_of, sung

import jondo
from jondo._document.phrases import find_phrases

RATE = 22050
TUNING_HZ = 446.0
SHARP = 12 * np.log2(TUNING_HZ / 440)  # semitones
# onset, duration, label, cents from the label, loudness
ROWS = [
    (0.3, 0.5, 57, 10.0, -12.0),
    (0.8, 0.2, 58, -20.0, -18.0),
    (1.0, 0.2, 58, 0.0, -24.0),
    (1.8, 1.0, 64, 30.0, -12.0),
]
DURATION = 3.1
ODD_NAMES = [
    "<img src=x onerror=alert(1)> & 'a' \"b\" <!--<script> {{data}}",
    "$5 and $\\frac{ 100%",
    "line\nbreak \x1b[31m\x07",
    "sole\udce1",  # Latin-1 bytes in a UTF-8 file system
    "soleá de Cádiz 歌",
]


def make_result(rows=ROWS, duration=DURATION, source=None, samples=None):
    """Notes of a second or more have a vibrato of 50 cents at 5.5 Hz."""
    times = np.arange(round(duration * 100)) / 100
    hz = np.zeros(len(times), np.float32)
    notes = []
    for onset, length, midi, cents, loudness_db in rows:
        frames = slice(round(onset * 100), round((onset + length) * 100))
        centre = midi + SHARP + cents / 100
        vibrato = (5.5, 50.0) if length >= 1 else (None, None)
        swing = 0.5 * np.sin(2 * np.pi * 5.5 * (times[frames] - onset)) if length >= 1 else 0
        hz[frames] = hz_of(centre + swing)
        notes.append(
            jondo.Note(onset, length, midi, float(hz_of(centre)), 0.9, cents, loudness_db, *vibrato)
        )
    noise = np.random.default_rng(0).random((6, len(times)), np.float32)
    names = ["voicing", "envelope", "slope", "volume", "dip", "probability"]
    return jondo.Result(
        notes=notes,
        pitch=jondo.Pitch(times, hz),
        tuning_hz=TUNING_HZ,
        channel="mix",
        duration=duration,
        sample_rate=RATE,
        source=source,
        options={"method": "paper", "a_cappella": False, "volume_threshold": 10.0},
        onset_cues=["slope"] * len(notes),
        phrases=find_phrases(hz, notes),
        pitch_classes=[1 / 12] * 12,
        curves={
            "melody": np.where(hz > 0, hz, np.float32(196)),
            **dict(zip(names, noise, strict=True)),
        },
        _samples=samples,
    )


def make_samples():
    """The synthetic singing that ROWS describes."""
    pitches = [(midi + SHARP + cents / 100, length) for _, length, midi, cents, _ in ROWS]
    return np.concatenate([sung(pitches[:3], RATE), sung(pitches[3:], RATE, vibrato=0.5)])


def midi_track(name, rows, channel=0):
    """For rows of onset, duration and label, at the default tempo: 960 ticks a second."""
    edges = [(onset, 1, midi) for onset, _, midi in rows]
    edges += [(onset + duration, 0, midi) for onset, duration, midi in rows]
    track, last = mido.MidiTrack([mido.MetaMessage("track_name", name=name)]), 0
    for time, is_on, midi in sorted(edges):
        tick = round(960 * time)
        on = mido.Message("note_on", note=midi, velocity=64 * is_on, channel=channel)
        track.append(on.copy(time=tick - last))
        last = tick
    return track


def midi_file(*tracks):
    file = io.BytesIO()
    mido.MidiFile(tracks=list(tracks)).save(file=file)
    return file.getvalue()


def text_grid(**tiers):
    """In Praat's short form, from rows of start, end and label."""
    text = f'File type = "ooTextFile"\nObject class = "TextGrid"\n\n0\n9\n<exists>\n{len(tiers)}\n'
    for name, rows in tiers.items():
        text += f'"IntervalTier"\n"{name}"\n0\n9\n{len(rows)}\n'
        text += "".join(f'{start}\n{end}\n"{label}"\n' for start, end, label in rows)
    return text


def jams_text(*annotations):
    """From a namespace, an annotator's name and the data, for each."""
    listed = [
        {"namespace": space, "data": data, "annotation_metadata": {"annotator": {"name": name}}}
        for space, name, data in annotations
    ]
    return json.dumps({"annotations": listed, "file_metadata": {}}, indent=1)


def observations(rows):
    return [{"time": t, "duration": d, "value": value, "confidence": None} for t, d, value in rows]
