"""The TypeScript that repeats some of Python and the core, run in Node."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
ESBUILD = HERE.parents[1] / "web/node_modules/.bin/esbuild"


def bundled(entry, *flags):
    """The script of a TypeScript file, with all that it imports."""
    if not (shutil.which("node") and ESBUILD.exists()):
        pytest.skip("needs Node, and `npm ci` in web/")
    return subprocess.check_output([ESBUILD, entry, "--bundle", *flags], encoding="utf-8")


def in_typescript(task, paths):
    """One answer for each file: see twin.ts."""
    script = paths[0].parent / "twin.mjs"
    script.write_text(bundled(HERE / "twin.ts", "--platform=node", "--format=esm"), "utf-8")
    return json.loads(subprocess.check_output(["node", script, task, *paths]))
