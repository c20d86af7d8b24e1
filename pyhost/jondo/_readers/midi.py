"""Standard MIDI files, through their changes of tempo and their pitch bends."""

import io
import warnings
from bisect import bisect_left, bisect_right
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np

from jondo._core import MAX_HOURS
from jondo._errors import FormatError, JondoWarning
from jondo._readers.content import too_large
from jondo._units import Floats

MAX_BYTES = 32 << 20  # 12 hours with a bend in every frame take 17 MB
DRUMS = 9
# Registered parameters.
BEND_RANGE, FINE_TUNING, COARSE_TUNING = (0, 0), (0, 1), (0, 2)


@dataclass
class Channel:
    """How far one channel sounds from its note numbers, over time."""

    times: list[float] = field(default_factory=lambda: [0.0])
    semitones: list[float] = field(default_factory=lambda: [0.0])
    wheel: float = 0  # -1 to 1
    selected: list[int] = field(default_factory=lambda: [127, 127])
    settings: dict[tuple[int, ...], list[int]] = field(
        default_factory=lambda: {BEND_RANGE: [2, 0], FINE_TUNING: [64, 0], COARSE_TUNING: [64, 0]}
    )

    def hear(self, time: float, message: Any) -> None:
        if message.type == "pitchwheel":
            self.wheel = message.pitch / 8192
        elif message.control in (101, 100):
            self.selected[message.control == 100] = message.value
        elif message.control in (99, 98):  # some maker's own parameter
            self.selected = [127, 127]
        elif message.control in (6, 38) and tuple(self.selected) in self.settings:
            self.settings[tuple(self.selected)][message.control == 38] = message.value
        reach, fine, coarse = self.settings.values()
        tuning = coarse[0] - 64 + (fine[0] * 128 + fine[1] - 8192) / 8192
        self.times.append(time)
        self.semitones.append(self.wheel * (reach[0] + reach[1] / 100) + tuning)

    def bend(self, start: float, end: float) -> float:
        """The median over a note, so that a scoop into it does not count."""
        first, last = bisect_right(self.times, start) - 1, bisect_left(self.times, end)
        values = np.array(self.semitones[first:last])
        held = np.diff([start, *self.times[first + 1 : last], end])
        order = np.argsort(values)
        return float(values[order][np.searchsorted(np.cumsum(held[order]), (end - start) / 2)])


def _timed(path: Path, content: bytes) -> Iterator[tuple[float, Any]]:
    """Every track's messages in order, with their times in seconds."""
    import mido

    if len(content) > MAX_BYTES:
        raise too_large(path, MAX_BYTES)
    try:
        file = mido.MidiFile(file=io.BytesIO(content))
    except Exception as error:  # mido raises many kinds, some of them its own
        raise FormatError(
            f"{path}: the MIDI file is damaged: {str(error) or 'it ends early'}"
        ) from None
    division = file.ticks_per_beat
    if file.type == 2 and len(file.tracks) > 1:
        raise FormatError(f"{path}: holds several separate pieces (MIDI type 2): save one of them")
    if division == 0 or (division < 0 and division & 255 == 0):
        raise FormatError(f"{path}: the MIDI file is damaged: it has no unit of time")
    # A negative division counts film frames and their parts, and no tempo applies.
    film_rate = 29.97 if division >> 8 == -29 else -(division >> 8)
    tick_s = 0.5 / division if division > 0 else 1 / (film_rate * (division & 255))
    events = [
        event
        for track in file.tracks
        for event in zip(accumulate(message.time for message in track), track, strict=True)
    ]
    since_tick, since_s = 0, 0.0
    for tick, message in sorted(events, key=lambda event: event[0]):
        time = since_s + min(tick - since_tick, 1 << 62) * tick_s
        if time > MAX_HOURS * 3600:
            raise FormatError(f"{path}: is longer than the limit of {MAX_HOURS} hours")
        if message.type == "set_tempo" and division > 0:
            since_tick, since_s, tick_s = tick, time, message.tempo / 1e6 / division
        yield time, message


def read_midi(path: Path, content: bytes) -> tuple[Floats, Floats]:
    """The notes as they sound, with their bends, and the same notes by their numbers alone."""
    channels: defaultdict[int, Channel] = defaultdict(Channel)
    sounding: defaultdict[tuple[int, int], deque[float]] = defaultdict(deque)
    notes = []
    time = 0.0
    for time, message in _timed(path, content):
        if message.type in ("pitchwheel", "control_change"):
            channels[message.channel].hear(time, message)
        elif message.type in ("note_on", "note_off") and message.channel != DRUMS:
            key = message.channel, message.note
            if message.type == "note_on" and message.velocity:
                sounding[key].append(time)
            elif sounding[key]:  # the oldest: a repeated note may start before the last has ended
                notes.append((sounding[key].popleft(), time, *key))
    unended = [(start, time, *key) for key, starts in sounding.items() for start in starts]
    notes = sorted(note for note in notes + unended if note[1] > note[0])
    labels = np.array([(a, b - a, number) for a, b, _, number in notes], dtype=float).reshape(-1, 3)
    sung = labels.copy()
    sung[:, 2] += [channels[channel].bend(a, b) for a, b, channel, _ in notes]

    doubts = (
        [f"notes that never end last to the end of the file: {len(unended)}"] if unended else []
    )
    if (np.diff(labels[:, 0]) < labels[:-1, 1] / 2).sum() > len(labels) / 10:
        doubts.append("many notes sound at once, and all are read: is there more than the voice?")
    for doubt in doubts:
        warnings.warn(f"{path}: {doubt}", JondoWarning, stacklevel=2)
    return sung, labels
