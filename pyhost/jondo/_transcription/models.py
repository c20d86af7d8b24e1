"""The note decoder's weights: built in, or a file that `jondo learn` wrote."""

import hashlib
import os
import stat
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import jondo._core as _core
from jondo._base.errors import FormatError, OptionError
from jondo._base.system import cause_of

DEFAULT = "cante"


@dataclass(frozen=True)
class Model:
    """It holds the file's bytes, so a worker on another machine needs no path to it."""

    name: str
    sha256: str
    weights: bytes = field(repr=False)

    def __reduce__(self) -> tuple[object, ...]:
        # Every worker has the built-in ones, and an archive would send one with each task.
        if _built_in().get(self.name) is self:
            return find_model, (self.name,)
        return Model, (self.name, self.sha256, self.weights)


def _model(name: str, weights: bytes) -> Model:
    return Model(name, hashlib.sha256(weights).hexdigest(), weights)


@cache
def _built_in() -> dict[str, Model]:
    return {name: _model(name, weights) for name, weights in _core.built_in_models().items()}


def _read(path: Path) -> bytes:
    status, limit = path.stat(), _core.MAX_MODEL_BYTES
    if not stat.S_ISREG(status.st_mode):
        raise ValueError("it is a folder" if path.is_dir() else "it is not an ordinary file")
    if status.st_size > limit:
        raise ValueError(f"it is larger than the limit of {limit >> 20} MB")
    with path.open("rb") as file:
        weights = file.read(limit + 1)
    _core.check_model(weights)
    return weights


def find_model(model: object = None) -> Model:
    """For a path, or the name of a built-in model or of one in the user's folder for hosts."""
    if model is None or (isinstance(model, str) and model in _built_in()):
        return _built_in()[model or DEFAULT]
    installed = _core.user_models()
    names = ", ".join(_built_in() | installed)
    if not isinstance(model, str | os.PathLike) or not model:
        raise OptionError(f"model must be a path or one of {names}, not {model!r:.60}")
    path = Path(os.fsdecode(model))
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        if str(path) in _built_in():
            return _built_in()[str(path)]
        path = installed.get(str(path), path)
    try:
        return _model(path.stem, _read(path))
    except FileNotFoundError:
        raise OptionError(f"{path}: no such model: give a file, or one of {names}") from None
    except OSError as error:
        raise FormatError(f"{path}: cannot be read: {cause_of(error)}") from error
    except ValueError as error:
        raise FormatError(f"{path}: cannot be used as a model: {error}") from None
