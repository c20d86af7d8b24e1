"""What a figure calls its pitches: notes or degrees, as sung or transposed.

All is drawn at the pitch that was sung, and only the names change. So the spectrogram and the
frequencies stay true.
"""

import warnings
from dataclasses import dataclass
from itertools import pairwise

from jondo._base.errors import JondoWarning
from jondo._base.spelling import degree_name, spelled, spelled_class, with_signs
from jondo._document.result import Result
from jondo._formats.common import title, tuning_text
from jondo._render.passages import passages
from jondo._render.score_keys import Setting, as_sung, interval_text, settings


@dataclass(frozen=True)
class PitchNames:
    """Those of one row."""

    setting: Setting
    in_degrees: bool = False

    def is_tonic(self, midi: int) -> bool:
        return midi % 12 == self.setting.sung.tonic

    def name(self, midi: int) -> str:
        """Of a pitch as it was sung."""
        written, midi = self.setting.written, midi + self.setting.semitones
        if self.in_degrees and written.tonic is not None:
            return degree_name(midi - written.tonic)
        return with_signs(spelled(midi, written.tonic, written.mode))

    @property
    def label(self) -> str:
        key, semitones = self.setting.written, self.setting.semitones
        if self.in_degrees and key.tonic is not None:
            return f"Degree (I = {with_signs(spelled_class(key.tonic, key.tonic, key.mode))})"
        return f"Written pitch ({semitones:+})".replace("-", "\u2212") if semitones else "Pitch"

    @property
    def hz_label(self) -> str:
        return "Hz, as sung" if self.setting.semitones else "Frequency (Hz)"


@dataclass(frozen=True)
class Section:
    """A stretch of time in one key."""

    start: float
    end: float
    names: PitchNames


def sections(
    result: Result, span: tuple[float, float], transpose: str | int | None, axis: str
) -> list[Section]:
    """They fill the span. Plain note names suit every key, and need only one."""
    in_degrees = axis == "degrees"
    if not (transpose or in_degrees):
        return [Section(*span, PitchNames(as_sung(result)))]
    found = passages(result)
    used = settings(result, found, transpose)
    timed = [
        (passage.start, passage.sung[-1].note._span[1], setting)
        for passage, setting in zip(found, used, strict=False)
    ]
    shown = [it for it in timed if it[0] < span[1] and it[1] > span[0]]
    if not shown:  # no one sings here, so the nearest singing gives the key
        nearest = min(timed, key=lambda it: max(it[0] - span[1], span[0] - it[1]), default=None)
        shown = [nearest or (*span, used[0])]
    starts, keys = [span[0]], [shown[0][2]]
    for (_, end, before), (start, _, setting) in pairwise(shown):
        if setting != before:
            starts.append((end + start) / 2)
            keys.append(setting)
    unsure = [it.sung.tonic is None for it in keys]
    if in_degrees and found and any(unsure):
        what = "the axis has" if all(unsure) else "some rows have"
        message = f"{title(result)}: the tonic is unsure, so {what} notes and not degrees"
        warnings.warn(f"{message}: give the tonic", JondoWarning, stacklevel=2)
    return [
        Section(start, end, PitchNames(setting, in_degrees))
        for (start, end), setting in zip(pairwise([*starts, span[1]]), keys, strict=True)
    ]


def legend_text(result: Result, used: set[Setting]) -> str:
    def common(names: set[str]) -> str:
        return names.pop() if len(names) == 1 else "several keys"

    sung = f"{common({it.sung.name for it in used})}, {tuning_text(result)}"
    moves = {it.semitones for it in used}
    if moves == {0}:
        return f"Notes ({sung})"
    moved = interval_text(*moves) if len(moves) == 1 else "verse by verse"
    written = common({it.written.name for it in used})
    target = f", into {written}" * all(it.written.is_sure for it in used)
    return f"Notes, transposed {moved}{target} (as sung: {sung})"
