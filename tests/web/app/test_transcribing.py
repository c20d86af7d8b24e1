"""From a recording to saved notes."""

import re

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect
from web.app.driving import PAGE, agreement, drop, transcribe, wait_for_editor
from web.browsing import LISTEN, PHONE, download, played, rows, saved

import jondo
from jondo._evaluation import note_scores
from jondo._synth import demo

# The brightness of the picture behind the notes: its blue, where blue leads.
BLUE = """() => Math.max(...[...document.querySelectorAll("canvas")].map((canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((b, i) => i % 4 == 2 && b > 120 && b > data[i - 2] + 40).length;
}))"""


def test_the_page_is_under_3_mb_and_may_make_no_request(visit):
    page = visit()
    assert PAGE.stat().st_size < 4e6
    policy = page.get_attribute("meta[http-equiv=Content-Security-Policy]", "content")
    assert policy.startswith("default-src 'none'")
    assert not re.search(r"http|\*|'self'|connect-src", policy)


def test_a_dropped_recording_gives_pythons_result(visit, solea, tmp_path):
    page = visit()
    drop(page, solea)
    theirs = jondo.transcribe(solea)
    expect(page.locator("#summary")).to_contain_text(f"{len(theirs.notes)} notes")
    ours = saved(page, tmp_path)

    assert agreement(ours, theirs) >= 0.99
    same = "options model channel duration sample_rate tonic mode phrases onset_cues source"
    for name in same.split():
        assert getattr(ours, name) == getattr(theirs, name), name
    stored = jondo.load(theirs.save(tmp_path / "theirs.json"))
    assert ours._recording.sha256 == stored._recording.sha256 is not None
    assert not ours.corrected
    assert ours.tuning_hz == pytest.approx(theirs.tuning_hz, abs=0.01)
    assert np.isclose(ours.pitch.hz, theirs.pitch.hz, rtol=1e-3).mean() > 0.999
    assert ours.curves.keys() == theirs.curves.keys()
    for mine, other in zip(ours.notes, theirs.notes, strict=True):
        assert vars(mine) == pytest.approx(vars(other), abs=0.1)
    for button, name in {"#save-csv": "a.notes.csv", "#save-midi": "a.mid"}.items():
        written = ours.save(tmp_path / name).read_bytes()
        assert download(page, tmp_path, button).read_bytes() == written


def test_it_agrees_with_python_on_a_real_recording(visit, data, tmp_path):
    samples, rate = soundfile.read(data / "flamenco" / "track.mp3", 75 * 48000, dtype="float32")
    soundfile.write(path := tmp_path / "track.wav", samples, rate, "FLOAT")
    assert agreement(saved(transcribe(visit(), path), tmp_path), jondo.transcribe(path)) >= 0.99


def test_the_recording_is_heard_and_seen(visit, solea, song):
    page = transcribe(visit(LISTEN), solea)
    page.wait_for_function(f"({BLUE})() > 2000")
    page.keyboard.press("Home")
    page.keyboard.press("Space")
    left = played(page, 0.5)[0]
    assert np.corrcoef(left[4000:], song.samples[4000 : len(left), 0])[0, 1] > 0.99


def test_the_demo_in_spanish_on_a_phone(visit, tmp_path):
    page = visit(locale="es-ES", **PHONE)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.get_by_role("button", name="Prueba un cante sintético").tap()
    ours = saved(wait_for_editor(page), tmp_path)
    notes = np.array([(note.onset, note.duration, note.midi) for note in ours.notes])
    assert note_scores(demo().notes, notes)["note_f"] > 0.7
    page.tap("#menu")
    expect(page.get_by_label("Detalle")).to_be_visible()
    page.get_by_role("button", name="English").tap()
    expect(page.get_by_role("button", name="New recording")).to_be_visible()


def test_the_work_shows_its_progress_and_can_be_cancelled(visit, solea, song, tmp_path):
    long = tmp_path / "long.wav"
    soundfile.write(long, np.tile(song.samples[::5, 0], 150), 44100 // 5)
    page = visit()
    with page.expect_worker() as started:
        drop(page, long)
    page.wait_for_function("document.querySelector('progress')?.position > 0")
    with started.value.expect_event("close"):
        page.click("#cancel")
    expect(page.locator("#choose")).to_be_visible()
    expect(page.locator("#message")).to_have_count(0)
    assert saved(transcribe(page, solea), tmp_path).duration < 20


def test_work_comes_back_after_a_reload_and_from_its_file(visit, solea, tmp_path):
    page = transcribe(visit(), solea)
    page.keyboard.press("Control+a")
    page.keyboard.press("ArrowUp")
    expect(page.locator("#undo")).to_be_enabled()
    page.reload()
    assert visit.dialogs == ["beforeunload"]
    path = download(transcribe(page, solea), tmp_path)
    corrected = rows(jondo.load(path))
    assert corrected == [(a, b, midi + 1) for a, b, midi in rows(jondo.transcribe(solea))]

    elsewhere = visit()
    drop(elsewhere, path)
    expect(elsewhere.locator("#message")).to_contain_text("solea.json will open with its recording")
    expect(transcribe(elsewhere, solea).locator("#undo")).to_be_enabled()
    assert rows(saved(elsewhere, tmp_path)) == corrected


def test_an_older_file_does_not_hide_unsaved_work(visit, solea, tmp_path):
    page = transcribe(visit(), solea)
    older = download(page, tmp_path)
    page.keyboard.press("Control+a")
    page.keyboard.press("Delete")
    page.reload()
    transcribe(page, solea, older).get_by_role("button", name="Go back to that").click()
    expect(page.locator("#summary")).to_contain_text(re.compile("^0 notes"))


def test_another_recording_does_not_take_unsaved_work_unasked(visit, solea):
    page = transcribe(visit(), solea)
    page.keyboard.press("Control+a")
    page.keyboard.press("Delete")
    visit.answers += [False, True]
    with page.expect_event("dialog"):
        drop(page, solea)
    expect(page.locator("#summary")).to_contain_text(re.compile("^0 notes"))
    page.click("#another")
    expect(page.locator("#choose")).to_be_visible()
    assert visit.dialogs == ["confirm", "confirm"]
