"""Columns of numbers that remember their lines, so that every complaint can point to one."""

import warnings
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from jondo._base.errors import FormatError, JondoWarning
from jondo._base.units import Floats
from jondo._core import MAX_HOURS
from jondo._formats.delimited.header import Heading

LOWEST_HZ, HIGHEST_HZ = 20, 5000


@dataclass
class Table:
    path: Path
    values: Floats  # (rows, columns); NaN for blanks and text
    lines: NDArray[np.int64]
    headings: list[Heading]  # one for each column
    text: dict[int, tuple[int, str]] = field(default_factory=dict)  # a column's first: line, cell
    place: str = "line"  # what `lines` counts, for messages
    syllables: dict[int, str] | None = None  # by line, where a column has that name

    def __post_init__(self) -> None:
        # Infinities count as text: an error in a column that is used, and harmless in any other.
        for index, column in enumerate(self.values.T):
            if (huge := np.abs(column) > 1e18).any():
                row = int(huge.argmax())
                self.text.setdefault(index, (int(self.lines[row]), f"{column[row]:g}"))
                column[huge] = np.nan

    def __len__(self) -> int:
        return len(self.values)

    @property
    def width(self) -> int:
        """How many columns from the left hold numbers, or at least no words."""
        blank = [np.isnan(column).all() for column in self.values.T]
        return next((c for c in range(1, len(blank)) if blank[c] and c in self.text), len(blank))

    def rows(self, kept: NDArray[np.bool_] | NDArray[np.intp] | slice) -> "Table":
        return replace(self, values=self.values[kept], lines=self.lines[kept])

    def error(self, cause: str, row: int = 0) -> FormatError:
        if not len(self):
            return FormatError(f"{self.path}: {cause}")
        return self.error_at(self.lines[row], cause)

    def error_at(self, line: int, cause: str) -> FormatError:
        return FormatError(f"{self.path}, {self.place} {line}: {cause}")

    def warn(self, what: str, row: int = 0) -> None:
        message = f"{self.path}, {self.place} {self.lines[row]}: {what}"
        warnings.warn(message, JondoWarning, stacklevel=2)

    def refuse(self, wrong: NDArray[np.bool_], values: Floats, cause: str) -> None:
        """Raise at the first wrong row. Its value takes the place of {} in `cause`."""
        if wrong.any():
            row = int(wrong.argmax())
            raise self.error(cause.format(f"{values[row]:.10g}"), row)

    def column(self, index: int) -> Floats:
        if index in self.text:
            line, cell = self.text[index]
            raise self.error_at(line, f"{cell!r:.40} is not a plain number")
        return self.values[:, index]

    def named(self, role: str, unit: str | None = None) -> int | None:
        """The column that the header gives this role. Of several, the one in `unit`."""
        ranks = {
            index: (not np.isnan(self.values[:, index]).all(), not h.vague, h.unit == unit)
            for index, h in enumerate(self.headings)
            if h.role == role
        }
        best = [index for index, rank in ranks.items() if rank == max(ranks.values())]
        if len(best) > 1 and role in ("time", "pitch"):
            both = f"columns {best[0] + 1} and {best[1] + 1}"
            raise self.error(f"{both} could both be the {role}: remove or rename one")
        return best[0] if best else None

    def unnamed(self, index: int, role: str) -> int:
        """`index`, where a role is expected by position, unless the header says otherwise."""
        if index >= self.width or self.headings[index].role not in (None, role):
            raise self.error(f"has no column for the {role}")
        return index

    def find(self, role: str, position: int, unit: str | None = None) -> int:
        index = self.named(role, unit)
        return self.unnamed(position, role) if index is None else index

    def seconds(self, index: int, role: str) -> Floats:
        unit = self.headings[index].unit
        if unit not in (None, "s", "ms"):
            raise self.error(f"the {role} is in {unit}: save it in seconds")
        values = self.column(index) / (1000 if unit == "ms" else 1)
        self.refuse(np.isnan(values), values, f"the {role} is missing")
        limit = f"the {role} {{}} is past the limit of {MAX_HOURS} hours: is it in seconds?"
        self.refuse(np.abs(values) > MAX_HOURS * 3600, values, limit)
        return values

    def pitches(self, index: int) -> tuple[Floats, str | None]:
        """The column, and "Hz" or "MIDI" if the header says which."""
        unit, values = self.headings[index].unit, self.column(index)
        if unit == "kHz":
            return values * 1000, "Hz"
        if unit not in (None, "Hz", "MIDI"):
            raise self.error(f"the pitch is in {unit}: save it in Hz or as MIDI numbers")
        if unit == "MIDI":
            self.refuse(values > 127, values, "{} is not a MIDI pitch, which is at most 127")
        return values, unit

    def check_hz(self, hz: Floats) -> None:
        cause = f"{{}} Hz is not a pitch: it must be from {LOWEST_HZ} to {HIGHEST_HZ} Hz"
        self.refuse((hz > 0) & ((hz < LOWEST_HZ) | (hz > HIGHEST_HZ)), hz, cause)
