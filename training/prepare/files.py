"""Writes the layout's three kinds of file, each whole or not at all."""

from pathlib import Path

import numpy as np
import soundfile
from scipy.signal import resample_poly

from jondo._base.atomic import replacing
from jondo._base.units import Floats
from jondo._core import FRAME_RATE
from jondo._formats.annotation import read_pitch
from jondo._formats.frames import to_frames


def write_opus(path: Path, samples: Floats, rate: int, new_rate: int) -> None:
    samples = resample_poly(samples, new_rate, rate)
    samples = samples / max(np.abs(samples).max(initial=0), 1)
    with replacing(path) as temporary:
        soundfile.write(temporary, samples, new_rate, format="OGG", subtype="OPUS")


def to_opus(source: Path, path: Path, new_rate: int) -> None:
    """In mono."""
    if not path.exists():
        samples, rate = soundfile.read(source, always_2d=True)
        write_opus(path, samples.mean(axis=1), rate, new_rate)


def write_rows(path: Path, rows: Floats, decimals: int) -> None:
    with replacing(path) as temporary:
        np.savetxt(temporary, rows.round(decimals), "%.10g", ",")


def to_curve(source: Path, path: Path) -> None:
    """At jondo's own frames, with 0 in the rests."""
    hz = to_frames(*read_pitch(source))
    write_rows(path, np.column_stack([np.arange(len(hz)) / FRAME_RATE, hz]), 2)
