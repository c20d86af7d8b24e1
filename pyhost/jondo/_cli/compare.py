"""jondo compare"""

import json
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

import click

from jondo._cli.messages import say
from jondo._cli.paths import INPUT
from jondo._cli.tables import table

if TYPE_CHECKING:
    from jondo._study.comparing import Comparison
    from jondo._study.differences import PhraseComparison

UNLIKE = 0.5  # a smaller share of the notes matches by chance, in melodies of one mode
HEADER = "phrase of A|in B|notes|same|changed|missing|added|intonation|pace|timing"


def _row(phrase: "PhraseComparison") -> list[str]:
    from jondo._formats.common import clock

    own = f"{clock(phrase.start)}-{clock(phrase.end)}"
    if phrase.b_start is None or phrase.b_end is None or phrase.timing is None:
        return [own, "not sung", str(phrase.notes)]
    counts = (phrase.count("changed"), phrase.count("missing"), phrase.count("added"))
    return [
        own,
        f"{clock(phrase.b_start)}-{clock(phrase.b_end)}",
        str(phrase.notes),
        f"{phrase.matched:.0%}",
        *(str(count or "-") for count in counts),
        f"{phrase.cents:+.0f} cents",
        f"x{phrase.pace:.2f}",
        f"{1000 * phrase.timing:.0f} ms",
    ]


def _joined(phrases: list["PhraseComparison"]) -> Iterator["PhraseComparison"]:
    """A run of phrases that B does not sing takes one row."""
    for is_sung, group in groupby(phrases, lambda phrase: phrase.b_start is not None):
        run = list(group)
        if is_sung:
            yield from run
        else:
            yield replace(run[0], end=run[-1].end, notes=sum(phrase.notes for phrase in run))


def _report(comparison: "Comparison") -> str:
    from jondo._formats.common import clock

    shift, longer = comparison.transposition, comparison.pace - 1
    key = f"{abs(shift):.2f} semitones {'higher' if shift > 0 else 'lower'}"
    pace = f"takes {abs(longer):.0%} {'longer' if longer > 0 else 'less time'}"
    lines = [
        f"B is {key if shift else 'in the same key'}, "
        f"and {pace if longer else 'at the same pace'}.",
        f"{comparison.matched:.0%} of A's notes have a partner in B, "
        f"and {comparison.b_matched:.0%} of B's in A.",
    ]
    if max(comparison.matched, comparison.b_matched) < UNLIKE:
        lines.append("That is few: these may be different melodies.")
    lines += ["", table(HEADER.split("|"), map(_row, _joined(comparison.phrases)), words=2)]
    if comparison.only_in_b:
        spans = (f"{clock(start)}-{clock(end)}" for start, end in comparison.only_in_b)
        lines += ["", f"Only in B: {', '.join(spans)}"]
    return "\n".join(lines)


@click.command("compare")
@click.argument("a", type=INPUT)
@click.argument("b", type=INPUT)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    help="The page, NAME.html, or a folder for it.  [default: A-vs-B.html, but none with --json]",
)
@click.option("--no-page", is_flag=True, help="Write no page.")
@click.option("--json", "as_json", is_flag=True, help="Print everything as JSON, not as a table.")
@click.option("--a-start", metavar="TIME", help="Take A from here, in seconds or as m:ss.")
@click.option("--a-end", metavar="TIME", help="Take A up to here.")
@click.option("--b-start", metavar="TIME", help="Take B from here.")
@click.option("--b-end", metavar="TIME", help="Take B up to here.")
def command(
    a: Path, b: Path, output: Path | None, no_page: bool, as_json: bool, **times: str | None
) -> None:
    """Lay two takes of a melody over each other.

    A is the model and B the other: recordings, results or note files, in any key and at any pace.
    It says phrase by phrase where B differs in notes, intonation and timing, and writes a page on
    which either can be heard at the same place.
    """
    from jondo._study.comparing import compare
    from jondo._study.inputs import result_of
    from jondo._study.page_names import page_path, record_inputs

    wanted = not no_page and (output or not as_json)
    page = page_path(output or Path(), "{}-vs-{}", a, b) if wanted else None
    comparison = compare(
        result_of(a, times["a_start"], times["a_end"]),
        result_of(b, times["b_start"], times["b_end"]),
    )
    click.echo(json.dumps(comparison.to_dict(), indent=2) if as_json else _report(comparison))
    if page:
        record_inputs(replace(comparison, _files=(a, b)).save(page), a, b)
        say(f"The page is {page}")
