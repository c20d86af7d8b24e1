"""Files that another program has open, as Excel has a table and Acrobat a figure."""

import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
from archive.editing import TUNE, edit, labels, record_tune
from running import files, index, record, transcribe

import jondo

HELD = "another program has it open: close it there, and try again"
CORRECTED = [TUNE[0], 66, *TUNE[2:]]


@contextmanager
def held(path, may_be_read=True):
    import _winapi

    access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
    handle = _winapi.CreateFile(str(path), access, may_be_read, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@pytest.fixture
def result():
    return jondo.transcribe(record("a.wav"))


def test_saving_says_why_it_cannot_and_leaves_the_file(result):
    Path("a.csv").write_text("old")
    with held("a.csv"), pytest.raises(jondo.OutputError, match=f"a.csv: .*{HELD}"):
        result.save("a.csv")
    assert set(files(".")) == {"a.wav", "a.csv"} and Path("a.csv").read_text() == "old"


def test_a_file_that_is_held_for_a_moment_is_waited_for(result, monkeypatch):
    monkeypatch.setattr("jondo._base.system._PATIENCE_S", 120)
    file = Path("a.csv").open("w")  # noqa: SIM115
    threading.Timer(0.5, file.close).start()
    assert len(jondo.load(result.save("a.csv")).notes) == 2


@pytest.mark.parametrize("name", ["a.wav", "a.flac", "a.json"])
def test_an_input_that_cannot_be_read_says_why(result, name):
    path = result.save(name) if name == "a.json" else record(name)
    with held(path, may_be_read=False), pytest.raises(jondo.JondoError, match=f"{name}: .*{HELD}"):
        jondo.transcribe(path)


def test_a_correction_is_read_from_a_table_that_is_still_open():
    transcribe(record_tune("a.wav"), "-o", "out")
    edit("out/a.notes.csv", 1, 66)
    with held("out/a.notes.csv"):
        assert "Warning" not in transcribe("a.wav", "-o", "out")
    assert labels("out/a.mid") == CORRECTED


def test_no_draft_is_written_while_a_correction_cannot_be_read():
    transcribe(record_tune("a.wav"), "-o", "out")
    edit("out/a.notes.csv", 1, 66)
    before = files("out")
    with held("out/a.notes.csv", may_be_read=False):
        said = transcribe("a.wav", "-o", "out", "-f", "midi,json", status=1)
    assert "a.notes.csv" in said and HELD in said and files("out") == before
    transcribe("a.wav", "-o", "out", "-f", "json")
    assert labels("out/a.json") == CORRECTED


def test_an_open_table_that_missed_a_correction_does_not_undo_it():
    transcribe(record_tune("a.wav"), "-o", "out")
    edit("out/a.mid", 1, 66)
    with held("out/a.notes.csv"):
        assert f"out\\a.notes.csv: cannot be written: {HELD}" in transcribe(
            "a.wav", "-o", "out", status=1
        )
    edit("out/a.notes.csv", 4, 67)
    transcribe("a.wav", "-o", "out")
    both = [*CORRECTED[:4], 67, TUNE[5]]
    assert labels("out/a.notes.csv") == labels("out/a.mid") == both


@pytest.mark.parametrize("suffix", [".notes.csv", ".mid"])
def test_corrections_follow_a_renamed_recording_once_their_file_is_closed(suffix):
    transcribe(record_tune("a.wav"), "-o", "out")
    edit("out/a.notes.csv", 1, 66)
    Path("a.wav").rename("b.wav")
    with held(f"out/a{suffix}"):
        said = transcribe("b.wav", "-o", "out", status=1)
    assert f"a{suffix}: " in said and HELD in said
    transcribe("b.wav", "-o", "out")
    assert set(files("out")) == {"b.notes.csv", "b.mid"} and labels("out/b.mid") == CORRECTED


def test_an_open_index_costs_no_result_and_is_brought_up_to_date_later():
    record("in/a.wav")
    transcribe("in", "-o", "out")
    record("in/b.wav")
    with held("out/index.csv"):
        said = transcribe("in", "-o", "out", status=1)
    assert f"index.csv: cannot be written: {HELD}" in said and "1 transcribed" in said
    assert "2 already done" in transcribe("in", "-o", "out")
    assert set(index("out")) == {"a.wav", "b.wav"}


def test_jondo_itself_leaves_no_file_open(tmp_path):
    record("work/in/a.wav"), record("work/in/b.flac"), record("work/in/c.mp3")
    Path("work/in/bad.wav").write_bytes(b"RIFF" + bytes(99))
    transcribe("work/in", "-o", "work/out", "-f", "json,html", status=1)
    kept = [jondo.transcribe(path) for path in Path("work/in").glob("[abc].*")]
    kept += [jondo.load("work/out/a.json"), jondo.Corpus("work/out")]
    for path in [it for it in Path("work").rglob("*") if it.is_file()]:
        path.unlink()
    assert len(kept) == 5 and not files("work")
