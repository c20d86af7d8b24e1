"""Run the linters: all of them, or those that are named. Name C++ files to check only those.

python -m scripts.lint [ruff mypy imports includes clang-format clang-tidy web] [FILE...]
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from scripts import ROOT, cmake, emscripten, includes

LINTERS = ("mypy", "web", "ruff", "imports", "includes", "clang-format", "clang-tidy")
CPP_FOLDERS = ("plugin", "tests", "scripts", "benchmarks")

AS_ON_WINDOWS = ("--platform=win32", "--cache-dir=.mypy_cache/win32", "pyhost")

Check = Callable[[], str]  # gives its findings; none is a pass


def run(program: str, *arguments: str | Path) -> str:
    command = [cmake.tool(program), *map(str, arguments)]
    try:
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    except FileNotFoundError:
        return f"{program} is missing: scripts/test installs it."
    return f"{program} failed:\n{done.stdout}{done.stderr}" if done.returncode else ""


def check_web() -> str:
    installed = ROOT / "web/node_modules/.package-lock.json"
    wanted = ROOT / "web/package-lock.json"
    current = installed.exists() and installed.stat().st_mtime >= wanted.stat().st_mtime
    failure = "" if current else run("npm", "--prefix", "web", "ci", "--no-audit", "--no-fund")
    return failure or run("npm", "--prefix", "web", "run", "check")


def tidy_checks(files: list[Path]) -> list[Check]:
    """One for each of the files that the package's build compiles, with that build's flags."""
    folder = ROOT / "build" / "lint"
    cmake.configure(folder, JONDO_PYTHON="ON", JONDO_WERROR="OFF")
    commands = json.loads((folder / "compile_commands.json").read_bytes())
    compiled = {Path(command["file"]).resolve() for command in commands}
    chosen = [file for file in files if file in compiled and ROOT / "plugin" in file.parents]
    return [partial(run, "clang-tidy", "--quiet", "-p", folder, file) for file in chosen]


def wasm_tidy_checks(files: list[Path]) -> list[Check]:
    """For the browser's adapter, once scripts/build-web has built it."""
    chosen = [file for file in files if file.match("plugin/wasm/*.cpp")]
    if not (chosen and (emscripten.BUILD / "core.wasm").exists()):
        return []
    flags = [f"--extra-arg={flag}" for flag in emscripten.clang_flags()]
    return [partial(run, "clang-tidy", "--quiet", "-p", emscripten.BUILD, *flags, *chosen)]


def checks(linter: str, cpp_files: list[Path]) -> list[Check]:
    if linter == "clang-tidy":
        return tidy_checks(cpp_files) + wasm_tidy_checks(cpp_files)
    table: dict[str, list[Check]] = {
        "ruff": [
            partial(run, "ruff", "check", "--quiet", "."),
            partial(run, "ruff", "format", "--quiet", "--diff", "."),
        ],
        "mypy": [
            partial(run, "mypy", "--no-error-summary"),
            partial(run, "mypy", "--no-error-summary", *AS_ON_WINDOWS),
        ],
        "imports": [partial(run, "lint-imports", "--no-cache")],
        "includes": [lambda: "\n".join(includes.faults(ROOT / "plugin"))],
        "clang-format": [partial(run, "clang-format", "--dry-run", "--Werror", *cpp_files)],
        "web": [check_web],
    }
    return table[linter]


def main(words: list[str]) -> int:
    linters = [word for word in words if word in LINTERS] or LINTERS
    cpp_files = [Path(word).resolve() for word in words if word not in LINTERS]
    if unknown := [str(file) for file in cpp_files if not file.is_file()]:
        raise SystemExit(f"Neither a linter nor a file: {', '.join(unknown)}\n\n{__doc__}")
    cpp_files = cpp_files or [
        file
        for folder in CPP_FOLDERS
        for file in sorted((ROOT / folder).rglob("*"))
        if file.suffix in (".h", ".cpp")
    ]
    jobs = [check for linter in linters for check in checks(linter, cpp_files)]
    failures = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for findings in filter(None, pool.map(lambda check: check(), jobs)):
            print(findings, flush=True)
            failures += 1
    print(f"{', '.join(linters)}: {f'{failures} runs failed' if failures else 'clean'}")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
