"""Runs and workers that are stopped, or that meet in one folder."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from running import (
    files,
    first_note,
    index,
    press_ctrl_c,
    reader_of,
    record,
    record_hours,
    start,
    transcribe,
    wait_for,
)


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


def test_a_dead_worker_costs_only_its_file():
    long = record_hours("in/b.wav")
    for name in "acd":
        record(f"in/{name}.wav")
    run = start("in", "-o", "out", "--jobs", "1")
    reader_of(long).kill()
    assert "3 transcribed, 0 already done, 1 failed" in run.communicate()[1]
    assert run.returncode == 1
    assert ("died with status" if os.name == "nt" else "died of signal 9") in index("out")["b.wav"][
        "error"
    ]


@pytest.mark.parametrize("audio", ["in/a.wav", "in"])
def test_ctrl_c_stops_without_a_traceback_or_a_trace(audio):
    long = record_hours("in/a.wav")
    run = start(audio, "-o", "out")
    reader = reader_of(long)
    press_ctrl_c(run)
    assert (run.communicate()[1], run.returncode) == ("Interrupted.\n", 130)
    assert has_ended(reader) and not files("out")


def test_workers_do_not_outlive_a_killed_run_and_the_next_goes_on():
    record("in/a.wav")
    long = record_hours("in/b.wav")
    with start("in", "-o", "out", "--jobs", "1") as run:
        assert "a.wav: 2 notes" in run.stderr.readline()
        worker = reader_of(long)
        run.kill()
    wait_for(lambda: has_ended(worker))
    record("in/b.wav")
    assert "1 transcribed, 1 already done" in transcribe("in", "-o", "out")


# Dies at the nth renaming of a file, which is where the folder and its record could part ways.
DYING = """
import os, sys
sys.path[:] = {path!r}
from jondo._cli import cli
renamings = iter(range(1, 99))
sys.addaudithook(lambda event, _: event == "os.rename" and next(renamings) == {n} and os._exit(9))
cli(["transcribe", "a.wav", "-o", "out", "--tuning", "415"])
"""


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 6])
def test_a_kill_at_any_step_leaves_whole_files_that_the_next_run_knows(n):
    transcribe(record("a.wav"), "-o", "out")
    assert subprocess.call([sys.executable, "-c", DYING.format(path=sys.path, n=n)]) == 9
    assert first_note("out/a.notes.csv") == (58 if n == 6 else 57)
    assert "Warning" not in transcribe("a.wav", "-o", "out", "--tuning", "466")
    assert first_note("out/a.notes.csv") == 56
    assert set(files("out")) == {"a.notes.csv", "a.mid"}


def test_runs_into_one_folder_at_once_lose_nothing():
    expected = {f"{folder}{n}": 55 + n for folder in "xy" for n in range(8)}
    for name, midi in expected.items():
        record(f"{name[0]}/{name}.wav", midi)
    runs = [start(folder, "-o", "out", "--format", "csv", "--jobs", "1") for folder in "xxy"]
    for run in runs:
        said = run.communicate()[1]
        assert run.returncode == 0 and "Warning" not in said, said
    assert {name: first_note(f"out/{name}.notes.csv") for name in expected} == expected
    assert len(index("out")) == len(files("out")) - 1 == 16


@pytest.mark.parametrize("meanwhile", ["an edit", "another recording's run"])
def test_what_is_written_during_the_analysis_is_kept(meanwhile):
    if meanwhile == "an edit":
        transcribe(record("a.wav"), "-o", "out")
    slow = record_hours("a.wav", 0.2)
    run = start(slow, "-o", "out")
    (reader := reader_of(slow)).suspend()
    if meanwhile == "an edit":
        Path("out/a.notes.csv").write_text("0.3,1.0,62\n")
    else:
        transcribe(record("a.flac", 62), "-o", "out")
    reader.resume()
    said = run.communicate()[1]
    assert ("has been edited" if meanwhile == "an edit" else "taken its name") in said
    assert first_note("out/a.notes.csv") == 62
