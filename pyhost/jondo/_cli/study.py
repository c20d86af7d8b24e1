"""jondo study"""

import os
from collections.abc import Callable
from fnmatch import fnmatchcase
from pathlib import Path

import click

from jondo._base.errors import OptionError
from jondo._cli.messages import say
from jondo._cli.paths import INPUT

metadata_option = click.option(
    "--metadata",
    type=INPUT,
    metavar="FILE",
    help="A CSV table with a column `name`, and any others such as style, singer and year.",
)
pattern_option = click.option(
    "--pattern",
    metavar="TEXT",
    help="Take columns from the files' names, as in 'solea-{style}-{singer}-{year}'.",
)


@click.command("study")
@click.argument("folder", type=INPUT)
@metadata_option
@pattern_option
@click.option("--by", metavar="COLUMN", help="Group the verses by this column.")
@click.option(
    "--where",
    multiple=True,
    metavar="COLUMN=VALUE",
    help="Keep only these verses. The value may hold * and ?. Give it again for more.",
)
@click.option("--title", metavar="TEXT", help="The page's title.  [default: the folder's name]")
@click.option(
    "--transpose",
    metavar="NOTE_OR_N",
    help="Write the scores on this tonic, such as E, or so many semitones higher.",
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    default="study",
    show_default=True,
    help="The folder for the page, the tables, the figures and the scores.",
)
def command(
    folder: Path,
    metadata: Path | None,
    pattern: str | None,
    by: str | None,
    where: tuple[str, ...],
    title: str | None,
    transpose: str | None,
    output: Path,
) -> None:
    """Study many recordings: typical melodies, intonation and recurring figures.

    FOLDER holds results (jondo transcribe -f json), note files or recordings. It writes one page,
    report.html, on which everything can be heard, with the tables as CSV and the figures as PDF.
    """
    from jondo._base.transposition import check_transpose
    from jondo._cli.progress import Clock, progress_bar
    from jondo._render.titles import check_title, one_line
    from jondo._study.corpus.corpus import Corpus
    from jondo._study.corpus.delivery import check_folder
    from jondo._study.corpus.metadata import check_sources, read_metadata
    from jondo._study.corpus.output import USUAL_FILES, write_study
    from jondo._study.corpus.study import study_of
    from jondo._study.corpus.verses import column_named

    heading = one_line(check_title(title) or Path(os.path.realpath(folder)).name)
    columns = read_metadata([], check_sources(metadata, pattern))
    tests = _tests(where, lambda asked: column_named(asked, columns))
    if by is not None:
        column_named(by, columns)
    key = check_transpose(transpose)
    check_folder(output, USUAL_FILES)
    with progress_bar(Clock()) as show:
        corpus = Corpus(folder, metadata, pattern=pattern, progress=lambda it: show(0.2 * it))
        study = study_of(corpus.where(**tests), by, lambda it: show(0.2 + 0.5 * it))
        page = write_study(study, output, heading, key, lambda it: show(0.7 + 0.3 * it))
    verses, groups = len(study.takes), len(study.groups)
    by_groups = f" in {groups} group{'s' * (groups != 1)}" * bool(study.by)
    say(f"Studied {verses} verse{'s' * (verses != 1)}{by_groups}. The page is {page}")


class _AnyOf(list[str]):
    """A test of a value against patterns, which names them in a message."""

    def __call__(self, value: object) -> bool:
        return any(fnmatchcase(str(value), it.replace("[", "[[]")) for it in self)


def _tests(conditions: tuple[str, ...], named: Callable[[str], str]) -> dict[str, _AnyOf]:
    from jondo._formats.spreadsheet import tidy

    tests: dict[str, _AnyOf] = {}
    for condition in conditions:
        column, is_split, value = condition.partition("=")
        if not is_split:
            raise OptionError(f"--where must be COLUMN=VALUE, not {condition!r:.60}")
        tests.setdefault(named(column), _AnyOf()).append(tidy(value))
    return tests
