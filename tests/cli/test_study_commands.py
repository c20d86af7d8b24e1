import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from study.melodies import joined, melody, moved, phrase, result, span

from jondo._cli import cli

ROWS = melody(3)


@pytest.fixture(autouse=True)
def takes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result(ROWS).save("archive/master.json")
    result(melody(21)).save("archive/other.json")
    result(moved(joined(ROWS[phrase(0)], ROWS[phrase(2)]), -2, 1.25)).save("pupil.notes.csv")


def run(line, status=0):
    outcome = CliRunner().invoke(cli, line.split(), catch_exceptions=False)
    assert outcome.exit_code == status, outcome.output
    return outcome


def pages():
    return sorted(path.as_posix() for path in Path().rglob("*.html"))


def test_compare_says_it_in_words_and_writes_a_page():
    outcome = run("compare archive/master.json pupil.notes.csv")
    assert "B is 2.00 semitones lower, and takes 25% longer." in outcome.stdout
    assert outcome.stdout.count("not sung") == 2
    assert "different melodies" not in outcome.stdout
    assert pages() == ["master-vs-pupil.html"]
    short = run("compare archive/master.json pupil.notes.csv --b-end 7 --no-page").stdout
    assert [line.split()[-1] for line in short.splitlines() if "not sung" in line] == ["42"]
    assert "different melodies" in run("compare archive/master.json archive/other.json").stdout


def test_compare_prints_json_and_takes_parts():
    end = span(ROWS[phrase(0)])[1]
    line = f"compare archive/master.json pupil.notes.csv --json --a-end {end}"
    found = json.loads(run(line).stdout)
    assert (found["transposition"], found["matched"], len(found["phrases"])) == (-2, 1, 1)
    assert pages() == []
    assert json.loads(run(f"{line} -o lessons").stdout) == found
    assert pages() == ["lessons/master-vs-pupil.html"]


def test_search_prints_a_table_or_json_and_writes_a_page_if_asked():
    lines = run("search pupil.notes.csv archive --start 0:07 -n 2").stdout.splitlines()
    assert (len(lines), lines[1].split()[0], pages()) == (3, "master", [])
    hit = json.loads(run("search pupil.notes.csv archive --start 7 --json -o a.html").stdout)[0]
    assert (hit["name"], hit["transposition"], pages()) == ("master", 2, ["a.html"])
    assert hit["end"] == pytest.approx(span(ROWS[phrase(2)])[1], abs=0.01)


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("compare archive/master.json gone.wav", 1, "gone.wav"),
        ("compare archive/master.json pupil.notes.csv -o pupil.notes.csv", 2, "end in .html"),
        ("compare archive/master.json pupil.notes.csv --b-start soon", 2, "m:ss"),
        ("compare archive/master.json pupil.notes.csv --a-end 1", 1, "from 0:00.0 to 0:01.0"),
        ("search pupil.notes.csv archive --end 1.6", 2, "pupil.notes.csv: is too short"),
        ("search pupil.notes.csv archive -n 0", 2, "1 or more"),
        ("search pupil.notes.csv nowhere", 1, "nowhere: is not a folder"),
    ],
)
def test_a_mistake_gets_one_line(line, status, words):
    outcome = run(line, status)
    assert words in outcome.stderr
    assert (outcome.stdout, outcome.stderr.count("\n"), pages()) == ("", 1, [])


def test_a_hit_in_the_same_key_is_not_lower_by_zero():
    result(moved(ROWS, 0.03)).save("sharp.json")
    assert run("search sharp.json archive -n 1").stdout.split()[-2] == "+0.0"
