"""Looking and listening, in Chromium."""

import base64
import io
import re
from dataclasses import replace

import numpy as np
import pytest
from formats.examples import DURATION, ODD_NAMES, RATE, TUNING_HZ, make_result, make_samples
from PIL import Image
from playwright.sync_api import expect
from web.browsing import (
    PAGE_RATE,
    play_past,
    played,
    point,
    position,
    press,
    settle,
    starts,
    strongest_hz,
    view,
)

import jondo

HAS_SPECTROGRAM = "() => spectrum.getContext('2d').getImageData(99, 99, 1, 1).data[3] > 0"


def test_a_name_with_markup_stays_text(show, result, tmp_path):
    name = f"{ODD_NAMES[0]} $sound $data"
    page = show(replace(result, source=result.source.rename(tmp_path / f"{name}.wav")))
    assert page.locator("h1").text_content() == name
    assert page.title() == f"{name} · jondo"
    assert page.locator("img").count() == 0
    expect(page.locator("#summary")).to_have_text("4 notes · A4 = 446.0 Hz")


def test_the_spectrogram_the_curve_and_the_note_coincide(show, result):
    def column(page):
        """The colours down the picture, at 0.55 s."""
        page.wait_for_function(HAS_SPECTROGRAM)
        image = Image.open(io.BytesIO(page.locator("#picture").screenshot())).convert("RGB")
        return np.asarray(image, float)[30:, round(0.55 / DURATION * image.width)].T

    page = show(result)
    red, _, blue = column(page)
    press(page, "ArrowDown")
    settle(page)
    note, stage = (page.locator(name).bounding_box() for name in ("#current", "#stage"))
    assert (note["x"] - stage["x"]) / stage["width"] == pytest.approx(0.3 / DURATION, abs=0.002)
    sung = note["y"] - stage["y"] - 30 + 0.4 * note["height"]  # ten cents above the middle
    assert np.minimum(red, blue).argmax() == pytest.approx(sung, abs=2)
    assert (red - blue)[round(sung + 0.5 * note["height"])] > 40

    # The same range of pitch, with nothing drawn over the sound at that time.
    result.pitch.hz[45:65] = 0
    _, _, blue = column(
        show(replace(result, notes=[replace(result.notes[0], duration=0.05), *result.notes[1:]]))
    )
    assert np.average(np.arange(len(blue)), weights=blue > 150) == pytest.approx(sung, abs=4)


def test_a_click_seeks_and_names_the_note_in_letters_or_do_re_mi(show, result):
    page = show(result)
    page.mouse.click(*point(page, 2 / DURATION))
    assert position(page) == pytest.approx(2, abs=0.01)
    expect(page.locator("#note")).to_contain_text("E4 +30 cents")
    expect(page.locator("#note")).to_contain_text("vibrato 5.5 Hz, ±50 cents")
    assert point(page, 0.5, "#playhead")[0] == pytest.approx(point(page, 2 / DURATION)[0], abs=1.5)
    page.get_by_label("Names").select_option("Do Re Mi")
    expect(page.locator("#note")).to_contain_text("Mi4 +30 cents")
    page.mouse.move(*point(page, 0.9 / DURATION))
    expect(page.locator("#note")).to_contain_text("Si♭3 \u221220 cents")


def test_a_dragged_selection_loops_until_it_is_cleared(show, result):
    page = show(result)
    page.mouse.move(*point(page, 0.6 / DURATION))
    page.mouse.down()
    page.mouse.move(*point(page, 0.1 / DURATION), steps=3)
    page.mouse.up()
    page.get_by_role("button", name="Play").click()
    for samples in played(page, 1.4):
        assert starts(samples) == pytest.approx([0.2, 0.71, 1.22], abs=0.015)
    assert 0.1 <= position(page) <= 0.6
    press(page, "Escape")
    play_past(page, 1)
    expect(page.get_by_role("button", name="Loop")).to_have_attribute("aria-pressed", "false")


def test_play_stops_at_the_end_and_starts_again_from_the_top(show, result):
    page = show(result)
    press(page, "End", *["Shift+ArrowLeft"] * 3, "Space")
    play_past(page, DURATION)
    page.get_by_role("button", name="Play").click()
    assert position(page) < 2


def test_half_speed_keeps_the_pitch_and_the_level(show, result):
    page = show(result)
    press(page, "s", "s", "Space")
    left, _, notes = played(page, 1.5)
    assert (*starts(left), *starts(notes)) == pytest.approx((0.6, 0.6), abs=0.025)
    left, notes = left[round(0.7 * PAGE_RATE) :], notes[round(0.7 * PAGE_RATE) :]
    assert strongest_hz(left) == pytest.approx(result.notes[0].hz, abs=0.5)
    assert strongest_hz(notes) == pytest.approx(TUNING_HZ / 2, abs=0.2)
    # Grains that met out of phase would make the level flutter.
    levels = left[: 30 * 983].reshape(30, -1).std(axis=1)  # five periods each
    assert levels.min() > 0.9 * levels.max()


@pytest.mark.parametrize(
    ("keys", "heard"), [("", [True, True]), ("r" * 4, [True, False]), ("n" * 7, [False, True])]
)
def test_the_balance_picks_what_is_heard(show, result, keys, heard):
    page = show(result)
    press(page, *keys, "Space")
    play_past(page, 0.8)
    assert [peak > 0.01 for peak in page.evaluate("peaks")] == heard


def test_it_works_from_the_keyboard_alone(show, result):
    page = show(result)
    stage = page.get_by_role("slider", name="Position")
    press(page, "ArrowDown", "ArrowDown", "i", "ArrowDown", "ArrowDown", "o", "ArrowUp", "d")
    expect(stage).to_have_attribute("aria-valuetext", "0:01.00 Si♭3 0 cents")
    expect(page.get_by_role("button", name="Loop")).to_have_attribute("aria-pressed", "true")
    edges = [point(page, edge, "#selection")[0] for edge in (0, 1)]
    assert edges == pytest.approx([point(page, t / DURATION)[0] for t in (0.8, 1.8)], abs=1.5)
    press(page, "l", "ArrowRight", "Shift+ArrowLeft")
    expect(stage).to_have_attribute("aria-valuenow", "1.90")

    controls = page.locator("button, select, input, #stage")
    reached = []
    for _ in range(controls.count()):
        press(page, "Tab")
        reached.append(page.evaluate("document.activeElement.id"))
    assert reached == controls.evaluate_all("all => all.map((e) => e.id)")
    page.locator("#balance").focus()
    press(page, "ArrowRight")  # the slider's own key
    assert (page.input_value("#balance"), position(page)) == ("40", 1.9)


def test_zoom_scroll_and_following_the_playhead(show):
    page = show(make_result(duration=60, samples=make_samples().repeat(20)))
    assert view(page, 60) == (0, 12)
    page.mouse.move(*point(page, 0.5))
    page.mouse.wheel(0, page.locator("#stage").bounding_box()["width"])
    expect(page.locator("#window")).not_to_have_css("transform", "matrix(1, 0, 0, 1, 0, 0)")
    assert view(page, 60) == (12, 24)
    press(page, "+")
    assert view(page, 60) == (14.25, 21.75)
    page.mouse.click(*point(page, 0.75, "#overview"))
    assert view(page, 60) == (41.25, 48.75)
    page.mouse.click(*point(page, 0.98))
    press(page, "Space")
    play_past(page, 49)
    assert 48.3 < view(page, 60).expected[0] < 49
    press(page, "0")
    assert view(page, 60) == (0, 60)


def test_the_page_opens_on_the_first_note(show):
    page = show(make_result([(25, 1, 57, 0.0, -12.0)], 40, samples=np.zeros(40 * RATE)))
    assert (position(page), view(page, 40)) == (24, (23.5, 35.5))


def without_mp3_headers(html):
    """As a decoder hears it that does not take the encoder's delay off."""

    def spoil(match):
        mp3 = base64.b64decode(match[1])
        assert b"Info" in mp3[:200]
        return base64.b64encode(mp3.replace(b"Info", bytes(4), 1)).decode()

    return re.sub(r'(?<=class="sound">)([^<]+)', spoil, html)


@pytest.mark.parametrize(("rate", "edit"), [(16000, str), (48000, without_mp3_headers)])
def test_the_sound_is_in_time_and_whole_across_two_pieces(show, rate, edit):
    def sound(times):
        return np.stack([0.3 * np.sin(2 * np.pi * hz * times**2) for hz in (40, 50)])

    result = make_result(
        [(20.2, 0.3, 57, 0.0, -12.0)], 21, samples=sound(np.arange(21 * rate) / rate)
    )
    page = show(replace(result, sample_rate=rate), edit)
    press(page, "End", "ArrowLeft", *["Shift+ArrowLeft"] * 3, "Space")
    *sides, notes = played(page, 0.8)
    expected = sound(19.7 + np.arange(len(notes)) / PAGE_RATE)
    # One sample of shift would be an error of 0.08.
    assert np.abs(sides - expected)[:, 1024:].max() < 0.04
    assert starts(notes) == pytest.approx([0.5], abs=0.002)


def test_without_the_recording_the_notes_still_play(show, result):
    result.source.unlink()
    with pytest.warns(jondo.JondoWarning):
        page = show(result)
    expect(page.get_by_role("status")).to_contain_text("without the recording")
    press(page, "Space")
    left, _, notes = played(page, 0.5)
    assert starts(notes) == pytest.approx([0.3], abs=0.002)
    assert not left.any()


@pytest.mark.parametrize("length", [0, RATE])
def test_a_page_with_no_notes_takes_every_key(show, length):
    page = show(jondo.transcribe(np.zeros(length), RATE))
    press(page, "ArrowDown", "ArrowUp", "End", "Home", *"iolh+-0dqpcxmuajkev", "Space", "Space")
    press(page, "Enter", "Delete", "Shift+Enter", "Control+a", *["Control+z"] * 3)
    expect(page.locator("#summary")).to_contain_text("0 notes")


def test_the_hardest_sound_to_compress_keeps_five_minutes_under_10_mb(tmp_path):
    def size(seconds):
        rows = [(i / 8, 1 / 8, 50 + i % 24, 12.345, -20.123) for i in range(8 * seconds)]
        noise = np.random.default_rng(0).normal(0, 0.1, (seconds * RATE, 2))
        return make_result(rows, seconds, samples=noise).save(tmp_path / "x.html").stat().st_size

    short, long = size(5), size(35)
    assert short + (long - short) * (300 - 5) / 30 < 10_000_000
