"""The TypeScript that repeats some of Python and the core, run in Node."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
ESBUILD = HERE.parents[1] / "web/node_modules/.bin/esbuild"


def in_typescript(task, paths):
    """One answer for each file: see twin.ts."""
    if not (shutil.which("node") and ESBUILD.exists()):
        pytest.skip("needs Node, and `npm ci` in web/")
    flags = ["--bundle", "--platform=node", "--format=esm"]
    script = paths[0].parent / "twin.mjs"
    subprocess.run([ESBUILD, HERE / "twin.ts", *flags, f"--outfile={script}"], check=True)
    return json.loads(subprocess.check_output(["node", script, task, *paths]))
