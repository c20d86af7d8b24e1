"""The app compares two results as Python does, and gives the view the same data."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from study.melodies import by_breaths, joined, melody, phrase, result, sung_by_another, with_form
from web.twin import bundled

import jondo
from jondo._document.spans import Span
from jondo._render.page_sound import levelling_db
from jondo._study.pages import _Take

ROWS = melody(3)
WORDS = ["la echaría a olvidar", "que a mi puerta", "compañerita del alma", "no me hables"]
UNUSED = {"phrases", "only_in_b", "b_verse", "b_line", "notes"}  # the view shows none of these
ONLY_IN_THE_APP = {"confidence", "doubtful", "gain_db"}


@pytest.fixture
def page(visit):
    page = visit()
    page.add_script_tag(content=bundled(Path(__file__).with_name("comparing.ts")))
    return page


def assert_same(ours, theirs, key="", within=1e-3):
    """Python rounds a page's times to the millisecond, and its pitches to the cent."""
    if isinstance(theirs, dict):
        assert theirs.keys() - UNUSED <= ours.keys() <= theirs.keys() | ONLY_IN_THE_APP
        for name in ours.keys() & theirs.keys():
            assert_same(
                ours[name], theirs[name], name, 0.006 if name in ("curve", "sung") else 6e-4
            )
    elif isinstance(theirs, list | tuple):
        assert len(ours) == len(theirs), key
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair, key, within)
    else:
        assert ours == pytest.approx(theirs, abs=within), key


def in_the_app(page, paths, spans=(None, None)):
    texts = (path.read_text("utf-8") for path in paths)
    given = [{"json": text, "span": span} for text, span in zip(texts, spans, strict=True)]
    return json.loads(page.evaluate("async (it) => JSON.stringify(await compare(it))", given))


def assert_as_python(page, paths, spans=(None, None)):
    ours = in_the_app(page, paths, spans)
    names = ("a_start", "a_end", "b_start", "b_end")
    times = (time for span in spans for time in span or (None, None))
    theirs = jondo.compare(*paths, **dict(zip(names, times, strict=True)))
    data = theirs.to_dict() | {"anchors": theirs._anchors.tolist()}
    for key, part, span in zip("ab", (theirs.a, theirs.b), spans, strict=True):
        data[key], take = _Take(part, "take").data(), ours[key]
        assert take["gain_db"] == pytest.approx(levelling_db(part.notes))
        if span:  # The app lets a little more be heard than was asked for.
            (start, end), (first, last) = take["span"], data[key]["span"]
            assert span[0] - 0.311 <= start <= first and last <= end <= span[1] + 0.301
            curve = take["curve"][round(100 * (first - start)) :][: len(data[key]["curve"])]
            assert sum(curve) == sum(take["curve"])
            take |= {"span": [first, last], "curve": curve}
    assert_same(ours, data)
    return ours


@pytest.fixture
def same(page, tmp_path):
    def same(a, b, *spans):
        paths = [a.save(tmp_path / "a.json"), b.save(tmp_path / "b.json")]
        return assert_as_python(page, paths, spans or (None, None))

    return same


def worded(found, size=14):
    lines = [(size * at, size * at + size - at % 2 * 2, text) for at, text in enumerate(WORDS)]
    return with_form(found, lines[:2], lines[2:])


def pupil_rows(seed):
    other = sung_by_another(ROWS, seed)
    other[20, 2] += 2
    other[phrase(2), 2] += 0.4
    return np.delete(other, 40, axis=0)


def differences(found):
    return [each for line in found["lines"] for each in line["differences"]]


def test_notes_alone_and_singing(same, solea):
    master, line = by_breaths(result(ROWS)), result(joined(ROWS[phrase(2)]))
    pupil, sung = result(pupil_rows(1)), jondo.transcribe(solea)
    pairs = ((master, pupil), (line, master), (pupil, line), (sung, master), (master, sung))
    kinds = {each["kind"] for pair in pairs for each in differences(same(*pair))}
    assert kinds >= {"changed", "missing", "added", "intonation", "length"}


def test_words_and_stretches(same):
    master = worded(result(ROWS))
    for seed in range(4):
        pupil = worded(result(pupil_rows(seed)), 13)
        assert any(it["syllable"] and it["b_word"] for it in differences(same(master, pupil)))
        same(result(joined(ROWS[phrase(seed)])), pupil)
    spans = [(it.lines[2].start, it.lines[2].end) for it in (master, pupil)]
    found = same(master, pupil, *spans)
    assert [(it["verse"], it["line"], it["text"]) for it in found["lines"]] == [(2, 3, WORDS[2])]
    assert len(found["a"]["notes"]) == 14
    assert same(master, pupil, spans[0], None)["lines_only_in_b"]
    same(by_breaths(result(ROWS)), result(pupil_rows(0)), (3.33, 14.07), (2.01, 15.5))


def test_lines_with_a_text_but_no_words_or_no_notes(same):
    master = worded(result(ROWS))
    lines = [Span(0.1, 0.8, "ay"), *master.lines[1:]]
    other = replace(
        master, _layers={"verses": [replace(master.verses[1], text="Alcalá")], "lines": lines}
    )
    assert same(other, master)["lines"][0]["notes"] == 0
    assert same(master, other)["lines"][-2]["b_text"]


@pytest.mark.filterwarnings("ignore:lyrics")
def test_corrections_count(same, solea):
    sung = jondo.transcribe(solea, lyrics=WORDS[:2])
    notes = [replace(note, confidence=0.2) for note in sung.notes]
    longest = sorted(range(2, len(notes)), key=lambda at: -notes[at].duration)[:2]
    for at in (0, *longest):
        notes[at] = replace(notes[at], midi=notes[at].midi + 2, edited=True)
    corrected = replace(sung, notes=notes, checked=[notes[1]._span])
    same(corrected, result(ROWS))
    same(corrected, sung)
    found = same(sung, corrected)
    assert {it["b_note"] for it in differences(found) if it["kind"] == "changed"} >= set(longest)
    for at, note in enumerate(found["b"]["notes"]):
        is_sure = at in (0, 1, *longest)
        assert (note["confidence"], note["doubtful"]) == (1 if is_sure else 0.2, not is_sure)


def test_no_notes_or_too_many(page, tmp_path):
    few = result(ROWS).save(tmp_path / "few.json")
    rows = np.column_stack([np.arange(5001) / 10, np.full(5001, 0.1), np.resize([60, 62], 5001)])
    many = result(rows).save(tmp_path / "many.json")
    assert in_the_app(page, [few, many]) == {"side": 1, "notes": jondo._core.MAX_COMPARED_NOTES + 1}
    assert in_the_app(page, [few, few], [(0, 0.5), None]) == {"side": 0, "notes": 0}


def test_the_core_refuses_what_is_no_take(page):
    passages = [{"start": 0, "end": 1, "notes": [0]}]
    take = {
        "notes": [{"onset": 0, "duration": 1, "sung": 60}],
        "phrases": passages,
        "lines": passages,
    }
    ask = "async (takes) => (await started).call('compare', ...takes).catch(String)"
    for wrong, words in (({"notes": []}, "needs a note"), ({"lines": []}, "each note once")):
        assert words in page.evaluate(ask, [take | wrong, take])
