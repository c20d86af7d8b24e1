"""Edits by mouse and by keys, through to the saved file as Python reads it."""

from dataclasses import replace

import numpy as np
import pytest
from formats.examples import TUNING_HZ, make_result
from playwright.sync_api import expect
from web.browsing import (
    FOUND,
    PAGE_RATE,
    assert_measured_as_the_core_does,
    drag,
    play_past,
    played,
    position,
    press,
    rows,
    saved,
    settle,
    spot,
    strongest_hz,
)


def test_the_mouse_moves_a_note_and_an_edge_with_its_neighbour(show, result, tmp_path):
    page = show(result)
    drag(page, spot(page, 2.3, 64), spot(page, 2.3, 62))
    drag(page, spot(page, 0.8, 57), spot(page, 0.7, 57))
    edited = saved(page, tmp_path)
    assert rows(edited) == [(0.3, 0.7, 57), (0.7, 1.0, 58), FOUND[2], (1.8, 2.8, 62)]
    assert [note.edited for note in edited.notes] == [True, True, False, True]
    assert edited.notes[2] == result.notes[2]
    assert edited.notes[3].cents == pytest.approx(230, abs=2)
    assert edited.notes[3].vibrato_rate_hz == pytest.approx(5.5, abs=0.05)
    assert_measured_as_the_core_does(edited)

    page.keyboard.down("Alt")
    drag(page, spot(page, 0.697, 57), spot(page, 0.597, 57))
    page.keyboard.up("Alt")
    drag(page, spot(page, 1.2, 58), spot(page, 2.5, 58))  # as far as the next note
    assert rows(saved(page, tmp_path))[:3] == [(0.3, 0.6, 57), (0.7, 1.0, 58), (1.0, 1.8, 58)]


def test_the_mouse_selects_many_splits_merges_deletes_and_draws(show, result, tmp_path):
    page = show(result)
    page.mouse.click(*spot(page, 0.5, 57))
    page.keyboard.down("Shift")
    page.mouse.click(*spot(page, 1.1, 58))
    page.keyboard.up("Shift")
    expect(page.locator("#note")).to_contain_text("3 notes selected")
    page.keyboard.down("Control")
    page.mouse.click(*spot(page, 0.5, 57))
    page.keyboard.up("Control")
    page.get_by_role("button", name="Merge").click()
    page.mouse.dblclick(*spot(page, 2.2, 64))
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Draw").click()
    drag(page, spot(page, 1.4, 61), spot(page, 1.9, 61))
    edited = saved(page, tmp_path)
    assert rows(edited) == [FOUND[0], (0.8, 1.2, 58), (1.4, 1.9, 61), (1.9, 2.2, 64)]
    assert edited.onset_cues == ["slope", "slope", "phrase", "slope"]
    assert edited.notes[1].loudness_db == pytest.approx(-20.04, abs=0.01)  # of -18 and -24 dB
    assert_measured_as_the_core_does(edited)


def test_every_edit_of_notes_works_from_the_keyboard(show, result, tmp_path):
    page = show(result)
    press(page, "Enter", "ArrowUp", "ArrowUp", "Shift+ArrowDown", "j", "Shift+K", "Shift+K")
    press(page, "ArrowRight", "Shift+ArrowRight", "m", "e", "k", "ArrowRight", "Delete")
    assert rows(saved(page, tmp_path)) == [(0.29, 0.82, 47), (0.83, 1.2, 58)]
    press(
        page, "a", *["Shift+J"] * 2, *"....", "x"
    )  # all that is sung there; split at the playhead
    press(page, "Escape", "End", "Shift+ArrowLeft", "i", "End", "o", "a")
    edited = saved(page, tmp_path)
    assert rows(edited)[2:] == [(1.8, 1.84, 64), (1.84, 2.78, 64), (3.0, 3.1, 64)]
    assert all(note.edited and note.confidence == 1 for note in edited.notes)
    assert_measured_as_the_core_does(edited)


def test_a_split_with_no_place_given_goes_where_the_curve_steps(show, result, tmp_path):
    long = replace(result.notes[0], duration=0.9)
    result.pitch.hz[30:34] *= 0.8  # a scoop is no note
    page = show(replace(result, notes=[long], onset_cues=["phrase"]))
    press(page, "Enter", "x")
    assert rows(saved(page, tmp_path)) == [(0.3, 0.8, 57), (0.8, 1.2, 58)]


def test_a_lone_deletion_counts_as_a_correction(show, result, tmp_path):
    page = show(result)
    press(page, "Enter", "Delete")
    edited = saved(page, tmp_path)
    assert rows(edited) == FOUND[1:]
    assert edited.corrected


def test_a_stretch_is_marked_not_sung_and_sung_again(show, result, tmp_path):
    page = show(result)
    drag(page, spot(page, 0.6, 62), spot(page, 1.1, 62))
    page.get_by_role("button", name="Not sung").click()
    edited = saved(page, tmp_path)
    assert rows(edited) == [(0.3, 0.6, 57), (1.1, 1.2, 58), FOUND[3]]
    assert np.flatnonzero(edited.pitch.hz != result.pitch.hz).tolist() == list(range(60, 110))
    assert not edited.pitch.hz[60:110].any()
    assert edited.phrases == [(0.3, 0.6), (1.1, 1.2), (1.8, 2.8)]
    assert "pitch" in edited.given
    press(page, "Shift+U")
    assert saved(page, tmp_path).pitch == result.pitch


@pytest.mark.parametrize("first", [[], ["Shift+ArrowDown"]])
def test_the_curve_moves_an_octave_and_its_note_just_once(show, result, tmp_path, first):
    page = show(result)
    drag(page, spot(page, 0.1, 62), spot(page, 3, 62))  # a loop, in which one note is then chosen
    page.mouse.click(*spot(page, 2.3, 64))
    press(page, *first, "Alt+ArrowDown")
    edited = saved(page, tmp_path)
    assert rows(edited) == [*FOUND[:3], (1.8, 2.8, 52)]
    assert np.array_equal(
        edited.pitch.hz, result.pitch.hz / np.where(result.pitch.times < 1.5, 1, 2)
    )
    assert edited.notes[3].cents == pytest.approx(30, abs=2)
    stage, note = (page.locator(name).bounding_box() for name in ("#stage", "#current"))
    assert note["y"] + note["height"] < stage["y"] + stage["height"]


def test_an_edit_is_heard_at_once(show, result):
    page = show(result)
    press(page, "Enter")
    played(page, 0.5)
    page.evaluate("blocks.length = 0")
    press(page, "ArrowUp")
    recording, _, tone = played(page, 0.45)
    assert strongest_hz(tone) == pytest.approx(TUNING_HZ * 2 ** (-11 / 12), abs=0.3)
    assert strongest_hz(recording) == pytest.approx(result.notes[0].hz, abs=0.5)


def test_an_edit_in_a_loop_is_heard_as_it_goes_on(show, result):
    page = show(result)
    drag(page, spot(page, 1.9, 60), spot(page, 2.7, 60))
    press(page, "Space")
    play_past(page, 1.95)
    key = "new KeyboardEvent('keydown', {key: 'ArrowDown'})"
    page.evaluate(f"blocks.length = 0; document.dispatchEvent({key})")
    assert strongest_hz(played(page, 0.7)[2]) == pytest.approx(TUNING_HZ * 2**-0.5, abs=2)
    expect(page.locator("#play")).to_have_text("Pause")


def test_the_curve_can_be_heard_in_place_of_the_notes(show, result):
    page = show(result)
    press(page, "v", "Space")
    tone = played(page, 0.78)[2][round(0.32 * PAGE_RATE) :]
    assert strongest_hz(tone) == pytest.approx(result.notes[0].hz, abs=0.3)


def test_doubtful_notes_are_visited_until_each_is_edited_or_checked(show, result, tmp_path):
    notes = [
        replace(n, confidence=c) for n, c in zip(result.notes, (0.9, 0.4, 0.9, 0.3), strict=True)
    ]
    page = show(replace(result, notes=notes))
    pinkness = """([x, y]) => {
      const { left, top } = picture.getBoundingClientRect();
      const [, green, blue] = picture.getContext("2d").getImageData(x - left, y - top, 1, 1).data;
      return blue - green;
    }"""
    assert (
        page.evaluate(pinkness, spot(page, 0.5, 56.7))
        < 0
        < page.evaluate(pinkness, spot(page, 0.9, 58.3))
    )

    expect(page.locator("#next-doubtful")).to_contain_text("2")
    for onset in (0.8, 1.8, 0.8):
        press(page, "q")
        assert position(page) == onset
    expect(page.locator("#note")).to_contain_text("doubtful")
    press(page, "ArrowUp", "p", "c", "q")
    expect(page.get_by_role("status")).to_have_text("No doubtful notes are left.")
    expect(page.locator("#progress")).to_have_text("1 of 2 phrases checked")
    assert saved(page, tmp_path).checked == [(1.8, 2.8)]

    press(page, "c", "Shift+P")
    assert position(page) == 0.3
    page.mouse.click(spot(page, 0.3, 0)[0] + 14, page.locator("#phrases").bounding_box()["y"] + 9)
    assert saved(page, tmp_path).checked == [(0.3, 1.2)]


def test_a_held_key_is_one_step_and_a_refused_edit_says_why(show, tmp_path):
    page = show(make_result(samples=np.zeros(70_000)))
    press(page, "Delete")
    expect(page.get_by_role("status")).to_have_text("Select a note first.")
    press(page, "Enter")
    for _ in range(40):
        page.keyboard.down("j")
    page.keyboard.up("j")
    expect(page.get_by_role("status")).to_have_text("It cannot go further.")
    assert rows(saved(page, tmp_path))[0] == (0, 0.8, 57)
    press(page, "Control+z")
    settle(page)
    expect(page.locator("#undo")).to_be_disabled()
    assert rows(saved(page, tmp_path)) == FOUND


def test_a_split_keeps_a_label_that_a_person_chose_and_no_other(show, result, tmp_path):
    page = show(result)
    press(page, "Enter", "ArrowUp", "x")  # it is sung 90 cents under its new label
    assert [midi for _, _, midi in rows(saved(page, tmp_path))[:2]] == [58, 58]
    press(page, "Control+z", "Control+z", "m", "j", "x")
    assert rows(saved(page, tmp_path))[:2] == [(0.29, 0.8, 57), (0.8, 1.0, 58)]


@pytest.mark.parametrize("keys", [("Alt+ArrowUp", "Alt+ArrowDown"), ("u", "Shift+U")])
@pytest.mark.parametrize("stretch", [(0.1, 3), (0.6, 2.1), (0.31, 0.78), (2, 2.2)])
def test_a_mend_and_its_opposite_leave_all_as_it_was(show, result, tmp_path, keys, stretch):
    page = show(replace(result, notes=[replace(n, confidence=0.3) for n in result.notes]))
    press(page, "Enter", "ArrowRight", "ArrowUp")
    before = saved(page, tmp_path)
    drag(page, *(spot(page, time, 62) for time in stretch))
    press(page, keys[0])
    mended = saved(page, tmp_path)
    assert mended.pitch != before.pitch
    assert all(abs(note.cents) < 150 for note in mended.notes)
    press(page, keys[1])
    after = saved(page, tmp_path)
    assert (after, after.notes, after.given) == (before, before.notes, before.given)
    expect(page.locator("#next-doubtful")).to_contain_text("3")


def test_sung_brings_back_no_note_that_was_deleted_or_drawn_over(show, result, tmp_path):
    page = show(result)
    press(page, "Enter", "Delete", "Shift+Enter", "u", "b")
    drag(page, spot(page, 1.1, 60), spot(page, 1.4, 60))
    drawn, _ = rows(saved(page, tmp_path))
    press(page, "b")
    drag(page, spot(page, 0.1, 65), spot(page, 1.6, 65))
    press(page, "Shift+U")
    assert drawn[:2] == (1.1, 1.4)
    assert rows(saved(page, tmp_path)) == [FOUND[1], (1.0, 1.1, 58), drawn, FOUND[3]]


def test_a_part_of_a_note_that_slipped_an_octave_is_mended_alone(show, result, tmp_path):
    right = result.pitch.hz.copy()
    result.pitch.hz[250:280] /= 2
    page = show(result)
    press(page, "End", *["Shift+ArrowLeft"] * 6, "i", "Alt+ArrowUp")
    edited = saved(page, tmp_path)
    assert np.array_equal(edited.pitch.hz, right)
    assert rows(edited) == FOUND


def test_do_re_mi_is_remembered(show, result):
    press(page := show(result), "d", "Enter")
    page.click(".language")
    page.click(".language")
    expect(page.locator("#note-name")).to_have_text("La3")
    press(page := show(), "Enter")
    expect(page.locator("#note-name")).to_have_text("La3")
    expect(page.locator("#names")).to_have_value("solfege")


def test_moving_the_curve_back_leaves_a_note_that_was_moved_before_it(show, result, tmp_path):
    page = show(result)
    press(page, "Enter", "Shift+ArrowUp", "Alt+ArrowUp", "Alt+ArrowDown")
    assert rows(saved(page, tmp_path)) == [(0.3, 0.8, 69), *FOUND[1:]]
