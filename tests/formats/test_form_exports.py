"""Verses, lines and words in the files that hold them, written and read by themselves."""

import csv
from dataclasses import replace
from xml.etree import ElementTree

import jams
import pytest
from formats.examples import make_result, text_grid
from formats.sung_text import FORM, WORDS, form_of, in_praat, marked, needs_praat, sung_result

import jondo
from jondo._formats.annotation import read_pitch

pytestmark = pytest.mark.filterwarnings("error::jondo.JondoWarning")

RESULT = sung_result()
LIST_ALL = """
tiers = Get number of tiers
for tier to tiers
    name$ = Get tier name: tier
    count = Get number of intervals: tier
    for i to count
        label$ = Get label of interval: tier, i
        start = Get start time of interval: tier, i
        if label$ <> ""
            appendInfoLine: name$, "|", start, "|", label$
        endif
    endfor
endfor
"""


def notes_of(result):
    return [(round(it.onset, 3), round(it.duration, 3), it.midi) for it in result.notes]


@needs_praat
def test_praat_shows_five_tiers(tmp_path):
    rows = in_praat(RESULT.save(tmp_path / "a.TextGrid"), LIST_ALL).splitlines()
    assert rows[:5] == [
        *("verses|0.5|Alcalá", "verses|6|verse 2"),
        *('lines|0.5|Niña "mía",', "lines|3|dame agua", "lines|6|line 3"),
    ]
    assert rows[5:9] == [f"words|{start}|{text}" for start, _, text in WORDS]
    assert rows[14:18] == ["syllables|3.5|me a", "syllables|4.5|gua", "notes|0.5|A3", "notes|1|Bb3"]


@needs_praat
def test_praat_keeps_words_of_no_length(tmp_path):
    result = sung_result(words=[*WORDS, (9, 9, "no"), (9, 9, "se"), (9, 9, "oye")])
    rows = in_praat(result.save(tmp_path / "a.TextGrid"), LIST_ALL).splitlines()
    assert [it.split("|")[2] for it in rows if it.startswith("words")][4:] == ["no", "se", "oye"]


@pytest.mark.parametrize("name", ["a.TextGrid", "a.textgrid", "a.jams", "a.svl"])
def test_the_form_reads_back_with_the_notes(tmp_path, name):
    path = RESULT.save(tmp_path / name)
    loaded = jondo.load(path)
    names = FORM.keys() - ({"syllables"} if name == "a.svl" else set())
    assert form_of(loaded, names) == {it: FORM[it] for it in names}
    assert notes_of(loaded) == notes_of(RESULT) and "words" not in marked(loaded)
    if name in ("a.jams", "a.svl"):
        assert (read_pitch(path)[1] > 0).sum() == (RESULT.pitch.hz > 0).sum()


@pytest.mark.parametrize("suffix", ["TextGrid", "jams", "svl"])
@pytest.mark.parametrize("text", ["12", "1927", "verse 2", "-", "A4", '<a & "b"> 歌', "verse 1: x"])
def test_any_name_of_a_verse_reads_back(tmp_path, suffix, text):
    result = sung_result(verses=[(0.5, 5, text), (6, 8, "")])
    assert [it.text for it in jondo.load(result.save(tmp_path / f"a.{suffix}")).verses] == [
        text,
        "",
    ]


def test_a_text_grid_of_no_notes_reads_back(tmp_path):
    assert jondo.load(make_result([], 0).save(tmp_path / "a.TextGrid")).notes == []


def test_an_accent_far_into_a_latin_1_file(tmp_path):
    path = sung_result(verses=[(0.5, 5, ""), (6, 8, "Cádiz")]).save(tmp_path / "a.TextGrid")
    path.write_text(path.read_text("utf-8").replace("\n\n", "\n" * 5000), "latin-1")
    assert jondo.load(path).verses[1].text == "Cádiz"


def test_someone_elses_words_are_not_taken_for_ours(saved):
    text = text_grid(words=[(0, 9, "sil")], notes=[(0, 1, "A3"), (1, 9, "")])
    assert jondo.load(saved(text, "a.TextGrid")).words == []


def test_a_line_that_disagrees_with_its_words_is_named(tmp_path):
    path = RESULT.save(tmp_path / "a.TextGrid")
    path.write_text(path.read_text("utf-8").replace("dame agua", "dame vino"), "utf-8")
    with pytest.warns(jondo.JondoWarning, match="line at 0:03.0 has another text than its words"):
        assert jondo.load(path).lines[1].text == "dame agua"


def test_jams_has_the_usual_namespaces(tmp_path):
    jam = jams.load(str(RESULT.save(tmp_path / "a.jams")), validate=True, strict=True)
    found = [(it.sandbox.name, it.namespace, it.data[0].value) for it in jam.annotations[4:]]
    assert found == [
        ("verses", "segment_open", "Alcalá"),
        ("lines", "segment_open", 'Niña "mía",'),
        ("words", "lyrics", "Niña"),
        ("syllables", "lyrics", "Ni"),
    ]


def test_the_notes_are_the_first_points_with_a_duration_and_the_front_layer(tmp_path):
    root = ElementTree.parse(RESULT.save(tmp_path / "a.svl"))
    assert root.find(".//dataset[@dimensions='3']/point").get("label") == "A3"
    names = [it.get("name").removeprefix("jondo: ") for it in root.find("display/view")]
    assert names == ["onsets", "words", "verses", "lines", "pitch", "notes"]


def test_the_table_has_them_for_each_note_and_reads_back(tmp_path):
    path = RESULT.save(tmp_path / "a.table.csv")
    rows = [row[-3:] for row in csv.reader(path.read_text("utf-8").splitlines())]
    assert rows[:4] == [
        ["verse", "line", "syllable"],
        *(["1", "1", text] for text in ("Ni", "ña", '"mí')),
    ]
    assert rows[6:10] == [["1", "2", "me a"], ["1", "2", ""], ["1", "2", "gua"], ["2", "3", ""]]
    loaded = jondo.load(path).table()
    assert all(loaded[it] == RESULT.table()[it] for it in ("midi", "verse", "line", "syllable"))


@pytest.mark.parametrize("text", ["=a", "+a", "-a", "@a", "'a", "a;=b", "#a", "A4", "na"])
def test_no_syllable_is_a_formula_or_upsets_the_reader(tmp_path, text):
    spans = [(0.5, 1, text)]
    result = replace(sung_result(words=spans, syllables=spans), tonic=9, mode="phrygian")
    path = result.save(tmp_path / "a.table.csv")
    for separator in ",;":
        rows = csv.reader(path.read_text("utf-8").splitlines(), delimiter=separator)
        assert not any(cell.startswith(tuple("=+@")) or cell == "-a" for it in rows for cell in it)
    loaded = jondo.load(path)
    assert notes_of(loaded) == notes_of(result) and loaded.notes[0].syllable == text
