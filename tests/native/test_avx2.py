"""Whichever copy of a shared function the linker keeps, an older processor can run it."""

import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from scripts import ROOT

pytestmark = pytest.mark.skipif(
    platform.machine() != "x86_64" or not all(map(shutil.which, ["g++", "nm", "objdump"])),
    reason="needs x86-64, GCC and binutils",
)


def output_of(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def functions_with_avx(folder, kernels, *flags):
    """All of them, and those that another file could define too or that run at loading."""
    headers = Path(pytest.importorskip("pythran", reason="needs its headers").__file__).parent
    source, compiled = ROOT / f"plugin/dsp/kernels_{kernels}.cpp", folder / "kernels.o"
    # Unoptimised, so that every function that it calls is there to be seen.
    flags = ["-std=c++17", "-O0", f"-I{ROOT / 'plugin'}", f"-I{headers}", *flags]
    output_of("g++", *flags, "-c", source, "-o", compiled)
    symbols = output_of("nm", "--defined-only", "--extern-only", compiled).split()
    _, *parts = re.split(r"\n[0-9a-f]+ <(.+)>:\n", output_of("objdump", "-d", compiled))
    code = dict(zip(parts[::2], parts[1::2], strict=True))
    with_avx = [name for name in code if re.search(r"\t[vk][a-z]", code[name])]
    shared = [name for name in with_avx if name in symbols and kernels not in name]
    return with_avx, shared + [name for name in code if name.startswith("_GLOBAL__sub_I")]


@pytest.mark.parametrize("kernels", ["avx2", "avx512"] if sys.platform == "linux" else ["avx2"])
def test_no_function_with_avx_can_stand_in_for_another(kernels, tmp_path):
    with_avx, unsafe = functions_with_avx(tmp_path, kernels)
    assert len(with_avx) > 10
    assert unsafe == []


def test_the_check_sees_what_a_compiler_flag_would_do(tmp_path):
    assert functions_with_avx(tmp_path, "avx2", "-mavx2")[1]
