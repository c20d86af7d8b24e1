"""The events of a standard MIDI file that bear on pitch and time, packed in arrays.

A file may hold millions of pitch bends, and MIDI libraries make an object of each: 500 bytes.
"""

from array import array
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

NOTE_OFF, NOTE_ON, CONTROL, PROGRAM, PRESSURE, BEND = 0x80, 0x90, 0xB0, 0xC0, 0xD0, 0xE0
SYSTEM, ESCAPE, META = 0xF0, 0xF7, 0xFF
TEMPO, TRACK_NAME = 0x51, 0x03
PARAMETER_CONTROLS = (6, 38, 98, 99, 100, 101)  # those that select a parameter, and set it
SYSTEM_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}
MAX_EVENTS = 2_000_000  # of each kind but bends; 12 hours of fast singing have 400,000 notes

Integers = NDArray[np.int64]


class DamagedError(Exception):
    pass


class TooManyError(Exception):
    pass


class Packed:
    """Events, each as its tick and a value of 24 bits in one number."""

    def __init__(self) -> None:
        self.numbers = array("q")

    def unpack(self) -> tuple[Integers, Integers]:
        """Ticks and values in order of time. At one tick, they keep the order of the file."""
        numbers = np.frombuffer(self.numbers, np.int64)
        ticks = numbers >> 24
        if (ticks[1:] < ticks[:-1]).any():
            numbers = numbers[np.argsort(ticks, kind="stable")]
            ticks.sort()
        return ticks, numbers & 0xFFFFFF


@dataclass
class Events:
    """A value is the status byte and the two data bytes, or for a tempo, microseconds a beat."""

    type: int
    division: int
    tracks: int
    last_tick: int = 0
    notes: Packed = field(default_factory=Packed)
    tempi: Packed = field(default_factory=Packed)
    bends: defaultdict[int, Packed] = field(default_factory=lambda: defaultdict(Packed))
    controls: Packed = field(default_factory=Packed)
    # For each track: its name, and how many of `notes` come before its end.
    names: list[str] = field(default_factory=list)
    note_counts: list[int] = field(default_factory=list)

    def note_tracks(self) -> Integers:
        """The track of each of `notes`, in the order in which they are unpacked."""
        order = np.argsort(np.frombuffer(self.notes.numbers, np.int64) >> 24, kind="stable")
        return np.searchsorted(self.note_counts, order, side="right")


def _quantity(track: bytes, at: int) -> tuple[int, int]:
    """A number of variable length, and the place after it."""
    value = 0
    for place in range(at, at + 5):
        value = value << 7 | track[place] & 0x7F
        if track[place] < 0x80:
            return value, place + 1
    raise DamagedError("a number has no end")


def _after_system_event(track: bytes, at: int, tick: int, events: Events) -> int:
    status = track[at]
    if status not in (SYSTEM, ESCAPE, META):
        return at + 1 + SYSTEM_DATA_BYTES.get(status, 0)
    size, start = _quantity(track, at + 1 + (status == META))
    if status == META and track[at + 1] == TEMPO:
        if size != 3:
            raise DamagedError("a tempo is not three bytes long")
        _add(events.tempi, tick << 24 | int.from_bytes(track[start : start + 3], "big"))
    if status == META and track[at + 1] == TRACK_NAME and not events.names[-1]:
        events.names[-1] = _text(track[start : start + min(size, 200)])
    return start + size


def _text(content: bytes) -> str:
    """The standard names no encoding."""
    try:
        return content.decode().strip("\0 ")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace").strip("\0 ")


def _add(packed: Packed, number: int) -> None:
    packed.numbers.append(number)
    if len(packed.numbers) > MAX_EVENTS:
        raise TooManyError


def _read_track(track: bytes, events: Events) -> None:
    at = tick = status = 0
    end, bends = len(track), events.bends
    events.names.append("")
    while at < end:
        if (delta := track[at]) < 0x80:
            at += 1
        else:
            delta, at = _quantity(track, at)
        tick += delta
        if track[at] >= SYSTEM:
            at = _after_system_event(track, at, tick, events)
            continue
        if track[at] >= 0x80:
            status, at = track[at], at + 1
        kind = status & 0xF0
        if kind in (PROGRAM, PRESSURE):
            at += 1
            continue
        first, second = track[at], track[at + 1]
        at += 2
        if not status or (first | second) & 0x80:
            raise DamagedError("an event has the wrong bytes")
        number = tick << 24 | status << 16 | first << 8 | second
        if kind == BEND:
            bends[status & 0x0F].numbers.append(number)
        elif kind in (NOTE_ON, NOTE_OFF):
            _add(events.notes, number)
        elif kind == CONTROL and first in PARAMETER_CONTROLS:
            _add(events.controls, number)
    if at > end:
        raise IndexError
    events.last_tick = max(events.last_tick, tick)
    events.note_counts.append(len(events.notes.numbers))


def read_events(content: bytes) -> Events:
    def number(start: int, size: int, signed: bool = False) -> int:
        if start + size > len(content):
            raise IndexError
        return int.from_bytes(content[start : start + size], "big", signed=signed)

    try:
        events = Events(number(8, 2), number(12, 2, signed=True), number(10, 2))
        at, left = 8 + number(4, 4), events.tracks
        while left:
            end = at + 8 + number(at + 4, 4)
            if end > len(content):
                raise IndexError
            if content[at : at + 4] == b"MTrk":  # the standard has readers skip other chunks
                _read_track(content[at + 8 : end], events)
                left -= 1
            elif not content[at : at + 4].isalnum():
                raise DamagedError("a track is missing")
            at = end
    except IndexError:
        raise DamagedError("it ends early") from None
    except OverflowError:
        raise DamagedError("its times have no end") from None
    return events
