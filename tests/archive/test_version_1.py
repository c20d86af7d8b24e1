"""A folder from release 0.1.0.

That release made `version-1/out` with `jondo transcribe in -o out`, from two synthetic recordings.
Then the first note of a.notes.csv was changed from 57 to 58.
"""

import os
import shutil
from pathlib import Path

import pytest
from running import files, first_note, index, transcribe

import jondo


@pytest.fixture(autouse=True)
def _old_folder(_in_an_empty_folder):
    shutil.copytree(Path(__file__).with_name("version-1"), ".", dirs_exist_ok=True)


def test_it_resumes_under_the_same_names_and_keeps_the_edit():
    before, old_index = files("out"), index("out")
    said = transcribe("in", "-o", "out")
    assert "a.notes.csv: has been edited" in said and "0 failed" in said
    after = files("out")
    assert after.keys() == before.keys()
    assert [name for name in before if before[name] == after[name]] == ["a.notes.csv"]
    assert first_note("out/a.notes.csv") == jondo.load("out/a.mid").notes[0].midi == 58
    for file, row in index("out").items():
        assert list(row)[: len(old_index[file])] == list(old_index[file])
        assert (row["name"], row["index_version"]) == (old_index[file]["name"], "1")
    assert "0 transcribed, 2 already done" in transcribe("in", "-o", "out")


def test_the_index_keeps_the_rows_of_recordings_that_are_not_run_again():
    old = index("out")["deep/b.flac"]
    transcribe("in/a.flac", "-o", "out")
    assert index("out")["deep/b.flac"].items() >= old.items()


def test_a_curve_that_was_given_and_is_gone_is_found_in_the_json():
    """`version-1-curve/out` came from `in/a.flac --f0 FILE -f csv,json`, which went unrecorded."""
    shutil.copytree(Path(__file__).with_name("version-1-curve") / "out", "curve")
    transcribe("in/a.flac", "-o", "curve", "-f", "csv,f0")
    assert first_note("curve/a.notes.csv") == 58 and "233.1" in Path("curve/a.f0.csv").read_text()


def test_its_files_are_kept_since_any_may_come_from_such_a_curve():
    old = Path("out/deep/b.mid").read_bytes()
    transcribe("in/deep/b.flac", "-o", "out")
    transcribe("in", "-o", "out", "--tuning", "415")
    assert old in [path.read_bytes() for path in Path("out/.jondo/history").iterdir()]


def test_notes_that_replaced_a_plain_draft_count_as_a_correction():
    """`after-a-draft` came from a plain run on `in/a.flac`, and then one with `--f0 FILE`."""
    shutil.copytree(Path(__file__).with_name("version-1-curve") / "after-a-draft", "later")
    os.utime("in/a.flac", (1e9, 1e9))  # as it was then
    assert "counts as a correction" in transcribe("in/a.flac", "-o", "later", "-f", "table")
    assert [note.midi for note in jondo.load("later/a.table.csv").notes] == [58]


def test_only_the_note_that_was_edited_is_marked_though_the_old_draft_was_another():
    transcribe("in/a.flac", "-o", "out", "-f", "json", "--method", "paper")
    assert [note.edited for note in jondo.load("out/a.json").notes] == [True, False]
