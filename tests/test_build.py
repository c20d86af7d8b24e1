"""The build's choices, and what it packs."""

import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

import jondo
from scripts import native


def flags_for(target, source):
    tools = native.Toolchain(["c++"], Path())
    tools.target = target
    return " ".join(tools.compile_flags(source))


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("x86_64-linux-gnu", " -mavx2 -mfma"),
        ("x86_64-w64-mingw32", " -mavx2 -mfma -Wa,-muse-unaligned-vector-move"),
        ("arm64-apple-darwin24", " -Xarch_x86_64 -mavx2 -Xarch_x86_64 -mfma"),
        ("aarch64-linux-gnu", None),
    ],
)
def test_one_file_gets_avx2_and_only_for_x86(target, expected):
    pytest.importorskip("pythran", reason="needs the build's requirements")
    with_avx = [file for file in native.sources(".") if "-mavx" in flags_for(target, file)]
    assert with_avx == ([native.AVX2_SOURCE] if expected else [])
    assert (expected or "") in flags_for(target, native.AVX2_SOURCE)


def test_the_avx2_object_links_last():
    assert native.compile_all(str, native.sources(*native.CORE))[-1] == native.AVX2_SOURCE


@pytest.mark.parametrize(
    "files",
    [native.SDK_SOURCES, ["include/vamp-sdk/Plugin.h", "lib/aarch64-linux-gnu/libvamp-sdk.a"]],
    ids=["source", "installed"],
)
def test_a_named_sdk_is_used_or_refused(files, tmp_path, monkeypatch):
    monkeypatch.setenv("JONDO_VAMP_SDK", str(tmp_path))
    with pytest.raises(SystemExit, match="holds neither"):
        native.find_vamp_sdk()
    for name in files:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    sdk = native.find_vamp_sdk()
    assert (sdk.sources + sdk.archives)[-1] == str(tmp_path.resolve() / files[-1])


@pytest.mark.skipif(not Path("/usr/include/vamp-sdk").is_dir(), reason="needs vamp-plugin-sdk")
def test_the_adapters_compile_against_the_system_sdk(tmp_path, monkeypatch):
    pytest.importorskip("pythran", reason="needs the build's requirements")
    monkeypatch.setenv("JONDO_VAMP_SDK", "/usr")
    tools = native.Toolchain(["c++"], tmp_path, ["-O0"], [native.find_vamp_sdk().headers])
    assert Path(tools.compile("plugin/vamp/library.cpp")).stat().st_size > 0


def test_the_sdist_holds_every_source_and_nothing_built(tmp_path):
    pytest.importorskip("pythran", reason="needs the build's requirements")
    command = [
        sys.executable,
        "setup.py",
        "-q",
        "egg_info",
        "-e",
        tmp_path,
        "sdist",
        "-d",
        tmp_path,
    ]
    subprocess.run(command, cwd=native.ROOT, check=True, capture_output=True)
    with tarfile.open(tmp_path / f"jondo-{jondo.__version__}.tar.gz") as archive:
        packed = {member.name.split("/", 1)[1] for member in archive if member.isfile()}
    present = {
        path.relative_to(native.ROOT).as_posix()
        for folder in ("plugin", "pyhost/jondo", "rdf", "scripts")
        for path in (native.ROOT / folder).rglob("*")
        if path.is_file() and not path.name.startswith(".")
    }
    built = {n for n in present if "__pycache__" in n or n.startswith("pyhost/jondo/vamp/")}
    built |= {name for name in present if name.endswith((".so", ".pyd"))}
    assert (present - built) | {"LICENSE", "NOTICE", "setup.py"} <= packed
    assert not built & packed
