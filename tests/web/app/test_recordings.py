"""The list of recordings, the way back to it, and files that come together."""

import re
import shutil
from datetime import datetime, timedelta

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect
from web.app.driving import PAGE, drop, transcribe, wait_for_editor
from web.browsing import double_tap, download, open_file, press, rows, saved

import jondo

# As the app of 0.2.0 kept its last take.
KEEP_AS_RELEASED = """(bytes) => new Promise((done) => {
  indexedDB.open("jondo-takes").onsuccess = ({ target }) => {
    const store = target.result.transaction("takes", "readwrite").objectStore("takes");
    store.put(new File([new Uint8Array(bytes)], "take-1.wav", { type: "audio/wav" }), "last");
    store.transaction.oncomplete = () => done();
  };
})"""


def button(page, name):
    return page.get_by_role("button", name=name)


def corrected(page, tmp_path):
    press(page, "Enter", "ArrowUp")
    return download(page, tmp_path)


def test_a_recording_opens_from_the_list_with_its_work_once_its_file_is_gone(
    visit, solea, tmp_path
):
    page = transcribe(visit(), solea)
    work = jondo.load(corrected(page, tmp_path))
    page.click("#another")
    transcribe(page, solea.rename(solea.with_name("<b>toná.wav"))).click("#another")
    expect(page.locator("#kept li")).to_have_text([re.compile("^<b>toná.wav0:12 · [^·]*$")])
    solea.with_name("<b>toná.wav").unlink()
    page.reload()
    button(page, "Open <b>toná.wav").click()
    assert rows(saved(wait_for_editor(page), tmp_path)) == rows(work)


def test_what_is_deleted_can_be_brought_back_for_thirty_days(visit, solea, tmp_path):
    page = transcribe(visit(), solea)
    soundfile.write(tmp_path / "quiet.wav", np.zeros(800), 8000)
    drop(page, tmp_path / "quiet.wav")
    expect(page.get_by_text("No singing was found")).to_be_visible()
    page.click("#another")
    expect(page.locator("#kept li")).to_have_text([re.compile("^[^·]* · [^·]*$")] * 2)
    double_tap(page, button(page, "Delete quiet.wav"))
    expect(page.locator("#kept li")).to_contain_text(["solea.wav"])
    button(page, "Delete solea.wav").click()
    expect(page.locator("#deleted li")).to_have_count(2)
    page.click("#deleted summary")
    visit.answers += [False, True]
    for count in (2, 1):
        button(page, "Delete for good quiet.wav").click()
        expect(page.locator("#deleted li")).to_have_count(count)
    for days, count in ((29, 1), (31, 0)):
        page.clock.set_fixed_time(datetime.now() + timedelta(days))
        page.reload()
        transcribe(page, tmp_path / "quiet.wav").click("#another")
        expect(page.locator("#kept li")).to_have_count(1)
        expect(page.locator("#deleted li")).to_have_count(count)


def test_the_last_take_of_0_2_0_is_in_the_list_whole(visit, song, tmp_path):
    soundfile.write(path := tmp_path / "take.wav", song.samples[: 3 * 44100 : 5, 0], 8820)
    page = transcribe(visit(), path)
    page.evaluate(KEEP_AS_RELEASED, list(path.read_bytes()))
    for _ in range(2):
        page.reload()
        expect(page.locator("#kept li")).to_have_count(2)
    button(page, "Open take-1.wav").click()
    assert download(page, tmp_path, "#save-recording").read_bytes() == path.read_bytes()


def test_a_double_tap_on_the_demo_does_not_cancel_it(visit):
    page = visit()
    double_tap(page, page.locator("#demo"))
    wait_for_editor(page)
    expect(page.locator("#undo")).to_be_disabled()


def test_back_leads_to_the_first_screen_and_only_then_off_the_site(visit, solea):
    page = transcribe(visit(), solea)
    press(page, "Enter", "Delete")
    visit.answers += [False, True]
    for shown in ("#stage", "#choose"):
        with page.expect_event("dialog"):
            page.evaluate("history.back()")
        page.wait_for_function("(isAway) => !!history.state == isAway", arg=shown == "#stage")
        expect(page.locator(shown)).to_be_visible()
    assert page.url == PAGE.as_uri()
    page.click("#demo")
    page.click("#another")
    page.evaluate("history.back()")
    page.wait_for_url("about:blank")


@pytest.mark.parametrize("order", [1, -1])
def test_all_of_a_pieces_files_can_be_dropped_together(visit, solea, tmp_path, order):
    work = jondo.load(path := corrected(transcribe(visit(), solea), tmp_path))
    suffixes = [".mid", ".notes.csv", ".notes.wav", ".musicxml"]
    files = [*(work.save(tmp_path / f"solea{it}") for it in suffixes), path, solea]
    drop(page := visit(), *files[::order])
    expect(page.locator("#notices")).to_have_text("Opened solea.json.")
    assert saved(page, tmp_path) == work
    drop(page, files[0])
    expect(page.locator("#notices")).to_contain_text("solea.mid: this page opens a recording")


def test_a_json_is_checked_at_once_and_can_be_withdrawn(visit, solea, tmp_path):
    path = corrected(transcribe(visit(), solea), tmp_path)
    (tmp_path / "package.json").write_text("{}")
    drop(page := visit(), tmp_path / "package.json")
    expect(page.get_by_role("alert")).to_have_text("package.json is not a result that jondo saved.")
    drop(page, path)
    button(page, "Never mind").click()
    expect(page.locator("#message")).to_have_count(0)
    assert not saved(transcribe(page, solea), tmp_path).corrected

    page.click("#another")
    expect(page.locator("#kept li")).to_have_text([re.compile("^[^·]* · [^·]*$")])
    drop(page, path)  # its recording is in the list now
    expect(page.get_by_text("Opened solea.json")).to_be_visible()
    assert saved(page, tmp_path) == jondo.load(path)


def test_a_wrong_file_does_not_end_a_transcription(visit, song, tmp_path):
    soundfile.write(long := tmp_path / "long.wav", np.tile(song.samples[::5, 0], 150), 8820)
    (tmp_path / "words.doc").write_text("Words.")
    drop(page := visit(), long)
    page.wait_for_function("document.querySelector('progress')?.position > 0")
    drop(page, tmp_path / "words.doc")
    expect(page.get_by_role("alert")).to_contain_text("words.doc: ")
    share = page.evaluate("document.querySelector('progress').position")
    page.wait_for_function(f"document.querySelector('progress').position > {share}")


def test_open_takes_a_recording_too(visit, solea, tmp_path):
    open_file(page := transcribe(visit(), solea), shutil.copy(solea, tmp_path / "tona.wav"))
    expect(page.locator(".editor h1")).to_have_text("tona")
