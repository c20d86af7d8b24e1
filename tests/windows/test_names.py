"""Names that Windows refuses, hides, or takes for something else."""

import ctypes
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from running import files, first_note, index, record, start, transcribe

import jondo
from jondo import _core

NAMES = ["Niña de los Peines", "Хабанера ♭", "歌 𝄞"]  # the last two are in no western code page


def test_a_folder_run_with_workers_takes_any_letters():
    kinds = dict(zip(NAMES, ["wav", "flac", "mp3"], strict=True))
    for name, kind in kinds.items():
        record(f"Cádiz ♪/{name}.{kind}")
    transcribe("Cádiz ♪", "-o", "Jerez ♫", "--jobs", "2", "-f", "csv,json,wav,html,pdf")
    assert {row["name"] for row in index("Jerez ♫").values()} == set(NAMES)
    for name, kind in kinds.items():
        assert first_note(f"Jerez ♫/{name}.notes.csv") == 57
        assert jondo.load(f"Jerez ♫/{name}.json").source.samefile(f"Cádiz ♪/{name}.{kind}")
    assert "3 already done" in transcribe("Cádiz ♪", "-o", "Jerez ♫", "-f", "csv")


def test_a_host_offers_a_model_with_any_letters_in_its_path(monkeypatch):
    pytest.importorskip("vampyhost", reason="needs a Python Vamp host: pip install vamphost")
    Path(NAMES[1]).mkdir()
    Path(NAMES[1], f"{NAMES[2]}.safetensors").write_bytes(_core.built_in_models()["cante"])
    host = f"""
import os, vampyhost
os.environ["JONDO_MODELS"] = {NAMES[1]!a}
plugin = vampyhost.load_plugin("jondo:notes", 8000, 0)
plugin.select_program({NAMES[2]!a})
print({NAMES[2]!a} in plugin.programs, plugin.initialise(1, 512, 512))
"""
    monkeypatch.setenv("VAMP_PATH", jondo.plugin_path())
    assert subprocess.check_output([sys.executable, "-c", host], text=True) == "True True\n"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("soleá: Alcalá.json", "Windows allows no ':' in a name"),
        ("¿qué?/a.json", "Windows allows no '?' in a name"),
        ("nul/a.json", "Windows keeps the name nul for a device"),
        ("a" * 251 + ".json", "Windows allows 255 letters in a name, and one has 256"),
    ],
    ids=["colon", "question", "device", "long"],
)
def test_a_name_that_cannot_be_is_refused_with_the_reason(name, cause):
    result = jondo.transcribe(record("a.wav"))
    for attempt in (result.save, jondo.transcribe, jondo.load):
        with pytest.raises(jondo.JondoError) as refusal:
            attempt(name)
        assert str(refusal.value).endswith(cause)
    assert os.listdir() == ["a.wav"]  # noqa: PTH208


def test_results_cannot_go_to_a_device():
    assert "keeps the name NUL" in transcribe(record("a.wav"), "-o", "NUL", status=1)


def test_a_recording_with_a_name_of_a_device_fails_alone(tmp_path):
    if not os.path.abspath("con.wav").startswith("\\\\.\\"):  # noqa: PTH100
        pytest.skip("Windows 11 allows the name")
    record("in/a.wav")
    record(f"\\\\?\\{tmp_path}\\in\\con.wav")  # as a disk from another system may hold it
    said = transcribe("in", "-o", "out", status=1)
    assert "Windows keeps the name con for a device" in said and "1 transcribed" in said


def test_a_name_that_leaves_no_room_for_one_ending_costs_only_that_format(tmp_path):
    folder = Path(f"\\\\?\\{tmp_path}")  # frees a path from the limit on its whole length
    said = transcribe(record(folder / f"{'a' * 250}.wav"), "-o", folder / "out", status=1)
    assert "one has 260" in said and set(files(folder / "out")) == {f"{'a' * 250}.mid"}


# Wine has no limit on a path's length, and Windows may have it turned off, so it is simulated.
LIMITED = """
import os, sys
from jondo._base import windows
from jondo._cli import main
def refuse(event, values):
    longest = {"open": 259, "os.rename": 259, "os.mkdir": 247}.get(event)
    for path in (it for it in values if longest and isinstance(it, str | os.PathLike)):
        if len(os.path.abspath(path)) > longest:
            raise OSError(2, "No such file or directory", path, 206 if longest == 247 else None)
windows._has_long_paths = lambda: False
sys.addaudithook(refuse)
main()
"""


@pytest.mark.parametrize("letters", [170, 175, 215, 250])
def test_a_folder_that_is_too_deep_is_told_so_and_gets_no_result(tmp_path, letters):
    folder = tmp_path / ("a" * (letters - len(str(tmp_path)) - 1))
    command = [sys.executable, "-c", LIMITED, "transcribe", record("a.wav"), "-o", folder]
    run = subprocess.run(command, capture_output=True, text=True)
    fits = letters == 170
    assert (run.returncode == 0, bool(files(folder))) == (fits, fits), run.stderr
    assert ("too long for Windows" in run.stderr.splitlines()[-1]) != fits, run.stderr


def test_the_recycle_bin_of_a_disk_is_left_out():
    record("disk/a.wav"), record("disk/$RECYCLE.BIN/deleted.wav")
    hidden = stat.FILE_ATTRIBUTE_HIDDEN | stat.FILE_ATTRIBUTE_SYSTEM
    assert ctypes.windll.kernel32.SetFileAttributesW("disk/$RECYCLE.BIN", hidden)
    transcribe("disk", "-o", "out")
    assert list(index("out")) == ["a.wav"]


@pytest.mark.parametrize(
    ("word", "found"),
    [
        ("*.wav", {"toma 1", "toma [12]"}),
        ("toma [12].wav", {"toma [12]"}),
        ("toma [12].*", {"toma [12]"}),
    ],
)
def test_stars_are_filled_in_and_brackets_are_part_of_a_name(word, found):
    record("toma 1.wav"), record("toma [12].wav")
    run = start(word, "-o", "out", "-f", "musicxml", "--title", "{name}, %OS% $OS")
    assert run.communicate() and run.returncode == 0
    assert {path.stem for path in Path("out").glob("*.musicxml")} == found
    assert all("%OS% $OS" in it.read_text("utf-8") for it in Path("out").glob("*.musicxml"))


def test_a_recording_that_changed_only_its_case_counts_as_renamed():
    transcribe(record("a.wav"), "-o", "out")
    Path("out/a.notes.csv").write_text("0.3,1.0,70\n")
    Path("a.wav").rename("on the way").rename("A.wav")  # Wine 8 cannot do it in one step
    assert "was renamed" in transcribe("A.wav", "-o", "out")
    assert jondo.load("out/A.mid").notes[0].midi == 70
    assert "already done" in transcribe("A.wav", "-o", "out")


def test_a_recording_that_is_typed_in_another_case_keeps_its_corrections():
    transcribe(record("in/Soleá.wav"), "-o", "out")
    Path("out/Soleá.notes.csv").write_text("0.3,1.0,70\n")
    assert "Warning" not in transcribe("IN/SOLEÁ.WAV", "-o", "OUT")
    assert jondo.load("out/Soleá.mid").notes[0].midi == 70
    assert set(files("out")) == {"Soleá.notes.csv", "Soleá.mid"}
