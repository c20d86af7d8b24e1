"""Compiles the C++ core once, and links it into the Python extension and the Vamp library."""

import itertools
import os
import shlex
import sys
import sysconfig
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

sys.path.insert(0, str(Path(__file__).resolve().parent))
from scripts import native


class Msvc:
    """Microsoft's compiler, which setuptools finds and calls for us."""

    def __init__(self, build: Any, headers: list[Path]) -> None:
        self.build = build
        self.headers = ["plugin", *map(str, [native.kernel_headers(), *headers])]
        build.compiler.initialize(build.plat_name)

    def compile(self, source: str) -> str:
        # /MT: a host may bring an older C++ runtime than ours. /GL-: AVX2 stays in its object.
        flags = ["/std:c++17", "/EHsc", "/MT", "/GL-", "/utf-8", "/bigobj", "/DNOMINMAX"]
        if source == native.AVX2_SOURCE and self.build.plat_name == "win-amd64":
            flags.append("/arch:AVX2")
        objects = self.build.compiler.compile(
            [source], self.build.build_temp, include_dirs=self.headers, extra_postargs=flags
        )
        return str(objects[0])

    def link_plugin(self, objects: list[str], folder: Path) -> None:
        self.build.compiler.link_shared_object(objects, "jondo.dll", self.build.build_temp)
        self.build.copy_file(str(Path(self.build.build_temp, "jondo.dll")), str(folder))


class Build(build_ext):
    def toolchain(self, sdk: native.VampSdk | None) -> native.Toolchain | Msvc:
        headers = native.python_headers() + ([sdk.headers] if sdk else [])
        compiler: Any = self.compiler
        if compiler.compiler_type == "msvc":
            return Msvc(self, headers)
        flags = shlex.split(os.environ.get("CXXFLAGS", ""))
        if sys.platform == "darwin":  # the processors that the wheel is for
            for flag, value in itertools.pairwise(compiler.compiler_so):
                flags += [flag, value] * (flag == "-arch")
        # Not setuptools' own command, which brings Python's flags: -g, and -fwrapv, which is slow.
        command = shlex.split(os.environ.get("CXX") or sysconfig.get_config_var("CXX") or "c++")
        return native.Toolchain(command, Path(self.build_temp), flags, headers)

    def build_extension(self, ext: Extension) -> None:
        self.sdk = native.find_vamp_sdk()
        self.tools = self.toolchain(self.sdk)
        # The bindings take longest, so they start first.
        bindings = native.sources("python")
        objects = native.compile_all(self.tools.compile, bindings + native.sources(*native.CORE))
        self.core = objects[len(bindings) :]
        ext.sources, ext.extra_objects = [], objects
        super().build_extension(ext)

    def run(self) -> None:
        self.force = True  # the extension has no sources whose age setuptools could check
        super().run()
        if self.sdk is None:
            self.warn(f"building without the Vamp plugins. {native.NO_SDK}")
            return
        folder = Path(self.get_ext_fullpath("jondo._core")).parent / "vamp"
        native.copy_descriptions(folder)
        adapters = native.plugin_inputs(self.tools.compile, self.sdk)
        self.tools.link_plugin(adapters + self.core, folder)


setup(
    ext_modules=[
        Extension(
            "jondo._core",
            native.sources("python", *native.CORE),
            language="c++",
            extra_link_args=[] if sys.platform == "win32" else ["-pthread"],
        )
    ],
    cmdclass={"build_ext": Build},
)
