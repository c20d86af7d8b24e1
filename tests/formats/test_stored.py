"""What users stored with jondo 0.1.0 still opens.

That release wrote the files in version-1/ from a synthetic tune. Never make them again.
"""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import jondo
from jondo._formats.annotation import read_pitch

pytestmark = pytest.mark.filterwarnings("error::jondo.JondoWarning")

FOLDER = Path(__file__).with_name("version-1")
STORED = json.loads((FOLDER / "cadence.json").read_text())
ROWS = np.array([(note["onset"], note["duration"], note["midi"]) for note in STORED["notes"]])


@pytest.mark.parametrize("suffix", [".json", ".notes.csv", ".mid", ".bends.mid", ".svl"])
def test_the_notes_open_and_get_their_key(suffix):
    result = jondo.load(FOLDER / f"cadence{suffix}")
    rows = np.array([(note.onset, note.duration, note.midi) for note in result.notes])
    assert rows == pytest.approx(ROWS, abs=0.001)
    assert (result.tonic, result.mode, result.notes[1].degree) == (4, "phrygian", 1)


def test_a_result_opens_whole_and_is_no_ones_correction(tmp_path):
    result = jondo.load(FOLDER / "cadence.json")
    assert not result.corrected
    again = json.loads(result.save(tmp_path / "again.json").read_text())
    for new, old in zip(again["notes"], STORED["notes"], strict=True):
        assert new.items() >= old.items()
    for key in STORED.keys() - {"notes", "jondo_version"}:
        assert again[key] == STORED[key]


def test_the_curve_opens():
    assert read_pitch(FOLDER / "cadence.f0.csv")[1] == pytest.approx(STORED["pitch"], abs=1e-3)


@pytest.mark.skipif(int(np.__version__[0]) < 2, reason="numpy 1 cannot open numpy 2's pickles")
def test_a_pickle_opens():
    result, error = pickle.loads((FOLDER / "cadence.pickle").read_bytes())
    assert result == jondo.load(FOLDER / "cadence.json")
    assert isinstance(error, jondo.AudioError)


@pytest.mark.parametrize("removed", [[1], [3, 4], [2, 9], [-1], range(len(ROWS))], ids=str)
def test_the_cues_stay_with_their_notes_when_some_are_removed_by_hand(tmp_path, removed):
    notes = np.delete(STORED["notes"], removed).tolist()
    (tmp_path / "a.json").write_text(json.dumps(STORED | {"notes": notes}))
    result = jondo.load(tmp_path / "a.json")
    assert result.onset_cues == np.delete(STORED["onset_cues"], removed).tolist()
    assert result.corrected
