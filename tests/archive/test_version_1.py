"""A folder from release 0.1.0.

That release made `version-1/out` with `jondo transcribe in -o out`, from two synthetic recordings.
Then the first note of a.notes.csv was changed from 57 to 58.
"""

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
