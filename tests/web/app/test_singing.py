"""A pupil sings a line into Chromium's simulated microphone."""

import re

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect
from scipy.signal import resample_poly
from web.app.driving import TRACKS, drop
from web.app.school import (
    RATE,
    TUNES,
    WORDS,
    chromium_with_microphone,
    open_lesson,
    pupil,
    sing_line,
    voice,
)
from web.browsing import LISTEN, PHONE, double_tap, press

import jondo
from training import corpus

# The points of the master's curve and of the pupil's, once the pupil's has so many.
CURVES = """(least) => {
  const points = (it) => [...it.getAttribute("d").matchAll(/[ML]([-.\\d]+) ([-.\\d]+)/g)];
  const both = ["#board .curve", "#sung"].map((it) => points(document.querySelector(it)));
  return both[1].length > least && both.map((all) => all.map(([, x, y]) => [+x, +y]));
}"""
ADVICE = "#advice li"
TAKES = "#takes button"


@pytest.fixture(scope="module")
def browser(microphone):
    with chromium_with_microphone(microphone) as launched:
        yield launched


@pytest.fixture
def page(attend, master):
    return open_lesson(attend(LISTEN + TRACKS, permissions=["microphone"]), *master)


def changed(tune, index, semitones):
    return [(midi + semitones * (i == index), s) for i, (midi, s) in enumerate(tune)]


@pytest.mark.parametrize(("shift", "stretch"), [(-5, 1.3), (13, 1)])
def test_the_curve_is_drawn_over_the_masters_in_any_key(page, microphone, shift, stretch):
    soundfile.write(microphone, pupil(TUNES[0], shift=shift, stretch=stretch), RATE, "PCM_16")
    page.click("#sing-line")
    curves = page.wait_for_function(CURVES, arg=260 * stretch).json_value()
    masters, pupils = map(np.array, curves)
    semitone = np.ptp(masters[:, 1]) / 7.6  # pixels
    apart = (pupils[:, 1] - np.interp(pupils[:, 0], *masters.T)) / semitone
    assert np.median(abs(apart)) < 0.5


def test_a_wrong_note_is_named_and_heard_and_progress_shows(page, microphone):
    sing_line(page, microphone, pupil(changed(TUNES[0], 3, 2)))
    assert page.evaluate("track.readyState") == "ended"
    expect(page.locator(ADVICE)).to_have_count(1)
    expect(page.locator(ADVICE)).to_contain_text(re.compile(r"“luna”.* tone .*high", re.I))
    page.click(f"{ADVICE} button")
    for side in "ab":
        expect(page.locator(f".stage button.{side}")).to_have_attribute("aria-pressed", "true")
    expect(page.locator(".stage [aria-pressed=true]")).to_have_count(0)

    sing_line(page, microphone, pupil(TUNES[0]))
    expect(page.locator("#verdict .good")).to_contain_text("a fourth lower")
    expect(page.locator(ADVICE)).to_have_count(0)
    page.click("#use-key")
    expect(page.locator("#pupil-key")).to_have_value("-5")

    page.reload()
    expect(page.locator("#kept li")).to_contain_text(["2 takes"])
    page.get_by_role("button", name="Open tiento.wav").click()
    expect(page.locator(f"{TAKES} b")).to_have_text([re.compile(r"^\d\d\s%"), "100 %"])
    page.locator(TAKES).first.click()
    expect(page.locator(ADVICE)).to_have_count(1)
    double_tap(page, page.locator("#delete-take"))
    expect(page.locator(TAKES)).to_have_count(1)
    page.get_by_role("button", name="Bring back").click()
    expect(page.locator(TAKES)).to_have_count(2)
    page.click("#line-2")
    expect(page.locator(TAKES)).to_have_count(0)


def test_a_take_of_the_wrong_line_is_offered_to_the_right_one(page, microphone):
    sing_line(page, microphone, pupil(TUNES[1]))
    expect(page.get_by_role("alert")).to_contain_text(f"another line: Verse 1, line 2 · {WORDS[1]}")
    page.click("#hear-take")
    page.wait_for_function("Math.max(...peaks) > 0.1")
    page.click("#move-take")
    expect(page.locator("#verdict .good")).to_be_visible()
    expect(page.locator("#line-2")).to_contain_text("1 take")
    expect(page.locator("#line-1")).not_to_contain_text("take")


def test_a_take_is_judged_on_what_it_was_sung_for_once_lines_are_merged(page, microphone):
    sing_line(page, microphone, pupil(TUNES[0]))
    page.click("#type")
    page.fill("#words-text", " ".join(WORDS))
    page.click("#words-done")
    expect(page.locator("#contents .sung-text")).to_have_text([" ".join(WORDS)])
    expect(page.locator(f"{TAKES} b")).to_have_text(["100 %"])


def test_silence_is_told_and_not_kept(page, microphone):
    sing_line(page, microphone, np.random.default_rng(0).normal(0, 0.001, 12 * RATE))
    expect(page.get_by_role("alert")).to_contain_text("No singing was heard")
    expect(page.locator(TAKES)).to_have_count(0)


def test_singing_along_plays_the_master_whose_leak_is_told(page, microphone):
    page.check("#along")
    sing_line(page, microphone, pupil(TUNES[0], shift=-12, stretch=1))
    assert max(page.evaluate("peaks")) > 0.1
    expect(page.locator("#verdict .good")).to_be_visible()
    sing_line(page, microphone, 0.3 * voice(*TUNES)[: 5 * RATE])
    expect(page.get_by_role("alert")).to_contain_text("from the speakers")


def test_a_refused_microphone_is_explained_on_a_phone(attend, master):
    page = open_lesson(attend(permissions=[], **PHONE), *master)
    page.tap("#sing-line")
    expect(page.get_by_role("alert")).to_contain_text("may not use the microphone")
    expect(page.locator("#sing-line")).to_have_text("Sing it")
    page.tap("#line-2")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_question_that_the_browser_never_ends_can_be_left(attend, master):
    page = open_lesson(
        attend("navigator.mediaDevices.getUserMedia = () => new Promise(() => {});"), *master
    )
    page.click("#sing-line")
    expect(page.locator("#singing-status")).to_contain_text("Let the browser")
    page.click("#discard")
    page.click("#line-2")
    expect(page.locator("#line h2")).to_contain_text(WORDS[1])


def test_a_take_is_judged_whole_though_the_window_gets_the_focus(page, microphone):
    page.evaluate("setInterval(() => dispatchEvent(new Event('focus')), 300)")
    sing_line(page, microphone, pupil(TUNES[0]))
    expect(page.locator("#verdict .good")).to_be_visible()


def test_a_careless_pupil_loses_no_take(page, microphone, master):
    soundfile.write(microphone, pupil(TUNES[0] * 3), RATE, "PCM_16")
    double_tap(page, page.locator("#sing-line"))
    page.wait_for_function(CURVES, arg=60)
    drop(page, master[0])
    expect(page.get_by_text("Stop the take before")).to_be_visible()
    press(page, "ArrowRight", "Escape")
    expect(page.locator("#sing-line")).to_have_text("Sing it")
    expect(page.locator("#line h2")).to_contain_text(WORDS[0])

    page.click("#sing-line")
    page.wait_for_function(CURVES, arg=60)
    page.evaluate("window.confirm = () => true; history.back()")
    expect(page.locator("#kept li")).to_contain_text(["1 take"])
    expect(page.locator("#deleted")).to_contain_text("(1)")
    assert page.evaluate("track.readyState") == "ended"


def moved(samples, rate, note, semitones):
    """With one note at another pitch, by playing it faster or slower."""
    first, last = (round(time * rate) for time in (note.onset, note.onset + note.duration))
    part = resample_poly(samples[first:last], round(1000 * 2 ** (-semitones / 12)), 1000)
    return np.concatenate([samples[:first], part, samples[last:]])


def test_real_singing_a_fourth_lower_and_slower(attend, microphone, data):
    name = "solea-la_serneta_3-tomás_pavón-1947"
    recording = data / "flamenco/historic" / f"{name}.mp3"
    lyrics = data / "flamenco/letras" / f"{name}.lyrics.txt"
    result, samples = jondo.transcribe(recording, lyrics=lyrics), corpus.read(recording)
    page = open_lesson(attend(permissions=["microphone"]), recording, lyrics)

    def advice_on(number, sound):
        line, rate = result.lines[number - 1], corpus.RATE
        end = line.end * rate + len(sound) - len(samples)
        take = resample_poly(sound[round(line.start * rate) : round(end)], 4, 3)
        page.click(f"#line-{number}")
        sing_line(page, microphone, np.pad(0.5 * take / abs(take).max(), rate), rate)
        expect(page.locator("#verdict")).to_contain_text(re.compile("a fourth lower.* slower"))
        return page.locator(ADVICE).all_text_contents()

    # In lines 1 and 3 of this disc, the tracker may hear a quick note otherwise once it is slowed.
    assert [advice_on(number, samples) for number in (2, 4)] == [[], []]
    inner = [note for note in result.notes if note.line == 4][1:-1]
    held = max(inner, key=lambda note: note.duration * (note.confidence > 0.6))
    word = next(it.text for it in result.words if it.start <= held.onset + 0.1 < it.end)
    [advice] = advice_on(4, moved(samples, corpus.RATE, held, 2))
    assert word.lower() in advice.lower()
    assert "a tone high" in advice
