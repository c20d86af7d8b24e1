"""Whether notes belong to a curve, and which of its frames they speak for.

A curve is a MIDI pitch for each frame, 0 where no one sings.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import uniform_filter1d

from jondo._base.units import Floats
from jondo._core import FRAME_RATE

Mask = NDArray[np.bool_]
Midi = NDArray[np.float32]

NEAR = 1.0  # semitones between a note and the middle of its curve
# The share of notes that must be near. Real annotations reach 0.8 and more; by chance, those of
# another recording reach about 0.3.
LEAST_SHARE = 0.6
NEIGHBOURS = 9  # notes; where most of them miss the curve, that passage is not learned
UNWRITTEN_S = 0.4  # so much singing between two notes is no glide: it was left unannotated
MARGIN_S = 0.05  # of a gap that is left out, this much still shows where a note ends or starts
LARGEST_DELAY_S = 0.14  # annotators differ by less
LABEL_REACH = 0.35  # semitones from a note's label to the pitch that it is learned at
WRONG_RATES = (48000 / 44100, 44100 / 48000, 2, 0.5)


def frame(seconds: float) -> int:
    return max(round(seconds * FRAME_RATE), 0)


def within(spans: list[tuple[float, float]], frames: int) -> Mask:
    mask = np.zeros(frames, dtype=np.bool_)
    for start, end in spans:
        mask[frame(start) : frame(end)] = True
    return mask


def sung_pitches(notes: Floats, midi: Midi) -> Floats:
    """The middle of the curve under each note; NaN where little of it is sung."""
    pitches = np.full(len(notes), np.nan)
    for index, (onset, duration, _) in enumerate(notes.tolist()):
        part = midi[frame(onset) : frame(onset + duration)]
        if (part > 0).sum() > 0.25 * duration * FRAME_RATE:
            pitches[index] = np.median(part[part > 0])
    return pitches


def _commonest(misses: Floats, reach: float) -> Floats:
    """The most of them that lie within `reach` of one value."""
    misses = np.sort(misses[~np.isnan(misses)])
    if not len(misses):
        return misses
    ends = np.searchsorted(misses, misses + 2 * reach)
    first = int((ends - np.arange(len(misses))).argmax())
    return misses[first : ends[first]]


def transposition(notes: Floats, pitches: Floats) -> float:
    """Semitones by which the notes lie above the pitches: another tuning, key or octave."""
    misses = _commonest(notes[:, 2] - pitches, NEAR)
    return float(np.median(misses)) if len(misses) else 0.0


def near_curve(notes: Floats, midi: Midi) -> Mask:
    """For each note, once all are transposed to suit the curve."""
    pitches = sung_pitches(notes, midi)
    return np.asarray(np.abs(notes[:, 2] - transposition(notes, pitches) - pitches) <= NEAR)


def _shares_in_tune(notes: Floats, midi: Midi, delays: Floats, scale: float = 1) -> Floats:
    """For each delay in seconds, the share of the notes' time that then lies on the curve."""
    along = np.linspace(0, notes[:, 1].sum(), 1500, endpoint=False)
    before = np.cumsum(notes[:, 1]) - notes[:, 1]
    note = np.searchsorted(before, along, side="right") - 1
    times = (notes[note, 0] + along - before[note]) * scale
    curve = np.pad(np.where(midi > 0, midi, np.nan), 1, constant_values=np.nan)
    shares = []
    for delay in delays:
        heard = curve.take(np.rint((times + delay) * FRAME_RATE).astype(int) + 1, mode="clip")
        shares.append(len(_commonest(notes[note, 2] - heard, 0.6)) / len(times))
    return np.array(shares)


def misfit(notes: Floats, midi: Midi) -> str | None:
    """Why the notes are not those of this curve, if they are not."""
    share = near_curve(notes, midi).mean()
    # Long notes still lie on the curve when all come a little late, so delays are always tried.
    reach = 0.6 if share >= LEAST_SHARE else 30
    delays = np.arange(-reach, reach + 0.01, 0.02 if share >= LEAST_SHARE else 0.05)
    shares = _shares_in_tune(notes, midi, delays)
    delay, enough = delays[shares.argmax()], shares[np.abs(delays).argmin()] + 0.1
    moved = notes + np.array([delay, 0, 0])
    is_delayed = abs(delay) > LARGEST_DELAY_S and shares.max() > enough
    if is_delayed and near_curve(moved, midi).mean() >= max(share, 0.8):
        return f"they come {abs(delay):.2f} s too {'early' if delay > 0 else 'late'}"
    if share >= LEAST_SHARE:
        return None
    for scale in WRONG_RATES:
        if near_curve(notes * [scale, scale, 1], midi).mean() >= 0.8:
            return f"they would with times {scale:.3f} times as long: is a sample rate wrong?"
    return f"only {share:.0%} of them lie on the singing"


def annotated(notes: Floats, midi: Midi) -> Mask:
    """All frames but the gaps between notes in which the singing goes on."""
    mask = np.ones(len(midi), dtype=np.bool_)
    starts = [0, *(frame(end + MARGIN_S) for end in notes[:, :2].sum(axis=1))]
    ends = [*(frame(onset - MARGIN_S) for onset in notes[:, 0]), len(midi)]
    for start, end in zip(starts, ends, strict=True):
        if (midi[start:end] > 0).sum() >= UNWRITTEN_S * FRAME_RATE:
            mask[start:end] = False
    return mask


def agreeing(notes: Floats, midi: Midi) -> Mask:
    """All frames but the passages where notes and curve part: one of the two is wrong there."""
    share = uniform_filter1d(near_curve(notes, midi).astype(float), NEIGHBOURS, mode="mirror")
    edges = np.append(notes[:, 0], notes[-1, :2].sum()).tolist()
    return ~within([(edges[i], edges[i + 1]) for i in np.flatnonzero(share < 0.5)], len(midi))


def draft_pitches(notes: Floats, draft: Floats) -> Floats:
    """For each note, the pitch of the draft's note in the same place; NaN where it has none."""
    if not len(draft):
        return np.full(len(notes), np.nan)
    twin = draft[np.searchsorted(draft[:, 0], notes[:, 0] + notes[:, 1] / 2).clip(1) - 1]
    same = (np.abs(twin[:, :2] - notes[:, :2]) < 0.3 * notes[:, 1:2]).all(axis=1)
    return np.where(same, twin[:, 2], np.nan)


def as_sung(notes: Floats, midi: Midi, draft: Floats) -> Floats:
    """The notes at the curve's own tuning, which is how the decoder gives them.

    Labels in whole semitones do not say how a note was sung. There the model's `draft` does, as
    far as the label allows, so that rounding is not learned.
    """
    pitches = draft_pitches(notes, draft)
    pitches = np.where(np.isnan(pitches), sung_pitches(notes, midi), pitches)
    written = notes[:, 2] - transposition(notes, pitches)
    steps = np.diff(written)
    if (np.abs(steps - np.rint(steps)) < 0.02).all():
        written += np.nan_to_num(pitches - written).clip(-LABEL_REACH, LABEL_REACH)
    return np.column_stack([notes[:, :2], written])
