"""Checks of single values. Each raises a ValueError that names the key."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")


def typed(value: object, kind: type[T], name: str) -> T:
    if not isinstance(value, kind):
        raise ValueError(f"{name} is missing or of the wrong type")
    return value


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


def spans(values: object, name: str) -> list[tuple[float, float]]:
    pairs = typed(values, list, name)
    if not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        raise ValueError(f"{name} must hold pairs of a start and an end")
    return [
        (number(start, f"a start in {name}", 0, 1e9), number(end, f"an end in {name}", 0, 1e9))
        for start, end in pairs
    ]
