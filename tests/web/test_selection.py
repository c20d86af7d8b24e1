"""What an edit applies to, once the user has moved on."""

from dataclasses import replace

import numpy as np
import pytest
from formats.examples import RATE, make_result
from playwright.sync_api import expect
from web.browsing import FOUND, PHONE, point, press, rows, saved, spot, view

PHRASES = [(1 + 8 * n, 4 + 8 * n) for n in range(6)]


@pytest.fixture
def long():
    """Six phrases of six notes, over four screens. The fourth phrase has a doubtful note."""
    notes = [(at + n / 2, 0.5, 60 + n, 0.0, -12.0) for at, _ in PHRASES for n in range(6)]
    made = make_result(notes, 48, samples=np.zeros(48 * RATE))
    made.notes[20] = replace(made.notes[20], confidence=0.2)
    return made


def click_phrase(page, share):
    page.mouse.click(*point(page, share, "#phrases"))
    expect(page.locator("#selection")).to_be_visible()


def test_add_goes_to_the_playhead_and_not_to_a_phrase_that_was_once_selected(show, long, tmp_path):
    page = show(long)
    press(page, "Shift+Enter", "c", "q", "Delete", "a")
    edited = saved(page, tmp_path)
    assert rows(edited) == rows(long)
    assert [i for i, note in enumerate(edited.notes) if note.edited] == [20]


def test_check_goes_on_with_the_playhead(show, long, tmp_path):
    page = show(long)
    click_phrase(page, 0.25)
    press(page, "c", "q", *"pcpc")
    assert saved(page, tmp_path).checked == [PHRASES[0], *PHRASES[4:]]


def test_a_loop_goes_on_and_is_no_selection(show, result, tmp_path):
    page = show(result)
    click_phrase(page, 0.3)
    page.mouse.click(*spot(page, 0.9, 58))
    press(page, "Delete", "a")
    assert rows(saved(page, tmp_path)) == FOUND
    press(page, "p")
    expect(page.locator("#selection")).to_be_hidden()
    expect(page.locator("#loop")).to_have_attribute("aria-pressed", "true")
    assert point(page, 0, "#looped")[0] == pytest.approx(spot(page, 1.8, 60)[0], abs=1.5)


def test_a_tap_beside_the_notes_selects_nothing(show, result):
    page = show(result, **PHONE)
    page.touchscreen.tap(*point(page, 0.3, "#phrases"))
    expect(page.locator("#selection")).to_be_visible()
    page.touchscreen.tap(*spot(page, 0.7, 65))
    expect(page.locator("#selection")).to_be_hidden()
    expect(page.locator("#remove")).to_be_disabled()
    page.tap("#loop")
    expect(page.locator("#looped")).to_be_hidden()


@pytest.mark.parametrize("key", ["Delete", "ArrowUp", "j", "x", "m", "u", "Alt+ArrowUp", "c"])
def test_what_is_out_of_view_is_shown_before_it_is_changed(show, long, tmp_path, key):
    page = show(long)
    press(page, "Enter")
    page.mouse.click(*point(page, 0.8, "#overview"))
    press(page, key)
    expect(page.get_by_role("status")).to_contain_text("out of view")
    assert view(page, 48) == (0, 12)
    assert saved(page, tmp_path) == long
    press(page, key)
    assert saved(page, tmp_path) != long


def test_the_undoing_of_a_check_is_shown(show, long):
    page = show(long)
    press(page, "c", "End", "Control+z")
    assert view(page, 48) == (0, 12)


def test_letters_typed_in_a_menu_go_to_the_menu(show, result, tmp_path):
    page = show(result)
    press(page, "Enter")
    for menu, keys in (("#tonic", "cc"), ("#mode", "m")):
        page.locator(menu).dispatch_event("pointerdown")
        page.focus(menu)
        press(page, *keys)
    edited = saved(page, tmp_path)
    assert (edited.tonic, edited.mode, edited.checked, rows(edited)) == (1, "major", [], FOUND)
    page.focus("#mode")
    press(page, "Escape", "m")
    assert len(saved(page, tmp_path).notes) == 3


def test_an_edit_of_one_note_lets_the_stretch_go(show, result, tmp_path):
    page = show(result)
    press(page, "Shift+Enter", "x", "Delete")
    expect(page.locator("#selection")).to_be_hidden()
    press(page, "a")
    assert rows(saved(page, tmp_path))[-3:] == FOUND[1:]


def test_a_new_note_replaces_none_that_is_out_of_view(show, long, tmp_path):
    page = show(long)
    press(page, "i", "PageDown", "a")
    expect(page.get_by_role("status")).to_contain_text("would replace notes that are out of view")
    assert saved(page, tmp_path) == long


def test_a_held_key_does_not_repeat_a_press_that_was_refused(show, long, tmp_path):
    page = show(long)
    press(page, "Enter")
    page.mouse.click(*point(page, 0.8, "#overview"))
    for _ in range(3):
        page.keyboard.down("ArrowUp")
    assert saved(page, tmp_path) == long
