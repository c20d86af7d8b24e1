"""The layers of the C++, as .importlinter has those of the Python."""

import re
from collections.abc import Iterator
from pathlib import Path

# A folder includes from itself and from the rows below it, and not from its own row.
LAYERS = [
    ["vamp", "python", "wasm"],
    ["pipeline"],
    ["paper", "learned"],
    ["form", "lyrics"],
    ["study"],
    ["stages"],
    ["music"],
    ["nn"],
    ["dsp"],
]
_DEPTH = {folder: depth for depth, row in enumerate(LAYERS) for folder in row}
_INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')


def _fault(home: str, quoted: bool, header: str) -> str | None:
    folder = header.split("/")[0]
    if ".." in header or (quoted and folder not in _DEPTH):
        return f"name {header} by its path from plugin/"
    if folder in _DEPTH and folder != home and _DEPTH[folder] <= _DEPTH[home]:
        return f"{home} may not include {header}"
    return None


def faults(plugin: Path) -> Iterator[str]:
    for path in sorted([*plugin.rglob("*.h"), *plugin.rglob("*.cpp")]):
        home = path.relative_to(plugin).parts[0]
        if home not in _DEPTH:
            yield f"{path}: lies in no layer of scripts/includes.py"
            continue
        for number, line in enumerate(path.read_text("utf-8").splitlines(), start=1):
            if (found := _INCLUDE.match(line)) and (
                fault := _fault(home, found[1] == '"', found[2])
            ):
                yield f"{path}:{number}: {fault}"
