"""The editor on a phone."""

import numpy as np
import pytest
from formats.examples import RATE, make_result
from playwright.sync_api import expect
from web.browsing import FOUND, NO_STORAGE, PHONE, UNFIT, point, rows, saved, spot, view

# The page's clock, stopped: a finger is held or flicked only where a test lets time pass.
STOP_CLOCK = """
window.now = 0;
performance.now = () => now;
const later = setTimeout;
window.setTimeout = (call, ms) => (ms === 450 ? void (window.hold = call) : later(call, ms));
"""


def toucher(page):
    session = page.context.new_cdp_session(page)

    def send(kind, points):
        touches = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(points)]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})

    return send


def touch(page, *ways, before=None, after="now += 1000"):
    """Each way is one finger's start and end. The two scripts run with the fingers down."""
    send = toucher(page)
    first, *rest = np.linspace(*zip(*ways, strict=True), 4).tolist()
    send("touchStart", first)
    page.evaluate(before or "null")
    for points in rest:
        send("touchMove", points)
    page.evaluate(f"new Promise(requestAnimationFrame).then(() => {{ {after} }})")
    send("touchEnd", [])


@pytest.fixture
def phone(show):
    def phone(result):
        page = show(result, **PHONE)
        page.evaluate(f"() => {{ {STOP_CLOCK} }}")
        return page

    return phone


def test_a_swipe_moves_and_a_pinch_zooms_and_neither_loops_nor_edits(phone):
    notes = [(i / 2, 0.5, 60, 0.0, -12.0) for i in range(40)]
    page = phone(make_result(notes, 20, samples=np.zeros(20 * RATE)))
    assert view(page, 20) == (0, 4)
    touch(page, (point(page, 0.9), point(page, 0.15)))  # along the notes
    assert view(page, 20) == (3, 7)
    touch(page, (point(page, 0.3), point(page, 0.1)), (point(page, 0.7), point(page, 0.9)))
    assert view(page, 20) == (4, 6)
    touch(page, (point(page, 0.9), point(page, 0.4)), after="")  # a flick
    page.evaluate("now += 100")
    assert view(page, 20).expected[0] > 6
    expect(page.locator("#selection")).to_be_hidden()
    expect(page.locator("#undo")).to_be_disabled()
    assert page.evaluate("[visualViewport.scale, scrollX, scrollY]") == [1, 0, 0]


def test_fingers_make_every_kind_of_edit(phone, result, tmp_path):
    page = phone(result)
    page.touchscreen.tap(*spot(page, 0.5, 56.3))  # near enough
    touch(page, (spot(page, 0.55, 57), spot(page, 0.55, 59)))
    touch(page, (spot(page, 0.86, 59), spot(page, 0.66, 59)))  # by the knob outside its end
    page.touchscreen.tap(*spot(page, 2.2, 64))
    for button in ("split", "down", "down", "undo", "draw"):
        page.tap(f"#{button}")
    touch(page, (spot(page, 1.3, 60), spot(page, 1.7, 60)))
    page.tap("#draw")
    page.touchscreen.tap(*spot(page, 0.8, 58))
    for button in ("merge", "check"):
        page.tap(f"#{button}")
    touch(page, (spot(page, 2.5, 57), spot(page, 3, 57)), before="hold()")
    for button in ("menu", "unsung", "menu"):
        page.tap(f"#{button}")
    page.touchscreen.tap(*spot(page, 2, 64))
    page.tap("#remove")
    page.touchscreen.tap(*spot(page, 1.5, 60))
    for button in ("menu", "octave-up"):
        page.tap(f"#{button}")
    edited = saved(page, tmp_path)
    assert rows(edited) == [(0.3, 0.6, 59), (0.6, 1.2, 58), (1.3, 1.7, 72), (2.2, 2.5, 63)]
    assert edited.checked == [(0.3, 2.8)]


def test_a_second_finger_calls_off_a_drag(phone, result, tmp_path):
    page = phone(result)
    page.touchscreen.tap(*spot(page, 2.2, 64))
    send = toucher(page)
    send("touchStart", [spot(page, 2.2, 64)])
    send("touchMove", [spot(page, 2.2, 60)])
    expect(page.locator("#note-name")).to_have_text("C4")
    send("touchStart", [spot(page, 2.2, 60), spot(page, 1, 60)])
    send("touchEnd", [])
    assert rows(saved(page, tmp_path)) == FOUND


@pytest.mark.parametrize("width", [390, 320])
@pytest.mark.parametrize("locale", ["en", "es"])
def test_the_chart_has_three_quarters_of_a_phone_and_every_control_fits(
    show, result, locale, width
):
    page = show(result, locale=locale, **PHONE | {"viewport": {"width": width, "height": 664}})
    assert page.locator("#chart").bounding_box()["height"] > 0.75 * 664
    assert page.locator("#progress").evaluate_all(UNFIT, [width, 0]) == []
    page.tap("#menu")
    expect(page.locator("#sheet")).to_be_visible()
    assert page.locator("button, select").evaluate_all(UNFIT, [width, 40]) == []
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_the_sheet_does_not_hide_a_message(show, result):
    page = show(result, lambda html: html.replace("<body>", f"<body>{NO_STORAGE}"), **PHONE)
    page.tap("#menu")
    page.get_by_role("button", name="Close").tap(timeout=10_000)
    expect(page.locator("#notices p")).to_have_count(0)


@pytest.mark.parametrize("width", [780, 1001])
def test_no_hint_is_cut_off_on_a_tablet(show, result, width):
    page = show(result, locale="es", viewport={"width": width, "height": 700})
    assert page.locator("#hint").evaluate("(it) => it.offsetHeight <= it.parentNode.clientHeight")
