"""Flamenco singing to pitch curve, onsets and notes."""

import importlib
from typing import TYPE_CHECKING

from jondo._errors import (
    AudioError,
    FormatError,
    JondoError,
    JondoWarning,
    MissingExtraError,
    OptionError,
    OutputError,
)

if TYPE_CHECKING:
    from jondo._archive import transcribe_many
    from jondo._collect import collect
    from jondo._evaluation import evaluate
    from jondo._formats import load
    from jondo._plugin import plugin_path
    from jondo._result import Note, Pitch, Result
    from jondo._transcribe import transcribe

__version__ = "0.1.0"

__all__ = [
    "AudioError",
    "FormatError",
    "JondoError",
    "JondoWarning",
    "MissingExtraError",
    "Note",
    "OptionError",
    "OutputError",
    "Pitch",
    "Result",
    "collect",
    "evaluate",
    "load",
    "plugin_path",
    "transcribe",
    "transcribe_many",
]

# Loaded on first use, so that `import jondo` and `jondo --help` start at once.
_HOMES = {
    "Note": "_result",
    "Pitch": "_result",
    "Result": "_result",
    "collect": "_collect",
    "evaluate": "_evaluation",
    "load": "_formats",
    "plugin_path": "_plugin",
    "transcribe": "_transcribe",
    "transcribe_many": "_archive",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'jondo' has no attribute {name!r}")
        return getattr(importlib.import_module(f"jondo.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
