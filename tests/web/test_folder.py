"""What the real page saves into its folder reaches the document, in whatever order it comes."""

import os
from pathlib import Path

import pytest
from archive.editing import TUNE, edit, labels, record_tune
from playwright.sync_api import expect
from running import transcribe
from web.browsing import NO_SAVE_DIALOG, download, press
from web.lanes import type_words

import jondo


@pytest.fixture
def open_page(browser, tmp_path, monkeypatch):
    """Each call opens a.html in another browser."""
    monkeypatch.chdir(tmp_path)
    transcribe(record_tune("a.wav"), "-f", "html,json,csv")
    contexts = []

    def open_page():
        contexts.append(browser.new_context(locale="en"))
        page = contexts[-1].new_page()
        page.add_init_script(NO_SAVE_DIALOG)
        page.goto(Path("a.html").absolute().as_uri())
        expect(page.locator("#time")).to_contain_text(" / ")
        return page

    open_page.first = Path("a.html").read_text()
    yield open_page
    for context in contexts:
        context.close()


def raise_note(page, slot):
    press(page, "Escape", "Escape", "Home", "Enter", *["ArrowRight"] * slot, "ArrowUp")


def save(page, name):
    return download(page, Path()).replace(name)


def raised(recording="a.wav"):
    """The slots that a new run has a semitone higher."""
    transcribe(recording, "-f", "midi")
    found = labels(Path(recording).with_suffix(".mid"))
    return [slot for slot, midi in enumerate(TUNE) if found[slot] == midi + 1]


def test_two_people_on_one_page_and_a_text_editor_all_count(open_page):
    edit("a.json", 0, TUNE[0] + 1)
    assert raised() == [0]
    for slot, name in ((2, "a.json"), (4, "a (1).json")):
        raise_note(page := open_page(), slot)
        save(page, name)
    assert raised() == [0, 2, 4]


def test_downloads_that_are_copied_in_reverse_order_give_the_latest(open_page):
    page = open_page()
    for slot, name in enumerate(["a.json", "a (1).json", "a (2).json"]):
        raise_note(page, slot)
        os.utime(save(page, name), (2e9 - slot,) * 2)
    assert raised() == [0, 1, 2]


def test_an_undo_that_is_saved_takes_the_edit_and_its_mark_back(open_page):
    page = open_page()
    for slot in (1, 3):
        raise_note(page, slot)
        save(page, f"a ({slot}).json")
    assert raised() == [1, 3]
    press(page, "Control+z")
    save(page, "a (4).json")
    assert raised() == [1]
    transcribe("a.wav", "-f", "json")
    assert [note.edited for note in jondo.load("a.json").notes] == [slot == 1 for slot in range(6)]


def test_a_page_that_stayed_open_while_its_recording_was_renamed_still_counts(open_page):
    page = open_page()
    raise_note(page, 1)
    save(page, "a (1).json")
    Path("a.wav").rename("b.wav")
    assert raised("b.wav") == [1]
    raise_note(page, 3)
    save(page, "a.json")
    assert raised("b.wav") == [1, 3]


def test_an_undo_after_a_reload_takes_back_an_edit_that_was_saved_before_it(open_page):
    page = open_page()
    raise_note(page, 1)
    save(page, "a (1).json")
    assert raised() == [1]
    Path("a.html").write_text(open_page.first)  # the page as it was sent
    page.reload()
    expect(page.locator("#undo")).to_be_enabled()
    press(page, "Control+z")
    raise_note(page, 3)
    save(page, "a (2).json")
    assert raised() == [3]


def test_typed_words_a_pin_and_a_name_reach_the_document_and_outlast_a_new_draft(open_page):
    page = open_page()
    type_words(page, "Dame la mano\nque me caigo")
    press(page, "t", "ArrowRight", "k", "ArrowDown", "ArrowDown", "w")
    page.keyboard.type("Alcalá\n")
    ours = jondo.load(save(page, "a (1).json"))
    transcribe("a.wav", "-f", "json", "--detail", "0.1")
    kept = jondo.load("a.json")
    assert [word.text for word in kept.words] == [word.text for word in ours.words]
    assert [(it.text, it.start) for it in kept.words if it.edited] == [("la", ours.words[1].start)]
    assert kept.verses[0].text == "Alcalá"
