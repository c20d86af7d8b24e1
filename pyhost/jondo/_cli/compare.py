"""jondo compare"""

import json
from pathlib import Path
from typing import Any

import click

from jondo._base.errors import OptionError
from jondo._cli.messages import say
from jondo._cli.paths import INPUT


@click.command("compare")
@click.argument("a", type=INPUT)
@click.argument("b", type=INPUT)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    help="The page, NAME.html, or a folder for it; or a score, NAME.musicxml.  "
    "[default: A-vs-B.html, but none with --json or --csv]",
)
@click.option("--no-page", is_flag=True, help="Write no page.")
@click.option("--json", "as_json", is_flag=True, help="Print everything as JSON, not as a table.")
@click.option("--csv", "as_csv", is_flag=True, help="Print a row for each line, as CSV.")
@click.option("--phrases", is_flag=True, help="Print a row for each breath, not each line.")
@click.option("--verse", type=int, metavar="N", help="Take this verse of both, counted from 1.")
@click.option("--a-verse", type=int, metavar="N", help="Take this verse of A.")
@click.option("--b-verse", type=int, metavar="N", help="Take this verse of B.")
@click.option("--a-start", metavar="TIME", help="Take A from here, in seconds or as m:ss.")
@click.option("--a-end", metavar="TIME", help="Take A up to here.")
@click.option("--b-start", metavar="TIME", help="Take B from here.")
@click.option("--b-end", metavar="TIME", help="Take B up to here.")
def command(
    a: Path,
    b: Path,
    output: Path | None,
    no_page: bool,
    as_json: bool,
    as_csv: bool,
    phrases: bool,
    **parts: Any,
) -> None:
    """Lay two takes of a melody over each other.

    A is the model and B the other: recordings, results or note files, in any key and at any pace.
    It says line by line where B differs in notes, intonation and timing, and writes a page on which
    either can be heard at the same place. A recording has the words of NAME.lyrics.txt beside it.
    """
    from jondo._cli import comparison_report as report
    from jondo._study.compared_score import check_score, is_score
    from jondo._study.comparing import compare
    from jondo._study.page_names import page_path, record_inputs

    if as_csv and (as_json or phrases):
        raise OptionError("--csv goes with neither --json nor --phrases: give one of them")
    score = check_score(output, a, b) if output and is_score(output) else None
    wanted = not (no_page or score) and (output or not (as_json or as_csv))
    page = page_path(output or Path(), "{}-vs-{}", a, b) if wanted else None
    comparison = compare(a, b, **parts)
    if as_json:
        click.echo(json.dumps(comparison.to_dict(), indent=2))
    elif as_csv:
        click.echo(report.as_csv(comparison).encode())  # UTF-8, whatever the terminal's encoding
    else:
        click.echo((report.by_phrases if phrases else report.by_lines)(comparison))
    if page:
        record_inputs(comparison.save(page), a, b)
        say(f"The page is {page}")
    if score:
        say(f"The score is {comparison.save(score)}")
