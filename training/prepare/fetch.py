"""Some files of one commit of a git repository."""

import os
import subprocess
from pathlib import Path


class FetchError(Exception):
    """With git's own last word."""


def _git(folder: Path, *arguments: str) -> None:
    # A repository that has gone would otherwise ask for a password, and wait.
    environment = os.environ | {"GIT_TERMINAL_PROMPT": "0"}
    command = ["git", "-C", str(folder), *arguments]
    try:
        run = subprocess.run(command, env=environment, capture_output=True, errors="replace")
    except FileNotFoundError:
        raise FetchError("git is not installed") from None
    if run.returncode:
        raise FetchError(f"git {arguments[0]}: {run.stderr.strip().partition(os.linesep)[0]}")


def fetch(url: str, revision: str, patterns: tuple[str, ...], folder: Path) -> None:
    """`patterns` are those of .gitignore. No other file, and no history, is downloaded."""
    folder.mkdir(parents=True)
    _git(folder, "init", "--quiet")
    _git(folder, "remote", "add", "origin", url)
    _git(folder, "sparse-checkout", "set", "--no-cone", *patterns)
    _git(folder, "fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", revision)
    _git(folder, "checkout", "--quiet", "FETCH_HEAD")
