"""A folder from release 0.2.0, with a recording for each way in which it held a correction.

`version-0.2.0/made_by.py` says how. The files that were given to it are gone.
"""

import os
import random
import shutil
from pathlib import Path

import pytest
from archive.editing import edit
from running import files, index, transcribe

import jondo

DRAFT = [57, 60, 62, 64]
EXPECTED = {
    "plain": DRAFT,
    "draft": DRAFT,
    "followed": [58, 60, 62, 64],
    "unread": [58, 60, 63, 64],
    "both": [58, 60, 63, 64],
    "gone": [58, 60, 62],
    "page": [58, 60, 62],
    "curve": [58],
    "from-curve": [58],
    "credited": [57, 61, 62, 64],
    "saved": [58, 60, 62, 65],
    "part": [57, 60, 62, 65],
}


@pytest.fixture(autouse=True, params=[0, 1])
def _old_folder(_in_an_empty_folder, request):
    """Copying a folder leaves its files' times in any order."""
    shutil.copytree(Path(__file__).with_name("version-0.2.0"), ".", dirs_exist_ok=True)
    times = random.Random(request.param)
    for path in sorted(Path("out").iterdir()):
        os.utime(path, (times.uniform(1e9, 2e9),) * 2)


def labels(path):
    return [note.midi for note in jondo.load(path).notes]


def test_it_resumes_with_every_correction():
    before = {path.read_bytes() for path in Path("out").glob("[fgcsub]*")}
    transcribe("in", "-o", "out", "-f", "csv,midi,json")
    for suffix in (".notes.csv", ".mid", ".json"):
        assert {name: labels(f"out/{name}{suffix}") for name in EXPECTED} == EXPECTED
    rows = index("out")
    assert [name for name in EXPECTED if rows[f"{name}.flac"]["corrected"] == "0"] == [
        "plain",
        "draft",
    ]
    saved = jondo.load("out/saved.json")
    assert (saved.checked, saved.tonic, saved.mode) == ([(0.3, 1.3)], 5, "major")
    assert jondo.load("out/curve.json").pitch.hz.max() == pytest.approx(233.1)
    assert before <= {path.read_bytes() for path in Path("out").rglob("*") if path.is_file()}
    now = files("out")
    assert "0 transcribed" in transcribe("in", "-o", "out", "-f", "csv,midi,json")
    assert files("out") == now


def test_an_old_export_that_is_edited_later_is_a_difference_too():
    transcribe("in/followed.flac", "-o", "out", "-f", "json")
    edit("out/followed.mid", 3, 65)
    edit("out/followed.table.csv", 1, 59)
    transcribe("in/followed.flac", "-o", "out", "-f", "json")
    assert labels("out/followed.json") == [58, 59, 62, 65]


def test_a_recording_that_was_renamed_first_keeps_its_correction():
    transcribe(Path("in/gone.flac").rename("in/new.flac"), "-o", "out", "-f", "csv")
    assert labels("out/new.notes.csv") == EXPECTED["gone"]


def test_an_export_can_stand_in_for_a_recording_that_is_away_and_comes_back():
    shutil.move("in", "away")
    transcribe("out/followed.table.csv", "-o", "out", "-f", "csv")
    edit("out/followed.notes.csv", 3, 65)
    transcribe("away/followed.flac", "-o", "out", "-f", "json")
    result = jondo.load("out/followed.json")
    assert [note.midi for note in result.notes] == [58, 60, 62, 65] and result.pitch.hz.any()


def test_search_reads_it_before_any_new_run():
    query = [(n / 2, 0.5, midi) for n, midi in enumerate(EXPECTED["followed"])]
    assert "followed" in [hit.name for hit in jondo.search(query, "out") if hit.distance < 0.05]


@pytest.mark.parametrize("flags", [["--model", "broad"], ["--method", "paper"]])
def test_a_first_run_with_other_options_still_tells_the_edits_from_the_draft(flags):
    transcribe("in/unread.flac", "-o", "out", "-f", "json", *flags)
    notes = jondo.load("out/unread.json").notes
    assert [note.midi for note in notes if note.edited] == [58, 63]


@pytest.mark.parametrize(("name", "suffix"), [("both", ".table.csv"), ("draft", ".table.csv")])
def test_an_old_export_that_is_the_input_stands_for_its_document(name, suffix):
    transcribe(f"out/{name}{suffix}", "-o", "out", "-f", "json")
    assert labels(f"out/{name}.json") == EXPECTED[name]
    assert jondo.load(f"out/{name}.json").corrected == (name != "draft")


def test_with_no_recording_an_overruled_edit_is_named_and_undoes_nothing():
    shutil.rmtree("in")
    said = transcribe("out/both.table.csv", "-o", "out", "-f", "json")
    assert "both.notes.csv: was overruled" in said and labels("out/both.json") == [57, 60, 63, 64]
