"""One recording through the core."""

from collections.abc import Callable
from typing import Any

import numpy as np

from jondo import _core
from jondo._audio import AudioInput, open_audio
from jondo._options import PARAMETERS, to_keywords, to_parameters
from jondo._result import Note, Pitch, Result


def _note(fields: dict[str, Any]) -> Note:
    vibrato = {key: fields[key] or None for key in ("vibrato_rate_hz", "vibrato_extent_cents")}
    return Note(**(fields | vibrato))


def transcribe(
    audio: AudioInput,
    sample_rate: float | None = None,
    *,
    threads: int | None = None,
    progress: Callable[[float], None] | None = None,
    **options: object,
) -> Result:
    """Transcribe the singing in a file, or in an array at `sample_rate`."""
    parameters = to_parameters(options)
    with open_audio(audio, sample_rate) as stream:
        core = _core.Transcriber(stream.sample_rate, stream.channels, parameters, threads or 0)
        length = 0
        for block in stream.blocks:
            core.push(block)
            length += len(block)
            if progress and stream.length:
                progress(min(length / stream.length, 1.0))
    found = core.finish()
    curves = found["curves"]
    hz = curves.pop("pitch")
    del curves["level"]
    return Result(
        notes=[_note(fields) for fields in found["notes"]],
        pitch=Pitch(np.arange(len(hz)) / _core.FRAME_RATE, hz),
        tuning_hz=found["tuning_hz"],
        channel=PARAMETERS["channel"].value_names[found["channel"]],
        duration=length / stream.sample_rate,
        sample_rate=stream.sample_rate,
        source=stream.path,
        options=to_keywords(parameters),
        onset_cues=found["cues"],
        phrases=found["phrases"],
        pitch_classes=found["pitch_classes"],
        curves=curves,
    )
