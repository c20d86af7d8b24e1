"""Flamenco singing to pitch curve, onsets and notes."""

import importlib
from typing import TYPE_CHECKING

from jondo._base.errors import (
    AudioError,
    FormatError,
    JondoError,
    JondoWarning,
    MissingExtraError,
    OptionError,
    OutputError,
)
from jondo._base.version import __version__ as __version__

if TYPE_CHECKING:
    from jondo._batch import transcribe_many
    from jondo._collect import collect
    from jondo._document.result import Note, Pitch, Result
    from jondo._evaluation import evaluate
    from jondo._formats import load
    from jondo._learning.teach import learn
    from jondo._plugin import plugin_path
    from jondo._study.comparing import compare
    from jondo._study.corpus.corpus import Corpus
    from jondo._study.distance import distances
    from jondo._study.searching import search
    from jondo._transcription import transcribe
    from jondo._transcription.lesson import load_lesson

__all__ = [
    "AudioError",
    "Corpus",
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
    "compare",
    "distances",
    "evaluate",
    "learn",
    "load",
    "load_lesson",
    "plugin_path",
    "search",
    "transcribe",
    "transcribe_many",
]

# Loaded on first use, so that `import jondo` and `jondo --help` start at once.
_HOMES = {
    "Corpus": "_study.corpus.corpus",
    "Note": "_document.result",
    "Pitch": "_document.result",
    "Result": "_document.result",
    "collect": "_collect",
    "compare": "_study.comparing",
    "distances": "_study.distance",
    "evaluate": "_evaluation",
    "learn": "_learning.teach",
    "load": "_formats",
    "load_lesson": "_transcription.lesson",
    "plugin_path": "_plugin",
    "search": "_study.searching",
    "transcribe": "_transcription",
    "transcribe_many": "_batch",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'jondo' has no attribute {name!r}")
        return getattr(importlib.import_module(f"jondo.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
