"""Lines for the person at the terminal, and exit codes for a script."""

import sys

FAILED, WRONG_CALL, INTERRUPTED = 1, 2, 130


def say(message: str) -> None:
    """Print one line on standard error. A file's name cannot break it, or steer the terminal."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message)
    print(shown, file=sys.stderr, flush=True)
