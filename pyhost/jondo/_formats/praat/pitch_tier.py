"""A PitchTier: points of time and Hz, with none where no one sings."""

from array import array

import numpy as np

from jondo._base.units import Floats
from jondo._formats.delimited.header import Heading
from jondo._formats.delimited.table import Table
from jondo._formats.frames import is_even
from jondo._formats.pitch_csv import curve_of
from jondo._formats.praat.values import Values


def read_pitch_tier(values: Values) -> tuple[Floats, Floats]:
    values.number("the start")
    values.number("the end")
    points, lines = array("d"), array("q")
    for _ in range(values.count("points")):
        points.append(values.number("a point's time"))
        lines.append(values.line)
        points.append(values.number("a point's pitch"))
    values.check_end("points")
    if not lines:
        return np.empty(0), np.empty(0)
    headings = [Heading("time"), Heading("pitch", "Hz")]
    table = Table(values.path, np.array(points).reshape(-1, 2), np.array(lines), headings)
    if not is_even(table.values[:, 0]):
        raise table.error(
            "the points are too few or uneven to show where the singing stops, as in a stylised "
            "tier: save the PitchTier as it comes from the Pitch"
        )
    return curve_of(table)
