"""What `jondo view` hands over. tests/hosts opens it in the real Sonic Visualiser."""

import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner
from signals import RATE, sung

import jondo
from jondo._cli import cli

COPYING = """
open("given", "w", encoding="utf-8").write("\\n".join(sys.argv[1:]))
shutil.copy(sys.argv[1], "audio"), shutil.copy(sys.argv[2], "layers")
"""
SAMPLES = sung([(57, 0.5), (60, 0.5)])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("JONDO_SONIC_VISUALISER", raising=False)
    soundfile.write("a.wav", SAMPLES, RATE, "FLOAT")
    return tmp_path


def view(*words, script=COPYING):
    Path("viewer.py").write_text(f"import shutil, sys\n{script}\n")
    run = f'"{sys.executable}" viewer.py'
    viewer = Path("viewer.bat" if sys.platform == "win32" else "viewer")
    viewer.write_text(f"@{run} %*\n" if viewer.suffix else f'#!/bin/sh\nexec {run} "$@"\n')
    viewer.chmod(0o755)
    return CliRunner().invoke(
        cli, ["view", "--program", str(viewer.absolute()), *words], catch_exceptions=False
    )


def test_it_opens_the_recording_and_its_layers_and_leaves_nothing(folder):
    Path("a.wav").rename("-a $b.wav")
    assert view("--", "-a $b.wav").exit_code == 0
    audio, layers = map(Path, Path("given").read_text("utf-8").splitlines())
    assert audio == folder / "-a $b.wav"
    assert (layers.suffix, layers.parent.exists()) == (".svl", False)
    assert 'label="C4"' in Path("layers").read_text("utf-8")


def test_options_reach_the_analysis():
    assert view("a.wav", "--method", "paper", "--max-pitch", "240").exit_code == 0
    assert 'label="A3"' in Path("layers").read_text("utf-8")
    assert 'label="C4"' not in Path("layers").read_text("utf-8")


def test_lyrics_and_a_verse_reach_the_layers():
    Path("words.txt").write_text("mi niña\n", "utf-8")
    assert view("a.wav", "--lyrics", "words.txt", "--verse", "1").exit_code == 0
    labels = {it.get("label") for it in ElementTree.parse("layers").iter("point")}
    assert labels >= {"verse 1", "mi niña", "mi", "niña"}
    assert "it has only one" in view("a.wav", "--lyrics", "words.txt", "--verse", "2").stderr


def test_lyrics_beside_the_recording_are_shown():
    Path("a.lyrics.txt").write_text("luna\n")
    assert view("a.wav").exit_code == 0
    assert 'label="luna"' in Path("layers").read_text("utf-8")


def test_notes_are_named_in_their_key_over_a_spectrogram_that_is_not_heard_twice(folder):
    assert view("a.wav", "--tuning", "415", "--tonic", "A", "--mode", "phrygian").exit_code == 0
    root = ElementTree.parse("layers")
    assert root.find(".//point[@label='B♭3']") is not None
    model = root.find("display/view/layer[@type='spectrogram']").get("model")
    assert root.find(f"data/model[@id='{model}']").get("file") == str(folder / "a.wav")
    assert root.find(f"data/playparameters[@model='{model}']").get("mute") == "true"


def test_a_saved_result_is_shown_as_it_is_with_its_recording_or_with_tones(folder):
    jondo.transcribe("a.wav", notes=[(0.3, 0.5, 59)]).save("a.json")
    assert view("a.json").exit_code == 0
    assert Path("given").read_text("utf-8").splitlines()[0] == str(folder / "a.wav")
    assert 'label="B3"' in Path("layers").read_text("utf-8")
    Path("a.wav").unlink()
    Path("audio").unlink()  # the viewer's copy, which would be found by its digest
    assert "is gone" in view("a.json").stderr
    assert soundfile.read("audio")[0].any()


def test_notes_alone_are_played_as_tones():
    Path("mine.csv").write_text("0.3,0.5,59\n0.8,0.5,60\n")
    assert view("mine.csv").exit_code == 0
    samples, rate = soundfile.read("audio")
    assert samples.any()
    assert int(ElementTree.parse("layers").find("data/model").get("sampleRate")) == rate


@pytest.mark.skipif(sys.platform == "win32", reason="Windows allows no such name")
def test_a_name_that_xml_cannot_hold_gets_a_copy():
    Path("a.wav").rename("a\x07.wav")
    assert view("a\x07.wav").exit_code == 0
    assert ElementTree.parse("layers").find("data/model").get("file").endswith("a\ufffd.w64")


def test_what_it_may_not_open_is_decoded_for_it():
    Path("a.wav").rename("a.mp4")
    assert view("a.mp4").exit_code == 0
    assert Path("given").read_text("utf-8").splitlines()[0].endswith("a.w64")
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
    run = view(*words, script="print('no display', file=sys.stderr); sys.exit(3)")
    assert run.exit_code == 1
    assert cause in run.stderr.splitlines()[-1]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it is found off the PATH")
def test_without_the_program_it_says_where_to_get_it(monkeypatch, folder):
    monkeypatch.setenv("PATH", str(folder))
    run = CliRunner().invoke(cli, ["view", "a.wav"])
    assert (run.exit_code, "sonicvisualiser.org" in run.stderr) == (1, True)


def test_a_recording_that_was_replaced_is_not_played_under_the_old_notes():
    jondo.transcribe("a.wav").save("a.json")
    soundfile.write("a.wav", SAMPLES[::-1], RATE, "FLOAT")
    assert "has changed since it was transcribed, so the notes are played" in view("a.json").stderr
    assert Path(Path("given").read_text("utf-8").splitlines()[0]).name == "notes.wav"
