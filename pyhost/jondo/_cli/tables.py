"""Rows of text in columns, for a terminal."""

from collections.abc import Iterable, Sequence


def plain(text: str) -> str:
    """Without what would move a terminal's cursor."""
    return "".join(c if c.isprintable() else "?" for c in text)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], words: int = 1) -> str:
    """The first `words` columns stand to the left, the rest to the right. Rows may be short."""
    cells = [list(map(plain, row)) for row in rows]
    lines = [list(header), *(row + [""] * (len(header) - len(row)) for row in cells)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if column < words else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(line, widths, strict=True))
        ).rstrip()
        for line in lines
    )
