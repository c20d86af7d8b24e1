"""A name for each input's results, which no other recording's results have."""

import itertools
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from jondo._base.system import key_of
from jondo._library.walk import Input

# The other recording whose results already lie under a name, if any does.
Rival = Callable[[Input, str], Path | None]
Owns = Callable[[Input, str], bool]  # whether its own results do


def _stem(it: Input) -> str:
    return it.stem


def _with_suffix(it: Input) -> str:
    return it.inner.as_posix()


def _with_folder(it: Input) -> str:
    folders = it.path.parts[1 : -len(it.inner.parts)]
    return Path(*folders[-1:], _stem(it)).as_posix()


def choose_names(inputs: list[Input], rival: Rival, owns: Owns) -> dict[Input, str]:
    """The first that is free of `a`, `a.wav`, `folder/a`, `a-2`, `a-3` and so on."""
    names: dict[Input, str] = {}
    taken: set[bytes] = set()

    def claim(it: Input, name: str) -> bool:
        if key_of(name) in taken or rival(it, name):
            return False
        names[it] = name
        taken.add(key_of(name))
        return True

    def suffix_tells_apart(it: Input) -> bool:
        other = rival(it, _stem(it))
        return other is None or other.suffix != it.path.suffix

    for way in (_stem, _with_suffix, _with_folder):
        waiting = [it for it in inputs if it not in names]
        wanted = Counter(key_of(way(it)) for it in waiting)
        for it in waiting:
            if wanted[key_of(way(it))] == 1 and (way is not _with_suffix or suffix_tells_apart(it)):
                claim(it, way(it))
    for it in inputs:
        if it not in names and not claim(it, _stem(it)):
            next(n for n in itertools.count(2) if claim(it, f"{_stem(it)}-{n}"))
    # A namesake that comes later must not part a recording from its corrections.
    for it, name in list(names.items()):
        if name != _stem(it) and owns(it, _stem(it)) and not owns(it, name):
            claim(it, _stem(it))
    return names
