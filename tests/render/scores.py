"""A result's score, as XML, in music21, in Verovio and in MuseScore."""

import os
import shutil
import subprocess
from xml.etree import ElementTree

import music21
import pytest
import verovio

SVG = "{http://www.w3.org/2000/svg}"

needs_musescore = pytest.mark.skipif(not shutil.which("musescore3"), reason="needs MuseScore 3")


def tree(result, folder, **switches):
    return ElementTree.parse(result.save(folder / "x.musicxml", **switches))


def parsed(result, folder, **switches):
    return music21.converter.parse(result.save(folder / "x.musicxml", **switches), forceSource=True)


def engraved(result, folder):
    toolkit = verovio.toolkit()
    toolkit.setOptions({"breaks": "line"})
    assert toolkit.loadData(result.save(folder / "x.musicxml").read_text(encoding="utf-8"))
    return ElementTree.fromstring(toolkit.renderToSVG(1))


def in_musescore(path):
    """As MuseScore saves it, once it has opened it with no complaint."""
    folder = str(path.parent)
    homes = {f"XDG_{it}": folder for it in ("CONFIG_HOME", "DATA_HOME", "RUNTIME_DIR")}
    run = subprocess.run(
        ["musescore3", "-o", path.with_suffix(".mscx"), path],
        env=os.environ | homes | {"QT_QPA_PLATFORM": "offscreen", "HOME": folder},
        capture_output=True,
        text=True,
        check=True,
        timeout=120,
    )
    assert "not a valid" not in run.stderr  # it checks the file against the schema
    errors = [it for it in run.stderr.splitlines() if "Error" in it or "incomplete" in it]
    assert [it for it in errors if "phrygian" not in it] == []  # it knows only major and minor
    return ElementTree.parse(path.with_suffix(".mscx"))


def recorded(score):
    """What the score says of how it was made."""
    fields = score.iterfind("identification/miscellaneous/miscellaneous-field")
    return {it.get("name").removeprefix("jondo-"): it.text for it in fields}


def count(page, kind):
    return len(page.findall(f".//{SVG}g[@class='{kind}']"))
