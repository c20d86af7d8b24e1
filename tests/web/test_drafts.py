"""Work that the browser keeps, and brings back or offers."""

import json
import shutil
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest
import soundfile
from formats.examples import RATE, ROWS, make_result, make_samples
from playwright.sync_api import Error, expect
from web.browsing import FOUND, NO_STORAGE, double_tap, download, press, rows, saved

import jondo
from jondo._formats.json_file.recording import with_recording

RELEASED = Path(__file__).parents[1] / "archive" / "version-0.2.0"

HIDE = "document.dispatchEvent(new Event('visibilitychange'))"  # the page then writes at once
# Reading waits for the writes before it.
STORED = """new Promise((done) => {
  indexedDB.open("jondo").onsuccess = ({ target }) => {
    const all = target.result.transaction("drafts").objectStore("drafts").getAll();
    all.onsuccess = () => done(all.result.map((draft) => draft.result.notes.length).sort());
  };
})"""


# Until `isFree`, every other tab's writes wait, as they do on a busy machine.
OCCUPY = """new Promise((done) => {
  indexedDB.open("jondo").onsuccess = ({ target }) => {
    const store = target.result.transaction("drafts", "readwrite").objectStore("drafts");
    const ask = () => done(window.isFree || (store.count().onsuccess = ask));
    ask();
  };
})"""


# Drafts of 0.2.0 hold their own phrases, and no layers or edits.
AS_EARLIER_RELEASE = """new Promise((done) => {
  indexedDB.open("jondo").onsuccess = ({ target }) => {
    const store = target.result.transaction("drafts", "readwrite").objectStore("drafts");
    store.getAll().onsuccess = ({ target: { result: [draft] } }) => {
      const { layers, edits, ...others } = draft.result.others;
      store.put({ ...draft, result: { ...draft.result, others, phrases: [[0, 3]] } });
    };
    store.transaction.oncomplete = () => done();
  };
})"""


def wait_until_stored(page, counts):
    for _ in range(300):
        if page.evaluate(STORED) == counts:
            return
        page.wait_for_timeout(100)
    assert page.evaluate(STORED) == counts


def test_a_reload_keeps_an_edit_that_the_storage_has_yet_to_take(show, result, tmp_path):
    page, other = show(result), show()
    press(page, "Enter", "Delete")
    other.evaluate(OCCUPY)
    press(page, "Enter", "Alt+ArrowUp", "ArrowRight", "Delete")
    before = saved(page, tmp_path)
    page.reload()
    assert saved(page, tmp_path) == before
    other.evaluate("isFree = true")
    wait_until_stored(page, [2])
    expect(page.get_by_role("button", name="Go on with it")).to_have_count(0)


@pytest.mark.parametrize("key", ["Control+z", "Control+s"])
def test_a_tab_that_went_on_from_another_leaves_its_later_work_alone(show, result, key):
    first = show(result)
    press(first, "Enter", "Delete")
    wait_until_stored(first, [3])
    second = show()
    expect(second.locator("#summary")).to_contain_text("3 notes")
    press(first, "Enter", "Delete")
    wait_until_stored(first, [2])
    press(second, key)
    second.evaluate(HIDE)
    assert 2 in second.evaluate(STORED)


def test_each_tab_gets_its_own_work_back(show, result):
    first, second = show(result), show()
    press(first, "Enter", "Delete")
    press(second, "Control+a", "Delete")
    wait_until_stored(second, [0, 3])
    first.reload()
    expect(first.get_by_role("button", name="Go on with it")).to_be_visible()
    expect(first.locator("#summary")).to_contain_text("3 notes")


def test_work_from_a_page_that_is_a_frame_longer_saves_a_sound_file(show, result, tmp_path):
    page = show(make_result(duration=result.duration + 0.01, source=result.source))
    press(page, "Enter", "Delete")
    wait_until_stored(page, [3])
    page = show(result)
    page.get_by_role("button", name="Go on with it").click()
    assert rows(saved(page, tmp_path)) == FOUND[1:]


def test_a_full_storage_is_reported_and_a_reload_still_keeps_the_work(show, result):
    page = show(result)
    quota = {"origin": "file://", "quotaSize": 1}
    page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", quota)
    press(page, "Enter", "Delete")
    expect(page.get_by_role("status")).to_contain_text("is not keeping your work")
    page.reload()
    expect(page.locator("#summary")).to_contain_text("3 notes")


def test_work_survives_a_reload_and_leaving_warns_until_it_is_saved(show, result, tmp_path):
    page = show(result)
    press(page, "Enter", "ArrowUp", "Alt+ArrowUp", "c", "ArrowRight", "Delete")
    page.reload()
    expect(page.get_by_role("status")).to_contain_text("Your work of")
    assert len(show.warnings) == 1
    edited = saved(page, tmp_path)
    assert (rows(edited), edited.checked) == ([(0.3, 0.8, 70), *FOUND[2:]], [(0.3, 1.2)])
    assert edited.pitch.hz[50] == 2 * result.pitch.hz[50]

    page.reload()
    assert saved(page, tmp_path) == edited
    page.reload()
    page.get_by_role("button", name="Start again").click()
    page.reload()
    assert saved(page, tmp_path) == result
    assert len(show.warnings) == 1


def test_recovered_work_that_is_undone_stays_on_offer(show, result):
    page = show(result)
    press(page, "Enter", "Delete")
    expect(page.locator("#summary")).to_contain_text("3 notes")
    page.reload()
    expect(page.locator("#summary")).to_contain_text("3 notes")
    press(page, "Control+z")
    page.reload()
    expect(page.locator("#summary")).to_contain_text("4 notes")
    page.get_by_role("button", name="Go on with it").click()
    expect(page.locator("#summary")).to_contain_text("3 notes")
    wait_until_stored(page, [3])


def test_work_survives_a_crash(show, result):
    page = show(result)
    press(page, "Enter", "Delete")
    wait_until_stored(page, [3])
    with page.expect_event("crash"), suppress(Error):
        page.goto("chrome://crash")
    expect(show().locator("#summary")).to_contain_text("3 notes")


def test_neither_a_second_tab_nor_a_new_page_replaces_unsaved_work(show, result):
    first, second = show(result), show()
    press(first, "Enter", "Delete")
    press(second, "Control+a", "Delete")
    wait_until_stored(second, [0, 3])

    anew = show(replace(result, notes=result.notes[:1], onset_cues=[""]))
    expect(anew.locator("#summary")).to_contain_text("1 note ")
    anew.get_by_role("button", name="Discard it").first.click()
    anew.get_by_role("button", name="Go on with it").click()
    expect(anew.locator("#summary")).to_contain_text("3 notes")
    wait_until_stored(anew, [3])


def test_a_browser_that_keeps_nothing_says_so_and_still_saves(show, result, tmp_path):
    page = show(result, lambda html: html.replace("<body>", f"<body>{NO_STORAGE}"))
    expect(page.get_by_role("status")).to_contain_text("is not keeping your work")
    press(page, "Enter", "Delete")
    assert rows(saved(page, tmp_path)) == FOUND[1:]


def test_a_draft_of_an_earlier_release_is_saved_by_todays_schema(show, result, tmp_path):
    page = show(result)
    press(page, "Enter", "Delete")
    wait_until_stored(page, [3])
    page.evaluate(AS_EARLIER_RELEASE)
    stored = json.loads(download(show(), tmp_path).read_bytes())
    assert (len(stored["notes"]), stored["edits"]) == (3, [])
    assert [it["start"] for it in stored["layers"]["lines"]] == [it.start for it in result.lines]
    assert stored["phrases"] == [[0.3, 1.2], [1.8, 2.8]]


def offers(page):
    """Once the page has read the storage, which it waits for only so long."""
    page.evaluate(STORED)
    return page.get_by_role("button", name="Go on with it")


def recorded(result, path, gain=1):
    """As of a file whose digest is known."""
    path.parent.mkdir(exist_ok=True)
    soundfile.write(path, gain * make_samples(), RATE)
    return with_recording(replace(result, source=path), path)


def test_work_follows_the_recordings_digest_and_not_its_name(show, result, tmp_path):
    page = show(recorded(result, tmp_path / "cd1" / "01.wav"))
    press(page, "Enter", "Delete")
    wait_until_stored(page, [3])
    namesake = show(recorded(result, tmp_path / "cd2" / "01.wav", 0.5))
    expect(offers(namesake)).to_have_count(0)
    expect(namesake.locator("#summary")).to_contain_text("4 notes")
    renamed = show(recorded(result, tmp_path / "cd1" / "Soleá.wav"))
    expect(renamed.locator("#summary")).to_contain_text("3 notes")


@pytest.mark.parametrize("has_digest", [True, False])
def test_two_excerpts_are_not_offered_each_others_work(show, result, has_digest):
    def excerpt(rows, **options):
        part = replace(make_result(rows, source=result.source), options=options)
        return show(with_recording(part, part.source) if has_digest else part)

    press(first := excerpt(ROWS[:3], end=1.5), "Enter", "Delete")
    wait_until_stored(first, [2])
    expect(offers(excerpt(ROWS[3:], start=1.5))).to_have_count(0)
    expect(offers(excerpt(ROWS[:1], end=1.5))).to_have_count(1)


def test_with_no_digest_a_namesake_is_told_apart_by_its_melody(show, result):
    press(page := show(result), "Enter", "Delete")
    wait_until_stored(page, [3])
    other = make_result([(0.3, 2.5, 61, 0.0, -12.0)], source=result.source)
    expect(offers(show(other))).to_have_count(0)


def test_every_offer_says_what_it_holds_and_a_discard_can_be_taken_back(show, result, tmp_path):
    tabs = [show(replace(result, model={"name": "mine", "sha256": "00"})), show(), show()]
    press(tabs[0], "Enter", "ArrowUp", "c")
    tabs[0].evaluate(HIDE)
    wait_until_stored(tabs[0], [4])
    press(tabs[1], "Enter", "Delete")
    wait_until_stored(tabs[1], [3, 4])
    press(tabs[2], "Shift+Enter", "u")
    wait_until_stored(tabs[2], [1, 3, 4])

    page = show(replace(result, notes=result.notes[:2], onset_cues=["", ""]))
    lines = page.locator("#notices p")
    expect(lines).to_contain_text(["1 note, curve mended, model mine.", "3 notes, some deleted"])
    double_tap(page, page.get_by_role("button", name="Discard it").last)
    expect(lines.last).to_contain_text("4 notes, 1 edited, 1 of 2 phrases checked")
    wait_until_stored(page, [1, 4])
    page.get_by_role("button", name="Take that back").click()
    wait_until_stored(page, [1, 3, 4])
    offers(page).last.click()
    assert rows(saved(page, tmp_path)) == FOUND[1:]


@pytest.mark.parametrize("is_new_tab", [False, True])
def test_undo_and_redo_go_step_by_step_after_a_reload(show, result, tmp_path, is_new_tab):
    page, states = show(result), [result]
    for keys in (["Enter", "ArrowUp"], ["c"], ["End", "Shift+Enter", "u"], ["Control+a", "m"]):
        press(page, *keys)
        states.append(saved(page, tmp_path))
    press(page, "Control+z")
    page.evaluate(HIDE)  # or the draft from before the merge, with as many notes, ends the wait
    wait_until_stored(page, [3])
    page = show() if is_new_tab else page
    page.reload()
    page.click("#redo")
    for state in reversed(states):
        assert saved(page, tmp_path) == state
        press(page, "Control+z")
    expect(page.locator("#undo")).to_be_disabled()


def test_starting_again_can_be_undone_and_leaves_the_work_on_offer(show, result):
    page = show(result)
    press(page, "Enter", "Delete", "Enter", "Delete")
    page.reload()
    page.get_by_role("button", name="Start again").click()
    for keys, count in [([], 4), (["Control+z"], 2), (["Control+y"], 4)]:
        press(page, *keys)
        expect(page.locator("#summary")).to_contain_text(f"{count} notes")
    page.reload()
    expect(page.locator("#summary")).to_contain_text("4 notes")
    offers(page).click()
    expect(page.locator("#summary")).to_contain_text("2 notes")


def test_a_page_that_goes_with_no_beforeunload_has_kept_its_work_and_asked_to_persist(show, result):
    page = show(result)
    page.evaluate("""() => {
      const { persist } = StorageManager.prototype;
      navigator.storage.persist = () => persist.call(navigator.storage, (window.asked = true));
    }""")
    press(page, "Enter", "Delete")
    page.wait_for_function("window.asked")
    page.evaluate("dispatchEvent(new PageTransitionEvent('pagehide'))")
    assert len(json.loads(page.evaluate("sessionStorage['jondo-work']"))[1]["notes"]) == 3


def test_what_a_page_of_0_2_0_stored_opens_whole_and_that_page_still_works(show, tmp_path):
    recording = shutil.copy(RELEASED / "in" / "page.flac", tmp_path)
    today = jondo.transcribe(recording)

    def released(_):
        return (RELEASED / "out" / "page.html").read_text("utf-8")

    old = show(today, released)
    press(old, "Enter", "ArrowUp", "c", "ArrowRight", "Delete")
    work = saved(old, tmp_path)
    press(old, "Enter", "ArrowUp", "ArrowDown")  # so that it is unsaved
    old.evaluate(HIDE)
    old.evaluate(STORED)

    page = show(today)
    offers(page).click()
    ours = saved(page, tmp_path)
    assert (rows(ours), ours.checked, ours.pitch) == (rows(work), work.checked, work.pitch)
    press(old := show(today, released), "Control+a", "Delete")
    wait_until_stored(old, [0, 2])


def delete_notes(page, count):
    press(page, *["Enter", "Delete"] * count)
    page.evaluate(HIDE)
    page.evaluate(STORED)


def test_an_offer_that_is_looked_at_and_undone_is_still_there(show, result):
    first, second = show(result), show()
    delete_notes(first, 3)
    delete_notes(second, 1)
    second.reload()
    offers(second).click()
    press(second, "Control+z")
    delete_notes(second, 1)
    wait_until_stored(second, [1, 2])


def test_work_that_is_all_undone_is_on_offer_after_a_reload(show, result):
    delete_notes(page := show(result), 1)
    page.reload()
    expect(page.locator("#summary")).to_contain_text("3 notes")
    delete_notes(page, 2)
    press(page, *["Control+z"] * 3)
    page.evaluate(HIDE)
    page.evaluate(STORED)
    page.reload()
    expect(page.locator("#summary")).to_contain_text("4 notes")
    offers(page).first.click()
    expect(page.locator("#summary")).to_contain_text("1 note ")


def test_a_tab_that_goes_another_way_leaves_the_work_that_it_began_with(show, result):
    delete_notes(show(result), 3)
    second = show()
    expect(second.locator("#summary")).to_contain_text("1 note ")
    press(second, "Control+z", "Control+z", "Enter", "ArrowUp")
    wait_until_stored(second, [1, 3])


def test_a_reloaded_tab_is_offered_what_another_has_saved_since(show, result, tmp_path):
    delete_notes(first := show(result), 1)
    download(first, tmp_path)
    first.evaluate(HIDE)
    second = show()
    expect(second.locator("#summary")).to_contain_text("3 notes")
    delete_notes(second, 2)
    download(second, tmp_path)
    second.evaluate(HIDE)
    first.reload()
    expect(first.locator("#notices p")).to_contain_text(["is back: 3 notes", ": 1 note,"])
    expect(show().locator("#summary")).to_contain_text("1 note ")


def test_sung_brings_back_nothing_of_work_that_was_started_again(show, result, tmp_path):
    page = show(result)
    press(page, "Home", "a", "Enter", "u")  # a note in the opening silence, and a new curve
    page.reload()
    page.get_by_role("button", name="Start again").click()
    press(page, "Home", "i", "Shift+U")
    assert rows(saved(page, tmp_path)) == FOUND


def test_a_draft_that_a_closing_page_had_no_time_to_delete_is_not_offered(show, result):
    page = show(result)
    page.evaluate("() => { IDBObjectStore.prototype.delete = () => {}; }")
    for _ in range(3):
        delete_notes(page, 1)
    wait_until_stored(page, [1, 2, 3])
    expect(offers(page := show())).to_have_count(0)
    wait_until_stored(page, [1])
