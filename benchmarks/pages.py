"""Markdown tables, and their place in the docs."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import click

from jondo._base.atomic import replacing


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    assert all(len(cells) == len(header) for cells in lines), f"ragged table: {header}"
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _marked(name: str) -> re.Pattern[str]:
    return re.compile(rf"(<!-- begin {name} -->\n).*?(<!-- end {name} -->)", re.DOTALL)


def check_markers(page: Path, names: Iterable[str]) -> None:
    """Fail before a long run, not after it."""
    text = page.read_text(encoding="utf-8")
    for name in names:
        if not _marked(name).search(text):
            raise click.UsageError(f"{page} has no <!-- begin {name} --> and <!-- end {name} -->")


def write_between_markers(page: Path, name: str, content: str) -> None:
    check_markers(page, [name])
    text = page.read_text(encoding="utf-8")
    text = _marked(name).sub(lambda match: f"{match[1]}\n{content}\n\n{match[2]}", text)
    with replacing(page) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")


def show(page: Path, name: str, content: str, write: bool) -> None:
    click.echo(content)
    if write:
        write_between_markers(page, name, content)
