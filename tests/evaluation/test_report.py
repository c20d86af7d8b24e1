from dataclasses import replace

import numpy as np
import pytest
from signals import RATE, hz_of, sung

import jondo
from jondo import FormatError, JondoWarning, OptionError

pytestmark = pytest.mark.filterwarnings("error")

RIGHT = "0.5,0.3,60\n1,0.4,62\n"
HALF = "0.5,0.3,60\n1,0.4,70\n"
CURVE = "0,0\n0.01,220\n0.02,220\n0.03,0\n"
TONAS = "43.0\n0.5, 0.3, 60.43, 0.01\n1, 0.4, 62.43, 0.01\n"
TONAS_CURVE = "0 0.1 0 0\n0.01 0.1 220 230\n0.02 0.1 220 230\n0.03 0.1 0 0\n"
VOCADITO = "0.5,261.6,0.3\n1,293.7,0.4\n"


@pytest.fixture
def score(tmp_path):
    def folders(references, estimates):
        for side, files in (("ref", references), ("est", estimates)):
            (tmp_path / side).mkdir()
            for name, text in files.items():
                (tmp_path / side / name).parent.mkdir(parents=True, exist_ok=True)
                (tmp_path / side / name).write_text(text)
        return jondo.evaluate(tmp_path / "ref", tmp_path / "est")

    return folders


def note_fs(report):
    return {name: scores["note_f"] for name, scores in report["files"].items()}


def test_tonas(score):
    references = {
        "Deblas/01-D_A.notes.Corrected": TONAS,
        "Deblas/01-D_A.f0.Corrected": TONAS_CURVE,
        "Deblas/01-D_A.wav": "",
        "README.txt": "About these\n",
    }
    with pytest.warns(JondoWarning, match="skipped .*README"):
        report = score(references, {"Deblas/01-D_A.notes.csv": HALF, "01-D_A.f0.csv": CURVE})
    assert (report["note_f"], report["overall_accuracy"]) == (0.5, 1)
    assert (report["missing"], report["unpaired"], len(report["skipped"])) == ([], [], 1)


def test_vocadito_is_scored_against_each_annotator(score):
    references = {
        "Notes/vocadito_1_notesA1.csv": VOCADITO,
        "Notes/vocadito_1_notesA2.csv": VOCADITO.replace("293.7", "440"),
        "F0/vocadito_1_f0.csv": CURVE,
    }
    report = score(references, {"vocadito_1.notes.csv": RIGHT})
    assert note_fs(report) == {"vocadito_1 A1": 1, "vocadito_1 A2": 0.5}
    assert "overall_accuracy" not in report


@pytest.mark.parametrize(
    ("reference", "estimate"),
    [
        ("Soleá v1.2.notes", "solea\u0301 V1.2.notes.csv"),
        ("a.txt", "a.wav.notes.csv"),
        ("a.notes.csv", "a_vamp_pyin_pyin_notes.csv"),
        ("a.CSV", "deep/er/a_basic_pitch.csv"),
    ],
)
def test_names(score, reference, estimate):
    assert score({reference: RIGHT}, {estimate: HALF})["note_f"] == 0.5


def test_one_name_in_two_folders_is_two_recordings(score):
    report = score(
        {"x/1.notes.csv": RIGHT, "y/1.notes.csv": RIGHT},
        {"x/1.notes.csv": RIGHT, "y/1.notes.csv": HALF},
    )
    assert note_fs(report) == {"x/1": 1, "y/1": 0.5}


def test_a_missing_estimate_counts_as_zero_in_every_mean(score):
    references = {f"{n}.notes.csv": RIGHT for n in "ab"} | {f"{n}.f0.csv": CURVE for n in "ab"}
    with pytest.warns(JondoWarning) as said:
        report = score(references, {"a.notes.csv": RIGHT, "a.f0.csv": CURVE, "c.notes.csv": RIGHT})
    assert [str(warning.message)[-3:] for warning in said] == [": b", ": c"]
    assert (report["missing"], report["unpaired"]) == (["b"], ["c"])
    assert {value for value in report.values() if isinstance(value, float)} == {0.5}


@pytest.mark.parametrize(
    ("references", "estimates", "message"),
    [
        ({}, {"a.notes.csv": RIGHT}, "ref: holds no notes"),
        ({"a.notes.csv": RIGHT}, {"b.notes.csv": RIGHT}, "est: nothing has the name"),
        ({"a.notes.csv": RIGHT + "oops\n"}, {"a.notes.csv": RIGHT}, "a.notes.csv, line 3"),
    ],
)
def test_folders_that_cannot_be_scored(score, references, estimates, message):
    with pytest.raises(FormatError, match=message):
        score(references, estimates)


def test_on_labels_or_as_sung(tmp_path):
    found = jondo.transcribe(sung([(57, 0.5), (60, 0.5)]), RATE, a_cappella=True)
    first, second = found.notes
    result = replace(found, notes=[first, replace(second, hz=float(hz_of(63)))])
    truth = [(first.onset, first.duration, 57), (second.onset, second.duration, 63)]
    np.savetxt(tmp_path / "a.txt", truth)
    for suffix in (".notes.csv", ".json"):
        result.save(tmp_path / ".out" / f"a{suffix}")
    for pair in ((truth, result), (truth, tmp_path / ".out/a.json"), (tmp_path, tmp_path / ".out")):
        assert jondo.evaluate(*pair)["note_f"] == 0.5
        assert jondo.evaluate(*pair, as_sung=True)["note_f"] == 1


def test_wrong_arguments(tmp_path):
    (tmp_path / "curve.csv").write_text(CURVE)
    notes = [(0, 1, 60)]
    for estimate, error, message in (
        (tmp_path, OptionError, "is a folder"),
        (None, OptionError, "must be a path"),
        ([(0, 1, 440)], OptionError, "MIDI pitches"),
        ([(0, np.nan, 60)], OptionError, "in seconds"),
        (tmp_path / "curve.csv", FormatError, "holds notes and .*curve.csv pitch"),
        (tmp_path / "none.csv", FormatError, "none.csv: cannot be read"),
        (notes * 1000, FormatError, "start in one second"),
    ):
        with pytest.raises(error, match=message):
            jondo.evaluate(notes, estimate)


@pytest.mark.parametrize(
    ("peer", "name", "published"),
    [
        ("pycante", "solo", (0.930, 0.724, 0.511)),
        ("pycante", "guitar", (0.775, 0.591, 0.385)),
        ("pyin", "solo", (0.957, 0.857, 0.706)),
        ("pyin", "guitar", (0.522, 0.039, 0.026)),
    ],
)
def test_the_peers_figures_are_reproduced(data, peer, name, published):
    report = jondo.evaluate(data / "test" / name, data / "peers" / peer / name)
    assert len(report["files"]) == 26
    scores = report["onset_f"], report["note_f"], report["conpoff_f"]
    assert scores == pytest.approx(published, abs=0.005)
