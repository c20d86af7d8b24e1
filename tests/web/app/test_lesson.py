"""Listening: the screen that the app opens on, and its handout."""

import re
import shutil
import subprocess

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect
from web.app.school import RATE, TUNES, WORDS, expect_remarks, open_lesson, write_remark
from web.browsing import LISTEN, PHONE, PLAYED, UNFIT, double_tap, press, rows, saved

import jondo

MARKUP = "<img src=x onerror=alert(1)>&amp;"
CURRENT = "#contents [aria-current=true]"


def names(page):
    """Of the notes on the board, from left to right."""
    script = "(all) => all.map((it) => [+it.getAttribute('x'), it.textContent])"
    return [name for _, name in sorted(page.eval_on_selector_all("#board .name", script))]


def test_it_opens_on_listening_and_remembers_correcting(attend, master):
    page = open_lesson(attend(), *master)
    expect(page.locator("#summary")).to_contain_text("12 notes")
    expect(page.locator("#contents .sung-text")).to_have_text(WORDS)
    assert names(page) == ["A", "C", "D", "E", "D", "C"]
    assert "".join(page.locator("#board .syllable").all_text_contents()).replace(" ", "") == (
        WORDS[0].replace(" ", "")
    )
    assert page.locator("button:visible").count() - page.locator("#contents button").count() < 16

    for button, then in (("#correct", "#split"), ("#lesson", "#sing-line")):
        double_tap(page, page.locator(button))
        expect(page.locator(then)).to_be_visible()
        page.reload()
        page.get_by_role("button", name="Open tiento.wav").click()
        expect(page.locator(then)).to_be_visible()


def test_corrections_show_in_the_lesson_whose_keys_correct_nothing(attend, master, tmp_path):
    page = open_lesson(attend(), *master)
    page.click("#correct")
    press(page, "Control+a", "ArrowUp", "ArrowUp")
    before = rows(saved(page, tmp_path))
    page.click("#lesson")
    expect(page.locator("#board .name").first).to_be_visible()
    assert names(page)[:2] == ["B", "D"]
    page.click("#line h2")
    press(page, "Control+a", "ArrowUp", "Delete", "Control+z", "ArrowRight")
    expect(page.locator(CURRENT)).to_contain_text(WORDS[1])
    page.click("#correct")
    expect(page.locator("#time")).to_contain_text(re.compile(r"^0:0[5-9]"))
    assert rows(saved(page, tmp_path)) == before


def test_a_line_is_heard_once_or_in_a_loop_and_the_whole_goes_on(attend, master):
    page = open_lesson(attend(), *master)
    page.click("#line-1")
    expect(page.locator("#play")).to_have_text("Pause")
    expect(page.locator("#play")).to_have_text("Play")
    expect(page.locator("#time")).to_contain_text("0:04 /")
    expect(page.locator(CURRENT)).to_contain_text(WORDS[0])

    page.click("#loop")
    press(page, "Space")  # plays, though the mouse has just pressed Loop
    for time in ("0:03", "0:01"):
        expect(page.locator("#time")).to_contain_text(f"{time} /")
    page.click("#loop")
    expect(page.locator("#play")).to_have_text("Play")
    expect(page.locator(CURRENT)).to_contain_text(WORDS[0])
    page.click("#all-lines")
    expect(page.locator("#line h2")).to_contain_text(WORDS[1])


def test_the_master_is_heard_and_named_in_the_pupils_key_and_speed(attend, master):
    page = open_lesson(attend(LISTEN), *master)
    page.select_option("#pupil-key", "-5")
    page.select_option("#speed", "0.75")
    page.click("#line-1")
    expect(page.locator("#play")).to_have_text("Pause")
    expect(page.locator("#play")).to_have_text("Play")
    assert names(page) == ["E", "G", "A", "B", "A", "G"]
    heard = np.array(page.evaluate(PLAYED)[0].split(","), np.float32)
    notes = [it for it in jondo.transcribe(heard, RATE).notes if it.duration > 0.2]
    assert [it.midi for it in notes] == [midi - 5 for midi, _ in TUNES[0]]
    assert notes[-1].onset - notes[0].onset == pytest.approx(2.7 / 0.75, abs=0.1)
    page.reload()
    page.get_by_role("button", name="Open tiento.wav").click()
    expect(page.locator("#pupil-key")).to_have_value("-5")


def test_the_words_are_typed_without_leaving_the_lesson(attend, master):
    page = attend()
    page.set_input_files("input[type=file]", master[0])
    expect(page.locator("#contents .sung-text")).to_have_text(["Line 1", "Line 2"])
    page.click("#type")
    page.fill("#words-text", MARKUP)
    page.click("#words-done")
    expect(page.locator("#contents")).to_contain_text(MARKUP)


def test_a_remark_is_kept_as_it_is_typed_and_stays_text(attend, master):
    page = open_lesson(attend(permissions=["clipboard-read", "clipboard-write"]), *master)
    page.click("#play")
    page.click("#add-remark")
    page.keyboard.type("a l ")  # keys that mean something outside the box
    page.evaluate("(text) => navigator.clipboard.writeText(text)", f"{MARKUP}\nBreathe.")
    press(page, "Control+v")
    expect(page.locator("#time")).to_contain_text("0:06 /")  # the line stays while one types
    text = f"a l {MARKUP}\nBreathe."
    expect_remarks(page, [text])
    page.reload()
    page.get_by_role("button", name="Open tiento.wav").click()
    expect_remarks(page, [text])
    expect(page.locator("#line-1 [role=img]")).to_be_visible()
    page.click("#line-2")
    expect_remarks(page, [])
    page.click("#line-1")
    page.fill("#remarks textarea", " ")
    expect(page.locator("#line-1 [role=img]")).to_have_count(0)
    expect(page.locator("img, dialog")).to_have_count(0)


def test_a_remark_that_the_browser_cannot_keep_is_not_left_unawares(attend, master):
    page = attend("indexedDB.open = () => { throw new DOMException('denied'); };")
    page.set_input_files("input[type=file]", master[0])
    write_remark(page, "Slower.")
    expect(page.get_by_text("is not keeping your remarks")).to_be_visible()
    page.click("#another")
    expect_remarks(page, ["Slower."])
    assert attend.dialogs == ["confirm"]


def test_a_recording_with_no_singing_says_so(attend, tmp_path):
    soundfile.write(tmp_path / "quiet.wav", np.zeros(8000), 8000)
    page = attend()
    page.set_input_files("input[type=file]", tmp_path / "quiet.wav")
    expect(page.locator("#no-lines")).to_contain_text("No singing")
    press(page, "Space", "l", "ArrowRight")
    page.click("#correct")
    expect(page.locator("#notices")).to_contain_text("press Sung")


@pytest.mark.parametrize("locale", ["en", "es"])
@pytest.mark.parametrize("width", [320, 390])
def test_on_a_phone_all_that_a_pupil_needs_is_in_view(attend, master, width, locale):
    phone = PHONE | {"viewport": {"width": width, "height": 664}, "locale": locale}
    page = open_lesson(attend(**phone), *master)
    while (close := page.locator("#notices button:visible")).count():
        close.last.click()
    wanted = "#correct, #line button, #board, #transport :is(button, select), #sing-line"
    assert page.eval_on_selector_all(wanted, UNFIT, [width, 40]) == []
    assert page.evaluate("document.documentElement.scrollWidth") == width
    page.tap("#line-2")
    expect(page.locator("#board")).to_be_in_viewport(ratio=1)


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs Poppler's programs")
@pytest.mark.parametrize("screen", ["lesson", "editor"])
def test_print_gives_a_handout_on_white(attend, master, tmp_path, screen):
    page = open_lesson(attend(), *master)
    page.click("#line-2")
    write_remark(page, MARKUP)
    page.select_option("#pupil-key", "2")
    if screen == "editor":
        page.click("#correct")
    page.pdf(path=(pdf := tmp_path / "handout.pdf"), print_background=True)

    def run(*command):
        return subprocess.run(command, check=True, capture_output=True).stdout

    text = " ".join(run("pdftotext", "-layout", pdf, "-").decode().split())
    order = ["tiento", "2 semitones higher", "Verse 1", f"1. {WORDS[0]}", f"2. {WORDS[1]}", MARKUP]
    assert [text.index(it) for it in order] == sorted(text.index(it) for it in order)
    assert not re.search("Play|Correct|Save", text)
    spelled = page.locator("#handout .spelled").first.text_content()
    assert re.findall(r"\b[A-G][♯♭]?", spelled)[:3] == ["B", "D", "E"]
    grey = np.frombuffer(run("pdftoppm", "-gray", "-r", "50", pdf)[20:], np.uint8)
    assert 0.9 < (grey > 250).mean() < 0.995
