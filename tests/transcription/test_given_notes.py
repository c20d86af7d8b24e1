import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from signals import hz_of, sung

import jondo
from jondo._render import FORMATS

pytestmark = pytest.mark.filterwarnings("error::jondo.JondoWarning")

RATE = 16000
SHARP = 0.4  # semitones, so that a pitch in Hz has its label only on the recording's tuning
TUNE = [57, 58, 60, 62, 64, 62, 60, 58, 57]
MINE = [(0.3, 1.0, 57), (1.333333, 0.466667, 60), (1.8, 3.0, 62)]


def rows(result):
    return np.array([(note.onset, note.duration, note.midi) for note in result.notes])


@pytest.fixture(scope="module")
def take(tmp_path_factory):
    path = tmp_path_factory.mktemp("take") / "take.wav"
    soundfile.write(path, sung([(midi + SHARP, 0.5) for midi in TUNE], RATE, vibrato=0.2), RATE)
    return path


@pytest.fixture(scope="module")
def draft(take):
    result = jondo.transcribe(take)
    assert [note.midi for note in result.notes] == TUNE
    return result


@pytest.mark.parametrize("method", ["best", "paper"])
def test_times_and_labels_are_kept_and_the_rest_is_measured(take, method):
    result = jondo.transcribe(take, notes=MINE, method=method)
    assert rows(result).tolist() == np.array(MINE).tolist()
    assert result.notes[1].hz == pytest.approx(hz_of(60 + SHARP), rel=0.01)
    assert abs(result.notes[1].cents) < 15 and -25 < result.notes[1].loudness_db < -10
    assert result.notes[0].edited and len(result.onset_cues) == 3
    assert (result.given, result.model, result.corrected) == (("notes",), None, True)


@pytest.mark.parametrize("name", ["csv", "table", "midi", "svl", "json"])
def test_our_own_files_come_back_with_and_without_the_recording(take, draft, tmp_path, name):
    path = draft.save(tmp_path / f"take{FORMATS[name].suffix}")
    for result in (jondo.transcribe(take, notes=path), jondo.transcribe(path), jondo.load(path)):
        assert rows(result) == pytest.approx(rows(draft), abs=0.001)
        assert not any(note.edited for note in result.notes)
        if name != "csv":
            assert result.tuning_hz == pytest.approx(draft.tuning_hz, abs=0.05)


def test_pitches_in_hz_are_named_on_the_recordings_tuning(take, draft, tmp_path):
    # As Tony writes them: as sung, and some nearer to the semitone above at concert pitch.
    as_sung = hz_of(np.add(TUNE, SHARP) + [0.2, 0, -0.2] * 3)
    np.savetxt(tmp_path / "tony.csv", np.c_[draft.onsets, as_sung, rows(draft)[:, 1]], "%f", ",")
    assert [n.midi for n in jondo.transcribe(take, notes=tmp_path / "tony.csv").notes] == TUNE


def test_only_the_changed_note_is_marked(take, draft, tmp_path):
    mine = rows(draft)
    mine[2, 2] += 1
    saved = draft.save(tmp_path / "take.json")
    for result in (jondo.transcribe(take, notes=mine), jondo.transcribe(saved, notes=mine)):
        assert [note.edited for note in result.notes] == [index == 2 for index in range(9)]
        assert result.notes[2].cents == pytest.approx(draft.notes[2].cents - 100, abs=10)
        assert result.notes[2].loudness_db == pytest.approx(draft.notes[2].loudness_db)
        assert result.notes[3:] == draft.notes[3:] and result.onset_cues[3:] == draft.onset_cues[3:]


def test_a_corrected_result_keeps_its_marks_key_and_curve(take, draft, tmp_path):
    stored = json.loads(draft.save(tmp_path / "take.json").read_text())
    stored["notes"][1]["edited"] = True
    stored["pitch"][40:60] = [0] * 20
    stored["options"] |= {"tonic": "D", "mode": "minor"}
    stored |= {"checked": [[0.3, 2.0]], "given": ["notes", "pitch"]}
    (tmp_path / "take.json").write_text(json.dumps(stored))
    result = jondo.transcribe(take, notes=tmp_path / "take.json")
    assert [note.edited for note in result.notes] == [index == 1 for index in range(9)]
    assert (result.checked, result.tonic, result.mode) == ([(0.3, 2.0)], 2, "minor")
    assert not result.pitch.hz[40:60].any() and result.pitch.hz[61] > 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0.3,0.4,57\n1.5,0.4,60\n0.9,0.4,58\n", "line 3: the notes are out of order"),
        ("0.3,0.4,57\n0.3,0.4,60\n1.5,0.4,60\n", "line 1: .*as in a chord"),
        (
            "0.3,0.4,57\n0.9,0.4,58\n4.9,0.4,60\n",
            r"line 3: .*past the end of the recording, at 5.1",
        ),
        ("0.3,0.4,57\n0.9,0.4,58\n170,0.4,60\n", "line 3: .*past the end"),
    ],
)
def test_notes_that_are_no_melody_of_this_recording_are_refused(take, tmp_path, text, message):
    (tmp_path / "mine.csv").write_text(text)
    with pytest.raises(jondo.FormatError, match=rf"mine\.csv, {message}"):
        jondo.transcribe(take, notes=tmp_path / "mine.csv")
    with pytest.raises(jondo.OptionError, match=message.replace("line", "note")):
        jondo.transcribe(take, notes=np.loadtxt(tmp_path / "mine.csv", delimiter=","))


@pytest.mark.parametrize(
    "notes", [3, [1, 2, 3], [(0, 1)], [(0, 0, 60)], [(-1, 1, 60)], [(0, 1, 440)], [(0, 1, np.nan)]]
)
def test_wrong_rows_are_refused(take, notes):
    with pytest.raises(jondo.OptionError, match="notes"):
        jondo.transcribe(take, notes=notes)


def test_overlaps_from_rounding_are_trimmed_so_that_the_result_loads(take, tmp_path):
    onsets, durations = 0.3 + 0.5 * np.arange(9), [0.51] * 8 + [0.82]
    result = jondo.transcribe(take, notes=zip(onsets, durations, TUNE, strict=True))
    assert rows(result)[:, 1] == pytest.approx([0.5] * 8 + [0.8])
    assert jondo.load(result.save(tmp_path / "take.json")) == result


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda notes: np.add(notes, [0, 0, 5]), "agrees with only .*another recording"),
        (lambda notes: np.add(notes, [0, 0, -12]), "12 semitones below"),
        (lambda notes: notes[:2], r"span only 0.3 to 1.3 s"),
        (lambda notes: notes[:0], "holds no notes"),
    ],
)
def test_notes_that_do_not_seem_to_fit_are_kept_with_a_warning(
    take, draft, tmp_path, change, message
):
    mine = change(rows(draft))
    for source in (take, draft.save(tmp_path / "take.json")):
        with pytest.warns(jondo.JondoWarning, match=message):
            assert len(jondo.transcribe(source, notes=mine).notes) == len(mine)


def test_notes_alone_give_every_format_but_the_curve(tmp_path):
    (tmp_path / "mine.notes.csv").write_text("0.5,0.5,65\n1,0.25,64\n3,1,64\n")
    result = jondo.transcribe(tmp_path / "mine.notes.csv", tonic="Mi", mode="phrygian")
    assert [note.degree for note in result.notes] == [1, 0, 0]
    assert (result.duration, result.phrases) == (4, [(0.5, 1.25), (3, 4)])
    for name in FORMATS.keys() - {"f0"}:
        assert result.save(tmp_path / name, name, bends=True, stages=True).stat().st_size
    assert ">mine<" in (tmp_path / "musicxml").read_text()
    assert jondo.load(tmp_path / "json") == result == pickle.loads(pickle.dumps(result))
    assert "raw_pitch_accuracy" not in jondo.evaluate(result, result)
    with pytest.raises(jondo.OutputError, match="no pitch curve"):
        result.save(tmp_path / "mine.f0.csv")
    with pytest.raises(jondo.OptionError, match="not a recording, which the option detail needs"):
        jondo.transcribe(tmp_path / "mine.notes.csv", detail=1)


def test_a_text_file_among_recordings_is_still_an_audio_error(take, tmp_path):
    (tmp_path / "README.txt").write_text("Recorded in Jerez.\n")
    with pytest.raises(jondo.AudioError, match=r"README\.txt"):
        jondo.transcribe(tmp_path / "README.txt")
    (tmp_path / "take.txt").write_bytes(take.read_bytes())
    assert jondo.transcribe(tmp_path / "take.txt").source == tmp_path / "take.txt"


def test_notes_outside_a_part_are_not_taken_for_another_recordings(take, draft):
    assert not jondo.transcribe(take, notes=rows(draft)[3:], end=1.6).notes


def test_an_excerpt_given_as_notes_stays_an_excerpt(take, draft):
    part = replace(jondo.transcribe(take, start=1.3, end=2.3), checked=[(1.3, 2.3)])
    assert jondo.transcribe(take, notes=part).excerpt == (1.3, 2.3)
