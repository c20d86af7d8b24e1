"""Our declaration of Vamp's C interface, against the SDK's."""

import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from scripts import ROOT

# Debian's vamp-plugin-sdk, and the copy in the vamphost wheel.
FOLDERS = [Path("/usr/include"), Path(sysconfig.get_path("platlib"), "vamp-plugin-sdk")]


@pytest.mark.parametrize("compiler", ["c++", "x86_64-w64-mingw32-g++-posix"])
def test_every_member_has_the_sdk_s_place_and_type(compiler, tmp_path):
    headers = [folder / "vamp" for folder in FOLDERS if (folder / "vamp/vamp.h").exists()]
    if not headers or not shutil.which(compiler):
        pytest.skip(f"needs {compiler}, and vamp.h from Debian's vamp-plugin-sdk")
    shutil.copytree(headers[0], tmp_path / "vamp")
    flags = ["-std=c++17", "-fsyntax-only", f"-I{tmp_path}", f"-I{ROOT / 'plugin'}"]
    source = Path(__file__).with_name("vamp_layout.cpp")
    run = subprocess.run([compiler, *flags, source], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
