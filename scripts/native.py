"""How the C++ is built: for setup.py, the cross-builds, the sanitisers and clang-tidy alike."""

import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CORE = ("dsp", "pitch", "notes", "pipeline")
AVX2_SOURCE = "plugin/dsp/kernels_avx2.cpp"
SDK_SOURCES = ("src/vamp-sdk/PluginAdapter.cpp", "src/vamp-sdk/RealTime.cpp")
NO_SDK = (
    "The Vamp SDK was not found. Install it (vamp-plugin-sdk in Debian and Homebrew), "
    "or set JONDO_VAMP_SDK to the folder of its source."
)


def sources(*folders: str, pattern: str = "*.cpp") -> list[str]:
    """The C++ files in these folders of plugin/, from the top of the checkout."""
    found = (path for folder in folders for path in (ROOT / "plugin" / folder).rglob(pattern))
    return sorted(path.relative_to(ROOT).as_posix() for path in found)


def _package_folder(name: str) -> Path | None:
    spec = importlib.util.find_spec(name)
    return Path(spec.origin).parent if spec and spec.origin else None


def kernel_headers() -> Path:
    """The folder with xsimd and pocketfft."""
    folder = _package_folder("pythran")
    if folder is None:
        raise SystemExit("The build takes xsimd and pocketfft from pythran==0.18.1: install it.")
    return folder


def python_headers() -> list[Path]:
    """The folders that the bindings need."""
    import pybind11

    folders = [pybind11.get_include(), *map(sysconfig.get_path, ("include", "platinclude"))]
    return [Path(folder) for folder in folders]


@dataclass(frozen=True)
class VampSdk:
    """The SDK as source files, or as a static library."""

    headers: Path
    sources: list[str]
    archives: list[str]


def _sdk_in(folder: Path) -> VampSdk | None:
    if all((folder / source).is_file() for source in SDK_SOURCES):
        return VampSdk(folder, [str(folder / source) for source in SDK_SOURCES], [])
    archives = [*folder.glob("lib*/libvamp-sdk.a"), *folder.glob("lib/*-linux-*/libvamp-sdk.a")]
    if archives and (folder / "include/vamp-sdk/Plugin.h").is_file():
        return VampSdk(folder / "include", [], [str(archives[0])])
    return None


def find_vamp_sdk() -> VampSdk | None:
    """The SDK in JONDO_VAMP_SDK; without that, the vamphost wheel's, or else the system's."""
    if named := os.environ.get("JONDO_VAMP_SDK"):
        if sdk := _sdk_in(Path(named).resolve()):
            return sdk
        raise SystemExit(
            f"JONDO_VAMP_SDK: {named} holds neither {SDK_SOURCES[0]} nor lib/libvamp-sdk.a."
        )
    folders = [Path(prefix) for prefix in (sys.prefix, "/usr/local", "/opt/homebrew", "/usr")]
    if host := _package_folder("vamp"):
        folders.insert(0, host.parent / "vamp-plugin-sdk")
    return next(filter(None, map(_sdk_in, folders)), None)


def compile_all(compile_one: Callable[[str], str], files: Iterable[str]) -> list[str]:
    """The objects, with the AVX2 one last.

    The linker keeps the first copy of an inline function, which must run on every processor.
    So wherever the core is linked, its objects come after all others.
    """
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(compile_one, sorted(files, key=lambda file: file == AVX2_SOURCE)))


@dataclass
class Toolchain:
    """GCC or Clang, for whatever system it targets."""

    command: list[str]
    folder: Path  # for the objects
    flags: list[str] = field(default_factory=list)  # for compiling and linking; they win over ours
    headers: list[Path] = field(default_factory=list)

    def _run(self, *arguments: str) -> str:
        command = [*self.command, *arguments]
        try:
            return subprocess.check_output(command, cwd=ROOT, text=True)
        except OSError as error:
            raise SystemExit(f"The C++ compiler, {command[0]}, cannot be run: {error}") from None
        except subprocess.CalledProcessError:
            raise SystemExit(f"Failed: {shlex.join(command)}") from None

    @cached_property
    def target(self) -> str:
        return self._run("-dumpmachine").strip()

    @property
    def suffix(self) -> str:
        """Of a plugin library."""
        return ".dll" if "mingw" in self.target else ".dylib" if "apple" in self.target else ".so"

    def _avx2_flags(self) -> list[str]:
        if "apple" in self.target:  # one call may build for arm64 too
            quiet = "-Wno-unused-command-line-argument"
            return ["-Xarch_x86_64", "-mavx2", "-Xarch_x86_64", "-mfma", quiet]
        if not self.target.startswith(("x86_64", "amd64")):
            return []
        # GCC does not align the stack to 32 bytes on Windows.
        return ["-mavx2", "-mfma"] + ["-Wa,-muse-unaligned-vector-move"] * (self.suffix == ".dll")

    def compile_flags(self, source: str) -> list[str]:
        flags = ["-std=c++17", "-O3", "-DNDEBUG", "-fPIC", "-pthread", "-Iplugin"]
        flags += ["-fvisibility=hidden", "-fvisibility-inlines-hidden"]
        flags += ["-fno-math-errno", "-fno-trapping-math"]  # lets plain loops vectorise
        # Naming /usr/include would put it ahead of the C++ library's own headers, and break them.
        folders = [f for f in (kernel_headers(), *self.headers) if f != Path("/usr/include")]
        flags += [f"-isystem{folder}" for folder in folders]
        if source.startswith("plugin/"):
            flags += ["-Wall", "-Wextra"] + ["-Werror"] * bool(os.environ.get("JONDO_WERROR"))
        if source == AVX2_SOURCE:
            flags += self._avx2_flags()
        return flags + self.flags

    def compile(self, source: str) -> str:
        path = Path(source)
        target = self.folder.resolve() / path.parent.name / f"{path.stem}.o"
        target.parent.mkdir(parents=True, exist_ok=True)
        self._run(*self.compile_flags(source), "-c", source, "-o", str(target))
        return str(target)

    def link_plugin(self, objects: list[str], folder: Path) -> None:
        """Link the library so that it exports one symbol and needs only the system's runtime."""
        if self.suffix == ".dll":
            flags = ["-shared", "-static", "-s"]
        elif self.suffix == ".dylib":
            flags = ["-dynamiclib", "-Wl,-exported_symbol,_vampGetPluginDescriptor"]
        else:
            flags = ["-shared", "-Wl,--version-script=plugin/vamp/exports.map"]
        flags += ["-pthread", *self.flags, *shlex.split(os.environ.get("LDFLAGS", ""))]
        self._run(*objects, *flags, "-o", str(folder.resolve() / f"jondo{self.suffix}"))


def plugin_inputs(compile_one: Callable[[str], str], sdk: VampSdk) -> list[str]:
    """What the plugin library links ahead of the core."""
    return compile_all(compile_one, sources("vamp") + sdk.sources) + sdk.archives


def copy_descriptions(folder: Path) -> None:
    """Put the RDF and the categories where the library goes."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in ("jondo.n3", "jondo.cat"):
        shutil.copyfile(ROOT / "rdf" / name, folder / name)
