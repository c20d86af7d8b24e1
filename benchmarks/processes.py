"""The cost of running a process. Needs wait4, so Linux or macOS."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import click

from benchmarks import ROOT

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
ALL_CORES = 0


@dataclass(frozen=True)
class Cost:
    cpu_s: float
    wall_s: float
    peak_mb: float
    fingerprint: str = ""  # of the result


def _run(command: list[str], environment: dict[str, str]) -> tuple[Cost, str]:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=ROOT, env=os.environ | environment, stdout=out, stderr=errors
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        errors.seek(0)
        if process.returncode:
            raise click.ClickException(f"{' '.join(command)} failed:\n{errors.read()}")
        peak_mb = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        return Cost(usage.ru_utime + usage.ru_stime, wall_s, peak_mb), out.read()


def python(*arguments: str) -> Cost:
    """A whole run of Python, from its start to its exit."""
    return _run([sys.executable, *arguments], {})[0]


def printing(*arguments: str) -> tuple[Cost, str]:
    """The same, with what it printed."""
    return _run([sys.executable, *arguments], {})


def job(name: str, audio: Path, threads: int) -> Cost:
    """One of `timed.JOBS`: the time of its call alone, and the memory of its whole process."""
    command = [sys.executable, "-m", "benchmarks.timed", name, str(audio), str(threads)]
    cost, printed = _run(command, ONE_THREAD if threads == 1 else {})
    return replace(cost, **json.loads(printed.splitlines()[-1]))


def in_turn(repeats: int, *runs: Callable[[], Cost]) -> list[Cost]:
    """Each run's least time and most memory. They alternate, so a busy spell slows them all."""
    rounds = [[run() for run in runs] for _ in range(repeats)]
    return [
        Cost(
            min(cost.cpu_s for cost in costs),
            min(cost.wall_s for cost in costs),
            max(cost.peak_mb for cost in costs),
            " ".join(sorted({cost.fingerprint for cost in costs})),
        )
        for costs in zip(*rounds, strict=True)
    ]
