"""Run the linters: all of them, or those that are named. Name C++ files to check only those.

python -m scripts.lint [ruff] [mypy] [clang-format] [clang-tidy] [FILE...]
"""

import os
import shutil
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from scripts import native

LINTERS = ("ruff", "mypy", "clang-format", "clang-tidy")


def commands(linter: str, cpp_files: list[str]) -> list[list[str]]:
    if linter == "ruff":
        return [["check", "--quiet", "."], ["format", "--quiet", "--diff", "."]]
    if linter == "mypy":
        return [["--no-error-summary"]]
    if linter == "clang-format":
        return [["--dry-run", "--Werror", *cpp_files]]
    sdk = native.find_vamp_sdk()
    headers = native.python_headers() + ([sdk.headers] if sdk else [])
    tools = native.Toolchain(["c++"], Path(), headers=headers)
    sources = [f for f in cpp_files if f.endswith(".cpp") and (sdk or "/vamp/" not in f)]
    return [["--quiet", source, "--", *tools.compile_flags(source)] for source in sources]


def passes(command: list[str]) -> bool:
    program = shutil.which(command[0], path=sysconfig.get_path("scripts")) or command[0]
    run = subprocess.run([program, *command[1:]], cwd=native.ROOT, capture_output=True, text=True)
    if run.returncode:
        print(f"{command[0]} failed:\n{run.stdout}{run.stderr}", flush=True)
    return run.returncode == 0


def main(words: list[str]) -> int:
    linters = [word for word in words if word in LINTERS] or LINTERS
    every_file = native.sources(".", pattern="*.h") + native.sources(".")
    cpp_files = [word for word in words if word not in LINTERS] or every_file
    jobs = [[linter, *arguments] for linter in linters for arguments in commands(linter, cpp_files)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(passes, jobs)).count(False)
    print(f"{', '.join(linters)}: {f'{failures} runs failed' if failures else 'clean'}")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
