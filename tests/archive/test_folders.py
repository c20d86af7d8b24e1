"""Which files of a folder are taken, what their results are called, and the index."""

import os
import sys
from pathlib import Path

import pytest
from running import files, first_note, index, record, transcribe


def test_a_folder_is_mirrored_and_a_bad_file_costs_only_itself():
    record("in/Soleá.WAV")
    record("in/deep/er/b.flac", 60)
    record("in/no suffix", 62, "wav")
    record("in/.hidden/c.wav")
    for name in ("bad.mp3", "cover.jpg", "notes.txt", "._b.wav", "data.json"):
        Path("in", name).write_text("no sound here")
    said = transcribe("in", "-o", "out", "--format", "csv", status=1)
    assert set(files("out")) == {
        *("Soleá.notes.csv", "deep/er/b.notes.csv", "no suffix.notes.csv", "index.csv")
    }
    assert first_note("out/deep/er/b.notes.csv") == 60
    assert "[4/4, 0:00:00 left]" in said
    assert "3 transcribed, 0 already done, 1 failed. Passed over 3 other files." in said

    rows = index("out")
    assert rows["bad.mp3"]["error"].startswith("cannot be decoded")
    row = rows["deep/er/b.flac"]
    assert [row[key] for key in ("duration", "notes", "range", "error")] == [
        "1.6",
        "2",
        "C4-D#4",
        "",
    ]
    assert float(row["tuning"]) == pytest.approx(440, abs=2)
    assert float(row["share_sung"]) == pytest.approx(1 / 1.6, abs=0.07)

    Path("in/bad.mp3").unlink()
    assert "0 transcribed, 3 already done, 0 failed" in transcribe("in", "-o", "out", "-f", "csv")
    assert index("out") == {file: row for file, row in rows.items() if file != "bad.mp3"}


def test_the_key_is_in_the_index_and_the_summary():
    said = transcribe(record("in/a.wav").parent, "-o", "out", "--tonic", "Sib", "--mode", "minor")
    assert "2 notes, Bb minor" in said and "Modes: 1 minor." in said
    assert [index("out")["a.wav"][column] for column in ("tonic", "mode")] == ["Bb", "minor"]


def test_names_that_look_like_formulas_stay_text_in_the_index():
    names = ["=1+1.wav", "+1.wav", "-1.wav", "@SUM(A1).wav", " =1.wav"]
    for name in (*names, "a;=1,b.wav"):
        record(Path("in", name))
    transcribe("in", "-o", "out")
    rows = index("out")
    assert set(rows) == {*(f"'{name}" for name in names), "a;=1,b.wav"}
    assert not [cell for row in rows.values() for cell in row.values() if cell[:1] in set("=+-@")]


def test_inputs_that_would_share_a_name_never_share_a_file():
    inputs = {"x/a.wav": "a.wav", "x/a.mp3": "a.mp3", "x/b.wav": "x/b", "y/b.wav": "y/b"}
    inputs |= {"x/c.wav": "x/c", "y/C.wav": "y/C", "x/é.wav": "x/é", "y/e\u0301.wav": "y/e\u0301"}
    inputs |= {"x/d.wav": "d", "z/x/d.wav": "d-2"}
    for midi, path in enumerate(inputs, 55):
        record(path, midi)
    arguments = ("x", "y", "z/x", "x/a.wav", "-o", "out", "--format", "csv")
    transcribe(*arguments)
    for midi, name in enumerate(inputs.values(), 55):
        assert first_note(f"out/{name}.notes.csv") == midi
    assert set(index("out")) == set(inputs)
    assert "0 transcribed, 10 already done" in transcribe(*arguments)


def test_nor_do_they_in_separate_runs_even_by_force():
    inputs = {"x/a.wav": "a", "x/a.mp3": "a.mp3", "y/a.wav": "y/a"}
    for midi, path in enumerate(inputs, 55):
        transcribe(record(path, midi), "-o", "out", "--force")
    for midi, (path, name) in enumerate(inputs.items(), 55):
        assert first_note(f"out/{name}.notes.csv") == midi
        assert "already done" in transcribe(path, "-o", "out")


@pytest.mark.parametrize("output", ["in", "in/out"])
def test_results_inside_the_input_folder_are_not_taken_as_recordings(output):
    record("in/a.wav")
    transcribe("in", "-o", output, "--format", "wav,json")
    before = files("in")
    transcribe("in", "-o", output, "--format", "wav,json")
    transcribe(*Path("in").rglob("*.wav"), "-o", output, "--format", "wav,json")
    assert set(files("in")) == set(before)


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
def test_links_are_followed_once():
    record("in/real/a.wav")
    record("elsewhere/b.wav")
    links = {"alias": "real", "real/loop": "..", "more": "../elsewhere", "knot.wav": "knot.wav"}
    for link, target in links.items():
        Path("in", link).symlink_to(target)
    transcribe("in", "-o", "out", status=1)
    errors = {file: bool(row["error"]) for file, row in index("out").items()}
    assert errors == {"real/a.wav": False, "more/b.wav": False, "knot.wav": True}


@pytest.mark.skipif(sys.platform != "linux", reason="only here can a name be other than Unicode")
def test_names_that_are_not_utf8_or_are_too_long_for_a_suffix():
    name = os.fsdecode(b"sole\xe1")
    for file in (f"{name}.wav", f"{name}s.mp3", "x" * 250 + ".wav"):
        record(Path("in", file))
    assert "2 transcribed, 0 already done, 1 failed" in transcribe("in", "-o", "out", status=1)
    assert first_note(f"out/{name}.notes.csv") == first_note(f"out/{name}s.notes.csv") == 57
    assert index("out")[r"sole\udce1.wav"]["notes"] == "2"
    assert "2 already done" in transcribe("in", "-o", "out", status=1)


def test_the_historic_recordings_go_through_in_one_command(data):
    transcribe(data / "flamenco" / "historic", "-o", "out")
    rows = index("out").values()
    assert len(rows) == 98
    assert all(int(row["notes"]) > 0 and not row["error"] for row in rows)
