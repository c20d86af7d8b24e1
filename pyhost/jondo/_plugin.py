"""The package's Vamp library, the folders where hosts look for it, and the models it offers."""

import os
import re
import shutil
import sys
from contextlib import ExitStack
from pathlib import Path

import jondo._core as _core
import jondo._templates as _templates
from jondo._base.atomic import replacing, writing
from jondo._base.errors import MissingExtraError, OptionError, OutputError
from jondo._base.system import cause_of, is_held

_OURS = Path(__file__).resolve().parent / "vamp"
_PRESETS = ("Voice and guitar", "A cappella", "The paper's method")  # of plugin/vamp/programs.cpp


def _file_names() -> list[str]:
    suffix = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
    return [f"jondo{suffix}", "jondo.n3", "jondo.cat", *_templates.NAMES]


def plugin_path() -> str:
    """The folder that holds jondo's Vamp library and no other: the one to put in VAMP_PATH."""
    if not (_OURS / _file_names()[0]).is_file():
        raise MissingExtraError(f"{_OURS}: lacks the Vamp library: install jondo again")
    return str(_OURS)


def host_folder(platform: str = sys.platform) -> Path:
    """Where every host looks. On Windows there is no such folder for one user."""
    if platform == "win32":
        return Path(os.environ.get("PROGRAMFILES", r"C:\Program Files"), "Vamp Plugins")
    return Path.home() / ("Library/Audio/Plug-Ins/Vamp" if platform == "darwin" else "vamp")


def is_searched(folder: Path) -> bool:
    """Whether hosts will look in `folder`, as far as we know. VAMP_PATH replaces their own list."""
    searched = os.environ.get("VAMP_PATH") or str(host_folder())
    return folder.resolve() in [Path(entry).resolve() for entry in searched.split(os.pathsep)]


def _refusal(folder: Path, error: BaseException, other_way: str = "") -> OutputError:
    if is_held(library := folder / _file_names()[0]):
        return OutputError(
            f"{library}: is in use: close Sonic Visualiser, Audacity and other "
            "hosts, and run this again"
        )
    remedy = "check that it is a folder that you may write to"
    if sys.platform == "win32":
        remedy = "close Sonic Visualiser and other hosts, and run this again as administrator"
    return OutputError(f"{folder}: cannot be changed ({cause_of(error)}): {remedy}{other_way}")


def changed_templates(folder: Path) -> list[Path]:
    """Ask before `folder` is changed: its copies show what an earlier release put in place."""
    return _templates.changed(_OURS, folder)


def install(folder: Path) -> None:
    """Copy the library, its descriptions and its templates into `folder`.

    All are written before any takes its place, and a running host keeps the file that it loaded.
    """
    source = Path(plugin_path())
    try:
        with ExitStack() as stack:
            # The library takes its place first, since it is the one that a host may have locked.
            for name in reversed(_file_names()):
                shutil.copy(source / name, stack.enter_context(replacing(folder / name)))
    except OutputError as error:
        other_way = f", or set VAMP_PATH to {source}"
        raise _refusal(folder, error.__cause__ or error, other_way) from error


def uninstall(folder: Path) -> bool:
    """Remove our files, and nothing else, from `folder`. Returns whether any was there."""
    try:
        if folder.resolve() == _OURS:
            raise OutputError(f"{folder}: is part of the package: use pip uninstall jondo")
        present = [folder / name for name in _file_names() if os.path.lexists(folder / name)]
        for path in present:
            path.unlink()
    except OSError as error:
        raise _refusal(folder, error) from error
    return bool(present)


def model_folder() -> Path:
    """Where the plugins look for the user's models."""
    folder = _core.model_folder()
    if folder == Path() and not os.environ.get("JONDO_MODELS"):
        raise OutputError("there is no home folder: set JONDO_MODELS to a folder for models")
    return folder


def check_name_is_free(file: Path) -> None:
    if file.stem in (*_PRESETS, *_core.built_in_models()):
        raise OptionError(f"{file}: a built-in program has that name, so the model needs another")


def add_model(name: str, weights: bytes, replace: bool) -> Path:
    """Write a checked model into the user's folder, under a name that suits every system."""
    if not re.fullmatch(r"\w[\w .,'()+-]{0,59}", name):
        raise OptionError(
            f"{name!r} cannot name a model: give --name, of up to 60 plain characters"
        )
    path = model_folder() / f"{name}.safetensors"
    check_name_is_free(path)
    with writing(path):
        taken = path.exists() and not (
            path.is_file() and path.stat().st_size == len(weights) and path.read_bytes() == weights
        )
    if taken and not replace:
        raise OutputError(f"{path}: is another model: give a new --name, or --replace")
    with replacing(path) as part:
        part.write_bytes(weights)
    return path
