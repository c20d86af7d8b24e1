"""`jondo transcribe`."""

import sys
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from jondo._base.errors import AudioError, OptionError
from jondo._cli.help import GroupedCommand
from jondo._cli.messages import FAILED, say
from jondo._cli.options import analysis_options, warn_of_idle
from jondo._cli.paths import FOLDER, INPUT
from jondo._render import AXES, FORMATS, check_available, check_switches

if TYPE_CHECKING:
    from jondo._library.walk import Input


def _formats(lists: tuple[str, ...]) -> list[str]:
    names = [name.strip().lower() for names in lists for name in names.split(",")]
    for name in names:
        check_available(name)
    return list(dict.fromkeys(names))


def _warn_of_idle_switches(switches: dict[str, Any], formats: list[str]) -> None:
    for switch, value in switches.items():
        users = [name for name, it in FORMATS.items() if switch in it.switches]
        if value and not set(users) & set(formats):
            listed = " or ".join(filter(None, [", ".join(users[:-1]), users[-1]]))
            say(f"Warning: --{switch} does nothing without the format {listed}")


def _check_inputs(inputs: "list[Input]", options: dict[str, Any]) -> None:
    from jondo._audio.lesson_archive import is_lesson
    from jondo._transcription import WITHOUT_SOUND

    of_one = {"f0": "is the pitch", "notes": "are the notes", "lyrics": "are the words"}
    for keyword, what in of_one.items():
        if keyword in options and len(inputs) > 1:
            advice = ": put NAME.lyrics.txt beside each" * (keyword == "lyrics")
            raise OptionError(f"--{keyword} {what} of one recording, not of {len(inputs)}{advice}")
    if "track" in options and "notes" not in options and not any(it.is_result for it in inputs):
        raise OptionError("--track picks the melody of a note file: give one to --notes")
    allowed = (*WITHOUT_SOUND, "lyrics")
    flags = [f"--{name.replace('_', '-')}" for name in options if name not in allowed]
    for saved in (it for it in inputs if flags and it.is_result):
        what = "is a lesson" if is_lesson(saved.path) else "holds notes, not sound"
        raise OptionError(
            f"{saved.given}: {what}: options of analysis, such as {flags[0]}, need the recording"
        )


@click.command(cls=GroupedCommand, short_help="Transcribe recordings, or folders of them.")
@click.argument("inputs", metavar="FILE_OR_FOLDER...", nargs=-1, required=True, type=INPUT)
@click.option(
    "-o",
    "--output",
    type=FOLDER,
    default=".",
    metavar="DIR",
    help="The folder for the results.  [default: the current one]",
)
@click.option(
    "-f",
    "--format",
    "formats",
    multiple=True,
    default=["csv,midi"],
    metavar="LIST",
    help=f"Any of {', '.join(FORMATS)}, joined by commas.  [default: csv,midi]",
)
@click.option("--bends", is_flag=True, help="In MIDI, add the sung curve as pitch bend.")
@click.option("--stages", is_flag=True, help="In a figure, show the stages of the analysis too.")
@click.option(
    "--transpose",
    metavar="NOTE_OR_N",
    help="In a score or a figure, put the tonic on this note, such as E, or move by N semitones.",
)
@click.option(
    "--title",
    metavar="TEXT",
    help="The title of a score, a figure or a page. {name} stands for the recording's name.  "
    "[default: {name}]",
)
@click.option(
    "--axis",
    type=click.Choice(AXES),
    help="In a figure, name the pitches as notes, or as degrees from the tonic.  [default: notes]",
)
@click.option(
    "-j", "--jobs", type=click.IntRange(min=1), metavar="N", help="Cores to use.  [default: all]"
)
@click.option("--force", is_flag=True, help="Do it all again. Corrections go to the history.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
@analysis_options
def command(
    inputs: tuple[Path, ...],
    output: Path,
    formats: tuple[str, ...],
    bends: bool,
    stages: bool,
    transpose: str | None,
    title: str | None,
    axis: str | None,
    jobs: int | None,
    force: bool,
    scheduler: str | None,
    **options: object,
) -> None:
    """Transcribe the singing in recordings, or in folders of them.

    What is already done is skipped. Edit any of the files, and the other formats follow. A
    note file or a saved result can stand in for its recording. The words of NAME.lyrics.txt
    beside a recording are put under its notes.

    \b
    Examples:
      jondo transcribe solea.flac -f html          a page to hear and correct
      jondo transcribe solea.flac --start 1:10 --end 1:40 -f table
      jondo transcribe solea.flac --lyrics all.txt --verse 2 -f musicxml
      jondo transcribe solea.flac -f musicxml --transpose E
      jondo transcribe solea.flac -f pdf --axis degrees --title "Soleá"
      jondo transcribe solea.flac --notes mine.csv -f midi,html
      jondo transcribe mine.csv -f musicxml        notes alone, to a score
      jondo transcribe archive -o notes            a folder, with an index
    """
    from jondo._batch.request import Request
    from jondo._batch.run import Run
    from jondo._cli.report import carry_out
    from jondo._formats.lyrics import NOT_AN_INPUT
    from jondo._library.record import Record
    from jondo._library.walk import find_inputs
    from jondo._render.titles import NAME
    from jondo._transcription.arguments import cores

    names, found = _formats(formats), find_inputs(inputs)
    options = {keyword: value for keyword, value in options.items() if value is not None}
    _check_inputs(found.inputs, options)
    switches = {"bends": bends, "stages": stages} | check_switches(
        title, transpose, axis or "notes"
    )
    request = Request.of(names, switches, options, force)
    if found.unused_lyrics and not (found.inputs or found.has_folder):
        raise AudioError(f"{found.unused_lyrics[0]}: {NOT_AN_INPUT}")
    if not found.inputs:
        raise AudioError(f"{', '.join(map(str, inputs))}: holds no recordings")
    for path in found.unused_lyrics if "lyrics" not in options else ():
        say(f"Warning: {path}: is not used: no recording of that name lies beside it")
    _warn_of_idle_switches(switches | {"axis": axis}, names)
    if title and NAME not in title and len(found.inputs) > 1:
        say(f"Warning: all {len(found.inputs)} get the same title: put {NAME} in it for each one's")
    warn_of_idle(options)
    if jobs and scheduler:
        say("Warning: --jobs does nothing with --scheduler: the cluster's size decides")
    with closing(Record(output)) as record:
        run = Run(found, record, request, one_root=len(inputs) == 1)
        if not carry_out(run, output, jobs or cores(), scheduler, found.passed_over):
            sys.exit(FAILED)
