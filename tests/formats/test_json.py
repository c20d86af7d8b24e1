import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from formats.examples import ODD_NAMES, RATE, make_result, make_samples
from hypothesis import given
from hypothesis import strategies as st

import jondo
from jondo._render import FORMATS

# Saved by jondo 0.1.0 from a synthetic tone. Never make it again: it stands for users' old files.
VERSION_1 = Path(__file__).with_name("version-1.json")


@pytest.mark.parametrize("options", [{}, {"method": "paper", "tuning": 431.5}])
def test_a_transcription_reads_back_equal(result, tmp_path, options):
    found = jondo.transcribe(result.source, **options)
    loaded = jondo.load(found.save(tmp_path / "x.json"))
    assert found.notes
    assert loaded == found
    assert loaded.source == result.source
    assert loaded.pitch.hz.dtype == np.float32


@pytest.mark.parametrize("length", [0, 5, 4 * RATE])
def test_the_result_of_an_array_reads_back_equal(tmp_path, length):
    found = jondo.transcribe(make_samples()[:length], RATE)
    loaded = jondo.load(found.save(tmp_path / "x.json"))
    assert (loaded, loaded.source) == (found, None)


def test_the_file_is_plain_json(result, tmp_path):
    stored = json.loads(result.save(tmp_path / "x.json").read_text(), parse_constant=pytest.fail)
    assert (stored["format_version"], stored["options"]) == (1, result.options)
    assert stored["notes"][3]["vibrato_rate_hz"] == 5.5
    assert stored["pitch"][30] == pytest.approx(result.notes[0].hz)


def test_a_version_1_file_still_opens_and_gives_every_format(tmp_path):
    result = jondo.load(VERSION_1)
    assert [note.name for note in result.notes] == ["A3", "C4"]
    assert result.onsets == pytest.approx([0.1, 0.5], abs=0.06)
    assert result.notes[1].vibrato_rate_hz == pytest.approx(5.5, abs=0.3)
    assert (result.duration, result.options["method"]) == (1.4, "paper")
    assert result.source.name == "synthetic.wav"
    with pytest.warns(jondo.JondoWarning, match="without the recording"):
        assert all(result.save(tmp_path / name, name).stat().st_size for name in FORMATS)


@pytest.mark.parametrize("name", ODD_NAMES)
def test_any_name_reads_back(tmp_path, name):
    result = make_result(source=tmp_path / f"{name}.wav")
    assert jondo.load(result.save(tmp_path / "x.json")).source == result.source


def test_the_recording_is_found_after_the_folder_has_moved(result, tmp_path):
    (tmp_path / "old/audio").mkdir(parents=True)
    result = replace(result, source=result.source.rename(tmp_path / "old/audio/solea.wav"))
    page = result.save(tmp_path / "old/before.html").read_bytes()
    result.save(tmp_path / "old/out/x.json")
    (tmp_path / "old").rename(tmp_path / "new")
    loaded = jondo.load(tmp_path / "new/out/x.json")
    assert (loaded, loaded.source) == (result, tmp_path / "new/audio/solea.wav")
    assert loaded.save(tmp_path / "new/after.html").read_bytes() == page


def test_a_recording_beside_the_file_is_taken_only_if_it_is_the_same(result, tmp_path):
    stored = result.save(tmp_path / "out/x.json")
    beside = Path(shutil.move(result.source, stored.parent))
    assert jondo.load(stored).source == beside
    beside.write_bytes(b"another recording with that name")
    assert jondo.load(stored).source == result.source


def test_the_recording_can_be_named(result, tmp_path):
    stored = result.save(tmp_path / "x.json")
    renamed = result.source.rename(tmp_path / "renamed.wav")
    assert jondo.load(stored, audio=str(renamed)).source == renamed
    with pytest.raises(jondo.AudioError, match=r"solea\.wav"):
        jondo.load(stored, audio=result.source)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_an_editor_saved_again_or_that_has_new_keys_opens(result, tmp_path, encoding):
    path = result.save(tmp_path / "x.json")
    stored = json.loads(path.read_text()) | {"later": 1}
    stored["notes"][0]["later"] = "sí"
    path.write_text(json.dumps(stored, indent=1, ensure_ascii=False), encoding, newline="\r\n")
    assert jondo.load(path) == result


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format_version": 1', '"format_version": 2', "version 2.*upgrade"),
        ('"jondo-result"', '"other"', "not a result"),
        ('"midi": 64', '"midi": 640', "midi of note 4"),
        ('"midi": 64', '"midi": 64.5', "whole number"),
        ('"onset": 0.8', '"onset": 0.4', "note 2 starts before"),
        ('"duration": 1.0', '"duration": 2.0', "note 4 ends after"),
        ('"tuning_hz": 446.0', '"tuning_hz": NaN', "tuning_hz"),
        ('"duration": 3.1', '"duration": 40000', "for each second"),
        ('"pitch": [0.0,', '"pitch": [1e99,', "not finite"),
        ('"melody": [196.0,', '"melody": [', "'melody' must hold 310"),
        ("\n}\n}\n", "", "damaged"),
        ("{", "[" * 100_000, "damaged"),
    ],
    ids=lambda value: value[:24],
)
def test_a_damaged_or_newer_file_is_refused(result, tmp_path, old, new, cause):
    path = result.save(tmp_path / "x.json")
    path.write_text(path.read_text().replace(old, new, 1))
    with pytest.raises(jondo.FormatError, match=rf"x\.json: .*{cause}") as caught:
        jondo.load(path)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize("name", ["absent.json", "solea.wav", "."])
def test_another_kind_of_file_is_refused(result, tmp_path, name):
    with pytest.raises(jondo.FormatError):
        jondo.load(tmp_path / name)


JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("path"), inner),
    max_leaves=3,
)


@given(st.data())
def test_any_wrong_value_is_refused_or_does_no_harm(tmp_path_factory, data):
    stored = json.loads(VERSION_1.read_text())
    holder = data.draw(st.sampled_from([stored, stored["notes"][1], stored["recording"]]))
    holder[data.draw(st.sampled_from(sorted(holder)))] = data.draw(JSON_VALUES)
    path = tmp_path_factory.mktemp("stored") / "x.json"
    path.write_text(json.dumps(stored))
    try:
        result = jondo.load(path)
    except jondo.FormatError as error:
        assert str(path) in str(error)
    else:
        for name in ("midi", "svl", "musicxml"):
            assert result.save(path, name, bends=True).stat().st_size > 0


def edited_by_hand(result, folder, change):
    path = replace(result, onset_cues=["phrase", "slope", "dip", "volume"]).save(folder / "x.json")
    stored = json.loads(path.read_text())
    change(stored["notes"])
    path.write_text(json.dumps(stored))
    loaded = jondo.load(path)
    assert loaded.corrected and jondo.load(loaded.save(folder / "again.json")) == loaded
    return loaded


def test_a_note_removed_by_hand_takes_its_cue_along(result, tmp_path):
    loaded = edited_by_hand(result, tmp_path, lambda notes: notes.pop(1))
    assert loaded.onset_cues == ["phrase", "dip", "volume"]
    assert 'label="dip"' in loaded.save(tmp_path / "x.svl").read_text()


def test_a_note_typed_in_for_another_is_measured_and_marked(result, tmp_path):
    def change(notes):
        notes[1:] = [*notes[2:], {"onset": 2.9, "duration": 0.1, "midi": 62}]

    loaded = edited_by_hand(result, tmp_path, change)
    assert loaded.onset_cues == ["phrase", "dip", "volume", "step"]
    assert [note.edited for note in loaded.notes] == [False, False, False, True]
    assert (loaded.notes[3].cents, loaded.notes[3].loudness_db) == (pytest.approx(0), -12)


@pytest.mark.parametrize(("change", "cents"), [({"midi": 65}, -70), ({"onset": 1.75}, 30)])
def test_a_note_changed_by_hand_is_marked(result, tmp_path, change, cents):
    note = edited_by_hand(result, tmp_path, lambda notes: notes[3].update(change)).notes[3]
    assert (note.edited, note.cents) == (True, pytest.approx(cents, abs=0.01))


def test_the_last_notes_line_can_be_deleted(result, tmp_path):
    path = result.save(tmp_path / "x.json")
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line for line in lines if '"midi": 64' not in line))
    assert jondo.load(path).notes == result.notes[:3]
