"""Verses, lines and words on the page of --format html."""

import json
from dataclasses import replace

import pytest
from playwright.sync_api import expect
from web.browsing import PHONE, UNFIT, double_tap, download, open_file, press, rows, saved
from web.lanes import (
    LINES,
    TEXT,
    click_in,
    drag_in,
    lane_spot,
    marked,
    timed,
    two_verses,
    type_words,
)
from web.test_drafts import HIDE, offers, wait_until_stored
from web.test_touch import touch

from jondo._document.spans import Span

PASTE = """(text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
}"""
MARKUP = "<img/src=x/onerror=alert(1)>"


def test_lines_and_verses_are_dragged_split_joined_named_and_undone(show, tmp_path):
    start = two_verses()
    page = show(start)
    drag_in(page, "lines", 2.49, 2.79)
    click_in(page, "lines", 8)
    page.click("#split")
    click_in(page, "verses", 2.9)
    press(page, "x", "m")
    page.mouse.dblclick(*lane_spot(page, "verses", 1))
    page.keyboard.type(f"x m {MARKUP}\n")  # no letter is a shortcut
    expect(page.locator("#note-detail")).to_contain_text(f"Verse 1 · x m {MARKUP} · edited")
    edited = saved(page, tmp_path)
    assert timed(edited.verses) == [(0.5, 2.8, f"x m {MARKUP}"), (3, 11.5, "")]
    assert [it[:2] for it in timed(edited.lines)] == [(0.5, 2.8), (3, 5), (7, 8), (8, 9), LINES[3]]
    assert (marked(edited.verses), marked(edited.lines)) == ([0, 1], [0, 2, 3])
    assert (rows(edited), edited.given) == (rows(start), ())
    press(page, *["Control+z"] * 5)
    assert saved(page, tmp_path) == start


def test_a_verses_edge_takes_lines_over_and_a_deleted_line_stays_away(show, tmp_path):
    page = show(two_verses())
    drag_in(page, "verses", 4.99, 9.1)
    assert [it[:2] for it in timed(saved(page, tmp_path).verses)] == [(0.5, 9.1), LINES[3]]
    click_in(page, "lines", 4)
    press(page, "Delete")
    layers = json.loads(download(page, tmp_path).read_bytes())["layers"]
    assert len(layers["lines"]) == 3
    assert layers["deleted"] == [{"start": 3, "end": 5, "text": "lines"}]
    page.mouse.dblclick(*lane_spot(page, "lines", 4))
    assert [it[:2] for it in timed(saved(page, tmp_path).lines)] == LINES


def test_pasted_words_go_on_the_lines_and_their_notes(show, tmp_path):
    start = two_verses()
    page = show(start)
    page.evaluate(
        PASTE, "\ufeff" + TEXT.replace("\n", " \r\n").replace(" la ", "\tla\u00a0") + "\n\n"
    )
    press(page, "Control+Enter")
    typed = saved(page, tmp_path)
    assert timed(typed.lines) == timed(two_verses(with_words=True).lines)
    assert [word.text for word in typed.words] == TEXT.split()
    assert {word.start for word in typed.words} <= {note.onset for note in start.notes}
    assert (marked(typed.lines), marked(typed.words)) == ([0, 1, 2, 3], [])

    # Two long lines part at the longest rest, and a single one is for the first verse.
    press(page, "Control+z")
    type_words(page, "Dame la mano que me caigo\nsale el sol\npor la sierra")
    assert [it[:2] for it in timed(saved(page, tmp_path).lines)] == [(0.5, 5), *LINES[2:]]
    press(page, "Control+z")
    type_words(page, "Dame la mano\nque me caigo")
    assert [line.text for line in saved(page, tmp_path).lines][1:] == ["que me caigo", "", ""]


def test_a_dragged_word_is_pinned_and_new_text_keeps_pins_and_names(show, tmp_path):
    start = two_verses(with_words=True)
    verses = [Span(0.5, 5, "Alcalá"), Span(7, 11.5, "Triana")]
    page = show(replace(start, _layers=start._layers | {"verses": verses}))
    drag_in(page, "words", 7.7, 7.9)
    drag_in(page, "words", 7.2, 11)  # it stops at the pin
    press(page, "u")
    drag_in(page, "words", 0.7, 1.8)  # it pushes the next two along
    moved = saved(page, tmp_path)
    assert [word.start for word in moved.words[:3]] == pytest.approx([1.6, 1.75, 1.9], abs=0.02)
    assert moved.words[6].start < moved.words[7].start == pytest.approx(7.7, abs=0.02)
    assert (marked(moved.words), moved.verses[0].start) == ([0, 7], moved.words[0].start)

    click_in(page, "words", 8.5)
    press(page, "w")
    page.keyboard.type("sol, prima\n")
    press(page, "Escape", "w")
    expect(page.locator("#words-text")).to_have_value(TEXT.replace("sol", "sol, prima"))
    page.fill("#words-text", "Ay dame la mano\n\nque me caigo\n\nsale er sol\npor la sierra")
    press(page, "Escape", "w")  # a slip loses nothing
    page.click("#words-done")
    retyped = saved(page, tmp_path)
    assert [(it.text, it.start) for it in retyped.words if it.edited] == [
        ("dame", moved.words[0].start),
        ("er", moved.words[7].start),
    ]
    assert [verse.text for verse in retyped.verses] == ["", "Alcalá", "Triana"]
    assert timed(retyped.words)[-3:] == timed(start.words)[-3:]


def test_a_paste_goes_to_the_smallest_part_that_can_hold_it(show, tmp_path):
    page = show(two_verses())
    click_in(page, "lines", 10)
    page.evaluate(PASTE, "Sale el sol\npor la sierra")
    expect(page.locator("#words h2")).to_have_text("Verse 2")
    press(page, "Control+Enter")
    assert [it.text for it in saved(page, tmp_path).lines] == ["", "", *TEXT.split("\n")[3:]]
    click_in(page, "lines", 1)
    press(page, "w")
    page.evaluate(PASTE, TEXT)
    press(page, "Control+Enter")
    assert timed(saved(page, tmp_path).lines) == timed(two_verses(with_words=True).lines)


def test_typing_that_is_not_done_outlasts_a_slip_and_a_reload(show):
    page = show(two_verses())
    page.mouse.dblclick(*lane_spot(page, "verses", 1))
    page.keyboard.type("Alcalá")
    page.fill("#words-text", "Dame la mano")
    press(page, "Escape")
    page.mouse.dblclick(*lane_spot(page, "lines", 1))
    page.keyboard.press("Enter")
    page.mouse.dblclick(*lane_spot(page, "verses", 1))
    page.reload()
    assert show.warnings
    page.mouse.dblclick(*lane_spot(page, "verses", 1))
    expect(page.locator("#verse-name")).to_have_value("Alcalá")
    expect(page.locator("#words-text")).to_have_value("Dame la mano")
    page.click("#words-cancel")
    press(page, "w")
    expect(page.locator("#words[open] #words-text")).to_have_value("")


def test_a_double_tap_neither_passes_into_the_dialog_nor_out_of_it(show):
    page = show(two_verses(), **PHONE | {"viewport": {"width": 320, "height": 568}})
    page.mouse.dblclick(*lane_spot(page, "words", 0.05, shown=4))
    expect(page.locator("#words-text")).to_be_focused()
    page.locator(".editor").evaluate("(it) => void (it.onpointerdown = () => (passed = true))")
    double_tap(page, page.locator("#words-done"))
    assert not page.evaluate("window.passed")


def test_a_key_counts_in_the_moment_after_the_dialog_closes(show):
    page = show(two_verses())
    press(page, "w")
    expect(page.locator("#words-text")).to_be_focused()
    # In one task, since the closed dialog keeps the focus only until the next frame.
    assert page.evaluate("""() => {
        document.querySelector("#words").close();
        const key = new KeyboardEvent("keydown", {key: "w", bubbles: true});
        document.activeElement.dispatchEvent(key);
        return Boolean(document.querySelector("#words[open]"));
    }""")


def test_a_click_and_a_quick_drag_open_no_dialog(show):
    page = show(two_verses(with_words=True))
    page.mouse.click(*lane_spot(page, "words", 1.7))
    page.mouse.down(click_count=2)
    page.mouse.move(*lane_spot(page, "words", 1.9), steps=3)
    page.mouse.up(click_count=2)
    expect(page.locator("#note-detail")).to_contain_text("mano · pinned")
    assert not page.locator("#words").count()


def test_lyrics_of_another_recording_or_for_a_part_are_only_offered(show, tmp_path):
    start = two_verses(with_words=True)
    (path := tmp_path / "fandango.lyrics.txt").write_text("Otra copla")
    open_file(page := show(start), path)
    expect(page.locator("#notices")).to_contain_text("differs from the words that are here")
    expect(page.locator("#undo")).to_be_disabled()

    open_file(page := show(replace(two_verses(), options=start.options | {"end": 6})), path)
    expect(page.locator("#notices")).to_contain_text("only a part of the recording")
    expect(page.locator("#undo")).to_be_disabled()
    page.get_by_role("button", name="Take its words").click()
    assert [word.text for word in saved(page, tmp_path).words] == ["Otra", "copla"]


def test_the_keyboard_reaches_each_lane(show, tmp_path):
    page = show(two_verses(with_words=True))
    press(page, "t", "ArrowRight", "k", "k")
    stage = page.locator("#stage")
    expect(stage).to_have_attribute("aria-valuetext", "Word · la · pinned · 0:01.02–0:01.50")  # noqa: RUF001
    press(page, "ArrowDown", "m", "x", "Shift+j", "ArrowDown", "ArrowRight")
    expect(page.locator("#note-detail")).to_contain_text("Verse 2")
    assert timed(saved(page, tmp_path).lines)[:2] == [
        (0.5, 1, "Dame"),
        (1, 5, "la mano que me caigo"),
    ]
    press(page, "Escape", "Enter", "Delete")
    expect(page.locator("#summary")).to_contain_text("15 notes")


def test_a_text_file_is_lyrics_in_any_encoding_or_is_refused(show, tmp_path):
    page, path = show(two_verses()), tmp_path / "x.txt"
    for number, encoding in enumerate(("cp1252", "utf-16", "utf-16-be", "utf-32", "utf-8-sig")):
        path.write_bytes(f"Niña {number}\r¿qué’".encode(encoding))  # noqa: RUF001
        open_file(page, path)
        page.wait_for_function("document.querySelector('#save.primary')")
        assert [it.text for it in saved(page, tmp_path).lines][:2] == [f"Niña {number}", "¿qué’"]  # noqa: RUF001
    for content, message in (
        ("la " * 10_001, "longer than the limit of 10,000 words"),
        ("歌 123", "no words in Latin letters"),
        (" \n", "The text is empty"),
        ("PK\3\4\0\0", "cannot be read as plain text"),
    ):
        path.write_text(content, "utf-8")
        open_file(page, path)
        expect(page.locator("#notices p", has_text=message)).to_contain_text("x.txt: ")
    press(page, "w")
    page.fill("#words-text", "歌")
    page.click("#words-done")
    expect(page.locator("#words-fault")).to_have_text("The text has no words in Latin letters.")
    expect(page.locator("#save.primary")).to_have_count(0)


def test_the_form_and_its_undo_come_back_and_are_told_of(show, tmp_path):
    start = two_verses()
    page, other = show(start), show()
    type_words(page, TEXT)
    typed = saved(page, tmp_path)
    drag_in(page, "words", 3.1, 3.3)
    click_in(page, "verses", 4)
    press(page, "m", "Control+z")
    page.reload()
    expect(page.locator("#notices")).to_contain_text("16 notes, 12 words (1 pinned).")
    assert show.warnings
    press(page, "Control+y")
    page.evaluate(HIDE)
    press(other, "t", "x")
    wait_until_stored(other, [16, 16])
    other.reload()
    expect(offers(other)).to_have_count(1)
    expect(other.locator("#notices")).to_contain_text("(1 pinned), verses or lines corrected")
    assert len(saved(page, tmp_path).verses) == 1
    press(page, "Control+z", "Control+z")
    assert saved(page, tmp_path) == typed
    press(page, "Control+z")
    assert saved(page, tmp_path) == start


def test_midi_has_pythons_lyrics_and_markers(show, tmp_path):
    start = two_verses(with_words=True)
    words = [replace(start.words[0], text="[Şeñá]’"), *start.words[1:]]  # noqa: RUF001
    verses = [Span(0.5, 5, "Cádiz 歌"), Span(7, 11.5)]
    page = show(replace(start, _layers=start._layers | {"words": words, "verses": verses}))
    press(page, "Enter", "Delete")
    midi = download(page, tmp_path, "#save-midi").read_bytes()
    assert b"rra \r\n" in midi
    assert midi == saved(page, tmp_path).save(tmp_path / "x.mid").read_bytes()


def test_a_finger_drags_only_what_it_has_tapped_and_the_dialog_fits(show, tmp_path):
    narrow = PHONE | {"viewport": {"width": 320, "height": 568}}
    page = show(two_verses(with_words=True), locale="es", **narrow)

    def at(lane, seconds):
        return lane_spot(page, lane, seconds, shown=4)

    touch(page, (at("words", 1.2), at("words", 1.6)), after="")
    expect(page.locator("#undo")).to_be_disabled()
    page.touchscreen.tap(*at("words", 1.2))
    touch(page, (at("words", 1.2), at("words", 1.4)), after="")
    expect(page.locator("#note")).to_contain_text("Palabra · la · fijada")
    for _ in range(2):
        page.touchscreen.tap(*at("verses", 2))
    expect(page.locator("#words h2")).to_have_text("Letra 1")
    controls = page.locator("#words :is(button, input, textarea)")
    assert controls.evaluate_all(UNFIT, [320, 38]) == []
    page.fill("#verse-name", "Alcalá")
    page.tap("#words-done")
    edited = saved(page, tmp_path)
    assert (edited.verses[0].text, timed(edited.words)[1]) == ("Alcalá", (1.2, 1.5, "la"))
