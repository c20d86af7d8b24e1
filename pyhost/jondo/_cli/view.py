"""jondo view: a recording and its transcription in Sonic Visualiser."""

import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from jondo._base.atomic import replacing
from jondo._base.errors import JondoError, MissingExtraError
from jondo._base.spelling import key_name
from jondo._base.system import cause_of
from jondo._cli.help import GroupedCommand
from jondo._cli.messages import say
from jondo._cli.options import analysis_options, warn_of_idle
from jondo._cli.paths import INPUT

if TYPE_CHECKING:
    from jondo._document.result import Result

# What every build of Sonic Visualiser opens: soundfile's name for the format, and its suffixes.
_OPENED = {
    "WAV": {".wav"},
    "WAVEX": {".wav"},
    "AIFF": {".aif", ".aiff"},
    "FLAC": {".flac"},
    "OGG": {".ogg"},
    "MP3": {".mp3"},
}


def _find_program(named: str | None) -> str:
    bundle = "Applications/Sonic Visualiser.app/Contents/MacOS/Sonic Visualiser"
    usual = ["sonic-visualiser"]
    if sys.platform == "darwin":
        usual += [f"/{bundle}", str(Path.home() / bundle)]
    if sys.platform == "win32":
        usual += [os.path.expandvars(r"%ProgramFiles%\Sonic Visualiser\Sonic Visualiser.exe")]
    for candidate in [named] if named else usual:
        if found := shutil.which(candidate):
            return found
    if named:
        raise MissingExtraError(f"{named}: is not a program that can be run")
    raise MissingExtraError(
        "Sonic Visualiser was not found: install it from sonicvisualiser.org, "
        "or say where it is with --program"
    )


def _playable(audio: Path, number: int | None, scratch: Path) -> Path:
    """The recording itself, or a decoded copy where Sonic Visualiser may not open it."""
    import soundfile

    from jondo._audio import open_audio
    from jondo._formats.common import printable

    with open_audio(audio, stream=number) as stream:
        path = str(audio.absolute())  # so that no name is taken for an option
        # The layers name the recording, and XML cannot hold every name.
        is_plain = stream.streams == 1 and "\ufffd" not in printable(path)
        if is_plain and audio.suffix.lower() in _OPENED.get(_format_of(audio), ()):
            return Path(path)
        copy = scratch / f"{printable(audio.stem)}.w64"
        with (
            replacing(copy) as temporary,
            soundfile.SoundFile(
                temporary, "w", stream.sample_rate, stream.channels, "FLOAT", format="W64"
            ) as file,
        ):
            for block in stream.blocks:
                file.write(block)
    return copy


def _format_of(audio: Path) -> str:
    import soundfile

    try:
        with audio.open("rb") as file:
            return str(soundfile.info(file).format)
    except soundfile.SoundFileError:
        return ""


def _cause(log: bytes) -> str:
    """The line that tells most. The usual failure is a missing screen, which Qt reports early."""
    lines = log.decode(errors="replace").strip().splitlines()
    telling = [line for line in lines if "display" in line] or lines
    return f": {telling[-1][:200]}" if telling else ""


def _sound(result: "Result", file: Path, scratch: Path) -> Path:
    """Sonic Visualiser shows nothing without sound, so notes alone get their own."""
    from jondo._formats.json_file.recording import is_replaced

    has_changed = is_replaced(result)
    if result.source and result.source.exists() and not has_changed:
        stream = result.options.get("stream")
        return _playable(result.source, int(stream) if stream else None, scratch)
    if result.source:
        fault = "has changed since it was transcribed" if has_changed else "is gone"
        say(f"Warning: {file}: its recording, {result.source}, {fault}, so the notes are played")
    return replace(result, source=None).save(scratch / "notes.wav")


@click.command("view", cls=GroupedCommand, short_help="Open a transcription in Sonic Visualiser.")
@click.argument("file", type=INPUT)
@click.option(
    "--program",
    metavar="FILE",
    envvar="JONDO_SONIC_VISUALISER",
    show_envvar=True,
    help="Sonic Visualiser, where it is not in its usual place.",
)
@analysis_options
def command(file: Path, program: str | None, **options: Any) -> None:
    """Open FILE in Sonic Visualiser: notes and curve over the spectrogram.

    A recording is transcribed first. A saved result or a note file is shown as it is.
    The layers last until Sonic Visualiser is closed: save the session there to keep them.
    """
    from jondo._formats.content import is_transcription
    from jondo._formats.lyrics import lyrics_beside
    from jondo._formats.svl.writer import write_view
    from jondo._transcription import transcribe

    program = _find_program(program)
    warn_of_idle(options)
    # A file of notes may bring a person's own words.
    if not (options["lyrics"] or options["notes"] or is_transcription(file)):
        options["lyrics"] = lyrics_beside(file)
    result = transcribe(file, **options)
    with tempfile.TemporaryDirectory(prefix="jondo-", ignore_cleanup_errors=True) as scratch:
        files = [_sound(result, file, Path(scratch)), Path(scratch, "transcription.svl")]
        write_view(result, files[1], files[0])
        key = key_name(result.tonic, result.mode)
        say(f"{file}: {len(result.notes)} notes, {key}. Opening Sonic Visualiser.")
        try:
            run = subprocess.run([program, *files], capture_output=True)
        except OSError as error:
            raise JondoError(f"{program}: cannot be run: {cause_of(error)}") from error
    if run.returncode:
        raise JondoError(f"{program}: ended with status {run.returncode}{_cause(run.stderr)}")
