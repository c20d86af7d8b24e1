"""A TextGrid in Praat's long text form: the form and the notes, a tier for each."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from jondo._base.spelling import spelled
from jondo._document.form import FORM_LAYERS
from jondo._document.result import Result
from jondo._formats.form_labels import labelled

NOTES_TIER = "notes"
INTERVALS, POINTS = "IntervalTier", "TextTier"
# A result's key for the tiers that a person added: class, name, and rows of start, end and label.
OTHER_TIERS = "textgrid_tiers"

_TICKS = 1_000_000  # in a second

Row = tuple[int, int, str]
Tier = tuple[str, str, list[Row]]


def _tier(kind: str, name: str, rows: Iterable[tuple[float, float, str]]) -> Tier:
    """Praat has no overlaps, and drops an interval of no length."""
    ticks = [(round(start * _TICKS), round(end * _TICKS), str(text)) for start, end, text in rows]
    ticks.sort(key=lambda row: row[0])
    placed: list[Row] = []
    for at, (start, end, text) in enumerate(ticks, 1):
        start = max(start, placed[-1][1] if placed else 0)
        end = min(end, ticks[at][0]) if at < len(ticks) else end
        placed.append((start, max(end, start + 1), text))
    return kind, name, placed


def _tiers(result: Result) -> Iterator[Tier]:
    for name in FORM_LAYERS:
        yield _tier(INTERVALS, name, ((it.start, it.end, it.text) for it in labelled(result, name)))
    notes = ((*it._span, spelled(it.midi, result.tonic, result.mode)) for it in result.notes)
    yield _tier(INTERVALS, NOTES_TIER, notes)
    others = result._other_keys.get(OTHER_TIERS)
    for other in others if isinstance(others, list) else ():
        with suppress(TypeError, ValueError, OverflowError):  # anyone may have edited the JSON
            kind, name, rows = other
            yield _tier(POINTS if kind == POINTS else INTERVALS, str(name), rows)


def _with_gaps(rows: list[Row], last: int) -> list[Row]:
    filled, now = [], 0
    for start, end, text in rows:
        filled += [(now, start, "")] * (start > now) + [(start, end, text)]
        now = end
    return filled + [(now, last, "")] * (last > now)


def _time(ticks: int) -> str:
    return f"{ticks / _TICKS:.6f}".rstrip("0").rstrip(".")


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""').replace("\0", "") + '"'


def _tier_lines(tier: Tier, last: int) -> Iterator[str]:
    kind, name, rows = tier
    yield from (f"class = {_quoted(kind)} ", f"name = {_quoted(name)} ")
    yield from ("xmin = 0 ", f"xmax = {_time(last)} ")
    items, rows = ("points", rows) if kind == POINTS else ("intervals", _with_gaps(rows, last))
    yield f"{items}: size = {len(rows)} "
    for number, (start, end, text) in enumerate(rows, 1):
        yield f"{items} [{number}]:"
        if kind == POINTS:
            yield from (f"    number = {_time(start)} ", f"    mark = {_quoted(text)} ")
        else:
            yield from (f"    xmin = {_time(start)} ", f"    xmax = {_time(end)} ")
            yield f"    text = {_quoted(text)} "


def write(result: Result, path: Path) -> None:
    tiers = list(_tiers(result))
    last = max(1, round(result.duration * _TICKS), *(rows[-1][1] for *_, rows in tiers if rows))
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        file.write('File type = "ooTextFile"\nObject class = "TextGrid"\n\n')
        file.write(f"xmin = 0 \nxmax = {_time(last)} \ntiers? <exists> \n")
        file.write(f"size = {len(tiers)} \nitem []: \n")
        for number, tier in enumerate(tiers, 1):
            file.write(f"    item [{number}]:\n")
            file.writelines(f"        {line}\n" for line in _tier_lines(tier, last))
