import csv
from dataclasses import replace

import pytest
from formats.examples import TUNING_HZ, make_result
from formats.sung_text import with_form

import jondo

pytestmark = pytest.mark.filterwarnings("error")

FORM = {"verses": [(0.3, 2.8)], "lines": [(0.3, 1.2), (1.8, 2.8)]}
RESULT = with_form(replace(make_result(), tonic=9, mode="phrygian"), **FORM)


def edited(folder, row, cells):
    """The table, after a person has changed a row in a spreadsheet, or added one."""
    path = RESULT.save(folder / "a.table.csv")
    rows = list(csv.DictReader(path.read_text().splitlines()))
    rows[row : row + 1] = [(rows[row] if row < len(rows) else {}) | cells]
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return path


def test_the_columns_and_their_spelling(tmp_path):
    assert RESULT.table()["name"] == ["A3", "Bb3", "Bb3", "E4"] and RESULT.notes[1].name == "A#3"
    lines = RESULT.save(tmp_path / "a.table.csv").read_text().splitlines()
    assert lines[0].split(",") == list(RESULT.table()) == list(make_result(rows=[]).table())
    assert lines[0] == (
        "onset,duration,midi,name,hz,cents,confidence,loudness_db,"
        "vibrato_rate_hz,vibrato_extent_cents,edited,degree,verse,line,syllable"
    )
    assert lines[2] == "0.800000,0.200000,58,Bb3,233.5466,-20.00,0.9000,-18.00,,,False,1,1,1,"


@pytest.mark.parametrize("spanish", [False, True])
def test_it_reads_back_with_every_field(tmp_path, spanish):
    path = RESULT.save(tmp_path / "a.table.csv")
    if spanish:
        text = path.read_text().replace(",", ";").replace(".", ",").replace("False", "FALSO")
        path.write_text(text, "utf-8-sig", newline="\r\n")
    loaded = jondo.transcribe(path, tonic="A", mode="phrygian")
    assert loaded.tuning_hz == TUNING_HZ
    for name, values in RESULT.table().items():
        assert loaded.table()[name] == pytest.approx(values, abs=0.01), name
    assert jondo.evaluate(RESULT, path, as_sung=True)["conp_f"] == 1


@pytest.mark.parametrize(
    "cells", [{"name": "Si3"}, {"midi": 59}, {"name": "B3", "midi": 59}, {"name": "B3", "midi": ""}]
)
def test_the_name_or_the_number_may_be_changed(tmp_path, cells):
    notes = jondo.load(edited(tmp_path, 1, cells)).notes
    assert [note.midi for note in notes] == [57, 59, 58, 64]
    assert [note.edited for note in notes] == [False, True, False, False]
    assert notes[1].cents == pytest.approx(-120, abs=0.01)


def test_a_new_row_needs_only_its_times_and_name(tmp_path):
    note = jondo.load(edited(tmp_path, 4, {"onset": 3, "duration": 1, "name": "A4"})).notes[4]
    assert (note.midi, note.edited, note.loudness_db) == (69, True, -15)
    assert note.hz == pytest.approx(TUNING_HZ)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"name": "C4", "midi": 59}, "midi says B3, name says C4"),
        ({"name": "B"}, "'B' is not a note"),
    ],
)
def test_an_unclear_change_is_refused(tmp_path, cells, message):
    with pytest.raises(jondo.FormatError, match=f"line 3: .*{message}"):
        jondo.load(edited(tmp_path, 1, cells))


def test_a_folder_of_tables_is_scored_by_the_recordings_names(tmp_path):
    RESULT.save(tmp_path / "reference/a.notes.csv")
    RESULT.save(tmp_path / "estimate/a.table.csv")
    assert (
        jondo.evaluate(tmp_path / "reference", tmp_path / "estimate")["files"]["a"]["note_f"] == 1
    )
