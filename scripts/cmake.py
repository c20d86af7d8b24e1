"""CMake, as the scripts, the tests and the benchmarks call it."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from scripts import ROOT


def tool(name: str) -> str:
    """A program that pip installed beside this Python, or else the one on the path."""
    return shutil.which(name, path=sysconfig.get_path("scripts")) or shutil.which(name) or name


def _cmake(*arguments: str | Path) -> None:
    command = [tool("cmake"), *map(str, arguments)]
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if run.returncode:
        raise SystemExit(f"CMake failed:\n{run.stdout}")


def configure(folder: Path, **settings: object) -> None:
    settings = {"Python_EXECUTABLE": sys.executable, "CMAKE_MAKE_PROGRAM": tool("ninja")} | settings
    _cmake("-S", ROOT, "-B", folder, "-GNinja", *(f"-D{k}={v}" for k, v in settings.items()))


def build(folder: Path, *targets: str) -> None:
    _cmake("--build", folder, "--parallel", str(os.cpu_count() or 1), "--target", *targets)


def install(folder: Path, prefix: Path) -> None:
    """Put the library, its descriptions and its templates into `prefix`/vamp."""
    _cmake("--install", folder, "--prefix", prefix)
