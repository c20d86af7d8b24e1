"""Checks of single values. Each raises a ValueError that names the key."""

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")

LATEST_S = 1e9  # a layer may run past the recording


def typed(value: object, kind: type[T], name: str) -> T:
    if not isinstance(value, kind):
        raise ValueError(f"{name} is missing or of the wrong type")
    return value


def optional(stored: Mapping[str, Any], key: str, kind: type[T], name: str = "") -> T:
    """A key that may be left out may also be null. Either gives the empty value of its type."""
    value = stored.get(key)
    return kind() if value is None else typed(value, kind, name or key)


def number(value: object, name: str, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise ValueError(f"{name} must be a number from {low} to {high}")
    return float(value)


def whole(value: object, name: str, low: int, high: int) -> int:
    found = number(value, name, low, high)
    if not found.is_integer():
        raise ValueError(f"{name} must be a whole number")
    return int(found)


def curve(values: object, name: str, frames: int) -> NDArray[np.float32]:
    numbers = typed(values, list, name)
    if len(numbers) != frames or not set(map(type, numbers)) <= {int, float}:
        raise ValueError(f"{name} must hold {frames} numbers, one for each frame")
    with np.errstate(over="ignore"):
        found = np.array(numbers, dtype=np.float32)
    if not np.isfinite(found).all():
        raise ValueError(f"{name} holds a number that is not finite")
    return found


def pairs(values: list[Any], name: str) -> list[tuple[float, float]]:
    if not all(isinstance(pair, list) and len(pair) == 2 for pair in values):
        raise ValueError(f"{name} must hold pairs of numbers")
    each = f"a value in {name}"
    return [(number(a, each, 0, LATEST_S), number(b, each, 0, LATEST_S)) for a, b in values]


def spans(values: list[Any], name: str) -> list[tuple[float, float]]:
    return [
        (start, number(end, f"an end in {name}", start, LATEST_S))
        for start, end in pairs(values, name)
    ]
