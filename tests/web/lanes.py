"""A result with two verses, and what a person does in the lanes under its notes."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from formats.examples import make_result
from playwright.sync_api import expect
from web.browsing import drag, press, settle

from jondo._document.spans import Span

DURATION = 12
LINES = [(0.5, 2.5), (3, 5), (7, 9), (9.5, 11.5)]  # each of four notes
VERSES = [(0.5, 5), (7, 11.5)]
TEXT = "Dame la mano\nque me caigo\n\nSale el sol\npor la sierra"
LANES = ("words", "lines", "verses")


def two_verses(*, with_words=False, **others):
    """With words, there are three in each line: two of half a second, and one of a second."""
    notes = [(start + i / 2, 0.5, 57 + i, 0.0, -12.0) for start, _ in LINES for i in range(4)]
    texts = [line for line in TEXT.split("\n") if line] if with_words else [""] * 4
    layers = {
        "verses": [Span(*it) for it in VERSES],
        "lines": [Span(*it, text) for it, text in zip(LINES, texts, strict=True)],
    }
    if with_words:
        layers["words"] = [
            Span(start + i / 2, end if i == 2 else start + i / 2 + 0.5, word)
            for (start, end), text in zip(LINES, texts, strict=True)
            for i, word in enumerate(text.split())
        ]
    return replace(make_result(notes, DURATION, samples=np.zeros(1000)), _layers=layers, **others)


def lane_spot(page, lane, seconds, shown=DURATION):
    """In a view of so many seconds from the start."""
    settle(page)
    box = page.locator("#lanes").bounding_box()
    down = (LANES.index(lane) + 0.5) / len(LANES)
    return box["x"] + seconds / shown * box["width"], box["y"] + down * box["height"]


def click_in(page, lane, seconds):
    page.mouse.click(*lane_spot(page, lane, seconds))


def drag_in(page, lane, start, end, shown=DURATION):
    drag(page, lane_spot(page, lane, start, shown), lane_spot(page, lane, end, shown))


def type_words(page, text):
    """For what is selected."""
    press(page, "w")
    page.fill("#words-text", text)
    page.click("#words-done")
    expect(page.locator("#words")).to_have_count(0)


def timed(spans):
    return [(round(it.start, 1), round(it.end, 1), it.text) for it in spans]


def marked(spans):
    return [index for index, it in enumerate(spans) if it.edited]


def assert_well_formed(layers, duration):
    """Of the JSON as the page wrote it, since Python mends the order as it reads."""
    for lane in LANES:
        spans = layers.get(lane, [])
        assert all(0 <= it["start"] < it["end"] <= duration + 0.01 for it in spans), lane
        assert all(a["end"] <= b["start"] for a, b in pairwise(spans)), lane

    def inside(parent, lane):
        spans = layers.get(lane, [])
        return [it for it in spans if parent["start"] <= it["start"] and it["end"] <= parent["end"]]

    for outer, inner in (("verses", "lines"), ("lines", "words")):
        assert [it for span in layers[outer] for it in inside(span, inner)] == layers.get(inner, [])
    for line in layers["lines"]:
        assert line["text"] == " ".join(word["text"] for word in inside(line, "words"))
