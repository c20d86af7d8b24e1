"""Lyrics for a result that is already there. Its recording is heard again, and its notes stay."""

from dataclasses import replace
from pathlib import Path

from jondo._audio import Warn
from jondo._base.errors import AudioError
from jondo._base.options import PARAMETERS
from jondo._document.excerpt import cut
from jondo._document.form_work import with_form
from jondo._document.notes import rows_of
from jondo._document.result import Result
from jondo._document.work import is_whole
from jondo._formats.given_notes import check_notes
from jondo._formats.json_file.recording import is_replaced
from jondo._formats.lyrics import Lyrics
from jondo._transcription.analyse import analyse
from jondo._transcription.arguments import GivenPitch, Progress, check_analysis


def recording_of(result: Result, name: str) -> Path:
    """`name` is that of the result's file."""
    if result.source is None:
        fault = "does not say which recording it is of"
    elif not result.source.is_file():
        fault = f"its recording, {result.source}, is gone"
    elif is_replaced(result):
        fault = f"its recording, {result.source}, has changed"
    else:
        return result.source
    raise AudioError(
        f"{name}: {fault}, and words are placed by their sound: transcribe the recording with the "
        "lyrics, and with this file as --notes (in Python, notes=)"
    )


def with_lyrics(
    result: Result,
    recording: Path,
    lyrics: Lyrics,
    threads: int,
    progress: Progress | None,
    warn: Warn,
) -> Result:
    """The text is of the whole recording, also where the result is a part."""
    options = {k: v for k, v in result.options.items() if k in PARAMETERS or k == "stream"}
    analysis = replace(check_analysis(None, None, options), lyrics=lyrics, form=result._layers)
    if is_whole(result):
        analysis = replace(analysis, notes=check_notes(rows_of(result.notes)))
        if "pitch" in result.given or "melody" in result.options:
            analysis = replace(analysis, f0=GivenPitch("f0", False, result.pitch.hz, False))

    def warn_of_the_text(message: str) -> None:  # The rest was said when the result was made.
        if message.startswith(f"{lyrics.name}: "):
            warn(message)

    placed = analyse(recording, None, analysis, threads, progress, warn_of_the_text)
    return with_form(result, (placed if is_whole(result) else cut(placed, *result.excerpt))._layers)
