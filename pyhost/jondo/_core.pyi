from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

BREATH_S: float
FRAME_RATE: int
MIN_SAMPLE_RATE: int
MAX_SAMPLE_RATE: int
MAX_HOURS: int
HOST_BLOCK: int
MAX_LYRICS_BYTES: int
MAX_MODEL_BYTES: int
MAX_WORDS: int
PHONES: str
OUTLINE_STEPS: int

_Rows = Sequence[Sequence[float]] | NDArray[np.floating[Any]]  # onset, duration, MIDI number
_Classes = Sequence[float] | NDArray[np.floating[Any]]  # twelve, from A
_Frames = NDArray[np.float32]  # values and weights, of each feature in each frame
_Spans = list[tuple[float, float, str]]  # start, end, text
_Floats = NDArray[np.floating[Any]]

class Shapes:
    def __init__(self, melodies: Sequence[_Frames], costs: Sequence[float]) -> None: ...
    def distances(self, pairs: Sequence[Sequence[int]], threads: int) -> NDArray[np.float32]: ...

class Parameter:
    identifier: str
    name: str
    description: str
    unit: str
    minimum: float
    maximum: float
    default: float
    value_names: list[str]
    is_switch: bool
    lowest_manual: float

class Output:
    identifier: str
    is_curve: bool
    has_duration: bool

class Transcriber:
    def __init__(
        self,
        sample_rate: int,
        channels: int,
        parameters: dict[str, float],
        threads: int = 0,
        pitch: NDArray[np.floating[Any]] | None = None,
        melody: NDArray[np.floating[Any]] | None = None,
        notes: _Rows | None = None,
        model: bytes | None = None,
        lyrics: str | None = None,
        pins: dict[int, float] = ...,
    ) -> None: ...
    def push(self, samples: NDArray[np.float32]) -> None: ...
    def finish(self) -> dict[str, Any]: ...

def collect(
    samples: NDArray[np.float32],
    padding: int,
    sample_rate: int,
    parameters: dict[str, float],
    output: Output,
) -> Any: ...
def outputs() -> dict[str, list[Output]]: ...
def check_model(model: bytes, /) -> None: ...
def embedded_weights() -> dict[str, bytes]: ...
def built_in_models() -> dict[str, bytes]: ...
def model_folder() -> Path: ...
def user_models() -> dict[str, Path]: ...
def kernels() -> str: ...
def note_name(midi: int) -> str: ...
def spelled(midi: int, tonic: int | None, mode: str | None) -> str: ...
def spelled_class(pitch_class: int, tonic: int | None, mode: str | None) -> str: ...
def key_signature(tonic: int | None, mode: str | None) -> int: ...
def find_key(
    notes: _Rows,
    pitch_classes: _Classes | None = None,
    tonic: int | None = None,
    mode: str | None = None,
) -> tuple[int | None, str | None]: ...
def key_evidence(notes: _Rows, pitch_classes: _Classes, /) -> list[list[float]]: ...
def find_phrases(
    notes: Sequence[tuple[float, float]], pitch: NDArray[np.floating[Any]]
) -> list[tuple[float, float]]: ...
def measure_notes(
    notes: _Rows,
    pitch: NDArray[np.floating[Any]],
    tuning_hz: float = 0,
    pitch_classes: _Classes | None = None,
    tonic: int | None = None,
    mode: str | None = None,
) -> dict[str, Any]: ...
def check_lyrics(text: str, /) -> None: ...
def find_verses(loud_notes: _Rows, pitch: _Floats, /) -> _Spans: ...
def find_lines(loud_notes: _Rows, pitch: _Floats, verses: _Spans, /) -> _Spans: ...
def form_inputs(loud_notes: _Rows, pitch: _Floats, /) -> tuple[_Floats, _Floats, list[int]]: ...
def find_form_with(
    loud_notes: _Rows, pitch: _Floats, weights: bytes, settings: Sequence[float] | None, /
) -> tuple[_Spans, _Spans]: ...
def find_verse_keys(
    loud_notes: _Rows,
    verses: _Spans,
    pitch_classes: _Classes | None,
    tonic: int | None,
    mode: str | None,
    tuning_hz: float,
    /,
) -> list[tuple[int | None, str | None, float]]: ...
def spread_syllables(line: _Spans, onsets: Sequence[float], /) -> _Spans: ...
def alignment_costs() -> dict[str, float]: ...
def mel_bands(samples: _Floats, /) -> NDArray[np.int16]: ...
def phone_inputs(bands: NDArray[np.int16], pitch: _Floats, /) -> NDArray[np.float32]: ...
def hear_phones(
    bands: NDArray[np.int16], pitch: _Floats, weights: bytes | None = None
) -> NDArray[np.float32]: ...
def pronounce(text: str, /) -> list[list[tuple[int, bool]]]: ...
def align_phones(
    text: str,
    log_probabilities: _Floats,
    notes: _Rows,
    allowed: Sequence[tuple[int, int]],
    costs: dict[str, float],
    /,
) -> NDArray[np.float32]: ...
def place_heard(
    text: str,
    log_probabilities: _Floats,
    pitch: _Floats,
    notes: _Rows,
    costs: dict[str, float] = ...,
    pins: dict[int, float] = ...,
) -> dict[str, Any]: ...
def follow_cost(lead: _Frames, other: _Frames, shift: float, costs: Sequence[float]) -> float: ...
def follow_path(
    lead: _Frames, other: _Frames, shift: float, costs: Sequence[float]
) -> tuple[float, NDArray[np.int32]]: ...
def align_frames(
    a: _Frames, b: _Frames, shift: float, costs: Sequence[float], reward: float
) -> tuple[float, NDArray[np.int32]]: ...
def scan_outlines(
    phrase: NDArray[np.int16], joined: NDArray[np.int16], lengths: Sequence[int]
) -> NDArray[np.int32]: ...
def parameters() -> list[Parameter]: ...
def resolve(parameters: dict[str, float]) -> dict[str, float]: ...
def log_spectrum(samples: NDArray[np.floating[Any]]) -> NDArray[np.float32]: ...
def track(
    samples: NDArray[np.floating[Any]], weights: bytes | None = None, wide: bool = False
) -> dict[str, NDArray[np.float32]]: ...
def singer_inputs(
    samples: NDArray[np.floating[Any]], weights: bytes | None = None, wide: bool = False
) -> tuple[NDArray[np.float32], NDArray[np.float32]]: ...

class Performance:
    def __init__(
        self,
        hz: NDArray[np.floating[Any]],
        level: NDArray[np.floating[Any]],
        timbre: NDArray[np.floating[Any]],
    ) -> None: ...
    def features(self) -> NDArray[np.float32]: ...
    def without_speech(self, weights: bytes) -> NDArray[np.float32]: ...
    def decode(
        self,
        weights: bytes | None = None,
        detail: float = 0.5,
        outputs: NDArray[np.floating[Any]] | None = None,
    ) -> dict[str, Any]: ...
