"""Models as programs. A library lists them once, so each folder gets a host of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hosts.driver import RATE, finish, initialised, load, phrase
from model_files import joined, parsed, small_model, with_metadata

from jondo import _core

PRESETS = ["Voice and guitar", "A cappella", "The paper's method"]
BUILT_IN = list(_core.built_in_models())

# Every program in turn on one plugin, so each must also recover from the refusal before it.
HOST = """
import json, os, sys
from hosts.driver import finish, initialised, load, phrase
os.environ["JONDO_MODELS"] = sys.argv[1]
plugin, found = load("jondo:onsets"), {}
for name in plugin.programs:
    plugin.select_program(name)
    found[name] = initialised(plugin) and finish(plugin, phrase())["probability"]
print(json.dumps(found))
"""


def without_last_bias(file):
    header, data = parsed(file)
    del header["last.bias"]
    return joined(header, data)


BAD = {
    "empty": (b"", "not a safetensors file"),
    "a recording": (b"RIFF" + bytes(4000), "not a safetensors file"),
    "cut": (small_model()[:-100], "cut short"),
    "foreign": (with_metadata(small_model(), format="pt"), "not those of a jondo model"),
    "newer": (with_metadata(small_model(), format_version="99"), "needs a newer jondo"),
    "partial": (without_last_bias(small_model()), "last.bias is missing"),
}
UNREADABLE = {"huge": "larger than the limit", "folder": "cannot be read"}
if os.name == "posix":
    UNREADABLE |= {"pipe": "cannot be read", "dangling": "cannot be read"}


@pytest.fixture(scope="module")
def visit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models ñ")
    files = {name: file for name, (file, _) in BAD.items()}
    files |= {"soleá & mía": small_model(1), "zambra": small_model(2), "huge": small_model()}
    files |= dict.fromkeys(["cante", "A cappella", "._hidden"], small_model(3))
    if sys.platform == "linux":
        files |= dict.fromkeys([os.fsdecode(b"sole\xe1"), "two\nlines"], small_model())
    for name, file in files.items():
        (folder / f"{name}.safetensors").write_bytes(file)
    (folder / "notes.txt").touch()
    (folder / "folder.safetensors").mkdir()
    os.truncate(folder / "huge.safetensors", 1 << 30)  # sparse
    if os.name == "posix":
        os.mkfifo(folder / "pipe.safetensors")
        (folder / "dangling.safetensors").symlink_to("nowhere")
    path = os.pathsep.join([str(Path(__file__).parents[1]), *sys.path])
    host = subprocess.run(
        [sys.executable, "-c", HOST, folder],
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
        encoding="utf-8",
    )
    (folder / "huge.safetensors").unlink()
    assert host.returncode == 0, host.stderr
    return SimpleNamespace(folder=folder, found=json.loads(host.stdout), errors=host.stderr)


def assert_made_by(model, features):
    core = _core.Transcriber(RATE, 1, {}, model=model)
    core.push(phrase()[:, None])
    expected = core.finish()["curves"]["probability"]
    found = [values[0] for _, _, values, _ in features[: len(expected)]]
    np.testing.assert_allclose(found, expected, atol=1e-3)  # another build rounds otherwise


def test_the_user_s_models_follow_the_built_in_ones_by_name(visit):
    mine = sorted([*BAD, *UNREADABLE, "soleá & mía", "zambra"])
    assert list(visit.found) == [*PRESETS, *BUILT_IN, *mine]


def test_each_program_runs_its_own_model(visit):
    models = _core.built_in_models() | {"soleá & mía": small_model(1), "zambra": small_model(2)}
    for name, model in models.items():
        assert_made_by(model, visit.found[name])
    with pytest.raises(AssertionError):
        assert_made_by(models["cante"], visit.found["zambra"])


@pytest.mark.parametrize(
    ("name", "cause"), [*((name, cause) for name, (_, cause) in BAD.items()), *UNREADABLE.items()]
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(visit, name, cause):
    file = str(visit.folder / f"{name}.safetensors")
    (line,) = (line for line in visit.errors.splitlines() if file in line)
    assert cause in line
    assert visit.found[name] is False


def test_a_model_keeps_the_parameters_but_leaves_the_paper_s_method():
    plugin = load("jondo:notes", parameters={"method": 1, "tuning": 432})
    plugin.select_program(BUILT_IN[-1])
    assert [plugin.get_parameter_value(name) for name in ("method", "tuning")] == [2, 432]


def test_a_model_lasts_through_parameters_and_reset_until_a_preset():
    plugin = load("jondo:onsets")
    plugin.select_program(BUILT_IN[-1])
    plugin.set_parameter_value("tuning", 432)
    assert initialised(plugin)
    plugin.reset()
    assert_made_by(_core.built_in_models()[BUILT_IN[-1]], finish(plugin, phrase())["probability"])
    plugin.select_program(PRESETS[0])
    assert initialised(plugin)
    assert_made_by(None, finish(plugin, phrase())["probability"])
