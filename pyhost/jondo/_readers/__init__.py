"""Pitch and note files, as people and programs save them."""

import os
from pathlib import Path

import numpy as np

from jondo._errors import FormatError
from jondo._readers.annotation import read_annotation
from jondo._readers.frames import to_frames
from jondo._units import Floats

__all__ = ["read_notes", "read_pitch", "to_frames"]


def read_pitch(path: str | os.PathLike[str]) -> tuple[Floats, Floats]:
    """Rising times (s), and the pitch at each (Hz, 0 where unvoiced)."""
    pitch = read_annotation(Path(path), "pitch").pitch
    if pitch is None:
        raise FormatError(f"{path}: holds no pitch curve")
    return pitch[0], np.maximum(pitch[1], 0)


def read_notes(path: str | os.PathLike[str]) -> Floats:
    """Rows of onset (s), duration (s) and MIDI pitch, which may be fractional, in order of time."""
    notes = read_annotation(Path(path), "notes").notes
    if notes is None:
        raise FormatError(f"{path}: holds no notes")
    return notes
