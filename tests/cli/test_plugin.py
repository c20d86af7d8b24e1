import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from model_files import small_model

import jondo
from jondo import _core, _plugin, _templates
from jondo._cli import cli

FILES = sorted(path.name for path in Path(jondo.plugin_path()).iterdir())
(LIBRARY,) = (name for name in FILES if name.endswith((".so", ".dylib", ".dll")))
TEMPLATES = {name: Path(jondo.plugin_path(), name).read_bytes() for name in _templates.NAMES}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE", "PROGRAMFILES", "APPDATA"):
        monkeypatch.setenv(name, str(tmp_path))
    for name in ("VAMP_PATH", "JONDO_MODELS", "XDG_DATA_HOME"):
        monkeypatch.delenv(name, raising=False)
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
    os.link(folder / LIBRARY, home / "loaded")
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
        if source.name == LIBRARY:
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


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks a loaded library")
@pytest.mark.parametrize("action", ["install", "uninstall"])
def test_a_library_that_a_host_has_loaded_is_named(action):
    plugin("install")
    load = "import ctypes, sys; ctypes.CDLL(sys.argv[1]); print(flush=True); sys.stdin.read()"
    command = [sys.executable, "-c", load, _plugin.host_folder() / LIBRARY]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as host:
        host.stdout.readline()
        run = plugin(action)
    assert (run.exit_code, f"{LIBRARY}: is in use" in run.stderr) == (1, True)
    assert contents(_plugin.host_folder()) == contents(jondo.plugin_path())


@pytest.mark.parametrize(
    ("system", "folder"),
    [("linux", ".local/share"), ("darwin", "Library/Application Support"), ("win32", ".")],
)
def test_the_folder_of_templates_on_each_system(home, system, folder):
    templates = "sonic-visualiser/Sonic Visualiser/templates"
    assert _templates.user_folder(system) == home / folder / templates


def test_the_templates_follow_xdg_data_home(home, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(home / "data"))
    assert _templates.user_folder("linux").is_relative_to(home / "data")


def test_the_templates_come_and_go_and_leave_others_alone():
    folder = _templates.user_folder()
    folder.mkdir(parents=True)
    (folder / "mine.svt").write_bytes(b"mine")
    for _ in range(2):
        assert "Kept" not in plugin("install").stderr
        assert contents(folder) == TEMPLATES | {"mine.svt": b"mine"}
    plugin("uninstall")
    assert contents(folder) == {"mine.svt": b"mine"}


def test_a_template_that_was_changed_is_kept():
    plugin("install")
    mine = _templates.user_folder() / "jondo.svt"
    mine.write_bytes(b"mine")
    for action in ("install", "install", "uninstall"):
        run = plugin(action)
        assert (run.exit_code, f"Kept {mine}" in run.stderr) == (0, True)
    assert contents(mine.parent) == {"jondo.svt": b"mine"}


@pytest.mark.parametrize(("action", "left"), [("install", TEMPLATES), ("uninstall", {})])
def test_the_template_of_an_earlier_release_is_not_taken_for_a_changed_one(action, left):
    plugin("install")
    for folder in (_plugin.host_folder(), _templates.user_folder()):
        (folder / "jondo.svt").write_bytes(b"earlier")
    plugin(action)
    assert contents(_templates.user_folder()) == left


def test_with_a_folder_no_other_is_touched(home):
    run = plugin("install", "--folder", home / "stick")
    assert str(_templates.user_folder()) in run.stderr
    assert list(home.iterdir()) == [home / "stick"]
    plugin("install")
    plugin("uninstall", "--folder", home / "stick")
    assert contents(_templates.user_folder()) == TEMPLATES


def test_the_plugins_are_installed_where_the_templates_cannot_be():
    _templates.user_folder().parent.mkdir(parents=True)
    _templates.user_folder().touch()
    run = plugin("install")
    assert (run.exit_code, "templates are not in place" in run.stderr) == (0, True)
    assert contents(_plugin.host_folder()) == contents(jondo.plugin_path())
    assert plugin("uninstall").exit_code == 0


@pytest.fixture
def copy_of_package(home, monkeypatch):
    folder = shutil.copytree(jondo.plugin_path(), home / "package/vamp")
    monkeypatch.setattr(_plugin, "_OURS", folder.resolve())
    return folder


def test_the_package_s_own_files_are_not_uninstalled(copy_of_package):
    assert plugin("uninstall", "--folder", copy_of_package).exit_code == 1
    assert sorted(contents(copy_of_package)) == FILES


def test_a_package_without_the_library_says_so(copy_of_package):
    shutil.rmtree(copy_of_package)
    run = plugin("install")
    assert (run.exit_code, "install jondo again" in run.stderr) == (1, True)


@pytest.fixture
def taught(home):
    (home / "soleá.safetensors").write_bytes(small_model(1))
    return home / "soleá.safetensors"


@pytest.mark.skipif(sys.platform != "linux", reason="is about Linux's folders")
def test_the_folder_of_models(home, monkeypatch):
    assert _plugin.model_folder() == home / ".local/share/jondo/models"
    monkeypatch.setenv("XDG_DATA_HOME", "/data")
    assert _plugin.model_folder() == Path("/data/jondo/models")
    monkeypatch.setenv("JONDO_MODELS", "/lab")
    assert _plugin.model_folder() == Path("/lab")
    for name in ("HOME", "XDG_DATA_HOME", "JONDO_MODELS"):
        monkeypatch.delenv(name)
    assert "set JONDO_MODELS" in plugin("models").stderr


def test_an_added_model_is_a_program_in_a_host(taught, monkeypatch):
    pytest.importorskip("vamp", reason="needs a Python Vamp host: pip install vamphost")
    monkeypatch.setenv("VAMP_PATH", jondo.plugin_path())
    assert plugin("add-model", taught).exit_code == 0
    assert plugin("models").stdout.splitlines()[-1].startswith("soleá\t")
    program = "import vampyhost as v; print(ascii(v.load_plugin('jondo:notes', 8000, 0).programs))"
    assert ascii("soleá") in subprocess.check_output([sys.executable, "-c", program], text=True)


def test_another_model_is_replaced_only_when_asked(taught):
    assert [plugin("add-model", taught).exit_code for _ in range(2)] == [0, 0]
    taught.write_bytes(small_model(2))
    assert "--replace" in plugin("add-model", taught).stderr
    assert contents(_plugin.model_folder()) == {taught.name: small_model(1)}
    assert plugin("add-model", taught, "--replace").exit_code == 0
    assert contents(_plugin.model_folder()) == {taught.name: small_model(2)}


@pytest.mark.parametrize("name", ["cante", "A cappella", "../up", ".hidden", "", "a\nb", "x" * 300])
def test_a_name_that_hosts_would_not_show_is_refused(taught, name):
    assert plugin("add-model", taught, "--name", name).exit_code != 0
    assert not _plugin.model_folder().parent.exists()


def test_a_damaged_model_is_not_added_and_is_named_in_the_list(taught):
    plugin("add-model", taught)
    for file in (taught, _core.user_models()["soleá"]):
        file.write_bytes(small_model()[:-9])
    assert "cut short" in plugin("add-model", taught, "--name", "other").stderr
    assert list(_core.user_models()) == ["soleá"]
    listed = plugin("models")
    assert (listed.exit_code, "soleá" in listed.stdout) == (1, False)
    assert "soleá.safetensors: cannot be used as a model: it is cut short" in listed.stderr
