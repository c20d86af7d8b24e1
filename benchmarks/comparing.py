"""Whether `compare` names the right differences: python -m benchmarks.comparing FOLDER

FOLDER holds the JSON results of recordings named solea-STYLE-SINGER-YEAR.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, permutations
from pathlib import Path

import click
import numpy as np

import jondo
from benchmarks.study import HELD_OUT
from jondo._base.units import Floats
from jondo._document.excerpt import cut
from jondo._document.result import Note, Pitch
from jondo._formats.without_sound import from_rows
from jondo._study.alignment import align
from jondo._study.comparing import MOST_NOTES, Comparison
from jondo._study.frames import Indices
from jondo._study.melody import Melody

STEPS = (-3, -2, -1, 1, 2, 3)  # semitones by which a note is changed
TRIES = 3  # for each take
FEWEST_NOTES = 8  # of a line that is looked for
SPREAD = 2  # a stretch that is so many times as long as the line is too long
BREAK_S = 2.0  # a longer rest is the guitar's, unless the line has one of half its length
BREATH_S = 0.7
VERSE_REST_S = 10.0
SURE = 0.5  # whole takes that match so well show the key in which a line should be found

Rng = np.random.Generator
Score = tuple[str, bool, float]  # the row of the table, whether it is held out, and the value


@dataclass(frozen=True, eq=False)
class Take:
    style: str
    singer: str
    result: jondo.Result
    rows: Floats

    @classmethod
    def read(cls, path: Path) -> "Take":
        result, (style, singer) = jondo.load(path), path.stem.split("-")[1:3]
        return cls(style, singer, result, Melody.of(result).rows)

    @property
    def is_held_out(self) -> bool:
        return self.singer in HELD_OUT


def _moved(result: jondo.Result, notes: list[Note], pace: float, semitones: float) -> jondo.Result:
    """With these notes, and with its curve, verses and lines slowed and transposed alike."""
    ratio = 2 ** (semitones / 12)
    frames = np.arange(int(len(result.pitch.hz) * pace))
    hz = result.pitch.hz[(frames / pace).astype(int)] * np.float32(ratio)
    return replace(
        result,
        duration=result.duration * pace,
        notes=[
            replace(it, onset=it.onset * pace, duration=it.duration * pace, hz=it.hz * ratio)
            for it in notes
        ],
        pitch=Pitch(frames * result.pitch.times[1], hz),
        curves={},
        _layers={
            name: [replace(it, start=it.start * pace, end=it.end * pace) for it in spans]
            for name, spans in result._layers.items()
        },
    )


def _changes(rows: Floats, rng: Rng) -> Iterator[tuple[str, int, float]]:
    """Which note to change, and by how many semitones."""
    steps, by_length = np.diff(rows[:, 2]), np.argsort(rows[:, 1])
    repeats = np.flatnonzero(abs(steps) < 0.5)
    for name, notes in {
        "any note": np.arange(len(rows)),
        "a short note": by_length[:10],
        "a long note": by_length[-5:],
        "the first note": np.array([0]),
        "the last note": np.array([len(rows) - 1]),
        "a repeated note, or one beside it": (repeats[:, None] + [-1, 0, 1, 2]).ravel() % len(rows),
    }.items():
        if len(notes):
            yield name, int(rng.choice(notes)), float(rng.choice(STEPS))
    at, side = int(rng.choice(np.flatnonzero(abs(abs(steps) - 2) <= 1))), int(rng.integers(2))
    yield "a note onto its neighbour's pitch", at + side, steps[at] * (1 - 2 * side)


def _is_all(found: Comparison, kind: str, note: int, only_notes: bool = False) -> bool:
    """Whether this is the one difference, by phrases and by lines."""
    return all(
        [
            (it.kind, it.b_note if kind == "added" else it.note)
            for row in rows
            for it in row.differences
            if not only_notes or it.kind in ("changed", "missing", "added")
        ]
        == [(kind, note)]
        for rows in (found.phrases, found.lines)
    )


def _uneven(rows: Floats, rng: Rng) -> Floats:
    """As a good pupil would sing it: lengths stray by 15 % and pitches by 10 cents."""
    stretch = np.exp(rng.normal(0, 0.15, len(rows)))
    onsets = rows[0, 0] + np.r_[0, np.cumsum(np.diff(rows[:, 0]) * stretch[:-1])]
    return np.column_stack([onsets, rows[:, 1] * stretch, rng.normal(rows[:, 2], 0.1)])


def faults(take: Take, rng: Rng) -> Iterator[tuple[str, float]]:
    """A slowed and transposed copy with one fault."""
    rows, bare = take.rows, from_rows(take.rows, "a")
    pace, semitones = rng.uniform(1.05, 1.4), rng.uniform(-6, 6)

    def against(copy: Floats) -> Comparison:
        return jondo.compare(bare, from_rows(copy * [pace, pace, 1] + [0, 0, semitones], "b"))

    for name, at, step in _changes(rows, rng):
        copy, notes = rows.copy(), list(take.result.notes)
        copy[at, 2] += step
        notes[at] = replace(notes[at], hz=notes[at].hz * 2 ** (step / 12))
        yield f"changed, as notes: {name}", _is_all(against(copy), "changed", at)
        whole = jondo.compare(take.result, _moved(take.result, notes, pace, semitones))
        yield f"changed, as results: {name}", _is_all(whole, "changed", at)
        found = against(_uneven(copy, rng))
        yield "changed, sung unevenly; of notes alone", _is_all(found, "changed", at, True)
    for part in _parts(take, 1):
        if len(line := Melody.of(part).rows) >= FEWEST_NOTES:
            at, copy = int(rng.integers(len(line))), line * [pace, pace, 1] + [0, 0, semitones]
            copy[at, 2] += rng.choice(STEPS)
            found = jondo.compare(from_rows(line, "a"), from_rows(copy, "b"))
            yield "changed, in one line by itself", _is_all(found, "changed", at)
    at = int(rng.integers(len(rows)))
    dropped = np.delete(rows, at, axis=0)
    yield "dropped, leaving a rest", _is_all(against(dropped), "missing", at)
    dropped[at:, 0] -= rows[at, 1]
    yield "dropped, closing up", _is_all(against(dropped), "missing", at)
    length, step = rng.uniform(0.1, 0.4), rng.choice(STEPS)
    added = np.insert(rows, at, [rows[at, 0], length, rows[at, 2] + step], axis=0)
    added[at + 1 :, 0] += length
    yield "added", _is_all(against(added), "added", at)


def labels(take: Take, rng: Rng) -> Iterator[tuple[str, float]]:
    """A result against its own labels, as a MIDI file has them, and against its correction."""
    notes = list(take.result.notes)
    written = np.array([(it.onset, it.duration, it.midi) for it in notes])
    for _ in range(TRIES):
        at, pace = int(rng.integers(len(notes))), rng.uniform(1.05, 1.4)
        copy = written * [pace, pace, 1] + [0, 0, rng.integers(-6, 7)]
        copy[at, 2] += rng.choice(STEPS)
        sides = take.result, from_rows(copy, "b")
        yield "changed, in labels as B", _is_all(jondo.compare(*sides), "changed", at)
        yield "changed, in labels as A", _is_all(jondo.compare(*sides[::-1]), "changed", at)
        moved = replace(notes[at], midi=notes[at].midi + int(rng.choice([-1, 1])), edited=True)
        corrected = replace(take.result, notes=[*notes[:at], moved, *notes[at + 1 :]])
        found = jondo.compare(take.result, corrected)
        yield "relabelled by a semitone", _is_all(found, "changed", at)


def tunes(rng: Rng) -> Iterator[tuple[str, float]]:
    """A made-up tune in even notes, many of them repeated, with one changed."""
    steps = rng.choice([0, 0, 0, 0, 0, -1, 1, -2, 2, 5], rng.integers(8, 25))
    rows = np.array([(at / 2, 0.5, 60 + up) for at, up in enumerate(np.cumsum(steps) % 12)])
    for at in range(len(rows)):
        copy = rows * [1.2, 1.2, 1] + [0, 0, 2]
        copy[at, 2] += rng.choice(STEPS)
        found = jondo.compare(from_rows(rows, "a"), from_rows(copy, "b"))
        yield "changed, in an even tune", _is_all(found, "changed", at)


def excerpts(take: Take, rng: Rng) -> Iterator[tuple[str, float]]:
    """A few notes, slowed and transposed, against the take that they come from."""
    for count in (4, 6, 8, 12) * TRIES:
        at, pace = int(rng.integers(len(take.rows) - count)), rng.uniform(0.7, 1.4)
        part = take.rows[at : at + count] * [pace, pace, 1] + [0, 0, rng.uniform(-6, 6)]
        found = align(Melody(part), Melody(take.rows)).pairs.tolist()
        yield f"{count:2} notes are found", found == [[i, at + i] for i in range(count)]


def _in_order(rows: Floats, order: Indices, longest_rest_s: float = np.inf) -> Floats:
    """These notes one after another, each with the rest that followed it."""
    rests = np.r_[Melody(rows).rests, VERSE_REST_S].clip(0, longest_rest_s)
    steps = (rows[:, 1] + rests)[order]
    return np.column_stack([np.cumsum(steps) - steps, rows[order, 1:]])


def _orders(take: Take, rng: Rng) -> dict[str, Indices]:
    """Ways to leave out or repeat lines."""
    numbers = np.array([note.line or 0 for note in take.result.notes])
    line = np.flatnonzero(numbers == rng.choice(numbers[numbers > 0]))
    every, first, last = np.arange(len(numbers)), line[0], line[-1] + 1
    return {
        "all": every,
        "all twice": np.r_[every, every],
        "a line left out": np.r_[every[:first], every[last:]],
        "a line twice": np.r_[every[:last], every[first:]],
        "the first two lines": np.flatnonzero(numbers <= 2),
    }


def lessons(take: Take, stranger: Take, rng: Rng) -> Iterator[tuple[str, float]]:
    """A pupil who waits for no guitar. Of the notes that could have a partner, those that do."""
    master = from_rows(take.rows, "a")
    for name, order in _orders(take, rng).items():
        pupil = from_rows(_uneven(_in_order(take.rows, order, BREATH_S), rng), "b")
        yield f"a pupil sings {name}", len(jondo.compare(master, pupil).pairs) / len(set(order))
    rows = np.concatenate([take.rows, stranger.rows + np.array([take.result.duration + 5, 0, 0])])
    order = np.r_[np.arange(len(rows)), np.arange(len(take.rows))]
    pupil = from_rows(_uneven(_in_order(take.rows, order[order < len(take.rows)]), rng), "b")
    found = jondo.compare(from_rows(_in_order(rows, order), "a"), pupil)
    yield "a pupil sings two verses of three", found.b_matched


def _is_spread(line: Floats, rows: Floats, start: float, end: float) -> bool:
    inside = Melody(rows[(rows[:, 0] > start - 0.002) & (rows[:, 0] < end - 0.002)])
    rest_s = max(BREAK_S, 2 * Melody(line).rests.max())
    is_long = end - start > SPREAD * (line[-1, :2].sum() - line[0, 0])
    return bool(is_long or (inside.rests > rest_s).any())


@cache
def _parts(take: Take, count: int) -> list[jondo.Result]:
    """Each run of so many lines."""
    spans = take.result.lines
    ends = zip(spans, spans[count - 1 :], strict=False)
    return [cut(take.result, first.start, last.end) for first, last in ends]


def lines(take: Take, other: Take, count: int) -> Iterator[tuple[str, float]]:
    """Each run of so many lines of one take, against all of the other."""
    whole = jondo.compare(take.result, other.result)
    what = "a line" if count == 1 else f"{count} lines"
    for part in _parts(take, count):
        if len(part.notes) < FEWEST_NOTES:
            continue
        line, found = Melody.of(part).rows, jondo.compare(part, other.result)
        start = min(it.b_start for it in found.lines if it.b_start is not None)
        end = max(it.b_end for it in found.lines if it.b_end is not None)
        yield f"{what} as A: spread", _is_spread(line, other.rows, start, end)
        yield f"{what} as A: matched", found.matched
        if whole.matched >= SURE:
            is_same = abs(found.transposition - whole.transposition) < 1
            yield f"{what} as A: in the key of the whole takes", is_same
        back = jondo.compare(other.result, part)
        changed = [d.note for it in back.lines for d in it.differences if d.kind == "changed"]
        taken = other.rows[sorted([i for i, _ in back.pairs] + [i or 0 for i in changed])]
        is_spread = _is_spread(line, other.rows, taken[0, 0], taken[-1, :2].sum())
        yield f"{what} as B: spread", is_spread


def _of_faults(takes: list[Take], rng: Rng) -> Iterator[Score]:
    for take in takes:
        yield from ((name, take.is_held_out, value) for name, value in faults(take, rng))


def _of_lessons(takes: list[Take], rng: Rng) -> Iterator[Score]:
    for at, take in enumerate(takes):
        for name, value in lessons(take, takes[at - len(takes) // 2], rng):
            yield name, take.is_held_out, value


def _of_copies(takes: list[Take], rng: Rng) -> Iterator[Score]:
    for take in takes:
        for name, value in chain(labels(take, rng), tunes(rng), excerpts(take, rng)):
            yield name, take.is_held_out, value


def _of_archives(takes: list[Take], rng: Rng) -> Iterator[Score]:
    """A take, sung unevenly, among as many others as may be compared, each in some other key."""
    for take in takes:
        others = [it for it in takes if it.style != take.style]
        parts = [others[at].rows for at in rng.permutation(len(others))]
        count = int(
            np.searchsorted(np.cumsum([len(it) for it in parts]), MOST_NOTES - len(take.rows))
        )
        place = int(rng.integers(count + 1))
        parts = [*parts[:place], take.rows, *parts[place:count]]
        rows = np.concatenate([it + np.array([0, 0, rng.uniform(-5, 5)]) for it in parts])
        archive = Melody(_in_order(rows, np.arange(len(rows))))
        pairs = align(Melody(_uneven(take.rows, rng)), archive).pairs
        is_right = pairs[:, 1] - pairs[:, 0] == sum(map(len, parts[:place]))
        yield "a take is found in an archive", take.is_held_out, is_right.sum() > len(take.rows) / 2


def _pairs(takes: list[Take], same_style: bool) -> list[tuple[Take, Take]]:
    pairs = permutations(takes, 2)
    return [(a, b) for a, b in pairs if a.singer != b.singer and (a.style == b.style) == same_style]


def _of_lines(takes: list[Take], rng: Rng) -> Iterator[Score]:
    for a, b in _pairs(takes, same_style=True):
        for name, value in chain(lines(a, b, 1), lines(a, b, 3)):
            yield name, a.is_held_out or b.is_held_out, value


def _of_takes(takes: list[Take], rng: Rng) -> Iterator[Score]:
    alike, unlike = _pairs(takes, same_style=True), _pairs(takes, same_style=False)
    matched = defaultdict[tuple[bool, bool], list[float]](list)
    for a, b in [*alike, *(unlike[at] for at in rng.choice(len(unlike), 2 * len(alike)))]:
        is_held_out, is_alike = a.is_held_out or b.is_held_out, a.style == b.style
        found = jondo.compare(a.result, b.result)
        matched[is_held_out, is_alike].append(found.matched)
        yield f"matched: {'one style' if is_alike else 'two styles'}", is_held_out, found.matched
        if is_alike:
            for name, order in _orders(b, rng).items():
                found = jondo.compare(a.result, from_rows(_in_order(b.rows, order), "b"))
                yield f"matched: one style, B sings {name}", is_held_out, found.matched
            began = time.process_time()
            align(Melody(a.rows), Melody(b.rows))
            yield "ms of CPU time to align", is_held_out, 1000 * (time.process_time() - began)
    for is_held_out in (False, True):
        for value in matched[is_held_out, True]:
            above = np.sign(value - np.array(matched[is_held_out, False])).mean() / 2 + 0.5
            yield "one style matches more than two (AUC)", is_held_out, above


PARTS: dict[str, Callable[[list[Take], Rng], Iterator[Score]]] = {
    "faults": _of_faults,
    "copies": _of_copies,
    "archives": _of_archives,
    "lessons": _of_lessons,
    "lines": _of_lines,
    "takes": _of_takes,
}


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(path_type=Path, exists=True, file_okay=False))
@click.option("--part", "parts", type=click.Choice(list(PARTS)), multiple=True, default=list(PARTS))
@click.option("--seed", default=1, show_default=True)
def main(folder: Path, parts: tuple[str, ...], seed: int) -> None:
    takes = [Take.read(path) for path in sorted(folder.glob("*.json"))]
    click.echo("| mean (cases) | other singers | singers held out |\n|---|---|---|")
    for part in parts:
        table = defaultdict[str, tuple[list[float], list[float]]](lambda: ([], []))
        for name, is_held_out, value in PARTS[part](takes, np.random.default_rng(seed)):
            table[name][is_held_out].append(value)
        for name, columns in sorted(table.items()):
            cells = (f"{np.mean(it):.3f} ({len(it)})" if it else "" for it in columns)
            click.echo(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
