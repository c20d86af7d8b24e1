import csv
import json
import shutil
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from corpus.archives import PATTERN, STYLES, name_of
from pypdf import PdfReader
from study.melodies import joined, melody, result, sung_by_another, with_form

import jondo
from jondo._cli import cli
from jondo._study.corpus import output
from jondo._study.corpus.study import study_of

FORMULA = "=1+1; $x$ <b>"


@pytest.fixture(autouse=True)
def folder(archive, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(archive, "results")


def run(line, *more, status=0):
    outcome = CliRunner().invoke(cli, [*line.split(), *more], catch_exceptions=False)
    assert outcome.exit_code == status, outcome.output
    return outcome


def rows(path):
    return list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))


def written(folder="study"):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_a_study_writes_its_page_tables_figures_and_scores():
    names = {name_of(style, n): STYLES[style] for style in range(3) for n in range(4)}
    names = {name: FORMULA if style == "alta" else style for name, style in names.items()}
    Path("singers.csv").write_text(
        "name,style\n" + "".join(f"{k},{v}\n" for k, v in names.items()) + "lost,x\n"
    )
    Path("results/bad.json").write_text("{")
    said = run("study results --metadata singers.csv --by style -o out").stderr
    assert "bad.json: is not JSON" in said
    assert "1 row matches nothing: lost" in said
    assert f"Studied 12 verses in 3 groups. The page is {Path('out/report.html')}" in said
    files = written("out")
    assert [name for name in files if name.endswith(".html")] == ["report.html"]
    assert {"typical-baja.pdf", "typical-baja.musicxml", "tree.pdf", "groups.pdf"} < files.keys()
    notes = rows("out/notes.csv")
    assert len(notes) == len(jondo.Corpus("results").table()["onset"])
    assert notes[0]["style"] == f"'{FORMULA}"
    assert min(float(it["cents_from_tonic"] or 0) for it in notes) < 0  # a number keeps its sign
    assert {it["style"] for it in rows("out/typical.csv")} == {f"'{FORMULA}", "baja", "corta"}
    assert FORMULA in PdfReader("out/groups.pdf").pages[0].extract_text()
    distances = rows("out/distances.csv")[0]
    nearest = sorted(list(distances)[1:], key=lambda it: float(distances[it]))[:4]
    assert all("alta" in name for name in nearest)


def test_its_table_of_verses_serves_as_metadata():
    run("study results --pattern", PATTERN)
    corpus = jondo.Corpus("results", "study/verses.csv")
    assert (len(corpus.where(style="baja", year=1911)), corpus.unmatched) == (1, [])


def test_a_second_study_replaces_the_first_whole_and_is_not_read_as_results():
    run("study results -o results/study --by style --pattern", PATTERN)
    Path("results/study/mine.txt").write_text("my notes")
    said = run(
        "study results -o results/study --where style=a*a --where Style=corta --pattern", PATTERN
    ).stderr
    assert "Studied 8 verses." in said
    assert [it for it in written("results/study") if "typical" in it and "pdf" in it] == [
        "typical.pdf"
    ]
    assert "mine.txt" in written("results/study")


def test_it_replaces_nothing_that_a_person_wrote_or_changed():
    Path("notes.csv").write_text("mine")
    assert (
        "notes.csv: is not a file that a study wrote" in run("study results -o .", status=1).stderr
    )
    assert Path("notes.csv").read_text() == "mine"
    run("study results")
    for name in ("typical.musicxml", "verses.csv"):
        Path("study", name).write_text("corrected")
        before = written()
        assert f"{name}: was changed after a study" in run("study results", status=1).stderr
        assert written() == before


def test_a_study_that_is_stopped_leaves_the_last_one(monkeypatch):
    run("study results")
    before = written()

    def stop(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(output, "write_report", stop)
    run("study results --by style --pattern", PATTERN, status=130)
    assert written() == before


def test_without_matplotlib_there_is_still_a_page(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert 'pip install "matplotlib"' in run("study results").stderr
    assert {Path(name).suffix for name in written()} == {"", ".csv", ".html", ".musicxml"}


def test_long_names_stay_whole_in_the_figures():
    names = [f"{'soleá de ' * 14}{number}" for number in range(3)]
    sheet = (f"{name_of(style, n)},{names[style]}\n" for style in range(3) for n in range(4))
    Path("singers.csv").write_text("name,style\n" + "".join(sheet))
    study = study_of(jondo.Corpus("results", "singers.csv"), "style", lambda _: None)
    for draw in output.drawings_of(study).values():
        figure = draw()
        drawn, page = figure.get_tightbbox(), figure.bbox_inches.padded(0.02)
        assert page.contains(*drawn.min)
        assert page.contains(*drawn.max)


def test_one_note_is_enough_for_a_study():
    result([(0, 1, 60)]).save("one/a.json")
    assert "Studied 1 verse in 1 group." in run("study one --by verse").stderr


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("study results --by style", 2, "there is no column 'style'"),
        ("study results --by verse_name", 2, "no verse has a value for verse_name"),
        ("study results --where style", 2, "--where must be COLUMN=VALUE"),
        ("study results --where recording=x", 2, "no verse has recording=['x']"),
        ("study results --metadata none.csv", 1, "none.csv: cannot be read"),
        ("study nowhere", 1, "nowhere: is not a folder"),
        (f"study results -o results/{name_of(0, 0)}.json", 1, "is a file"),
        ("identify none.json results", 2, "give metadata or a pattern"),
        ("identify none.json results --pattern {style}-{x}", 1, "none.json"),
    ],
)
def test_a_wrong_call_is_refused_and_writes_nothing(line, status, cause):
    assert cause in run(line, status=status).stderr
    assert not Path("study").exists()


def test_identify_names_each_verse_as_the_corpus_does():
    first, second = sung_by_another(melody(3), 77), melody(40)
    count = len(first)
    tape = result(joined(first, second, rest=9))
    with_form(tape, [(0, count, "")], [(count, len(tape.notes), "")]).save("tape.json")
    said = run("identify tape.json results --pattern", PATTERN).stdout
    verdicts = [line.partition(": ")[2] for line in said.splitlines() if line.startswith("Verse")]
    assert verdicts[0] == "corta"
    assert verdicts[1].startswith("like none of them")
    printed = json.loads(run("identify tape.json results --json --pattern", PATTERN).stdout)
    named = jondo.Corpus("results", pattern=PATTERN).identify("tape.json", by="style")
    for own, other in zip(printed, named, strict=True):
        assert (own["start"], own["guesses"][0]["label"]) == (other.start, other.guesses[0].label)
        assert own["guesses"][0]["probability"] == pytest.approx(
            other.guesses[0].probability, abs=0.01
        )
