"""Standard MIDI files, through their changes of tempo and their pitch bends."""

import warnings
from array import array
from collections import Counter, defaultdict, deque
from pathlib import Path

import numpy as np

from jondo._base.errors import FormatError, JondoWarning
from jondo._base.units import Floats
from jondo._core import MAX_HOURS
from jondo._formats.content import too_large
from jondo._formats.midi.events import (
    MAX_EVENTS,
    NOTE_ON,
    DamagedError,
    Events,
    Integers,
    TooManyError,
    read_events,
)
from jondo._formats.overlaps import is_monophonic
from jondo._formats.tracks import Track, TrackChoice, choose_track

MAX_BYTES = 32 << 20  # 12 hours with a bend in every frame take 17 MB
DRUMS = 9
# Registered parameters.
BEND_RANGE, FINE_TUNING, COARSE_TUNING = (0, 0), (0, 1), (0, 2)
MOST_BENDS = 4096  # that one note's median is taken over: 40 s of frames


class Clock:
    """From ticks to seconds."""

    def __init__(self, events: Events) -> None:
        division = events.division
        if division > 0:
            ticks, tempi = events.tempi.unpack()
            self._ticks, self._tick_s = np.append(0, ticks), np.append(5e5, tempi) / 1e6 / division
        else:  # It counts film frames and their parts, and no tempo applies.
            film_rate = 29.97 if division >> 8 == -29 else -(division >> 8)
            self._ticks, self._tick_s = np.zeros(1, int), np.ones(1) / film_rate / (division & 255)
        self._seconds = np.append(0, np.cumsum(np.diff(self._ticks) * self._tick_s[:-1]))

    def seconds(self, ticks: Integers) -> Floats:
        tempo = np.searchsorted(self._ticks, ticks, side="right") - 1
        return np.asarray(self._seconds[tempo] + (ticks - self._ticks[tempo]) * self._tick_s[tempo])


class Channel:
    """How far one channel sounds from its note numbers, over time."""

    def __init__(self, number: int, events: Events, clock: Clock) -> None:
        self._clock = clock
        self._bend_ticks, self._bends = events.bends[number].unpack()
        ticks, controls = events.controls.unpack()
        own = controls >> 16 & 0x0F == number
        self._setting_ticks = np.append(0, ticks[own])
        self._reach, self._tuning = _settings(controls[own]).T

    def _semitones(self, ticks: Integers) -> Floats:
        setting = np.searchsorted(self._setting_ticks, ticks, side="right") - 1
        latest = np.searchsorted(self._bend_ticks, ticks, side="right") - 1
        wheel = np.zeros(len(ticks))  # -1 to 1
        bends = self._bends[latest[latest >= 0]]
        wheel[latest >= 0] = ((bends & 0x7F) << 7 | bends >> 8 & 0x7F) / 8192 - 1
        return np.asarray(wheel * self._reach[setting] + self._tuning[setting])

    def bends(self, starts: Integers, ends: Integers) -> Floats:
        """The median over each note, so that a scoop into it does not count."""
        bends = self._semitones(starts)
        first = np.searchsorted(self._bend_ticks, starts, side="right")
        last = np.searchsorted(self._bend_ticks, ends)
        for note in np.flatnonzero(last > first):
            stride = (last[note] - first[note]) // MOST_BENDS + 1
            moves = self._bend_ticks[first[note] : last[note] : stride]
            ticks = np.concatenate([[starts[note]], moves, [ends[note]]])
            values = self._semitones(ticks[:-1])
            order = np.argsort(values)
            held = np.cumsum(np.diff(self._clock.seconds(ticks))[order])
            bends[note] = values[order[np.searchsorted(held, held[-1] / 2)]]
        return bends


def _settings(controls: Integers) -> Floats:
    """The bend range and the tuning in semitones: at first, and after each control change."""
    selected = [127, 127]
    settings: dict[tuple[int, ...], list[int]]
    settings = {BEND_RANGE: [2, 0], FINE_TUNING: [64, 0], COARSE_TUNING: [64, 0]}
    reach, fine, coarse = settings.values()
    rows = array("d", [2, 0])
    for event in map(int, controls):
        control, value = event >> 8 & 0x7F, event & 0x7F
        if control in (101, 100):
            selected[control == 100] = value
        elif control in (99, 98):  # some maker's own parameter
            selected = [127, 127]
        elif tuple(selected) in settings:
            settings[tuple(selected)][control == 38] = value
        tuning = coarse[0] - 64 + (fine[0] * 128 + fine[1] - 8192) / 8192
        rows.extend([reach[0] + reach[1] / 100, tuning])
    return np.frombuffer(rows).reshape(-1, 2)


def _events(path: Path, content: bytes) -> Events:
    if len(content) > MAX_BYTES:
        raise too_large(path, MAX_BYTES)
    try:
        events = read_events(content)
    except DamagedError as error:
        raise FormatError(f"{path}: the MIDI file is damaged: {error}") from None
    except TooManyError:
        what = f"{MAX_EVENTS // 2:,} notes, or {MAX_EVENTS:,} changes of tempo or tuning"
        raise FormatError(f"{path}: holds more than the limit of {what}") from None
    if events.type == 2 and events.tracks > 1:
        raise FormatError(f"{path}: holds several separate pieces (MIDI type 2): save one of them")
    if events.division <= 0 and events.division & 255 == 0:
        raise FormatError(f"{path}: the MIDI file is damaged: it has no unit of time")
    return events


def _paired(events: Events) -> Integers:
    """Rows of a note's first tick, its last, its note-on, its track, and 1 if it never ends."""
    sounding: defaultdict[int, deque[int]] = defaultdict(deque)
    rows = array("q")
    columns = (*events.notes.unpack(), events.note_tracks())
    for tick, event, track in zip(*(map(int, column) for column in columns), strict=True):
        if event >> 16 & 0x0F == DRUMS:
            continue
        key = track << 24 | event & 0x0F7F00  # with the channel and the number
        if event >> 16 & 0xF0 == NOTE_ON and event & 0x7F:
            sounding[key].append(len(rows))
            rows.extend([tick, events.last_tick, event, track, 1])
        elif sounding[key]:  # the oldest: a repeated note may start before the last has ended
            at = sounding[key].popleft()
            rows[at + 1], rows[at + 4] = tick, 0
    return np.frombuffer(rows, np.int64).reshape(-1, 5)


def _melody(
    path: Path, events: Events, labels: Floats, parts: Integers, choice: TrackChoice
) -> Integers:
    """The indices of its notes. `parts` is each note's track, times 16, and its channel."""
    order = np.argsort(parts, kind="stable")
    found, firsts = np.unique(parts[order], return_index=True)
    # Some instruments give each note a channel of its own, so that it can be bent alone.
    is_one_track = len(np.unique(found // 16)) <= 1
    if not len(found) or (is_one_track and choice is None and is_monophonic(labels)):
        return np.arange(len(labels))
    channels = Counter((found // 16).tolist())
    groups, tracks = np.split(order, firsts[1:]), []
    for part, group in zip(found.tolist(), groups, strict=True):
        track, channel = divmod(part, 16)
        name = events.names[track] + (f" channel {channel + 1}" if channels[track] > 1 else "")
        tracks.append(Track(name.strip(), labels[group]))
    return groups[choose_track(path, tracks, choice, "track")]


def read_midi(
    path: Path, content: bytes, choice: TrackChoice = None
) -> tuple[Floats, Floats, Floats]:
    """The notes as they sound, with their bends; by their numbers alone; and their loudness, dB."""
    events = _events(path, content)
    clock = Clock(events)
    if clock.seconds(np.array([float(events.last_tick)]))[0] > MAX_HOURS * 3600:
        raise FormatError(f"{path}: is longer than the limit of {MAX_HOURS} hours")
    rows = _paired(events)
    rows = rows[clock.seconds(rows[:, 1]) > clock.seconds(rows[:, 0])]
    rows = rows[np.lexsort(rows.T[::-1])]
    starts, ends, ons, tracks, _ = rows.T
    onsets, channels = clock.seconds(starts), ons >> 16 & 0x0F
    labels = np.column_stack([onsets, clock.seconds(ends) - onsets, ons >> 8 & 0x7F])
    kept = _melody(path, events, labels, 16 * tracks + channels, choice)
    (starts, ends, ons, _, endless), labels, channels = rows[kept].T, labels[kept], channels[kept]
    sung, unended = labels.copy(), endless.sum()
    for number in np.unique(channels).tolist():
        own = channels == number
        sung[own, 2] += Channel(number, events, clock).bends(starts[own], ends[own])

    doubts = [f"notes that never end last to the end of the file: {unended}"] if unended else []
    is_crowded = (np.diff(labels[:, 0]) < labels[:-1, 1] / 2).sum() > len(labels) / 10
    if is_crowded and not is_monophonic(labels):
        doubts.append("many notes sound at once, and all are read: is there more than the voice?")
    for doubt in doubts:
        warnings.warn(f"{path}: {doubt}", JondoWarning, stacklevel=2)
    return sung, labels, 40 * np.log10((ons & 0x7F) / 127)
