"""A result's score, as XML, in music21 and in Verovio."""

from xml.etree import ElementTree

import music21
import verovio

SVG = "{http://www.w3.org/2000/svg}"


def tree(result, folder, **switches):
    return ElementTree.parse(result.save(folder / "x.musicxml", **switches))


def parsed(result, folder, **switches):
    return music21.converter.parse(result.save(folder / "x.musicxml", **switches), forceSource=True)


def engraved(result, folder):
    toolkit = verovio.toolkit()
    toolkit.setOptions({"breaks": "line"})
    assert toolkit.loadData(result.save(folder / "x.musicxml").read_text(encoding="utf-8"))
    return ElementTree.fromstring(toolkit.renderToSVG(1))


def count(page, kind):
    return len(page.findall(f".//{SVG}g[@class='{kind}']"))
