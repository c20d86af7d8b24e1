"""The pages of compare and search, in Chromium."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect
from signals import hz_of, sung
from study.melodies import joined, melody, moved, phrase, result, with_form
from web.browsing import LISTEN, PHONE, played, press, settle, strongest_hz

import jondo

RATE = 8000
ODD = "<img src=x onerror=alert(1)> ñ"
MASTER = melody(3, phrases=2)
MASTER[[0, 14], 1] += 0.8  # each phrase opens on a long note, by which it is known
MASTER[1:, 0] += 0.8
MASTER[15:, 0] += 0.8


def recorded(rows, path):
    """A result with these very notes, and a recording of them."""
    samples = np.zeros(round((rows[-1, :2].sum() + 1) * RATE))
    for onset, duration, midi in rows:
        tone = sung([(midi, duration)], RATE, rest=0)
        samples[round(onset * RATE) :][: len(tone)] = tone
    path.parent.mkdir(exist_ok=True)
    soundfile.write(path, samples, RATE)
    return jondo.transcribe(path, notes=rows)


@pytest.fixture
def visit(browser):
    """Opens a page offline, and fails the test on any error, dialog or request."""
    faults, contexts = [], []

    def visit(path, **settings):
        contexts.append(browser.new_context(offline=True, **{"locale": "en"} | settings))
        contexts[-1].add_init_script(LISTEN)
        page, own = contexts[-1].new_page(), (path.as_uri(), "data:", "blob:")
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request))
        page.goto(path.as_uri())
        expect(page.locator("output.a")).to_contain_text(":")
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    """The pupil is a fourth lower and slower, starts late, and has one note wrong."""
    folder = tmp_path_factory.mktemp("lesson")
    pupil = moved(MASTER, -5, 1.25, 6)
    pupil[20, 2] += 3
    takes = recorded(MASTER, folder / "master.wav"), recorded(pupil, folder / "pupil.wav")
    texts = ("Por la vereda", "la pasaría"), ("Por el camino", "<b>la</b> cantaría")
    takes = (
        with_form(take, [(0, 14, first), (14, 28, second)])
        for take, (first, second) in zip(takes, texts, strict=True)
    )
    return jondo.compare(*takes).save(folder / "lesson.html")


def clocks(page):
    settle(page)
    return [float(page.inner_text(f"output.{side}").split(":")[1]) for side in "ab"]


def heard_after(page, act, channel=0):
    """The pitch that sounds 0.5 s after an act; channel 2 is the notes' tone."""
    page.evaluate("blocks.length = 0")
    act()
    samples = played(page, 0.7)[channel]
    page.evaluate("document.querySelector('.bar [aria-pressed=true]')?.click()")
    return strongest_hz(samples[-len(samples) // 3 :])


def test_either_take_is_heard_at_the_same_place(visit, lesson):
    page = visit(lesson)
    expect(page.locator("#summary")).to_contain_text("5.0 semitones lower, 25\u00a0% longer")
    for key, semitones in (("a", 0), ("b", -5)):
        page.click("#line-1")
        a, b = clocks(page)
        assert (a, b) == pytest.approx((MASTER[14, 0] - 0.25, 6 + 1.25 * a), abs=0.15)
        heard = heard_after(page, lambda key=key: press(page, key))
        assert heard == pytest.approx(hz_of(MASTER[14, 2] + semitones), rel=0.01)


def test_one_takes_over_from_the_other_and_play_ends_with_the_phrase(visit, lesson):
    page = visit(lesson)
    page.click("#line-0")
    start = clocks(page)
    press(page, "l", "a", *["ArrowRight"] * 3, "b")
    expect(page.locator("button.b")).to_have_attribute("aria-pressed", "true")
    expect(page.locator("button.a")).to_have_attribute("aria-pressed", "false")
    press(page, "l")
    expect(page.locator("button.b")).to_have_attribute("aria-pressed", "false")
    assert clocks(page) == start


def test_the_differences_are_told_in_both_languages_on_a_phone(visit, lesson):
    page = visit(lesson, **PHONE)
    page.click("#line-1")
    expect(page.locator("tr[aria-current]")).to_contain_text("1 changed")
    expect(page.locator(".details button")).to_have_count(1)
    expect(page.locator(".details button")).to_contain_text("in place of")
    page.click(".language")
    expect(page.locator(".details button")).to_contain_text("en vez de")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


DRAWN = """
const fill = CanvasRenderingContext2D.prototype.fillText;
window.drawn = {};
CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
  (drawn[y] ??= new Map()).set(text, x);
  fill.call(this, text, x, y);
};
"""


@pytest.mark.parametrize("settings", [{}, PHONE])
def test_each_line_has_its_words_in_the_table_and_under_the_notes(visit, lesson, settings):
    page = visit(lesson, **settings)
    page.evaluate(f"() => {{ {DRAWN} }}")
    page.click("#line-1")
    settle(page)
    expect(page.locator("tr.verse")).to_contain_text("Verse 1")
    words = page.locator("tr[aria-current] .words div")
    expect(words).to_have_text(["la pasaría", "<b>la</b> cantaría"])
    # The wrong note is in the melisma on the last "a", and not on the first.
    assert page.inner_html(".details .a") == "pasarí<b>a</b>"
    rows = page.evaluate("Object.values(drawn).map((row) => Object.fromEntries(row))")
    a, b = (next(row for row in rows if syllable in row) for syllable in ("sa", "can"))
    assert a is not b
    assert a["pa"] < a["sa"] < a["rí"]
    assert a["rí"] == pytest.approx(b["rí"], abs=25)
    assert page.evaluate(
        "(main => main.scrollWidth <= main.clientWidth)(document.querySelector('main'))"
    )
    page.click(".language")
    expect(page.locator("#line-1")).to_have_text("Tercio 2")


def test_a_hit_shows_its_line_and_its_words(visit, tmp_path):
    with_form(result(MASTER), [(0, 14, "Por la vereda")], [(14, 28, ODD)]).save(tmp_path / "a.json")
    hits = jondo.search(MASTER[phrase(1)], tmp_path, top=1)
    page = visit(hits.save(tmp_path / "hits.html"), **PHONE)
    expect(page.locator("td.where")).to_contain_text("Verse 2 · Line 2")
    expect(page.locator("td.words")).to_have_text(ODD)


def test_hits_are_heard_from_their_recordings_or_else_as_notes(visit, tmp_path):
    wanted, folder = MASTER[phrase(1)], tmp_path / "archive"
    late = moved(joined(melody(5, phrases=1), wanted), 2, delay=25)
    recorded(late, folder / "late.wav").save(folder / "late.json")
    variant = moved(joined(wanted), -3, 1.4)
    variant[-1, 2] += 2
    result(variant).save(folder / "written.notes.csv")
    query = replace(result(wanted), _title=ODD)
    page = visit(jondo.search(query, folder, top=2).save(tmp_path / "hits.html"))
    expect(page.locator(".legend .a")).to_contain_text(ODD)
    expect(page.locator("tbody tr td:nth-child(2)")).to_have_text(["late", "written"])
    heard = heard_after(page, lambda: page.click("#hit-0"))
    assert heard == pytest.approx(hz_of(wanted[0, 2] + 2), rel=0.01)
    heard = heard_after(page, lambda: page.click("#hit-1"), channel=2)
    assert heard == pytest.approx(hz_of(wanted[0, 2] - 3), rel=0.01)
    expect(page.locator(".legend .b")).to_contain_text("no recording")


def test_a_recording_that_has_gone_leaves_its_notes(tmp_path):
    gone = replace(result(MASTER), source=tmp_path / "gone.wav")
    with pytest.warns(jondo.JondoWarning, match="gone.wav.*plays its notes"):
        page = jondo.compare(gone, result(MASTER)).save(tmp_path / "a.html")
    assert 'class="sound"' not in page.read_text("utf-8")
