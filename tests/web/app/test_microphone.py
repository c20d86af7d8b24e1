"""Singing into Chromium's simulated microphone."""

from contextlib import suppress

import numpy as np
import pytest
import soundfile
from playwright.sync_api import Error, expect
from web.app.driving import PAGE, TRACKS, wait_for_editor
from web.browsing import NO_SAVE_DIALOG, chromium, double_tap, download, rows, saved

import jondo
from jondo._base.units import to_hz

TUNE = [57, 60, 64]  # a second each, over and over


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    path, rate = tmp_path_factory.mktemp("microphone") / "voice.wav", 48000
    times = np.arange(len(TUNE) * rate) / rate
    hz = to_hz(np.repeat(TUNE, rate) + 0.25 * np.sin(2 * np.pi * 6 * times))
    phase = 2 * np.pi * np.cumsum(hz) / rate
    soundfile.write(path, 0.2 * sum(np.sin(n * phase) / n for n in range(1, 12)), rate, "PCM_16")
    flags = ["--use-fake-device-for-media-stream", f"--use-file-for-fake-audio-capture={path}"]
    with chromium(*flags) as launched:
        yield launched


def test_a_take_becomes_notes_and_is_not_lost(visit, tmp_path):
    page = visit(TRACKS, permissions=["microphone"])
    page.click("#sing")
    page.wait_for_function("document.querySelector('#recorded').textContent >= '0:04'")
    assert page.evaluate("document.querySelector('meter').value") > -20
    settings = page.evaluate("track.getSettings()")
    assert not (settings["noiseSuppression"] or settings["autoGainControl"])
    page.click("#stop")
    ours = saved(wait_for_editor(page), tmp_path)
    assert page.evaluate("track.readyState") == "ended"
    assert {note.midi for note in ours.notes if note.duration > 0.15} == set(TUNE)

    take = download(page, tmp_path, "#save-recording")
    assert rows(jondo.transcribe(take)) == rows(ours)
    assert jondo.load(take.with_suffix(".json")).source == take

    page.reload()
    page.get_by_role("button", name=f"Open {take.name}").click()
    assert rows(saved(wait_for_editor(page), tmp_path)) == rows(ours)
    assert download(page, tmp_path / "again", "#save-recording").read_bytes() == take.read_bytes()


def sing(page, until):
    page.wait_for_function(f"document.querySelector('#recorded')?.textContent >= '0:0{until}'")


def test_every_take_is_kept_and_a_double_tap_presses_nothing_more(visit):
    page = visit(permissions=["microphone"])
    for count in (1, 2):
        double_tap(page, page.locator("#sing"))
        sing(page, 1)
        double_tap(page, page.locator("#stop"))
        double_tap(wait_for_editor(page), page.locator("#another"))
        expect(page.locator("#kept li")).to_have_count(count)
    page.click("#sing")
    sing(page, 1)
    double_tap(page, page.locator("#discard"))
    expect(page.locator("#deleted")).to_contain_text("Deleted in the last 30 days (1)")
    page.click("#deleted summary")
    page.get_by_role("button", name="Bring back").click()
    expect(page.locator("#kept li")).to_have_count(3)


@pytest.mark.parametrize("end", ["crash", "back"])
def test_a_take_is_stored_while_it_is_sung(visit, tmp_path, end):
    page = visit(permissions=["microphone"])
    page.click("#sing")
    sing(page, 4)
    if end == "back":
        page.go_back()
    else:
        with page.expect_event("crash"), suppress(Error):
            page.goto("chrome://crash")
        page = page.context.new_page()
        page.add_init_script(NO_SAVE_DIALOG)
        page.goto(PAGE.as_uri())
    page.get_by_role("button", name="Open take-").click()
    ours = saved(wait_for_editor(page), tmp_path)
    assert ours.duration > 2
    assert {note.midi for note in ours.notes if note.duration > 0.3} >= set(TUNE[:2])


def test_a_take_that_a_full_browser_cannot_keep_is_not_left_unawares(visit):
    page = visit(permissions=["microphone"])
    quota = {"origin": "file://", "quotaSize": 1}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
    page.click("#sing")
    expect(page.locator("#stop")).to_be_enabled()
    page.click("#stop")
    expect(page.get_by_text("is not keeping your take")).to_be_visible()
    page.click("#another")
    expect(page.locator("#kept li")).to_contain_text("only until this page is closed")
    page.reload()
    assert visit.dialogs == ["beforeunload"]


def test_a_discarded_take_frees_the_microphone(visit):
    page = visit(TRACKS, permissions=["microphone"])
    page.click("#sing")
    expect(page.locator("#stop")).to_be_enabled()
    page.click("#discard")
    page.wait_for_function("track.readyState == 'ended'")
    expect(page.locator("#choose")).to_be_visible()


def test_a_refused_microphone_is_explained(visit):
    page = visit(permissions=[])
    page.click("#sing")
    expect(page.get_by_role("alert")).to_contain_text("microphone")
    expect(page.locator("#choose")).to_be_visible()
