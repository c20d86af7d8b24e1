"""The pages of `jondo compare` and `jondo search`. web/study/data.ts reads what this writes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

import jondo._core as _core
from jondo._audio import warn_caller
from jondo._base.atomic import replacing
from jondo._base.errors import JondoError
from jondo._base.units import Floats, to_midi
from jondo._document.form import Layers
from jondo._document.phrases import find_phrases
from jondo._document.result import Result
from jondo._formats.common import printable, title
from jondo._library.current import current_of
from jondo._render import page_sound
from jondo._render.page import write_page
from jondo._study.alignment import anchors_of
from jondo._study.folder import Entry
from jondo._study.inputs import result_of
from jondo._study.melody import Melody
from jondo._study.page_names import check_page, differing_folders
from jondo._study.phrase import Match
from jondo._study.sounds import with_entry_sound, with_sound
from jondo._study.words import held_syllables

Measures = dict[str, object]  # the fields of a comparison or of a hit
Files = tuple[Path | None, Path | None]  # what A and B were read from

_MARGIN_S = 2.0  # heard before and after the notes


class _Take:
    """A stretch of a result, with its sound if that can be had."""

    def __init__(self, result: Result, name: str, span: tuple[float, float] | None = None) -> None:
        melody = Melody.of(result)
        phrases = [span] if span else find_phrases(result.pitch.hz, result.notes)
        start, end = phrases[0][0], phrases[-1][1]
        first, last = result.excerpt
        self._result, self._name = result, printable(name)
        self._start = math.floor(max(start - _MARGIN_S, first) * 100) / 100
        self._end = min(end + _MARGIN_S, last)
        inside = (melody.ends > self._start) & (melody.onsets < self._end)
        self._notes = [result.notes[index] for index in np.flatnonzero(inside)]
        self._pitches = melody.pitches[inside].round(2).tolist()

    def _syllables(self) -> Iterator[dict[str, object]]:
        """Each from its first note to the end of its last."""
        notes = self._result.notes
        for held in held_syllables(self._result):
            start, end = notes[held.notes[0]].onset, notes[held.notes[-1]]._span[1]
            if end > self._start and start < self._end:
                yield {
                    "start": round(start, 3),
                    "end": round(end, 3),
                    "text": printable(held.text),
                    "ends_word": held.ends_word,
                }

    def data(self) -> dict[str, object]:
        result = self._result
        first, last = (round(time * _core.FRAME_RATE) for time in (self._start, self._end))
        return {
            "name": self._name,
            "span": (self._start, self._end),
            "tonic": result.tonic,
            "mode": result.mode,
            "tuning_hz": result.tuning_hz,
            "curve": np.nan_to_num(to_midi(result.pitch.hz[first:last])).round(2).tolist(),
            "notes": [
                {
                    "onset": round(note.onset, 3),
                    "duration": round(note.duration, 3),
                    "midi": note.midi,
                    "sung": pitch,
                    "loudness_db": page_sound.LEVEL_DB,
                }
                for note, pitch in zip(self._notes, self._pitches, strict=True)
            ],
            "syllables": list(self._syllables()),
        }

    def sound(self) -> Iterator[bytes]:
        result = self._result
        if result.source is None and result._samples is None:
            return
        gain_db = page_sound.levelling_db(self._notes)
        try:
            yield from list(page_sound.pieces(result, gain_db, (self._start, self._end)))
        except JondoError as error:
            warn_caller(f"{error}; the page plays its notes in its place")


def _write(path: Path, page: str, heading: str, data: object, takes: dict[str, _Take]) -> Path:
    with replacing(path) as part:
        write_page(part, page, heading, data, {key: take.sound() for key, take in takes.items()})
    return path


def _names(a: Result, b: Result, files: Files) -> tuple[str, str]:
    """With their folders or their endings, where they would be the same."""
    own, other = files[0] or a.source, files[1] or b.source
    if title(a) != title(b) or not own or not other:
        return title(a), title(b)
    if any(folders := differing_folders(own, other)):
        return f"{folders[0]}/{title(a)}", f"{folders[1]}/{title(b)}"
    return (title(a), title(b)) if own.name == other.name else (own.name, other.name)


def save_comparison(
    a: Result, b: Result, files: Files, measures: Measures, anchors: Floats, path: Path
) -> Path:
    check_page(path)
    names = _names(a, b, files)
    a, b = with_sound(a, files[0]), with_sound(b, files[1])
    takes = {"a": _Take(a, names[0]), "b": _Take(b, names[1])}
    data = measures | {key: take.data() for key, take in takes.items()}
    data["anchors"] = anchors.round(3).tolist()
    return _write(path, "compare", printable(" / ".join(names)), data, takes)


def _anchors(query: Melody, match: Match) -> Floats:
    """Through the steps at which both melodies move to a new note."""
    moved = (np.diff(match.notes, axis=0, prepend=-1) > 0).all(axis=1)
    return anchors_of(query, match.around, match.notes[moved])


def _result_of(folder: Path, entry: Entry) -> Result:
    current = current_of(folder / entry.file, lambda _: None)  # The search has warned.
    result = current.result if current else result_of(folder / entry.file)
    return with_entry_sound(result, folder, entry)


def save_hits(
    query: Result,
    file: Path | None,
    folder: Path,
    found: Sequence[tuple[Measures, Entry, Match, Layers]],
    path: Path,
) -> Path:
    """`file` is what the query was read from."""
    check_page(path)
    takes = {"query": _Take(with_sound(query, file), title(query))}
    hits: list[Measures] = []
    for measures, entry, match, form in found:
        try:
            result = replace(_result_of(folder, entry), _layers=dict(form))
            take = _Take(result, entry.name, match.span)
        except JondoError as error:
            warn_caller(f"{error}; it is left off the page")
            continue
        takes[str(len(hits))] = take
        anchors = _anchors(Melody.of(query), match).round(3).tolist()
        hits.append(measures | {"path": None, "take": take.data(), "anchors": anchors})
    data = {"query": takes["query"].data(), "hits": hits}
    return _write(path, "search", title(query), data, takes)
