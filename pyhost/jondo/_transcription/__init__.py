"""From a recording to a result."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from numpy.typing import ArrayLike

from jondo._audio import AudioInput, warn_caller
from jondo._base.errors import FormatError, OptionError, UnknownInputError
from jondo._document.excerpt import check_start, part_of
from jondo._document.form_work import overlaid_form, with_form, with_form_found, with_new_singing
from jondo._document.key import with_key
from jondo._document.notes import with_rows
from jondo._document.phrases import left_out
from jondo._document.result import Result
from jondo._document.work import with_given
from jondo._formats import load
from jondo._formats.content import is_transcription
from jondo._formats.given_form import with_given_form
from jondo._formats.lyrics import NOT_AN_INPUT, check_lyrics, is_lyrics
from jondo._transcription.analyse import analyse
from jondo._transcription.arguments import (
    PitchInput,
    Progress,
    check_analysis,
    check_count,
    check_excerpt,
    check_progress,
    check_verse,
    cores,
)
from jondo._transcription.fit import check_hz_cells, doubts_of_notes

if TYPE_CHECKING:
    from jondo._formats.given_notes import GivenNotes

__all__ = ["transcribe"]

# The options that need no analysis.
WITHOUT_SOUND = ("notes", "track", "start", "end", "verse", "tonic", "mode")


def load_input(path: Path, options: Mapping[str, Any] | None = None) -> Result:
    """A file that stands in for a recording. Callers catch `AudioError` for any bad input.

    Of the keywords of `transcribe` in `options`, `track` is this file's unless there are `notes`.
    """
    if is_lyrics(path):
        raise UnknownInputError(f"{path}: {NOT_AN_INPUT}")
    track = options.get("track") if options and options.get("notes") is None else None
    try:
        return load(path, track=track)
    except FormatError as error:
        raise UnknownInputError(*error.args) from error


def with_given_notes(result: Result, given: "GivenNotes") -> Result:
    """Measured on the result's curve. A saved result brings its checked phrases along."""
    if result._has_curve:
        check_hz_cells(given, [note for note in result.notes if not note.edited])
    earlier, saved = result, given.annotation.result
    result = with_given(with_rows(result, given.within(result.duration)), "notes")
    result = with_new_singing(with_form_found(result), earlier)
    if saved:
        result = with_form(result, overlaid_form(result, saved))
    result = with_given_form(result, given)
    checked = (given.annotation.result or result).checked
    return replace(result, checked=checked, cleared=left_out(result.pitch.hz, result.notes))


def revise(
    result: Result,
    name: str,
    options: Mapping[str, Any],
    threads: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """A saved result or a note file's, with the keywords of `transcribe` that need no analysis."""
    from jondo._formats.given_notes import check_notes

    for option, value in options.items():
        if value is not None and option not in (*WITHOUT_SOUND, "lyrics"):
            raise OptionError(f"{name}: is not a recording, which the option {option} needs")
    start, end = check_excerpt(options.get("start"), options.get("end"))
    verse = check_verse(options)
    check_start(name, start, result.duration)
    notes = options.get("notes")
    given = None if notes is None else check_notes(notes, result.tuning_hz, options.get("track"))
    result = with_given_notes(result, given) if given else result
    if options.get("lyrics") is not None:
        from jondo._transcription.words import recording_of, with_lyrics

        lyrics, recording = check_lyrics(options["lyrics"]), recording_of(result, name)
        result = with_lyrics(result, recording, lyrics, threads or cores(), progress, warn_caller)
    result = with_key(result, options.get("tonic"), options.get("mode"))
    result = part_of(name, result, start, end, verse)
    if given and result._has_curve:
        for doubt in doubts_of_notes(given.name, given.rows, result.pitch.hz, result.excerpt):
            warn_caller(doubt)
    return result


def transcribe(
    audio: AudioInput,
    sample_rate: float | None = None,
    *,
    notes: str | os.PathLike[str] | Result | ArrayLike | None = None,
    track: str | int | None = None,
    lyrics: str | os.PathLike[str] | Sequence[str] | None = None,
    f0: PitchInput | None = None,
    melody: Literal["essentia"] | None = None,
    model: str | os.PathLike[str] | None = None,
    start: float | str | None = None,
    end: float | str | None = None,
    verse: int | None = None,
    stream: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: object,
) -> Result:
    """Transcribe the singing in a file, or in an array at `sample_rate`.

    `notes` are used in place of ours: a note file, a result, or rows of `(onset, duration, midi)`.
    `track` is the name or number of the melody, in a note file with several tracks or layers.
    `lyrics` are the words, to be placed under the notes: a text file, or a list of lines.
    `f0` is a pitch curve to use in place of ours: a file, a `Pitch` or a pair `(times, hz)`.
    `melody="essentia"` takes the predominant melody from Essentia, as the paper did.
    `model` is a built-in model's name, or a file that `jondo learn` wrote.
    `start` and `end`, in seconds or as "m:ss", keep a part, with the times of the whole.
    `verse` keeps one verse in the same way, counted from 1.
    `stream` picks one of a file's audio streams, from 1.
    `threads` is every core unless given. `progress` is called with the share done, up to 1.
    The other keywords are the plugins' parameters, such as `method="paper"` or `tonic="C#"`.

    A saved result or a note file in place of the recording is loaded, and not analysed.
    """
    options |= {"notes": notes, "model": model, "start": start, "end": end, "stream": stream}
    options |= {"track": track, "lyrics": lyrics, "verse": verse}
    threads, progress = check_count("threads", threads) or cores(), check_progress(progress)
    if isinstance(audio, str | os.PathLike) and is_transcription(path := Path(os.fsdecode(audio))):
        options |= {"f0": f0, "melody": melody}
        result = revise(load_input(path, options), str(path), options, threads, progress)
        progress(1.0)
        return result
    if track is not None and notes is None:
        raise OptionError("track picks the melody of a note file: give one as notes")
    return analyse(audio, sample_rate, check_analysis(f0, melody, options), threads, progress)
