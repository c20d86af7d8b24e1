"""A disk that fills up, a share whose locks do not work, and a record that someone holds."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from running import files, first_note, index, record, start, transcribe

from jondo._library import database
from jondo._library.identity import Identity
from jondo._library.record import Record, Written


@pytest.fixture(scope="module")
def bad_disk(tmp_path_factory):
    if sys.platform != "linux" or not shutil.which("cc"):
        pytest.skip("needs Linux and a C compiler")
    library = tmp_path_factory.mktemp("disk") / "bad_disk.so"
    source = Path(__file__).with_name("bad_disk.c")
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library, "-ldl"], check=True)
    return library


@pytest.fixture
def start_with(bad_disk, monkeypatch):
    def start_with(fault, *arguments):
        with monkeypatch.context() as patch:
            patch.setenv("LD_PRELOAD", str(bad_disk))
            patch.setenv("FAULT", fault)
            return start(*arguments, "-o", "out", "--jobs", "1")

    return start_with


@pytest.mark.parametrize("fault", ["all", "record"])
def test_a_full_disk_ends_with_its_name_and_a_summary_and_the_next_run_goes_on(fault, start_with):
    for midi, name in enumerate("abcdef", 55):
        record(f"in/{name}.wav", midi)
    run = start_with(fault, "in")
    said = run.communicate()[1]
    assert run.returncode == 1 and "transaction" not in said and "Traceback" not in said
    assert "1 transcribed, 0 already done, 3 failed" in said
    assert "The disk is full: 2 recordings not tried" in said
    assert set(files("out")) == {"a.notes.csv", "a.mid"}
    assert "5 transcribed, 1 already done, 0 failed" in transcribe("in", "-o", "out")


def test_where_locks_do_not_work_runs_still_share_a_folder_and_resume(start_with):
    for midi, name in enumerate(["x/a", "x/b", "y/c", "y/d"], 55):
        record(f"{name}.wav", midi)
    Path("out/.jondo.sqlite.lock").mkdir(parents=True)  # as a run that was killed long ago left it
    os.utime("out/.jondo.sqlite.lock", (0, 0))
    for run in [start_with("locks", folder) for folder in "xy"]:
        said = run.communicate()[1]
        assert run.returncode == 0 and "Warning" not in said, said
    assert len(index("out")) == 4 and not Path("out/.jondo.sqlite.lock").exists()
    assert "already done" in start_with("locks", "x/a.wav").communicate()[1]


@pytest.fixture
def holder(monkeypatch):
    """Another program, with the record locked."""
    monkeypatch.setattr(database, "_PATIENCE_S", 0.05)
    transcribe(record("in/a.wav"), "-o", "out")
    with closing(sqlite3.connect("out/.jondo.sqlite", isolation_level=None)) as connection:
        connection.execute("BEGIN EXCLUSIVE")
        yield connection


def test_a_record_that_stays_locked_costs_no_result_and_no_edit(holder):
    Path("out/a.notes.csv").write_text("0.3,1.0,70\n")
    record("in/b.wav", 60)
    said = transcribe("in", "-o", "out")
    assert "is locked by another program" in said and "has been edited" in said
    assert (first_note("out/a.notes.csv"), first_note("out/b.notes.csv")) == (70, 60)
    holder.close()
    transcribe("in/b.wav", "-o", "out")
    assert "already done" in transcribe("in/b.wav", "-o", "out")


def test_what_was_written_meanwhile_is_recorded_once_the_lock_is_free(holder):
    written = Written("digest", "recipe", {})
    with closing(Record(Path("out"))) as ours:
        with ours.locked():
            ours.add("b.mid", written, "b", Identity(Path("b.wav")))
        assert ours.is_behind
        holder.close()
        with ours.locked():
            assert not ours.is_behind
    with closing(Record(Path("out"))) as later:
        assert later.written("b.mid") == [written]
