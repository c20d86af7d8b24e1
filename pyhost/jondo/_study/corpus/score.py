"""Aligned takes as a score: the typical melody, and under it a staff for each take."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from jondo._base.transposition import check_transpose, semitones_to
from jondo._document.excerpt import cut
from jondo._document.result import Result
from jondo._render import stacked_score
from jondo._study.corpus.aligned import AlignedTakes
from jondo._study.corpus.aligned_take import AlignedTake

MOST_STAVES = 12  # of takes


def _staff(found: AlignedTakes, take: AlignedTake, up: int) -> tuple[Result, list[float]]:
    """Its verse in the typical melody's key, and each note's place in that melody's time."""
    whole, notes = take._take.recording.result, take._take.notes
    own = whole.notes[notes]
    # The labels keep their steps, so a person's choice of a third stays theirs.
    above = take._pitches - found._tonic + round(found._tonic)
    semitones = round(float(np.median(above - [note.midi for note in own]))) + up
    part = cut(whole, take._take.span.start, take._take.span.end)
    moved = replace(part, notes=[replace(note, midi=note.midi + semitones) for note in own])
    places = take._places[:, 0]
    places = np.where(
        np.isnan(places), np.interp(take._take.melody.onsets, *take._anchors.T), places
    )
    return moved, np.maximum.accumulate(places).tolist()


def _semitones(found: AlignedTakes, transpose: str | int | None) -> int:
    if not isinstance(transpose, str):
        return transpose or 0
    # With no tonic, the last note stands in for it.
    return semitones_to(
        transpose, round(found._tonic) % 12, float(np.median(found._melody.pitches))
    )


def save_score(found: AlignedTakes, path: Path, title: str, transpose: str | int | None) -> Path:
    up, typical = _semitones(found, check_transpose(transpose)), found.typical
    typical = replace(
        typical,
        notes=[replace(note, midi=note.midi + up) for note in typical.notes],
        tonic=None if typical.tonic is None else (typical.tonic + up) % 12,
    )
    takes = found._chosen(MOST_STAVES)
    staves = [_staff(found, take, up) for take in takes]
    some = f"{len(takes)} of {len(found.takes)} takes, " * (len(takes) < len(found.takes))
    stacked_score.write(
        [typical, *(result for result, _ in staves)],
        ["Typical", *(found._label(take._take) for take in takes)],
        path,
        title,
        {
            "score": "typical melody",
            "takes": str(len(found.takes)),
            "transpose": str(transpose or 0),
        },
        remark=f"{some}in the key and the time of the typical melody.".capitalize(),
        warps={number: places for number, (_, places) in enumerate(staves, 1)},
    )
    return path
