"""The flags that the timed benchmarks share."""

from pathlib import Path

import click

from benchmarks import DATA

track = click.option(
    "--track",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    default=DATA / "flamenco" / "track.mp3",
    help="A stereo recording. [../shared/data/flamenco/track.mp3]",
)
scale = click.option(
    "--scale", type=click.FloatRange(0.001, 1), default=1.0, help="Shorten all audio, for a trial."
)
