"""What every reader is asked for, and the one shape in which it answers."""

from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from jondo._base.units import CONCERT_A4_HZ, Floats, to_hz, to_midi
from jondo._document.result import Result
from jondo._formats.form_columns import FormColumns
from jondo._formats.form_labels import LabelledForm
from jondo._formats.pitch_cells import Baseline, Flags, PitchCells
from jondo._formats.tracks import TrackChoice

Kind = Literal["notes", "pitch"]


@dataclass(frozen=True)
class Annotation:
    """None stands for what is not there."""

    notes: Floats | None = None  # rows of onset, duration and MIDI pitch, as finely as it is known
    labels: Floats | None = None  # the same in whole semitones, where both are known
    pitch: tuple[Floats, Floats] | None = None  # times and Hz; 0 or less where unvoiced
    lines: NDArray[np.int64] | None = None  # of each note, in a text file
    any_order: bool = False  # the lines need not follow the notes' onsets
    # Further fields of `Note`, with a value for each note: NaN where the file has none.
    details: dict[str, Floats] = field(default_factory=dict)
    tuning_hz: float | None = None  # of the labels, where the file says
    result: Result | None = None  # where the file is one
    # Where a file states each pitch several times: rows of the number, the name and the pitch as
    # sung, as MIDI numbers on the file's tuning. NaN where one is absent.
    cells: Floats | None = None
    # The notes whose pitch as sung may be a person's edit, which only the recording can tell.
    unconfirmed: Flags | None = None
    # Verses, lines and words, in a file that jondo wrote: as layers, or in the table's columns.
    form: LabelledForm | None = None
    columns: FormColumns | None = None

    def rows(self, as_sung: bool) -> Floats | None:
        return self.notes if as_sung or self.labels is None else self.labels

    def only(self, kept: Flags) -> "Annotation":
        """With all that it says of some of its notes."""
        names = ("notes", "labels", "lines", "cells", "unconfirmed")
        columns = {name: it[kept] for name in names if (it := getattr(self, name)) is not None}
        details = {name: values[kept] for name, values in self.details.items()}
        result = self.result and replace(self.result, notes=[*compress(self.result.notes, kept)])
        return replace(self, **columns, details=details, result=result)


@dataclass(frozen=True)
class ReadRequest:
    """The arguments of `read_annotation`."""

    wanted: Kind | None
    baseline: Baseline | None
    track: TrackChoice
    tuning_hz: float | None


def from_cells(said: PitchCells, labels: Floats, tuning_hz: float | None) -> Annotation:
    on = tuning_hz or CONCERT_A4_HZ
    hz = np.where(np.isnan(said.hz), to_hz(labels, on), said.hz)
    return Annotation(
        np.column_stack([said.times, to_midi(hz)]),
        np.column_stack([said.times, labels]),
        lines=said.table.lines,
        tuning_hz=tuning_hz,
        cells=said.on(on),
    )
