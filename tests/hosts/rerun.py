"""Runs the tests of this folder again, with another host or another build of the library."""

import os
import re
import subprocess
import sys
from pathlib import Path


def assert_tests_pass(names, **environment):
    files = [Path(__file__).with_name(f"test_{name}.py") for name in names]
    # -s, since a sanitiser ends the process before pytest can show what it captured.
    command = [sys.executable, "-m", "pytest", "-qxs", "-p", "no:cacheprovider", *files]
    run = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-4000:] + run.stderr[-4000:]
    assert re.search(r"\d+ passed in", run.stdout), "some tests were skipped"
