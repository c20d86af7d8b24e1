"""One recording through the core."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np

import jondo._core as _core
from jondo._audio import Audio, AudioInput, Warn, open_audio, warn_caller
from jondo._audio.source import BLOCK, Block
from jondo._base.errors import AudioError
from jondo._base.options import PARAMETERS, to_keywords, to_parameters
from jondo._document.excerpt import part_of
from jondo._document.form import FORM_LAYERS
from jondo._document.phrases import find_phrases, left_out
from jondo._document.pins import Carried
from jondo._document.result import Note, Pitch, Result, notes_from_core
from jondo._document.spans import Span
from jondo._formats.given_form import with_given_form
from jondo._formats.json_file.recording import recording_at
from jondo._transcription import fit
from jondo._transcription.arguments import Analysis, Curve, Progress, check_progress

_READ_AHEAD_S = 24  # the core works in bursts, on some 20 s at a time
_MOST_THREADS = 256

Found = dict[str, Any]


def _run(audio: Audio, blocks: Iterable[Block], *cores: _core.Transcriber) -> int:
    """Gives each core all of the sound, and returns its length in samples."""
    length = 0
    for block in blocks:
        try:
            for core in cores:
                core.push(block)
        except ValueError as error:
            raise AudioError(f"{audio.name}: {error}") from None
        length += len(block)
    return length


def _channel_name(found: Found) -> str:
    name: str = PARAMETERS["channel"].value_names[found["channel"]]
    return name


def _essentia_melody(
    audio: Audio, blocks: list[Block], parameters: dict[str, float], threads: int
) -> Curve:
    """Essentia's melody of the channel that the paper's method chooses."""
    from jondo._transcription.essentia import melody

    channel = "left"
    if audio.channels == 2:
        paper = parameters | {"method": PARAMETERS["method"].value_names.index("paper")}
        core = _core.Transcriber(audio.sample_rate, audio.channels, paper, threads)
        _run(audio, blocks, core)
        channel = _channel_name(core.finish())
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


def _carried(analysis: Analysis) -> Carried:
    assert analysis.lyrics
    saved = analysis.notes and analysis.notes.annotation.result
    return Carried(analysis.form or (saved._layers if saved else {}), analysis.lyrics.text)


def _listen(
    audio: Audio, blocks: Iterable[Block], analysis: Analysis, threads: int
) -> tuple[Found, Curve, float]:
    """What the core found, the curve that it hears with no help, and the recording's duration."""
    melody = None
    if analysis.melody:
        blocks = list(blocks)
        melody = _essentia_melody(audio, blocks, analysis.parameters, threads)
    shape = audio.sample_rate, audio.channels
    core = _core.Transcriber(
        *shape,
        analysis.parameters,
        threads,
        pitch=analysis.pitch,
        melody=melody,
        notes=analysis.notes.rows if analysis.notes else None,
        model=analysis.model.weights if analysis.model else None,
        lyrics=analysis.lyrics.text if analysis.lyrics else None,
        pins=_carried(analysis).pins | analysis.lyrics.pins if analysis.lyrics else {},
    )
    # A given curve takes the place of the tracker, so it is checked against a second analysis.
    unaided = [_core.Transcriber(*shape, to_parameters({}), threads)] if analysis.f0 else []
    length = _run(audio, blocks, core, *unaided)
    found = core.finish()
    heard = (unaided[0].finish() if unaided else found)["curves"]["pitch"]
    return found, heard, length / audio.sample_rate


def _given_notes(notes: list[Note], analysis: Analysis, duration: float) -> list[Note]:
    """The core marks the notes that it would not have written. A file may know better."""
    if analysis.notes is None:
        return notes
    durations, annotation = analysis.notes.within(duration)[:, 1], analysis.notes.annotation
    fit.check_hz_cells(analysis.notes, [note for note in notes if not note.edited])
    notes = [replace(n, duration=d) for n, d in zip(notes, durations.tolist(), strict=True)]
    if annotation.result:
        pairs = zip(notes, annotation.result.notes, strict=True)
        return [replace(n, edited=saved.edited, confidence=saved.confidence) for n, saved in pairs]
    for index in np.flatnonzero(annotation.details.get("edited", np.zeros(0)) == 1):
        notes[index] = replace(notes[index], edited=True, confidence=1.0)
    return notes


def _layers(found: Found, analysis: Analysis, duration: float) -> dict[str, list[Span]]:
    """Lyrics settle the form. Without them, a saved result keeps its own."""
    saved = analysis.notes and analysis.notes.annotation.result
    if saved and not analysis.lyrics:
        return saved._layers
    pins = analysis.lyrics.pins if analysis.lyrics else {}
    placed = {
        # The last frame reaches a little past the sound.
        name: [
            Span(
                min(start, duration),
                min(end, duration),
                text,
                edited=name == "words" and at in pins,
            )
            for at, (start, end, text) in enumerate(found["form"][name])
        ]
        for name in FORM_LAYERS
    }
    if analysis.lyrics:
        placed = _carried(analysis).marked(placed)
    return (saved._layers if saved else {}) | placed


def _result(found: Found, audio: Audio, duration: float, analysis: Analysis) -> Result:
    curves = found["curves"]
    hz = curves.pop("pitch")
    del curves["level"]
    options = to_keywords(analysis.parameters)
    if analysis.melody:
        options["melody"] = analysis.melody
    if analysis.stream:
        options["stream"] = analysis.stream
    saved = analysis.notes and analysis.notes.annotation.result
    model = saved.model if saved else None
    if analysis.model and not analysis.notes:
        model = {"name": analysis.model.name, "sha256": analysis.model.sha256}
    notes = _given_notes(notes_from_core(found), analysis, duration)
    # A saved result says where a person took notes away. Other notes say so by their gaps.
    cleared = saved.cleared if saved else left_out(hz, notes) if analysis.notes else []
    return Result(
        notes=notes,
        pitch=Pitch(np.arange(len(hz)) / _core.FRAME_RATE, hz),
        tuning_hz=found["tuning_hz"],
        channel=_channel_name(found),
        duration=duration,
        sample_rate=audio.sample_rate,
        source=audio.path,
        options=options,
        onset_cues=found["cues"],
        phrases=find_phrases(hz, notes),
        pitch_classes=found["pitch_classes"],
        curves=curves,
        tonic=found["tonic"],
        mode=found["mode"],
        checked=list(saved.checked) if saved else [],
        cleared=list(cleared),
        model=model,
        _layers=_layers(found, analysis, duration),
        _edits=saved._edits if saved else [],
        _other_keys=saved._other_keys if saved else {},
        given=("notes",) * bool(analysis.notes) + ("pitch",) * bool(analysis.f0),
    )


def _doubts(audio: Audio, analysis: Analysis, result: Result, heard: Curve) -> Iterator[str]:
    if audio.streams > 1 and not analysis.stream:
        yield (
            f"{audio.name}: has {audio.streams} audio streams, and number {audio.stream} was "
            "transcribed: choose one with --stream N (in Python, stream=N)"
        )
    if analysis.f0:
        yield from fit.check_pitch(analysis.f0, heard, result.duration, result.excerpt)
    if analysis.notes:
        curve = result.pitch.hz if analysis.f0 else heard
        yield from fit.doubts_of_notes(
            analysis.notes.name, analysis.notes.rows, curve, result.excerpt
        )


def analyse(
    source: AudioInput,
    sample_rate: float | None,
    analysis: Analysis,
    threads: int,
    progress: Progress | None = None,
    warn: Warn = warn_caller,
) -> Result:
    """`transcribe`, for a recording and arguments that are already checked."""
    threads, progress = min(threads, _MOST_THREADS), check_progress(progress)
    with open_audio(source, sample_rate, warn, analysis.stream) as audio, ExitStack() as stack:
        if threads > 1:
            from jondo._audio.read_ahead import read_ahead

            depth = _READ_AHEAD_S * audio.sample_rate // BLOCK + 1
            audio.blocks = stack.enter_context(read_ahead(audio.blocks, depth))
        blocks = _reported(audio.blocks, audio.length, progress)
        found, heard, duration = _listen(audio, blocks, analysis, threads)
    progress(1.0)
    whole = _result(found, audio, duration, analysis)
    if analysis.notes and not analysis.lyrics:
        whole = with_given_form(whole, analysis.notes)
    result = part_of(audio.name, whole, analysis.start, analysis.end, analysis.verse)
    for doubt in _doubts(audio, analysis, result, heard):
        warn(doubt)
    if analysis.lyrics:
        for doubt in fit.doubts_of_lyrics(analysis.lyrics, found["form"]["misfits"], audio.name):
            warn(doubt)
    if audio.path is None:
        return replace(result, _samples=np.asarray(source))
    return replace(result, _recording=recording_at(audio.path))
