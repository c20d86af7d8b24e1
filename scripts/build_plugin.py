"""Build the bare Vamp plugin with any GCC or Clang, for this system or another.

python -m scripts.build_plugin build/windows --compiler x86_64-w64-mingw32-g++-posix
"""

import argparse
import shlex
import tempfile
from collections.abc import Sequence
from pathlib import Path

from scripts import native


def build_plugin(folder: Path, compiler: Sequence[str], flags: Sequence[str] = ()) -> None:
    """Put the library, jondo.n3 and jondo.cat into `folder`."""
    sdk = native.find_vamp_sdk()
    if sdk is None:
        raise SystemExit(native.NO_SDK)
    with tempfile.TemporaryDirectory() as scratch:
        tools = native.Toolchain(list(compiler), Path(scratch), list(flags), [sdk.headers])
        objects = native.plugin_inputs(tools.compile, sdk)
        objects += native.compile_all(tools.compile, native.sources(*native.CORE))
        native.copy_descriptions(folder)
        tools.link_plugin(objects, folder)


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the bare Vamp plugin.")
    parser.add_argument("folder", type=Path, help="where the library and its RDF go")
    parser.add_argument("--compiler", default="c++", type=shlex.split)
    parser.add_argument("--flags", default="", type=shlex.split, help='as --flags="-O1 -g"')
    arguments = parser.parse_args()
    build_plugin(arguments.folder, arguments.compiler, arguments.flags)


if __name__ == "__main__":
    main()
