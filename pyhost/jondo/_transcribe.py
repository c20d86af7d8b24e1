"""One recording through the core."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import Any, Literal

import numpy as np

from jondo import _core
from jondo._arguments import (
    Analysis,
    Curve,
    PitchInput,
    Progress,
    check_analysis,
    check_count,
    check_progress,
    cores,
)
from jondo._audio import Audio, AudioInput, Warn, open_audio, warn_caller
from jondo._audio.source import BLOCK, Block
from jondo._errors import AudioError
from jondo._options import PARAMETERS, to_keywords
from jondo._result import Note, Pitch, Result

_READ_AHEAD_S = 24  # the core works in bursts, on some 20 s at a time
_MOST_THREADS = 256


def _run_core(
    audio: Audio, blocks: Iterable[Block], parameters: dict[str, float], threads: int, **given: Any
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
    audio: Audio, blocks: list[Block], parameters: dict[str, float], threads: int
) -> Curve:
    """Essentia's melody of the channel that the paper's method chooses."""
    from jondo._essentia import melody

    channel = "left"
    if audio.channels == 2:
        paper = parameters | {"method": PARAMETERS["method"].value_names.index("paper")}
        channel = _channel_name(_run_core(audio, blocks, paper, threads)[0])
    clean = (np.nan_to_num(block, posinf=0, neginf=0) for block in blocks)
    if channel == "mix":
        opposed = sum(np.nansum(np.prod(b - b.mean(axis=0), axis=1)) for b in blocks) < 0
        parts = [(b[:, 0] - b[:, 1] if opposed else b[:, 0] + b[:, 1]) / 2 for b in clean]
    else:
        parts = [b[:, int(channel == "right")].copy() for b in clean]
    return melody(np.concatenate([np.empty(0, np.float32), *parts]), audio.sample_rate, parameters)


def _reported(blocks: Iterator[Block], length: int | None, progress: Progress) -> Iterator[Block]:
    done = 0
    for block in blocks:
        yield block
        done += len(block)
        if length:
            progress(min(done / length, 0.99))


def _note(fields: dict[str, Any]) -> Note:
    for key in ("vibrato_rate_hz", "vibrato_extent_cents"):
        fields[key] = fields[key] or None
    return Note(**fields)


def analyse(
    source: AudioInput,
    sample_rate: float | None,
    analysis: Analysis,
    threads: int,
    progress: Progress | None = None,
    warn: Warn = warn_caller,
) -> Result:
    """`transcribe`, for arguments that are already checked."""
    threads, progress = min(threads, _MOST_THREADS), check_progress(progress)
    with open_audio(source, sample_rate, warn) as audio, ExitStack() as stack:
        if threads > 1:
            from jondo._audio.read_ahead import read_ahead

            depth = _READ_AHEAD_S * audio.sample_rate // BLOCK + 1
            audio.blocks = stack.enter_context(read_ahead(audio.blocks, depth))
        blocks: Iterable[Block] = _reported(audio.blocks, audio.length, progress)
        melody = None
        if analysis.melody:
            blocks = list(blocks)
            melody = _essentia_melody(audio, blocks, analysis.parameters, threads)
        found, length = _run_core(
            audio, blocks, analysis.parameters, threads, pitch=analysis.pitch, melody=melody
        )
    progress(1.0)
    curves = found["curves"]
    hz = curves.pop("pitch")
    del curves["level"]
    options = to_keywords(analysis.parameters)
    if analysis.melody:
        options["melody"] = analysis.melody
    return Result(
        notes=[_note(fields) for fields in found["notes"]],
        pitch=Pitch(np.arange(len(hz)) / _core.FRAME_RATE, hz),
        tuning_hz=found["tuning_hz"],
        channel=_channel_name(found),
        duration=length / audio.sample_rate,
        sample_rate=audio.sample_rate,
        source=audio.path,
        options=options,
        onset_cues=found["cues"],
        phrases=found["phrases"],
        pitch_classes=found["pitch_classes"],
        curves=curves,
        _samples=None if audio.path else np.asarray(source),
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
    analysis = check_analysis(f0, melody, options)
    return analyse(
        audio, sample_rate, analysis, check_count("threads", threads) or cores(), progress
    )
