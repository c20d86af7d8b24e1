"""Builds the C++ core once, into the Python extension."""

import importlib.util
import os
import platform
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pybind11
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CORE = ["dsp", "pitch", "notes", "pipeline"]
AVX2_SOURCE = "plugin/dsp/kernels_avx2.cpp"


def sources(*folders: str) -> list[str]:
    return sorted(p.as_posix() for f in folders for p in Path("plugin", f).rglob("*.cpp"))


def header_folders() -> list[str]:
    """Where xsimd, pocketfft and pybind11 lie."""
    pythran = importlib.util.find_spec("pythran")
    if pythran is None or pythran.origin is None:
        raise SystemExit("The build takes xsimd and pocketfft from pythran==0.18.1: install it.")
    return [str(Path(pythran.origin).parent), pybind11.get_include()]


class Build(build_ext):
    def flags(self, source: str) -> list[str]:
        avx2 = source == AVX2_SOURCE and platform.machine().lower() in ("x86_64", "amd64")
        if self.compiler.compiler_type == "msvc":
            includes = [f"/I{folder}" for folder in header_folders()]
            return ["/std:c++17", "/EHsc", "/O2", *includes] + ["/arch:AVX2"] * avx2
        flags = ["-std=c++17", "-O3", "-g0", "-fvisibility=hidden", "-pthread", "-Wall", "-Wextra"]
        flags += ["-fno-math-errno", "-fno-trapping-math"]  # lets plain loops vectorise
        flags += [f"-isystem{folder}" for folder in header_folders()]
        if os.environ.get("JONDO_WERROR"):
            flags.append("-Werror")
        return flags + ["-mavx2", "-mfma"] * avx2

    def build_extension(self, ext: Any) -> None:
        def compile_one(source: str) -> str:
            return str(
                self.compiler.compile(
                    [source], self.build_temp, None, ["plugin"], False, None, self.flags(source)
                )[0]
            )

        ordered = sorted(ext.sources, key=lambda source: source == AVX2_SOURCE)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            ext.extra_objects = list(pool.map(compile_one, ordered))
        ext.sources = []
        super().build_extension(ext)


setup(
    ext_modules=[Extension("jondo._core", sources(*CORE, "python"), language="c++")],
    cmdclass={"build_ext": Build},
    options={"build_ext": {"force": True}},
)
