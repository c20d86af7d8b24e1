"""Singing into Chromium's simulated microphone."""

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect
from web.app.driving import wait_for_editor
from web.browsing import chromium, download, rows, saved

import jondo
from jondo._base.units import to_hz

TUNE = [57, 60, 64]  # a second each, over and over
TRACKS = """
const { getUserMedia } = MediaDevices.prototype;
MediaDevices.prototype.getUserMedia = async function (wish) {
  const stream = await getUserMedia.call(this, wish);
  [window.track] = stream.getTracks();
  return stream;
};
"""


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
    page.click("#open-take")
    assert rows(saved(wait_for_editor(page), tmp_path)) == rows(ours)
    page.click("#another")
    page.click("#forget-take")
    expect(page.locator("#open-take")).to_have_count(0)


def test_a_take_that_a_full_browser_cannot_keep_is_not_left_unawares(visit):
    page = visit(permissions=["microphone"])
    quota = {"origin": "file://", "quotaSize": 1}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
    page.click("#sing")
    expect(page.locator("#stop")).to_be_enabled()
    page.click("#stop")
    expect(page.get_by_text("is not keeping your take")).to_be_visible()
    page.click("#another")
    expect(page.locator("#open-take")).to_be_visible()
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
