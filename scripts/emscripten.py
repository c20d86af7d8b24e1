"""Finding Emscripten, or getting it."""

import os
import shutil
import subprocess
from pathlib import Path

from scripts import ROOT

BUILD = ROOT / "build" / "web"
CONDA_PREFIX = ROOT / "build" / "emscripten"
DEBIAN_MODULES = "/usr/share/nodejs"

HOW_TO_GET_IT = """\
The build needs Emscripten. Install it in one of these ways, and run this again:
  Debian, Ubuntu    sudo apt-get install emscripten
  macOS             brew install emscripten
  any system        install micromamba, mamba or conda, with which this script gets it"""


def _install() -> None:
    if shutil.which("apt-get") and os.geteuid() == 0:
        print("Installing Emscripten with apt", flush=True)
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for words in (["update"], ["install", "--yes", "--no-install-recommends", "emscripten"]):
            subprocess.run(["apt-get", "--quiet=2", *words], env=quiet, check=True)
    elif conda := next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None):
        print(f"Installing Emscripten from conda-forge into {CONDA_PREFIX}", flush=True)
        create = [conda, "create", "--yes", "--quiet", "--prefix", str(CONDA_PREFIX)]
        channel = ["--override-channels", "--channel", "conda-forge"]
        subprocess.run([*create, *channel, "emscripten"], check=True)
    else:
        raise SystemExit(HOW_TO_GET_IT)


def _find() -> str | None:
    if CONDA_PREFIX.is_dir():
        os.environ["PATH"] = f"{CONDA_PREFIX / 'bin'}{os.pathsep}{os.environ['PATH']}"
    return shutil.which("em-config")


def _setting(name: str) -> Path:
    asked = [_find() or "em-config", name]
    return Path(subprocess.run(asked, stdout=subprocess.PIPE, text=True, check=True).stdout.strip())


def toolchain_file() -> Path:
    """CMake's file for Emscripten. Sets this process's environment for the compiler."""
    if not _find():
        _install()
    # Debian's Emscripten needs Debian's Node modules, where another Node would not look.
    os.environ.setdefault("NODE_PATH", DEBIAN_MODULES)
    return _setting("EMSCRIPTEN_ROOT") / "cmake/Modules/Platform/Emscripten.cmake"


def clang_flags() -> list[str]:
    """What Emscripten tells its compiler, and clang-tidy must be told."""
    sysroot = f"--sysroot={_setting('CACHE') / 'sysroot'}"
    return [
        "--target=wasm32-unknown-emscripten",
        sysroot,
        "-Xclang",
        "-iwithsysroot/include/compat",
    ]
