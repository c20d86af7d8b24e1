from typing import Any

import numpy as np
from numpy.typing import NDArray

FRAME_RATE: int
MIN_SAMPLE_RATE: int
MAX_SAMPLE_RATE: int
MAX_HOURS: int
HOST_BLOCK: int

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
def kernels() -> str: ...
def note_name(midi: int) -> str: ...
def parameters() -> list[Parameter]: ...
def resolve(parameters: dict[str, float]) -> dict[str, float]: ...
def log_spectrum(samples: NDArray[np.floating[Any]]) -> NDArray[np.float32]: ...
def track(
    samples: NDArray[np.floating[Any]], weights: NDArray[np.float32] | None = None
) -> dict[str, NDArray[np.float32]]: ...

class Performance:
    def __init__(
        self,
        hz: NDArray[np.floating[Any]],
        level: NDArray[np.floating[Any]],
        timbre: NDArray[np.floating[Any]],
    ) -> None: ...
    def features(self) -> NDArray[np.float32]: ...
    def decode(
        self, weights: NDArray[np.float32] | None = None, detail: float = 0.5
    ) -> dict[str, Any]: ...
