"""One offline HTML file: a script and a style sheet built from web/, their data and their sound.

web/page.ts reads what this writes.
"""

import base64
import gzip
import json
from collections.abc import Iterable, Mapping
from html import escape
from importlib import resources
from pathlib import Path

from jondo._base.version import __version__
from jondo._render.page_sound import LAYOUT

_HEAD = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="jondo {version}">
<title>{title} · jondo</title>
<link rel="icon" href="data:,">
<style>
{style}</style>
</head>
<body>
<noscript><p>This page needs JavaScript. Esta página necesita JavaScript.</p></noscript>
<script type="application/json" id="tape">{tape}</script>
<script type="text/plain" id="data">{data}</script>
"""
_SOUND = '<script type="text/plain" data-name="{name}" class="sound">{piece}</script>\n'
_FOOT = '<script type="module">\n{script}</script>\n</body>\n</html>\n'


def to_base64(data: bytes) -> str:
    return base64.b64encode(data).decode("ascii")


def _built(name: str) -> str:
    return (resources.files(__package__) / "built" / name).read_text(encoding="utf-8")


def write_page(
    path: Path,
    name: str,
    title: str,
    data: object,
    sounds: Mapping[str, Iterable[bytes]] | None = None,
) -> None:
    """`name` is one of PAGES in web/build.js. A sound is what `page_sound.pieces` gives."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    head = _HEAD.format(
        version=__version__,
        title=escape(title),
        style=_built(f"{name}.css"),
        tape=json.dumps(LAYOUT),
        # In base64, no text of the user's can end the element.
        data=to_base64(gzip.compress(text.encode(), compresslevel=4, mtime=0)),
    )
    with path.open("w", encoding="utf-8", newline="") as page:
        page.write(head)
        for sound, pieces in (sounds or {}).items():
            page.writelines(_SOUND.format(name=escape(sound), piece=to_base64(p)) for p in pieces)
        page.write(_FOOT.format(script=_built(f"{name}.js")))
