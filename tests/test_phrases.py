"""A recording has the same phrases wherever you look. tests/web/test_twins.py adds the page."""

from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from formats.examples import make_result

import jondo
from jondo._document.phrases import find_phrases, left_out
from jondo._synth import cante


def notes(*times):
    return [jondo.Note(onset, duration, 57, 220) for onset, duration in times]


def curve(*spans):
    hz = np.zeros(300, np.float32)
    for first, last in spans:
        hz[first:last] = 220
    return hz


@pytest.mark.parametrize(
    ("hz", "times", "phrases"),
    [
        (curve((10, 50), (69, 90)), [(0.2, 0.1)], [(0.1, 0.9)]),
        (curve((10, 50), (70, 90)), [(0.2, 0.1), (0.7, 0.1)], [(0.1, 0.5), (0.7, 0.9)]),
        (curve((10, 50), (70, 90)), [(0.2, 0.1)], [(0.1, 0.5)]),
        (curve((10, 50), (90, 99)), [(0.6, 0.2)], [(0.1, 0.99)]),
        (curve(), [(5, 1), (0.1, 0.2), (0.5, 0.1234)], [(0.1, 0.3), (0.5, 0.6234), (5, 6)]),
        (curve((10, 50)), [], []),
    ],
    ids=["consonant", "breath", "no note", "bridge", "notes alone", "curve alone"],
)
def test_the_definition(hz, times, phrases):
    assert find_phrases(hz, notes(*times)) == phrases


def test_singing_with_no_note():
    hz = curve((10, 50), (60, 92), (150, 200))
    assert left_out(hz, notes((0.1, 0.2), (0.7, 0.2))) == [(0.3, 0.7), (1.5, 2)]


def assert_shown(result, phrases, folder):
    score = ElementTree.parse(result.save(folder / "x.musicxml"))
    written = "".join("n" if it.find("rest") is None else " " for it in score.iter("note"))
    sung = [sum(start - 1e-6 < n.onset < end for n in result.notes) for start, end in phrases]
    assert list(map(len, written.split(" "))) == sung  # a rest stands between two phrases
    assert [(it.start, it.end) for it in jondo.compare(result, result).phrases] == phrases
    assert jondo.load(result.save(folder / "x.json")).phrases == phrases


@pytest.mark.parametrize("method", ["best", "paper"])
def test_the_plugin_the_result_the_score_and_compare_agree(method, tmp_path):
    song = cante(seed=2, seconds=20, sample_rate=16000)
    result = jondo.transcribe(song.samples, 16000, method=method)
    found = jondo.collect(song.samples.T, 16000, "jondo:pitch", "phrases", {"method": method})
    spans = [(float(it["timestamp"]), float(it["duration"])) for it in found["list"]]
    assert len(result.phrases) > 1
    np.testing.assert_allclose(np.cumsum(spans, axis=1), result.phrases, atol=1e-4)
    assert_shown(result, result.phrases, tmp_path)


def test_they_follow_notes_that_a_program_replaced(tmp_path):
    result = make_result()
    assert_shown(replace(result, notes=result.notes[3:]), [(1.8, 2.8)], tmp_path)
    assert_shown(replace(result, notes=notes((1.3, 0.4))), [(0.3, 2.8)], tmp_path)
