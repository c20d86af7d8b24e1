"""Draws the figures of docs/corpus.md: python -m scripts.study_pictures FOLDER

FOLDER holds the JSON results of recordings named solea-STYLE-SINGER-YEAR.
"""

from pathlib import Path

import click

import jondo
from jondo._study.corpus.output import drawings_of
from jondo._study.corpus.study import study_of

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
SHOWN = ("tree", "typical-la_serneta_3", "intonation", "patterns")


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path, exists=True, file_okay=False))
def main(folder: Path) -> None:
    corpus = jondo.Corpus(folder, pattern="solea-{style}-{singer}-{year}")
    serneta = corpus.where(style=lambda style: style.startswith("la_serneta_"))
    drawings = drawings_of(study_of(serneta, "style", lambda _: None))
    for stem in SHOWN:
        drawings[stem]().savefig(IMAGES / f"serneta-{stem.partition('-')[0]}.png", dpi=120)


if __name__ == "__main__":
    main()
