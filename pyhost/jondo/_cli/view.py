"""jondo view: a recording and its transcription in Sonic Visualiser."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import click

from jondo._atomic import replacing
from jondo._cli.messages import say
from jondo._cli.options import analysis_options
from jondo._errors import JondoError, MissingExtraError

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


def _playable(audio: Path, scratch: Path) -> Path:
    """The recording itself, or a decoded copy where Sonic Visualiser may not open it."""
    import soundfile

    from jondo._audio import open_audio

    with open_audio(audio) as stream:
        if audio.suffix.lower() in _OPENED.get(_format_of(audio), ()):
            return audio.absolute()  # so that no name is taken for an option
        copy = scratch / f"{audio.stem}.w64"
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


@click.command("view")
@click.argument("audio", type=click.Path(path_type=Path, readable=False))
@click.option(
    "--f0", metavar="FILE", help="Take the pitch from this curve, such as a corrected one."
)
@click.option(
    "--program",
    metavar="FILE",
    envvar="JONDO_SONIC_VISUALISER",
    show_envvar=True,
    help="Sonic Visualiser, where it is not in its usual place.",
)
@analysis_options
def command(audio: Path, program: str | None, **options: Any) -> None:
    """Transcribe AUDIO and open it in Sonic Visualiser.

    The layers last until Sonic Visualiser is closed: save the session there to keep them.
    """
    from jondo import transcribe

    program = _find_program(program)
    result = transcribe(audio, **options)
    with tempfile.TemporaryDirectory(prefix="jondo-", ignore_cleanup_errors=True) as scratch:
        layers = result.save(Path(scratch, "transcription.svl"))
        files = [_playable(audio, Path(scratch)), layers]
        say(f"{audio}: {len(result.notes)} notes. Opening Sonic Visualiser.")
        try:
            run = subprocess.run([program, *files], capture_output=True)
        except OSError as error:
            raise JondoError(f"{program}: cannot be run: {error.strerror}") from error
    if run.returncode:
        raise JondoError(f"{program}: ended with status {run.returncode}{_cause(run.stderr)}")
