"""What the source distribution packs."""

import subprocess
import sys
import tarfile

import pytest

import jondo
from scripts import ROOT

SOURCES = ("cmake", "models", "plugin", "pyhost/jondo", "rdf", "scripts", "tests/native", "web")


def is_built(name):
    folders = ("__pycache__/", "node_modules/", "pyhost/jondo/vamp/")
    return name.endswith((".so", ".pyd")) or any(folder in name for folder in folders)


def test_the_sdist_holds_every_source_and_nothing_built(tmp_path):
    pytest.importorskip("setuptools", "77", reason="needs the build's requirements")
    steps = ["egg_info", "-e", tmp_path, "sdist", "-d", tmp_path]
    subprocess.run([sys.executable, "setup.py", *steps], cwd=ROOT, check=True, capture_output=True)
    with tarfile.open(tmp_path / f"jondo-{jondo.__version__}.tar.gz") as archive:
        packed = {member.name.split("/", 1)[1] for member in archive if member.isfile()}
    present = {
        path.relative_to(ROOT).as_posix()
        for folder in SOURCES
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and not path.name.startswith(".")
    }
    wanted = {name for name in present if not is_built(name)}
    assert not (wanted | {"CMakeLists.txt", "LICENSE", "NOTICE", "setup.py"}) - packed
    assert not [name for name in packed if is_built(name)]
