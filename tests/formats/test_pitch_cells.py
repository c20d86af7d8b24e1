"""An edit of a note's pitch holds, or is refused with its line."""

import csv
import re
import warnings
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from formats.examples import SHARP, TUNING_HZ, make_result
from signals import hz_of, sung

import jondo
from jondo._core import note_name
from jondo._formats.annotation import read_annotation
from jondo._formats.pitch_cells import Baseline

pytestmark = pytest.mark.filterwarnings("error")

LABELS = [57, 58, 60, 62, 64, 62]
ROWS = [(0.3 + 0.5 * i, 0.4, midi, 7.3 * i - 19, -12.0) for i, midi in enumerate(LABELS)]
RAISED = [57, 59, 60, 62, 64, 62]  # the second note, which is on line 3
SEMITONE = 2 ** (1 / 12)
REFUSED = "refused"


def baseline_of(path, before=None):
    found = read_annotation(path, "notes", baseline=before)
    return Baseline(found.labels, found.cells, found.tuning_hz)


def labels(path, baseline=None, **known):
    return read_annotation(path, "notes", baseline=baseline, **known).labels[:, 2].tolist()


def edit(path, change, without=()):
    """`change` alters the rows in place, as a person does in a spreadsheet."""
    rows = list(csv.DictReader(path.read_text().splitlines()))
    names = [name for name in rows[0] if name not in without]
    change(rows)
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, names, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)


def second(times=None, digits=4, **cells):
    def change(rows):
        rows[1] |= cells | ({"hz": round(float(rows[1]["hz"]) * times, digits)} if times else {})

    return change


def raise_column(column, by):
    def change(rows):
        for row in rows:
            midi = int(row["midi"]) + by
            row[column] = midi if column == "midi" else note_name(midi)

    return change


@pytest.fixture(params=["baseline", "tonic", "no tonic", "baseline, no tonic"])
def case(request):
    return request.param


@pytest.fixture
def table(case, tmp_path):
    """Our table, and its baseline if the case has one."""
    result = replace(make_result(ROWS, 4), tonic=None if "no tonic" in case else 9)
    path = result.save(tmp_path / "a.table.csv")
    return path, baseline_of(path) if "baseline" in case else None


@pytest.mark.parametrize(
    ("change", "without", "with_tonic", "with_none"),
    [
        (second(name="B3"), (), RAISED, RAISED),
        (second(midi=59), (), RAISED, RAISED),
        (second(midi=59, name="Si3"), (), RAISED, RAISED),
        (second(midi="", name="B3"), (), RAISED, RAISED),
        (second(name="B3", hz=247), (), RAISED, RAISED),
        (second(midi=59, hz=246.94), (), RAISED, RAISED),
        (second(SEMITONE, 9, name="B3"), (), RAISED, RAISED),
        (second(SEMITONE, name="B3"), (), REFUSED, None),  # None: only the recording can tell
        (second(SEMITONE), (), REFUSED, None),
        (second(SEMITONE, 9), (), REFUSED, REFUSED),
        (second(hz=247), (), REFUSED, REFUSED),
        (second(hz=247), ["cents"], REFUSED, REFUSED),
        (second(name="B3"), ["hz"], RAISED, REFUSED),
        (second(name="B3"), ["cents"], RAISED, REFUSED),
        (second(name="B3"), ["hz", "cents"], RAISED, REFUSED),
        (second(name="B3"), ["midi"], RAISED, RAISED),
        (second(midi=59), ["name"], RAISED, RAISED),
        (second(name="B3", cents=0), (), RAISED, REFUSED),
    ],
)
def test_an_edit_holds_or_is_refused(table, case, change, without, with_tonic, with_none):
    path, baseline = table
    edit(path, change, without)
    expected = RAISED if baseline else with_tonic if case == "tonic" else with_none
    if expected is None:
        assert read_annotation(path).unconfirmed.tolist() == [i == 1 for i in range(6)]
    elif expected is REFUSED:
        with pytest.raises(jondo.FormatError, match="line 3: the note's pitch is unclear"):
            labels(path, baseline)
    else:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*the column name is followed")
            assert labels(path, baseline) == expected


@pytest.mark.parametrize("change", [second(name="C4", midi=59), second(name="B3", hz=330)])
def test_changes_that_contradict_each_other_are_refused(table, change):
    edit(table[0], change)
    with pytest.raises(jondo.FormatError, match="line 3: the note's pitch is unclear"):
        labels(*table)


@pytest.mark.parametrize("by", [1, 2, -1, 12])
@pytest.mark.parametrize("column", ["midi", "name"])
def test_a_whole_column_may_be_moved(table, column, by):
    path, baseline = table
    edit(path, raise_column(column, by))
    if baseline:
        assert labels(path, baseline) == [midi + by for midi in LABELS]
        return
    with pytest.warns(jondo.JondoWarning, match=f"the column {column} is followed"):
        assert labels(path) == [midi + by for midi in LABELS]


def test_near_a_quarter_tone_a_moved_column_needs_the_tuning(tmp_path):
    result = make_result(ROWS, 4)
    notes = [replace(note, hz=note.hz * 452 / TUNING_HZ) for note in result.notes]
    path = replace(result, notes=notes, tuning_hz=452).save(tmp_path / "a.table.csv")
    edit(path, raise_column("midi", 1))
    with pytest.raises(jondo.FormatError, match="line 2: the note's pitch is unclear"):
        labels(path)
    with pytest.warns(jondo.JondoWarning, match="the column midi is followed"):
        assert labels(path, tuning_hz=452) == [midi + 1 for midi in LABELS]


@pytest.mark.parametrize("cells", [{"hz": 236}, {"cents": 31}, {"degree": 2}])
def test_a_changed_measure_moves_no_note_and_is_pointed_out(table, case, cells):
    edit(table[0], second(**cells))
    if "degree" in cells and "no tonic" in case:
        assert labels(*table) == LABELS
        return
    with pytest.warns(jondo.JondoWarning, match="line 3: .*measured.*name or its midi"):
        assert labels(*table) == LABELS


def _rounded(text):
    return re.sub(r"(\d{3}\.\d+),(\S+?),", lambda m: f"{float(m[1]):.0f},{float(m[2]):.0f},", text)


@pytest.mark.parametrize(
    "save",
    [
        _rounded,
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace("\n", "\ns,s,,,Hz,cents,,dB,Hz,cents,,\n", 1),
        lambda text: text.replace("\n", "\n(s),(s),MIDI,-,(Hz),ct,0-1,dB,Hz,ct,,semitones\n", 1),
        lambda text: text.split("\n", 1)[1],
    ],
    ids=["rounded", "decimal commas", "units", "units in brackets", "no header"],
)
def test_another_way_of_saving_neither_makes_an_edit_nor_hides_one(table, save):
    path, baseline = table
    text = path.read_text()
    path.write_text(save(text))
    assert labels(path, baseline) == LABELS
    path.write_text(save(re.sub("Bb3|A#3", "B3", text)))
    assert labels(path, baseline) == RAISED


@pytest.mark.parametrize("column", ["midi", "name", "hz", "cents", "degree"])
def test_a_deleted_column_changes_nothing(table, column):
    edit(table[0], second(), [column])
    assert labels(*table) == LABELS


@pytest.mark.parametrize("cell", [{"midi": 69}, {"name": "A4"}, {"hz": 445}])
def test_a_new_row_needs_its_times_and_one_cell(table, cell):
    edit(table[0], lambda rows: rows.append({"onset": 3.5, "duration": 0.3} | cell))
    assert labels(*table) == [*LABELS, 69]


def test_a_copied_row_may_be_renamed(table):
    edit(table[0], lambda rows: rows.append(rows[0] | {"onset": 3.5, "name": "A4"}))
    assert labels(*table) == [*LABELS, 69]


def test_edits_one_after_another(tmp_path):
    path = make_result(ROWS, 4).save(tmp_path / "a.table.csv")
    baseline = baseline_of(path)
    assert baseline.cells[1] == pytest.approx([58, 58, 57.883], abs=0.001)

    def later(rows):
        for row in rows:
            row["onset"] = float(row["onset"]) + 0.45

    for change, label in [
        (second(name="B3"), 59),
        (second(), 59),
        (second(midi=61), 61),
        (later, 61),
        (second(hz=334), 64),
        (second(name="Bb3"), 58),
    ]:
        edit(path, change)
        baseline = baseline_of(path, baseline)
        assert baseline.rows[:, 2].tolist() == [57, label, *LABELS[2:]]


@pytest.mark.parametrize("cells", [{"name": "B3"}, {}])
def test_the_recording_settles_what_the_table_cannot(tmp_path, cells):
    soundfile.write(tmp_path / "a.wav", sung([(m, 0.5) for m in LABELS], 16000, vibrato=0.2), 16000)
    draft = replace(jondo.transcribe(tmp_path / "a.wav"), tonic=None, mode=None)
    path = draft.save(tmp_path / "a.table.csv")
    sources = tmp_path / "a.wav", draft.save(tmp_path / "a.json")
    edit(path, second(SEMITONE, **cells))
    for source in sources:
        with pytest.raises(jondo.FormatError, match="line 3: hz is 100 cents from what was sung"):
            jondo.transcribe(source, notes=path)
    edit(path, second(midi=59, name="B3", hz=""))
    for source in sources:
        assert [note.midi for note in jondo.transcribe(source, notes=path).notes] == RAISED


def edit_layer(path, semitones=0.0, label="A#3"):
    value = f"{hz_of(58 + SHARP + semitones):.4f}"
    point = r'value="[\d.]+"( duration="\d+" level="[\d.]+") label="A#3"'
    text, count = re.subn(point, rf'value="{value}"\1 label="{label}"', path.read_text())
    assert count == 1
    path.write_text(text)


@pytest.mark.parametrize("has_baseline", [False, True])
@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"label": "B3"}, RAISED),
        ({"semitones": 1}, RAISED),
        ({"semitones": 0.83}, RAISED),
        ({"semitones": 1, "label": "B3"}, RAISED),
        ({"semitones": 1, "label": "New Point"}, RAISED),
        ({"semitones": 0.2}, LABELS),
        ({"label": "ay"}, LABELS),
    ],
)
def test_a_layers_value_or_label_may_be_changed(tmp_path, has_baseline, change, expected):
    path = make_result(ROWS, 4).save(tmp_path / "a.svl")
    baseline = baseline_of(path) if has_baseline else None
    edit_layer(path, **change)
    assert labels(path, baseline) == expected
    assert [note.midi for note in jondo.load(path).notes] == expected


@pytest.mark.parametrize("has_baseline", [False, True])
@pytest.mark.parametrize("semitones", [2, 1.8])
def test_a_value_and_a_label_that_part_ways_are_refused(tmp_path, has_baseline, semitones):
    path = make_result(ROWS, 4).save(tmp_path / "a.svl")
    baseline = baseline_of(path) if has_baseline else None
    edit_layer(path, semitones, "G3")
    line = next(i for i, it in enumerate(path.read_text().splitlines(), 1) if '"G3"' in it)
    if not baseline and semitones % 1:  # A dragged note's label may be stale from any earlier drag.
        assert labels(path)[1] == 60
        return
    with pytest.raises(jondo.FormatError, match=f"line {line}: .*value says C4, the label says G3"):
        labels(path, baseline)


def test_every_value_of_a_layer_may_be_moved(tmp_path):
    path = make_result(ROWS, 4).save(tmp_path / "a.svl")
    text = path.read_text()
    path.write_text(
        re.sub(r'([\d.]+)(?=" duration)', lambda m: f"{float(m[1]) * SEMITONE:.4f}", text)
    )
    assert labels(path) == [midi + 1 for midi in LABELS]


def test_another_tools_labels_are_not_edits(tmp_path):
    path = make_result(ROWS, 4).save(tmp_path / "a.svl")
    edit_layer(path, label="B3")
    path.write_text(path.read_text().replace("jondo: ", ""))
    assert [note.midi for note in jondo.load(path).notes] == LABELS


@pytest.mark.parametrize("name", ["a.table.csv", "a.svl"])
def test_a_file_with_no_notes_has_a_baseline(tmp_path, name):
    found = read_annotation(make_result([]).save(tmp_path / name), "notes")
    assert found.cells.shape == (0, 3)
    baseline = Baseline(np.empty((0, 3)), found.cells, TUNING_HZ)
    assert labels(make_result(ROWS, 4).save(tmp_path / name), baseline) == LABELS
