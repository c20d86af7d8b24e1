"""`jondo demo`."""

from pathlib import Path

import click

from jondo._cli.messages import say
from jondo._cli.paths import FOLDER
from jondo._cli.transcribe import command as transcribe


@click.command(short_help="Transcribe a synthetic cante: no recording needed.")
@click.option(
    "-o",
    "--output",
    type=FOLDER,
    default="jondo-demo",
    show_default=True,
    metavar="DIR",
    help="The folder for the recording and the results.",
)
@click.pass_context
def command(context: click.Context, output: Path) -> None:
    """Synthesise a short cante with guitar, transcribe it, and say where the files are."""
    import soundfile

    from jondo._base.atomic import replacing
    from jondo._synth import demo

    recording = output / "synthetic-cante.wav"
    if not recording.exists():
        song = demo()
        with replacing(recording) as temporary, temporary.open("wb") as file:
            soundfile.write(file, song.samples, song.sample_rate, "PCM_16", format="WAV")
    formats = ("csv", "f0", "midi", "svl", "html")
    context.invoke(transcribe, inputs=(recording,), output=output, formats=formats)
    say(f"The synthetic recording and its notes are in {output.absolute()}")
    say(f"The page is {recording.with_suffix('.html').absolute()}")
