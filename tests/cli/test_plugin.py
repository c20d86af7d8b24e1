import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import jondo
from jondo import _plugin
from jondo._cli import cli

FILES = sorted(path.name for path in Path(jondo.plugin_path()).iterdir())


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    for name in ("HOME", "PROGRAMFILES"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.delenv("VAMP_PATH", raising=False)
    return tmp_path


def plugin(*words):
    return CliRunner().invoke(cli, ["plugin", *map(str, words)], catch_exceptions=False)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_path_prints_the_folder_and_nothing_else():
    run = plugin("path")
    assert (run.exit_code, run.stdout, run.stderr) == (0, jondo.plugin_path() + "\n", "")


@pytest.mark.parametrize(
    ("system", "folder"),
    [("linux", "vamp"), ("darwin", "Library/Audio/Plug-Ins/Vamp"), ("win32", "Vamp Plugins")],
)
def test_the_folder_of_each_system(home, system, folder):
    assert _plugin.host_folder(system) == home / folder


@pytest.mark.skipif(sys.platform == "win32", reason="a host asks Windows itself for the folder")
def test_a_host_finds_what_is_installed_with_no_variable():
    pytest.importorskip("vamp", reason="needs a Python Vamp host: pip install vamphost")
    program = (
        "import numpy, vamp; print('jondo:notes' in vamp.list_plugins()"
        " and vamp.collect(numpy.zeros(99), 44100, 'jondo:notes'))"
    )
    for action, printed in [("install", "{'list': []}"), ("uninstall", "False")]:
        run = plugin(action)
        assert (run.exit_code, run.stdout) == (0, "")
        assert "Warning" not in run.stderr
        assert (
            subprocess.check_output([sys.executable, "-c", program], text=True).strip() == printed
        )


def test_an_upgrade_leaves_an_open_file_and_other_plugins_alone(home):
    folder = home / "my plugins ñ"
    folder.mkdir()
    for name in [*FILES, "pyin.so"]:
        (folder / name).write_bytes(b"old")
    os.link(folder / FILES[-1], home / "loaded")
    run = plugin("install", "--folder", folder)
    assert "VAMP_PATH" in run.stderr
    assert contents(folder) == contents(jondo.plugin_path()) | {"pyin.so": b"old"}
    assert (home / "loaded").read_bytes() == b"old"

    assert "Removed" in plugin("uninstall", "--folder", folder).stderr
    assert contents(folder) == {"pyin.so": b"old"}
    again = plugin("uninstall", "--folder", folder)
    assert (again.exit_code, "holds no" in again.stderr) == (0, True)


def test_a_full_disk_leaves_the_old_files(home, monkeypatch):
    def copy(source, target):
        if source.suffix not in (".n3", ".cat"):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        shutil.copyfile(source, target)

    for name in FILES:
        (home / name).write_bytes(b"old")
    monkeypatch.setattr(shutil, "copy", copy)
    assert plugin("install", "--folder", home).exit_code == 1
    assert contents(home) == dict.fromkeys(FILES, b"old")


def test_a_folder_that_cannot_be_written_says_what_to_do(home):
    (home / "file").touch()
    run = plugin("install", "--folder", home / "file/vamp")
    (line,) = run.stderr.splitlines()
    assert run.exit_code == 1
    assert str(home / "file/vamp") in line
    assert f"set VAMP_PATH to {jondo.plugin_path()}" in line


def test_it_warns_where_vamp_path_hides_the_folder(home, monkeypatch):
    monkeypatch.setenv("VAMP_PATH", str(home / "elsewhere"))
    assert "Warning" in plugin("install").stderr
    assert "Warning" not in plugin("install", "--folder", home / "elsewhere").stderr


@pytest.fixture
def copy_of_package(home, monkeypatch):
    folder = shutil.copytree(jondo.plugin_path(), home / "package/vamp")
    monkeypatch.setattr(_plugin, "_OURS", folder.resolve())
    return folder


def test_the_package_s_own_files_are_not_uninstalled(copy_of_package):
    assert plugin("uninstall", "--folder", copy_of_package).exit_code == 1
    assert sorted(contents(copy_of_package)) == FILES


def test_a_build_without_the_sdk_says_so(copy_of_package):
    shutil.rmtree(copy_of_package)
    run = plugin("install")
    assert (run.exit_code, "JONDO_VAMP_SDK" in run.stderr) == (1, True)
