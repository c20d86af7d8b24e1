"""The title of a figure, a score or a page, and its lines where it is long."""

import re
from collections.abc import Callable

from jondo._base.errors import OptionError
from jondo._document.result import Result
from jondo._formats.common import printable
from jondo._formats.common import title as name_of

NAME = "{name}"  # in a title, stands for the recording's name
MOST_LETTERS, MOST_LINES = 500, 5
# A word with the space after it. A file's name parts its words with hyphens and underscores.
_WORD = re.compile(r"[^ _-]*[_-]* *")


def check_title(title: object) -> str | None:
    if title is None:
        return None
    if not isinstance(title, str):
        raise OptionError(f"title must be text, not {title!r:.60}")
    if len(title) > MOST_LETTERS:
        raise OptionError(f"title has {len(title):,} letters, and the limit is {MOST_LETTERS}")
    if (count := len(tidied(title).split("\n"))) > MOST_LINES:
        raise OptionError(f"title has {count} lines, and the limit is {MOST_LINES}")
    return title


def one_line(text: str) -> str:
    return printable(re.sub(r"[ \t\r\n]+", " ", text).strip())


def tidied(text: str) -> str:
    """It keeps the line breaks that a person typed, but no empty line."""
    return "\n".join(filter(None, map(one_line, text.split("\n"))))


def title_of(result: Result, title: str | None) -> str:
    """The recording's name, unless a title is given. An empty title stays empty."""
    if title is None:
        return name_of(result)
    return tidied(title).replace(NAME, name_of(result))


def plain_title(result: Result, title: str | None) -> str:
    """On one line and never empty, for a page's head or a file's properties."""
    return title_of(result, title).replace("\n", " ") or name_of(result)


def _filled(text: str, width: Callable[[str], float], room: float) -> list[str]:
    lines = [""]
    for word in _WORD.findall(text):
        for piece in [word] if width(word.rstrip()) <= room else word:
            if lines[-1] and width((lines[-1] + piece).rstrip()) > room:
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines if line.strip()]


def _balanced(text: str, width: Callable[[str], float], room: float) -> list[str]:
    lines = _filled(text, width, room)
    if len(lines) > 1:
        # Lines of about one length, so that the last is not a single word.
        widest_word = max(width(word.rstrip()) for word in _WORD.findall(text))
        even = _filled(text, width, min(room, max(1.1 * width(text) / len(lines), widest_word)))
        return even if len(even) == len(lines) else lines
    return lines


def wrapped(text: str, width: Callable[[str], float], room: float) -> list[str]:
    """The fewest lines that hold all of it. Only a word that is wider than the room is broken."""
    return [line for typed in text.split("\n") for line in _balanced(typed, width, room)]
