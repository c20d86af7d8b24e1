"""Whether a given curve, given notes or lyrics belong to the recording.

The curve and the notes are held against `heard`, the curve that jondo finds by itself. People give
them where jondo is wrong, so a difference in pitch is only ever a warning.
"""

import textwrap
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from jondo._base.errors import FormatError, OptionError
from jondo._base.units import Floats, to_midi
from jondo._core import FRAME_RATE
from jondo._document.notes import padded
from jondo._document.result import Note
from jondo._formats.common import clock
from jondo._transcription.arguments import Curve, GivenPitch

if TYPE_CHECKING:
    from jondo._formats.given_notes import GivenNotes
    from jondo._formats.lyrics import Lyrics

SLACK_S = 1  # trackers pad their last frames, and decoders differ on where a file ends
ENOUGH_TO_JUDGE_S, MUCH_SINGING_S = 1, 2
NEAR = 1  # semitones
# Of the frames in which both sing. By chance, another recording agrees in about a sixth.
LEAST_AGREEMENT = 0.4
SAME_TIME_S = 0.004  # note files round their times
_MOST_MISFITS = 12  # that get a warning each


def _seconds(frames: NDArray[np.bool_]) -> float:
    return float(frames.sum() / FRAME_RATE)


def _doubt(midi: Floats, heard: Curve) -> str | None:
    """Why pitches, NaN in their rests, do not seem to be those of the recording."""
    misses = midi - to_midi(heard)
    misses = misses[~np.isnan(misses)]
    if min(_seconds(~np.isnan(midi)), _seconds(heard > 0)) < ENOUGH_TO_JUDGE_S:
        return None
    agreeing = np.abs((misses + 6) % 12 - 6) <= NEAR
    share = agreeing.sum() / min((~np.isnan(midi)).sum(), (heard > 0).sum())
    if share < LEAST_AGREEMENT:
        return f"agrees with only {share:.0%} of the singing: is it that of another recording?"
    return None


def _in_excerpt(heard: Curve, excerpt: tuple[float, float]) -> Curve:
    times = np.arange(len(heard)) / FRAME_RATE
    return np.where((times >= excerpt[0]) & (times < excerpt[1]), heard, np.float32(0))


def check_pitch(
    given: GivenPitch, heard: Curve, duration: float, excerpt: tuple[float, float]
) -> Iterator[str]:
    """Raises if the curve cannot be the recording's, and yields each lesser doubt."""
    error = FormatError if given.is_file else OptionError
    length = len(given.hz) / FRAME_RATE
    lengths = f"{given.name}: the curve lasts {length:.1f} s, and the recording {duration:.1f} s"
    if not given.hz.any():
        yield f"{given.name}: no frame has a pitch (all are blank or 0), so there are no notes"
        return
    if given.hz[round((duration + SLACK_S) * FRAME_RATE) :].any():
        raise error(f"{lengths}: is it the curve of another?")
    heard = _in_excerpt(heard, excerpt)
    hz = padded(given.hz, len(heard))
    doubt = _doubt(to_midi(_in_excerpt(hz, excerpt)), heard[: len(hz)])
    # A curve that leaves out its rests ends with its last note, whatever the recording's length.
    is_short = length < excerpt[1] - SLACK_S
    missed_s = _seconds(heard[len(given.hz) :] > 0)
    misses_most = missed_s > max(MUCH_SINGING_S, _seconds(heard > 0) / 2)
    if is_short and misses_most and (given.marks_rests or doubt):
        raise error(f"{lengths}: is it the curve of another? To transcribe a part, give its end")
    if is_short and missed_s > MUCH_SINGING_S:
        yield f"{lengths}: the {missed_s:.0f} s of singing after it get no notes"
    elif given.marks_rests and (is_short or length > duration + SLACK_S):
        yield f"{lengths}: is it the curve of another?"
    elif doubt:
        yield f"{given.name}: the curve {doubt}"


def doubts_of_notes(
    name: str, rows: Floats, heard: Curve, excerpt: tuple[float, float]
) -> Iterator[str]:
    heard = _in_excerpt(heard, excerpt)
    if not len(rows):
        if heard.any():
            yield f"{name}: holds no notes, so the result has none"
        return
    midi = np.full(len(heard), np.nan)
    for onset, duration, label in rows.tolist():
        midi[round(onset * FRAME_RATE) : round((onset + duration) * FRAME_RATE)] = label
    midi[: round(excerpt[0] * FRAME_RATE)] = midi[round(excerpt[1] * FRAME_RATE) :] = np.nan
    misses = midi - to_midi(heard)
    misses = misses[~np.isnan(misses)]
    if doubt := _doubt(midi, heard):
        yield f"{name}: the melody {doubt}"
    elif len(misses) and abs(usual := np.median(misses)) > 12 - NEAR:
        side = "above" if usual > 0 else "below"
        yield f"{name}: the notes lie {abs(usual):.0f} semitones {side} the singing: middle C is C4"
    first, last = rows[0, 0], rows[-1, 0] + rows[-1, 1]
    covered_s = _seconds(heard[round(first * FRAME_RATE) : round(last * FRAME_RATE)] > 0)
    missed_s = _seconds(heard > 0) - covered_s
    if missed_s > max(MUCH_SINGING_S, covered_s):
        yield (
            f"{name}: the notes span only {first:.1f} to {last:.1f} s, and {missed_s:.0f} s of "
            "singing have none. To transcribe a part of the recording, give its start and end"
        )


def check_hz_cells(given: "GivenNotes", own: Sequence[Note]) -> None:
    """Refuses a row that was read as one of jondo's `own` notes, though its hz says otherwise.

    A table cannot always tell a changed hz from a changed label. The edit would then be lost.
    """
    found = given.annotation
    if found.unconfirmed is None or found.cells is None or found.notes is None or not own:
        return
    onsets = np.array([note.onset for note in own])
    for row in np.flatnonzero(found.unconfirmed & ~np.isnan(found.cells[:, -1])).tolist():
        onset, duration, label = given.rows[row].tolist()
        note = own[min(int(np.searchsorted(onsets, onset - SAME_TIME_S)), len(own) - 1)]
        apart = max(abs(note.onset - onset), abs(note.duration - duration) / 2)
        cents = 100 * abs(found.notes[row, 2] - to_midi(note.hz))
        if apart < SAME_TIME_S and note.midi == label and cents > 50:
            raise given.error(
                f"hz is {cents:.0f} cents from what was sung, so it is unclear whether the note is "
                f"still {note.name}: give the label that you mean as its midi and any name, and "
                "remove its hz",
                row,
            )


def doubts_of_lyrics(
    lyrics: "Lyrics", misfits: list[tuple[str, int, float]], recording: str
) -> Iterator[str]:
    """`misfits` are the core's: each a kind, a line from 0, and a time."""
    lines = lyrics.lines
    for kind, index, start in misfits[:_MOST_MISFITS]:
        at = min(index, len(lines) - 1)
        text = textwrap.shorten(lines[at], 60, placeholder="...")
        line = f'line {lyrics.numbers[at]}, "{text}"'
        if kind == "unsung":
            yield f"{lyrics.name}: {line}, was not found in {recording}"
        elif kind == "unlike":
            yield f"{lyrics.name}: {line}, does not sound like {recording} at {clock(start)}"
        else:
            yield (
                f"{lyrics.name}: has no words for the singing from {clock(start)} of {recording}, "
                f"{'before' if at == index else 'after'} {line}: write out any repeat"
            )
    if (more := len(misfits) - _MOST_MISFITS) > 0:
        yield f"{lyrics.name}: does not fit {recording} in {more} more places: is it its text?"
