"""What a shell and a terminal do for a command elsewhere, and leave to it on Windows."""

import glob
import io
import os
import sys


def _expanded(word: str) -> list[str]:
    word = os.path.expanduser(word) if word[:2] in ("~", "~/", "~\\") else word  # noqa: PTH111
    if "*" not in word and "?" not in word:
        return [word]
    return sorted(glob.glob(word.replace("[", "[[]"), recursive=True)) or [word]  # noqa: PTH207


def arguments() -> list[str]:
    """On Windows, with `*`, `?` and `~` filled in.

    Click would also take "Soleá [1922].wav" for a pattern, and rewrite a title with `$` or `%`.
    """
    if sys.platform != "win32":
        return sys.argv[1:]
    return [name for word in sys.argv[1:] for name in _expanded(word)]


def escape_unknown_letters() -> None:
    """Output that goes to a file or a pipe has the system's code page, which lacks most letters."""
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.platform == "win32":
        sys.stdout.reconfigure(errors="backslashreplace")
