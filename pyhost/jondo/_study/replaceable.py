"""Which files a study may write over."""

import os
from collections.abc import Callable
from pathlib import Path


def is_replaceable(path: Path, head_bytes: int, is_own: Callable[[bytes], bool]) -> bool:
    """Whether nothing would be lost: there is no file, an empty one, or one whose head `is_own`."""
    # realpath also sees through "new/..", where "new" is a folder that saving would make.
    path = Path(os.path.realpath(path))
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        return True
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            head = file.read(head_bytes)
    except OSError:
        return False
    return not head or is_own(head)
