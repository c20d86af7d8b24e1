"""Two recordings that are dropped on the app together."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect
from signals import hz_of, sung
from study.melodies import melody, moved, phrase
from web.app.driving import drop, transcribe, wait_for_editor
from web.browsing import LISTEN, PHONE, UNFIT, played, press, settle, strongest_hz

import jondo

RATE = 44100
MASTER = melody(3, phrases=2)
MASTER[[0, 14], 1] += 0.8  # each phrase opens on a long note, by which it is known
MASTER[1:, 0] += 0.8
MASTER[15:, 0] += 0.8
PUPIL = moved(MASTER, -5, 1.25, 4)
PUPIL[20, 2] -= 2


def write(rows, path, gain=1.0):
    samples = np.zeros(round((rows[-1, :2].sum() + 1) * RATE))
    for line in (rows[phrase(0)], rows[phrase(1)]):
        tone = sung(line[:, :0:-1], RATE, vibrato=0.2, rest=0)
        samples[round(line[0, 0] * RATE) :][: len(tone)] = gain * tone
    soundfile.write(path, samples, RATE)
    return path


@pytest.fixture(scope="module")
def takes(tmp_path_factory):
    """The pupil is a fourth lower, slower and quieter, starts late, and has one note wrong."""
    folder = tmp_path_factory.mktemp("pair")
    return write(MASTER, folder / "master.wav"), write(PUPIL, folder / "pupil.wav", 0.1)


def compared(page, *paths):
    drop(page, *paths)
    expect(page.locator(".study #summary")).to_be_visible()
    return page


def said(page):
    """With the differences of each line."""
    texts = [page.inner_text(part) for part in ("#summary", ".legend", "table")]
    for button in page.locator("[id^=line-]").all():
        button.click()
        texts += page.locator(".details").all_inner_texts()
    return texts


def said_by_the_command(browser, a, b, path):
    with browser.new_context(locale="en", viewport={"width": 1200, "height": 700}) as context:
        page = context.new_page()
        page.goto(jondo.compare(a, b).save(path).as_uri())
        return said(page)


def test_they_open_as_the_command_compares_them(visit, browser, takes, tmp_path):
    page = compared(visit(), *takes[::-1])
    expect(page.locator("#summary")).to_contain_text("5.0 semitones lower")
    expect(page.locator("table")).to_contain_text("1 changed")
    expect(page.locator(".remark")).to_have_count(0)
    assert said(page) == said_by_the_command(browser, *takes, tmp_path / "both.html")
    assert page.workers == []

    page.click("#open-b")
    expect(wait_for_editor(page).locator("h1")).to_have_text("pupil")
    expect(page.get_by_text("not keeping your work")).to_have_count(0)


def test_both_are_heard_at_the_same_place_and_level(visit, takes):
    page, peaks = compared(visit(LISTEN), *takes), []
    for key, rows in (("a", MASTER), ("b", PUPIL)):
        page.click("#line-1")
        page.evaluate("blocks.length = 0")
        press(page, key)
        samples = played(page, 0.9)[0][-RATE // 4 :]
        press(page, key)
        assert strongest_hz(samples) == pytest.approx(hz_of(rows[14, 2]), rel=0.015)
        peaks.append(samples.std())
    assert peaks[0] == pytest.approx(peaks[1], rel=0.3)

    press(page, "a")
    page.click("#another")
    expect(page.locator("#recordings li")).to_have_count(2)
    page.evaluate("blocks.length = 0")
    press(page, "b")
    page.wait_for_timeout(300)
    assert page.evaluate("blocks.length") == 0


@pytest.mark.filterwarnings("ignore:.*lyrics.txt")  # the synthetic voice sings no words
def test_a_json_and_lyrics_that_come_along_count(visit, browser, takes, solea, tmp_path):
    master, pupil = takes
    found = jondo.transcribe(master)
    notes = [replace(found.notes[0], midi=found.notes[0].midi + 2, edited=True), *found.notes[1:]]
    corrected = replace(found, notes=notes).save(tmp_path / "corrected (1).json")
    other = jondo.transcribe(solea).save(tmp_path / "master.json")
    (broken := tmp_path / "broken.json").write_text("{")
    (lyrics := tmp_path / "pupil.lyrics.txt").write_text("Por <b>la</b> vereda")
    (stray := tmp_path / "letra.txt").write_text("Otra copla")
    page = compared(visit(), other, broken, master, corrected, pupil, lyrics, stray)
    for remark in (
        "master.wav has the notes and corrections of corrected (1).json",
        "master.json is of neither recording",
        "broken.json",
        "letra.txt was not used",
    ):
        expect(page.locator(".remark", has_text=remark)).to_be_visible()
    expect(page.locator("table")).to_contain_text("<b>la</b>")
    worded = jondo.transcribe(pupil, lyrics=lyrics)
    assert said(page) == said_by_the_command(browser, corrected, worded, tmp_path / "both.html")


def test_work_in_the_editor_counts_until_it_is_undone(visit, takes):
    page = compared(visit(), *takes)
    plain = said(page)
    page.click("#open-a")
    wait_for_editor(page)
    press(page, "Home", "ArrowDown", "Enter", "ArrowUp", "ArrowUp")
    expect(page.locator("#undo")).to_be_enabled()
    visit.answers.append(True)
    compared(page, *takes)
    expect(page.locator(".remark")).to_contain_text("master.wav has your corrections of")
    assert "".join(said(page)).count("in place of") == "".join(plain).count("in place of") + 1

    page.reload()
    transcribe(page, takes[0]).get_by_text("Start again").click()
    visit.answers.append(True)
    assert said(compared(page, *takes)) == plain


def test_a_recording_with_no_singing_is_named(visit, takes, tmp_path):
    soundfile.write(silence := tmp_path / "silence.wav", np.zeros(RATE), RATE)
    drop(page := visit(), takes[0], silence)
    expect(page.locator("#message")).to_contain_text("silence.wav: no singing was found")
    expect(page.locator("#choose")).to_be_visible()


@pytest.mark.parametrize("size", [(390, 664), (320, 568), (844, 390)])
def test_on_a_phone_in_spanish(visit, takes, size):
    width, height = size
    page = visit(**PHONE | {"viewport": {"width": width, "height": height}, "locale": "es"})
    page.set_input_files("input[type=file]", takes)
    expect(page.locator("#summary")).to_contain_text("de las notas de A")
    settle(page)
    controls = page.locator("header button, .stage :is(button, select, canvas)")
    assert controls.evaluate_all(UNFIT, [width, 28]) == []
    assert page.evaluate(f"document.documentElement.scrollWidth <= {width}")
    title, buttons = (page.locator(it).bounding_box() for it in ("h1", ".actions"))
    assert title["x"] + title["width"] <= buttons["x"] or title["y"] >= buttons["y"] + 28
    page.tap("#line-1")
    expect(page.locator(".details")).to_contain_text("en vez de")
