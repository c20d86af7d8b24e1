"""The formats that jondo reads, and mostly writes too: a module or package for each."""

import os
from pathlib import Path

from jondo._base.errors import AudioError, OptionError
from jondo._document.result import Result


def load(
    path: str | os.PathLike[str],
    *,
    audio: str | os.PathLike[str] | None = None,
    track: str | int | None = None,
) -> Result:
    """Read back a result that was saved as JSON or in a lesson, or make one from a note file alone.

    The recording is looked for where it was and where it lay relative to the file. Name it with
    `audio` if it is now somewhere else. `track` is the name or number of the melody, in a note
    file that has several tracks, layers or tiers.
    """
    from jondo._formats.json_file.recording import file_size, with_recording
    from jondo._formats.without_sound import from_notes

    result = from_notes(Path(path), track)
    if audio is None:
        return result
    if result._title and not result.curves:
        raise OptionError(f"{path}: holds notes alone: use transcribe(audio, notes=...) for both")
    if file_size(Path(audio)) is None:
        raise AudioError(f"{audio}: no such file")
    # The caller vouches for it, also where it is another copy of the same singing.
    return with_recording(result, Path(audio).absolute())
