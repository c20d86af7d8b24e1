import jams
import numpy as np
from formats.examples import ROWS, TUNING_HZ, make_result


def test_the_library_validates_the_file_and_reads_the_values(result, tmp_path):
    jam = jams.load(str(result.save(tmp_path / "x.jams")), validate=True, strict=True)
    found = {annotation.namespace: annotation for annotation in jam.annotations}
    assert (jam.file_metadata.title, jam.file_metadata.duration) == ("solea", 3.1)
    assert jam.sandbox.tuning_hz == TUNING_HZ
    assert [tuple(note) for note in found["note_midi"]] == [(*row[:3], 0.9) for row in ROWS]
    assert [note.value for note in found["note_hz"]] == [note.hz for note in result.notes]
    assert [(o.time, o.value) for o in found["onset"]] == [(row[0], "slope") for row in ROWS]
    times, frames = found["pitch_contour"].to_event_values()
    assert np.array_equal(times, result.pitch.times)
    np.testing.assert_allclose([frame["frequency"] for frame in frames], result.pitch.hz, rtol=1e-6)
    assert [frame["voiced"] for frame in frames] == list(result.pitch.hz > 0)


def test_an_empty_result_is_valid(tmp_path):
    jam = jams.load(str(make_result([], 0).save(tmp_path / "x.jams")), validate=True, strict=True)
    assert [len(annotation.data) for annotation in jam.annotations] == [0, 0, 0, 0]
