"""One timed job, in a process of its own: python -m benchmarks.timed JOB AUDIO THREADS

Each job makes its imports and loads its model, and gives back the call to be timed.
"""

import functools
import hashlib
import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

import soundfile

import jondo
from benchmarks import peers
from jondo._base.extras import require

Call = Callable[[], object]


def _ours(method: str, audio: Path, threads: int | None) -> Call:
    return functools.partial(jondo.transcribe, audio, method=method, threads=threads)


def _melodia(audio: Path, threads: int | None) -> Call:
    return functools.partial(peers.melodia_of, peers.melodia_input(audio), **peers.PAPER_SETTINGS)


def _swift_f0(audio: Path, threads: int | None) -> Call:
    peers.swift_f0_model(threads)
    return functools.partial(peers.swift_f0, audio, threads)


def _array(audio: Path, threads: int | None) -> Call:
    samples, rate = soundfile.read(audio, dtype="float32")
    return functools.partial(jondo.transcribe, samples, rate, threads=threads)


def _vamp(audio: Path, threads: int | None) -> Call:
    os.environ["VAMP_PATH"] = str(jondo.plugin_path())
    vamp = require("vamp", "vamphost", "this benchmark")
    samples, rate = soundfile.read(audio, dtype="float32")
    return functools.partial(vamp.collect, samples.T.copy(), rate, "jondo:notes")


JOBS: dict[str, Callable[[Path, int | None], Call]] = {
    "paper": functools.partial(_ours, "paper"),
    "best": functools.partial(_ours, "best"),
    "melodia": _melodia,
    "swift-f0": _swift_f0,
    "array": _array,
    "vamp": _vamp,
}


def _fingerprint(found: object) -> str:
    if not isinstance(found, jondo.Result):
        return ""
    curves = b"".join(curve.tobytes() for curve in (found.pitch.hz, *found.curves.values()))
    return hashlib.sha256(repr(found.notes).encode() + curves).hexdigest()


def main(job: str, audio: str, threads: str) -> None:
    call = JOBS[job](Path(audio), int(threads) or None)
    cpu, wall = time.process_time(), time.perf_counter()
    found = call()
    cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
    print(json.dumps({"cpu_s": cpu, "wall_s": wall, "fingerprint": _fingerprint(found)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
