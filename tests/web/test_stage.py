"""The picture of a comparison by itself, as the app puts it under a line."""

from pathlib import Path

import pytest
from playwright.sync_api import expect
from signals import hz_of
from study.melodies import melody, moved, with_form
from web.browsing import PAGE_RATE, UNFIT, played, press, settle, strongest_hz
from web.study_pages import recorded
from web.twin import bundled

import jondo

MASTER = melody(3, phrases=1)
PUPIL = moved(MASTER, -5, 1.25, 3)
PUPIL[5, 2] += 3
LAST_NOTES = [[rows[-1, 0], rows[-1, 0] + 0.8] for rows in (MASTER, PUPIL)]
SECONDS_SENT = "blocks.reduce((sum, block) => sum + block.duration, 0)"


@pytest.fixture(scope="module")
def both(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stage")
    takes = recorded(MASTER, folder / "master.wav"), recorded(PUPIL, folder / "pupil.wav")
    takes = (with_form(take, [(0, 14, "Por la vereda")]) for take in takes)
    return jondo.compare(*takes).save(folder / "both.html")


@pytest.fixture
def page(visit, both):
    script = bundled(Path(__file__).with_name("stage.ts"), "--format=esm", "--loader:.css=empty")
    page = visit(both)
    page.add_script_tag(content=script, type="module")
    page.wait_for_function("window.stage")
    return page


def expect_playing(page, side):
    settle(page)
    for each in "ab":
        pressed = "true" if each == side else "false"
        expect(page.locator(f"button.{each}")).to_have_attribute("aria-pressed", pressed)


def test_a_place_is_heard_in_one_voice_and_then_the_other(page):
    page.evaluate("stage.setKey(0, -2)")
    page.click("#other")
    page.evaluate("(spans) => stage.hearBoth(spans)", LAST_NOTES)
    samples = played(page, 1.5)[0]
    expect_playing(page, None)
    assert page.evaluate(SECONDS_SENT) == pytest.approx(1.6, abs=0.07)
    assert page.evaluate("plays.count") == 1
    for at, midi in ((0.3, MASTER[-1, 2] - 2), (1.1, PUPIL[-1, 2])):
        part = samples[round(at * PAGE_RATE) :][: PAGE_RATE // 3]
        assert strongest_hz(part) == pytest.approx(hz_of(midi), rel=0.01)


@pytest.mark.parametrize(
    "act", ["stage.pause()", "stage.showAll()", "life.abort()", "stage.element.remove()"]
)
def test_anything_else_calls_the_second_voice_off(page, act):
    page.click("#other")
    page.evaluate(f"(spans) => {{ stage.hearBoth(spans); {act}; }}", LAST_NOTES)
    page.wait_for_timeout(1700)
    assert page.evaluate(SECONDS_SENT) < 0.9


def test_keys_that_are_meant_for_something_else_are_left_alone(page):
    for field in ("textarea", "#field"):
        page.type(field, "a b")
        assert page.input_value(field) == "a b"
    page.press("#other", "Space")
    page.evaluate("document.querySelector('dialog').showModal()")
    press(page, "a", "Escape")
    assert page.evaluate("[plays.count, blocks.length]") == [0, 0]
    press(page, "b")
    expect_playing(page, "b")
    page.evaluate("life.abort()")
    press(page, "a")
    assert page.evaluate("plays.count") == 1


@pytest.mark.parametrize("width", [320, 360, 900])
def test_it_fills_its_box(page, width):
    page.set_viewport_size({"width": width, "height": 600})
    settle(page)
    expect(page.locator("button.a")).to_have_text("▶ Maestro")
    assert page.locator(".stage").bounding_box() == page.locator("#box").bounding_box()
    assert page.locator(".stage :is(button, select, canvas)").evaluate_all(UNFIT, [width, 28]) == []
    assert page.locator("canvas").bounding_box()["height"] >= 190
