"""Comparing and searching by verses and lines, with their words."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner
from signals import sung
from study.melodies import by_breaths, joined, melody, moved, phrase, result, span, with_form

import jondo
from jondo._cli import cli
from jondo._document.spans import Span

ROWS = melody(3)
# Two notes come before the first line, which ends inside a breath. The third takes two breaths.
FIRST = [(2, 20, "Por la vereda"), (20, 28, "se marcha")]
SECOND = [(28, 56, "cuando el sol pasaría")]
MASTER = with_form(result(ROWS, "master"), FIRST, SECOND)


def pupil():
    """Higher and slower, with other words, a wrong note and a missing one."""
    rows = moved(ROWS, 3, 1.2)
    rows[9, 2] += 2
    first = [(2, 20, "Por el camino"), (20, 28, "se vuelve")]
    return with_form(result(np.delete(rows, 47, axis=0)), first, [(28, 55, "con los luceros")])


@pytest.fixture(autouse=True)
def takes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    MASTER.save("archive/master.json")
    pupil().save("pupil.json")


def run(line, status=0):
    outcome = CliRunner().invoke(cli, line.split(), catch_exceptions=False)
    assert outcome.exit_code == status, outcome.output
    return outcome


def test_each_line_has_the_words_of_both_and_each_difference_its_syllable():
    found = jondo.compare(MASTER, pupil())
    assert [(it.verse, it.line, it.notes, it.text, it.b_text) for it in found.lines] == [
        (None, None, 2, "", ""),
        (1, 1, 18, "Por la vereda", "Por el camino"),
        (1, 2, 8, "se marcha", "se vuelve"),
        (2, 3, 28, "cuando el sol pasaría", "con los luceros"),
    ]
    assert [(it.b_verse, it.b_line) for it in found.lines[2:]] == [(1, 2), (2, 3)]
    changed, missing = (each for line in found.lines for each in line.differences)
    assert (changed.kind, changed.word, changed.b_word) == ("changed", "vereda", "camino")
    assert changed.syllable == MASTER.notes[9].syllable != ""
    assert (missing.kind, missing.word, missing.b_word) == ("missing", "pasaría", "luceros")
    assert (missing.syllable, missing.syllable_at) == ("a", 6)
    assert [(it.verse, it.notes, it.matched) for it in found.verses] == [
        (1, 26, round(25 / 26, 3)),
        (2, 28, round(27 / 28, 3)),
    ]


def test_the_form_changes_nothing_that_goes_by_phrases():
    found = jondo.compare(MASTER, pupil())
    bare = jondo.compare(*(replace(it, _layers={}) for it in (MASTER, pupil())))
    assert (found.pairs, found.pace, found.matched) == (bare.pairs, bare.pace, bare.matched)
    assert [(it.start, it.matched, len(it.differences)) for it in found.phrases] == [
        (it.start, it.matched, len(it.differences)) for it in bare.phrases
    ]


def test_words_of_b_follow_its_notes_and_not_its_lines():
    words = "uno dos tres cuatro cinco seis siete ocho nueve diez"
    b = with_form(result(ROWS), [(2, 56, words)])
    assert [it.b_text for it in jondo.compare(MASTER, b).lines] == [
        "",
        "uno dos tres cuatro cinco seis",
        "siete ocho nueve",
        "diez",
    ]
    held = with_form(result(ROWS), [(2, 56, "ay")])
    assert [it.b_text for it in jondo.compare(MASTER, held).lines] == ["", "ay", "ay", "ay"]


def test_lines_that_one_side_lacks_or_that_have_no_notes():
    half = with_form(result(ROWS[:28]), FIRST)
    last = jondo.compare(MASTER, half).lines[-1]
    assert (last.line, last.b_start, last.b_text, last.matched) == (3, None, "", 0)
    (alone,) = jondo.compare(half, MASTER).lines_only_in_b
    assert (alone.verse, alone.line, alone.text) == (2, 3, "cuando el sol pasaría")
    emptied = replace(MASTER, notes=[note for note in MASTER.notes if note.line != 2])
    found = jondo.compare(emptied, emptied)
    assert [(it.notes, it.text, it.b_text) for it in found.lines[2:]] == [
        (0, "se marcha", ""),
        (28, "cuando el sol pasaría", "cuando el sol pasaría"),
    ]
    emptied.save("emptied.json")
    assert "no notes" in run("compare emptied.json pupil.json").stdout
    half.save("half.json")
    assert run("compare half.json archive/master.json").stdout.endswith("cuando el sol pasaría\n")


def test_a_row_of_what_only_b_sings_takes_in_no_line_that_a_sings():
    by_breaths(result(ROWS)).save("whole.json")
    result(joined(ROWS[phrase(1)])).save("second.json")
    rows = run("compare second.json whole.json").stdout.splitlines()[-3:]
    assert [row.split()[:2] for row in rows] == [["verse", "line"], ["1", "1"], ["1", "3-4"]]


def test_parts_of_lines_that_only_b_sings_have_their_own_words_and_rows():
    words = "uno dos tres cuatro cinco seis siete ocho nueve"
    whole = with_form(result(ROWS), [(0, 28, words), (28, 56, words)])
    found = jondo.compare(result(ROWS[15:40]), whole)
    assert [(it.line, it.text) for it in found.lines_only_in_b] == [
        (1, "uno dos tres cuatro cinco"),
        (2, "cinco seis siete ocho nueve"),
    ]
    with_form(result(ROWS), [(0, 28, ""), (28, 56, "")]).save("whole.json")
    found.a.save("middle.json")
    rows = run("compare middle.json whole.json").stdout.splitlines()[-2:]
    assert [row.split()[:2] for row in rows] == [["1", "1"], ["1", "2"]]


def test_a_verse_keeps_the_numbers_of_the_whole():
    found = json.loads(run("compare archive/master.json pupil.json --verse 2 --json").stdout)
    assert [(it["verse"], it["line"], it["b_line"]) for it in found["lines"]] == [(2, 3, 3)]
    assert found["lines"][0]["differences"][0]["word"] == "pasaría"
    crossed = jondo.compare(MASTER, pupil(), verse=2, b_verse=1)
    assert (len(crossed.a.notes), len(crossed.b.notes)) == (28, 26)
    part = jondo.compare(MASTER, MASTER, a_start=ROWS[23, 0], a_end=ROWS[28, 0])
    assert [(it.line, it.text, it.b_line) for it in part.lines] == [(2, "marcha", 2)]
    opening = jondo.compare(MASTER, MASTER, a_end=ROWS[2, 0] - 0.01)
    assert ([(it.verse, it.line) for it in opening.lines], opening.verses) == ([(None, None)], [])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (
            "compare archive/master.json pupil.json --b-verse 3",
            "pupil.json: verse is 3, but it has only 2",
        ),
        ("compare archive/master.json pupil.json --verse 0 --a-verse 1 --b-verse 1", "1 or more"),
        ("compare gone.wav pupil.json --verse 1 --b-end 5", "verse and end"),
        ("compare archive/master.json pupil.json --csv --json", "give one of them"),
        ("search pupil.json archive --verse 3", "pupil.json: verse is 3"),
        ("search pupil.json archive --verse 1 --start 0", "verse and start"),
    ],
)
def test_a_wrong_verse_gets_one_line(line, words):
    outcome = run(line, 2)
    assert words in outcome.stderr
    assert (outcome.stdout, outcome.stderr.count("\n")) == ("", 1)


def test_the_report_goes_by_verses_and_lines_or_else_by_breaths():
    printed = run("compare archive/master.json pupil.json").stdout.splitlines()
    at = printed.index("Verse 1: 96% the same")
    assert printed[at - 2].startswith("- ")
    assert printed[at + 1].startswith("1 ")
    assert [line.split() for line in printed[at + 2 : at + 5]] == [
        ["A:", "Por", "la", "vereda"],
        ["B:", "Por", "el", "camino"],
        ["at", "vereda", "1", "changed"],
    ]
    header, *rows = run("compare archive/master.json pupil.json --phrases").stdout.splitlines()[3:]
    assert (header.startswith("phrase of A"), len(rows)) == (True, 4)


def test_odd_text_stays_text_in_a_terminal_and_a_spreadsheet():
    odd = with_form(result(ROWS), [(0, 56, "=ay() \x1b[2J, niña")])
    verses = [Span(0, odd.duration, "de\nTriana")]
    replace(odd, _layers=odd._layers | {"verses": verses}).save("odd.json")
    (row,) = csv.DictReader(run("compare odd.json pupil.json --csv").stdout.splitlines())
    assert (row["text"][:6], row["text"][-6:], row["changed"]) == ("'=ay()", ", niña", "1")
    assert row["differences"] == "niña: 1 changed, 1 missing"
    assert not list(Path().glob("*.html"))
    printed = run("compare odd.json pupil.json").stdout
    assert "Verse 1 (de?Triana)" in printed
    assert "A: =ay() ?[2J, niña" in printed


def test_a_hit_says_where_it_lies_also_from_the_index():
    for _ in range(2):
        hit = jondo.search(pupil(), "archive", verse=2)[0]
        assert (hit.verse, hit.line, hit.last_line, hit.words) == (2, 3, 3, SECOND[0][2])
    header, row = run("search pupil.json archive --verse 1 -n 1").stdout.splitlines()
    assert header.split()[-3:] == ["verse", "line", "words"]
    assert row.split()[6:] == ["1", "1-2", "Por", "la", "vereda", "se", "marcha"]


def test_notes_that_were_corrected_beside_a_result_keep_its_words():
    rows = ROWS.copy()
    rows[30, 2] += 1
    result(rows).save("archive/master.notes.csv")
    replace(MASTER, given=()).save("archive/master.json")
    result(joined(melody(8), rest=9)).save("archive/bare.notes.csv")
    hit = jondo.search(rows[28:], "archive")[0]
    assert (hit.path.name, hit.words) == ("master.notes.csv", SECOND[0][2])
    hit = jondo.search(melody(8)[phrase(1)], "archive")[0]
    assert (hit.start, hit.end) == pytest.approx(span(melody(8)[phrase(1)]), abs=0.01)
    assert hit.verse == jondo.load(hit.path).notes[20].verse


@pytest.mark.filterwarnings("ignore:.*was not found")
def test_a_recording_has_the_lyrics_beside_it():
    rows, lyrics = ROWS[phrase(1)], Path("tapes/toná.lyrics.txt")
    lyrics.parent.mkdir()
    soundfile.write("tapes/toná.wav", sung(rows[:, :0:-1], 16000, vibrato=0.2), 16000)
    assert jondo.search(rows, "tapes")[0].words == ""
    lyrics.write_text("luna luna luna luna\n", "utf-8")
    assert "luna" in jondo.search(rows, "tapes")[0].words
    found = jondo.compare("tapes/toná.wav", result(rows))
    assert [line.text for line in found.lines if line.line] == ["luna luna luna luna"]
    lyrics.write_text("\n")
    with pytest.raises(jondo.FormatError, match=r"toná.lyrics.txt"):
        jondo.compare("tapes/toná.wav", result(rows))
    with pytest.warns(jondo.JondoWarning, match="searched without words"):
        assert jondo.search(rows, "tapes")[0].words == ""
