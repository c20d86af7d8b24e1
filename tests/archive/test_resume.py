"""A second run into the same folder."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest
from running import UNDER_WINE, files, first_note, index, record, transcribe

import jondo
from jondo import _core
from jondo._batch import recipe
from jondo._batch.job import do_job

BOTH = {"a.notes.csv", "a.mid"}


@pytest.fixture(autouse=True)
def _first_run(_in_an_empty_folder):
    transcribe(record("in/a.wav"), "-o", "out")


def rewritten(*flags, audio="in/a.wav", status=0):
    before = files("out")
    transcribe(audio, "-o", "out", *flags, status=status)
    return {name for name, stamp in files("out").items() if before.get(name) != stamp}


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], set()),
        (["--jobs", "1", "--method", "best", "--stages"], set()),
        (["--format", "csv,f0"], {"a.f0.csv"}),
        (["--bends"], {"a.mid"}),
        (["--tuning", "415"], BOTH),
        (["--force"], BOTH),
        (["--end", "0:01"], BOTH),
        (["--model", "cante", "--transpose", "E"], set()),
    ],
)
def test_only_what_would_differ_is_made_again(flags, expected):
    assert rewritten(*flags) == expected


def test_going_back_to_earlier_options_brings_back_their_notes():
    rewritten("--tuning", "415")
    assert first_note("out/a.notes.csv") == 58
    rewritten()
    assert first_note("out/a.notes.csv") == 57


@pytest.fixture
def another_build(monkeypatch):
    monkeypatch.setattr(recipe, "build", recipe.build.__wrapped__)
    return monkeypatch


def test_a_new_version_does_it_again(another_build):
    assert rewritten() == set()
    another_build.setattr(recipe, "__version__", "99.0")
    assert rewritten() == BOTH


@pytest.mark.parametrize("name", ["tracker", *_core.built_in_models()])
def test_new_weights_do_it_again(name, another_build):
    weights = _core.embedded_weights()
    weights[name] = weights[name][:-1] + bytes([weights[name][-1] ^ 1])
    another_build.setattr(_core, "embedded_weights", lambda: weights)
    assert rewritten() == BOTH


def test_a_changed_model_does_it_again():
    model = Path("mine.safetensors")
    model.write_bytes(_core.built_in_models()["cante"])
    assert rewritten("--model", model, audio="in") == {*BOTH, "index.csv"}
    assert rewritten("--model", model, audio="in") == set()
    assert index("out")["a.wav"]["model"] == "mine"
    changed = bytearray(model.read_bytes())
    changed[-4] ^= 1  # the lowest bit of the last weight
    model.write_bytes(changed)
    assert rewritten("--model", model) == BOTH


def test_a_worker_with_other_weights_refuses_the_job():
    with pytest.raises(jondo.JondoError, match="other weights"):
        do_job(Path("in/a.wav"), SimpleNamespace(build="another"), 1)


def test_files_left_with_another_transcription_are_named():
    assert "Warning" not in transcribe("in/a.wav", "-o", "out", "-f", "f0,svl")
    said = transcribe("in/a.wav", "-o", "out", "-f", "csv", "--tuning", "415")
    assert "a.mid, " in said and "add -f midi,svl to" in said
    said = transcribe("in/a.wav", "-o", "out", "-f", "csv", "--method", "paper")
    assert "add -f f0,midi,svl to" in said


@pytest.mark.parametrize("name", ["A", "b", "deeper/a"])
def test_results_follow_a_renamed_recording(name):
    if name == "A" and UNDER_WINE:
        pytest.skip("Wine 8 cannot change the case of a name")
    transcribe("in", "-o", "out")
    Path("out/a.notes.csv").write_text("0.3,1.0,70\n")
    Path("in/deeper").mkdir()
    Path("in/a.wav").rename(f"in/{name}.wav")
    said = transcribe("in", "-o", "out")
    assert "was renamed" in said and "has been edited" in said
    assert set(files("out")) == {f"{name}.notes.csv", f"{name}.mid", "index.csv"}
    assert first_note(f"out/{name}.notes.csv") == 70
    assert [(file, row["name"]) for file, row in index("out").items()] == [(f"{name}.wav", name)]


def test_results_do_not_follow_a_copy_even_while_the_original_is_out_of_reach():
    shutil.copy("in/a.wav", "b.wav")
    Path("in").rename("unplugged")
    assert rewritten(audio="b.wav") == {"b.notes.csv", "b.mid"}
    assert set(files("out")) > BOTH


def test_a_changed_recording_is_done_again():
    record("in/a.wav", 62)
    assert rewritten() == BOTH
    assert first_note("out/a.notes.csv") == 62


def test_a_deleted_output_comes_back():
    Path("out/a.mid").unlink()
    assert rewritten() == {"a.mid"}


def test_a_moved_archive_is_still_done():
    shutil.move("in", "moved")
    assert rewritten(audio="moved/a.wav") == set()


@pytest.mark.parametrize("audio", ["in/a.wav", "in"])
def test_an_edited_result_is_kept_until_forced(audio):
    Path("out/a.notes.csv").write_text("0.3,1.0,70\n")
    for flags in ([], ["--tuning", "415"]):
        said = transcribe(audio, "-o", "out", *flags)
        assert ("around your corrections" if flags else "a.notes.csv: has been edited") in said
        assert first_note("out/a.notes.csv") == 70
    transcribe(audio, "-o", "out", "--force")
    assert first_note("out/a.notes.csv") == 57


def test_a_file_that_is_not_ours_is_kept_until_forced():
    Path("out/a.f0.csv").write_text("someone's own")
    assert rewritten("--format", "f0,svl", status=1) == {"a.svl"}
    assert rewritten("--format", "f0", "--force") == {"a.f0.csv"}


def test_without_the_record_files_that_come_out_the_same_are_ours_again():
    Path("out/.jondo.sqlite").unlink()
    Path("out/a.notes.csv").write_text("0.3,1.0,70\n")
    assert "a.notes.csv: is not jondo's" in transcribe("in/a.wav", "-o", "out", status=1)
    assert rewritten("--format", "midi", "--tuning", "415") == {"a.mid"}


def test_the_index_covers_earlier_runs_and_is_kept_if_edited():
    transcribe(record("more/b.wav").parent, "-o", "out")
    transcribe(record("c.wav"), "-o", "out")
    assert set(index("out")) == {"a.wav", "b.wav", "c.wav"}
    Path("out/index.csv").write_text("my remarks")
    assert "index.csv: is edited" in transcribe("more", "-o", "out")
    assert Path("out/index.csv").read_text() == "my remarks"


def test_a_record_that_is_newer_or_damaged_is_left_alone():
    with closing(sqlite3.connect("out/.jondo.sqlite")) as connection:
        connection.execute("PRAGMA user_version = 2")
    assert "newer jondo" in transcribe("in", "-o", "out", status=1)
    Path("out/.jondo.sqlite").write_text("no database " * 100)
    assert "is damaged" in transcribe("in", "-o", "out", status=1)
    assert set(files("out")) == BOTH
