"""A standard MIDI file with one track.

The tuning is a pitch bend, which every synthesiser obeys; most ignore the tuning messages.
"""

import math
from collections.abc import Iterator
from pathlib import Path

import mido
import numpy as np

from jondo._base.units import CONCERT_A4_HZ, to_midi
from jondo._document.result import Result
from jondo._formats.common import title, tuning_text, velocities
from jondo._formats.midi.texts import in_latin_1, lyrics, markers

TICKS_PER_BEAT = 500  # at 120 beats a minute a tick is 1 ms
TICKS_PER_SECOND = 1000
VOICE_OOHS = 53
BEND_RANGES = (2, 12, 24)  # semitones; 2 is what a player assumes if it ignores ours
FULL_BEND = 8192

# Events at one tick go in this order, so that a note starts in tune and after the last has ended.
OFF, BEND, TEXT, ON = range(4)


def _tick(seconds: float) -> int:
    return round(seconds * TICKS_PER_SECOND)


def _sung_bends(result: Result) -> Iterator[tuple[int, float]]:
    """Ticks, and semitones from each note's key at concert pitch to the curve."""
    times = result.pitch.times
    sung = to_midi(result.pitch.hz, CONCERT_A4_HZ)
    for note in result.notes:
        first, last = np.searchsorted(times, np.add(note.onset, [0, note.duration]) - 1e-6)
        frames = first + np.flatnonzero(np.isfinite(sung[first:last]))
        if len(frames) == 0 or _tick(times[frames[0]]) > _tick(note.onset):
            yield _tick(note.onset), float(to_midi(note.hz, CONCERT_A4_HZ)) - note.midi
        for frame in frames:
            yield _tick(times[frame]), sung[frame] - note.midi


def _header(result: Result, bend_range: int) -> Iterator[mido.Message | mido.MetaMessage]:
    yield mido.MetaMessage("track_name", name=in_latin_1(title(result)))
    yield mido.MetaMessage("text", text=tuning_text(result))
    yield mido.MetaMessage("set_tempo", tempo=1_000_000 * TICKS_PER_BEAT // TICKS_PER_SECOND)
    yield mido.Message("program_change", program=VOICE_OOHS)
    # Select registered parameter 0, the bend range; set it; then select none.
    for control, value in ((101, 0), (100, 0), (6, bend_range), (38, 0), (101, 127), (100, 127)):
        yield mido.Message("control_change", control=control, value=value)


def write(result: Result, path: Path, *, bends: bool) -> None:
    curve = [(0, 12 * math.log2(result.tuning_hz / CONCERT_A4_HZ))]
    if bends:
        curve += _sung_bends(result)
    widest = max(abs(semitones) for _, semitones in curve)
    bend_range = next((size for size in BEND_RANGES if widest <= size), BEND_RANGES[-1])

    events = [(tick, BEND, round(FULL_BEND * size / bend_range), 0) for tick, size in curve]
    for note, velocity in zip(result.notes, velocities(result), strict=True):
        start = _tick(note.onset)
        events.append((start, ON, note.midi, velocity))
        events.append((max(_tick(note.onset + note.duration), start + 1), OFF, note.midi, 0))
    texts = [("marker", *it) for it in markers(result)] + [("lyrics", *it) for it in lyrics(result)]
    events += [(_tick(at), TEXT, index, 0) for index, (_, at, _) in enumerate(texts)]
    events.sort(key=lambda event: event[:2])

    track = mido.MidiTrack(_header(result, bend_range))
    now = 0
    for tick, kind, value, velocity in events:
        if kind == BEND:
            bend = min(max(value, -FULL_BEND), FULL_BEND - 1)
            track.append(mido.Message("pitchwheel", pitch=bend, time=tick - now))
        elif kind == TEXT:
            name, _, text = texts[value]
            track.append(mido.MetaMessage(name, text=text, time=tick - now))
        else:
            name = "note_on" if kind == ON else "note_off"
            track.append(mido.Message(name, note=value, velocity=velocity, time=tick - now))
        now = tick
    mido.MidiFile(type=0, ticks_per_beat=TICKS_PER_BEAT, tracks=[track]).save(path)
