"""`jondo transcribe`."""

import sys
from contextlib import closing
from pathlib import Path

import click

from jondo._cli import FAILED
from jondo._cli.options import analysis_options
from jondo._errors import AudioError, OptionError
from jondo._formats import FORMATS, check_available

# A file that is missing or locked is that file's failure, not a wrong call.
_PATH = click.Path(path_type=Path, readable=False)


def _formats(lists: tuple[str, ...]) -> list[str]:
    names = [name.strip().lower() for names in lists for name in names.split(",")]
    for name in names:
        check_available(name)
    return list(dict.fromkeys(names))


@click.command(short_help="Transcribe recordings, or folders of them.")
@click.argument("inputs", metavar="AUDIO_OR_FOLDER...", nargs=-1, required=True, type=_PATH)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, file_okay=False),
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
@click.option("--f0", type=_PATH, metavar="FILE", help="Use this pitch curve in place of ours.")
@click.option(
    "--melody",
    type=click.Choice(["essentia"]),
    help="Take the predominant melody from Essentia, as the paper did.",
)
@click.option(
    "-j", "--jobs", type=click.IntRange(min=1), metavar="N", help="Cores to use.  [default: all]"
)
@click.option("--force", is_flag=True, help="Do it all again, and replace files edited by hand.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
@analysis_options
def command(
    inputs: tuple[Path, ...],
    output: Path,
    formats: tuple[str, ...],
    bends: bool,
    stages: bool,
    f0: Path | None,
    melody: str | None,
    jobs: int | None,
    force: bool,
    scheduler: str | None,
    **options: object,
) -> None:
    """Transcribe the singing in recordings, or in folders of them.

    Subfolders are mirrored in the output folder. What is already done is skipped, and a file that
    you have edited is kept. A result saved with --format json can stand in for its recording, to
    make other formats with no new analysis.
    """
    from jondo._archive.folder import Request
    from jondo._archive.record import Record
    from jondo._archive.run import Run
    from jondo._archive.walk import find_inputs
    from jondo._arguments import check_analysis, cores
    from jondo._cli.report import carry_out

    names = _formats(formats)
    found = find_inputs(inputs)
    if f0 and len(found.inputs) > 1:
        raise OptionError(f"--f0 is the pitch of one recording, not of {len(found.inputs)}")
    if any(value is not None for value in (f0, melody, *options.values())):
        for saved in (it for it in found.inputs if it.is_result):
            raise OptionError(f"{saved.given}: is a result: options of analysis need the recording")
    switches = {"bends": bends, "stages": stages}
    request = Request(names, switches, check_analysis(f0, melody, options), f0, force)
    if not found.inputs:
        raise AudioError(f"{', '.join(map(str, inputs))}: holds no recordings")
    with closing(Record(output)) as record:
        run = Run(found, record, request, one_root=len(inputs) == 1)
        if not carry_out(run, output, jobs or cores(), scheduler, found.passed_over):
            sys.exit(FAILED)
