"""Sonic Visualiser's session templates, which lay the plugins' outputs out as no plugin can."""

import os
import sys
from pathlib import Path

from jondo._base.atomic import replacing, writing

NAMES = ("jondo.svt", "jondo-salience.svt")


def user_folder(platform: str = sys.platform) -> Path:
    """Where Sonic Visualiser keeps a person's templates."""
    if platform == "win32":
        data = Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming")
    elif platform == "darwin":
        data = Path.home() / "Library/Application Support"
    else:
        data = Path(os.environ.get("XDG_DATA_HOME", ""))
        data = data if data.is_absolute() else Path.home() / ".local/share"
    return data / "sonic-visualiser/Sonic Visualiser/templates"


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() else None
    except OSError:
        return None


def changed(*originals: Path) -> list[Path]:
    """The person's templates that have our names, and differ from those in all of `originals`."""
    return [
        path
        for path in (user_folder() / name for name in NAMES)
        if os.path.lexists(path)
        and _content(path) not in {_content(it / path.name) for it in originals} - {None}
    ]


def install(source: Path, kept: list[Path]) -> None:
    for path in (user_folder() / name for name in NAMES):
        if path not in kept:
            with replacing(path) as part:
                part.write_bytes((source / path.name).read_bytes())


def uninstall(kept: list[Path]) -> None:
    for path in (user_folder() / name for name in NAMES):
        if path not in kept and os.path.lexists(path):
            with writing(path):
                path.unlink()
