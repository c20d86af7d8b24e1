"""The numbers and quoted texts of a Praat file, in order.

The long, short and spreadsheet forms differ only in the words between them, which Praat skips too.
"""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from jondo._base.errors import FormatError

# A text, in which a quote is doubled; a comment; an index such as [3]; a word.
_TOKEN = re.compile(r'"[^"]*(?:""[^"]*)*"|![^\n]*|\[[^\]\n]{0,20}\]|[^\s="]+')
_STARTS = frozenset('"<+-.0123456789')


class Values:
    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self.line = 1  # of the value that was read last
        self._values = self._scan(text)

    def _scan(self, text: str) -> Iterator[str]:
        counted = 0
        for match in _TOKEN.finditer(text):
            if match[0][0] in _STARTS:
                self.line += text.count("\n", counted, match.start())
                counted = match.start()
                yield match[0]

    def error(self, cause: str) -> FormatError:
        return FormatError(f"{self.path}, line {self.line}: {cause}")

    def word(self, what: str) -> str:
        value = next(self._values, None)
        if value is None:
            raise self.error(f"the file ends before {what}")
        return value

    def text(self, what: str) -> str:
        value = self.word(what)
        if not value.startswith('"'):
            raise self.error(f"{what} should be in quotes, and is {value!r:.40}")
        return value[1:-1].replace('""', '"')

    def number(self, what: str) -> float:
        value = self.word(what)
        try:
            number = float(value)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise self.error(f"{what} should be a number, and is {value!r:.40}")
        return number

    def count(self, what: str) -> int:
        number = self.number(f"the number of {what}")
        if number < 0 or number % 1:
            raise self.error(f"the number of {what} cannot be {number:g}")
        return int(number)

    def check_end(self, what: str) -> None:
        """Rows that were added by hand, and not counted, would be lost."""
        if next(self._values, None) is not None:
            raise self.error(f"there are more {what} than the file says: mend its size")
