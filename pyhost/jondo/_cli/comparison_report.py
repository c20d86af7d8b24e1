"""What `jondo compare` prints."""

import csv
import io
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from jondo._cli.tables import plain, table
from jondo._formats.common import as_cell, clock, printable
from jondo._study.comparing import Comparison
from jondo._study.differences import Kind, PhraseComparison
from jondo._study.lines import LineComparison, LineOfB, VerseComparison

UNLIKE = 0.5  # a smaller share of the notes matches by chance, in melodies of one mode
MEASURES = ("in B", "notes", "same", "changed", "missing", "added", "intonation", "pace", "timing")
_COUNTED: tuple[Kind, ...] = ("changed", "missing", "added")
_WIDTH = 100
_INDENT = " " * 6  # past the line's number

Row = TypeVar("Row", bound=PhraseComparison)


def _times(start: float, end: float) -> str:
    return f"{clock(start)}-{clock(end)}"


def _cells(row: PhraseComparison) -> list[str]:
    own = _times(row.start, row.end)
    if row.b_start is None or row.b_end is None or row.timing is None:
        return [own, "not sung", str(row.notes)] if row.notes else [own, "no notes"]
    return [
        own,
        _times(row.b_start, row.b_end),
        str(row.notes),
        f"{row.matched:.0%}",
        *(str(row.count(kind) or "-") for kind in _COUNTED),
        f"{row.cents:+.0f} cents",
        f"x{row.pace:.2f}",
        f"{1000 * row.timing:.0f} ms",
    ]


def _as_one(run: Sequence[Row]) -> Row:
    return replace(run[0], end=run[-1].end, notes=sum(row.notes for row in run))


def _summary(comparison: Comparison) -> Iterator[str]:
    shift, longer = comparison.transposition, comparison.pace - 1
    key = f"{abs(shift):.2f} semitones {'higher' if shift > 0 else 'lower'}"
    pace = f"takes {abs(longer):.0%} {'longer' if longer > 0 else 'less time'}"
    key, pace = key if shift else "in the same key", pace if longer else "at the same pace"
    yield f"B is {key}, and {pace}."
    yield (
        f"{comparison.matched:.0%} of A's notes have a partner in B, "
        f"and {comparison.b_matched:.0%} of B's in A."
    )
    if max(comparison.matched, comparison.b_matched) < UNLIKE:
        yield "That is few: these may be different melodies."
    yield ""


def by_phrases(comparison: Comparison) -> str:
    """A run of phrases that B does not sing takes one row."""
    rows = []
    for is_sung, group in groupby(comparison.phrases, lambda phrase: phrase.b_start is not None):
        run = list(group)
        rows += run if is_sung else [_as_one(run)]
    lines = [*_summary(comparison), table(["phrase of A", *MEASURES], map(_cells, rows), words=2)]
    if comparison.only_in_b:
        lines += ["", f"Only in B: {', '.join(_times(*span) for span in comparison.only_in_b)}"]
    return "\n".join(lines)


def _told(kind: Kind, amount: float | None) -> str:
    is_more = (amount or 0) > 0
    return {
        "intonation": "sharp" if is_more else "flat",
        "length": "longer" if is_more else "shorter",
        "rest": "longer rest" if is_more else "shorter rest",
    }.get(kind, kind)


def _at_words(line: LineComparison) -> Iterator[tuple[str, str]]:
    """Each word of A at which B differs, and how. B's words serve where A's line has none."""
    for word, found in groupby(line.differences, lambda it: it.word if line.text else it.b_word):
        counts = Counter(_told(it.kind, it.amount) for it in found)
        told = (
            f"{count} {kind}" + "s" * (count > 1 and "rest" in kind)
            for kind, count in counts.items()
        )
        yield word, ", ".join(told)


def _wrapped(label: str, text: str) -> list[str]:
    first = _INDENT + label
    return textwrap.wrap(
        plain(text), _WIDTH, initial_indent=first, subsequent_indent=" " * len(first)
    )


def _words(line: LineComparison) -> Iterator[str]:
    yield from _wrapped("A: ", line.text)
    yield from _wrapped("B: ", line.b_text)
    places = list(_at_words(line))
    if not any(word for word, _ in places):
        return
    places = [(word or "(no word)", told) for word, told in places]
    width = max((len(word) for word, _ in places))
    for word, told in places:
        yield f"{_INDENT}   at {plain(word):{width}}  {told}"


def _numbers(lines: Sequence[LineComparison | LineOfB]) -> str:
    numbers = [line.line for line in lines if line.line]
    return "-".join(map(str, dict.fromkeys(numbers[:1] + numbers[-1:]))) or "-"


def _rows(lines: Sequence[LineComparison]) -> Iterator[tuple[str, LineComparison]]:
    """Lines of a verse that B does not sing take one row, unless they have words to show."""
    for (_, is_shown), group in groupby(
        lines, lambda it: (it.verse, it.b_start is not None or bool(it.text))
    ):
        run = list(group)
        if is_shown:
            yield from ((_numbers([line]), line) for line in run)
        else:
            yield _numbers(run), _as_one(run)


def _heading(verse: VerseComparison) -> str:
    name = f" ({plain(verse.text)})" if verse.text else ""
    return f"Verse {verse.verse}{name}: {verse.matched:.0%} the same"


def _only_in_b(comparison: Comparison) -> Iterator[str]:
    """Lines that follow each other in a verse take one row, unless they have words to show."""
    lines, runs = comparison.lines_only_in_b, list[list[LineOfB]]()
    shared = [it.b_start for it in comparison.lines if it.b_start is not None]
    for line in lines:
        last = runs[-1][-1] if runs else None
        follows = last and last.line and (last.verse, last.line + 1) == (line.verse, line.line)
        # They may be parts of lines, on either side of what A sings.
        is_parted = last and any(last.start < start < line.start for start in shared)
        if not follows or is_parted or line.text or runs[-1][-1].text:
            runs.append([])
        runs[-1].append(line)
    rows = (
        [str(run[0].verse or "-"), _numbers(run), _times(run[0].start, run[-1].end), run[0].text]
        for run in runs
    )
    header = ["verse", "line", "in B", "words" * any(it.text for it in lines)]
    yield from ("", "Only in B:", table(header, rows, words=4))


def by_lines(comparison: Comparison) -> str:
    rows = list(_rows(comparison.lines))
    cells = ([number, *_cells(line)] for number, line in rows)
    header, *printed = table(["line", "in A", *MEASURES], cells, words=3).splitlines()
    lines, verses = [*_summary(comparison), header], {it.verse: it for it in comparison.verses}
    words: list[str] = []
    for (_, line), row in zip(rows, printed, strict=True):
        verse = verses.pop(line.verse or 0, None)
        lines += [""] * bool(verse or words) + ([_heading(verse)] if verse else [])
        words = list(_words(line))
        lines += [row, *words]
    if comparison.lines_only_in_b:
        lines += _only_in_b(comparison)
    return "\n".join(lines)


def as_csv(comparison: Comparison) -> str:
    """A row for each line of A."""
    fields = ["verse", "line", "start", "end", "text", "notes", "matched"]
    fields += ["b_verse", "b_line", "b_start", "b_end", "b_text", "cents", "pace", "timing"]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*fields, *_COUNTED, "differences"])
    for line in comparison.lines:
        told = "; ".join(f"{word}: {how}" if word else how for word, how in _at_words(line))
        cells = [*(getattr(line, name) for name in fields), *map(line.count, _COUNTED), told]
        writer.writerow(
            as_cell(printable(cell)) if isinstance(cell, str) else cell for cell in cells
        )
    return text.getvalue().removesuffix("\n")
