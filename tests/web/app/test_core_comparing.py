"""The browser's core compares as Python does."""

import json

import numpy as np
import pytest
from study.melodies import by_breaths, joined, melody, phrase, result, sung_by_another
from web.app.driving import transcribe

import jondo
from jondo._document.phrases import phrases_of
from jondo._study.inputs import Part
from jondo._study.like_with_like import labels_against
from jondo._study.lines import lines_of
from jondo._study.melody import Melody

# Asks the app's own worker, under an id that the app does not use.
ASK = """
const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (message, ...rest) {
  if (message.name === "finish") window.core = this;
  postMessage.call(this, message, ...rest);
};
window.compare = (given) => new Promise((settle) => {
  core.addEventListener("message", ({ data }) => data.id === -1 && settle(data));
  core.postMessage({ id: -1, name: "compare", given });
});
"""
ROWS = melody(3)


def take(found):
    def passages(items):
        return [{"start": it.start, "end": it.end, "notes": it.notes} for it in items]

    rows = Melody.of(found).rows.tolist()
    return {
        "notes": [dict(zip(("onset", "duration", "sung"), row, strict=True)) for row in rows],
        "phrases": passages(phrases_of(found)),
        "lines": passages(lines_of(Part(found, {}, {}))),
    }


def assert_same(ours, theirs):
    """In all that both have. Python adds the words."""
    if isinstance(ours, dict):
        assert ours.keys() - theirs.keys() <= {"b_notes", "notes", "passage"}
        for key in ours.keys() & theirs.keys():
            assert_same(ours[key], theirs[key])
    elif isinstance(ours, list):
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair)
    else:
        assert ours == pytest.approx(theirs)


def test_the_core_gives_pythons_comparison(visit, solea):
    page = transcribe(visit(ASK), solea)
    master, other = by_breaths(result(ROWS)), sung_by_another(ROWS, 1)
    other[20, 2] += 2
    other[phrase(2), 2] += 0.4
    pupil, line = result(np.delete(other, 40, axis=0)), result(joined(ROWS[phrase(2)]))
    sung, kinds = jondo.transcribe(solea), set()
    for a, b in ((master, pupil), (line, master), (pupil, line), (sung, master)):
        takes = [
            take(it) | {"labels": labels_against(Melody.of(other), it, Melody.of(it))}
            for it, other in ((a, b), (b, a))
        ]
        ours = page.evaluate("compare", takes)["value"]
        theirs = jondo.compare(a, b)
        ours["only_in_b"] = [[it["start"], it["end"]] for it in ours["only_in_b"]]
        assert_same(ours.pop("anchors"), theirs._anchors.tolist())
        assert_same(ours, json.loads(json.dumps(theirs.to_dict())))
        for row in (it for it in ours["lines"] if it["b_notes"]):
            assert b.notes[row["b_notes"][0]].onset == pytest.approx(row["b_start"], abs=0.001)
        for row in ours["lines_only_in_b"]:
            assert set() < set(row["notes"]) <= set(take(b)["lines"][row["passage"]]["notes"])
        kinds |= {each["kind"] for row in ours["lines"] for each in row["differences"]}
    assert kinds >= {"changed", "missing", "added", "intonation", "length"}

    for wrong, words in (({"notes": []}, "needs a note"), ({"lines": []}, "each note once")):
        assert words in page.evaluate("compare", [take(master) | wrong, take(line)])["failure"]
