"""Files and folders on the command line."""

import os
from pathlib import Path
from typing import Any

import click

from jondo._base.atomic import writing
from jondo._base.system import check_name
from jondo._render import FORMATS

# What other programs call files like ours.
_LIKE = {"musicxml": (".xml", ".mxl"), "csv": (".txt",), "table": (".tsv", ".xlsx")}


class _Input(click.Path):
    """A file that is missing or locked is that file's failure, not a wrong call."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        if value == "-" and not Path(value).exists():
            self.fail("jondo does not read standard input: save it as a file, and name that")
        return Path(value)


class _Folder(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        text = os.fspath(value)
        if os.path.isdir(text):  # noqa: PTH112 (Path.is_dir can raise)
            return Path(text)
        if text == "-":
            self.fail("jondo does not write to standard output: name a folder")
        for name, it in sorted(FORMATS.items(), key=lambda pair: pair[0] == "csv"):
            if text.lower().endswith((it.suffix.lower(), *it.aliases, *_LIKE.get(name, ()))):
                self.fail(
                    f"{text} is a file's name, and -o takes a folder: use -f {name} to get "
                    f"NAME{it.suffix}, or -o {text}/ for a folder of that name"
                )
        with writing(Path(text)):
            check_name(Path(text))
        if os.path.exists(text):  # noqa: PTH110
            self.fail(f"{text} is a file, and -o takes a folder")
        return Path(text)


INPUT, FOLDER = _Input(), _Folder(file_okay=False)
