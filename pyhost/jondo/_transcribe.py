"""One recording through the core."""

import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jondo import _core
from jondo._audio import Audio, AudioInput, open_audio
from jondo._errors import AudioError, OptionError
from jondo._options import PARAMETERS, to_keywords, to_parameters
from jondo._result import Note, Pitch, Result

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
    return to_frames(times, np.where(np.isfinite(hz) & (hz > 0), hz, 0))


def _run_core(
    audio: Audio, blocks: Iterable[Curve], parameters: dict[str, float], threads: int, **given: Any
) -> tuple[dict[str, Any], int]:
    """What the core found, and in how many samples."""
    core = _core.Transcriber(audio.sample_rate, audio.channels, parameters, threads, **given)
    length = 0
    for block in blocks:
        try:
            core.push(block)
        except ValueError as error:
            raise AudioError(f"{audio.path or 'the array'}: {error}") from None
        length += len(block)
    return core.finish(), length


def _channel_name(found: dict[str, Any]) -> str:
    name: str = PARAMETERS["channel"].value_names[found["channel"]]
    return name


def _essentia_melody(
    audio: Audio, blocks: list[Curve], parameters: dict[str, float], threads: int
) -> Curve:
    """Essentia's melody of the channel that the paper's method chooses."""
    from jondo._essentia import melody

    samples = np.concatenate([np.empty((0, audio.channels), np.float32), *blocks])
    channel = "left"
    if audio.channels == 2:
        paper = parameters | {"method": PARAMETERS["method"].value_names.index("paper")}
        channel = _channel_name(_run_core(audio, blocks, paper, threads)[0])
    if channel == "mix":
        opposed = np.vdot(samples[:, 0], samples[:, 1]) < 0
        mono = (samples[:, 0] + (-1 if opposed else 1) * samples[:, 1]) / 2
    else:
        mono = np.ascontiguousarray(samples[:, int(channel == "right")])
    return melody(mono, audio.sample_rate, parameters)


def _reported(audio: Audio, progress: Progress | None) -> Iterable[Curve]:
    done = 0
    for block in audio.blocks:
        yield block
        done += len(block)
        if progress and audio.length:
            progress(min(done / audio.length, 0.99))


def _note(fields: dict[str, Any]) -> Note:
    vibrato = {key: fields[key] or None for key in ("vibrato_rate_hz", "vibrato_extent_cents")}
    return Note(**(fields | vibrato))


def analyse(
    source: AudioInput,
    sample_rate: float | None,
    analysis: Analysis,
    threads: int | None,
    progress: Progress | None = None,
) -> Result:
    threads = min(threads or cores(), 256)
    with open_audio(source, sample_rate) as audio:
        blocks = _reported(audio, progress)
        melody = None
        if analysis.melody:
            blocks = list(blocks)
            melody = _essentia_melody(audio, blocks, analysis.parameters, threads)
        found, length = _run_core(
            audio, blocks, analysis.parameters, threads, pitch=analysis.pitch, melody=melody
        )
    if progress:
        progress(1.0)
    curves = found["curves"]
    hz = curves.pop("pitch")
    del curves["level"]
    return Result(
        notes=[_note(fields) for fields in found["notes"]],
        pitch=Pitch(np.arange(len(hz)) / _core.FRAME_RATE, hz),
        tuning_hz=found["tuning_hz"],
        channel=_channel_name(found),
        duration=length / audio.sample_rate,
        sample_rate=audio.sample_rate,
        source=audio.path,
        options=to_keywords(analysis.parameters),
        onset_cues=found["cues"],
        phrases=found["phrases"],
        pitch_classes=found["pitch_classes"],
        curves=curves,
    )


def transcribe(
    audio: AudioInput,
    sample_rate: float | None = None,
    *,
    f0: PitchInput | None = None,
    melody: Literal["essentia"] | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: object,
) -> Result:
    """Transcribe the singing in a file, or in an array at `sample_rate`.

    `f0` is a pitch curve to use in place of ours: a file, a `Pitch` or a pair `(times, hz)`.
    `melody="essentia"` takes the predominant melody from Essentia, as the paper did.
    `threads` is every core unless given. `progress` is called with the share done, up to 1.
    The other keywords are the plugins' parameters, such as `method="paper"` or `a_cappella=True`.
    """
    if progress is not None and not callable(progress):
        raise OptionError(f"progress must be a function, not {progress!r:.60}")
    threads = check_count("threads", threads)
    return analyse(audio, sample_rate, check_analysis(f0, melody, options), threads, progress)
