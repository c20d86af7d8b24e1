"""Build the whole package for Windows, and run its tests under Wine. Arguments go to pytest.

python -m scripts.wine            # every test that can run there
python -m scripts.wine --short    # those of tests/windows/short.txt, as CI does

It needs Debian's `wine` and `g++-mingw-w64-x86-64-posix`, and micromamba, mamba or conda.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from scripts import ROOT, cmake
from scripts.cross_build import TARGETS

FOLDER = ROOT / "build" / "wine"
PYTHON = FOLDER / "python"
PACKAGES = PYTHON / "Lib" / "site-packages"
WINDOWS = TARGETS["windows"]
MAJOR, MINOR = sys.version_info[:2]  # CMake wants the headers of the Python that runs the build
# These drive programs for Linux, or compile, and say nothing of the package on Windows.
LEFT_OUT = ("web", "native", "training", "benchmarks")
# Microsoft's, from conda-forge. Wine's C runtime fails numpy, and its C++ one does not mix with it.
RUNTIME = "ucrtbase,msvcp140,vcruntime140,vcruntime140_1"
UNWANTED = "mscoree,mshtml,winedbg.exe,winemenubuilder.exe"  # they would ask, download or wait


def _run(*command: str | Path, **variables: str) -> None:
    if subprocess.run(command, env=os.environ | variables).returncode:
        raise SystemExit(f"{Path(command[0]).name} failed: see above.")


def get_python() -> None:
    """conda-forge's Python for Windows, with the Windows wheels that jondo and its tests need."""
    if not (PYTHON / f"python{MAJOR}{MINOR}.dll").exists():
        conda = next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None)
        if conda is None:
            raise SystemExit("A Python for Windows needs micromamba, mamba or conda.")
        shutil.rmtree(PYTHON, ignore_errors=True)
        _run(
            *(conda, "create", "--quiet", "--yes", "--prefix", PYTHON, f"python={MAJOR}.{MINOR}"),
            *("--override-channels", "--channel", "conda-forge"),
            CONDA_SUBDIR="win-64",
        )
        # It was unpacked as for Linux, and Wine would take `lib` for `Lib`.
        shutil.rmtree(PYTHON / "lib", ignore_errors=True)
    source, library = ROOT / "scripts" / "wine_random.cpp", PYTHON / "bcryptprimitives.dll"
    _run(WINDOWS.compiler, "-shared", "-static", "-o", library, source)
    # pip would choose the dependencies for Linux, whatever --platform says.
    _run(
        *(cmake.tool("uv"), "pip", "install", "--quiet", "--python", sys.executable),
        *("--python-platform", "x86_64-pc-windows-msvc", "--target", PACKAGES),
        *("--requirement", ROOT / "pyproject.toml", "--extra", "test", "--extra", "learn"),
    )


def install_jondo() -> None:
    """The package as a wheel would hold it."""
    build = FOLDER / "package"
    WINDOWS.configure(
        build,
        JONDO_PYTHON="ON",
        Python_INCLUDE_DIR=PYTHON / "include",
        Python_LIBRARY=PYTHON / "libs" / f"python{MAJOR}{MINOR}.lib",
    )
    cmake.build(build, "jondo_python", "jondo_vamp")
    shutil.rmtree(PACKAGES / "jondo", ignore_errors=True)
    built_here = shutil.ignore_patterns("*.so", "__pycache__")
    shutil.copytree(ROOT / "pyhost" / "jondo", PACKAGES / "jondo", ignore=built_here)
    cmake.install(build, PACKAGES / "jondo")


@contextmanager
def new_windows() -> Iterator[dict[str, str]]:
    """The variables of a Wine with an empty disk and home. Leaving ends all that runs in it."""
    with tempfile.TemporaryDirectory(prefix="jondo-wine-", ignore_cleanup_errors=True) as home:
        variables = {
            "PATH": os.environ["PATH"],
            "HOME": home,
            "LC_ALL": "C.UTF-8",  # for names with accents; the code page is then 1252
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": f"{RUNTIME}=n,b;{UNWANTED}=",
            "MPLBACKEND": "agg",  # there is no screen
            "OMP_NUM_THREADS": "1",
            "OPENBLAS_NUM_THREADS": "1",
        }
        try:
            quiet = subprocess.DEVNULL  # Wine's services would keep a pipe open
            subprocess.run(
                ["wine", "winecfg", "-v", "win10"], env=variables, stdout=quiet, stderr=quiet
            )
            yield variables
        finally:
            subprocess.run(["wineserver", "--kill"], env=variables)
            subprocess.run(["wineserver", "--wait"], env=variables)


def run_tests(arguments: list[str]) -> int:
    options = ["--quiet", "-p", "no:cacheprovider", "--numprocesses=auto", "--dist=loadfile"]
    options += ["-o", "faulthandler_timeout=400", "-o", "faulthandler_exit_on_timeout=true"]
    options += ["--max-worker-restart=0"]  # so that a hang or a crash ends the run
    options += ["--maxprocesses=8"]
    options += [f"--ignore=tests/{folder}" for folder in LEFT_OUT]
    command = ["wine", str(PYTHON / "python.exe"), "-m", "pytest", *options, *arguments]
    # Through a pipe: Python under Wine cannot start with a plain file as its output.
    with (
        new_windows() as variables,
        subprocess.Popen(
            command,
            cwd=ROOT,
            env=variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="cp1252",
            errors="replace",
        ) as tests,
    ):
        for line in tests.stdout or ():
            print(line, end="", flush=True)
    return tests.returncode


def main(arguments: list[str]) -> int:
    if missing := [it for it in ("wine", "wineserver", WINDOWS.compiler) if not shutil.which(it)]:
        raise SystemExit(f"Missing: {', '.join(missing)}\n\n{__doc__}")
    if arguments[:1] == ["--short"]:
        lines = (ROOT / "tests" / "windows" / "short.txt").read_text("utf-8").splitlines()
        arguments[:1] = [line for line in lines if not line.startswith("#")]
    get_python()
    install_jondo()
    return run_tests(arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
