"""Which of a note's pitch cells a person changed, told from the rest of the file alone.

In our table, hz less cents is the label as it was written, and the degree gives its pitch class.
In our layers, values lie exactly on the tuning, and near the pitch curve.
"""

from dataclasses import dataclass

import numpy as np

from jondo._base.units import CONCERT_A4_HZ, MIDI_A4, Floats, to_hz, to_midi
from jondo._formats.pitch_cells import (
    ROUGHLY,
    Flags,
    PitchCells,
    differ,
    is_multiple,
    rounding_step,
)

USUAL_TUNING = 0.75  # semitones from 440 Hz: only the option `tuning` goes further
FURTHEST_TUNING = 3  # and that no further than this
ON_TUNING = 0.002  # semitones: Sonic Visualiser saves six digits


@dataclass(frozen=True)
class Settled:
    labels: Floats
    tuning_hz: float | None
    edited: Flags
    unconfirmed: Flags  # hz may be the edit, which only the recording can tell


def _hz_of(offset: float) -> float:
    """The tuning that lies so many semitones above 440 Hz."""
    return round(float(to_hz(MIDI_A4 + offset)), 2)


def _most_common(offsets: Floats, within: float) -> tuple[float, float] | None:
    """The value that most share, and their share. Of equals, the one nearest to 0."""
    values = np.sort(offsets[~np.isnan(offsets)])
    if not len(values):
        return None
    first, last = np.searchsorted(values, [values - within, values + within])
    best = np.lexsort([np.abs(values), first - last])[0]
    return float(np.median(values[first[best] : last[best]])), (last - first)[best] / len(values)


def _table_offset(said: PitchCells, known_hz: float | None) -> float | None:
    """The tuning, in semitones, that hz and cents were measured on. None if they do not say."""
    written, tolerance = said.written(CONCERT_A4_HZ), said.tolerance()
    columns = {"midi": said.number, "name": said.name}
    within = float(np.median(tolerance))
    found = {key: it for key in columns if (it := _most_common(written - columns[key], within))}
    if not found:
        return None
    offset = max(found.values(), key=lambda it: it[1])[0]
    off_tuning = differ(written - offset, np.rint(written - offset), tolerance)
    if off_tuning.sum() > (~np.isnan(written)).sum() / 2:
        return None
    if len(found) == 1 or abs(found["midi"][0] - found["name"][0]) < 0.5:
        return offset if abs(offset) < FURTHEST_TUNING else offset - round(offset)

    # Most of one column was moved. The other is the one that gives a likely tuning.
    known = float(to_midi(known_hz or 0)) - MIDI_A4
    for kept in (
        [key for key in found if abs(found[key][0] - known) < 0.25],
        [key for key in found if abs(found[key][0]) <= USUAL_TUNING],
        [key for key in found if found[key][1] > 0.8],
    ):
        if len(kept) == 1:
            return found[kept[0]][0]
    return None


def _typed(hz: Floats) -> tuple[Flags, Flags]:
    """Cells with fewer digits than their column, as if typed; and with more, as if computed."""
    step = rounding_step(hz)
    fewer = is_multiple(hz, 0.01) & (step < 0.001)
    return fewer, (~is_multiple(hz, step) & ~np.isnan(hz) if step else np.zeros(len(hz), bool))


def _new_of_two(
    said: PitchCells, sung: Floats, written: Floats, classes: Floats, new_hz: Flags
) -> Floats:
    """Of a number and a name that differ, the one that was changed. NaN where that is unclear."""
    labels = np.full(len(sung), np.nan)
    for new, old in ((said.number, said.name), (said.name, said.number)):
        by_cents = (written == old) & ~new_hz
        by_hz = new_hz & (np.abs(sung - new) < np.minimum(np.abs(sung - old), ROUGHLY))
        # With no cents, hz is only a rough witness, and the degree decides.
        by_degree = np.isnan(written) & ~new_hz & ~differ(sung, old) & (classes != new % 12)
        by_degree &= classes == old % 12
        is_changed = (by_cents | by_hz | by_degree) & ~differ(classes, old % 12)
        labels[is_changed] = new[is_changed]
    return labels


def _say_which_column(said: PitchCells, labels: Floats, has_cents: bool) -> None:
    """Where the choice rests on the tuning, or on the degree alone."""
    for column, cells, other in (("midi", said.number, "name"), ("name", said.name, "midi")):
        rows = differ(said.number, said.name) & (labels == cells)
        if rows.any() and (rows.mean() > 0.5 or not (has_cents or said.hz[rows].min() > 0)):
            what = f"the column {column} is followed, and not {other}, which seems unchanged"
            said.table.warn(f"{what}. Notes in which they differ: {rows.sum()}", int(rows.argmax()))


def settle_table(said: PitchCells, was_edited: Flags, known_hz: float | None) -> Settled:
    """`known_hz` is the recording's tuning, where that is known."""
    two = differ(said.number, said.name)
    stated = np.where(two, np.nan, np.fmax(said.number, said.name))
    offset = _table_offset(said, known_hz)
    has_cents = offset is not None
    misses = to_midi(said.hz) - stated
    if offset is None and not np.isnan(misses).all():
        offset = float(np.nanmedian(misses))
        offset -= 0 if abs(offset) < FURTHEST_TUNING else round(offset)
    tuning_hz = _hz_of(offset or 0)
    sung = to_midi(said.hz, tuning_hz)
    exact = said.written(tuning_hz) if has_cents else np.full(len(sung), np.nan)
    off_tuning = differ(exact, np.rint(exact), said.tolerance())
    written = np.where(off_tuning, np.nan, np.rint(exact))
    classes = said.degree_classes(written if has_cents else stated)
    fewer_digits, more_digits = _typed(said.hz)
    new_hz = more_digits | (fewer_digits & np.isnan(written))

    labels = np.where(two, _new_of_two(said, sung, written, classes, new_hz), stated)
    labels = np.where(np.isnan(labels) & ~two, np.rint(sung), labels)
    other_degree = differ(classes, labels % 12)
    # A number and a name that agree hold, unless it is hz that has left them.
    same_degree = (classes == labels % 12) & differ(classes, written % 12)
    hz_left = (new_hz | off_tuning | same_degree) & ~other_degree & differ(sung, labels)
    hz_left &= ~two & ~(np.abs(exact - labels) <= said.tolerance())
    if (unclear := np.isnan(labels) | hz_left).any():
        raise said.contradiction(int(unclear.argmax()), tuning_hz)

    _say_which_column(said, labels, has_cents)
    is_far = np.isnan(exact) & differ(sung, labels, ROUGHLY) & ~was_edited
    in_vain = np.where(other_degree, written == labels, off_tuning | is_far)
    said.warn_of_measures(in_vain & ~two, labels)
    relabelled = two | differ(written, labels) | (other_degree & np.isnan(written))
    is_new = np.isnan(stated) | (np.isnan(said.hz) & ~np.isnan(said.hz).all())
    unconfirmed = relabelled | np.isnan(exact) | (abs(offset or 0) > USUAL_TUNING)
    return Settled(labels, None if offset is None else tuning_hz, relabelled | is_new, unconfirmed)


def layer_tuning(values: Floats, names: Floats, sung: Floats) -> float | None:
    """From the notes' values and the curve under them, both as MIDI numbers at 440 Hz."""
    found = _most_common(values - names, ON_TUNING)
    if found is None:
        return None
    offset, share = found
    if (abs(offset) > USUAL_TUNING or share < 0.5) and not np.isnan(sung - names).all():
        # Most values may have been moved, and then the curve has stayed with the labels.
        heard = float(np.nanmedian(sung - names))
        if abs(heard) <= USUAL_TUNING and abs(heard - offset) > 0.5:
            return _hz_of(offset + round(heard - offset) if share >= 0.5 else heard)
    return _hz_of(offset if abs(offset) < FURTHEST_TUNING else offset - round(offset))


def settle_layer(said: PitchCells, sung: Floats, tuning_hz: float) -> Floats:
    """The labels. `sung` is the curve under each note, on the tuning."""
    value = np.rint(said.number)
    # Sonic Visualiser leaves the old label on a note that is dragged, which is never exact.
    dragged = differ(said.number, value, ON_TUNING)
    to_value, to_name = np.abs(sung - value), np.abs(sung - said.name)
    moved = dragged | ~differ(value, said.name) | (to_name < np.minimum(to_value, 1))
    renamed = ~moved & (to_value < np.minimum(to_name, 1))
    if (unclear := ~moved & ~renamed).any():
        raise said.contradiction(int(unclear.argmax()), tuning_hz)
    return np.clip(np.where(renamed, said.name, value), 0, 127)
