"""Notes that follow the detail, the model and the curve."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from model_files import small_model
from playwright.sync_api import expect
from web.app.driving import agreement, drop, set_detail, transcribe, wait_for_notes
from web.browsing import PHONE, UNFIT, download, press, rows, saved

import jondo
from jondo import _core
from jondo._document.spans import Span

# While `waiting` is a list, the core gets no message, as if it were slow.
SLOW_CORE = """
const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (...message) {
  if (window.waiting) waiting.push(() => postMessage.apply(this, message));
  else postMessage.apply(this, message);
};
window.hurry = () => {
  const sends = waiting;
  window.waiting = null;
  for (const send of sends) send();
};
"""


def test_detail_gives_pythons_notes_and_a_drag_is_one_step(visit, solea, tmp_path):
    page = transcribe(visit(), solea)
    first, counts = saved(page, tmp_path), []
    for detail in (1, 0):
        set_detail(page, detail)
        ours, theirs = saved(page, tmp_path), jondo.transcribe(solea, detail=detail)
        assert agreement(ours, theirs) >= 0.99
        assert ours.options == theirs.options
        counts.append(len(ours.notes))
    assert counts[0] > counts[1]
    page.click("#undo")
    expect(page.locator("#detail")).to_have_value("0.5")
    assert saved(page, tmp_path) == first


def test_corrections_and_checked_phrases_stay(visit, solea, tmp_path):
    page = transcribe(visit(), solea)
    press(page, "Home", "p", "c", "End", "ArrowUp", "Enter", "ArrowUp", "ArrowLeft", "Delete")
    before = saved(page, tmp_path)
    (gone,) = set(rows(jondo.transcribe(solea))[:-1]) - set(rows(before))
    ((start, end),) = before.checked

    after = before
    for detail in (0, 1):
        set_detail(page, detail)
        last, after = after, saved(page, tmp_path)
        assert rows(after) != rows(last)
        assert [n for n in after.notes if n.edited] == [n for n in before.notes if n.edited] != []
        inside = ([r for r in rows(it) if r[0] < end and r[1] > start] for it in (before, after))
        assert next(inside) == next(inside) != []
        assert not [row for row in rows(after) if row[0] < gone[1] and row[1] > gone[0]]


def test_notes_follow_a_mended_curve_as_with_pythons_f0(visit, solea, tmp_path):
    page = transcribe(visit(), solea)
    first = saved(page, tmp_path)
    press(page, "Home", "ArrowDown", "Enter", *["Shift+ArrowRight"] * 5, "Alt+ArrowUp")
    wait_for_notes(page)
    ours = saved(page, tmp_path)
    assert np.any((ours.pitch.hz == 2 * first.pitch.hz) & (first.pitch.hz > 0))
    assert ours.notes[0].midi == first.notes[0].midi + 12
    assert agreement(ours, jondo.transcribe(solea, f0=ours.pitch)) >= 0.99
    set_detail(page, 1)
    theirs = jondo.transcribe(solea, f0=ours.pitch, detail=1)
    assert agreement(saved(page, tmp_path), theirs) >= 0.99


def test_a_mend_changes_no_note_of_another_phrase(visit, solea, tmp_path):
    """Notes of another detail stand for any that a new decoding would write otherwise."""
    first = jondo.transcribe(solea, detail=0)
    first = replace(first, options=first.options | {"detail": 1})
    page = transcribe(visit(), solea, first.save(tmp_path / "first.json"))
    expect(page.locator("#undo")).to_be_enabled()
    press(page, "Home", "p", "p", "Enter", "u")
    wait_for_notes(page)
    ours, (start, end) = saved(page, tmp_path), first.phrases[1]
    beyond = ([n for n in it.notes if not start <= n.onset < end] for it in (ours, first))
    assert next(beyond) == next(beyond) != []
    assert set(rows(ours)) - set(rows(first))
    assert ours.tuning_hz == first.tuning_hz


def test_notes_that_were_taken_out_elsewhere_do_not_come_back(visit, solea, tmp_path):
    given = [(n.onset, n.duration, n.midi) for n in jondo.transcribe(solea).notes]
    start, length, _ = max(given, key=lambda row: row[1])
    mine = jondo.transcribe(solea, notes=[row for row in given if row[0] != start])
    page = transcribe(visit(), solea, mine.save(tmp_path / "mine.json"))
    expect(page.locator("#undo")).to_be_enabled()
    set_detail(page, 0)
    ours = rows(saved(page, tmp_path))
    assert ours != rows(mine)
    assert not [row for row in ours if row[0] < start + length / 2 < row[1]]


def test_after_the_mouse_has_set_the_detail_the_arrows_act_on_the_notes(visit, solea):
    page = transcribe(visit(), solea)
    page.click("#detail", position={"x": 5, "y": 5})
    expect(page.locator("#stage")).to_be_focused()
    page.click(".language")
    expect(page.locator("#stage")).to_be_focused()


def test_a_model_that_comes_with_a_new_recording_leaves_the_open_one_alone(visit, solea, tmp_path):
    model = tmp_path / "mine.safetensors"
    model.write_bytes(small_model())
    page = transcribe(visit(), solea)
    drop(page, model, shutil.copy(solea, tmp_path / "tona.wav"))
    expect(page.locator("h1")).to_have_text("tona")
    expect(page.locator("#model option:checked")).to_have_text("mine")
    drop(page, solea)
    expect(page.locator("h1")).to_have_text("solea")
    expect(page.locator("#undo")).to_be_disabled()
    assert visit.dialogs == []


def test_every_built_in_model_is_offered(visit, solea, tmp_path):
    page = transcribe(visit(), solea)
    for name in reversed(_core.built_in_models()):
        page.select_option("#model", label=name)
        wait_for_notes(page)
        ours, theirs = saved(page, tmp_path), jondo.transcribe(solea, model=name)
        assert ours.model == theirs.model
        assert agreement(ours, theirs) >= 0.99


def test_a_dropped_model_writes_the_notes(visit, solea, tmp_path):
    model = tmp_path / "mine.safetensors"
    model.write_bytes(small_model())
    theirs = jondo.transcribe(solea, model=model)
    assert rows(theirs) != rows(jondo.transcribe(solea))

    page = transcribe(visit(), solea)
    drop(page, model)
    expect(page.locator("#model option:checked")).to_have_text("mine")
    wait_for_notes(page)
    path = download(page, tmp_path)
    assert (rows(jondo.load(path)), jondo.load(path).model) == (rows(theirs), theirs.model)

    # Without the model's file, its notes are not replaced by another model's.
    page = transcribe(visit(), solea, path)
    expect(page.locator("#model option:checked")).to_have_text("mine")
    set_detail(page, 1)
    expect(page.get_by_text("These notes come from the model mine")).to_be_visible()
    assert rows(saved(page, tmp_path)) == rows(theirs)

    page = visit()
    drop(page, model)
    expect(page.locator("#message")).to_contain_text("The model mine")
    assert rows(saved(transcribe(page, solea), tmp_path)) == rows(theirs)


def test_the_notes_of_a_persons_file_stay_where_the_layer_says_so(visit, solea, tmp_path):
    draft = jondo.transcribe(solea, detail=0)
    end = draft.phrases[0][1]
    path = replace(draft, _layers={"given": [Span(0, end, "mine.csv")]}).save(tmp_path / "a.json")
    page = transcribe(visit(), solea, path)
    expect(page.locator("#detail")).to_have_value("0")
    set_detail(page, 1)
    ours, ornate = saved(page, tmp_path), jondo.transcribe(solea, detail=1)
    inside = [[row for row in rows(it) if row[0] < end] for it in (ours, draft, ornate)]
    assert inside[0] == inside[1] != inside[2]
    assert rows(ours) != rows(draft)
    assert ours._layers["given"] == jondo.load(path)._layers["given"]
    # No one has touched the lines, so they are the new draft's.
    assert [it.start for it in ours.lines] == pytest.approx([it.start for it in ornate.lines])


@pytest.mark.parametrize("control", ["detail", "model"])
def test_undo_calls_off_notes_that_are_on_their_way_and_nothing_else(
    visit, solea, tmp_path, control
):
    page = transcribe(visit(SLOW_CORE), solea)
    press(page, "Enter", "ArrowUp")
    corrected = saved(page, tmp_path)
    page.evaluate("waiting = []")
    if control == "detail":
        page.fill("#detail", "1")
    else:
        page.select_option("#model", label="broad")
    page.click("#undo")
    page.evaluate("hurry()")
    expect(page.locator("#detail")).to_have_value("0.5")
    assert saved(page, tmp_path) == corrected
    set_detail(page, 0)  # the core answers in turn, so the other notes have come by now
    page.click("#undo")
    assert saved(page, tmp_path) == corrected


def test_notes_that_follow_a_mend_late_leave_redo_alone(visit, solea, tmp_path):
    mend = ["Home", "p", "Enter", "u"]
    prompt = transcribe(visit(), solea)
    press(prompt, *mend)
    wait_for_notes(prompt)
    press(prompt, "End", "Enter", "ArrowUp")
    page = transcribe(visit(SLOW_CORE), solea)
    page.evaluate("waiting = []")
    press(page, *mend, "End", "Enter", "ArrowUp", "Control+z")
    page.evaluate("hurry()")
    wait_for_notes(page)
    press(page, "Control+y")
    assert saved(page, tmp_path) == saved(prompt, tmp_path)


def test_a_model_that_was_undone_is_not_that_of_the_next_recording(visit, solea):
    page = transcribe(visit(), solea)
    usual = page.inner_text("#model option:checked")
    page.select_option("#model", label="broad")
    wait_for_notes(page)
    page.click("#undo")
    page.click("#another")
    page.click("#demo")
    expect(page.locator("#model option:checked")).to_have_text(usual)


def test_work_with_another_model_comes_back_by_itself(visit, solea, tmp_path):
    page = visit()
    page.click("#demo")
    page.select_option("#model", label="broad")
    wait_for_notes(page)
    download(page, tmp_path)
    drop(page, solea)
    expect(page.locator("h1")).to_have_text("solea")
    press(page, "Enter", "ArrowUp")
    work = saved(page, tmp_path)
    assert work.model["name"] == "broad"
    page.reload()
    page.evaluate("sessionStorage.clear()")  # as in a new tab
    back = saved(transcribe(page, solea), tmp_path)
    assert (back.notes, back.model) == (work.notes, work.model)


def test_on_a_narrow_phone_the_notes_are_seen_while_detail_moves(visit, solea):
    page = visit(**PHONE | {"locale": "es", "viewport": {"width": 320, "height": 568}})
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    transcribe(page, solea).tap("#menu")
    assert page.locator("button:visible, select").evaluate_all(UNFIT, [320, 40]) == []
    slider = page.locator("#detail").bounding_box()
    page.tap("#detail", position={"x": 5, "y": 5})
    wait_for_notes(page)
    stage, sheet = (page.locator(name).bounding_box() for name in ("#stage", "#sheet"))
    assert sheet["y"] > stage["y"] + 0.9 * stage["height"]
    assert page.locator("#detail").bounding_box() == slider
    page.tap("#menu")
    expect(page.locator("#another")).to_be_visible()


def test_a_mend_that_is_taken_back_is_not_decoded_again(visit, solea, tmp_path):
    """Notes of another detail stand for any that a new decoding would write otherwise."""
    first = jondo.transcribe(solea, detail=0)
    first = replace(first, options=first.options | {"detail": 1})
    page = transcribe(visit(), solea, first.save(tmp_path / "first.json"))
    expect(page.locator("#undo")).to_be_enabled()
    for key in ("Shift+Enter", "Alt+ArrowUp", "Alt+ArrowDown"):
        press(page, key)
        wait_for_notes(page)
    assert rows(saved(page, tmp_path)) == rows(first)


def test_notes_follow_a_mend_that_a_reload_cut_short(visit, solea, tmp_path):
    mend = ["Home", "p", "p", "Enter", "u"]
    press(prompt := transcribe(visit(), solea), *mend)
    wait_for_notes(prompt)
    page = transcribe(visit(SLOW_CORE), solea)
    page.evaluate("waiting = []")
    press(page, *mend)
    assert saved(page, tmp_path).notes != saved(prompt, tmp_path).notes
    page.reload()
    wait_for_notes(transcribe(page, solea))
    assert saved(page, tmp_path).notes == saved(prompt, tmp_path).notes
