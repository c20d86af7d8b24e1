"""The plugins' outputs in the shape of `vamp.collect`, with no host and no library to install."""

import numbers
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

import jondo._core as _core
from jondo._audio.source import MAX_CHANNELS, MAX_SECONDS
from jondo._base.errors import AudioError, OptionError
from jondo._base.options import PARAMETERS, to_parameters

T = TypeVar("T")

_PLUGINS = {
    f"jondo:{plugin}": {output.identifier: output for output in outputs}
    for plugin, outputs in _core.outputs().items()
}
_LARGEST_STEP = 1 << 24  # samples


class RealTime(float):
    """Seconds, to the nanosecond: a float that also has the methods of vamp's RealTime."""

    __slots__ = ("nsec", "sec")
    sec: int
    nsec: int

    def __new__(cls, seconds: float) -> "RealTime":
        sec, nsec = divmod(int(seconds) * 10**9 + int(seconds % 1 * 1e9 + 0.5), 10**9)
        time = super().__new__(cls, sec + nsec / 1e9)
        time.sec, time.nsec = sec, nsec
        return time

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other.to_float() if hasattr(other, "to_float") else other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = float.__hash__

    def to_float(self) -> float:
        return float(self)

    def to_frame(self, sample_rate: int) -> int:
        return int(self * sample_rate + 0.5)

    def values(self) -> tuple[int, int]:
        return self.sec, self.nsec


def _choose(kind: str, name: str, choices: Mapping[str, T]) -> T:
    if not isinstance(name, str) or name not in choices:
        raise OptionError(f"unknown {kind} {name!r}: choose from {', '.join(choices)}")
    return choices[name]


def _channels(data: ArrayLike, sample_rate: int) -> NDArray[np.float32]:
    """The first two rows, which is what a host gives a plugin."""
    try:
        samples = np.atleast_2d(np.asarray(data))
    except ValueError as error:
        raise AudioError("the channels of the samples differ in length") from error
    if samples.dtype.kind not in "fiu" or np.ndim(data) == 0:
        raise AudioError("collect takes an array of samples; for a file, use jondo.transcribe")
    if samples.ndim != 2 or not 1 <= len(samples) <= MAX_CHANNELS:
        raise AudioError(
            f"the samples have the shape {samples.shape}, and must be (samples,) or "
            "(channels, samples): from soundfile, pass samples.T"
        )
    if samples.shape[1] > MAX_SECONDS * sample_rate:
        raise AudioError(f"the samples last longer than the limit of {_core.MAX_HOURS} hours")
    with np.errstate(over="ignore"):
        return np.require(samples[:2], np.float32, ["ALIGNED"])


def _keywords(parameters: Mapping[str, object]) -> dict[str, object]:
    keywords = {str(name).replace("-", "_"): value for name, value in parameters.items()}
    # For a host a number is a place in the list, where 0 is auto; for `transcribe`, a pitch class.
    tonic, names = keywords.get("tonic"), PARAMETERS["tonic"].value_names
    if isinstance(tonic, numbers.Real):
        if float(tonic) not in range(len(names)):
            raise OptionError(
                f"tonic must be a name, 0 (auto), or from 1 (C) to 12 (B), not {tonic!r}"
            )
        keywords["tonic"] = names[int(float(tonic))]
    return keywords


def _step(settings: Mapping[str, object]) -> int:
    """Samples in each call of a host. It decides only how far a curve runs past the end."""
    sizes = {"block_size": _core.HOST_BLOCK, "step_size": _core.HOST_BLOCK}
    for name, value in settings.items():
        if name == "process_timestamp_method":  # concerns frequency-domain plugins only
            continue
        default = _choose("argument", name, sizes)
        if not isinstance(value, numbers.Integral) or not 0 <= int(value) <= _LARGEST_STEP:
            raise OptionError(f"{name} must be from 0 to {_LARGEST_STEP} samples, not {value!r}")
        sizes[name] = int(value) or default
    if sizes["step_size"] > sizes["block_size"]:
        raise OptionError(
            "step_size, {step_size}, exceeds block_size, {block_size}".format(**sizes)
        )
    return sizes["step_size"]


def collect(
    data: ArrayLike,
    sample_rate: float,
    plugin_key: str,
    output: str = "",
    parameters: Mapping[str, object] | None = None,
    **kwargs: object,
) -> dict[str, Any]:
    """Run `jondo:pitch`, `jondo:onsets` or `jondo:notes` as `vamp.collect` would.

    `data` is laid out (samples,) or (channels, samples). A curve comes back as
    `{"vector": (step, values)}`, and a grid as `{"matrix": (step, rows)}`. Any other output is
    `{"list": [...]}`, with a `timestamp` and a `label` in each item, and a `duration` and `values`
    where the output has them.
    """
    outputs = _choose("plugin", plugin_key, _PLUGINS)
    chosen = _choose("output", output or next(iter(outputs)), outputs)
    if not isinstance(parameters, Mapping | None):
        raise OptionError(f"parameters must be a dict, not {parameters!r}")
    values = to_parameters(_keywords(parameters or {}))
    step = _step(kwargs)
    low, high = _core.MIN_SAMPLE_RATE, _core.MAX_SAMPLE_RATE
    if not isinstance(sample_rate, numbers.Real) or not low <= float(sample_rate) <= high:
        raise AudioError(f"the sample rate must be from {low} to {high} Hz, not {sample_rate!r}")
    rate = int(sample_rate + 0.5)
    samples = _channels(data, rate)
    padding = -samples.shape[1] % step
    try:
        found = _core.collect(samples, padding, rate, values, chosen)
    except ValueError as error:
        raise AudioError(f"the samples: {error}") from None

    if chosen.rate and chosen.bins == 1:
        return {"vector": (RealTime(1 / chosen.rate), found)}
    if chosen.rate:
        return {"matrix": (RealTime(1 / chosen.rate), found.reshape(-1, chosen.bins))}
    features = []
    for time, duration, bins, label in found:
        feature: dict[str, Any] = {"timestamp": RealTime(time)}
        if chosen.has_duration:
            feature["duration"] = RealTime(duration)
        feature["label"] = label
        if len(bins):
            feature["values"] = bins
        features.append(feature)
    return {"list": features}
