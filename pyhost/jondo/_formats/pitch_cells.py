"""Files that state a note's pitch several times: which cell did a person change?

Our table has a number, a name and the pitch as sung; our layers and JAMS have two of them. A person
seldom changes all. The changed cell gives the label, and a change that is unclear is refused.
Here the cells are compared with what the file said before. For a file that comes with no such
record, see `redundancy.py`.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.units import Floats, to_hz, to_midi
from jondo._document.notes import SAME_TIME_S
from jondo._formats.delimited.table import Table

Flags = NDArray[np.bool_]

NUMBER, NAME, SUNG = range(3)  # the columns of `cells`
ROUNDING_HZ = 0.51  # a spreadsheet may save whole numbers
ROUGHLY = 0.8  # semitones: a pitch that is typed from a chart at 440 Hz misses another tuning
NEARBY_ROWS = 8  # how far a row that was moved in time is looked for
MEASURED = "hz, cents and degree are measured, and the note stays {}: change its name or its midi"


@dataclass(frozen=True)
class Baseline:
    """What a file said when jondo wrote it, or last read it."""

    rows: Floats  # onset, duration, and the label that was settled then
    cells: Floats  # as `Annotation.cells`; they disagree if a person changed only one
    tuning_hz: float


@dataclass(frozen=True)
class PitchCells:
    """What a file says now, with a value for each note: NaN where it has none."""

    table: Table  # the notes' rows, for messages
    times: Floats  # rows of onset and duration
    number: Floats  # on the file's tuning, so a whole number unless the note was dragged
    name: Floats
    hz: Floats
    cents: Floats
    degree: Floats

    def on(self, tuning_hz: float) -> Floats:
        """As `Annotation.cells`."""
        return np.column_stack([self.number, self.name, to_midi(self.hz, tuning_hz)])

    def written(self, tuning_hz: float) -> Floats:
        """The label as it was written, if neither hz nor cents has changed."""
        return to_midi(self.hz, tuning_hz) - self.cents / 100

    def tolerance(self) -> Floats:
        """How far rounding can take `written` from a whole number, in semitones."""
        of_hz = 12 / np.log(2) * rounding_step(self.hz) / self.hz
        return np.asarray(0.002 + np.nan_to_num(of_hz) + rounding_step(self.cents) / 100)

    def degree_classes(self, labels: Floats) -> Floats:
        """The pitch class that each degree stands for, on the tonic that most `labels` give."""
        tonics = np.rint(labels - self.degree) % 12
        counts = np.bincount(tonics[~np.isnan(tonics)].astype(int), minlength=12)
        is_clear = counts.max() > max(counts.sum() / 2, 1)
        return (self.degree + (counts.argmax() if is_clear else np.nan)) % 12

    def contradiction(self, row: int, tuning_hz: float) -> Exception:
        said = [
            f"{what} says {name_of(midi)}"
            for what, midi in zip(
                ("the value", "the label", "hz") if self._is_layer else ("midi", "name", "hz"),
                self.on(tuning_hz)[row].tolist(),
                strict=True,
            )
            if not np.isnan(midi)
        ]
        advice = "make them agree, or empty all but the one that you mean"
        return self.table.error(f"the note's pitch is unclear: {', '.join(said)}: {advice}", row)

    @property
    def _is_layer(self) -> bool:
        return not any(heading.name for heading in self.table.headings)

    def warn_of_measures(self, rows: Flags, labels: Floats) -> None:
        if rows.any():
            row = int(rows.argmax())
            more = f" ({rows.sum()} notes are like this)" if rows.sum() > 1 else ""
            self.table.warn(MEASURED.format(name_of(labels[row])) + more, row)


def name_of(midi: float) -> str:
    return _core.note_name(int(np.clip(round(midi), 0, 127)))


def is_multiple(values: Floats, step: float) -> Flags:
    return np.asarray(np.abs(values / step - np.rint(values / step)) < 1e-4)


def rounding_step(column: Floats) -> float:
    """What most of a column is rounded to, such as 0.01; 0 if it has all of its digits."""
    values = column[~np.isnan(column)]
    steps = (1, 0.1, 0.01, 0.001, 0.0001) if values.any() else ()
    return next((step for step in steps if is_multiple(values, step).mean() > 0.7), 0)


def differ(a: Floats, b: Floats, by: float | Floats = 0.5) -> Flags:
    """False where either is NaN."""
    return np.asarray(np.abs(a - b) > by)


def _predecessors(times: Floats, cells: Floats, baseline: Baseline) -> NDArray[np.intp]:
    """For each note, its row in the baseline; -1 for a new note."""
    found = np.full(len(times), -1, np.intp)
    order = np.argsort(baseline.rows[:, 0], kind="stable")
    onsets, old_cells = baseline.rows[order, 0], baseline.cells[order]
    ends = onsets + baseline.rows[order, 1]
    latest_ends = np.maximum.accumulate(ends)
    for row, (onset, duration) in enumerate(times.tolist()):
        at = int(np.searchsorted(onsets, onset - SAME_TIME_S))
        if at < len(onsets) and onsets[at] <= onset + SAME_TIME_S:
            found[row] = order[at]
            continue
        # A row that was only moved still has its own pitch as sung, whatever it now overlaps.
        near = slice(max(at - NEARBY_ROWS, 0), at + NEARBY_ROWS)
        same = np.isclose(old_cells[near], cells[row], 0, 0.002, equal_nan=True).all(axis=1)
        if same.any() and not np.isnan(cells[row, SUNG]):
            found[row] = order[near][same.argmax()]
            continue
        near = slice(np.searchsorted(latest_ends, onset), np.searchsorted(onsets, onset + duration))
        overlaps = np.minimum(ends[near], onset + duration) - np.maximum(onsets[near], onset)
        if overlaps.max(initial=0) > SAME_TIME_S:
            found[row] = order[near][overlaps.argmax()]
    return found


def _changed(said: PitchCells, old_cells: Floats, old_labels: Floats, tuning_hz: float) -> Flags:
    """For each cell, whether it is an edit. In a new note, every cell is."""
    cells = said.on(tuning_hz)
    is_empty = np.isnan(cells)
    before = np.where(np.isnan(old_cells), old_labels[:, None], old_cells)
    changed = differ(np.rint(cells), np.rint(before))
    was_there = ~np.isnan(old_cells[:, SUNG])
    moved = differ(said.hz, to_hz(old_cells[:, SUNG], tuning_hz), ROUNDING_HZ)
    changed[was_there, SUNG] = moved[was_there]
    # Emptying one of the number and the name chooses the other. Deleting a column does not.
    emptied = is_empty & ~np.isnan(old_cells) & ~is_empty.all(axis=0)
    changed[:, [NUMBER, NAME]] |= emptied[:, [NAME, NUMBER]]
    return np.asarray((changed | np.isnan(old_labels)[:, None]) & ~is_empty)


def _stale_measures(said: PitchCells, labels: Floats, tuning_hz: float) -> Flags:
    """Where cents or degree was changed. After a new label both are stale, and still agree."""
    written, tolerance = said.written(tuning_hz), said.tolerance()
    classes = said.degree_classes(labels)
    other_degree = differ(classes, labels % 12)
    is_near = ~differ(to_midi(said.hz, tuning_hz), labels)
    other_cents = differ(written, labels, tolerance)
    other_cents &= is_near | differ(written, np.rint(written), tolerance)
    return np.where(other_degree, ~differ(written, labels, tolerance), other_cents)


def labels_since(said: PitchCells, baseline: Baseline) -> Floats:
    """Each note's label: that of its changed cells, or else the one that it had."""
    tuning_hz = baseline.tuning_hz
    cells = said.on(tuning_hz)
    before = _predecessors(said.times, cells, baseline)
    old_cells = np.vstack([baseline.cells, np.full(3, np.nan)])[before]
    old_labels = np.append(baseline.rows[:, 2], np.nan)[before]
    changed = _changed(said, old_cells, old_labels, tuning_hz)
    number, name, sung = np.rint(cells[:, NUMBER]), cells[:, NAME], cells[:, SUNG]

    # A new row that was copied from another keeps that row's label in the cell that was left.
    written = said.written(tuning_hz)
    is_copy = np.isnan(old_labels) & differ(number, name)
    for column in (NUMBER, NAME):
        is_left = is_copy & (np.abs(written - cells[:, column]) <= said.tolerance())
        changed[is_left, column] = changed[is_left, SUNG] = False

    labels = np.where(changed[:, NUMBER], number, np.where(changed[:, NAME], name, old_labels))
    is_relabelled = changed[:, NUMBER] | changed[:, NAME]
    # Where hz and cents still add up to the label, the row was measured again and not edited.
    new_hz = changed[:, SUNG] & ~(np.abs(written - labels) <= said.tolerance())
    unclear = changed[:, NUMBER] & changed[:, NAME] & (number != name)
    moved_alike = np.abs(sung - old_cells[:, SUNG] - (labels - old_labels)) <= 0.5
    hz_disagrees = new_hz & differ(sung, labels, ROUGHLY) & ~moved_alike
    unclear |= is_relabelled & hz_disagrees & (number != name)
    if unclear.any():
        raise said.contradiction(int(unclear.argmax()), tuning_hz)
    labels = np.where(new_hz & ~is_relabelled, np.rint(sung), labels)

    is_plain = ~changed.any(axis=1) & ~differ(number, labels) & ~differ(name, labels)
    in_vain = new_hz & ~is_relabelled & (labels == old_labels)
    said.warn_of_measures(in_vain | (is_plain & _stale_measures(said, labels, tuning_hz)), labels)
    return np.clip(labels, 0, 127)
