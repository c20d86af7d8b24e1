"""A lesson serves wherever a saved result does, and is never changed."""

import json
import pickle
import tempfile
from pathlib import Path

import numpy as np
import pytest
import soundfile
from formats.lessons import FIXTURE, files_of, lesson_of
from running import transcribe

import jondo
from jondo._learning.sources import find_sources

pytestmark = pytest.mark.filterwarnings("error::jondo.JondoWarning")


@pytest.fixture
def lesson(tmp_path, monkeypatch):
    """In the working folder. It must stay as it is, and no unpacked sound may be left behind."""
    for name in ("work", "temporary"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    (path := Path("solea.jondo")).write_bytes(FIXTURE.read_bytes())
    yield path
    assert path.read_bytes() == FIXTURE.read_bytes()
    assert list((tmp_path / "temporary").iterdir()) == []


def recording(name="solea.flac"):
    (path := Path(name)).write_bytes(files_of()["recording.flac"])
    return path


def test_a_take_is_compared_with_its_line(lesson):
    loaded = pickle.loads(pickle.dumps(jondo.load_lesson(lesson)))
    take, silent = loaded.takes
    found = jondo.compare(loaded.result, take.result, a_start=take.start, a_end=take.end)
    # The take is the line, played at 8/9 of its speed.
    assert found.transposition == pytest.approx(-2, abs=0.2)
    assert found.matched > 0.8
    assert take.result is take.result and silent.result.notes == []


def test_a_take_that_cannot_be_heard_names_the_lesson(lesson):
    other = Path("other.jondo")
    other.write_bytes(lesson_of({"files": {"takes/1.wav": "RIFF....WAVE"}}))
    with pytest.raises(jondo.AudioError, match=r"other\.jondo: takes/1\.wav: cannot be decoded"):
        _ = jondo.load_lesson(other).takes[0].result
    take = jondo.load_lesson(other).takes[0]
    other.write_bytes(lesson.read_bytes())
    with pytest.raises(jondo.FormatError, match="has changed"):
        _ = take.result
    other.unlink()
    with pytest.raises(jondo.FormatError, match=r"other\.jondo: cannot be read"):
        _ = take.result


@pytest.mark.parametrize("name", ["solea.jondo", "a.zip", "a"])
def test_formats_have_its_words_and_its_sound(lesson, name):
    Path(name).write_bytes(lesson.read_bytes())
    said = transcribe(name, "-f", "musicxml,html,wav,json", "-o", "out")
    assert "22 notes" in said and "corrected" in said and "Warning" not in said
    stem = f"out/{Path(name).stem}"
    assert "<text>la</text>" in Path(f"{stem}.musicxml").read_text("utf-8")
    saved = jondo.load(f"{stem}.json")
    assert saved == jondo.load(name)
    master = soundfile.read(recording())[0]
    for sound in (f"{stem}.notes.wav", saved.save("again.wav")):
        assert np.corrcoef(soundfile.read(sound)[0][:, 0], master)[0, 1] > 0.999


def test_it_is_compared_sought_scored_and_learned_from(lesson):
    Path("results").mkdir()
    saved = jondo.load(lesson).save("results/a.json")
    assert jondo.compare(lesson, saved).matched == 1
    assert [hit.name for hit in jondo.search(lesson, "results")][:1] == ["a"]
    assert jondo.evaluate(lesson, saved) == jondo.evaluate(saved, saved)
    [source] = find_sources([lesson], pytest.fail)
    assert (source.recording, source.result) == (lesson.absolute(), jondo.load(saved))


def test_a_folder_run_passes_it_over(lesson):
    recording()
    assert "1 transcribed, 0 already done, 0 failed. Passed over 1" in transcribe(".", "-o", "out")


def test_it_keeps_apart_from_its_recordings_own_results(lesson):
    transcribe(recording(), "-f", "json")
    mine = Path("solea.json").read_bytes()
    transcribe(lesson, "-f", "json")
    transcribe("solea.flac", "-f", "json")
    assert Path("solea.json").read_bytes() == mine
    assert jondo.load("solea.jondo.json") == jondo.load(lesson)


def test_a_newer_copy_under_the_same_name_is_read(lesson):
    other = Path("other.jondo")
    other.write_bytes(lesson.read_bytes())
    transcribe(other, "-f", "json")
    other.write_bytes(lesson_of({"set result": {"layers/verses/0/text": "Alcalá"}}))
    transcribe(other, "-f", "json")
    assert jondo.load("other.json").verses[0].text == "Alcalá"


def test_nothing_is_saved_over_it(lesson):
    for result in (jondo.load(lesson), jondo.load_lesson(lesson).takes[1].result):
        with pytest.raises(jondo.OutputError, match="is a lesson"):
            result.save(lesson, "json")
    Path("a.json").write_bytes(lesson.read_bytes())
    assert "is an input, so it is kept" in transcribe("a.json", "-f", "json", "--force")
    assert Path("a.json").read_bytes() == lesson.read_bytes()


def test_names_inside_are_no_paths(lesson, tmp_path):
    name, elsewhere = (tmp_path / "unpacked.flac").as_posix(), recording().absolute()
    case = {
        "rename": {"recording.flac": name},
        "set": {"recording_sound": name, "recording_name": name},
        "set result": {"recording/path": str(elsewhere)},
    }
    Path("other.jondo").write_bytes(lesson_of(case))
    transcribe("other.jondo", "-f", "wav,json")
    assert json.loads(Path("other.json").read_text())["recording"]["relative_path"] == "other.jondo"
    assert sorted(it.name for it in tmp_path.iterdir()) == ["temporary", "work"]


def test_a_damaged_one_is_named(lesson):
    Path("cut.bin").write_bytes(lesson.read_bytes()[:5000])
    assert "cut.bin: is cut off" in transcribe("cut.bin", status=1)
    for path in ("gone.jondo", ".", "a\0"):
        with pytest.raises(jondo.FormatError, match=r"cannot be read|not an ordinary file"):
            jondo.load_lesson(path)
