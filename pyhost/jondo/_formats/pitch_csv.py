"""A pitch curve as delimited text. We write time and Hz, and read other layouts too."""

from pathlib import Path

import numpy as np

from jondo._base.units import Floats, to_hz
from jondo._document.result import Result
from jondo._formats.delimited.table import LOWEST_HZ, Table
from jondo._formats.frames import LONGEST_HOP_S, is_even, spacing

SURE = 0.5  # the confidence from which a frame is voiced, as CREPE's and SwiftF0's authors use it
HIGHEST_MIDI = 90  # of a singer; a whole curve under 90 Hz is rarer than one in MIDI numbers
HIGHEST_USUAL_HZ = 1600
SHORTEST_HOP_S = 0.0003


def _pitch_column(table: Table) -> int:
    if table.width == 4 and not any(heading.role for heading in table.headings):
        energy = np.nan_to_num(table.values[:, 1]).max()
        if table.path.name.lower().endswith(".f0.corrected") or 0 < energy < LOWEST_HZ:
            return 2  # TONAS: time, energy, the curve, the notes' pitch
    return table.find("pitch", 1, "Hz")


def _check_times(table: Table, times: Floats) -> None:
    steps = np.diff(times, prepend=-np.inf)
    table.refuse(steps < 0, times, "the time {} is earlier than the one before it")
    table.refuse(steps == 0, times, "the time {} comes twice: it needs more decimals, or one pitch")
    if len(times) < 2:
        raise table.error("one point is not a pitch curve")
    usual = np.median(steps[1:])
    if usual > LONGEST_HOP_S + 1e-6:
        cause = "save the times in seconds, or name the column 'time (ms)' if that is their unit"
        cause += "" if usual >= 1 else "; notes need a column of durations"
        raise table.error(f"times {usual:g} apart are not seconds between frames: {cause}", 1)
    if usual < SHORTEST_HOP_S:
        raise table.error(f"frames {usual:g} s apart are too close: is the unit right?", 1)
    if not is_even(times):
        raise table.error("the times are uneven, as notes' are; a pitch curve has a steady hop", 1)
    # Points put in by hand, further apart than the frames around them, would be heard as blips.
    loose = (steps > spacing(times)[1]) & (steps <= LONGEST_HOP_S)
    if (drawn := loose[:-3] & loose[1:-2] & loose[2:-1] & loose[3:]).any():
        what = "these points lie further apart than the curve's hop, so what is between is a rest"
        table.warn(what, int(drawn.argmax()))


def _check_is_hz(table: Table, values: Floats) -> None:
    """For a column whose unit no header gives."""
    sung = values[values >= LOWEST_HZ]
    if not len(sung):
        return
    row, usual = int((values >= LOWEST_HZ).argmax()), np.median(sung)
    advice = "put the header time,hz or time,midi above the rows"
    if usual > HIGHEST_USUAL_HZ:
        raise table.error(f"pitches around {usual:g} are too high for a voice in Hz: cents?", row)
    if np.quantile(sung, 0.99) <= HIGHEST_MIDI:
        doubt = f"pitches around {usual:g} could be MIDI numbers"
        # Our own file for a very low voice has no header, and must still come back.
        if usual < 64 or not table.path.name.lower().endswith(".f0.csv"):
            raise table.error(f"{doubt}: {advice}", row)
        table.warn(f"{doubt}, but are read as Hz: to be sure, {advice}", row)


def _with_voicing(table: Table, times: Floats, hz: Floats) -> Floats:
    """Negative where another column says that no one sings."""
    column = table.named("voiced")
    if column is None:
        steps = np.diff(times)
        if not (hz > 0).all() or steps.max() > 2.5 * np.median(steps):
            return hz  # it marks its own rests
        column = table.named("confidence")
        if column is None:
            third = table.values[:, 2] if table.width == 3 else np.ones(1)
            if (
                third.min() >= 0
                and third.min() < SURE < third.max() <= 1
                and not table.headings[2].role
            ):
                advice = "if it is a confidence, put the header time,hz,confidence above the rows"
                table.warn(f"every frame is taken as sung, and column 3 is not used: {advice}")
            return hz
        if (unsure := table.column(column) < SURE).any():
            what = f"{unsure.sum()} frames with a confidence under {SURE} are taken as unvoiced"
            table.warn(what, int(unsure.argmax()))
    return np.where(table.column(column) < SURE, -np.abs(hz), hz)


def curve_of(table: Table) -> tuple[Floats, Floats]:
    """Times and Hz. An unvoiced frame is 0, or minus a guess at its pitch, as in mir_eval."""
    if not len(table):
        raise table.error("is empty, so it holds no pitch curve")
    if table.values.shape[1] < 2:
        raise table.error("has one column: a pitch curve needs the time in seconds, and then Hz")
    repeated = (table.values[1:, :2] == table.values[:-1, :2]).all(axis=1)
    table = table.rows(np.append(True, ~repeated)) if table.width == 2 else table
    times = table.seconds(table.find("time", 0, "s"), "time")
    values, unit = table.pitches(_pitch_column(table))
    _check_times(table, times)
    values = np.nan_to_num(values)
    if unit is None:
        _check_is_hz(table, values)
    hz = np.where(values > 0, to_hz(values), 0) if unit == "MIDI" else values
    hz = _with_voicing(table, times, hz)
    table.check_hz(hz)
    if times[-1] < 0:
        raise table.error("every time is negative")
    return times[times >= 0], hz[times >= 0]


def write(result: Result, path: Path) -> None:
    frames = zip(result.pitch.times.tolist(), result.pitch.hz.tolist(), strict=True)
    with path.open("w", encoding="ascii", newline="") as file:
        file.writelines(f"{time:.2f},{hz:.4f}\n" for time, hz in frames)
