"""Fetches the public recordings, and lays them out in FOLDER for training and the benchmarks.

A run that is stopped, or fails for one set, goes on where it was. See docs/training.md.
"""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import click
import soundfile

from jondo._base.errors import JondoError
from training.prepare.fetch import FetchError, fetch
from training.prepare.sets import SETS, Set

# Debian's packages, and a file or folder of each. Training reads them where Debian puts them.
PACKAGES = {
    "fluidsynth": "/usr/bin/fluidsynth",
    "fluid-soundfont-gm": "/usr/share/sounds/sf2/FluidR3_GM.sf2",
    "musescore-general-soundfont-small": "/usr/share/sounds/sf3/MuseScore_General_Lite.sf3",
    "timgm6mb-soundfont": "/usr/share/sounds/sf2/TimGM6mb.sf2",
    "pocketsphinx-testdata": "/usr/share/pocketsphinx/test/data",
    "asterisk-core-sounds-es": "/usr/share/doc/asterisk-core-sounds-es/core-sounds-es.txt.gz",
    "asterisk-core-sounds-it": "/usr/share/doc/asterisk-core-sounds-it/core-sounds-it.txt.gz",
    "fillets-ng-data": "/usr/share/games/fillets-ng/script/*/dialogs_cs.lua",
    "fillets-ng-data-cs": "/usr/share/games/fillets-ng/sound/*/cs/*.ogg",
    "fillets-ng-data-nl": "/usr/share/games/fillets-ng/sound/*/nl/*.ogg",
} | {
    f"asterisk-core-sounds-{language}-g722": f"/usr/share/asterisk/sounds/{language}_*/*.g722"
    for language in ("en", "es", "ru", "fr", "it")
}


def _prepare(name: str, public: Set, data: Path, host: str) -> None:
    work = data / ".prepare"
    done, fetched, arriving = (work / f"{name}.{state}" for state in ("done", "whole", "part"))
    if done.exists() and all(any(data.glob(pattern)) for pattern in public.made):
        return
    if not fetched.exists():
        click.echo(f"{name}: fetching {public.repository}", err=True)
        shutil.rmtree(arriving, ignore_errors=True)
        fetch(f"{host}/{public.repository}", public.revision, public.patterns, arriving)
        arriving.rename(fetched)
    click.echo(f"{name}: converting", err=True)
    public.convert(fetched, data)
    done.touch()
    shutil.rmtree(fetched.rename(arriving))


def _differences(public: Set, data: Path) -> Iterator[str]:
    for pattern, expected in public.made.items():
        if not (count := len(list(data.glob(pattern)))):
            raise FetchError(f"{public.repository} gave no {pattern}: has its layout changed?")
        if count != expected:
            yield f"{count} of {pattern}, where the shipped weights and figures had {expected}"


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--only", multiple=True, type=click.Choice(list(SETS)), help="One set; repeatable.")
@click.option("--host", default="https://github.com", show_default=True, help="Or a mirror of it.")
def main(folder: Path, only: tuple[str, ...], host: str) -> None:
    failed = False
    for name in only or SETS:
        try:
            _prepare(name, SETS[name], folder, host.rstrip("/"))
            click.echo(f"{name}: {'; '.join(_differences(SETS[name], folder)) or 'ready'}")
        except (FetchError, JondoError, OSError, ValueError, soundfile.SoundFileError) as error:
            click.echo(f"{name}: failed: {error}")
            failed = True
    missing = [name for name, path in PACKAGES.items() if not any(Path("/").glob(path[1:]))]
    if missing and not only:
        click.echo(f"Training also needs: sudo apt-get install {' '.join(missing)}")
    sys.exit(failed)


if __name__ == "__main__":
    main()
