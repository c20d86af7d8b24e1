"""A second run into the same folder."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from running import files, first_note, index, record, transcribe

from jondo._archive import folder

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
    ],
)
def test_only_what_would_differ_is_made_again(flags, expected):
    assert rewritten(*flags) == expected


def test_going_back_to_earlier_options_brings_back_their_notes():
    rewritten("--tuning", "415")
    assert first_note("out/a.notes.csv") == 58
    rewritten()
    assert first_note("out/a.notes.csv") == 57


def test_a_new_version_does_it_again(monkeypatch):
    monkeypatch.setattr(folder, "__version__", "99.0")
    assert rewritten() == BOTH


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
        assert "a.notes.csv: has been edited" in transcribe(audio, "-o", "out", *flags)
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
    assert rewritten(status=1) == {"a.mid"}
    assert rewritten("--format", "midi") == set()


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
