"""A lyrics file that appears, changes and goes, beside a recording or named in the command."""

import json
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from archive.editing import read_rows, write_rows
from archive.forms import (
    TEXT,
    changing,
    document,
    form,
    history,
    marked,
    record_verses,
    rows,
    start_with,
    texts,
    times,
)
from running import files, index, record, transcribe

import jondo
from jondo._batch.drafting import Drafter

OTHER = "ay " + TEXT.replace("junto al", "frente al")
pytestmark = pytest.mark.filterwarnings("ignore::jondo.JondoWarning")  # no one sings these words


@pytest.fixture(autouse=True)
def _recording(_in_an_empty_folder):
    record_verses("a.wav")


def write(text, path="a.lyrics.txt"):
    Path(path).write_text(text, "utf-8")
    return path


def words(*flags):
    return texts(document(*flags).words)


def test_the_file_beside_a_recording_is_used_in_one_analysis_and_then_left_alone(monkeypatch):
    runs, run = [], Drafter.run
    monkeypatch.setattr(Drafter, "run", lambda *given: runs.append(1) or run(*given))
    write(TEXT)
    assert ", 2 verses, 12 words, in " in transcribe("a.wav", "-f", "json")
    first = jondo.load("a.json")
    assert first._layers == jondo.transcribe("a.wav", lyrics="a.lyrics.txt")._layers
    assert not first.corrected and len(runs) == 1
    before = files(".")["a.json"]
    Path("a.lyrics.txt").write_text("\n" + TEXT.replace(" ", "  "), "utf-16", newline="\r\n")
    assert "already done" in transcribe("a.wav", "-f", "json")
    Path("a.lyrics.txt").unlink()
    assert "already done" in transcribe("a.wav", "-f", "json")
    assert files(".")["a.json"] == before
    assert document("--method", "paper").words == first.words and history() == []
    assert words("--force") == [] and history()[0].words == first.words


def test_a_file_that_appears_or_changes_is_placed_and_corrected_notes_stay():
    transcribe("a.wav")
    first, *others = read_rows("a.notes.csv")
    write_rows("a.notes.csv", [[*first[:2], 50], *others])
    for text in (TEXT, OTHER, TEXT):
        write(text)
        result = document()
        assert texts(result.words) == text.split() and result.notes[0].midi == 50
        assert texts(result.lines) == [line for line in text.splitlines() if line]
    assert history() == []


def test_files_that_lack_the_new_words_are_named():
    transcribe("a.wav", "-f", "csv,table")
    write(TEXT)
    assert "Warning: a.table.csv: left from an earlier run" in transcribe("a.wav", "-f", "json")


def test_an_uncorrected_document_has_its_words_placed_with_each_draft():
    write(TEXT)
    document()
    fresh = jondo.transcribe("a.wav", lyrics="a.lyrics.txt", method="paper")
    assert document("--method", "paper")._layers == fresh._layers


def test_pins_dragged_starts_and_names_outlast_another_text():
    write(TEXT)
    start_with(form(with_words=True))
    with changing("a.json", save="second") as layers:
        layers["words"][3]["end"] = 2.75
        layers["words"][4].update(start=2.75, edited=True)
        layers["lines"][3].update(start=10.45, edited=True)
        layers["verses"][1]["text"] = "nana"
    write(OTHER)
    result = document()
    assert texts(result.words) == OTHER.split()
    assert marked(result.words) == [5] and result.words[5].start == 2.75
    assert marked(result.lines) == [3] and result.lines[3].start == result.words[10].start == 10.45
    assert texts(result.verses) == ["", "nana"]


def test_verses_that_were_set_before_there_were_words_hold_them():
    start_with(form())
    with changing("a.json") as layers:
        layers["verses"][1].update(start=8.45, text="nana")
    write(TEXT)
    result = document()
    assert (result.verses[1].start, result.verses[1].text) == (8.45, "nana")
    assert result.words[6].start == 8.45 and marked(result.words) == []


def test_retyped_words_stay_until_the_file_changes_and_are_then_kept():
    write(TEXT)
    start_with(form(with_words=True))
    with changing("a.json") as layers:
        layers["words"][1]["text"] = "lluvia"
    os.utime("a.lyrics.txt")
    assert words("--model", "broad")[1] == "lluvia"
    assert "was given before" in transcribe("a.wav", "--lyrics", "a.lyrics.txt")
    for suffix in (".wav", ".lyrics.txt"):
        Path("a" + suffix).rename("b" + suffix)
    transcribe("b.wav", "-f", "json")
    assert jondo.load("b.json").words[1].text == "lluvia"
    write(OTHER, "b.lyrics.txt")
    assert "b.lyrics.txt: is new or has changed" in transcribe("b.wav", "-f", "json")
    assert texts(jondo.load("b.json").words) == OTHER.split()
    assert "lluvia" in texts(history()[-1].words)


def test_a_changed_file_leaves_the_corrections_of_its_other_lines():
    write(TEXT)
    start_with(form(with_words=True))
    with changing("a.json") as layers:
        layers["words"][1]["text"] = "lluvia"
        layers["lines"][1:2] = rows([(2.4, 3.4), (3.4, 3.9)], ["por el", "olivar"])
    document()
    kept = len(history())
    for last in ("frente al mar", "frente al río"):
        write(TEXT.replace("junto al mar", last))
        assert "your corrections of its other lines stay" in transcribe("a.wav", "-f", "json")
        result = jondo.load("a.json")
        assert texts(result.lines) == ["la lluvia sale", "por el", "olivar", "mi niña duerme", last]
        assert result.lines[2].start == 3.4
    assert len(history()) == kept
    assert words("--force")[1] == "luna"


def test_a_moved_syllable_outlasts_another_text_or_goes_to_the_history():
    write(TEXT)
    start_with(form(with_words=True))
    with changing("a.json") as layers:
        lu, na = layers["syllables"][1:3]
        lu["end"] = 0.91
        na.update(start=0.91, edited=True)
    write(OTHER)
    assert (0.91, "na") in [(it.start, it.text) for it in document()._syllables if it.edited]
    write(OTHER.replace("luna", "estrella"))
    document()
    assert (0.91, "na") in [(it.start, it.text) for it in history()[-1]._syllables]


def test_a_named_file_comes_before_the_one_beside_until_that_changes():
    write(TEXT)
    assert words("--lyrics", write(OTHER, "mine.txt")) == OTHER.split()
    assert words() == words("--model", "broad") == OTHER.split()
    write("una sola", "mine.txt")
    assert "mine.txt: has changed since it was given" in transcribe("a.wav")
    write(TEXT + "ay")
    assert words() == [*TEXT.split(), "ay"]
    assert words("--lyrics", write(OTHER, "mine.txt")) == OTHER.split()


def test_copies_with_two_texts_do_not_take_turns():
    Path("in").mkdir()
    for name, text in (("a", TEXT), ("b", OTHER)):
        shutil.copy("a.wav", f"in/{name}.wav")
        write(text, f"in/{name}.lyrics.txt")
    runs = [transcribe("in", "-o", "out", "-f", "json", "-j", 1) for _ in range(3)]
    assert "copies of a recording share their words" in runs[0] and "2 already done" in runs[2]
    assert [texts(jondo.load(f"out/{it}.json").words) for it in "ab"] == [OTHER.split()] * 2


def test_a_bad_file_costs_only_its_recording_and_no_analysis():
    for name, first in (("long", 57), ("good", 59), ("bare", 61)):
        record(f"in/{name}.wav", first)
    write("ay " * 20000, "in/long.lyrics.txt")
    write("la mar", "in/lost.lyrics.txt")
    Path("in/good.lyrics.txt").write_text("la mar", "utf-16")  # which starts like an MP3
    said = transcribe("in", "-o", "out", "-j", 1, status=1)
    assert f"Error: {Path('in/long.lyrics.txt')}: the text is longer than the limit" in said
    assert "lost.lyrics.txt: is not used: no recording" in said and "Passed over" not in said
    assert "[2/2" in said and "2 transcribed, 0 already done, 1 failed" in said
    counts = {name: (row["lines"], row["words"]) for name, row in index("out").items()}
    assert counts == {"bare.wav": ("1", "0"), "good.wav": ("1", "2"), "long.wav": ("", "")}


def test_a_verse_that_is_missing_from_the_lyrics_or_from_a_part_is_explained():
    with pytest.raises(jondo.OptionError, match=r"only one \(its lyrics are taken for the whole"):
        jondo.transcribe("a.wav", lyrics=["mi niña duerme", "junto al mar"], verse=2)
    part = jondo.transcribe("a.wav", lyrics=TEXT, verse=2).save("part.json")
    with pytest.raises(jondo.OptionError, match=r"only one \(it is a part"):
        jondo.transcribe(part, verse=2)


def test_a_lyrics_file_is_never_an_input():
    write(TEXT)
    assert "12 words" in transcribe("a.lyrics.txt", "a.wav")
    assert "holds lyrics, not sound" in transcribe("a.lyrics.txt", status=1)
    with pytest.raises(jondo.AudioError, match="holds lyrics"):
        jondo.transcribe("a.lyrics.txt")
    record("b.wav")
    said = transcribe("a.wav", "b.wav", "--lyrics", "a.lyrics.txt", status=2)
    assert "put NAME.lyrics.txt beside each" in said
    with pytest.raises(jondo.OptionError, match="lyrics are those of one recording"):
        jondo.transcribe_many(["a.wav"], lyrics=["la mar"])


def test_a_warning_names_the_line_that_does_not_fit():
    record("b.wav")
    write("\n\n" + "la luna sale por el olivar " * 20, "b.lyrics.txt")
    assert 'Warning: b.lyrics.txt: line 3, "la luna sale' in (said := transcribe("b.wav"))
    assert "was not found in b.wav" in said


def test_a_saved_result_takes_lyrics_if_its_recording_is_there():
    start_with(form(with_words=True))
    with changing("a.json") as layers:
        layers["words"][4].update(start=3.0, edited=True)
        layers["verses"][1]["text"] = "nana"
    saved, lines = jondo.load("a.json"), OTHER.splitlines()
    for result in (
        jondo.transcribe("a.json", lyrics=lines),
        jondo.transcribe("a.wav", notes=saved, lyrics=lines),
    ):
        assert (texts(result.words), texts(result.verses)) == (OTHER.split(), ["", "nana"])
        assert times(result.words)[5][0] == 3.0 and marked(result.words) == [5]
        assert result.notes == saved.notes
    transcribe("a.json", "--lyrics", write(OTHER, "mine.txt"), "-o", "out", "-f", "json")
    assert jondo.load("out/a.json")._layers == result._layers
    Path("a.wav").unlink()
    with pytest.raises(jondo.AudioError, match=r"a\.wav, is gone.*with this file as --notes"):
        jondo.transcribe("a.json", lyrics=lines)
    assert "is gone" in transcribe("a.json", "--lyrics", "mine.txt", status=1)


def test_the_index_gets_the_counts_for_rows_of_an_earlier_release():
    record("in/b.wav")
    write("la mar", "in/b.lyrics.txt")
    transcribe("in", "-o", "out")
    with closing(sqlite3.connect("out/.jondo.sqlite")) as database, database:
        [(entry,)] = database.execute("SELECT entry FROM recordings")
        old = {k: v for k, v in json.loads(entry).items() if k not in ("verses", "lines", "words")}
        database.execute("UPDATE recordings SET entry = ?", [json.dumps(old)])
    transcribe("a.wav", "-o", "out")
    assert list(index("out")["b.wav"].items())[-3:] == [
        ("verses", "1"),
        ("lines", "1"),
        ("words", "2"),
    ]
