"""Reads the level that a table may give beside its pitch curve."""

from pathlib import Path

import numpy as np

from jondo._audio import Warn
from jondo._base.errors import FormatError
from jondo._base.units import Floats
from jondo._core import FRAME_RATE
from jondo._formats.content import as_text, read_content
from jondo._formats.delimited.reader import read_table
from jondo._formats.delimited.table import Table
from jondo._formats.frames import to_frames
from jondo._transcription.arguments import Curve

DECIBELS = {"db", "dbfs"}
POWERS = {"energy", "power", "energia"}
AMPLITUDES = {"level", "loudness", "amplitude", "rms", "nivel", "amplitud"}
RANGE_DB = (-40, 10)  # around the loud singing; further down is a gap in the data, or hiss


def _level_column(table: Table, times: Floats, curve: Curve) -> tuple[int, set[str]] | None:
    """Its index, and the words that say its unit."""
    for index, heading in enumerate(table.headings):
        words = set(heading.name.split("_"))
        if heading.role in (None, "other") and words & (DECIBELS | POWERS | AMPLITUDES):
            return index, words
    if table.width != 4 or any(heading.role for heading in table.headings):
        return None
    # TONAS has no header: its curve is the third column, after the energy.
    return (1, {"energy"}) if np.array_equal(to_frames(times, table.values[:, 2]), curve) else None


def _in_decibels(values: Floats, words: set[str]) -> Floats:
    if words & DECIBELS or (values < 0).any():
        return values
    return (10 if words & POWERS else 20) * np.log10(np.maximum(values, 1e-30))


def read_levels(path: Path, curve: Curve, warn: Warn) -> Floats | None:
    """For each frame of the `curve` that was read from this table, dB against its loud singing."""
    try:
        table = read_table(path, as_text(read_content(path)))
        times = table.seconds(table.find("time", 0, "s"), "time")
        found = _level_column(table, times, curve)
    except FormatError:
        return None  # the curve was read, so this is another format under a table's name
    if found is None:
        if table.width == 3 and not table.headings[2].name and np.ptp(table.values[:, 2]) > 0:
            advice = "if it is the level, put the header time,hz,level above the rows"
            warn(f"{path}: column 3 is not used: {advice}")
        return None
    column, words = found
    values = table.values[:, column]
    if not (given := ~np.isnan(values)).any():
        warn(f"{path}: column {column + 1} holds no levels, so the curve is learned without")
        return None
    at = np.arange(len(curve)) / FRAME_RATE
    level_db = np.interp(at, times[given], _in_decibels(values[given], words))
    sung_db = level_db[curve > 0]
    if np.ptp(sung_db) == 0:
        return None
    return np.asarray(np.clip(level_db - np.percentile(sung_db, 90), *RANGE_DB))
