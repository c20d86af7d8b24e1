"""A person's verses, lines and words in a folder's document, and `--verse`."""

import json
import shutil
from pathlib import Path

import pytest
from archive.editing import read_rows, write_rows
from archive.forms import (
    LINES,
    TEXT,
    VERSES,
    changing,
    document,
    form,
    history,
    marked,
    record_verses,
    start_with,
    texts,
    times,
)
from running import transcribe

import jondo


@pytest.fixture(autouse=True)
def _recording(_in_an_empty_folder):
    record_verses("a.wav")


def write_notes(path, notes):
    write_rows(path, [(note.onset, note.duration, note.midi) for note in notes])
    return path


def test_a_form_that_no_one_touched_follows_the_notes_and_is_no_work():
    first = document()
    assert not first.corrected
    assert document("--method", "paper").lines == jondo.transcribe("a.wav", method="paper").lines
    with pytest.warns(jondo.JondoWarning):
        alone = jondo.transcribe("a.wav", notes=write_notes("mine.csv", first.notes[:3]))
    given = document("--notes", "mine.csv")
    assert given.lines == alone.lines and given.lines[-1].end < 2
    assert history() == []


def test_a_touched_form_outlasts_a_draft_and_force_keeps_a_copy():
    start_with(form(with_words=True))
    with changing("a.json") as layers:
        layers["verses"][0]["text"] = "de Alcalá"
        layers["lines"][1]["end"] = 4.2
        layers["words"][0]["end"] = layers["words"][1]["start"] = 0.6
        layers["words"][8]["text"] = "sueña"
    drafted = document("--method", "paper")
    assert drafted.options["method"] == "paper"
    assert (times(drafted.verses), texts(drafted.verses)) == (VERSES, ["de Alcalá", ""])
    assert times(drafted.lines) == [LINES[0], (2.4, 4.2), *LINES[2:]]
    assert drafted.lines[2].text == "mi niña sueña"
    assert [marked(it) for it in (drafted.verses, drafted.lines, drafted.words)] == [
        [],
        [1],
        [1, 8],
    ]
    assert document("--force") == jondo.transcribe("a.wav")
    assert any(it._layers == drafted._layers for it in history())


def test_a_deleted_verse_stays_away_even_if_its_notes_go_and_come_back():
    start_with(form())
    notes = document().notes
    with changing("a.json") as layers:
        del layers["verses"][1], layers["lines"][2:]
    assert times(document("--model", "broad").verses) == VERSES[:1]
    document("--notes", write_notes("mine.csv", notes[:6]))
    back = document("--notes", write_notes("mine.csv", notes))
    assert (times(back.verses), times(back.lines)) == (VERSES[:1], LINES[:2])
    assert (back.notes[-1].verse, back.notes[-1].line) == (None, None)


def test_singing_that_is_new_gets_a_verse_and_lines_beside_a_persons():
    notes = document().notes
    document("--notes", write_notes("mine.csv", notes[:6]))
    with changing("a.json") as layers:
        layers["verses"] = [{"start": 0.2, "end": 4.0, "text": "mía"}]
    after = document("--notes", write_notes("mine.csv", notes))
    assert (times(after.verses)[0], texts(after.verses)[0]) == ((0.2, 4.0), "mía")
    assert all(note.verse > 1 and note.line for note in after.notes[6:])


def test_a_note_that_is_typed_in_after_a_line_is_in_a_verse_and_a_line():
    start_with(form())
    write_rows("a.notes.csv", [*read_rows("a.notes.csv"), (12.15, 0.2, 55)])
    last = document().notes[-1]
    assert last.midi == 55 and last.verse and last.line


def test_edits_in_two_files_both_count_also_of_one_verse():
    start_with(form())
    shutil.copy("a.json", "a (2).json")
    with changing("a.json") as layers:
        layers["verses"][0]["text"] = "primera"
        layers["verses"][1]["start"] = 8.0
    with changing("a (2).json") as layers:
        layers["verses"][0]["end"] = 4.5
        layers["verses"][1]["text"] = "segunda"
    assert "this later one counts" not in transcribe("a.wav")
    verses = document().verses
    assert (times(verses), texts(verses)) == ([(0.3, 4.5), (8.0, 12.1)], ["primera", "segunda"])


def test_of_two_edits_of_one_edge_the_later_counts_and_the_other_is_kept():
    start_with(form())
    shutil.copy("a.json", "a (2).json")
    for path, end in (("a.json", 4.5), ("a (2).json", 5.0)):
        with changing(path) as layers:
            layers["verses"][0]["end"] = end
    assert "changes verses, lines or words that an earlier edit" in transcribe("a.wav")
    assert [it.verses[0].end for it in history() if marked(it.verses)] == [4.5]
    assert times(document().verses) == [(0.3, 5.0), VERSES[1]]


def test_an_edit_of_an_excerpt_cuts_no_verse_line_or_word():
    start_with(form(with_words=True))
    whole = document()
    assert texts(document("--start", 3.1, "--end", 9.2).words) == ["el", "olivar", "mi", "niña"]
    with changing("a.json") as layers:
        layers["verses"][1]["text"] = "nana"
        layers["verses"][0]["end"] = 4.4
        layers["words"][-1]["text"] = "madre"
    after = document()
    assert (times(after.verses), texts(after.verses)) == ([(0.3, 4.4), VERSES[1]], ["", "nana"])
    assert times(after.words) == times(whole.words) and times(after.lines) == LINES
    assert texts(after.words) == TEXT.replace("niña", "madre").split()
    assert after.lines[2].text == "mi madre duerme"


@pytest.mark.parametrize("way", [["a.wav", "--notes", "x/part.json"], ["x/part.json"]])
def test_an_excerpt_from_elsewhere_brings_its_name_and_cuts_nothing(way):
    start_with(form(with_words=True))
    Path("x").mkdir()
    jondo.transcribe("a.wav", start=8.2).save("x/part.json")
    with changing("x/part.json") as layers:
        layers["verses"] = [{"start": 8.5, "end": 12.1, "text": "nana"}]
    transcribe(*way)
    after = document()
    assert (times(after.verses), texts(after.verses)) == (VERSES, ["", "nana"])
    assert texts(after.words) == TEXT.split()


def test_the_editor_says_itself_which_words_are_pinned():
    start_with(form(with_words=True))
    with changing("a.json", save="second") as layers:
        first, second, third = layers["words"][:3]
        first["end"] = second["start"] = 0.6
        second["end"] = third["start"] = 1.0
        second["edited"] = True
    words = document("--model", "broad").words
    assert (times(words)[:3], marked(words)) == ([(0.3, 0.6), (0.6, 1.0), (1.0, 1.8)], [1])


@pytest.mark.parametrize("flags", [[], ["--notes", "a.json"]])
def test_a_json_with_no_form_is_no_edit_of_it(flags):
    start_with(form(with_words=True))
    before, stored = document(), json.loads(Path("a.json").read_text())
    del stored["layers"], stored["notes"][-1]
    Path("a.json").write_text(json.dumps(stored))
    assert "has been edited (notes)" in transcribe("a.wav", *flags)
    after = document()
    assert len(after.notes) == len(before.notes) - 1
    assert (times(after.verses), after.lines, after.words) == (VERSES, before.lines, before.words)


def test_a_folder_with_no_forms_in_its_store_opens_with_no_edit():
    transcribe("a.wav", "-f", "json,csv")
    for path in Path(".jondo").rglob("*.json"):
        lines = path.read_text().splitlines(keepends=True)
        path.write_text("".join(it for it in lines if not it.startswith('"layers"')))
    Path("a.json").write_text(Path("a.json").read_text() + "\n")
    assert "no new correction" in transcribe("a.wav", "-f", "json,midi")
    assert not document().corrected and history() == []


def test_a_verse_is_the_documents_own():
    start_with(form())
    with changing("a.json") as layers:
        layers["verses"][0]["end"], layers["verses"][1]["start"] = 1.8, 2.4
    said = transcribe("a.wav", "--verse", 2, "-f", "csv")
    assert "--start 2.4 --end 12.1" in said and len(read_rows("a.notes.csv")) == 9
    whole = document()
    end = whole.verses[1].end  # the draft's, where that is 12.1 but for rounding
    assert jondo.transcribe("a.json", verse=2) == jondo.transcribe("a.json", start=2.4, end=end)
    assert document("--verse", 1).excerpt == (0.3, 1.8)
    transcribe("a.json", "--verse", 2, "-f", "midi")
    assert len(jondo.load("a.mid").notes) == 9
    assert document() == whole


def test_notes_that_are_given_with_a_verse_replace_only_that_verse():
    start_with(form())
    before = document()
    write_rows("mine.csv", [(8.5, 1.5, 62), (10.6, 1.5, 58)])
    assert [it.midi for it in document("--verse", 2, "--notes", "mine.csv").notes] == [62, 58]
    after = document()
    assert after.notes[:-2] == before.notes[:6] and times(after.verses) == VERSES


def test_a_verse_in_python_is_its_start_and_end():
    verses = jondo.transcribe("a.wav").verses
    part = jondo.transcribe("a.wav", start=verses[-1].start, end=verses[-1].end)
    assert jondo.transcribe("a.wav", verse=len(verses)) == part
    part.save("part.json")
    found, error = jondo.transcribe_many(["part.json", "nothing.wav"], verse=1)
    assert found == part and isinstance(error, jondo.AudioError)
    with pytest.raises(jondo.OptionError, match=r"part\.json: verse is 2, but it has only one"):
        jondo.transcribe("part.json", verse=2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"verse": 1, "start": 0}, "verse and start both say which part"),
        ({"verse": 1, "end": 3}, "verse and end both say which part"),
        ({"verse": 0}, "verse must be a whole number"),
        ({"verse": "1"}, "verse must be a whole number"),
    ],
)
def test_a_wrong_verse_is_refused(options, message):
    with pytest.raises(jondo.OptionError, match=message):
        jondo.transcribe("a.wav", **options)


def test_a_verse_that_a_recording_lacks_costs_only_that_file():
    start_with(form())
    Path("b.csv").write_text("0.3,0.5,60\n")
    said = transcribe("a.wav", "b.csv", "--verse", 2, "-f", "midi", "-j", 1, status=1)
    assert "Error: b.csv: verse is 2, but it has only one" in said
    assert len(jondo.load("a.mid").notes) == 6
    assert "give one of them" in transcribe("a.wav", "--verse", 1, "--end", 3, status=2)
