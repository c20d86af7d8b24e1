"""`transcribe_many`, and clusters."""

import multiprocessing
import os
import socket
import stat
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing, nullcontext
from pathlib import Path

import pytest
from running import (
    UNDER_WINE,
    files,
    first_note,
    reader_of,
    record,
    record_hours,
    start,
    transcribe,
    wait_for,
)

import jondo
from jondo import _core
from jondo._batch import cluster as clusters
from jondo._batch.job import do_job
from jondo._batch.pool import WorkerPool
from jondo._batch.request import Request
from jondo._batch.run import Run
from jondo._library.record import Record
from jondo._library.walk import find_inputs

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}


def processes():
    if UNDER_WINE:
        pytest.skip("Wine's pipes lose the empty messages that a ProcessPoolExecutor wakes by")
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


def dask():
    if UNDER_WINE:
        pytest.skip("Dask waits for the coarse ticks of Windows' clock, which Wine lacks")
    return pytest.importorskip("distributed", reason="needs the dask extra")


def firsts(outcomes):
    return [it.notes[0].midi if isinstance(it, jondo.Result) else type(it) for it in outcomes]


@pytest.mark.parametrize("make", [nullcontext, ThreadPoolExecutor, processes])
def test_each_file_gets_its_result_or_its_error_in_order(make):
    cut = record("cut.wav", 62)
    cut.write_bytes(cut.read_bytes()[:-2000])
    paths, shares = [record("a.flac"), "missing.wav", cut, "a.flac"], []
    with make() as executor, pytest.warns(jondo.JondoWarning, match="cut.wav: is truncated"):
        outcomes = jondo.transcribe_many(
            iter(paths), executor=executor, progress=shares.append, tuning=415
        )
        assert executor is None or executor.submit(abs, -1).result() == 1
    assert firsts(outcomes) == [58, jondo.AudioError, 63, 58]
    assert outcomes[0].notes == jondo.transcribe("a.flac", tuning=415).notes
    assert shares == [0.25, 0.5, 0.75, 1]


def test_a_part_and_a_key_go_for_recordings_and_note_files_alike():
    Path("b.csv").write_text("0.3,0.5,59\n0.8,0.5,62\n")
    outcomes = jondo.transcribe_many([record("a.wav"), "b.csv"], start=0.9, tonic="E")
    assert (firsts(outcomes), [it.tonic for it in outcomes]) == ([60, 62], [4, 4])


def test_text_that_holds_no_notes_is_an_audio_error_as_it_is_for_one_file():
    Path("readme.txt").write_text("Recorded in Jerez.")
    with pytest.raises(jondo.AudioError) as alone:
        jondo.transcribe("readme.txt")
    assert firsts(jondo.transcribe_many(["readme.txt"])) == [alone.type]


def test_no_files_give_no_results():
    assert jondo.transcribe_many([]) == []


@pytest.mark.parametrize(
    "arguments",
    [
        *({"paths": "a.wav"}, {"paths": [3]}, {"paths": None}),
        *({"executor": 4}, {"tuning": 1}, {"notes": [(0, 1, 60)]}),
    ],
)
def test_a_wrong_argument_raises(arguments):
    with pytest.raises(jondo.OptionError):
        jondo.transcribe_many(**{"paths": ["a.wav"]} | arguments)


def test_a_script_needs_no_main_guard():
    record("a.wav")
    Path("script.py").write_text(
        f"import sys; sys.path[:] = {sys.path!r}; import jondo\n"
        "print(len(jondo.transcribe_many(['a.wav'])[0].notes))"
    )
    assert subprocess.check_output([sys.executable, "script.py"], text=True).split() == ["2"]


def test_a_workers_standard_input_is_not_the_pipe_that_a_thread_waits_on():
    with WorkerPool(1) as pool:  # On Windows, the first import of scipy would hang.
        assert stat.S_ISCHR(pool.submit(os.fstat, 0).result().st_mode)
        assert pool.submit(os.read, 0, 1).result() == b""


def test_a_broken_pool_of_the_callers_loses_no_file():
    paths = [record_hours("long.wav", 0.2), record("a.wav", 60), record("b.wav", 62)]
    with processes() as executor, ThreadPoolExecutor(1) as killer:
        killer.submit(lambda: reader_of(paths[0]).kill())
        with pytest.warns(jondo.JondoWarning, match="the executor broke"):
            assert firsts(jondo.transcribe_many(paths, executor=executor)) == [57, 60, 62]


@pytest.fixture(scope="module")
def cluster():
    distributed = dask()
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as local:
        yield local


def test_a_cluster_finishes_the_job_though_a_worker_is_killed(cluster):
    long = record_hours("in/a.wav", 0.2)
    for midi in range(58, 62):
        record(f"in/{midi}.wav", midi)
    Path("in/bad.wav").write_text("no sound")
    run = start("in", "-o", "out", "-f", "csv", "--scheduler", cluster.scheduler_address)
    worker = reader_of(long)
    assert worker.pid in [nanny.pid for nanny in cluster.workers.values()]
    worker.kill()
    said = run.communicate()[1]
    assert "5 transcribed, 0 already done, 1 failed" in said and "Traceback" not in said
    notes = [first_note(f"out/{name}.notes.csv") for name in ("a", 58, 59, 60, 61)]
    assert notes == [57, 58, 59, 60, 61]
    assert [name for name in files("out") if not name.endswith(".notes.csv")] == ["index.csv"]


def test_a_job_that_is_done_twice_leaves_nothing_behind():
    """As on a cluster that has lost the worker which held its result."""
    with closing(Record(Path("out"))) as kept:
        request = Request.of(["csv"], {"bends": False, "stages": False, "transpose": 0}, {}, False)
        run = Run(find_inputs([record("a.wav")]), kept, request, one_root=True)
        [(item, job)] = run.jobs
        assert do_job(item.input.path, job, 1).document.exists()
        list(run.work(1, None, lambda _: None))
    assert list(files("out")) == ["a.notes.csv"]


def test_a_model_and_a_correction_reach_a_clusters_workers(cluster):
    Path("mine.safetensors").write_bytes(_core.built_in_models()["cante"])
    transcribe(record("in/a.wav"), "-o", "out")
    Path("out/a.notes.csv").write_text("0.3,1.0,58\n")
    record("in/b.wav")
    flags = ("--model", "mine.safetensors", "--scheduler", cluster.scheduler_address)
    transcribe("in", "-o", "out", "-f", "json", *flags)
    assert jondo.load("out/a.json").notes[0].midi == 58
    assert jondo.load("out/b.json").model["name"] == "mine"


def test_a_clusters_executor_will_do(cluster):
    with cluster.get_client() as client:
        outcomes = jondo.transcribe_many([record("a.wav"), "b.wav"], executor=client.get_executor())
    assert firsts(outcomes) == [57, jondo.AudioError]


def test_losing_the_scheduler_fails_the_files_without_a_traceback():
    distributed = dask()
    with distributed.LocalCluster(n_workers=0, **LOOPBACK) as idle:
        run = start(record("a.wav"), "--scheduler", idle.scheduler_address)
        wait_for(lambda: idle.scheduler.tasks)
    assert (run.communicate()[1], run.returncode) == ("Error: a.wav: its task was cancelled\n", 1)


def test_a_scheduler_that_is_not_there_is_one_line(monkeypatch):
    dask()
    monkeypatch.setattr(clusters, "_PATIENCE_S", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        [line] = transcribe(record("a.wav"), "--scheduler", address, status=1).splitlines()
    assert "no Dask scheduler" in line
    assert "not a scheduler's address" in transcribe("a.wav", "--scheduler", "no://a", status=2)
