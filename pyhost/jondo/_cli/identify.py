"""jondo identify"""

import json
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from jondo._cli.paths import INPUT
from jondo._cli.study import metadata_option, pattern_option
from jondo._cli.tables import plain, table

if TYPE_CHECKING:
    from jondo._study.identifying import Identification

_GUESSES = 3
_SURE = 0.8


def _verdict(found: "Identification") -> str:
    if not found.guesses:
        return "has no notes"
    best = found.guesses[0]
    if found.like_none:
        return "like none of them"
    if best.probability >= _SURE:
        return best.label
    doubt = "probably none of them, or else" if found.unknown > 0.5 else "perhaps"
    return f"unsure; {doubt} {best.label}"


def _report(found: "Identification", by: str) -> Iterator[str]:
    from jondo._formats.common import clock

    yield plain(f"Verse {found.verse}, {clock(found.start)}-{clock(found.end)}: {_verdict(found)}")
    if not found.guesses:
        return
    guesses = [(it.label, it.probability) for it in found.guesses[:_GUESSES]]
    chances = [(label, f"{it:.2f}") for label, it in (*guesses, ("(none of them)", found.unknown))]
    nearest = [
        (it.name, it.label, str(it.verse), clock(it.start), f"{it.distance:.2f}")
        for it in found.nearest
    ]
    for text in (
        table((plain(by), "probability"), chances),
        table(("nearest", plain(by), "verse", "start", "distance"), nearest, words=2),
    ):
        yield from ("", *(f"  {line}" for line in text.splitlines()))


@click.command("identify")
@click.argument("query", type=INPUT)
@click.argument("folder", type=INPUT)
@metadata_option
@pattern_option
@click.option(
    "--by", default="style", show_default=True, metavar="COLUMN", help="The column of the names."
)
@click.option("--json", "as_json", is_flag=True, help="Print everything as JSON, not as tables.")
def command(
    query: Path, folder: Path, metadata: Path | None, pattern: str | None, by: str, as_json: bool
) -> None:
    """Name each verse of a recording, from a labelled folder.

    QUERY is a recording, a result or a note file. FOLDER is read as by `jondo search`, and shares
    its index. Each verse gets a probability for each name, and for being like none of them.
    """
    from jondo._cli.progress import indexing
    from jondo._study.corpus.metadata import check_sources
    from jondo._study.corpus.naming import named_in_folder

    with indexing(folder) as progress:
        verses = named_in_folder(query, folder, check_sources(metadata, pattern), by, progress)
    if as_json:
        click.echo(json.dumps([asdict(it) for it in verses], indent=2))
    else:
        click.echo("\n\n".join("\n".join(_report(it, by)) for it in verses))
