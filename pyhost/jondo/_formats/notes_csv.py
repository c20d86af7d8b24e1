"""Notes as delimited text. We write onset, duration and MIDI number, and read other layouts too."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from jondo._base.units import Floats, to_midi
from jondo._document.result import Result
from jondo._formats.delimited.names import LONGEST_USUAL_S
from jondo._formats.delimited.table import LOWEST_HZ, Table
from jondo._formats.frames import is_even

SHORTEST_USUAL_S = 0.005  # of most notes, if their unit is the second
OVERLAP_S = 0.02  # less than this is rounding
FEWEST_FOR_TUNING = 8  # notes


@dataclass(frozen=True)
class Layout:
    """Which columns hold what."""

    length: int
    pitch: int
    role: str  # of `length`: "duration" or "offset"
    onset: int = 0

    def durations(self, values: Floats) -> Floats:
        return values[:, self.length] - (values[:, self.onset] if self.role == "offset" else 0)

    def overlap(self, values: Floats) -> float:
        """The share of notes that would run into the next."""
        values = values[np.argsort(values[:, self.onset], kind="stable")]
        late = self.durations(values)[:-1] > np.diff(values[:, self.onset]) + OVERLAP_S
        return float(late.sum() / max(len(late), 1))


# Without a header: ours, TONAS's and cante100's; MIREX's; vocadito's and Sonic Visualiser's.
LAYOUTS = (
    Layout(1, 2, "duration"),
    Layout(1, 2, "offset"),
    Layout(2, 1, "duration"),
    Layout(2, 1, "offset"),
)


def _fitting(table: Table) -> list[Layout]:
    """The layouts that most rows bear out, from the one with the least overlap."""
    values = table.values
    fitting = [
        layout
        for layout in LAYOUTS
        if np.mean(values[:, layout.pitch] >= LOWEST_HZ) >= 0.5
        and np.mean(layout.durations(values) > 0) > (0.9 if layout.role == "offset" else 0.5)
    ]
    return sorted(fitting, key=lambda layout: layout.overlap(values))


def holds_notes(table: Table) -> bool:
    """As against a pitch curve."""
    roles = {heading.role for heading in table.headings}
    if not len(table) or roles & {"duration", "offset"}:
        return True
    if table.width < 3 or np.isnan(table.values[:, 2]).all():
        return False
    if table.named("time") or table.headings[2].role in ("confidence", "voiced"):
        return False
    times = table.values[:, 0]
    steps = np.diff(times)
    usual = np.median(steps) if len(steps) else 0
    if not is_even(times):
        # Frames that are counted in milliseconds or samples are long, but all alike.
        frames = len(steps) > 50 and usual >= 1 and np.mean(np.abs(steps - usual) < 0.1) > 0.9
        return bool(not frames or np.mean(table.values[:, 2] >= LOWEST_HZ) > 0.5)
    fitting = _fitting(table) if usual > 0.03 else []
    return any(layout.pitch == 2 or layout.overlap(table.values) < 0.3 for layout in fitting)


def _layout(table: Table) -> Layout:
    onset = table.find("time", 0, "s")
    for role in ("duration", "offset"):
        if (length := table.named(role, "s")) is not None:
            return Layout(
                length, table.find("pitch", 3 - length if length < 3 else 1, "MIDI"), role, onset
            )
    table.unnamed(0, "time")
    values = table.values
    if table.width > 3 and np.allclose(values[:, 0] + values[:, 2], values[:, 1], 0, 0.011):
        return Layout(2, table.find("pitch", 3, "MIDI"), "duration")
    best, *others = _fitting(table) or LAYOUTS[:1]
    table.unnamed(best.length, best.role)
    table.unnamed(best.pitch, "pitch")
    rival = Layout(best.length, best.pitch, "offset")
    if len(table) > 1 and rival in others and rival.overlap(values) == best.overlap(values):
        advice = "if they are ends, put the header onset,offset,pitch above the rows"
        table.warn(f"column {best.length + 1} is read as durations: {advice}")
    return best


def as_midi(table: Table, values: Floats, unit: str | None, advice: str) -> Floats:
    """With no unit, the values tell it. `advice` is how to say it, where they do not."""
    if unit is None:
        usual, highest = np.median(values), values.max()
        if usual > 100 or (usual > 88 and highest > 127):
            unit = "Hz"
        elif usual > 88 or highest > (127 if (values % 1 == 0).all() else 100):
            table.refuse(values == highest, values, f"{{}} could be Hz or a MIDI number: {advice}")
    if unit == "Hz":
        table.check_hz(values)
        return to_midi(values)
    table.refuse(values < 12, values, "{} is too low for a MIDI pitch")
    return values


def nearest_labels(midi: Floats, tuning_hz: float | None) -> Floats:
    """Whole numbers are labels. Any other pitch, such as one in Hz, is named on the tuning."""
    between = midi % 1 != 0
    sharp = 0.0  # semitones
    if tuning_hz:
        sharp = float(to_midi(tuning_hz)) - 69
    elif between.sum() >= FEWEST_FOR_TUNING:
        sharp = np.angle(np.exp(2j * np.pi * midi[between]).sum()) / (2 * np.pi)
        # The median, so that a few notes that were dragged by eye move no others.
        sharp += np.median((midi[between] - sharp + 0.5) % 1 - 0.5)
        sharp -= round(sharp)
    return np.clip(np.where(between, np.rint(midi - sharp), midi), 0, 127)


def without_tuning(table: Table) -> Table:
    """TONAS's notes start with the tuning in cents, which their pitches already include."""
    if len(table) < 2 or table.width != 4 or not np.isnan(table.values[0, 1:]).all():
        return table
    return table.rows(slice(1, None)) if abs(table.values[0, 0]) <= 100 else table


def notes_of(table: Table) -> tuple[Floats, Table]:
    """Rows of onset, duration and MIDI pitch in order of time, and the table's row for each."""
    if not len(table):
        return np.empty((0, 3)), table
    if not holds_notes(table):
        for column in sorted(set(table.text) & {0, 1, 2}):
            table.column(column)
        raise table.error(
            "holds a pitch curve, or too few columns: notes need onset,duration,pitch"
        )
    layout = _layout(table)
    onsets = table.seconds(layout.onset, "onset")
    durations = table.seconds(layout.length, layout.role) - onsets * (layout.role == "offset")
    pitches, unit = table.pitches(layout.pitch)
    table.refuse(np.isnan(pitches), pitches, "the pitch is missing")
    table.refuse(onsets < 0, onsets, "the onset {} is negative")
    table.refuse(durations < 0, durations, "the note ends before it starts: its duration is {}")
    usual = np.median(durations)  # 0 in Audacity's point labels
    if len(table) > 1 and usual and not SHORTEST_USUAL_S <= usual <= LONGEST_USUAL_S:
        advice = "save them in seconds, or name the columns 'onset (ms)' and so on"
        raise table.error(f"notes that last {usual:g} are not in seconds: {advice}")
    empty = durations == 0
    kept = ~empty & (pitches > 0)  # a row with no pitch is a rest
    if not kept.any():
        raise table.error("no row has both a duration and a pitch")
    if empty.any():
        table.warn(f"notes of no length are left out: {empty.sum()}", int(empty.argmax()))
    advice = "name the columns in a header, such as onset,duration,midi"
    midi = as_midi(table.rows(kept), pitches[kept], unit, advice)
    notes = np.column_stack([onsets[kept], durations[kept], midi])
    order = np.argsort(notes[:, 0], kind="stable")
    return notes[order], table.rows(np.flatnonzero(kept)[order])


def write(result: Result, path: Path) -> None:
    with path.open("w", encoding="ascii", newline="") as file:
        file.writelines(f"{n.onset:.6f},{n.duration:.6f},{n.midi}\n" for n in result.notes)
