"""The folder that `jondo study` writes: its page, tables, figures and scores."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import partial
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING

from jondo._audio import warn_caller
from jondo._base.errors import MissingExtraError
from jondo._base.extras import require
from jondo._formats.spreadsheet import write_sheet
from jondo._study.corpus.aligned import AlignedTakes
from jondo._study.corpus.columns import Table, as_columns, described, heading
from jondo._study.corpus.delivery import Writers, deliver
from jondo._study.corpus.metadata import Value, listed
from jondo._study.corpus.report import write_report
from jondo._study.corpus.score import save_score
from jondo._study.corpus.study import Study
from jondo._transcription.arguments import Progress

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PAGE = "report.html"
_MOST_DRAWN = 40  # groups that get a figure and a score: the largest
_MOST_LEAVES = 300  # in the figure of a tree
# Those that any study may write.
USUAL_FILES = (
    *(PAGE, "notes.csv", "verses.csv", "distances.csv", "intonation.csv", "peaks.csv"),
    *("typical.csv", "aligned.csv", "departures.csv", "patterns.csv", "occurrences.csv"),
    *("intonation.pdf", "patterns.pdf", "tree.pdf", "groups.pdf"),
)


def _grouped_rows(study: Study, rows_of: Callable[[AlignedTakes], Table]) -> Table:
    """The tables of all groups as one, which says each row's group."""
    joined: Table = {}
    for value, group in study.aligned.items():
        table = rows_of(group)
        if study.by and table and "recording" not in table:
            table = {heading(study.by, table): [value] * len(table["line"])} | table
        for key, column in table.items():
            joined.setdefault(key, []).extend(column)
    return joined


def _departures(group: AlignedTakes) -> Table:
    return as_columns(
        described(it._take, asdict(each)) for it in group.takes for each in it.departures
    )


def _tables(study: Study) -> Iterator[tuple[str, Callable[[], Table]]]:
    yield "notes.csv", study.corpus.table
    yield "verses.csv", study.corpus.verses
    titles, distances = [it.title for it in study.kinship.takes], study.kinship.distances.round(3)
    yield "distances.csv", lambda: {"": titles} | dict(zip(titles, distances.tolist(), strict=True))
    if found := study.intonation_by_group:
        yield "intonation.csv", found.table
        yield "peaks.csv", lambda: as_columns(map(asdict, found.peaks))
    if study.aligned:
        yield "typical.csv", partial(_grouped_rows, study, AlignedTakes.spread)
        yield "aligned.csv", partial(_grouped_rows, study, AlignedTakes.table)
    if any(it.departures for group in study.aligned.values() for it in group.takes):
        yield "departures.csv", partial(_grouped_rows, study, _departures)
    if study.patterns:
        yield "patterns.csv", partial(_patterns, study)
        yield "occurrences.csv", partial(_occurrences, study)


def _patterns(study: Study) -> Table:
    return as_columns(
        {
            "pattern": number,
            "kind": it.kind,
            "degrees": " ".join(it.degrees),
            # In brackets, or a spreadsheet would take it for a sum.
            "intervals": f"({' '.join(f'{step:+d}' for step in it.intervals)})",
            "score": it.score,
            "verses": it.verses,
            "expected": it.expected,
        }
        | {f"{study.by}: {'' if value is None else value}": n for value, n in it.counts.items()}
        for number, it in enumerate(study.patterns, 1)
    )


def _occurrences(study: Study) -> Table:
    keys = ("start", "end", "line", "cents_from_tonic", "exact")
    return as_columns(
        described(place._take, {"pattern": number} | {key: getattr(place, key) for key in keys})
        for number, it in enumerate(study.patterns, 1)
        for place in it.occurrences
    )


def _drawn_groups(study: Study) -> dict[str, Value]:
    """By the stem of their files, which is plain on any file system."""
    several = [value for value, it in study.aligned.items() if len(it.takes) > 1]
    stems: dict[str, Value] = {}
    for value in sorted(several, key=lambda it: -len(study.groups[it]))[:_MOST_DRAWN]:
        words = re.findall(
            r"\w+", unicodedata.normalize("NFC", "" if value is None else str(value))
        )
        stem = "-".join(["typical", *words]).lower()[:50]
        numbered = chain([stem], (f"{stem}-{number}" for number in count(2)))
        stems[next(it for it in numbered if it not in stems)] = value
    return stems


def _title(study: Study, value: Value) -> str:
    return "Typical melody" if value is None else f"{study.by}: {value}"


def drawings_of(study: Study) -> dict[str, Callable[[], "Figure"]]:
    """By the stem of their files. It needs matplotlib."""
    from matplotlib.figure import Figure

    from jondo._study.corpus import figures

    kinship, drawings = study.kinship, dict[str, Callable[[], Figure]]()
    if study.intonation_by_group:
        drawings["intonation"] = partial(figures.intonation, Figure, study.intonation_by_group)
    if study.patterns:
        drawings["patterns"] = partial(figures.patterns, Figure, study.patterns)
    if 1 < len(kinship.takes) <= _MOST_LEAVES:
        values = [it.values[study.by] if study.by else None for it in kinship.takes]
        names = [
            it.title if value is None or str(value) in it.title else f"{value}: {it.title}"
            for it, value in zip(kinship.takes, values, strict=True)
        ]
        drawings["tree"] = partial(figures.tree, Figure, kinship.of_verses, names, values)
    if 1 < len(kinship.groups) <= _MOST_LEAVES:
        drawings["groups"] = partial(
            figures.tree, Figure, kinship.of_groups, kinship.groups, kinship.groups
        )
    for stem, value in _drawn_groups(study).items():
        drawings[stem] = partial(
            figures.aligned, Figure, study.aligned[value], _title(study, value)
        )

    return drawings


def _figures(study: Study) -> Writers:
    try:
        require("matplotlib", "matplotlib", "drawing the figures as PDF")
    except MissingExtraError as error:
        warn_caller(f"{error}; the page has them all the same")
        return {}
    from jondo._render.figure import save_pdf

    drawings = drawings_of(study).items()
    return {f"{stem}.pdf": partial(save_pdf, draw, title=stem) for stem, draw in drawings}


def write_study(
    study: Study, folder: Path, title: str, transpose: str | int | None, progress: Progress
) -> Path:
    """Gives the page. `transpose` is for the scores."""

    def table(make: Callable[[], Table], path: Path) -> None:
        write_sheet(path, make())

    def page(path: Path) -> None:
        if problems := write_report(study, path, title, [it for it in writers if it != PAGE]):
            warn_caller(f"the page plays notes in place of some recordings: {listed(problems)}")

    writers: Writers = {name: partial(table, make) for name, make in _tables(study)}
    writers |= _figures(study)
    for stem, value in _drawn_groups(study).items():
        writers[f"{stem}.musicxml"] = partial(
            save_score, study.aligned[value], title=_title(study, value), transpose=transpose
        )
    writers[PAGE] = page
    deliver(folder, writers, progress)
    return folder / PAGE
