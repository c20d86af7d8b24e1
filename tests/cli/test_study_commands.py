import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from study.melodies import by_breaths, joined, melody, moved, phrase, result, span

import jondo
from jondo._cli import cli

ROWS = melody(3)


@pytest.fixture(autouse=True)
def takes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    by_breaths(result(ROWS)).save("archive/master.json")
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


def test_compare_writes_a_score_but_never_over_an_input():
    said = run("compare archive/master.json pupil.notes.csv -o both.musicxml")
    assert "The score is both.musicxml" in said.output
    assert Path("both.musicxml").read_text(encoding="utf-8").count("<part id") == 2
    assert pages() == []
    said = run("compare both.musicxml pupil.notes.csv -o archive/../both.musicxml", status=1)
    assert "is one of the two takes" in said.output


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
    header, row = map(str.split, run("search sharp.json archive -n 1").stdout.splitlines())
    assert row[header.index("semitones")] == "+0.0"


STUDIES = ["compare archive/master.json pupil.notes.csv", "search pupil.notes.csv archive"]


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize("kind", ["essay", "editor"])
def test_no_other_page_is_replaced_and_that_is_said_before_the_work(study, kind):
    Path("essay.html").write_text("<p>On the soleá</p>", "utf-8")
    result(ROWS).save("editor.html")
    before = Path(f"{kind}.html").read_bytes()
    for path in (f"{kind}.html", f"new/../{kind}.html"):
        outcome = run(f"{study} -o {path}", 1)
        assert "is not a page that compare or search wrote" in outcome.stderr
        assert not outcome.stdout
    master = "archive/master.json"
    for found in (jondo.compare(master, master), jondo.search(master, "archive")):
        with pytest.raises(jondo.OutputError, match=kind):
            found.save(f"{kind}.html")
    assert Path(f"{kind}.html").read_bytes() == before


def test_a_page_of_either_study_is_replaced_also_if_an_earlier_release_wrote_it():
    Path("a.html").touch()
    for study in STUDIES * 2:
        before = Path("a.html").read_bytes()
        run(f"{study} -o a.html")
        page = Path("a.html").read_bytes()
        assert page != before
        Path("a.html").write_bytes(page[: page.rindex(b"<!-- inputs")])


def test_two_pupils_files_of_one_name_are_told_apart():
    for pupil in ("ana", "luis", "2023/ana"):
        result(ROWS).save(f"{pupil}/solea.csv")
    for _ in range(2):
        run("compare ana/solea.csv luis/solea.csv")
        for pupil in ("ana", "luis", "2023/ana"):
            run(f"compare archive/master.json {pupil}/solea.csv")
            run(f"search {pupil}/solea.csv archive -o hits")
        assert pages() == [
            "ana-solea-vs-luis-solea.html",
            "archive-master-vs-ana-solea.html",
            "archive-master-vs-luis-solea.html",
            "hits/ana-solea-hits.html",
            "hits/luis-solea-hits.html",
            "hits/solea-hits.html",
            "master-vs-solea.html",
        ]
    from_python = jondo.compare("ana/solea.csv", "luis/solea.csv").save("a.html")
    for page in (Path("ana-solea-vs-luis-solea.html"), from_python):
        assert "<title>ana/solea / luis/solea" in page.read_text("utf-8")


def test_a_default_name_passes_over_files_that_are_not_the_page_of_these_inputs():
    taken = [Path("master-vs-other.html"), Path("archive-master-vs-archive-other.html")]
    for path in taken:
        path.write_text("mine")
    outcome = run("compare archive/master.json archive/other.json")
    assert "archive-master-vs-archive-other-2.html" in outcome.stderr
    assert [path.read_text() for path in taken] == ["mine", "mine"]
