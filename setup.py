"""Has CMake build the extension and the Vamp library. All else is in pyproject.toml."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext


def cmake(*arguments: str | Path) -> None:
    if subprocess.run(["cmake", *map(str, arguments)]).returncode:
        raise SystemExit("The C++ did not build: see above. jondo needs a C++17 compiler.")


class Build(build_ext):
    def run(self) -> None:
        folder = os.environ.get("JONDO_BUILD_FOLDER") or self.build_temp
        settings = ["-DJONDO_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}"]
        if sys.platform != "win32":  # there, CMake's own choice finds Visual Studio
            settings.append("-GNinja")
        if processors := re.findall(r"-arch (\S+)", os.environ.get("ARCHFLAGS", "")):
            settings.append(f"-DCMAKE_OSX_ARCHITECTURES={';'.join(processors)}")
        settings += shlex.split(os.environ.get("CMAKE_ARGS", ""))
        # pip keeps Ninja and the headers in a new place for each build.
        Path(folder, "CMakeCache.txt").unlink(missing_ok=True)
        cmake("-S", Path(__file__).resolve().parent, "-B", folder, *settings)
        cmake("--build", folder, "--config", "Release", "--parallel", str(os.cpu_count() or 1))
        package = Path(self.get_ext_fullpath("jondo._core")).resolve().parent
        cmake("--install", folder, "--config", "Release", "--prefix", package)


setup(ext_modules=[Extension("jondo._core", [])], cmdclass={"build_ext": Build})
