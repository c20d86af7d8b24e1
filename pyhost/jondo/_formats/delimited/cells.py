"""Lines to cells and cells to numbers, whatever the separator and the decimal mark."""

import csv
import math
import re
import unicodedata
from collections.abc import Sequence

from jondo._base.note_names import midi_of

# In order of preference: a comma is a separator only where no other finds as many numbers.
SEPARATORS = (";", "\t", "|", " ", ",")
BLANK = {"", "-", "--", "?", "na", "n/a", "#n/a", "<na>", "none", "null", "--undefined--"}
WORDS = dict.fromkeys(BLANK, math.nan) | {"true": 1, "false": 0, "verdadero": 1, "falso": 0}

_WORD_OR_QUOTED = re.compile(r'"([^"]*)"|(\S+)')
_THOUSANDS = {
    mark: re.compile(rf"-?[1-9]\d{{0,2}}([{groups}' ]\d{{3}})+[{mark}]\d+")
    for mark, groups in (".,", ",.")
}
_DECIMALS_OR_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")


def split(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return line.split(None if separator == " " else separator)
    if separator == " ":
        return [quoted or word for quoted, word in _WORD_OR_QUOTED.findall(line)]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def number(cell: str, decimal: str | None = None) -> float | None:
    """NaN for a blank; None for text, and for 1,234 in a file whose decimal mark is the point."""
    cell = cell.strip().strip("'")
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("\N{MINUS SIGN}", "-")
    if cell.lower() in WORDS:
        return WORDS[cell.lower()]
    if decimal and decimal not in cell and _DECIMALS_OR_THOUSANDS.fullmatch(cell):
        return None
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        for mark, pattern in _THOUSANDS.items():
            if pattern.fullmatch(cell):
                return float(re.sub(rf"[^-\d{mark}]", "", cell).replace(",", "."))
    return None


def is_number(cell: str) -> bool:
    value = number(cell)
    return value is not None and not math.isnan(value)


def dialect(lines: Sequence[str]) -> tuple[str, str]:
    """The separator that finds the most numbers and note names, and the usual decimal mark."""

    def values(separator: str) -> list[str]:
        cells = (cell for line in lines for cell in split(line, separator))
        return [cell for cell in cells if is_number(cell) or midi_of(cell)]

    found = {separator: values(separator) for separator in SEPARATORS}
    separator = max(SEPARATORS, key=lambda candidate: len(found[candidate]))
    # A label with a number in it, such as "verse 2", does not turn tabs into spaces.
    if separator == " " and len(found["\t"]) >= 0.8 * len(found[" "]):
        tabs = {line.count("\t") for line in lines if line[0].isdigit()}
        separator = "\t" if len(tabs) == 1 else " "
    numbers = "".join(found[separator])
    return separator, "," if numbers.count(",") > numbers.count(".") else "."
