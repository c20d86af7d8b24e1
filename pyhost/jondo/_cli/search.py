"""jondo search"""

import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from jondo._cli.messages import say
from jondo._cli.paths import INPUT
from jondo._cli.tables import plain, table

if TYPE_CHECKING:
    from jondo._study.searching import Hit

HEADER = ("name", "start", "end", "distance", "semitones", "pace", "verse", "line")
_NO_HITS = "No singing in that folder fits even half of the query."


def _row(hit: "Hit") -> list[str]:
    from jondo._formats.common import clock
    from jondo._study.differences import rounded

    semitones = rounded(hit.transposition, 1)
    measures = f"{hit.distance:.2f}", f"{semitones:+.1f}", f"x{hit.pace:.2f}"
    lines = hit.line if hit.line == hit.last_line else f"{hit.line}-{hit.last_line}"
    place = str(hit.verse or "-"), str(lines or "-")
    return [hit.name, clock(hit.start), clock(hit.end), *measures, *place]


def _report(hits: list["Hit"]) -> str:
    """The words come last, where they may be as long as they are."""
    rows = table(HEADER, map(_row, hits)).splitlines()
    words = ["words" * any(hit.words for hit in hits), *(plain(hit.words) for hit in hits)]
    return "\n".join(f"{row}  {text}".rstrip() for row, text in zip(rows, words, strict=True))


@click.command("search")
@click.argument("query", type=INPUT)
@click.argument("folder", type=INPUT)
@click.option("--start", metavar="TIME", help="Take the query from here, in seconds or as m:ss.")
@click.option("--end", metavar="TIME", help="Take the query up to here.")
@click.option("--verse", type=int, metavar="N", help="Take this verse as the query, from 1.")
@click.option("-n", "--top", type=int, default=10, show_default=True, help="How many hits.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    help="Write a page on which to hear the hits: NAME.html, or a folder for it.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the hits as JSON, not as a table.")
def command(
    query: Path,
    folder: Path,
    start: str | None,
    end: str | None,
    verse: int | None,
    top: int,
    output: Path | None,
    as_json: bool,
) -> None:
    """Find a phrase in a folder, in any key and at another pace.

    QUERY is a recording, a result or a note file. FOLDER holds results (jondo transcribe -f json),
    note files or recordings. The first search indexes it, and later ones read only what changed.
    """
    from jondo._cli.progress import indexing
    from jondo._study.page_names import page_path, record_inputs
    from jondo._study.searching import search

    page = output and page_path(output, "{}-hits", query, folder)
    with indexing(folder) as progress:
        hits = search(query, folder, start=start, end=end, verse=verse, top=top, progress=progress)
    if as_json:
        click.echo(json.dumps([asdict(hit) for hit in hits], indent=2, default=str))
    else:
        click.echo(_report(hits) if hits else _NO_HITS)
    if page:
        record_inputs(hits.save(page), query, folder)
        say(f"The page is {page}")
