"""A person's notes, checked against what the decoder hears and ready to be learned."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.ndimage import median_filter

from jondo._audio import Warn
from jondo._base.errors import FormatError, JondoError
from jondo._base.units import Floats
from jondo._core import FRAME_RATE
from jondo._document.result import Result
from jondo._evaluation import note_scores
from jondo._learning import agreement
from jondo._learning.agreement import Mask, within
from jondo._learning.hearing import Hearing, hear_curve, hear_recording
from jondo._learning.plain_voice import dips_between
from jondo._learning.sources import Source, find_sources
from jondo._library.versions import Author, Version
from jondo._transcription.arguments import Curve, Progress

REST_S = 0.5  # of a longer rest, this much on each side counts as material
# For a curve with no recording: whether each further voice goes through the tracker, and by how
# many dB its level swells. Long material needs only the first.
VOICES = ((True, 0), (True, 3), (False, 3), (True, 1.5))
VOICES_BUDGET_S = 1800


@dataclass(frozen=True)
class Take:
    """One hearing of a piece."""

    hearing: Hearing
    known: Mask  # the frames that the notes speak for


@dataclass(frozen=True)
class Piece:
    path: Path  # of the notes
    notes: Floats  # onset, duration and pitch as sung; in order, and none overlaps the next
    takes: list[Take]  # the first is what transcribing would hear, and is the one scored
    is_draft: bool  # jondo's own notes, which no one has changed or checked

    @property
    def used(self) -> Mask:
        """The known frames in or near a note."""
        spans = [(onset - REST_S, onset + length + REST_S) for onset, length, _ in self.notes]
        known = self.takes[0].known
        return known & within(spans, len(known))

    @property
    def seconds(self) -> float:
        return float(self.used.sum() / FRAME_RATE)


def starts_in(notes: Floats, frames: Mask) -> Mask:
    """Judged a little after the onset, since a stretch often starts with its first note."""
    at = ((notes[:, 0] + np.minimum(notes[:, 1] / 2, 0.03)) * FRAME_RATE).astype(np.intp)
    return np.asarray(np.append(frames, False)[at.clip(0, len(frames))])


def starting_in(notes: Floats, frames: Mask) -> Floats:
    return notes[starts_in(notes, frames)]


def _one_at_a_time(notes: Floats) -> Floats:
    lengths = np.minimum(notes[:, 1], np.diff(notes[:, 0], append=np.inf))
    return np.column_stack([notes[:, 0], lengths, notes[:, 2]])[lengths >= 1 / FRAME_RATE]


def _same_notes(a: Floats, b: Floats) -> bool:
    """As far as a MIDI file, or labels in whole semitones, keep them."""
    if a.shape != b.shape or not len(a):
        return a.shape == b.shape
    steps = a[:, 2] - b[:, 2]
    steps -= median_filter(steps, 9, mode="mirror")  # labels follow a tuning that drifts
    return bool((np.abs(a - b)[:, :2] < 0.015).all() and np.mean(np.abs(steps) < 1) > 0.98)


def _choose(versions: dict[Version, Author], draft: Floats, warn: Warn) -> tuple[Version, bool]:
    """The file that holds a person's work, and whether all are drafts."""
    like_draft = [version for version in versions if _same_notes(version.notes, draft)]
    # Where the draft itself is there, a file that is only like it has had its labels corrected.
    drafts = [v for v in like_draft if versions[v] is Author.JONDO] or like_draft
    own = [
        version
        for version, author in versions.items()
        if author is Author.PERSON or (author is Author.UNKNOWN and version not in drafts)
    ]
    for other in own[1:]:
        if other.notes_in(own[0]).all() and own[0].notes_in(other).all():
            continue
        if (
            versions[other] is Author.PERSON
            or note_scores(own[0].notes, other.notes)["onset_f"] < 1
        ):
            warn(f"left out {other.path}: {own[0].path} has other notes for the same singing")
    return (own[0], False) if own else (next(iter(versions)), True)


def _take(version: Version, result: Result | None, notes: Floats, hearing: Hearing) -> Take:
    midi = hearing.midi
    if result and result.checked:
        known = within(result.checked, len(midi))
        # Silence beside a checked phrase needs no checking, and shows where its notes end.
        wider = [(start - REST_S, end + REST_S) for start, end in result.checked]
        written = [(onset, onset + duration) for onset, duration, _ in version.notes]
        known |= within(wider, len(midi)) & ~within(written, len(midi)) & (midi == 0)
    else:
        known = agreement.annotated(notes, midi)
    if result:
        known &= within([result.excerpt], len(midi))
    return Take(hearing, known & agreement.agreeing(notes, midi))


def _hearings(source: Source, rng: np.random.Generator, warn: Warn) -> list[Hearing]:
    if source.recording is None:
        assert source.curve is not None
        return [hear_curve(rng, source.curve, tracked=False, level_db=source.level_db)]
    result = source.result
    options = result.options if result else {}
    hearings = [hear_recording(source.recording, options, None, warn)]
    if source.curve is not None and (result is None or "pitch" in result.given):
        hearings.append(hear_recording(source.recording, options, source.curve, lambda _: None))
    return hearings


def _further_voices(
    rng: np.random.Generator, curve: Curve, given_db: Floats | None, notes: Floats, count: int
) -> Iterator[Hearing]:
    """Where no levels are given, those that swell also dip between notes.

    Otherwise the decoder would unlearn the dips, which are all that parts some repeated notes.
    """
    for tracked, swell_db in VOICES[:count]:
        level_db = given_db
        if given_db is None and swell_db:
            level_db = dips_between(rng, notes, len(curve))
        yield hear_curve(rng, curve, tracked, swell_db, level_db)


def _piece(
    source: Source, model: bytes, rng: np.random.Generator, voices: int, warn: Warn
) -> Piece:
    hearings = _hearings(source, rng, warn)
    version, is_draft = _choose(source.versions, hearings[0].notes(model), warn)
    notes = _one_at_a_time(version.notes)
    result = version.result or source.result
    if result and result.checked:
        notes = starting_in(notes, within(result.checked, len(result.pitch.hz)))
    if not len(notes):
        raise FormatError(f"{version.path}: holds no notes to learn")
    misfits = [agreement.misfit(notes, hearing.midi) for hearing in hearings]
    # A curve of the person's own may be right where the tracker is wrong, but only if it is sung.
    fitting = [h for h, why in zip(hearings, misfits, strict=True) if not why]
    if not fitting or (misfits[0] and not _has_sound(fitting[0], hearings[0])):
        whose = source.recording or "their pitch curve"
        raise FormatError(f"{version.path}: the notes do not fit {whose}: {misfits[0]}")
    midi = fitting[0].midi
    shift = agreement.transposition(notes, agreement.sung_pitches(notes, midi))
    if abs(shift) > 1.5:
        warn(
            f"{version.path}: the notes fit the singing only when moved by {-shift:+.0f} "
            "semitones, and are learned that way"
        )
    notes = agreement.as_sung(notes, midi, fitting[0].notes(model))
    if source.recording is None and source.curve is not None:
        curve = source.curve[: agreement.frame(notes[-1, :2].sum() + 2 * REST_S)]
        fitting += _further_voices(rng, curve, source.level_db, notes, voices)
    takes = [_take(version, result, notes, hearing) for hearing in fitting]
    piece = Piece(version.path, notes, takes, is_draft)
    if (lost := len(notes) - len(starting_in(notes, piece.takes[0].known))) > 0.1 * len(notes):
        warn(f"{version.path}: {lost} of {len(notes)} notes do not fit the singing: left out")
    return piece


def _has_sound(given: Hearing, tracked: Hearing) -> bool:
    """Whether the given curve is this recording's: the tracker agrees with it here and there."""
    misses = (given.midi - tracked.midi)[(given.midi > 0) & (tracked.midi > 0)]
    return bool((np.abs((misses + 6) % 12 - 6) < 0.5).sum() > 0.3 * (given.midi > 0).sum())


def _pieces(
    sources: list[Source], model: bytes, seed: int, progress: Progress, warn: Warn
) -> Iterator[Piece]:
    curves = [s.curve for s in sources if s.recording is None and s.curve is not None]
    voices = max(VOICES_BUDGET_S * FRAME_RATE // max(sum(map(len, curves)), 1), 1)
    for index, source in enumerate(sources):
        try:
            yield _piece(source, model, np.random.default_rng([seed, index]), voices, warn)
        except JondoError as error:
            warn(f"left out {error}")
        progress((index + 1) / len(sources))


def _is_untouched(source: Source) -> bool:
    return all(author is Author.JONDO for author in source.versions.values())


def gather(
    paths: Sequence[Path], model: bytes, seed: int, progress: Progress, warn: Warn
) -> list[Piece]:
    """Drafts would teach the model what it does already, so they count only where all are."""
    found = list(find_sources(paths, warn))
    # In an archive most results are untouched, and their recordings need not be heard at all.
    sources = [source for source in found if not _is_untouched(source)] or found
    heard = list(_pieces(sources, model, seed, progress, warn))
    pieces = [piece for piece in heard if not piece.is_draft] or heard
    if drafts := len(found) - len(sources) + len(heard) - len(pieces):
        warn(f"left out {drafts} of jondo's own transcriptions, which no one changed or checked")
    if pieces and all(piece.is_draft for piece in pieces):
        warn("these are jondo's own notes, which no one has changed or checked")
    return pieces
