"""Programs that last as long as a `with` block, and waiting for them."""

import os
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest

PATIENCE_S = 60  # the machine may be busy


def until(condition, what):
    """The first true value of `condition`."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.03)
    return value


def program(name):
    """Its path, or a skip."""
    return shutil.which(name) or pytest.skip(f"needs {name} on PATH: .ci/run installs it")


@contextmanager
def running(command, folder, environment):
    """Yields a function that waits for a condition, and fails at once if the program ends."""
    log = folder / f"{Path(command[0]).name}.log"
    with log.open("ab") as output:
        process = subprocess.Popen(
            command,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )

    def wait_for(condition):
        def check():
            assert process.poll() is None, f"{command[0]} ended:\n{log.read_text()}"
            return condition()

        return until(check, f"{command[0]}: see {log}")

    try:
        yield wait_for
    finally:
        _end(process)
        print(log.read_text(errors="replace"), end="")  # pytest shows it after a failure


def _end(process):
    children = []
    with suppress(psutil.NoSuchProcess):
        children = psutil.Process(process.pid).children(recursive=True)
    process.terminate()  # so that a server takes its socket away
    with suppress(subprocess.TimeoutExpired):
        process.wait(10)
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    for child in children:  # some leave the group
        with suppress(psutil.NoSuchProcess):
            child.kill()
    process.wait()
