"""What a transcription gives. Times are in seconds from the start of the recording."""

import os
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

import jondo._core as _core
from jondo._base.extras import require
from jondo._base.options import OptionValue, to_parameters
from jondo._document import form
from jondo._document.form import Verse
from jondo._document.spans import Interval, Span

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MODES = ("phrygian", "major", "minor")
GIVEN_LAYER = "given"  # where all of the notes are those of a person's file; the text is its name


def _same(a: object, b: object) -> bool:
    """Equality that looks into arrays, and into dictionaries of them."""
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_same(a[key], b[key]) for key in a)
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        return np.array_equal(a, b)
    return a == b


@dataclass(frozen=True)
class Note:
    """One sung note. `midi` is its label on the recording's tuning; `hz` is its pitch as sung."""

    onset: float
    duration: float
    midi: int
    hz: float
    confidence: float = 1.0  # 0 to 1
    cents: float = 0.0  # from the label to the pitch as sung
    loudness_db: float = 0.0  # re full scale
    vibrato_rate_hz: float | None = None
    vibrato_extent_cents: float | None = None  # half the swing from trough to peak
    edited: bool = False  # a person made or changed it
    # The result sets the rest, so they are not compared.
    degree: int | None = field(default=None, compare=False)  # semitones above its tonic, 0 to 11
    # Numbers in `result.verses` and `result.lines`, from 1; None for a shout or an opening "ay".
    verse: int | None = field(default=None, compare=False)
    line: int | None = field(default=None, compare=False)
    syllable: str = field(default="", compare=False)  # the text that starts on it

    @property
    def _span(self) -> Interval:
        return self.onset, self.onset + self.duration

    @property
    def name(self) -> str:
        """The label in letters, such as "C#4"."""
        return _core.note_name(self.midi)


def notes_from_core(found: dict[str, Any]) -> list[Note]:
    notes = []
    for measures, edited in zip(found["notes"], found["edited"], strict=True):
        vibrato = {key: value or None for key, value in measures.items() if "vibrato" in key}
        notes.append(Note(**measures | vibrato, edited=edited))
    return notes


@dataclass(frozen=True, eq=False)
class Pitch:
    """A pitch curve; `hz` is 0 where no one sings."""

    times: NDArray[np.float64]
    hz: NDArray[np.float32]

    def __eq__(self, other: object) -> bool:
        return _same(vars(self), vars(other)) if isinstance(other, Pitch) else NotImplemented


@dataclass(frozen=True)
class Recording:
    """The file that was transcribed. Results saved before 0.3.0 know only its size."""

    path: Path
    size: int | None  # bytes
    sha256: str | None
    # In place of a digest that no one has asked for yet: it would add 5 % to a WAV's analysis.
    modified_ns: int | None = None


@dataclass(frozen=True)
class InWhole:
    """What an excerpt knows of the result that it was cut from, for print. No file holds it."""

    verses_before: int = 0
    lines_before: int = 0
    key: tuple[int | None, str | None] = (None, None)  # the whole's tonic and mode
    verses: tuple[Verse, ...] = ()  # the excerpt's, where the whole has verses in several keys


@dataclass(frozen=True, eq=False)
class Result:
    """A transcription. Two are equal if they found the same, wherever the recording lies."""

    notes: list[Note] = field(repr=False)
    pitch: Pitch = field(repr=False)
    tuning_hz: float
    channel: str  # "left", "right" or "mix"
    duration: float
    sample_rate: int
    source: Path | None = field(compare=False)  # the recording; None for an array
    options: dict[str, OptionValue] = field(repr=False)
    onset_cues: list[str] = field(repr=False)  # one for each note
    phrases: list[tuple[float, float]] = field(repr=False)  # start and end
    pitch_classes: list[float] = field(repr=False)  # from A
    # On pitch.times: melody, voicing, envelope, slope, volume, dip and probability.
    curves: dict[str, NDArray[np.float32]] = field(repr=False)
    # The caller's own array, if one was transcribed: not a copy, and left out of a pickle.
    _samples: NDArray[Any] | None = field(default=None, repr=False, compare=False)
    _: KW_ONLY
    tonic: int | None = None  # a pitch class with C = 0; None where unsure
    mode: str | None = None  # one of MODES; None where unsure
    # The start and end of each stretch that a person has been through.
    checked: list[tuple[float, float]] = field(default_factory=list, repr=False)
    # Where a person took notes away, so that a new draft does not bring them back.
    cleared: list[tuple[float, float]] = field(default_factory=list, repr=False, compare=False)
    # The "name" and "sha256" of the model that found the notes, if one did.
    model: dict[str, str] | None = field(default=None, repr=False, compare=False)
    # What came from a person, and not from the analysis: "notes", "pitch" or both.
    given: tuple[str, ...] = field(default=(), repr=False, compare=False)
    # What a result of notes alone is called, since it has no recording to be named after.
    _title: str | None = field(default=None, repr=False, compare=False)
    _in_whole: InWhole = field(default=InWhole(), repr=False, compare=False)
    # By name, the layers that have text, such as verses. Phrases, checked and cleared have none.
    _layers: dict[str, list[Span]] = field(default_factory=dict, repr=False)
    # Each edit that a folder took in: the "file", the "time", and the parts that it "changed".
    _edits: list[dict[str, Any]] = field(default_factory=list, repr=False, compare=False)
    _recording: Recording | None = field(default=None, repr=False, compare=False)
    _saved_by: str | None = field(default=None, repr=False, compare=False)  # jondo's version
    # The JSON's keys that this release does not know. Those of "notes" are by onset, in ms.
    _other_keys: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)

    def __post_init__(self) -> None:
        # What follows from the rest is kept in step, also through dataclasses.replace.
        layers = form.completed(self._layers, self.notes, self.pitch.hz)
        notes = []
        for note, text in zip(self.notes, form.note_texts(layers, self.notes), strict=True):
            degree = None if self.tonic is None else (note.midi - self.tonic) % 12
            verse = form.number_at(layers["verses"], *note._span)
            line = form.number_at(layers["lines"], *note._span)
            syllable = text.text if text else ""
            if (degree, verse, line, syllable) != (
                note.degree,
                note.verse,
                note.line,
                note.syllable,
            ):
                note = replace(note, degree=degree, verse=verse, line=line, syllable=syllable)
            notes.append(note)
        object.__setattr__(self, "_layers", layers)
        object.__setattr__(self, "notes", notes)

    @property
    def verses(self) -> list[Verse]:
        """Each has `start`, `end`, a person's name for it as `text`, and its own key and tuning."""
        spans = self._layers["verses"]
        keys = [(self.tonic, self.mode, self.tuning_hz)]
        if len(spans) != 1:
            rows, chosen = form.core_rows(self.notes), self._chosen_key
            keys = _core.find_verse_keys(
                rows, form.timed(spans), self._heard_classes, *chosen, self.tuning_hz
            )
        if self.options.get("tuning"):
            keys = [(tonic, mode, self.tuning_hz) for tonic, mode, _ in keys]
        return [
            Verse(it.start, it.end, it.text, it._other_keys, it.edited, *key)
            for it, key in zip(spans, keys, strict=True)
        ]

    @property
    def lines(self) -> list[Span]:
        """Each has `start`, `end`, and its lyrics as `text`."""
        return list(self._layers["lines"])

    @property
    def words(self) -> list[Span]:
        """One for each word of the lyrics, with `start`, `end` and `text`."""
        return list(self._layers.get("words", []))

    @property
    def _syllables(self) -> list[Span]:
        return self._layers.get("syllables", [])

    @property
    def corrected(self) -> bool:
        """Whether it holds a person's work, which no analysis could make again."""
        marks = self.given or self.checked or self.cleared or self._edits
        return bool(marks) or form.holds_work(self._layers) or any(n.edited for n in self.notes)

    @property
    def excerpt(self) -> tuple[float, float]:
        """The start and end of what was transcribed: the whole recording, unless part was asked."""
        start, end = self.options.get("start", 0), self.options.get("end", self.duration)
        return float(start), min(float(end), self.duration)

    @property
    def onsets(self) -> NDArray[np.float64]:
        """When each note starts."""
        return np.array([note.onset for note in self.notes], dtype=np.float64)

    @property
    def _known_source(self) -> Recording | None:
        """What `source` must be. None also where a program has since named another source."""
        return self._recording if self._recording and self._recording.path == self.source else None

    @property
    def _has_curve(self) -> bool:
        """False where it was made from notes alone."""
        return bool(self.curves or self.pitch.hz.any() or "notes" not in self.given)

    def _find_key(
        self, tonic: int | None = None, mode: str | None = None
    ) -> tuple[int | None, str | None]:
        """The key of these notes, with as much of it as is given."""
        rows = [(note.onset, note.duration, note.midi) for note in self.notes]
        return _core.find_key(rows, self._heard_classes, tonic, mode)

    @property
    def _heard_classes(self) -> list[float] | None:
        """None for notes alone, which say nothing of the guitar."""
        return self.pitch_classes if self.curves and len(self.pitch_classes) == 12 else None

    @property
    def _chosen_key(self) -> tuple[int | None, str | None]:
        """As much of the key as a person named."""
        asked = to_parameters({it: self.options.get(it, "auto") for it in ("tonic", "mode")})
        tonic, mode = int(asked["tonic"]) - 1, int(asked["mode"]) - 1  # -1 is "auto"
        return None if tonic < 0 else tonic, None if mode < 0 else MODES[mode]

    def table(self) -> dict[str, list[Any]]:
        """The notes as columns, for `pandas.DataFrame`. Names are spelled as the key asks."""
        first = ("onset", "duration", "midi", "name", "hz", "cents", "confidence")
        columns = dict.fromkeys([*first, *(each.name for each in fields(Note))])
        table = {column: [getattr(note, column) for note in self.notes] for column in columns}
        table["name"] = [_core.spelled(midi, self.tonic, self.mode) for midi in table["midi"]]
        return table

    def save(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        bends: bool = False,
        stages: bool = False,
        transpose: str | int | None = None,
        title: str | None = None,
        axis: str = "notes",
    ) -> Path:
        """Write the result in the format that the suffix names, and return the path.

        `bends` adds the sung curve to a MIDI file; `stages` adds the stages to a figure.
        `transpose` puts a score or a figure on another tonic, such as "E", or so many semitones up.
        `title` heads a score, a figure or a page, in place of the recording's name.
        `axis="degrees"` names a figure's pitches from the tonic: I, ♭II, ♭III and so on.
        """
        from jondo._render import save

        return save(
            self,
            path,
            format,
            bends=bends,
            stages=stages,
            transpose=transpose,
            title=title,
            axis=axis,
        )

    def plot(
        self,
        start: float = 0,
        end: float | None = None,
        *,
        stages: bool = False,
        transpose: str | int | None = None,
        title: str | None = None,
        axis: str = "notes",
    ) -> "Figure":
        """Draw the notes and the curve over the spectrogram, in a new pyplot figure.

        `stages` adds the melody before and after the vocal filter, and the onset functions.
        The other keywords are those of `save`. Whatever the axis says, y is the MIDI pitch as sung.
        """
        require("matplotlib", "matplotlib", "plotting")
        from jondo._render import check_switches
        from jondo._render.figure import plot

        return plot(self, start, end, stages=stages, **check_switches(title, transpose, axis))

    def _repr_html_(self) -> str:
        from jondo._render.notebook import to_html

        return to_html(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return _same(self._compared(), other._compared())

    def _compared(self) -> dict[str, object]:
        values = {each.name: getattr(self, each.name) for each in fields(self) if each.compare}
        # A result of 0.1.0 lacks these options.
        values["_layers"] = {k: spans for k, spans in self._layers.items() if k != GIVEN_LAYER}
        return values | {"options": {"tonic": "auto", "mode": "auto"} | self.options}

    def __getstate__(self) -> dict[str, object]:
        # A file's time means nothing on another machine.
        recording = self._recording and replace(self._recording, modified_ns=None)
        return vars(self) | {"_samples": None, "_recording": recording}

    def __setstate__(self, state: dict[str, object]) -> None:
        # Older pickles lack these. The class supplies the defaults that are not lists or dicts.
        vars(self).update(cleared=[], _layers={}, _edits=[], _other_keys={})
        vars(self).update(state)
        if "cleared" not in state:  # pickled before 0.3.0, when a phrase needed no note
            times = [(note.onset, note.duration) for note in self.notes]
            vars(self).update(phrases=_core.find_phrases(times, self.pitch.hz))
        if "tonic" not in state:  # pickled by 0.1.0
            vars(self).update(zip(("tonic", "mode"), self._find_key(), strict=True), checked=[])
        self.__post_init__()


def cues(result: Result) -> list[str]:
    """One for each note; all empty if a program has since added notes or taken some out."""
    count = len(result.notes)
    return result.onset_cues if len(result.onset_cues) == count else [""] * count
