"""What `jondo view` hands over. tests/hosts opens it in the real Sonic Visualiser."""

import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner
from signals import RATE, sung

from jondo._cli import cli

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the viewer here is a shell script")
SAMPLES = sung([(57, 0.5), (60, 0.5)])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("JONDO_SONIC_VISUALISER", raising=False)
    soundfile.write("a.wav", SAMPLES, RATE, "FLOAT")
    return tmp_path


def view(*words, script='printf "%s\\n" "$@" >given; cp "$1" audio; cp "$2" layers'):
    Path("viewer").write_text(f"#!/bin/sh\n{script}\n")
    Path("viewer").chmod(0o755)
    return CliRunner().invoke(
        cli, ["view", "--program", "./viewer", *words], catch_exceptions=False
    )


def test_it_opens_the_recording_and_its_layers_and_leaves_nothing(folder):
    Path("a.wav").rename("-a $b.wav")
    assert view("--", "-a $b.wav").exit_code == 0
    audio, layers = map(Path, Path("given").read_text().splitlines())
    assert audio == folder / "-a $b.wav"
    assert (layers.suffix, layers.parent.exists()) == (".svl", False)
    assert 'label="C4"' in Path("layers").read_text()


def test_options_reach_the_analysis():
    assert view("a.wav", "--method", "paper", "--max-pitch", "240").exit_code == 0
    assert 'label="A3"' in Path("layers").read_text()
    assert 'label="C4"' not in Path("layers").read_text()


def test_what_it_may_not_open_is_decoded_for_it():
    Path("a.wav").rename("a.mp4")
    assert view("a.mp4").exit_code == 0
    assert Path("given").read_text().splitlines()[0].endswith("a.w64")
    np.testing.assert_array_equal(soundfile.read("audio", dtype="float32")[0], SAMPLES)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["missing.wav"], "missing.wav"),
        (["a.wav", "--program", "nowhere"], "nowhere: is not a program"),
        (["a.wav"], "status 3: no display"),
    ],
)
def test_a_failure_ends_in_one_line(words, cause):
    run = view(*words, script="echo no display >&2; exit 3")
    assert run.exit_code == 1
    assert cause in run.stderr.splitlines()[-1]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it is found off the PATH")
def test_without_the_program_it_says_where_to_get_it(monkeypatch, folder):
    monkeypatch.setenv("PATH", str(folder))
    run = CliRunner().invoke(cli, ["view", "a.wav"])
    assert (run.exit_code, "sonicvisualiser.org" in run.stderr) == (1, True)
