"""The pages of compare and search, in Chromium."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner
from playwright.sync_api import expect
from signals import hz_of, sung
from study.melodies import by_breaths, joined, melody, moved, phrase, result, span, with_form
from web.browsing import PHONE, UNFIT, played, press, settle, strongest_hz
from web.study_pages import recorded

import jondo
from jondo._cli import cli

ODD = "<img src=x onerror=alert(1)> ñ"
MASTER = melody(3, phrases=2)
MASTER[[0, 14], 1] += 0.8  # each phrase opens on a long note, by which it is known
MASTER[1:, 0] += 0.8
MASTER[15:, 0] += 0.8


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


def page_of(a, b, folder):
    return jondo.compare(result(a), result(b)).save(folder / "page.html")


OUTLINED = """() => {
  const stroke = CanvasRenderingContext2D.prototype.strokeRect;
  window.outlines = new Set();
  CanvasRenderingContext2D.prototype.strokeRect = function (x, y, width, height) {
    outlines.add(y > 20 && y + height < this.canvas.clientHeight - 20);  // inside the rulers
    stroke.call(this, x, y, width, height);
  };
}"""


@pytest.mark.parametrize("semitones", [-14, 14])
def test_a_short_note_far_from_the_others_is_in_the_picture(visit, tmp_path, semitones):
    rows = melody(3, phrases=12)
    pupil, note = rows.copy(), 15 + rows[15:27, 1].argmin()
    pupil[note, 2] += semitones
    takes = by_breaths(result(rows)), by_breaths(result(pupil))
    page = visit(jondo.compare(*takes).save(tmp_path / "page.html"))
    page.evaluate(OUTLINED)
    page.click("#line-1")
    settle(page)
    assert page.evaluate("[...outlines]") == [True]


def test_the_outlines_are_explained_where_there_are_any(visit, lesson, tmp_path):
    page = visit(lesson, **PHONE)
    expect(page.locator(".outlines")).to_be_in_viewport(ratio=1)
    expect(page.locator(".outlines")).to_contain_text("changed, missing or added")
    page.click(".language")
    expect(page.locator(".outlines")).to_contain_text("cambiada, omitida o añadida")
    expect(visit(page_of(MASTER, MASTER, tmp_path)).locator(".outlines")).to_be_hidden()


def test_the_tone_of_a_note_file_has_its_intonation(visit, tmp_path):
    pupil = MASTER.copy()
    pupil[0, 2] += 0.4
    np.savetxt(tmp_path / "pupil.notes.csv", pupil, "%.3f", ",")
    comparison = jondo.compare(result(MASTER), tmp_path / "pupil.notes.csv")
    page = visit(comparison.save(tmp_path / "page.html"))
    page.click("#line-0")
    fault = page.locator(".details button", has_text="40 cents sharp")
    assert heard_after(page, fault.click, 2) == pytest.approx(hz_of(pupil[0, 2]), rel=0.003)


@pytest.mark.parametrize("control", ["select", "input"])
def test_the_keys_work_after_the_menu_or_the_slider(visit, lesson, control):
    page = visit(lesson)
    page.focus(control)
    before = page.input_value(control)
    press(page, "ArrowDown" if control == "select" else "ArrowUp")
    assert page.input_value(control) != before
    start, speed = clocks(page)[0], page.input_value("select")
    press(page, "ArrowRight")
    assert clocks(page)[0] == pytest.approx(start + 1, abs=0.11)
    for key, button, state in (
        ("l", "#loop", "true"),
        ("b", "button.b", "true"),
        (" ", "button.b", "false"),
    ):
        press(page, key)
        expect(page.locator(button)).to_have_attribute("aria-pressed", state)
    assert page.input_value("select") == speed


@pytest.mark.parametrize("has_left", [False, True])
def test_a_difference_on_the_first_note_is_heard_within_its_line(visit, tmp_path, has_left):
    rows = melody(3, phrases=3)
    pupil = rows.copy()
    pupil[14, 2] -= 2
    takes = by_breaths(result(rows)), by_breaths(result(pupil))
    page = visit(jondo.compare(*takes).save(tmp_path / "page.html"))
    page.click("#line-1")
    press(page, "l", *["ArrowLeft"] * has_left)
    page.locator(".details button").first.click()
    # What B's clock shows, until it has gone round.
    page.evaluate("window.times = []")
    page.wait_for_function("""() => {
      times.push(Number(document.querySelector('output.b').textContent.split(':')[1]));
      return times.at(-1) < Math.max(...times) - 2;
    }""")
    assert page.evaluate("[times.at(-1), Math.max(...times)]") == pytest.approx(
        span(rows[phrase(1)]), abs=0.9
    )


@pytest.mark.parametrize("suffix", [".notes.csv", ".mid"])
def test_a_recording_beside_a_note_file_is_heard_on_any_side(visit, tmp_path, suffix):
    folder = tmp_path / "archive"
    a, b = (
        recorded(moved(MASTER, semitones), folder / f"{name}.wav").save(folder / f"{name}{suffix}")
        for name, semitones in (("a.1", 0), ("a", 3))
    )
    comparison = visit(jondo.compare(a, b).save(tmp_path / "both.html"))
    hits = jondo.search(a, folder, top=2)
    search = visit(hits.save(tmp_path / "hits.html"))
    for page, key, semitones in ((comparison, "a", 0), (comparison, "b", 3), (search, "a", 0)):
        expect(page.locator(".legend")).not_to_contain_text("no recording")
        page.click("#line-0" if page is comparison else "#hit-0")
        heard = heard_after(page, lambda page=page, key=key: press(page, key))
        assert heard == pytest.approx(hz_of(MASTER[0, 2] + semitones), rel=0.01)


@pytest.mark.parametrize("has_record", [True, False])
def test_exported_notes_are_heard_from_the_recording_of_their_result(tmp_path, has_record):
    soundfile.write(tmp_path / "a.wav", sung(MASTER[:, :0:-1], 16000, vibrato=0.2), 16000)
    formats, out = "csv" if has_record else "csv,json", tmp_path / "out"
    line = ["transcribe", str(tmp_path / "a.wav"), "-o", str(out), "-f", formats]
    assert CliRunner().invoke(cli, line).exit_code == 0
    if not has_record:
        (out / ".jondo.sqlite").unlink()
    page = jondo.search(out / "a.notes.csv", out, top=1).save(tmp_path / "hits.html")
    assert 'data-name="query"' in page.read_text("utf-8")


@pytest.fixture(scope="module")
def long_pages(tmp_path_factory):
    """Long names, and more rows than a screen holds."""
    folder, rows = tmp_path_factory.mktemp("long"), melody(3, phrases=12)
    names = (f"solea-la_serneta_4-{who}" for who in ("antonio_chacón-1909", "niño_de_cabra-1913"))
    pupil = moved(rows, 2, 1.2)
    pupil[4::7, 2] += 2
    a, b = (
        by_breaths(result(take)).save(folder / f"{name}.json")
        for take, name in zip((rows, pupil), names, strict=True)
    )
    hits = jondo.search(rows[phrase(1)], folder)
    return jondo.compare(a, b).save(folder / "both.html"), hits.save(folder / "hits.html")


# Whether a finger would reach it at its top and at its bottom.
IS_SEEN = """(it) => {
  const { left, width, top, bottom } = it.getBoundingClientRect();
  const at = (y) => document.elementFromPoint(left + width / 2, y);
  return it.contains(at(top + 2)) && it.contains(at(bottom - 2));
}"""


@pytest.mark.parametrize("size", [(390, 844), (320, 568), (844, 390), (568, 320), (1280, 800)])
def test_the_answers_and_the_controls_are_on_any_screen(visit, long_pages, size):
    width, height = size
    screen = PHONE | {"viewport": {"width": width, "height": height}, "locale": "es"}
    for path, first, last, answer in zip(
        long_pages,
        ("#line-0", "#hit-0"),
        ("#line-11", "#hit-9"),
        (".details", "tr[aria-current]"),
        strict=True,
    ):
        page = visit(path, **screen)
        assert page.locator("#summary").evaluate(IS_SEEN)
        assert page.locator(first).evaluate(IS_SEEN)
        page.locator(last).evaluate("(it) => it.scrollIntoView({ block: 'end' })")
        page.tap(last)
        settle(page)
        assert page.locator(answer).evaluate(IS_SEEN)
        controls = page.locator(".stage :is(button, select, canvas)")
        assert controls.evaluate_all(UNFIT, [width, 28]) == []
        assert page.locator("canvas").bounding_box()["height"] >= 150
        assert page.evaluate(f"document.documentElement.scrollWidth <= {width}")


def test_the_page_of_one_line_opens_at_its_place_in_the_whole(visit, tmp_path):
    whole = melody(8, phrases=12)
    page = visit(jondo.compare(result(whole[phrase(8)]), result(whole)).save(tmp_path / "x.html"))
    settle(page)
    start = float(page.locator("input[type=range]").input_value())
    assert start == pytest.approx(whole[phrase(8)][0, 0] - 1.2, abs=0.3)
