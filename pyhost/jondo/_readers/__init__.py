"""Pitch and note files, as people and programs save them."""

import os

import numpy as np

from jondo._errors import FormatError
from jondo._readers.frames import to_frames
from jondo._readers.units import Floats

__all__ = ["read_notes", "read_pitch", "to_frames"]


def _table(path: str | os.PathLike[str], columns: int) -> Floats:
    try:
        return np.loadtxt(path, delimiter=",", ndmin=2, usecols=range(columns))
    except (OSError, ValueError) as error:
        raise FormatError(f"{path}: {error}") from error


def read_pitch(path: str | os.PathLike[str]) -> tuple[Floats, Floats]:
    """Times (s) and pitch (Hz, 0 where unvoiced)."""
    rows = _table(path, 2)
    return rows[:, 0], np.fmax(rows[:, 1], 0)


def read_notes(path: str | os.PathLike[str]) -> Floats:
    """Rows of onset (s), duration (s) and MIDI pitch, which may be fractional."""
    return _table(path, 3)
