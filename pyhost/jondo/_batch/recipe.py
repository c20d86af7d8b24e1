"""Digests of all that decides what an output holds. A rerun skips those that match."""

import dataclasses
import functools
import hashlib
import json

import numpy as np

import jondo._core as _core
from jondo._base.options import to_keywords
from jondo._base.version import __version__
from jondo._transcription.arguments import Analysis


def _plain(value: object) -> object:
    if dataclasses.is_dataclass(value):
        return vars(value)
    if isinstance(value, bytes | np.ndarray):
        return hashlib.sha256(value if isinstance(value, bytes) else value.tobytes()).hexdigest()
    return str(value)


def digest(*parts: object) -> str:
    """Of plain data, bytes, arrays and dataclasses."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=_plain).encode()).hexdigest()


@functools.cache
def build() -> str:
    """This jondo: its version, and every weight that is built into it."""
    return digest(__version__, _core.embedded_weights())


def of_analysis(analysis: Analysis) -> str:
    """Less a person's notes and curve, which differ from one recording to the next."""
    parameters = to_keywords(analysis.parameters)
    return digest(vars(analysis) | {"parameters": parameters, "notes": None, "f0": None})
