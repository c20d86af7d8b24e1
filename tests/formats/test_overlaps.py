"""Legato and duplicates are mended, with a warning. Chords and accompaniments are refused."""

import numpy as np
import pytest
from formats.examples import make_result, midi_file, midi_track

import jondo
from jondo._formats.given_notes import check_notes

pytestmark = pytest.mark.filterwarnings("error::jondo.JondoWarning")

LEGATO = [(0.5, 0.54, 57), (1, 0.5, 59), (1.5, 0.9, 60), (2, 0.5, 62)]


@pytest.mark.parametrize("name", [None, "a.notes.csv", "a.table.csv", "a.mid", "a.svl", "a.jams"])
def test_a_note_ends_where_the_next_starts(tmp_path, name):
    result = make_result([(*row, 0.0, -12.0) for row in LEGATO])
    source = result.save(tmp_path / name) if name else LEGATO
    if name == "a.mid":  # our writer keeps to one note at a time
        source.write_bytes(midi_file(midi_track("", LEGATO)))
    with pytest.warns(jondo.JondoWarning, match=r"(line|note) \d+: .*overlap.*: 2$") as caught:
        rows = check_notes(source).rows
    assert len(caught) == 1
    assert rows == pytest.approx(np.array([(on, 0.5, midi) for on, _, midi in LEGATO]), abs=0.001)


def test_fast_legato_and_grace_notes_are_no_chords():
    onsets = np.cumsum([0.5, 0.025, 0.06, 0.06, 0.06, 0.06, 0.025, 0.3])
    rows = np.c_[onsets, np.diff(onsets, append=2) + 0.04, 57 + np.arange(8)]
    with pytest.warns(jondo.JondoWarning, match=r"note 1: .*: 7"):
        assert len(check_notes(rows).rows) == 8


def test_a_duplicate_is_left_out_with_all_that_was_read_of_it(tmp_path):
    path = make_result().save(tmp_path / "a.table.csv")
    lines = path.read_text().splitlines()
    path.write_text("\n".join([*lines[:3], lines[2], *lines[3:], lines[1]]))
    with pytest.warns(jondo.JondoWarning, match=r"repeat another.*: 2"):
        given = check_notes(path)
    found = given.annotation
    assert found.lines.tolist() == [2, 3, 5, 6]
    assert found.details["loudness_db"].tolist() == [-12, -18, -24, -12]
    assert found.cells[:, 0].tolist() == given.rows[:, 2].tolist() == [57, 58, 58, 64]
    assert len(found.notes) == len(found.labels) == len(found.unconfirmed) == 4


def test_rows_keep_their_numbers_after_a_duplicate():
    rows = [(0, 1, 60), (0, 1, 60), (1, 1, 62), (1.02, 1, 65)]
    with pytest.warns(jondo.JondoWarning), pytest.raises(jondo.OptionError, match=r"note 3.*chord"):
        check_notes(rows)


def test_broken_chords_are_no_melody():
    rows = [(bar + 0.25 * i, 1 - 0.25 * i, 48 + 4 * i) for bar in range(3) for i in range(4)]
    with pytest.raises(jondo.OptionError, match=r"note 1: .*accompaniment"):
        check_notes(rows)


@pytest.mark.parametrize("name", ["legato.mid", "with-piano.mid", "twice.csv", "jams"])
def test_other_peoples_files_give_the_tune(data, name, recwarn):
    notes = jondo.load(data / "reported" / f"tune.{name}").notes
    expected = np.loadtxt(data / "reported" / "tune.notes.csv", delimiter=",")
    rows = np.array([(note.onset, note.duration, note.midi) for note in notes])
    assert rows == pytest.approx(expected, abs=0.05)
    assert len(recwarn) == (name != "jams")
