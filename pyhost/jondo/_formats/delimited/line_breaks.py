"""A quoted cell may hold line breaks, so one row may take several lines."""

import re
from collections import deque
from collections.abc import Iterator
from typing import TextIO

_OPENS = re.compile(r'(?:^|[,;\t| ])"(?:[^"]|"")*$')
_CLOSES = re.compile(r'(?:[^"]|"")*"(?:[,;\t| ]|$)')
_ROW = re.compile(r'"?\d[\d.,]*"?[,;\t| ]+"?\d[\d.,]*"?[,;\t|\s]')


def _is_open(line: str) -> bool:
    return line.count('"') % 2 == 1 and line[0] not in "#%" and bool(_OPENS.search(line))


def joined_lines(text: TextIO, longest: int) -> Iterator[tuple[int, str]]:
    """Each row's first line number, and its text with a space for each break within a cell.

    A stray quote joins nothing: the cell must close, and before any line that looks like a row.
    """
    lines = enumerate(iter(lambda: text.readline(longest), ""), start=1)
    ahead: deque[tuple[int, str]] = deque()
    while first := (ahead.popleft() if ahead else next(lines, None)):
        count, line = first
        if '"' not in line:
            yield first
            continue
        joined, taken = line, []
        while _is_open(joined) and (following := ahead.popleft() if ahead else next(lines, None)):
            taken.append(following)
            more = following[1]
            is_stray = '"' in more.replace('""', "") and not _CLOSES.match(more)
            if is_stray or _ROW.match(more) or len(joined) + len(more) >= longest:
                break
            joined = joined.removesuffix("\n") + " " + more
        if _is_open(joined):
            ahead.extendleft(reversed(taken))
            joined = line
        yield count, joined
