"""The arguments that `transcribe`, `transcribe_many` and the command share, checked."""

import numbers
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jondo import _core
from jondo._errors import OptionError
from jondo._options import to_parameters
from jondo._result import Pitch

PitchInput = str | os.PathLike[str] | Pitch | tuple[ArrayLike, ArrayLike]
Progress = Callable[[float], None]
Curve = NDArray[np.float32]


@dataclass(frozen=True)
class Analysis:
    """The checked arguments of `transcribe` that decide its result."""

    parameters: dict[str, float]
    pitch: Curve | None  # Hz, on the core's frames
    melody: str | None


def check_analysis(
    f0: PitchInput | None, melody: object, options: Mapping[str, object]
) -> Analysis:
    parameters = to_parameters(options)
    if melody is None:
        return Analysis(parameters, None if f0 is None else _given_pitch(f0), None)
    if not isinstance(melody, str) or melody != "essentia":
        raise OptionError(f"melody must be 'essentia' or None, not {melody!r:.60}")
    if f0 is not None:
        raise OptionError("f0 and melody both say where the pitch comes from: give one of them")
    return Analysis(parameters, None, melody)


def check_count(name: str, count: object) -> int | None:
    """A number of threads or processes; None stands for every core."""
    if count is None:
        return None
    if isinstance(count, bool) or not isinstance(count, numbers.Integral) or int(count) < 1:
        raise OptionError(f"{name} must be a whole number, 1 or more, not {count!r:.60}")
    return int(count)


def check_progress(progress: Progress | None) -> Progress:
    if progress is None:
        return lambda share: None
    if not callable(progress):
        raise OptionError(f"progress must be a function, not {progress!r:.60}")
    return progress


def cores() -> int:
    """How many this process may use, which on a cluster is fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _given_pitch(f0: PitchInput) -> Curve:
    from jondo._readers import read_pitch, to_frames

    if isinstance(f0, str | os.PathLike):
        return to_frames(*read_pitch(f0))
    try:
        pair = (f0.times, f0.hz) if isinstance(f0, Pitch) else f0
        times, hz = (np.asarray(column, dtype=np.float64) for column in pair)
    except (TypeError, ValueError):
        raise OptionError("f0 must be a path, a jondo.Pitch or a pair (times, hz)") from None
    if times.ndim != 1 or times.shape != hz.shape:
        raise OptionError(
            f"f0 needs one pitch for each time, not shapes {times.shape} and {hz.shape}"
        )
    if not (np.isfinite(times).all() and (np.diff(times) > 0).all()):
        raise OptionError("the times of f0 must be seconds that rise")
    if len(times) and times[-1] > _core.MAX_HOURS * 3600:
        raise OptionError(f"the times of f0 pass the limit of {_core.MAX_HOURS} hours")
    return to_frames(times, hz)
